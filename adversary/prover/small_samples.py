"""Guessing, from the plays on small graphs, what a proof by counting needs. A wrong guess only fails the proof."""

import collections
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.prover.capped_player import Player, StuckError
from adversary.prover.counting import Guess
from games.classes import enumeration, families
from games.graph import Graph
from games.rules import BLANK, STOP, State, opening, successors, view_in

_STATES_PER_CASE, _MOST_COLORS = 150, 12
_FEW = 2  # a count that stays at or below this on the samples is taken to be bounded


class _Painting(NamedTuple):
    old: int
    new: int
    neighbors: tuple[int, ...]
    elsewhere: frozenset[int]  # the colors of all other vertices


class _Samples:
    def __init__(self, player: Player, least_size: int, budget: Budget) -> None:
        self.paintings: set[_Painting] = set()
        self.most_vertices: dict[int, int] = collections.defaultdict(int)  # by color
        self.most_neighbors: dict[tuple[int, int], int] = collections.defaultdict(int)  # by own color, and theirs
        small = [graph for n in range(least_size, 6) for graph in enumeration.catalog(n)]
        for graph in (*small, *families.paths(9), *families.cycles(8), *families.ladders(8), *families.complete(6)):
            for start in range(min(graph.size, 3)):
                budget.check()
                self._watch(player, graph, start)

    def _watch(self, player: Player, graph: Graph, start: int) -> None:
        stack, seen = [opening(graph, start)], set[State]()
        while stack and len(seen) < _STATES_PER_CASE:
            if (state := stack.pop()) in seen:
                continue
            seen.add(state)
            coloring, position = state.coloring, state.position
            try:
                action = player.decide(view := view_in(graph, state))
            except StuckError:
                continue
            for color in set(coloring):
                self.most_vertices[color] = max(self.most_vertices[color], coloring.count(color))
            if action is not STOP:
                elsewhere = frozenset(coloring[:position] + coloring[position + 1 :])
                self.paintings.add(_Painting(view.color, action.paint, view.neighbors, elsewhere))
                for vertex in (position, *graph.adjacency[position]):
                    around = [coloring[other] for other in graph.adjacency[vertex]]
                    for color in set(around):
                        key = coloring[vertex], color
                        self.most_neighbors[key] = max(self.most_neighbors[key], around.count(color))
                stack += successors(graph, state, action)

    def stays_connected(self, colors: tuple[int, ...]) -> bool:
        """Whether vertices join these colors only beside a member, and leave them, but only from an end."""
        left = False
        for old, new, neighbors, elsewhere in self.paintings:
            if (old in colors) != (new in colors):
                beside = sum(color in colors for color in neighbors)
                if beside > 1 if old in colors else not (beside or elsewhere.isdisjoint(colors)):
                    return False
                left |= old in colors
        return left


def guesses(player: Player, least_size: int, budget: Budget) -> Iterator[Guess]:
    """From coarse to fine."""
    samples = _Samples(player, least_size, budget)
    palette = range(1, player.palette_so_far + 1)
    if len(palette) > _MOST_COLORS:
        raise StuckError("the strategy has too many colors for a proof by counting")
    subsets = (subset for size in palette for subset in itertools.combinations(palette, size))
    connected = tuple(subset for subset in subsets if samples.stays_connected(subset))
    caps = [player.cap(color) for color in (BLANK, *palette, BLANK)]
    for subset in connected:  # a member's neighbors in the set are counted exactly
        for color in subset:
            most = max(samples.most_neighbors[member, color] for member in subset)
            caps[color] = max(caps[color], 2, most + 1 if most <= _FEW else 0)
    few = [samples.most_vertices[color] for color in palette]
    totals = [1, *(most + 1 if most <= _FEW else 1 for most in few), 1]
    for least_cap, least_total in ((1, 1), (1, 2), (2, 2), (3, 3)):
        yield Guess(
            tuple(max(cap, least_cap) for cap in caps), tuple(max(cap, least_total) for cap in totals), connected
        )
