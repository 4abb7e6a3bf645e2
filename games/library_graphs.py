"""The graphs of networkx, Sage and igraph. They are known by their methods, so none of these is imported."""

import sys
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from games.errors import InputError, excerpt


class _Parts(NamedTuple):
    vertices: Iterable[Hashable]
    edges: Iterable[tuple[Hashable, Hashable]]
    undirecting: str  # the method that drops the directions


def _has(value: object, *methods: str) -> bool:
    return not isinstance(value, type) and all(callable(getattr(value, method, None)) for method in methods)


def _is_of_networkx(value: object) -> bool:
    networkx = sys.modules.get("networkx")  # not imported yet means that this is none of its graphs
    return networkx is not None and isinstance(value, networkx.Graph)


def _is_of_igraph(value: object) -> bool:
    return _has(value, "vcount", "get_edgelist")


def is_foreign_graph(value: object) -> bool:
    is_of_sage = _has(value, "vertices", "edges", "is_directed")
    return _is_of_networkx(value) or _is_of_igraph(value) or is_of_sage


def _parts(graph: Any) -> _Parts:
    if _is_of_networkx(graph):
        return _Parts(graph, graph.edges(), "to_undirected")
    if not _is_of_igraph(graph):
        return _Parts(graph.vertices(sort=False), (edge[:2] for edge in graph.edges(sort=False)), "to_undirected")
    is_named = _has(graph, "vertex_attributes") and "name" in graph.vertex_attributes()
    names = list(graph.vs["name"]) if is_named else []
    if None in names or len(set(names)) < graph.vcount():  # igraph lets names be missing, or repeat
        names = list(range(graph.vcount()))
    return _Parts(names, ((names[a], names[b]) for a, b in graph.get_edgelist()), "as_undirected")


def vertices_and_edges(graph: Any) -> tuple[Iterable[Hashable], list[tuple[Hashable, Hashable]]]:
    """Repeated edges count once, and a digraph with every arc both ways is undirected."""
    vertices, given, undirecting = _parts(graph)
    edges = list(given)
    arcs = set(edges) if graph.is_directed() else None
    for a, b in edges:
        if a == b:
            raise InputError(f"vertex {excerpt(a)} has a self-loop; remove it, the game needs simple graphs.")
        if arcs is not None and (b, a) not in arcs:
            raise InputError(
                f"the graph is directed: the arc {excerpt(a)} -> {excerpt(b)} has no reverse. "
                f"Pass graph.{undirecting}()."
            )
    return vertices, edges
