"""From a table of views to a short list of rules: greedily first, and then by CP-SAT, a window at a time.

Sets of views are integers, with one bit for each view.
"""

import functools
import math
import operator
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from adversary.runtime.budget import Budget
from adversary.synthesis.problem import Solution
from games.rules import STOP, View
from strategies.rules import Count, Rule

_LARGEST_MODEL = 400_000  # views times tests times rules
_CELLS_PER_SECOND = 600_000  # of building and loading a model; effort is counted, so the result repeats


class Test(NamedTuple):
    condition: int | Count  # the agent's own color, or a test on its neighbors
    views: int


class Effect(NamedTuple):
    rule: Rule  # without conditions
    views: int  # on which it is the table's move


class Line(NamedTuple):
    tests: tuple[Test, ...]
    effect: Effect

    def matches(self, among: int) -> int:
        return functools.reduce(operator.and_, (test.views for test in self.tests), among)


class Shortening:
    def __init__(self, table: Solution, budget: Budget, *, presence_only: bool = False) -> None:
        self._views, self._budget = sorted(table), budget
        self._everything = (1 << len(table)) - 1
        self._tests, self._effects = _tests(self._views, presence_only), _effects(self._views, table)
        self._lines: list[Line] = []
        left = self._everything
        while left:
            budget.check()
            grown = (self._grow(effect, left) for effect in self._effects if effect.views & left)
            self._lines.append(max(grown, key=lambda line: (line.matches(left).bit_count(), -len(line.tests))))
            left &= ~self._lines[-1].matches(left)
        self._tidy()

    @property
    def rules(self) -> list[Rule]:
        rules = []
        for tests, (rule, _) in self._lines:
            own = [test.condition for test in tests if isinstance(test.condition, int)]
            counts = tuple(
                test.condition for test in sorted(tests, key=self._tests.index) if isinstance(test.condition, Count)
            )
            rules.append(Rule(own[0] if own else None, counts, rule.paint, rule.to))
        return rules

    def _grow(self, effect: Effect, left: int) -> Line:
        """Add the most informative test (as in Quinlan's FOIL) until only views with this effect match."""
        tests, good, bad = [], left & effect.views, left & ~effect.views

        def gain(test: Test) -> float:
            kept, wrong = (good & test.views).bit_count(), (bad & test.views).bit_count()
            if kept == 0 or wrong == bad.bit_count():
                return -math.inf
            return kept * math.log(kept / (kept + wrong) * (good | bad).bit_count() / good.bit_count())

        while bad:
            tests.append(max(self._tests, key=gain))
            good, bad = good & tests[-1].views, bad & tests[-1].views
        return Line(tuple(tests), effect)

    def _tidy(self) -> None:
        """Drop the rules and the tests that make no difference."""
        for index in reversed(range(len(self._lines))):
            if self._agrees(self._lines[:index] + self._lines[index + 1 :]):
                del self._lines[index]
        left = self._everything
        for index, (tests, effect) in enumerate(self._lines):
            for test in reversed(tests):
                shorter = Line(tuple(other for other in self._lines[index].tests if other != test), effect)
                if not shorter.matches(left) & ~effect.views:
                    self._lines[index] = shorter
            left &= ~self._lines[index].matches(left)

    def _agrees(self, lines: Sequence[Line]) -> bool:
        left = self._everything
        for line in lines:
            matched = line.matches(left)
            if matched & ~line.effect.views:
                return False
            left &= ~matched
        return left == 0

    def optimize(self, seconds: float) -> None:
        """Ask CP-SAT to do the job of some consecutive rules with one fewer, in ever wider windows."""
        width = 3
        while seconds > 0 and len(self._lines) > 2:
            width = min(width, len(self._lines))
            for end in range(len(self._lines), width - 1, -max(1, width // 2)):
                if seconds > 0 and end <= len(self._lines):
                    self._budget.progress(f"shortening, now at {len(self._lines)} rules", None)
                    seconds -= self._squeeze(end - width, end, seconds if width == len(self._lines) else seconds / 4)
            if width == len(self._lines):
                break
            width += width // 2
        self._tidy()

    def _squeeze(self, begin: int, end: int, seconds: float) -> float:
        """Returns the effort spent."""
        from ortools.sat.python import cp_model

        from adversary.synthesis import cp

        left = self._everything
        for line in self._lines[:begin]:
            left &= ~line.matches(left)
        own = later = left
        for line in self._lines[end:]:  # the views that the later rules get wrong must be caught here
            own &= ~(line.matches(later) & line.effect.views)
            later &= ~line.matches(later)
        tests = list(
            {
                test.views & left: test for test in reversed(self._tests) if test.views & own and left & ~test.views
            }.values()
        )
        effects = [effect for effect in self._effects if effect.views & own]
        cells = left.bit_count() * len(tests) * (end - begin - 1)
        if cells > _LARGEST_MODEL or len({line.effect.rule.to for line in self._lines[begin:end]}) == end - begin:
            return 0.001

        model: Any = cp_model.CpModel()
        slots = [
            ([model.new_bool_var("") for _ in tests], [model.new_bool_var("") for _ in effects])
            for _ in range(end - begin - 1)
        ]
        for _, gives in slots:
            model.add_exactly_one(gives)
        for view in _bits(left):
            earlier: list[Any] = []
            for uses, gives in slots:
                matches = model.new_bool_var("")
                failing = [use for use, test in zip(uses, tests, strict=True) if not test.views & view]
                model.add_bool_or([matches, *failing])
                model.add_bool_and([~use for use in failing]).only_enforce_if(matches)
                right = [give for give, effect in zip(gives, effects, strict=True) if effect.views & view]
                model.add_bool_or([~matches, *earlier, *right])
                earlier.append(matches)
            if view & own:
                model.add_bool_or(earlier)
        status, solver = cp.solve(model, self._budget, max_deterministic_time=seconds / 2)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            lines = [
                Line(
                    tuple(test for use, test in zip(uses, tests, strict=True) if solver.value(use)),
                    next(effect for give, effect in zip(gives, effects, strict=True) if solver.value(give)),
                )
                for uses, gives in slots
            ]
            self._lines[begin:end] = [line for line in lines if line.matches(left)]
        return 0.005 + cells / _CELLS_PER_SECOND + 2 * float(solver.deterministic_time)


def _bits(views: int) -> Iterator[int]:
    while views:
        yield views & -views
        views &= views - 1


def _tests(views: Sequence[View], presence_only: bool) -> list[Test]:
    """The simplest first, and no two that tell the same views apart."""
    colors = sorted({color for view in views for color in view.neighbors})
    counts = [Count(color, *test) for color in colors for test in ((">=", 1), ("=", 0))]
    for color in [] if presence_only else [*colors, None]:
        occurring = sorted({len(view.neighbors) if color is None else view.neighbors.count(color) for view in views})
        counts += [Count(color, comparison, number) for number in occurring for comparison in ("=", ">=", "<=")]
    tests = [Test(own, _set(view.color == own for view in views)) for own in sorted({view.color for view in views})]
    tests += [Test(count, _set(count.holds(view.neighbors) for view in views)) for count in counts]
    distinct: dict[int, Test] = {}
    for test in tests:
        distinct.setdefault(test.views, test)
    return list(distinct.values())


def _effects(views: Sequence[View], table: Solution) -> list[Effect]:
    members: dict[Rule, int] = {}
    for keep in (True, False):
        for index, view in enumerate(views):
            move = table[view]
            if move is STOP:
                rule = Rule(None, (), None, "stop")
            elif not keep or move.paint == view.color:
                rule = Rule(None, (), None if keep else move.paint, move.to)
            else:
                continue
            members[rule] = members.get(rule, 0) | 1 << index
    return [Effect(rule, members[rule]) for rule in members]


def _set(flags: Iterator[bool]) -> int:
    return sum(flag << index for index, flag in enumerate(flags))
