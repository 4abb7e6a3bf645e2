"""Rules in the form that synthesis works with: each is for one own color, and its tests are thresholds."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.problem import Solution
from adversary.synthesis.solvers.space import BLANK_FIRST, Space, as_action
from games.rules import BLANK, STAY, STOP, Model, Move, Stop, View
from strategies.rules import Count, Rule


class Test(NamedTuple):
    """At least this many neighbors have the color. Presence sorts before counts."""

    least: int
    color: int

    def holds(self, view: View) -> bool:
        return view.neighbors.count(self.color) >= self.least


class Line(NamedTuple):
    own: int
    needs: frozenset[Test]
    forbids: frozenset[Test]
    action: Move | Stop
    state: int | None = None  # the memory state that it is for; None for any

    def explicit(self) -> "Line":
        """With a test for the color that it goes to."""
        if self.action is STOP or self.action.to is STAY:
            return self
        return self._replace(needs=self.needs | {Test(1, self.action.to)})

    def obeying(self, space: Space) -> "Line":
        """It keeps to the restrictions on every view, also on one that the search has not met.

        Its action is a choice for some view of its color, and only `blank-first` depends on more than that.
        """
        sees_blank = not space.sees or space.sees[BLANK] > 0
        goes_to_blank = self.action is not STOP and self.action.to == BLANK
        if BLANK_FIRST in space.restrictions and sees_blank and self.own != BLANK and not goes_to_blank:
            return self._replace(forbids=self.forbids | {Test(1, BLANK)})
        return self

    def as_rule(self) -> Rule:
        tests = []
        for color in sorted({test.color for test in self.needs | self.forbids}):
            least = max((test.least for test in self.needs if test.color == color), default=0)
            most = min((test.least - 1 for test in self.forbids if test.color == color), default=None)
            if least == most:
                tests.append(Count(color, "=", least))
            else:
                tests += [Count(color, ">=", least)] * bool(least) + (
                    [] if most is None else [Count(color, "<=", most)]
                )
        tests.sort(key=lambda test: {(">=", 1): 0, ("=", 0): 1}.get((test.comparison, test.number), 2))
        if self.action is STOP:
            return Rule(self.own, tuple(tests), None, "stop", state=self.state)
        paint, to, memory = self.action.paint, self.action.to, self.action.memory
        kept_paint, kept_state = paint == self.own != BLANK, memory == self.state
        return Rule(
            self.own,
            tuple(tests),
            None if kept_paint else paint,
            to,
            state=self.state,
            next_state=None if kept_state else memory,
        )


class Find(NamedTuple):
    """A strategy as a search leaves it: a table in some space, and rules if the search has made any."""

    space: Space
    table: Solution
    listed: Sequence[Line] | None = None

    def lines(self, budget: Budget) -> list[Line]:
        """For the views that the sketch leaves open."""
        if self.listed is not None:
            return list(self.listed)
        slots = ((self.space.slot(view), choice) for view, choice in self.table.items())
        return lines_for({slot.view: choice for slot, choice in slots if slot.fixed is None}, self.space.model, budget)


def lines_for(table: Solution, model: Model, budget: Budget) -> list[Line]:
    """Few rules that agree with a table, chosen greedily."""
    lines, parts = list[Line](), dict[tuple[int, int], dict[View, Move | Stop]]()
    for view in sorted(table):
        parts.setdefault((view.color, view.memory), {})[view] = as_action(table[view], view)
    for (_, state), part in sorted(parts.items()):
        lines += (line._replace(state=state if model.memory > 1 else None) for line in lines_for_actions(part, budget))
    return lines


def lines_for_actions(actions: Mapping[View, Move | Stop], budget: Budget) -> list[Line]:
    """The same for views of one color and state. Their moves need not be legal."""
    return _Cover(next(iter(actions)).color, actions).lines(budget)


class _Cover:
    """The views of one color and memory state. Sets of them are integers, with one bit for each."""

    def __init__(self, own: int, table: Mapping[View, Move | Stop]) -> None:
        self._own, self._everything = own, (1 << len(table)) - 1
        actions = list(table.values())
        self._given = {action: _set(action == other for other in actions) for action in dict.fromkeys(actions)}
        occurring = {Test(view.neighbors.count(color), color) for view in table for color in view.neighbors}
        tests = sorted(occurring | {Test(1, test.color) for test in occurring})
        self._passing = {test: _set(map(test.holds, table)) for test in tests}

    def lines(self, budget: Budget) -> list[Line]:
        lines, left = [], self._everything
        while left:
            budget.check()
            grown = (self._grow(action, left) for action, views in self._given.items() if views & left)
            lines.append(max(grown, key=lambda line: (self._matched(line, left).bit_count(), -len(line.forbids))))
            left &= ~self._matched(lines[-1], left)
        for index in reversed(range(len(lines))):
            if self._agrees(lines[:index] + lines[index + 1 :]):
                del lines[index]
        return lines

    def _matched(self, line: Line, views: int) -> int:
        for test in line.needs:
            views &= self._passing[test]
        for test in line.forbids:
            views &= ~self._passing[test]
        return views

    def _grow(self, action: Move | Stop, left: int) -> Line:
        """Add the most informative test (as in Quinlan's FOIL) until only views with this action match."""
        line = Line(self._own, frozenset(), frozenset(), action).explicit()
        is_illegal_somewhere = any(self._given[action] & ~self._passing.get(test, 0) for test in line.needs)
        if is_illegal_somewhere:
            line = line._replace(needs=frozenset())
        good, bad = left & self._given[action], self._matched(line, left & ~self._given[action])

        def gain(candidate: tuple[Test, bool]) -> float:
            test, truth = candidate
            passing = self._passing[test] if truth else ~self._passing[test]
            kept, wrong = (good & passing).bit_count(), (bad & passing).bit_count()
            if kept == 0 or wrong == bad.bit_count():
                return -math.inf
            return kept * math.log(kept / (kept + wrong) * (good | bad).bit_count() / good.bit_count())

        while bad:
            test, truth = max(((test, truth) for test in self._passing for truth in (True, False)), key=gain)
            line = line._replace(needs=line.needs | {test}) if truth else line._replace(forbids=line.forbids | {test})
            good, bad = self._matched(line, good), self._matched(line, bad)
        return line

    def _agrees(self, lines: Sequence[Line]) -> bool:
        left = self._everything
        for line in lines:
            matched = self._matched(line, left)
            if matched & ~self._given[line.action]:
                return False
            left &= ~matched
        return left == 0


def _set(flags: Iterable[bool]) -> int:
    return sum(flag << index for index, flag in enumerate(flags))
