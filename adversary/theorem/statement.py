"""What a theorem says: this list of rules wins on every member of this class."""

import functools
from collections.abc import Callable
from typing import Any

from games.rules import STAY, STOP, Action, Failure, LegalAction, Model, Move, View, decide

MAX_COLORS, MAX_COUNT = 60, 10**6


class RejectedError(Exception):
    """The certificate does not show the statement."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise RejectedError(fault)


def number(value: Any, least: float, most: float) -> int:
    require(type(value) is int and least <= value <= most, "a number is out of range")
    return int(value)


class Statement:
    """`spend` is told of each step of work, with the bytes that it keeps."""

    def __init__(self, header: dict[str, Any], spend: Callable[[int], None]) -> None:
        self.spend, self.graph_class, self.least_size = spend, str(header["class"]), number(header["from"], 1, 2)
        self.colors, self.model = number(header["colors"], 0, MAX_COLORS), Model(header["recolor"])
        require(type(self.model.recolor) is bool, "the model is unknown")
        self._rules: list[tuple[int | None, list[tuple[int | None, int, int | None]], int | None, Any]] = []
        # The rules treat all counts of a color from its cap on alike.
        self.caps = [1] * (self.colors + 1)
        for own, tests, paint, to in header["rules"]:
            to = to if to in ("stop", "stay") else number(to, 0, self.colors)
            self._rules.append((self._color(own), [self._test(*test) for test in tests], self._color(paint), to))
        self.action = functools.cache(self._action)
        self.views: set[View] = set()  # all that the argument has asked the rules about

    def _color(self, color: Any) -> int | None:
        return None if color is None else number(color, 0, self.colors)

    def _test(self, color: Any, least: Any, most: Any) -> tuple[int | None, int, int | None]:
        """The neighbors of this color, or without one all neighbors, number from `least` to `most`."""
        cap = max(number(least, 0, MAX_COUNT), 0 if most is None else number(most, 0, MAX_COUNT) + 1)
        for counted in range(self.colors + 1) if color is None else [number(color, 0, self.colors)]:
            self.caps[counted] = max(self.caps[counted], cap)
        return color, least, most

    def _action(self, view: View) -> Action:
        self.spend(500 + 8 * len(view.neighbors))
        self.views.add(view)
        counts = {None: len(view.neighbors)} | {color: view.neighbors.count(color) for color in range(self.colors + 1)}
        for own, tests, paint, to in self._rules:
            passed = (
                least <= counts[color] and (most is None or counts[color] <= most) for color, least, most in tests
            )
            if own in (None, view.color) and all(passed):
                return (
                    STOP if to == "stop" else Move(view.color if paint is None else paint, STAY if to == "stay" else to)
                )
        return None

    def decide(self, color: int, counts: list[int]) -> LegalAction:
        """What the agent does. Each count must be exact, or else be at least its cap and at most the true count."""
        neighbors = [other for other, count in enumerate(counts) for _ in range(min(count, self.caps[other]))]
        decision = decide(self.action, View(color, neighbors), self.model)
        if isinstance(decision, Failure):
            raise RejectedError(f"the strategy fails there ({decision})")
        return decision
