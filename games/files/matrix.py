"""Adjacency matrices, one or several, with or without names along the sides."""

import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, truncated
from games.files.table import Row, Table, is_number
from games.limits import check_size

_ZERO = re.compile(r"|false|[-+]?[0.,]+(e[-+]?\d+)?", re.IGNORECASE)
_BITS = re.compile(r"[01]{2,}")


def _rows(table: Table) -> list[Row]:
    """With the digits of rows like 0110 set apart."""
    return [
        Row(line, list(cells[0]) if len(cells) == 1 and _BITS.fullmatch(cells[0]) else cells)
        for line, cells in table.rows
    ]


def _is_zero(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))


def _is_entry(cell: str) -> bool:
    return cell.lower() in ("", "true", "false") or (is_number(cell) and not cell[-1].isalpha())


def _names(rows: list[Row], at: int) -> list[str] | None:
    """The names along the top, if the same ones run down the side."""
    top = rows[at].cells
    for names in (top, top[1:]) if not is_number(top[0]) else (top,):
        below = [row.cells for row in rows[at + 1 : at + 4]][: len(names)]
        fits = all(len(cells) == len(names) + 1 and all(map(_is_entry, cells[1:])) for cells in below)
        if fits and len(below) > 1 and [cells[0] for cells in below] == names[: len(below)]:
            return names if len(names) > 2 or _is_zero(below[0][1]) else None
    return None


def looks_like(table: Table) -> bool:
    """Whether a table is better read as a matrix than as a list of edges."""
    rows = _rows(table)
    if any(_names(rows, at) for at in range(min(4, len(rows)))):
        return True
    body = [row.cells for row in rows if all(map(_is_entry, row.cells)) and len(row.cells) > 1]
    if not body or len(body[0]) == 2:
        return bool(body) and any(_BITS.fullmatch(row.cells[0]) and len(row.cells) == 1 for row in table.rows[-1:])
    n = len(body[0])
    if all(
        _is_zero(cell) or re.fullmatch(r"1([.,]0*)?(e\+0+)?|true", cell.lower()) for row in body[:n] for cell in row
    ):
        return len(body) > 1 or n > 3
    square = len(body) >= n and all(len(row) == n and _is_zero(row[at]) for at, row in enumerate(body[:n]))
    if square and n == 3 and len(body) == 3 and all(cell.isdigit() for row in body for cell in row[:2]):
        if all(body[a][b] == body[b][a] for a in range(3) for b in range(a)):
            raise fault(
                rows[0].line, "this could be a matrix or three weighted edges; add --format matrix or --format edges."
            )
        return False
    return square and (n > 3 or len(body) == 3)


def read(table: Table) -> Iterator[Draft]:
    rows, at, found = _rows(table), 0, False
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
                at += 1  # a title
                continue
        elif names is None and len(cells) <= 2 and cells[0] == cells[-1] == str(len(following)) != "1":
            at += 1  # the size
            continue
        labeled, headed = names is not None, names is not None or not all(map(_is_entry, cells))
        n = len(names or cells)
        check_size(n)
        draft = Draft(line, declared=True)
        for index in range(n):
            draft.vertex(str(index), line, (names or cells)[index] if (headed and not table.spaced) or labeled else "")
        block = rows[at + headed : at + headed + n]
        for index, row in enumerate(block):
            _read_row(draft, index, row, n, names, last=row is rows[-1])
        if len(block) < n:
            raise truncated(rows[-1].line, f"a matrix of {n} columns has only {len(block)} rows")
        at, found = at + headed + n, True
        yield draft
    if not found:
        raise fault(1, "the file is empty of matrices; write rows of 0 and 1, or give --format.")


def _read_row(draft: Draft, index: int, row: Row, n: int, names: list[str] | None, *, last: bool) -> None:
    if names and row.cells[0] != names[index]:
        raise fault(row.line, f"the row of {excerpt(names[index])} should come here; order the rows like the columns.")
    entries = row.cells[1:] if names else row.cells
    if len(entries) < n and last:
        raise truncated(row.line, f"its last row has {len(entries)} of {n} entries")
    if len(entries) != n or not all(map(_is_entry, entries)):
        raise fault(row.line, f"a row of this matrix needs {n} numbers; correct it, or give --format.")
    for other, entry in enumerate(entries):
        if not _is_zero(entry):
            draft.edge(str(index), str(other), row.line, directed=True)
