"""How many connected graphs there are of each size, by Burnside's lemma and without listing them."""

import collections
import functools
import itertools
import math
from collections.abc import Callable, Iterator
from fractions import Fraction

Cycles = tuple[tuple[int, int], ...]  # of a permutation: each length, with the number of such cycles


def _partitions(n: int, longest: int) -> Iterator[tuple[int, ...]]:
    if n == 0:
        yield ()
    for first in range(min(n, longest), 0, -1):
        yield from ((first, *rest) for rest in _partitions(n - first, first))


@functools.cache
def _permutations(n: int) -> list[tuple[Cycles, Fraction]]:
    """Each cycle type, with its share of all permutations of n things."""
    types = (tuple(collections.Counter(lengths).items()) for lengths in _partitions(n, n))
    return [(t, Fraction(1, math.prod(length**m * math.factorial(m) for length, m in t))) for t in types]


def _orbits_between(one: Cycles, other: Cycles) -> int:
    return sum(math.gcd(a, b) * m * k for (a, m), (b, k) in itertools.product(one, other))


def _classes(n: int, orbits_within: Callable[[int], int]) -> int:
    """The mean number of edge sets that a permutation fixes, given the orbits of pairs within one of its cycles."""
    total = Fraction(0)
    for cycles, share in _permutations(n):
        across = (_orbits_between(cycles, cycles) - n) // 2
        total += share * 2 ** (across + sum(orbits_within(length) * m for length, m in cycles))
    return int(total)


def _components(wholes: list[int]) -> list[int]:
    """If each whole is a multiset of components, the numbers of those. This is the inverse Euler transform."""
    weighted, components = [0], [0]
    for n in range(1, len(wholes)):
        weighted.append(n * wholes[n] - sum(weighted[k] * wholes[n - k] for k in range(1, n)))
        components.append((weighted[n] - sum(d * components[d] for d in range(1, n) if n % d == 0)) // n)
    return components


@functools.cache
def _graphs(n: int) -> int:
    return _classes(n, lambda length: length // 2)


def connected_graphs(n: int) -> int:
    return _components([_graphs(k) for k in range(n + 1)])[n]


@functools.cache
def _two_sided(n: int) -> int:
    """Graphs with a left and a right side, and edges only between those."""
    pairs = (pair for left in range(n + 1) for pair in itertools.product(_permutations(left), _permutations(n - left)))
    return int(sum(a * b * 2 ** _orbits_between(one, other) for (one, a), (other, b) in pairs))


def connected_bipartite_graphs(n: int) -> int:
    """Each can be given its sides in two ways, which are one if it is its own mirror image."""
    sided = _components([_two_sided(k) for k in range(n + 1)])
    if n % 2:
        return sided[n] // 2
    # A graph that is its own mirror image consists of such components, and of pairs of others. Sizes are halved here.
    mirrored = _components([_classes(half, lambda length: (length + 1) // 2) for half in range(n // 2 + 1)])
    return (sided[n] + mirrored[n // 2] - _mirror_pairs(n // 2)) // 2


def _mirror_pairs(n: int) -> int:
    """The pairs of two different connected graphs with sides, of n vertices each, that mirror each other."""
    return _components([_two_sided(k) for k in range(n + 1)])[n] - connected_bipartite_graphs(n)


COUNTS = {"all": connected_graphs, "bipartite": connected_bipartite_graphs}
