"""For each decision of the strategy, the graphs on which it makes that decision."""

import collections
import functools
import itertools
from collections.abc import Iterable
from typing import NamedTuple

from adversary.engines.oracle import Oracle
from adversary.engines.symbolic.diagrams import AND, Counter, Diagrams, Set
from adversary.engines.symbolic.guesses import Guesses, WrongGuessError
from adversary.engines.symbolic.nodes import SymbolicNode
from games.rules import BLANK, Decision, Failure, View, decide

_KEPT_VIEWS, _BYTES_PER_ENTRY = 2**16, 1200

Guards = dict[Decision, Set]
Own = tuple[int, int]  # the color of the agent's vertex, and its memory state


class _Group(NamedTuple):
    """The agent's neighbors of one color: either those in seats, or those in one counter."""

    color: int
    is_counter: bool
    variables: Set
    counts: list[Set]  # the graphs with none of them, with one, and so on


class _Sight(NamedTuple):
    """The part of a view that some groups give."""

    neighbors: tuple[int, ...]
    open_ended: tuple[int, ...]  # the colors whose counters stand at a guessed cap
    spare: int  # how many more vertices those could stand for


class Guardian:
    """Asks the strategy about the views that the graphs in question give."""

    def __init__(self, oracle: Oracle, guesses: Guesses, diagrams: Diagrams) -> None:
        self._oracle, self._guesses, self._diagrams = oracle, guesses, diagrams
        self.forgotten: dict[int, Counter] = {}  # by color
        self._known: dict[tuple[tuple[int, ...], int, int], tuple[Set, Guards]] = {}
        self._ask = functools.lru_cache(_KEPT_VIEWS)(self._ask_anew)
        self._decide = functools.lru_cache(_KEPT_VIEWS)(self._decide_anew)
        self._group = functools.cache(self._make_group)
        self._asked = 0

    @property
    def free_columns(self) -> range:
        return range(len(self._diagrams.unvisited) + sum(map(len, self.forgotten.values())), self._diagrams.columns)

    def guards(self, node: SymbolicNode, graphs: Set) -> Guards:
        """They are right for all graphs, and cover at least these."""
        diagrams, (colors, _, agent, memory) = self._diagrams, node
        unknown, guards = self._known.get(key := (colors, agent, memory)) or (diagrams.true, {})
        rows = graphs.apply_exists(AND, unknown, diagrams.outside_row(agent, len(colors)))
        if rows.satisfiable():
            unused = tuple(diagrams.cell(agent, column) for column in self.free_columns)
            rows, nothing = rows.exists(diagrams.cube(unused)), _Sight((), (), diagrams.seats - len(colors))
            own = colors[agent], memory
            for decision, guard in self._sorted(own, self._groups(colors, agent), rows, nothing).items():
                guards[decision] = guards.get(decision, diagrams.false) | guard & diagrams.cube(unused, False)
            diagrams.budget.claim(_BYTES_PER_ENTRY * (key not in self._known))
            self._known[key] = ~diagrams.union(guards.values()), guards
        return guards

    def _groups(self, colors: tuple[int, ...], agent: int) -> list[_Group]:
        diagrams, edges = self._diagrams, collections.defaultdict[int, list[int]](list)
        for seat, color in enumerate(colors):
            if seat != agent:
                edges[color].append(diagrams.edge(seat, agent))
        groups = [self._group(color, False, tuple(variables)) for color, variables in edges.items()]
        for color, counter in ((BLANK, diagrams.unvisited), *self.forgotten.items()):
            groups.append(self._group(color, True, tuple(diagrams.cell(agent, column) for column in counter)))
        return groups

    def _make_group(self, color: int, is_counter: bool, variables: tuple[int, ...]) -> _Group:
        caps = self._guesses.known_caps
        most = min(caps.of(color), len(variables)) if caps else len(variables)
        at_least = [*(self._diagrams.at_least(variables, n) for n in range(most + 1)), self._diagrams.false]
        exactly = [these & ~more for these, more in itertools.pairwise(at_least)]
        return _Group(color, is_counter, self._diagrams.cube(variables), exactly)

    def _sorted(self, own: Own, groups: list[_Group], rows: Set, nothing: _Sight) -> Guards:
        """Goes through the views group by group. Parts of that tree that decide alike are built only once."""
        numbers: dict[object, int] = {}
        parts: list[Guards] = []

        @functools.cache
        def branches(level: int, rest: Set) -> list[tuple[int, _Sight, Set]]:
            group = groups[level]
            narrowed = ((n, rest.apply_exists(AND, count, group.variables)) for n, count in enumerate(group.counts))
            return [(n, self._sight(group, n), left) for n, left in narrowed if left.satisfiable()]

        def visit(level: int, rest: Set, seen: tuple[int, ...], open_ended: tuple[int, ...], spare: int) -> int:
            if level == len(groups):
                decision = self._decide(own, seen, open_ended, spare) if open_ended else self._ask(own, seen)
                if (number := numbers.setdefault(decision, len(parts))) == len(parts):
                    parts.append({decision: self._diagrams.true})
                return number
            children = [
                (n, visit(level + 1, left, seen + more, open_ended + also_open, spare + change))
                for n, (more, also_open, change), left in branches(level, rest)
            ]
            if (number := numbers.setdefault((level, *children), len(parts))) == len(parts):
                parts.append(_joined((groups[level].counts[n], parts[child]) for n, child in children))
            return number

        try:
            return parts[visit(0, rows, *nothing)]
        finally:
            parts.clear()  # `visit` refers to itself, and would keep all this alive
            groups.clear()
            branches.cache_clear()

    def _sight(self, group: _Group, n: int) -> _Sight:
        is_open = group.is_counter and not self._guesses.known_caps and n == self._guesses.cap(group.color)
        return _Sight((group.color,) * n, (group.color,) * is_open, -n * group.is_counter)

    def _decide_anew(self, own: Own, neighbors: tuple[int, ...], open_ended: tuple[int, ...], spare: int) -> Decision:
        """A guessed cap is right as long as all views that it stands for get the same decision."""
        decision, colors = self._ask(own, tuple(sorted(neighbors))), sorted(set(open_ended))
        for extra in range(1, spare + 1):
            for more in itertools.combinations_with_replacement(colors, extra):
                if self._ask(own, tuple(sorted(neighbors + more))) != decision:
                    self._guesses.raised_caps |= {c: self._guesses.cap(c) + more.count(c) for c in more}
                    raise WrongGuessError
        return decision

    def _ask_anew(self, own: Own, neighbors: tuple[int, ...]) -> Decision:
        self._asked += 1
        if self._asked % 64 == 0:
            self._diagrams.tend()
        try:
            return decide(self._oracle.strategy, View(own[0], neighbors, own[1]), self._oracle.model)
        except MemoryError:
            raise
        except Exception:  # it is raised again by the replay, if a graph of a wanted size has this view
            return Failure.UNDEFINED


def _joined(cases: Iterable[tuple[Set, Guards]]) -> Guards:
    joined: Guards = {}
    for condition, guards in cases:
        for decision, guard in guards.items():
            joined[decision] = joined[decision] | condition & guard if decision in joined else condition & guard
    return joined
