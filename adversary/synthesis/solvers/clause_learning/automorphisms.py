"""A graph's symmetries, in the form that the solver takes."""

import functools
import itertools
from typing import Any

from games.graph import Graph

_MOST_MAPS = 400  # any set of automorphisms is sound; a part of the group just merges fewer states
_LARGEST = 200


@functools.lru_cache(maxsize=2000)
def twin_classes(graph: Graph) -> tuple[list[int], dict[int, list[int]]]:
    """For each vertex the twin before it or -1; and the classes of twins, by their first vertices."""
    classes: dict[frozenset[int], list[int]] = {}
    members, before = {}, []
    for vertex, around in enumerate(graph.adjacency):
        keys = frozenset(around), frozenset((*around, vertex))
        twins = classes.get(keys[0]) or classes.get(keys[1]) or []
        before.append(twins[-1] if twins else -1)
        twins.append(vertex)
        members[twins[0]] = classes[keys[0]] = classes[keys[1]] = twins
    return before, members


@functools.lru_cache(maxsize=2000)
def symmetries(graph: Graph) -> tuple[list[int], list[list[int]]]:
    """For each vertex the twin before it or -1; and automorphisms that keep each class of twins in order."""
    from networkx import Graph as Quotient
    from networkx.algorithms.isomorphism import GraphMatcher

    before, members = twin_classes(graph)
    maps = [list(range(graph.size))]
    if graph.size > _LARGEST:
        return before, maps
    quotient: Any = Quotient()
    for first, twins in members.items():
        quotient.add_node(first, kind=(len(twins), twins[-1] in graph.adjacency[first], len(graph.adjacency[first])))
    quotient.add_edges_from((a, b) for a, b in graph.edges() if a in members and b in members)
    matcher: Any = GraphMatcher(quotient, quotient, lambda a, b: a == b)
    for match in itertools.islice(matcher.isomorphisms_iter(), _MOST_MAPS):
        image = {a: b for first in members for a, b in zip(members[first], members[match[first]], strict=True)}
        if any(a != b for a, b in image.items()):
            maps.append([image[vertex] for vertex in range(graph.size)])
    return before, maps
