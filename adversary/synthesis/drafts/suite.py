"""The counterexamples so far. A draft that wins on them may still lose elsewhere, so it must then be verified."""

import functools
from collections.abc import Iterable

from adversary.base.runtime.budget import Budget
from adversary.engines.plain.explore import explore
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.solvers.space import Space
from games.graph import Graph
from games.rules import Action, Decision, Failure, LegalAction, Policy, View, decide
from strategies.caps import caps_of
from strategies.rules import Rules

_MOST_STATES = 2000  # of a case; beyond them it counts as won
_FIRST_CASES = 60


class _CutOffError(Exception):
    pass


def choice_in(space: Space, policy: Policy, view: View) -> LegalAction | None:
    """What the policy does, if the space allows that."""
    decision = decide(policy, view, space.model)
    is_allowed = not space.restrictions or decision in space.choices(space.slot(view))
    return decision if is_allowed and not isinstance(decision, Failure) else None


def rules_of(draft: Draft, space: Space) -> Rules:
    return Rules(draft, colors=space.colors, recolor=space.model.recolor, memory=space.model.memory)


def keeps_to_caps(draft: Draft, space: Space) -> bool:
    caps = space.caps and caps_of(rules_of(draft, space))
    return not caps or all(caps.of(color) <= most for color, most in enumerate(space.caps or ()))


class Trials:
    """It begins with the first of the graphs, which must be the smallest. `work` counts states and drafts."""

    def __init__(self, graphs: Iterable[Graph], space: Space, budget: Budget) -> None:
        self._space, self._budget = space, budget
        self._cases: list[tuple[Graph, int]] = []
        self._turns: list[tuple[Graph, int]] = []  # the same; those that were lost last come first
        self.work = self._cut_off = 0
        for graph in graphs:
            if len(self._cases) >= _FIRST_CASES:
                break
            self.add(graph)

    def add(self, graph: Graph) -> None:
        fresh = [(graph, start) for start in range(graph.size) if (graph, start) not in self._cases]
        self._cases = sorted(self._cases + fresh, key=lambda case: case[0].size)
        self._turns += fresh

    def passes(self, draft: Draft) -> bool:
        if (lost := self._first_lost(draft, self._turns)[0]) < len(self._turns):
            self._turns.insert(0, self._turns.pop(lost))
            return False
        return keeps_to_caps(draft, self._space)

    def smallest_loss(self, draft: Draft) -> tuple[int, list[View]]:
        """How many cases come before it, and the views that the rules meet there; or in all, if none is lost."""
        lost, views = self._first_lost(draft, self._cases)
        return lost, self._first_lost(draft, self._cases[lost : lost + 1])[1] or views

    def _first_lost(self, draft: Draft, cases: list[tuple[Graph, int]]) -> tuple[int, list[View]]:
        asked = list[View]()
        self._budget.check()
        self.work += len(draft)

        def policy(view: View) -> Action:
            asked.append(view)
            return next((rule.action(view) for rule in draft if rule.matches(view)), None)

        @functools.cache
        def decision(view: View) -> Decision:
            return choice_in(self._space, policy, view) or Failure.UNDEFINED

        for at, (graph, start) in enumerate(cases):
            self._cut_off = self.work + _MOST_STATES
            try:
                if explore(decision, graph, start, self._tick).failure:
                    return at, asked
            except _CutOffError:
                self._budget.check()
        return len(cases), asked

    def _tick(self) -> None:
        self.work += 1
        if self.work > self._cut_off:
            raise _CutOffError
