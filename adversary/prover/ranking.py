"""Finding a measure that every move lowers, apart from the first visit of a vertex.

Positions are ranked by their strongly connected components. Within a component, we look for weights on the colors and
the depth such that no closed walk raises the weighted sum, and some lowers it. Potentials then turn that into a
statement about single moves. The moves that lower the sum are set aside, and the rest is taken apart in the same way.
"""

import collections
from collections.abc import Sequence
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.prover.weights import Vector, best_weights


class Transition(NamedTuple):
    source: int
    target: int
    old_color: int
    new_color: int
    depth: int = 0


class EndlessError(Exception):
    def __init__(self, position: int) -> None:
        self.position = position  # one of a component that no weights take apart


class Measure:
    def __init__(self, positions: int, moves: Sequence[Transition], colors: int, budget: Budget) -> None:
        self.levels: list[list[tuple[int, int]]] = [[] for _ in range(positions)]
        self.weights: dict[int, Vector] = {}
        self._width, self._budget, self._ranks = colors + 2, budget, 0
        parts: list[tuple[Sequence[int], Sequence[Transition]]] = [(range(positions), moves)]
        while parts:
            parts += self._split(*parts.pop())

    def _split(self, positions: Sequence[int], moves: Sequence[Transition]) -> list[tuple[list[int], list[Transition]]]:
        import networkx as nx

        graph: Any = nx.DiGraph()
        graph.add_nodes_from(positions)
        graph.add_edges_from(move[:2] for move in moves)
        # A component comes after all that it leads to, so moves between components lower the rank.
        components = dict(enumerate(map(sorted, nx.strongly_connected_components(graph)), self._ranks))
        self._ranks += len(components)
        rank_of = {position: rank for rank, members in components.items() for position in members}
        within = collections.defaultdict(list)
        for move in moves:
            if rank_of[move.source] == rank_of[move.target]:
                within[rank_of[move.source]].append(move)
        parts = []
        for rank, members in components.items():
            potential: dict[int, int] = {}
            if rank in within:
                self.weights[rank], potential = self._weigh(members, within[rank])
                level = [
                    m for m in within[rank] if _rise(m, self.weights[rank]) == potential[m.source] - potential[m.target]
                ]
                parts += [(members, level)] * bool(level)
            for position in members:
                self.levels[position].append((rank, potential.get(position, 0)))
        return parts

    def _weigh(self, members: list[int], moves: list[Transition]) -> tuple[Vector, dict[int, int]]:
        """Each closed walk that the weights get wrong becomes a constraint on the next ones."""
        walks = self._spanning_walks(members[0], moves)
        while weights := best_weights(walks, self._width, self._budget.check):
            potential = self._potentials(members, moves, weights)
            if isinstance(potential, dict):
                return weights, potential
            walks.add(self._total(potential))
        raise EndlessError(members[0])

    def _total(self, moves: Sequence[Transition], start: Vector = ()) -> Vector:
        """The change of the number of vertices of each color, and of the depth."""
        total = list(start or [0] * self._width)
        for move in moves:
            total[move.old_color] -= 1
            total[move.new_color] += 1
            total[-1] += move.depth
        return tuple(total)

    def _spanning_walks(self, root: int, moves: list[Transition]) -> set[Vector]:
        """For each move, a closed walk through it and the root. Every closed walk is a combination of these."""
        ways: list[dict[int, Vector]] = []
        for near, far in ((0, 1), (1, 0)):  # from the root, and to it
            onward = collections.defaultdict(list)
            for move in moves:
                onward[move[near]].append(move)
            way, order = {root: self._total([])}, [root]
            for position in order:
                self._budget.check()
                for move in onward[position]:
                    if move[far] not in way:
                        way[move[far]] = self._total([move], way[position])
                        order.append(move[far])
            ways.append(way)
        sums = {(ways[0][move.source], ways[1][move.target], move[2:]): move for move in moves}
        return {self._total([move], tuple(map(int.__add__, there, back))) for (there, back, _), move in sums.items()}

    def _potentials(
        self, members: list[int], moves: list[Transition], weights: Vector
    ) -> dict[int, int] | list[Transition]:
        """Potentials under which no move raises the sum, by Bellman and Ford's method; or a cycle that raises it."""
        onward = collections.defaultdict(list)
        for move in moves:
            onward[move.source].append((move, _rise(move, weights)))
        potential, lowered_by = dict.fromkeys(members, 0), dict[int, Transition]()
        changed = dict.fromkeys(members)
        while changed:
            self._budget.check()
            sources, changed = changed, {}
            for source in sources:
                for move, rise in onward[source]:
                    if potential[source] - rise < potential[move.target]:
                        potential[move.target], lowered_by[move.target] = potential[source] - rise, move
                        changed[move.target] = None
            if cycle := _cycle_behind(changed, lowered_by):
                return cycle
        return potential


def _rise(move: Transition, weights: Vector) -> int:
    return weights[move.new_color] - weights[move.old_color] + weights[-1] * move.depth


def _cycle_behind(positions: dict[int, None], lowered_by: dict[int, Transition]) -> list[Transition]:
    reached_from: dict[int, int] = {}
    for first in positions:
        position = first
        while position in lowered_by and position not in reached_from:
            reached_from[position], position = first, lowered_by[position].source
        if reached_from.get(position) == first:
            cycle = [lowered_by[position]]
            while cycle[-1].source != position:
                cycle.append(lowered_by[cycle[-1].source])
            return cycle
    return []
