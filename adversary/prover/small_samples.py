"""Guessing, from the plays on small graphs, what a proof by counting needs. A wrong guess only fails the proof."""

import collections
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.checkers.theorem.statement import MAX_COLORS
from adversary.prover.capped_player import Player, StuckError
from adversary.prover.counting import Guess, Shading, Split
from games.classes import families
from games.classes.registry import lookup
from games.graph import Graph
from games.rules import BLANK, STOP, State, opening, successors, view_in

_STATES_PER_CASE, _MOST_COLORS = 150, 12
_FEW = 2  # a count that stays at or below this on the samples is taken to be bounded


class _Painting(NamedTuple):
    old: int
    new: int
    neighbors: tuple[int, ...]
    elsewhere: frozenset[int]  # the colors of all other vertices


def sample_graphs(graph_class: str, least_size: int) -> list[Graph]:
    known, largest = lookup(graph_class), 5 if graph_class == "all" else 6
    larger = (*families.paths(9), *families.cycles(8), *families.ladders(8), *families.complete(6))
    small = [graph for n in range(least_size, largest + 1) for graph in known.members(n)]
    return [*small, *(graph for graph in larger if known.contains and known.contains(graph))]


class Samples:
    """What was seen in some plays. With splits, a color here is a shade."""

    def __init__(self, player: Player, graphs: list[Graph], budget: Budget, splits: tuple[Split, ...] = ()) -> None:
        self._player, self._shading = player, Shading(player.palette_so_far if splits else MAX_COLORS, splits)
        self.paintings: set[_Painting] = set()
        self.most_vertices: dict[int, int] = collections.defaultdict(int)  # by color
        self.most_neighbors: dict[tuple[int, int], int] = collections.defaultdict(int)  # by own color, and theirs
        for graph in graphs:
            for start in range(min(graph.size, 3)):
                budget.check()
                self._watch(graph, start)

    def _watch(self, graph: Graph, start: int) -> None:
        stack, seen = [opening(graph, start)], set[State]()
        while stack and len(seen) < _STATES_PER_CASE:
            if (state := stack.pop()) in seen:
                continue
            seen.add(state)
            coloring, position = state.coloring, state.position
            plain = state._replace(coloring=tuple(map(self._shading.color_of, coloring)))
            try:
                action = self._player.decide(view_in(graph, plain))
            except StuckError:
                continue
            for color in set(coloring):
                self.most_vertices[color] = max(self.most_vertices[color], coloring.count(color))
            if action is not STOP and action.paint <= self._shading.colors:
                before, after = coloring[:position], coloring[position + 1 :]
                paint = self._shading.after(coloring[position], action.paint)
                neighbors = tuple(sorted(coloring[other] for other in graph.adjacency[position]))
                self.paintings.add(_Painting(coloring[position], paint, neighbors, frozenset(before + after)))
                for vertex in (position, *graph.adjacency[position]):
                    around = [coloring[other] for other in graph.adjacency[vertex]]
                    for color in set(around):
                        key = coloring[vertex], color
                        self.most_neighbors[key] = max(self.most_neighbors[key], around.count(color))
                stack += (
                    onward._replace(coloring=(*before, paint, *after)) for onward in successors(graph, plain, action)
                )

    def splits(self, suspects: list[int]) -> list[Split]:
        """The changes to a color that also arises in another way. Those to the first suspects come first."""
        changes = {(painting.old, painting.new) for painting in self.paintings}
        ways = collections.Counter(new for _, new in changes)
        found = sorted((old, new) for old, new in changes if new not in (BLANK, old) and ways[new] > 1)
        return sorted(found, key=lambda split: (*suspects, split[1]).index(split[1]))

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

    def guesses(self) -> Iterator[Guess]:
        """From coarse to fine."""
        splits = self._shading.splits
        colors = [*range(1, self._shading.colors + 1 if splits else self._player.palette_so_far + 1)]
        colors += [new for _, new in splits]
        if len(colors) > _MOST_COLORS:
            raise StuckError("the strategy has too many colors for a proof by counting")
        shades = range(1, len(colors) + 1)
        subsets = (subset for size in shades for subset in itertools.combinations(shades, size))
        connected = tuple(subset for subset in subsets if self.stays_connected(subset))
        caps = [self._player.cap(color) for color in (BLANK, *colors, BLANK)]
        for subset in connected:  # a member's neighbors in the set are counted exactly
            for shade in subset:
                most = max(self.most_neighbors[member, shade] for member in subset)
                caps[shade] = max(caps[shade], 2, most + 1 if most <= _FEW else 0)
        few = [self.most_vertices[shade] for shade in shades]
        totals = [1, *(most + 1 if most <= _FEW else 1 for most in few), 1]
        for least_cap, least_total in ((1, 1), (1, 2), (2, 2), (3, 3)):
            raised = tuple(max(cap, least_cap) for cap in caps), tuple(max(cap, least_total) for cap in totals)
            yield Guess(*raised, connected, splits)
