"""Families that are built directly, at any size. Each function lists the members with `n` vertices."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from games.graph import Graph


def spine(n: int) -> list[tuple[int, int]]:
    return [(vertex, vertex + 1) for vertex in range(n - 1)]


def trees(n: int) -> Iterator[Graph]:
    if n <= 3:
        yield Graph(n, spine(n))
        return
    import networkx as nx

    found: Any = nx.nonisomorphic_trees(n)
    for tree in found:
        yield Graph(n, tree.edges())


def paths(n: int) -> Iterator[Graph]:
    yield Graph(n, spine(n))


def cycles(n: int) -> Iterator[Graph]:
    if n >= 3:
        yield Graph(n, [*spine(n), (0, n - 1)])


def stars(n: int) -> Iterator[Graph]:
    yield Graph(n, [(0, leaf) for leaf in range(1, n)])


def complete(n: int) -> Iterator[Graph]:
    yield Graph(n, itertools.combinations(range(n), 2))


def square_paths(n: int) -> Iterator[Graph]:
    yield Graph(n, spine(n) + [(vertex, vertex + 2) for vertex in range(n - 2)])


def grid(rows: int, columns: int) -> Graph:
    n = rows * columns
    across = [(a, b) for a, b in spine(n) if b % columns]
    return Graph(n, across + [(vertex, vertex + columns) for vertex in range(n - columns)])


def ladders(n: int) -> Iterator[Graph]:
    if n % 2 == 0:
        yield grid(2, n // 2)


def grids(n: int) -> Iterator[Graph]:
    return (grid(rows, n // rows) for rows in range(2, math.isqrt(n) + 1) if n % rows == 0)
