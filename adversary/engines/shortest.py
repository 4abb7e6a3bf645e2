"""The shortest losing play of a graph.

A play is lost at a bad end or where (coloring, position, memory) repeats, so each case is searched twice, breadth
first: once for the nearest bad end, and once, with visits left out of the states, for the shortest lasso.
Ties go to the least start, then to a bad end, then to the least walk.
"""

import abc
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from adversary.engines import lasso
from adversary.engines.oracle import Oracle
from games.description import met_on
from games.errors import InputError
from games.graph import Graph
from games.rules import STOP, Failure, LegalMove, judge_stop, opening, successors, view_in


class TooLargeError(Exception):
    """The search for a shorter play has used up its fixed allowance."""


class Layers(NamedTuple):
    """A game in breadth-first order. Edge 0 leads to the start; state s has the edges from first[s]."""

    source: Sequence[int]
    vertex: Sequence[int]
    target: Sequence[int]  # a state; negative for an end, or beyond the horizon
    first: Sequence[int]
    entry: Sequence[int]  # by state, the edge that found it
    depth: Sequence[int]

    def walk_to(self, edge: int) -> list[int]:
        walk = [int(self.vertex[edge])]
        while edge:
            edge = self.entry[self.source[edge]]
            walk.append(int(self.vertex[edge]))
        return walk[::-1]

    def cycle_from(self, state: int) -> list[int]:
        via, order = {state: -1}, [state]
        for node in order:
            for edge in range(self.first[node], self.first[node + 1]):
                if self.target[edge] == state:
                    cycle = []
                    while edge >= 0:
                        cycle.append(int(self.vertex[edge]))
                        edge = via[self.source[edge]]
                    return cycle[::-1]
                if self.target[edge] > state and self.target[edge] not in via:
                    via[self.target[edge]] = edge
                    order.append(self.target[edge])
        raise AssertionError("the state lies on no cycle")


class Shortener(abc.ABC):
    """Holds the best walk so far, so that a limit loses nothing."""

    def __init__(self, walk: list[int]) -> None:
        self.walk = walk

    @abc.abstractmethod
    def record(self, start: int, horizon: int, visits: bool) -> tuple[Layers, int | None]:
        """The game down to the horizon. With visits, only as far as the first edge to a bad end, and that edge."""

    @abc.abstractmethod
    def find_lasso(self, layers: Layers, bound: int) -> tuple[int, int]: ...

    def shorten(self, starts: Iterable[int]) -> None:
        """Try the starts in rising order; the walk's own start must be among them."""
        bound = len(self.walk) - 1
        for start in starts:
            if bound < 0:
                break
            layers, lost = self.record(start, bound, visits=True)
            if lost is not None:
                self.walk = layers.walk_to(lost)
                bound = len(self.walk) - 2
            if bound >= 2:
                layers, _ = self.record(start, bound, visits=False)
                state, length = self.find_lasso(layers, bound)
                if state == lasso.TOO_HARD:
                    raise TooLargeError
                if state != lasso.NO_LASSO:
                    self.walk = layers.walk_to(layers.entry[state]) + layers.cycle_from(state)
                    bound = length - 1


class PlainShortener(Shortener):
    def __init__(self, walk: list[int], oracle: Oracle, graph: Graph, tick: Callable[[], None]) -> None:
        super().__init__(walk)
        self._oracle, self._graph, self._tick = oracle, graph, tick

    def record(self, start: int, horizon: int, visits: bool) -> tuple[Layers, int | None]:
        graph = self._graph
        source, vertex, target, first, entry, depth = ([-1], [start], [-1], list[int](), list[int](), list[int]())
        reached, number, lost = [opening(graph, start)], dict[Any, int](), None
        for edge, state in enumerate(reached):
            moves = depth[source[edge]] + 1 if edge else 0
            if moves > horizon:
                break
            self._tick()
            try:
                decision = self._oracle.decide(view_in(graph, state))
            except InputError as error:
                met_on(error, graph, Layers(source, vertex, target, first, entry, depth).walk_to(edge))
                raise
            if isinstance(decision, LegalMove):
                target[edge] = number.setdefault(state if visits else state.place, len(number))
                if target[edge] == len(entry):
                    first.append(len(reached))
                    entry.append(edge)
                    depth.append(moves)
                    for after in successors(graph, state, decision):
                        reached.append(after)
                        source.append(target[edge])
                        vertex.append(after.position)
                        target.append(-1)
                continue
            stopped_badly = decision is STOP and judge_stop(graph, start, state.position, len(state.visited))
            if visits and (stopped_badly or isinstance(decision, Failure)):
                lost = edge
                break
        return Layers(source, vertex, target, [*first, len(reached)], entry, depth), lost

    def find_lasso(self, layers: Layers, bound: int) -> tuple[int, int]:
        scratch = [[0] * len(layers.depth) for _ in range(4)]
        return lasso.shortest_lasso(layers.first, layers.target, layers.depth, bound, sys.maxsize, *scratch)
