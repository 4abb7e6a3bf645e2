"""The strategy as the provers see it, and as a theorem states it."""

from collections.abc import Iterator, Sequence

from adversary.base.runtime.budget import Budget
from adversary.checkers.theorem.statement import MAX_COLORS, MAX_COUNT
from games.errors import InputError
from games.rules import BLANK, STAY, STOP, Action, Failure, LegalAction, Model, Move, View, decide
from strategies.base import Caps, Strategy
from strategies.rules import Count, Exactly, Rule, Rules

_TOO_MANY_COLORS = f"the strategy uses more than {MAX_COLORS} colors, which is the limit of a theorem"
_FAILURES = {
    Failure.UNDEFINED: "the strategy has no answer",
    Failure.ILLEGAL_MOVE: "the strategy's move is illegal",
    Failure.LOOP: "the agent stays forever",
}


class StuckError(Exception):
    """An abstraction has a situation that it cannot exclude. That is no counterexample: it may be too coarse."""

    def __init__(self, trouble: str, situation: Sequence[str] = ()) -> None:
        self.trouble, self.situation = trouble, tuple(situation)


class UnfinishedError(Exception):
    """An attempt has used up the work that it was given."""


class Player:
    """Asks the strategy about capped views, and keeps its answers. One without caps is asked about exact views."""

    def __init__(self, strategy: Strategy, model: Model, caps: Caps | None, budget: Budget) -> None:
        self.strategy, self.model, self.caps, self._budget = strategy, model, caps, budget
        self._actions: dict[View, Action] = {}
        self.least_palette = _greatest_color(strategy) if type(strategy) is Rules else 0
        if self.least_palette > MAX_COLORS:
            raise StuckError(_TOO_MANY_COLORS)
        if caps and max([*caps.listed, caps.rest or 0]) > MAX_COUNT:
            raise StuckError(f"the strategy counts beyond {MAX_COUNT:,}, which is the limit of a theorem")

    def cap(self, color: int) -> int:
        """How far an abstraction must count this color."""
        return max(1, self.caps.of(color)) if self.caps else 1

    def action(self, view: View) -> Action:
        view = self.caps.applied(view) if self.caps else view
        if view not in self._actions:
            self._budget.spend(500 + 8 * len(view.neighbors))
            try:
                action = self.strategy(view)
            except InputError:  # perhaps on a view that never arises
                action = None
            if action is not None and action is not STOP and action.paint > MAX_COLORS:
                raise StuckError(_TOO_MANY_COLORS)
            self._actions[view] = action
        return self._actions[view]

    def decide(self, view: View) -> LegalAction:
        decision = decide(self.action, view, self.model)
        if isinstance(decision, Failure):
            raise StuckError(_FAILURES[decision])
        return decision

    @property
    def palette_so_far(self) -> int:
        """It includes the colors that are only passed through in a chain of stays."""
        paints = (action.paint for action in self._actions.values() if isinstance(action, Move))
        return max([self.least_palette, *paints])

    def repainted(self) -> set[int]:
        moves = ((view.color, action) for view, action in self._actions.items() if isinstance(action, Move))
        return {color for color, move in moves if color not in (BLANK, move.paint)}

    def shade_text(self, color: int | None) -> str:
        """None stands for unvisited."""
        if color is None or color == BLANK:
            return "unvisited" if color is None else "visited and blank"
        return f"colored {self.strategy.color_name(color)}"

    def vertex_text(self, color: int | None, is_start: bool) -> str:
        return f"{'the start, which' if is_start else 'a vertex that'} is {self.shade_text(color)}"

    def memory_lines(self, memory: int) -> list[str]:
        return [f"Its memory state is {self.strategy.memory_name(memory)}."] * (self.model.memory > 1)

    def memory_fields(self, memory: int) -> list[int]:
        """What ends the line of a position in a theorem's file."""
        return [memory] * (self.model.memory > 1)

    def as_rules(self, least_palette: int) -> Rules:
        """A rule file as it is. Of any other strategy, a rule for each view that it was asked about."""
        strategy = self.strategy
        colors = max(least_palette, self.palette_so_far)
        names = strategy.color_names[:colors] if len(strategy.color_names) >= colors else ()
        listed = strategy.rules if type(strategy) is Rules else self._rules_so_far(colors)
        rules = Rules(
            listed,
            colors=colors,
            recolor=self.model.recolor,
            color_names=names,
            memory=self.model.memory,
            memory_names=strategy.memory_names,
            name=strategy.name,
        )
        rules.builtin = strategy.builtin
        return rules

    def _rules_so_far(self, colors: int) -> Iterator[Rule]:
        for view, action in sorted(self._actions.items()):
            tests = tuple(filter(None, (self._test(color, view.neighbors.count(color)) for color in range(colors + 1))))
            state = view.memory if self.model.memory > 1 else None
            if action is STOP:
                yield Rule(view.color, tests, None, "stop", state=state)
            elif action is not None and (action.to is STAY or action.to in view.neighbors):
                yield Rule(view.color, tests, action.paint, action.to, state=state, next_state=action.memory)

    def _test(self, color: int, count: int) -> Count | None:
        if self.caps and count == self.caps.of(color):
            return Count(color, ">=", count) if count else None
        return Count(color, "=", count)


def _greatest_color(strategy: Rules) -> int:
    named: list[object] = [0]
    for rule in strategy.rules:
        named += [rule.own, rule.paint, rule.to]
        for test in rule.tests:
            named += test.neighbors if isinstance(test, Exactly) else [test.color]
    return max(color for color in named if isinstance(color, int))
