"""Adjacency matrices, one or several, with or without names along the sides."""

import itertools
import re
from collections.abc import Iterator

from games.errors import InputError, excerpt
from games.files.draft import Draft, fault, take_title, truncated
from games.files.sheet import Row, Sheet, is_number
from games.files.source import Evidence, Source
from games.limits import check_size

_ZERO = re.compile(r"|false|na|nan|[-+]?[0.,]+(e[-+]?\d+)?", re.IGNORECASE)
_ONE = re.compile(r"1([.,]0*)?(e\+0+)?|true", re.IGNORECASE)
_MISSING = re.compile(r"na|nan", re.IGNORECASE)
_BITS = re.compile(r"[01]{2,}")


def _rows(sheet: Sheet) -> list[Row]:
    """With the digits of rows like 0110 set apart."""
    return [
        Row(row.line, list(row.cells[0])) if len(row.cells) == 1 and _BITS.fullmatch(row.cells[0]) else row
        for row in sheet.rows
    ]


def _is_zero(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))


def _is_entry(cell: str) -> bool:
    return cell.lower() in ("", "true", "false", "na", "nan") or (is_number(cell) and not cell[-1].isalpha())


def _names(rows: list[Row], at: int) -> list[str] | None:
    """The names along the top, if the same ones run down the side."""
    top = rows[at].cells
    for names in (top, top[1:]) if not is_number(top[0]) else (top,):
        below = [row.cells for row in rows[at + 1 : at + 4]][: len(names)]
        fits = all(len(cells) == len(names) + 1 and all(map(_is_entry, cells[1:])) for cells in below)
        if fits and len(below) > 1 and [cells[0] for cells in below] == names[: len(below)]:
            return names if len(names) > 2 or _is_zero(below[0][1]) else None
    return None


def evidence(source: Source) -> Evidence:
    sheet = source.sheet
    if sheet.keyed:
        return Evidence.NONE
    rows = _rows(sheet)
    if _framed(rows) or ":= Matrix(" in source.head:  # the second is Maple's
        return Evidence.AGREES
    if rows and rows[0].cells == ["", "0", "1"]:  # the header that pandas gives a list of edges
        return Evidence.NONE
    if any(_names(rows, at) for at in range(min(4, len(rows)))):
        return Evidence.AGREES
    body = [row.cells for row in rows[:2000] if all(map(_is_entry, row.cells)) and len(row.cells) > 1]
    if not body or len(body[0]) == 2:
        unspaced = body and any(_BITS.fullmatch(row.cells[0]) and len(row.cells) == 1 for row in sheet.rows[-1:])
        return Evidence.AGREES if len(body) == 2 and (unspaced or _MISSING.fullmatch(body[0][0])) else Evidence.NONE
    n = len(body[0])
    if all(_is_zero(cell) or _ONE.fullmatch(cell.removeprefix("-")) for row in body[:n] for cell in row):
        return Evidence.AGREES if len(body) > 1 or n > 3 else Evidence.NONE
    if len(body) < min(n, 2000) or any(len(row) != n for row in body[:n]):
        return Evidence.NONE
    hollow = all(_is_zero(row[at]) for at, row in enumerate(body[:n]))
    symmetric = all(body[a][b] == body[b][a] for a in range(min(n, len(body))) for b in range(a))
    if n > 3:
        return Evidence.AGREES if hollow or symmetric else Evidence.NONE
    if len(body) > 3 or not (hollow or symmetric):
        return Evidence.NONE
    if all(cell.isdigit() for row in body for cell in row[:2]):  # as in three weighted edges
        return Evidence.FITS if symmetric else Evidence.NONE
    return Evidence.AGREES


def _framed(rows: list[Row]) -> tuple[list[str], list[Row]] | None:
    """The names and the rows of a symmetric matrix in a frame of pandas or R.

    They number the columns or call them V1, V2, ..., and may write the top or the side alone.
    """
    for top, side in ((1, 1), (1, 0), (0, 1)):
        n = len(rows) - top
        if n < 3 - top * side or any(len(row.cells) != n + side for row in rows[top:]):
            continue
        body = [Row(line, cells[side:]) for line, cells in rows[top:]]
        header = [cell.lstrip("VXvx") for cell in rows[0].cells[-n:]]
        names = [row.cells[0] for row in rows[top:]] if side else rows[0].cells
        counting = header in ([str(k + first) for k in range(n)] for first in (0, 1))
        corner = rows[0].cells[:-n]
        if (top and (not counting or len(corner) > side or any(map(is_number, corner)))) or len(set(names)) < n:
            continue
        entries = [row.cells for row in body]
        if all(_is_entry(entries[a][b]) and entries[a][b] == entries[b][a] for a in range(n) for b in range(a)) and all(
            _is_zero(entries[a][a]) for a in range(n)
        ):
            return names, body
    return None


