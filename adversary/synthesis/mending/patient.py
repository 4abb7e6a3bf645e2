"""The strategy under repair, and how a draft becomes its repaired file."""

import functools

import attrs

from adversary.base.runtime.budget import Budget
from adversary.engines.oracle import Oracle
from adversary.synthesis import finishing
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.suite import choice_in, keeps_to_caps, rules_of
from adversary.synthesis.mending.patches import changed_views, patched
from adversary.synthesis.request import advice
from adversary.synthesis.result import Change
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import Space, as_action
from games.graph import Graph
from games.rules import Action, Failure, View
from strategies.base import Strategy, model_of
from strategies.rewriting import rewritten
from strategies.rules import Count, Rules

_MOST_EDITED = 300  # rules


class Patient:
    def __init__(self, original: Strategy, space: Space, budget: Budget) -> None:
        self.original, self.space, self._budget = original, space, budget
        states = max(model_of(original).memory, space.model.memory)
        self._oracle = Oracle(original, attrs.evolve(space.model, memory=states), budget)
        self.decision = functools.cache(functools.partial(advice, self._oracle.answer, self._oracle.model))
        # Its own rules, unless it has none, or they need colors, states or counts that the repair may not use.
        self.rules = original if isinstance(original, Rules) and _fits(original, space) else None

    @property
    def editable(self) -> Draft | None:
        return self.rules.rules if self.rules and len(self.rules.rules) <= _MOST_EDITED else None

    def close_to(self, problem: Problem) -> Problem:
        return attrs.evolve(problem, prefer=self.decision, close=True)

    def examined(self, draft: Draft, examiner: Examiner) -> tuple[Graph | None, Solution]:
        """A graph on which the draft loses or breaks a restriction, and its choices so far."""
        candidate = functools.partial(choice_in, self.space, rules_of(draft, self.space))
        refuting, used, _ = examiner.examine(candidate, 1, self._budget)
        return next(iter(refuting), None), used

    def with_patches(self, find: Find) -> Draft:
        if self.rules:
            return patched(self.rules.rules, find)
        changed = {find.space.slot(view) for view in changed_views(find.table, self.decision)}
        rest = {view: choice for view, choice in find.table.items() if find.space.slot(view) not in changed}
        return patched(tuple(line.as_rule() for line in Find(find.space, rest).lines(self._budget)), find)

    def file_with(self, draft: Draft, on: str) -> Rules:
        """Its palette and its states grow only as far as the draft needs."""
        if self.rules is None:
            comment = f"A repair of {self.original.name} for {on}. The first rules are the views that changed."
            return finishing.rule_file(draft, self.space, self.original, comment)
        colors = max(self.rules.colors, _greatest_color(draft))
        memory = max(
            self.rules.memory, *(1 + (state or 0) for rule in draft for state in (rule.state, rule.next_state))
        )
        draft = tuple(attrs.evolve(rule, state=None, next_state=None) for rule in draft) if memory == 1 else draft
        strategy = rewritten(self.rules, draft, colors=colors, recolor=self.space.model.recolor, memory=memory)
        strategy.name = "synthesized"
        return strategy

    def changes(self, table: Solution) -> tuple[Change, ...]:
        return tuple(
            Change(view, self._before(view), as_action(table[view], view), self.space.model.memory > 1)
            for view in changed_views(table, self.decision)
        )

    def _before(self, view: View) -> Action:
        if isinstance(decision := self.decision(view), Failure):
            return self._oracle.answers.get(view)
        return as_action(decision, view)


def _fits(rules: Rules, space: Space) -> bool:
    return rules.colors <= space.colors and rules.memory <= space.model.memory and keeps_to_caps(rules.rules, space)


def _greatest_color(draft: Draft) -> int:
    named = [color for rule in draft for color in (rule.own, rule.paint, rule.to)]
    for test in (test for rule in draft for test in rule.tests):
        named += [test.color] if isinstance(test, Count) else test.neighbors
    return max((color for color in named if isinstance(color, int)), default=0)
