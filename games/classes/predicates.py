"""Membership tests for connected graphs."""

import math
from collections.abc import Iterator
from typing import Any

from games.graph import Graph


def is_tree(graph: Graph) -> bool:
    return graph.edge_count == graph.size - 1


def is_bipartite(graph: Graph) -> bool:
    side = {0: False}
    for vertex in graph.reach(0):
        for other in graph.adjacency[vertex]:
            if side.setdefault(other, not side[vertex]) == side[vertex]:
                return False
    return True


def is_triangle_free(graph: Graph) -> bool:
    around = [set(others) for others in graph.adjacency]
    return all(around[a].isdisjoint(around[b]) for a, b in graph.edges())


def is_planar(graph: Graph) -> bool:
    import networkx as nx

    if graph.edge_count < graph.size + 3:  # K5 and K3,3 have more independent cycles
        return True
    return graph.edge_count <= 3 * graph.size - 6 and bool(nx.is_planar(graph.to_networkx()))


def is_cactus(graph: Graph) -> bool:
    return all(len(others) <= 2 for block in _blocks(graph) for others in block.values())


def has_max_degree(graph: Graph, degree: int) -> bool:
    return all(len(others) <= degree for others in graph.adjacency)


def has_circumference(graph: Graph, length: int, effort: float = math.inf) -> bool:
    """Whether no cycle has more than `length` vertices.

    The question is NP-hard. With a finite `effort`, False may also mean "too hard to tell".
    """
    return not any(len(block) > length and _may_have_longer_cycle(block, length, effort) for block in _blocks(graph))


def _blocks(graph: Graph) -> Iterator[dict[int, set[int]]]:
    import networkx as nx

    blocks: Any = nx.biconnected_components(nx.Graph(graph.edges()))
    for block in blocks:
        yield {vertex: block.intersection(graph.adjacency[vertex]) for vertex in block}


def _may_have_longer_cycle(block: dict[int, set[int]], length: int, effort: float) -> bool:
    """Grow paths of `length` + 1 vertices from a root, and ask whether the far end can get back."""
    left = set(block)
    for root in sorted(block, key=lambda vertex: -len(block[vertex])):
        left.remove(root)
        seen = set()
        stack = [(root, frozenset[int]())]
        while stack and len(left) >= length:
            end, used = stack.pop()
            effort -= 1
            if used and not _can_return(block, end, root, left - used, length - len(used)):
                continue
            if len(used) == length or effort < 0:
                return True
            tried = set()
            for other in (block[end] & left) - used:
                twin_class = frozenset(block[other])  # one of several twins stands for all
                if twin_class not in tried and (entry := (other, used | {other})) not in seen:
                    tried.add(twin_class)
                    seen.add(entry)
                    stack.append(entry)
    return False


def _can_return(block: dict[int, set[int]], end: int, root: int, free: set[int], more: int) -> bool:
    """Whether `end` reaches a neighbor of `root`, and at least `more` vertices, through `free`."""
    reached = [end]
    for vertex in reached:
        reached.extend(block[vertex] & free)
        free -= block[vertex]
    return len(reached) > more and not block[root].isdisjoint(reached)
