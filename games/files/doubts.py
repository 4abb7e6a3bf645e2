"""Almost any sheet can be mistaken for an edge list. These are the reasons not to take it for one."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from games.errors import excerpt
from games.files.edge_rows import EdgeRows, names_a_column
from games.files.sheet import Row, is_number
from games.files.source import Source, is_whole
from games.graph import Graph

_SYNTAX = re.compile(r"[:;=]$|^[^\[({]*[\])}]|[\[({][^\])}]*$|->|^\d+ \d+ \d+$")  # not in a name
_SYNTAX_MARK = re.compile(r"[:;=\[\](){}> ]")
_PAIR = re.compile(r"\((\w+), ?(?!\1\))\w+\)")  # a name, or an edge
SIDEWAYS = "each row could be an edge, or the first two rows the two ends of each edge; write a list of pairs."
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
    if (edges.header and len(edges.header) > 1) or source.sheet.keyed or not edges.rows:
        return flaw(edges, source)
    found = _other_format(source) or _miscount(edges.rows) or flaw(edges, source)
    return found or _sideways(edges.rows) or _other_shape(edges) or _odd_row(edges, source.sheet.spaced)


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
    heads = (row.cells[0] for row in rows[:1000] if groups[1:] and is_whole(row.cells[0]) == is_whole(groups[0]))
    if source.text.startswith("# " + "".join(groups[:1]) + "\n") and (
        all(len(row.cells) == 1 for row in rows) or any(head in groups for head in heads)
    ):
        reason = "this looks like LGL, in which `# NAME` begins a vertex's edges; export NCOL instead."
        return Doubt(1, reason, ("edges",) * bool(source.numbers))
    if len(rows) == 2 and len(rows[0].cells) > 2 and source.numbers and source.text.lstrip().startswith("[["):
        return Doubt(1, SIDEWAYS)
    return None


def _sideways(rows: list[Row]) -> Doubt | None:
    """As in an edge_index, where each column is an edge. A third row would have the weights."""
    if not 2 <= len(rows) <= 3 or not 2 < len(rows[0].cells) == len(rows[1].cells):
        return None
    (line, one), (_, two) = rows[:2]
    if names_a_column(one[0]) and names_a_column(two[0]):
        return Doubt(line, SIDEWAYS)
    if len(rows) == 3:
        return Doubt(line, SIDEWAYS, ("edges",)) if len(one) > 5 and all(map(is_whole, one + two)) else None
    columns = Graph.named({*one, *two}, zip(one, two, strict=True))
    weighted = all(map(is_number, one[2:] + two[2:]))
    plausible = (columns.is_connected() and all(map(str.__ne__, one, two))) or (weighted and len(one) > 5)
    return Doubt(line, SIDEWAYS, ("edges",) * weighted) if plausible else None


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
    header, last, (a, b) = edges.header, source.text.count("\n") + 1, edges.ends
    reach, most = max(a, b), len(header) if header and source.sheet.spaced else math.inf
    if reach < min(edges.widths) <= max(edges.widths) <= most and all(edges.column(a)) and all(edges.column(b)):
        return None
    for line, cells in edges.rows:
        if len(cells) <= reach or not (cells[a] and cells[b]):
            cut = line == last and len(edges.rows) > 1 and len(cells) <= reach
            way_out = "If the file is truncated, copy it again." if cut else "Correct it, or put # before it."
            reason = f"{excerpt(' '.join(filter(None, cells)))} is not an edge, which has two vertices. {way_out}"
            return Doubt(line, reason, ("adjlist",) * (header is None and _has_distinct_heads(edges.rows)))
        if len(cells) > most and not all(map(is_number, cells[2:])):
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
    n, m = map(int, first)
    if m < n - 1 or not all(is_whole(cell) and int(cell) <= n for cell in rest[-1].cells):
        return None
    cells = {cell for row in rest for cell in row.cells}
    if 2 * len(cells) <= n or not all(is_whole(cell) and int(cell) <= n for cell in cells):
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


def _other_shape(edges: EdgeRows) -> Doubt | None:
    """Columns that do not behave as two of vertices and then weights."""
    rows, widths, (line, first) = edges.rows, edges.widths, edges.rows[0]
    if widths == {2} and len(rows) > 1 and not _PAIR.fullmatch(first[0]):
        return None
    names, (one, two, three) = edges.names, (set(edges.column(at)) for at in range(3))
    if min(widths) > 2 and one in ({"e"}, {"a"}) and all(map(is_whole, two | three)):
        return Doubt(line, "these look like the edges of DIMACS, without their line `p edge N M`; put that first.")
    joining = min(widths) > 2 and two.isdisjoint(one)
    joining = joining and not (any(map(is_number, two)) and any(map(is_number, one | three)))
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


def _odd_row(edges: EdgeRows, spaced: bool) -> Doubt | None:
    names = edges.names
    marked = set(filter(_SYNTAX.search, names)) if _SYNTAX_MARK.search("".join(names)) else set()
    if not marked and all(all(map(is_number, set(edges.column(at)))) for at in range(2, max(edges.widths))):
        return None
    for line, cells in edges.rows:
        if spaced and not all(map(is_number, cells[2:])):
            return Doubt(line, f"{excerpt(' '.join(cells))} has more than two names; quote names that have spaces.")
        if not spaced and len(cells) > 2 and all(cell in names and not is_number(cell) for cell in cells[1:3]):
            return Doubt(line, f"the row names three vertices. {_ADD_A_HEADER}")
        if not marked.isdisjoint(cells[:2]):
            return Doubt(line, f"{excerpt(' '.join(cells))} has marks that names seldom have. {_ADD_A_HEADER}")
    return None


def _words_among_numbers(edges: EdgeRows) -> Iterator[str]:
    """A title such as `Graph 1` or a footer such as `Total 5` has the shape of an edge."""
    rows = edges.rows
    for line, cells in (rows[0], rows[-1]) if len(rows) > 2 else ():
        word = next((cells[end] for end in edges.ends if not is_number(cells[end])), None)
        if word and all(is_number(row.cells[end]) for row in rows[1:-1][:1000] for end in edges.ends):
            yield f"Line {line} is taken as an edge of {excerpt(word)}. If it is a title or a footer, remove it."


def hesitations(edges: EdgeRows, spaced: bool) -> Iterator[str]:
    """Notices for a first row or a column that most likely is what it is taken for, but need not be."""
    (line, first), rest = edges.rows[0], edges.rows[1:]
    weight = slice(max(edges.ends) + 1, max(edges.ends) + 2)
    if all(row.cells[weight] in (["0"], ["1"]) for row in edges.rows) and any(
        row.cells[weight] == ["0"] for row in edges.rows
    ):
        yield "Weights are ignored, so a row with the weight 0 is an edge too."
    if not edges.header and not rest and all(re.fullmatch(r"\w+-\w+", cell) for cell in first[:2]):
        yield f"Line {line} is taken as one edge between two names. If it has two edges, put `edges` before them."
    if edges.header and (again := next((at for at, cells in edges.rows if cells == edges.header), None)):
        yield f"Line {again} repeats the header, and is passed over."
    yield from _words_among_numbers(edges)
    if edges.header or not rest:
        return
    names = edges.names - {name for name in first[:2] if edges.column(0).count(name) + edges.column(1).count(name) < 2}
    if names.isdisjoint(first[:2]) and not is_number(first[0]):
        yield f"If line {line} is a header, write source,target there, or put # before it."
    elif not spaced and first in (["0", "1"], ["0", "1", "2"]) and line < rest[0].line:
        yield f"Line {line} is taken as an edge. If it is the header that pandas writes, remove it."
    elif len(first) == 2 and all(map(is_whole, first)):
        n, m = map(int, first)
        if (n == len(names) or m == len(rest)) and all(is_whole(name) and int(name) <= n for name in names):
            yield f"Line {line} is taken as an edge. If it has the numbers of vertices and edges, they are wrong."
    names.update(first[:2])
    if all(len(row.cells) > 2 and names.issuperset(row.cells[2:]) for row in edges.rows[:50]):
        yield "Only the first two columns are taken as vertices, and the others as weights."
