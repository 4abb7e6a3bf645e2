"""For each decision of the strategy, the graphs on which it makes that decision."""

import collections
import functools
from collections.abc import Iterable
from typing import NamedTuple

from adversary.engine.oracle import Oracle
from adversary.symbolic.diagrams import AND, Counter, Diagrams, Set
from games.errors import InputError
from games.rules import BLANK, Decision, Failure, View, decide
from strategies.base import Caps

_KEPT_VIEWS, _BYTES_PER_ENTRY = 2**16, 1200

Guards = dict[Decision, Set]


class _Group(NamedTuple):
    """The agent's neighbors of one color."""

    color: int
    variables: Set
    counts: list[Set]  # the graphs with none of them, with one, and so on up to the cap


class Guardian:
    """The strategy is asked only about views that some graph in question gives."""

    def __init__(self, oracle: Oracle, caps: Caps, diagrams: Diagrams) -> None:
        self._oracle, self._caps, self._diagrams = oracle, caps, diagrams
        self.forgotten: dict[int, Counter] = {}  # by color
        self._known: dict[tuple[tuple[int, ...], int], tuple[Set, Guards]] = {}
        self._decide = functools.lru_cache(_KEPT_VIEWS)(self._ask)
        self._group = functools.cache(self._make_group)
        self._asked = 0

    @property
    def free_columns(self) -> range:
        return range(len(self._diagrams.unvisited) + sum(map(len, self.forgotten.values())), self._diagrams.columns)

    def guards(self, colors: tuple[int, ...], agent: int, graphs: Set) -> Guards:
        """They are right for all graphs, and cover at least these. `colors` are those of the slots."""
        diagrams = self._diagrams
        unknown, guards = self._known.get((colors, agent)) or (diagrams.true, {})
        rows = graphs.apply_exists(AND, unknown, diagrams.outside_row(agent, len(colors)))
        if rows.satisfiable():
            unused = tuple(diagrams.cell(agent, column) for column in self.free_columns)
            found = self._sorted(colors[agent], self._groups(colors, agent), rows.exists(diagrams.cube(unused)))
            for decision, guard in found.items():
                guards[decision] = guards.get(decision, diagrams.false) | guard & diagrams.cube(unused, False)
            diagrams.budget.claim(_BYTES_PER_ENTRY * ((colors, agent) not in self._known))
            self._known[colors, agent] = ~diagrams.union(guards.values()), guards
        return guards

    def _groups(self, colors: tuple[int, ...], agent: int) -> list[_Group]:
        diagrams, variables = self._diagrams, collections.defaultdict[int, list[int]](list)
        for color, counter in ((BLANK, diagrams.unvisited), *self.forgotten.items()):
            variables[color] += [diagrams.cell(agent, column) for column in counter]
        for slot, color in enumerate(colors):
            if slot != agent:
                variables[color].append(diagrams.edge(slot, agent))
        return [self._group(color, tuple(sorted(variables[color]))) for color in sorted(variables)]

    def _make_group(self, color: int, variables: tuple[int, ...]) -> _Group:
        at_least = [self._diagrams.at_least(variables, n) for n in range(min(self._caps.of(color), len(variables)) + 1)]
        exactly = [these & ~more for these, more in zip(at_least, [*at_least[1:], self._diagrams.false], strict=True)]
        return _Group(color, self._diagrams.cube(variables), exactly)

    def _sorted(self, own: int, groups: list[_Group], rows: Set) -> Guards:
        """Goes through the views color by color. Parts of that tree that decide alike are built only once."""
        numbers: dict[object, int] = {}
        parts: list[Guards] = []

        @functools.cache
        def branches(level: int, rest: Set) -> list[tuple[int, tuple[int, ...], Set]]:
            color, variables, counts = groups[level]
            narrowed = ((n, rest.apply_exists(AND, count, variables)) for n, count in enumerate(counts))
            return [(n, (color,) * n, left) for n, left in narrowed if left.satisfiable()]

        def visit(level: int, rest: Set, seen: tuple[int, ...]) -> int:
            if level == len(groups):
                decision = self._decide(own, seen)
                if (number := numbers.setdefault(decision, len(parts))) == len(parts):
                    parts.append({decision: self._diagrams.true})
                return number
            children = tuple([(n, visit(level + 1, left, seen + more)) for n, more, left in branches(level, rest)])
            if (number := numbers.setdefault((level, children), len(parts))) == len(parts):
                parts.append(_joined((groups[level].counts[n], parts[child]) for n, child in children))
            return number

        return parts[visit(0, rows, ())]

    def _ask(self, own: int, neighbors: tuple[int, ...]) -> Decision:
        self._asked += 1
        if self._asked % 64 == 0:
            self._diagrams.tend()
        try:
            return decide(self._oracle.strategy, View(own, neighbors), self._oracle.model)
        except InputError:  # it is raised again by the replay, if a graph of a wanted size has this view
            return Failure.UNDEFINED


def _joined(cases: Iterable[tuple[Set, Guards]]) -> Guards:
    joined: Guards = {}
    for condition, guards in cases:
        for decision, guard in guards.items():
            joined[decision] = joined[decision] | condition & guard if decision in joined else condition & guard
    return joined
