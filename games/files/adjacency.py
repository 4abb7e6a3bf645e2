"""Adjacency lists whose rows begin with their vertex: with a colon, as a dict, as networkx writes them, or SIF."""

import re
from collections.abc import Iterator, Sequence

from games.errors import InputError, excerpt
from games.files.draft import Draft, fault, take_title
from games.files.edge_rows import names_a_column
from games.files.sheet import Row, is_number, split
from games.files.source import Evidence, Source, is_whole
from games.text import log

# A colon within a name, as in 10:30 or GO:17, sets off no list.
_WITH_COLON = re.compile(r"([^:{#]+?)\s*:(?!\S)(.*)|(\d+):([^:]*)")
_BY_NETWORKX = re.compile(r"^# GMT ", re.MULTILINE)


def evidence(source: Source) -> Evidence:
    if source.sheet.keyed:
        return Evidence.MARKED if _is_of_vertices(source.sheet.rows) else Evidence.NONE
    if _has_colons(source):
        return Evidence.MARKED if _is_of_vertices(_first_colon_rows(source)) else Evidence.NONE
    rows = _unpadded(source)
    heads = {row.cells[0] for row in rows}
    if len(heads) < len(rows) or not all(
        heads.issuperset(row.cells) and row.cells.count(row.cells[0]) == 1 for row in rows
    ):
        return Evidence.NONE
    arcs, widths = _arcs(rows), [len(row.cells) for row in rows]
    mirrored = sum((b, a) in arcs for a, b in arcs)
    if not arcs or (
        widths == [2] * (len(rows) - 1) + [1] and not source.text.endswith("\n")
    ):  # or a truncated edge list
        return Evidence.AGREES if rows and _BY_NETWORKX.search(source.text) else Evidence.NONE
    if mirrored == len(arcs) or (not mirrored and widths[-1] == 1):
        return Evidence.AGREES if set(widths) != {2} else Evidence.NONE
    return Evidence.FITS if not mirrored and set(widths) != {2} else Evidence.NONE


def _unpadded(source: Source) -> list[Row]:
    return [row if all(row.cells) else Row(row.line, list(filter(None, row.cells))) for row in source.sheet.rows]


def _first_colon_rows(source: Source) -> list[Row]:
    """Those of the first graph, without a title or invariants."""
    rows = list(filter(None, (_colon_row(*line) for line in source.first_lines[:200])))
    return [row for row in rows if is_whole(row.cells[0])] or rows


def _is_of_vertices(rows: Sequence[Row]) -> bool:
    """Whether the rows' keys are vertices, and not the names of fields as in {"source": [...], "target": [...]}."""

    def kind(cell: str) -> tuple[bool, bool]:
        return is_number(cell), "(" in cell

    keys, listed = {row.cells[0] for row in rows}, {cell for row in rows for cell in row.cells[1:]}
    if not keys or not set(map(kind, listed)) <= set(map(kind, keys)):
        return bool(keys) and keys >= listed
    rectangular = len(rows) > 1 and len({len(row.cells) for row in rows}) == 1
    if rectangular and listed == {"0", "1"} and len(rows[0].cells) == len(rows) + 1:  # the rows of a matrix
        return False
    columns = any(map(names_a_column, keys)) or (rectangular and len(rows) < 4 and not any(map(is_number, keys)))
    return not (columns and keys.isdisjoint(listed))


def _has_colons(source: Source) -> bool:
    """Rows with a colon must be all there is, or name each other; one `Source: my lab` is a title."""
    lines = source.first_lines[:200]
    rows = list(filter(None, (_colon_row(*line) for line in lines)))
    heads = {row.cells[0] for row in rows}
    return bool(rows) and (
        len(rows) == len(lines) or any(heads & (set(row.cells[1:]) - {row.cells[0]}) for row in rows)
    )


def _colon_row(number: int, line: str) -> Row | None:
    if not (found := _WITH_COLON.fullmatch(line)):
        return None
    listed = re.sub(r"^\s*[\[{](.*)[\]}]\W*$", r"\1", found[2] or found[4] or "")
    cells = [cell for row in split(listed).rows for cell in row.cells]
    return Row(number, [(found[1] or found[3]).strip("\"'"), *filter(None, cells)])


def read(source: Source) -> Iterator[Draft]:
    if source.sheet.keyed:  # Sage and networkx take an edge of a dict from either end or from both
        yield draft_of(source.sheet.rows, strict=False)
    elif _has_colons(source):
        yield from map(draft_of, _blocks(source))
    elif source.sheet.rows:
        yield draft_of(_unpadded(source))


