"""Rule lists: the first rule that matches a view gives the move."""

import operator
from collections.abc import Iterable, Mapping
from typing import Literal

import attrs

from games.rules import STAY, STOP, Action, Model, Move, Stay, View
from games.storage import PathLike, write_atomically
from strategies.base import Explanation, Strategy

FORMAT, VERSION = "adversary-rules", 2  # a file without memory is written as version 1
COMPARISONS = {"=": operator.eq, ">=": operator.ge, "<=": operator.le}


@attrs.frozen
class Count:
    """A test on the number of neighbors of one color; without a color, on the degree."""

    color: int | None
    comparison: str
    number: int

    def holds(self, neighbors: tuple[int, ...]) -> bool:
        count = len(neighbors) if self.color is None else neighbors.count(self.color)
        return bool(COMPARISONS[self.comparison](count, self.number))


@attrs.frozen
class Exactly:
    neighbors: tuple[int, ...]

    def holds(self, neighbors: tuple[int, ...]) -> bool:
        return neighbors == self.neighbors


@attrs.frozen
class Rule:
    own: int | None  # None: any color
    tests: tuple[Count | Exactly, ...]
    paint: int | None  # None: keep
    to: int | Stay | Literal["stop"]
    line: int = attrs.field(default=0, eq=False)
    state: int | None = attrs.field(default=None, kw_only=True)  # the memory state that it is for; None: any
    next_state: int | None = attrs.field(default=None, kw_only=True)  # None: keep

    def matches(self, view: View) -> bool:
        return (
            self.own in (None, view.color)
            and self.state in (None, view.memory)
            and all(test.holds(view.neighbors) for test in self.tests)
        )

    def action(self, view: View) -> Action:
        if self.to == "stop":
            return STOP
        return Move(view.color if self.paint is None else self.paint, self.to, self.next_state)


class Rules(Strategy):
    """A rule file in memory. `str` gives its text."""

    source: str | None = None  # the text that it was read from
    is_verbatim = False  # whether `str` gives that text, and not a tidy one

    def __init__(
        self,
        rules: Iterable[Rule],
        *,
        colors: int,
        recolor: bool = False,
        color_names: tuple[str, ...] = (),
        memory: int = 1,
        memory_names: tuple[str, ...] = (),
        name: str = "rules",
        comment: str = "",
    ) -> None:
        self.rules, self.colors, self.recolor = tuple(rules), colors, recolor
        self.color_names, self.name, self.comment = color_names, name, comment
        self.memory, self.memory_names = memory, memory_names
        # Rules for one exact view are looked up, so that a table of thousands costs no more than a few rules.
        self._exact: dict[tuple[int, tuple[int, ...], int | None], int] = {}
        self._general: list[int] = []
        for index, rule in enumerate(self.rules):
            if rule.own is not None and len(rule.tests) == 1 and isinstance(rule.tests[0], Exactly):
                self._exact.setdefault((rule.own, rule.tests[0].neighbors, rule.state), index)
            else:
                self._general.append(index)

    def first_match(self, view: View) -> int | None:
        exact = self._first_exact(view) if self._exact else None
        for index in self._general:
            if exact is not None and exact < index:
                break
            if self.rules[index].matches(view):
                return index
        return exact

    def _first_exact(self, view: View) -> int | None:
        in_any = self._exact.get((view.color, view.neighbors, None))
        in_this = self._exact.get((view.color, view.neighbors, view.memory))
        return in_any if in_this is None or (in_any is not None and in_any < in_this) else in_this

    def __call__(self, view: View) -> Action:
        index = self.first_match(view)
        return None if index is None else self.rules[index].action(view)

    def explain(self, view: View) -> Explanation:
        index = self.first_match(view)
        return Explanation(self(view), "no rule matches" if index is None else self.label(index))

    def label(self, index: int) -> str:
        rule = self.rules[index]
        place = f"line {rule.line}" if rule.line else f"rule {index + 1}"
        return f"{place}: {' '.join(cell for cell in self.cells(rule) if cell)}"

    def save(self, path: PathLike) -> None:
        write_atomically(path, str(self))

    def __str__(self) -> str:
        if self.is_verbatim and self.source:
            return self.source
        rows = [self.cells(rule) for rule in self.rules]
        state, own, tests = (min(40, max((len(row[column]) for row in rows), default=0)) for column in range(3))
        lines = [
            f"# format: {FORMAT}, version: {VERSION if self.memory > 1 else 1}",
            *(f"# {line}" for line in self.comment.splitlines()),
            *(f"{key}: {value}" for key, value in self.settings().items()),
            "",
            *(f"{row[0]:{state}}  " * bool(state) + f"{row[1]:{own}}  {row[2]:{tests}}  {row[3]}" for row in rows),
        ]
        return "\n".join(lines) + "\n"

    def settings(self) -> dict[str, str]:
        settings = {
            "colors": " ".join(self.color_names) or str(self.colors),
            "recolor": "yes" if self.recolor else "no",
        }
        return settings | ({"memory": " ".join(self.memory_names) or str(self.memory)} if self.memory > 1 else {})

    def cells(self, rule: Rule) -> tuple[str, str, str, str]:
        own = "*" if rule.own is None else self.color_name(rule.own)
        if rule.to == "stop":
            result = "stop"
        else:
            paint = "keep" if rule.paint is None else self.color_name(rule.paint)
            result = f"{paint} {'stay' if rule.to is STAY else self.color_name(rule.to)}"
        state, next_state = self._state_text(rule.state), self._state_text(rule.next_state)
        return state, own, " ".join(map(self._test_text, rule.tests)), f"-> {result} {next_state}".rstrip()

    def _state_text(self, state: int | None) -> str:
        return "" if state is None or self.memory == 1 else f"@{self.memory_name(state)}"

    def _test_text(self, test: Count | Exactly) -> str:
        if isinstance(test, Exactly):
            return f"[{' '.join(self.color_name(color) if color else '0' for color in test.neighbors)}]"
        if test.color is None:
            return f"degree{test.comparison}{test.number}"
        sign = {(">=", 1): "+", ("=", 0): "-"}.get((test.comparison, test.number))
        name = self.color_name(test.color)
        return sign + name if sign else f"{name}{test.comparison}{test.number}"


def exact_rules(table: Mapping[View, Action], model: Model) -> list[Rule]:
    """One rule for each view of a table."""
    rules = []
    for view in sorted(table):
        tests, action = (Exactly(view.neighbors),), table[view]
        state = view.memory if model.memory > 1 else None
        if action is STOP:
            rules.append(Rule(view.color, tests, None, "stop", state=state))
        elif action is not None:
            rules.append(Rule(view.color, tests, action.paint, action.to, state=state, next_state=action.memory))
    return rules
