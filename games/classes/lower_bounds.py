"""The graphs of the lower-bound proofs of Böckenhauer, Frei, Unger and Wehner (arXiv 2301.13860).

The path or clique that the adversary leads the agent along comes first in each numbering.
"""

import itertools
from collections.abc import Iterator

from games.classes.families import spine
from games.graph import Graph


def caterpillar(length: int) -> Graph:
    """A path with a leaf on every vertex."""
    return Graph(2 * length, spine(length) + [(vertex, length + vertex) for vertex in range(length)])


def joined_caterpillar(length: int, i: int, j: int) -> Graph:
    """G_{n,i,j}: a caterpillar in which the path vertices i < j share their leaf."""
    leaves = [(vertex, length + (i if vertex == j else vertex - (vertex > j))) for vertex in range(length)]
    return Graph(2 * length - 1, spine(length) + leaves)


def joined_caterpillars(n: int, step: int = 1) -> Iterator[Graph]:
    length = (n + 1) // 2
    for i in range(length if n % 2 else 0):
        for j in range(i + step, length - i, step):  # beyond that come the mirror images
            yield joined_caterpillar(length, i, j)


def bipartite_caterpillars(n: int) -> Iterator[Graph]:
    return joined_caterpillars(n, step=2)


def fans(n: int) -> Iterator[Graph]:
    """G_1: a path, and one vertex adjacent to all of it."""
    if n >= 2:
        yield Graph(n, spine(n - 1) + [(vertex, n - 1) for vertex in range(n - 1)])


def bipartite_fans(n: int) -> Iterator[Graph]:
    """A path, one vertex adjacent to its even vertices, and one to its odd ones."""
    if n >= 4:
        yield Graph(n, spine(n - 2) + [(vertex, n - 2 + vertex % 2) for vertex in range(n - 2)])


def leafy_clique(n: int, i: int, j: int) -> Graph:
    """A clique of n - 3 vertices. Two have a leaf, and the others share one more neighbor."""
    outside = [(vertex, {i: n - 2, j: n - 1}.get(vertex, n - 3)) for vertex in range(n - 3)]
    return Graph(n, [*itertools.combinations(range(n - 3), 2), *outside])


def leafy_cliques(n: int) -> Iterator[Graph]:
    if n >= 6:
        yield leafy_clique(n, 0, 1)


def circumference_pairs(n: int) -> Iterator[Graph]:
    """The two graphs of the 2k - 3 bound, which have 2k + 2 and 2k + 3 vertices."""
    k = (n - 2) // 2
    if k < 3:
        return
    shared = [*spine(2 * k), (2 * k - 4, 2 * k)]
    if n % 2 == 0:
        yield Graph(n, [*shared, (k - 2, n - 1), (0, k - 1)])
    else:
        yield Graph(n, [*shared, (0, n - 2), (k - 1, n - 1), (k - 2, 2 * k - 3)])
