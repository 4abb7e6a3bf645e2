"""What a theorem says: this list of rules wins on every member of this class."""

import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from adversary.checkers.rejection import RejectedError, require
from games.limits import MAX_MEMORY
from games.rules import STAY, STOP, Action, Failure, LegalAction, Model, Move, View, decide

MAX_COLORS, MAX_COUNT = 60, 10**6


def number(value: Any, least: float, most: float) -> int:
    require(type(value) is int and least <= value <= most, "a number is out of range")
    return int(value)


class StatedRule(NamedTuple):
    own: int | None
    tests: list[tuple[int | None, int, int | None]]
    paint: int | None
    to: Any
    state: int | None
    next_state: int | None


class Statement:
    """`spend` is told of each step of work, with the bytes that it keeps."""

    def __init__(self, header: dict[str, Any], spend: Callable[[int], None]) -> None:
        self.spend, self.graph_class, self.least_size = spend, str(header["class"]), number(header["from"], 1, 2)
        self._has_memory = header["version"] > 1
        states = number(header["memory_states"], 1, MAX_MEMORY) if self._has_memory else 1
        self.colors, self.model = number(header["colors"], 0, MAX_COLORS), Model(header["recolor"], states)
        require(type(self.model.recolor) is bool, "the model is unknown")
        self.rules: list[StatedRule] = []
        # The rules treat all counts of a color from its cap on alike.
        self.caps = [1] * (self.colors + 1)
        for entry in header["rules"]:
            own, tests, paint, to, *named = entry
            state, next_state = named if self._has_memory else (*named, None, None)
            to = to if to in ("stop", "stay") else number(to, 0, self.colors)
            tests = [self._test(*test) for test in tests]
            states_named = self._state(state), self._state(next_state)
            self.rules.append(StatedRule(self._color(own), tests, self._color(paint), to, *states_named))
        self.action = functools.cache(self._action)
        self.views: set[View] = set()  # all that the argument has asked the rules about

    def _color(self, color: Any) -> int | None:
        return None if color is None else number(color, 0, self.colors)

    def _state(self, state: Any) -> int | None:
        return None if state is None else number(state, 0, self.model.memory - 1)

    def memory_in(self, last_fields: Sequence[Any]) -> int:
        """The memory state with which the line of a position ends. In version 1 there is no such field."""
        (memory,) = last_fields if self._has_memory else (*last_fields, 0)
        return number(memory, 0, self.model.memory - 1)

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
        for own, tests, paint, to, state, next_state in self.rules:
            passed = (
                least <= counts[color] and (most is None or counts[color] <= most) for color, least, most in tests
            )
            if own in (None, view.color) and state in (None, view.memory) and all(passed):
                if to == "stop":
                    return STOP
                return Move(view.color if paint is None else paint, STAY if to == "stay" else to, next_state)
        return None

    def decide(self, color: int, counts: list[int], memory: int) -> LegalAction:
        """What the agent does. Each count must be exact, or else be at least its cap and at most the true count."""
        neighbors = [other for other, count in enumerate(counts) for _ in range(min(count, self.caps[other]))]
        decision = decide(self.action, View(color, neighbors, memory), self.model)
        if isinstance(decision, Failure):
            raise RejectedError(f"the strategy fails there ({decision})")
        return decision