def _blocks(source: Source) -> Iterator[list[Row]]:
    """The rows of each graph. In the House of Graphs, a blank line ends one, and its invariants may follow."""
    rows: list[Row] = []
    heads, remarks, previous = set[str](), False, 0
    count, noted = None, 0  # the number of vertices, and the first line of invariants
    for number, line in source.lines:
        row, after_gap, previous = _colon_row(number, line), number > previous + 1, number
        numbered = bool(rows) and is_whole(rows[0].cells[0]) and not line[0].isdigit()
        if row is None and not rows:
            if is_whole(line):
                count = int(line)
            else:
                take_title(number, line)
        elif row and numbered and (after_gap or remarks):
            if not remarks and not noted:
                log.warning("Line %d and those like it are taken as invariants, and are passed over.", noted := number)
            remarks = True
        elif row is None:
            raise fault(number, f"{excerpt(line)} is no row of an adjacency list; write `VERTEX: NEIGHBORS`.")
        else:
            if remarks or (after_gap and row.cells[0] in heads):
                yield rows
                rows, heads, remarks = [], set(), False
            rows.append(row)
            heads.add(row.cells[0])
    if count not in (None, len({cell for row in rows for cell in row.cells})):
        log.warning("The number %d above the lists is not that of the vertices, and is passed over.", count)
    for found in re.finditer(r"(?m)^[#%][^\s:]+:(.+)", source.text):
        if heads.issuperset(found[1].replace(",", " ").split()):
            log.warning("The line %s is taken as a comment. If it is a list, quote its vertex.", excerpt(found[0]))
    yield rows


def _arcs(rows: Sequence[Row]) -> set[tuple[str, str]]:
    return {(row.cells[0], other) for row in rows for other in row.cells[1:]}


def draft_of(rows: Sequence[Row], *, strict: bool = True) -> Draft:
    """With `strict`, every edge must be listed at one end only, or every edge at both."""
    draft, arcs = Draft(rows[0].line if rows else 1), _arcs(rows)
    for line, (vertex, *_) in rows:
        if vertex in draft.labels:
            raise fault(
                line, f"vertex {excerpt(vertex)} has a second row; join the two, or set graphs apart by a blank line."
            )
        draft.vertex(vertex, line)
    both_ways = strict and any((b, a) in arcs for a, b in arcs if a != b)
    for line, (vertex, *others) in rows:
        for other in others:
            if both_ways and (other, vertex) not in arcs:
                raise fault(
                    line,
                    f"{excerpt(vertex)} lists {excerpt(other)}, but no row lists it back, as is done for other edges. "
                    "Add what is missing; a directed graph cannot be played on.",
                )
            draft.edge(vertex, other, line)
    return draft


def read_sif(source: Source) -> Iterator[Draft]:
    """Cytoscape's rows `VERTEX RELATION NEIGHBORS`. If the file has a tab, only tabs separate."""
    draft, relations = Draft(), set[str]()
    for line, cells in split(source.text, "\t" if "\t" in source.text else " ").rows:
        vertex, *rest = filter(None, cells)
        if len(rest) == 1:
            raise fault(line, "a row of SIF has a vertex, a relation and neighbors; correct it, or add --format edges.")
        draft.vertex(vertex, line)
        relations.update(rest[:1])
        for other in rest[1:]:
            draft.edge(vertex, other, line)
    if len(relations) > 1:
        log.warning("The network has %d relations, which are merged into one graph.", len(relations))
    yield draft


def multiline_evidence(source: Source) -> Evidence:
    rows = source.sheet.rows
    if not (len(rows) > 1 and len(rows[1].cells) == 1) and not _BY_NETWORKX.search(source.text[:1000]):
        return Evidence.NONE
    try:
        joined = _joined(rows)
    except InputError:
        return Evidence.NONE
    heads = {row.cells[0] for row in joined}
    whole = len(heads) == len(joined) > 0 and all(heads.issuperset(row.cells) for row in joined)
    return Evidence.AGREES if whole else Evidence.NONE


def read_multiline(source: Source) -> Iterator[Draft]:
    yield draft_of(_joined(source.sheet.rows))


def _joined(rows: Sequence[Row]) -> list[Row]:
    """networkx's multiline form has a row `VERTEX COUNT`, and then a row for each of that many neighbors."""
    joined, at = [], 0
    while at < len(rows):
        line, cells = rows[at]
        listed = rows[at + 1 : at + 1 + int(cells[1])] if len(cells) == 2 and is_whole(cells[1]) else None
        if listed is None or len(listed) < int(cells[1]) or any(len(row.cells) > 1 for row in listed):
            raise fault(
                line, "a row `VERTEX COUNT` belongs here, with that many rows of one neighbor below; correct it."
            )
        joined.append(Row(line, [cells[0], *(row.cells[0] for row in listed)]))
        at += 1 + len(listed)
    return joined
