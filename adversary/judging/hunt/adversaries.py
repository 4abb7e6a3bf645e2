"""The paper's lower-bound proofs, as adversaries that choose a graph after watching the strategy."""

import itertools
from collections.abc import Iterator

from adversary.engines.oracle import Oracle
from games.classes import lower_bounds
from games.errors import InputError
from games.graph import Graph
from games.rules import BLANK, LegalMove, options_at, view_at

_LONGEST, _LARGEST_CLIQUE, _PAIRS = 200, 30, 12


def lower_bound_graphs(oracle: Oracle, low: int, high: int) -> Iterator[tuple[str, Graph]]:
    high = min(high, _LONGEST)
    length = (high + 1) // 2
    pairs = _repeats(oracle, lower_bounds.caterpillar(length), length)
    even = [(i, j) for i, j in pairs if (j - i) % 2 == 0]
    for i, j in dict.fromkeys(pairs[:_PAIRS] + even[:_PAIRS]):
        for shorter in range(max(j + 1, low // 2 + 1), length + 1)[:2]:
            yield "joined caterpillar", lower_bounds.joined_caterpillar(shorter, i, j)
    for n in range(max(low, 6), high + 1):
        if n > 64 and n < high and n % 8 > 1:
            continue
        yield from (("fan", graph) for graph in (*lower_bounds.fans(n), *lower_bounds.bipartite_fans(n)))
        yield from (("circumference pair", graph) for graph in lower_bounds.circumference_pairs(n))
        if n <= _LARGEST_CLIQUE:
            for i, j in _repeats(oracle, lower_bounds.leafy_clique(n, 0, 1), n - 3)[:2] or [(0, 1)]:
                yield "clique with two leaves", lower_bounds.leafy_clique(n, i, j)


def _repeats(oracle: Oracle, graph: Graph, length: int) -> list[tuple[int, int]]:
    """Lead the agent along the first vertices; the pairs of those that get one color, earliest first."""
    coloring, position, memory = [BLANK] * graph.size, 0, 0
    laid: dict[int, int] = {}
    for _ in range(20 * length):
        try:
            move = oracle.decide(view_at(graph, coloring, position, memory))
        except InputError:  # this graph need not be in the class, so the strategy need not know its views
            break
        if not isinstance(move, LegalMove) or len(laid) == length:
            break
        coloring[position], memory = move.paint, move.memory
        if position < length:
            laid.setdefault(position, move.paint)
        position = min(options_at(graph, coloring, position, move.to), key=lambda option: (option in laid, option))
    pairs = [(i, j) for i, j in itertools.combinations(sorted(laid), 2) if laid[i] == laid[j]]
    return sorted(pairs, key=lambda pair: pair[::-1])
