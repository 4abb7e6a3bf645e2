"""Almost any sheet can be mistaken for an edge list. These are the reasons not to take it for one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from games.errors import excerpt
from games.files.edge_rows import EdgeRows
from games.files.sheet import Row, is_number
from games.files.source import Source, is_whole

_SYNTAX = re.compile(r"[:;=]$|^[^\[({]*[\])}]|[\[({][^\])}]*$|->|^\d+ \d+ \d+$")  # not in a name
_PAIR = re.compile(r"\((\w+), ?(?!\1\))\w+\)")  # a name, or an edge
_ADD_A_HEADER = "If these are edges, add a header that calls two columns source and target."


class Doubt(NamedTuple):
    """Why a sheet cannot be taken for an edge list without a word from the user."""

    line: int
    reason: str
    possible: tuple[str, ...] = ()  # the formats that it may have all the same


def doubt(source: Source) -> Doubt | None:
    """Without a header, the cells themselves have to show that they are two names and then weights."""
    edges = source.edge_rows
    if found := _matrix_like(edges):
        return found
    if edges.header or source.sheet.keyed or not edges.rows:
        return flaw(edges, source)
    found = _other_format(source) or _miscount(edges.rows) or flaw(edges, source)
    return found or _other_shape(edges.rows) or _odd_row(edges.rows, source.sheet.spaced)


def _matrix_like(edges: EdgeRows) -> Doubt | None:
    rows = edges.rows[:50]
    cells = [cell for row in rows for cell in row.cells[1:]]
    if len(rows) < 3 or edges.named or not {"0", "1"} <= set(cells):
        return None
    bits = sum(cell in ("0", "1") for cell in cells) / len(cells)
    if (bits > 0.75 and min(len(row.cells) for row in rows) > 3) or (bits == 1 and edges.ends == (1, 2)):
        reason = "the rows are mostly 0 and 1, as in a matrix. Make that square, with its columns in its rows' order."
        return Doubt(rows[0].line, reason)
    return None


def _other_format(source: Source) -> Doubt | None:
    rows, groups = source.sheet.rows, re.findall(r"(?m)^# (\S+)$", source.text[:100_000])
    named_groups = len(groups) > 1 and source.text.startswith("# ") and not source.numbers
    if named_groups and any(row.cells[0] in groups for row in rows[:1000]):
        return Doubt(1, "this looks like LGL, in which `# NAME` begins a vertex's edges; export NCOL instead.")
    if len(rows) == 2 and len(rows[0].cells) > 2 and source.numbers and source.text.lstrip().startswith("[["):
        return Doubt(1, "these two rows could be two edges, or the two ends of each edge; write a list of pairs.")
    return None


def flaw(edges: EdgeRows, source: Source) -> Doubt | None:
    """What keeps a sheet from being an edge list, whatever the user says."""
    if source.sheet.keyed:
        return Doubt(
            source.sheet.rows[0].line if source.sheet.rows else 1,
            "the keys of this dict are not its vertices; give each vertex's neighbors, or a list of pairs.",
        )
    if half := edges.half_header():
        return Doubt(half[0], f"the header has no column for the {half[1]}; add it.")
    if not edges.rows:
        return Doubt(1, "the file is empty of edges; write one to a line, as in `a b`.")
    header, last = edges.header, source.text.count("\n") + 1
    for line, cells in edges.rows:
        if len(cells) <= max(edges.ends) or not all(cells[end] for end in edges.ends):
            cut = line == last and len(edges.rows) > 1 and len(cells) <= max(edges.ends)
            way_out = "If the file is truncated, copy it again." if cut else "Correct it, or put # before it."
            reason = f"{excerpt(' '.join(filter(None, cells)))} is not an edge, which has two vertices. {way_out}"
            return Doubt(line, reason, ("adjlist",) * (header is None and _has_distinct_heads(edges.rows)))
        if source.sheet.spaced and header and len(cells) > len(header) and not all(map(is_number, cells[2:])):
            return Doubt(line, "the row has more cells than the header; quote names that have spaces.")
    return None


def _has_distinct_heads(rows: list[Row]) -> bool:
    """As an adjacency list has, whose rows also name each other."""
    heads = {row.cells[0] for row in rows}
    return len(heads) == len(rows) > 1 and any(cell in heads for row in rows for cell in row.cells[1:])


def _miscount(rows: list[Row]) -> Doubt | None:
    """A first row that looks like the numbers of vertices and edges, and not like the edges below it."""
    (line, first), rest = rows[0], rows[1:]
    if len(first) != 2 or not all(map(is_whole, first)) or not rest:
        return None
    (n, m), cells = map(int, first), {cell for row in rest for cell in row.cells}
    if m < n - 1 or 2 * len(cells) <= n or not all(is_whole(cell) and int(cell) <= n for cell in cells):
        return None
    widths, no_edge = {len(row.cells) for row in rest}, n == m or first[1] not in cells
    if widths == {2}:  # as an edge it would stand apart, be a loop, or lead to a vertex whose number leaves a gap
        suspect = (cells.isdisjoint(first) and len(rest) > 3) or (
            len(cells) == n and no_edge and m not in (len(rest), n + 1)
        )
    else:
        suspect = no_edge or not widths <= {2, 3}
    reason = (
        f"this looks like the numbers of vertices and edges, but the {len(rest)} rows below do not make "
        f"{n} vertices and {m} edges. Correct the counts or remove them."
    )
    return Doubt(line, reason, ("edges",) * (widths == {2})) if suspect else None


def _other_shape(rows: list[Row]) -> Doubt | None:
    """Columns that do not behave as two of vertices and then weights."""
    line, first = rows[0]
    one, two, three = ({row.cells[at] for row in rows if at < len(row.cells)} for at in range(3))
    widths, names = {len(row.cells) for row in rows}, one | two
    if min(widths) > 2 and one in ({"e"}, {"a"}) and all(map(is_whole, two | three)):
        return Doubt(line, "these look like the edges of DIMACS, without their line `p edge N M`; put that first.")
    joining = min(widths) > 2 and two.isdisjoint(one) and not any(map(is_number, two))
    if joining and (
        three & one or (len(two) == 1 and (all(map(is_whole, one | three)) or not any(map(is_number, three))))
    ):
        return Doubt(line, f"{excerpt(first[1])} seems to stand between the two vertices; remove it. {_ADD_A_HEADER}")
    if all(map(_PAIR.fullmatch, one)) and all(map(is_number, two)):
        return Doubt(line, "this looks like a printed sparse matrix; save it as Matrix Market.")
    if len(widths) > 1 and all(row.cells[0] == str(len(row.cells) - 1) for row in rows):
        return Doubt(line, "each row begins with its length, as a list of neighbors may; remove those numbers.")
    ragged = len(widths) > 1 and all(cell.isdigit() or cell in names for row in rows for cell in row.cells[2:])
    if ragged and not any(map(_SYNTAX.search, names)) and (len(one) == len(rows) or max(widths) > 3):
        reason = "the rows differ in length, as in an adjacency list, but not every vertex has a row."
        return Doubt(line, reason, ("adjlist",) * (len(one) == len(rows)) + ("edges",) * (max(widths) == 3))
    packed = any(re.search(r"\d[ -]\d|: ", cell) for cell in first) and not first[0].startswith("(")
    if len(rows) == 1 and (
        packed or len(first) > 3 or is_number(first[0]) != is_number(first[1]) or all(map(_PAIR.fullmatch, first))
    ):
        return Doubt(line, f"{excerpt(' '.join(first))} alone is too little to tell a format by. {_ADD_A_HEADER}")
    return None


def _odd_row(rows: list[Row], spaced: bool) -> Doubt | None:
    names = {cell for row in rows for cell in row.cells[:2]}
    marked = set(filter(_SYNTAX.search, names))
    for line, cells in rows:
        if spaced and not all(map(is_number, cells[2:])):
            return Doubt(line, f"{excerpt(' '.join(cells))} has more than two names; quote names that have spaces.")
        if not spaced and len(cells) > 2 and all(cell in names and not is_number(cell) for cell in cells[1:3]):
            return Doubt(line, f"the row names three vertices. {_ADD_A_HEADER}")
        if not marked.isdisjoint(cells[:2]):
            return Doubt(line, f"{excerpt(' '.join(cells))} has marks that names seldom have. {_ADD_A_HEADER}")
    return None


def hesitations(edges: EdgeRows, spaced: bool) -> Iterator[str]:
    """Notices for a first row or a column that most likely is what it is taken for, but need not be."""
    (line, first), rest = edges.rows[0], edges.rows[1:]
    names = {cell for row in rest for cell in row.cells[:2]}
    weights = [row.cells[max(edges.ends) + 1 :][:1] for row in edges.rows]
    if ["0"] in weights and all(weight in (["0"], ["1"]) for weight in weights):
        yield "Weights are ignored, so a row with the weight 0 is an edge too."
    if edges.header or not rest:
        return
    if names.isdisjoint(first[:2]) and not is_number(first[0]):
        yield f"If line {line} is a header, write source,target there, or put # before it."
    elif not spaced and first in (["0", "1"], ["0", "1", "2"]) and line < rest[0].line:
        yield f"Line {line} is taken as an edge. If it is the header that pandas writes, remove it."
    elif len(first) == 2 and all(map(is_whole, [*first, *names])):
        n, m = map(int, first)
        if n >= max(map(int, names)) and (n == len(names) or m == len(rest)):
            yield f"Line {line} is taken as an edge. If it has the numbers of vertices and edges, they are wrong."
    if all(len(row.cells) > 2 and names.union(first[:2]).issuperset(row.cells[2:]) for row in edges.rows[:50]):
        yield "Only the first two columns are taken as vertices, and the others as weights."
