"""Graphs and walks in words, for messages in which a graph6 code alone would tell the reader nothing."""

import itertools
import re
from collections.abc import Iterable, Sequence

from games.errors import InputError
from games.graph import Graph

_EDGES_IN_A_PHRASE = 12


def vertex_text(graph: Graph, vertex: int) -> str:
    name = graph.name(vertex)
    return f'"{name}"' if isinstance(name, str) and " " in name else str(name)


def vertices_text(graph: Graph, vertices: Iterable[int], separator: str = ", ", most: int = 20) -> str:
    names = [vertex_text(graph, vertex) for vertex in vertices]
    return separator.join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def _end_text(graph: Graph, vertex: int) -> str:
    """Quoted wherever the edge could not be read back otherwise."""
    name = graph.name(vertex)
    if isinstance(name, tuple) or re.fullmatch(r'[^\s,"(#%-][^\s,"-]*', text := str(name)):
        return str(name)
    return '"' + text.replace('"', '""') + '"'


def edges_text(graph: Graph, most: int = 100) -> str:
    edges = sorted(itertools.islice(graph.edges(), most))
    listed = " ".join(f"{_end_text(graph, a)}-{_end_text(graph, b)}" for a, b in edges)
    return (listed or "none") + " ..." * (graph.edge_count > most)


def _shape(graph: Graph) -> str | None:
    """The name of a connected graph that its name determines."""
    n, edges, degree = graph.size, graph.edge_count, max(map(len, graph.adjacency))
    if n <= 3 and 2 * edges == n * (n - 1):
        return ("a single vertex", "a single edge", "a triangle")[n - 1]
    if degree == 2:
        return f"a {'cycle' if edges == n else 'path'} of {n:,} vertices"
    if edges == degree == n - 1:
        return f"a star of {n:,} vertices"
    return f"a clique of {n:,} vertices" if 2 * edges == n * (n - 1) else None


def outline(graph: Graph) -> str:
    """A connected graph in a few words."""
    if graph.edge_count == graph.size - 1:
        return _shape(graph) or f"a tree of {graph.size:,} vertices"
    return _shape(graph) or f"a graph of {graph.size:,} vertices and {graph.edge_count:,} edges"


def describe(graph: Graph) -> str:
    """With its edges, if they are few and its outline leaves them open."""
    is_told = _shape(graph) or graph.edge_count > _EDGES_IN_A_PHRASE
    return outline(graph) + ("" if is_told else f" ({edges_text(graph)})")


def met_on(error: InputError, graph: Graph, walk: Sequence[int]) -> None:
    """Add to a strategy's fault the play that led to its view."""
    code = f", g6:{graph.graph6}" if graph.size <= 62 else ""
    lines = [
        f"The view arises at the end of this walk, on {outline(graph)}{code}.",
        f"edges  {edges_text(graph)}",
        f"walk   {vertices_text(graph, walk, ' ', 400)}",
    ]
    error.args = ("\n".join([str(error), *lines]),)