def add_entry(draft: Draft, a: str, b: str, entry: str, line: int, *, directed: bool) -> None:
    if a == b and not _is_zero(entry):
        raise fault(
            line,
            f"the diagonal has {entry} where it needs 0, since a graph here has no self-loop. "
            "Give the adjacency matrix, and not a Laplacian.",
        )
    if not _is_zero(entry):
        draft.edge(a, b, line, directed=directed)


def _draft(line: int, names: list[str], rows: list[Row]) -> Draft:
    """An entry that is NA leaves the matter to its mirror image."""
    draft = Draft(line, declared=True)
    for index, name in enumerate(names):
        draft.vertex(str(index), line, name)
    for a, row in enumerate(rows):
        for b, entry in enumerate(row.cells):
            add_entry(draft, str(a), str(b), entry, row.line, directed=not _MISSING.fullmatch(rows[b].cells[a]))
    return draft


def read(source: Source) -> Iterator[Draft]:
    sheet = source.sheet
    rows, at, found = _rows(sheet), 0, False
    if framed := _framed(rows):
        yield _draft(rows[0].line, *framed)
        return
    while at < len(rows):
        line, cells = rows[at]
        names = _names(rows, at)
        following = rows[at + 1].cells if at + 1 < len(rows) else []
        if names is None and not all(map(_is_entry, cells)):
            if 2 * sum(map(is_number, cells)) > len(cells) > 2:
                raise fault(
                    line, f"{excerpt(next(cell for cell in cells if not _is_entry(cell)))} is not a number; correct it."
                )
            if len(cells) != len(following) or not all(map(_is_entry, following)) or len(set(cells)) < len(cells):
                take_title(line, " ".join(cells))
                at += 1
                continue
        elif names is None and len(cells) <= 2 and cells[0] == cells[-1] == str(len(following)) != "1":
            at += 1  # the size
            continue
        labeled, headed = names is not None, names is not None or not all(map(_is_entry, cells))
        n = len(names or cells)
        check_size(n)
        block = rows[at + headed : at + headed + n]
        body = [_entries(index, row, n, names, source) for index, row in enumerate(block)]
        if not labeled:
            _refuse_other_matrix(rows, at + headed, n)
        if len(body) < n:
            raise _too_few_rows(body, n, rows[-1].line)
        yield _draft(line, (names or cells) if (headed and not sheet.spaced) or labeled else [""] * n, body)
        at, found = at + headed + n, True
    if not found:
        raise fault(1, "the file is empty of matrices; write rows of 0 and 1.")


def _refuse_other_matrix(rows: list[Row], at: int, n: int) -> None:
    """Unless its first rows are those of an adjacency matrix, its shape says more than any one entry."""
    top = [row.cells[: len(rows) - at] for row in rows[at : at + n]]
    if all(len(cells) > k and _is_zero(cells[k]) for k, cells in enumerate(top)) and (
        (len(rows) - at) % n == 0 or top == list(map(list, zip(*top, strict=False)))
    ):
        return
    run = list(itertools.takewhile(lambda row: len(row.cells) == n and all(map(_is_entry, row.cells)), rows[at:]))
    ones = [[not _is_zero(cell) for cell in row.cells] for row in run]
    square = len(run) == n and top == list(map(list, zip(*top, strict=False)))
    if not square and {2} in (set(map(sum, ones)), set(map(sum, zip(*ones, strict=True)))):
        shape = "an adjacency matrix, which is square and symmetric"
        raise fault(rows[at].line, f"{len(run)} rows of {n} look like an incidence matrix; give {shape}.")
    if len(run) > n and len(run) % n:
        raise fault(
            rows[at].line, f"the matrix is not square: it has {len(run)} rows of {n}; give an adjacency matrix."
        )


def _entries(index: int, row: Row, n: int, names: list[str] | None, source: Source) -> Row:
    if names and row.cells[0] != names[index]:
        raise fault(row.line, f"the row of {excerpt(names[index])} should come here; order the rows like the columns.")
    entries = row.cells[1:] if names else row.cells
    if len(entries) < n and row.line == source.text.count("\n") + 1:
        raise truncated(row.line, f"its last row has {len(entries)} of {n} entries")
    if len(entries) != n or not all(map(_is_entry, entries)):
        raise fault(row.line, f"a row of this matrix needs {n} numbers; correct it.")
    return Row(row.line, entries)


def _too_few_rows(body: list[Row], n: int, line: int) -> InputError:
    detail = f"a matrix of {n} columns has only {len(body)} rows"
    begun = [row.cells[: len(body)] for row in body]
    if begun == list(map(list, zip(*begun, strict=True))) and all(_is_zero(row[at]) for at, row in enumerate(begun)):
        return truncated(line, detail)
    return fault(line, f"{detail}. Give a square adjacency matrix, and not an incidence matrix.")
