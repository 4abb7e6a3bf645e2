"""Edge lists that begin with the numbers of vertices and edges, as `showg -e` writes them."""

import itertools
from collections.abc import Iterator, Sequence

from games.errors import InputError
from games.files.draft import Draft, fault
from games.files.sheet import Row, is_number
from games.files.source import Evidence, Source, is_whole
from games.limits import check_size

Edge = tuple[int, str, str]  # with its line


def evidence(source: Source) -> Evidence:
    rows, graphs = source.sheet.rows, []
    try:
        for graph in _graphs(rows) if len(rows) > 1 and not source.sheet.keyed else ():
            if len(_ends(graph[2])) > graph[1]:
                return Evidence.NONE
            graphs.append(graph)
    except InputError:
        return Evidence.NONE
    if not graphs:
        return Evidence.NONE
    arcs = [(a, b) for _, a, b in graphs[0][2]]
    both_ways = len(arcs) == 2 * _counts(rows[0])[1] > 0
    if not both_ways and len(set(map(frozenset, arcs))) < len(arcs):  # a repeated edge is not counted twice
        return Evidence.NONE
    if len({len(row.cells) for row in rows}) > 1 or both_ways:
        return Evidence.AGREES
    # Rows of one length can also be a plain edge list.
    fits = all(
        len(_ends(edges)) == size and (len(graphs) == 1 or _is_numbered(_ends(edges))) for _, size, edges in graphs
    )
    return Evidence.FITS if fits else Evidence.NONE


def _is_numbered(names: set[str]) -> bool:
    return any(names == set(map(str, range(first, first + len(names)))) for first in (0, 1))


def read(source: Source) -> Iterator[Draft]:
    return drafts(source.sheet.rows)


def drafts(rows: Sequence[Row]) -> Iterator[Draft]:
    for line, size, edges in _graphs(rows):
        draft, ends = Draft(line), _ends(edges)
        if len(ends) > size:
            raise fault(line, f"this line promises {size} vertices, and the edges have {len(ends)}; correct it.")
        for at, a, b in edges:
            draft.edge(a, b, at)
        spare = (name for name in map(str, itertools.count(int(str(size) in ends))) if name not in ends)
        for name in itertools.islice(spare, size - len(ends)):  # without an edge
            draft.vertex(name, line)
        yield draft


def _ends(edges: Sequence[Edge]) -> set[str]:
    return {end for _, *ends in edges for end in ends}


def _counts(row: Row) -> tuple[int, int]:
    """`N M`, or `N N M` as in a Matrix Market file without its banner."""
    cells = row.cells[1:] if len(row.cells) == 3 and row.cells[0] == row.cells[1] else row.cells
    if len(cells) != 2 or not all(map(is_whole, cells)):
        raise fault(row.line, "the numbers of vertices and edges belong here; add them.")
    check_size(int(cells[0]), int(cells[1]))
    return int(cells[0]), int(cells[1])


def _graphs(rows: Sequence[Row]) -> Iterator[tuple[int, int, list[Edge]]]:
    """One graph with a row for each edge and its weights, or any number of graphs with several edges to a row."""
    size, promised = _counts(rows[0]) if rows else (0, 0)
    if len(rows) - 1 in (promised, 2 * promised) and len({len(row.cells) for row in rows[1:]}) == 1 < len(
        rows[1].cells
    ):
        edges = [(line, cells[0], cells[1]) for line, cells in rows[1:]]
        arcs = {(a, b) for _, a, b in edges}
        once = len(edges) == promised or (len(arcs) == len(edges) and all((b, a) in arcs for a, b in arcs))
        if once and all(is_number(cell) for row in rows[1:] for cell in row.cells[2:]):
            yield rows[0].line, size, edges
            return
    rest = iter(rows)
    for header in rest:
        (size, promised), edges = _counts(header), []
        while len(edges) < promised and (row := next(rest, None)) and len(row.cells) % 2 == 0:
            edges += zip(itertools.repeat(row.line), row.cells[::2], row.cells[1::2])
        if len(edges) != promised:
            raise fault(header.line, f"this line promises {promised} edges, and {len(edges)} follow; correct it.")
        yield header.line, size, edges
