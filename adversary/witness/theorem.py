"""A theorem as a witness: its file, and what the checker has found it to say."""

import bz2
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

import attrs

from adversary.proof import file as container
from adversary.results.wording import count
from adversary.runtime.budget import Budget
from adversary.runtime.collector import collector_paused
from adversary.theorem.checker import FORMAT, VERSION, check_theorem
from adversary.theorem.counting import Counting
from adversary.theorem.statement import RejectedError, Statement, require
from adversary.theorem.summaries import Summaries
from games.errors import InputError, excerpt
from games.rules import STAY
from games.storage import PathLike, write_atomically
from strategies.caps import caps_of
from strategies.catalog import is_built_in, load_strategy
from strategies.rule_file import is_color_name, is_state_name, usable_names
from strategies.rules import Count, Exactly, Rule, Rules

_MEMBERS = {
    "all": "connected graph",
    "trees": "tree",
    "stars": "star",
    "paths": "path",
    "cycles": "cycle",
    "ladders": "ladder",
    "square-paths": "square path",
    "cacti": "cactus",
    "max-degree-0": "connected graph without edges",
    "max-degree-1": "connected graph of degree at most 1",
    "max-degree-2": "path and cycle",
    "circumference-3": "connected graph of circumference at most 3",
    "circumference-4": "connected graph of circumference at most 4",
}


@attrs.frozen
class Theorem:
    """That a strategy wins on all members of a class, with the certificate. `bytes(theorem)` is the file's content."""

    statement: str
    on: str  # the class, which may be larger than the one that was asked for
    positions: int
    _data: bytes = attrs.field(repr=False)

    def __bytes__(self) -> bytes:
        return self._data

    def __str__(self) -> str:
        return self.statement

    def save(self, path: PathLike) -> None:
        write_atomically(path, self._data)

    def to_json(self) -> dict[str, Any]:
        return {"statement": self.statement, "on": self.on, "positions": self.positions, "bytes": len(self._data)}


class Accepted(NamedTuple):
    """What the checker has accepted."""

    closed: Counting | Summaries
    rules: Rules
    sentence: str

    @property
    def on(self) -> str:
        return self.closed.statement.graph_class + ":2.." * (self.closed.statement.least_size == 2)


def theorem_file(rules: Rules, graph_class: str, least_size: int, keys: dict[str, Any], lines: Iterable[Any]) -> bytes:
    has_memory = rules.memory > 1
    header = {
        "format": FORMAT,
        "version": VERSION if has_memory else 1,
        "class": graph_class,
        "from": least_size,
        "strategy": rules.name,
        "builtin": rules.builtin,
        "recolor": rules.recolor,
        "colors": rules.colors,
        "color_names": rules.color_names,
        **({"memory_states": rules.memory, "memory_names": rules.memory_names} if has_memory else {}),
        "rules": [_rule_json(rule, rules.colors) + [rule.state, rule.next_state] * has_memory for rule in rules.rules],
    }
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in (header | keys, *lines))
    return bz2.compress(text.encode())


def _rule_json(rule: Rule, colors: int) -> list[Any]:
    tests: list[tuple[int | None, int, int | None]] = []
    for test in rule.tests:
        if isinstance(test, Exactly):
            tests += [(color, test.neighbors.count(color), test.neighbors.count(color)) for color in range(colors + 1)]
        else:
            least = 0 if test.comparison == "<=" else test.number
            tests.append((test.color, least, None if test.comparison == ">=" else test.number))
    return [rule.own, tests, rule.paint, "stay" if rule.to is STAY else rule.to]


def _rule(entry: list[Any], colors: int) -> Rule:
    (own, tests, paint, to), (state, next_state) = entry[:4], entry[4:] or (None, None)
    every_color = [color for color, least, most in tests if least == most] == list(range(colors + 1))
    if every_color and len(tests) == colors + 1 and sum(least for _, least, _ in tests) <= 20:
        listed: list[Count | Exactly] = [Exactly(tuple(color for color, least, _ in tests for _ in range(least)))]
    else:
        listed = [test for bounds in tests for test in _counts(*bounds)]
    return Rule(own, tuple(listed), paint, STAY if to == "stay" else to, state=state, next_state=next_state)


def _counts(color: int | None, least: int, most: int | None) -> list[Count]:
    if least == most:
        return [Count(color, "=", least)]
    return [Count(color, ">=", least)] * bool(least) + ([] if most is None else [Count(color, "<=", most)])


def accept(data: bytes, budget: Budget) -> Accepted:
    """Check the content of a theorem's file. Raises RejectedError."""
    try:
        with budget.part() as part, collector_paused():
            lines = container.values(data, part.spend)
            header = next(lines, None)
            if not isinstance(header, dict) or header.get("format") != FORMAT:
                raise RejectedError("its first line is no theorem's")
            container.require_version(header, VERSION)
            return _stated(header, check_theorem(header, lines, part.spend))
    except container.DamagedError as error:
        raise RejectedError(str(error)) from None
    except container.OversizeError:
        raise container.oversize() from None


def _stated(header: dict[str, Any], closed: Counting | Summaries) -> Accepted:
    statement, name, names = closed.statement, header.get("strategy"), header.get("color_names")
    require(isinstance(name, str) and isinstance(header.get("builtin"), bool), "the strategy's name is malformed")
    rules = Rules(
        (_rule(entry, statement.colors) for entry in header["rules"]),
        colors=statement.colors,
        recolor=statement.model.recolor,
        color_names=usable_names(names, statement.colors, _can_name_a_color),
        memory=statement.model.memory,
        memory_names=usable_names(header.get("memory_names"), statement.model.memory, is_state_name),
        name=header["strategy"],
    )
    if header["builtin"]:
        require(_agrees_with_built_in(statement, rules.name), f"its rules are not those of {excerpt(rules.name)}")
    who = rules.name if header["builtin"] else _subject(rules.name)
    members = _MEMBERS[statement.graph_class] + " of at least 2 vertices" * (statement.least_size == 2)
    sentence = (
        f"{who} ({statement.model}, {count(statement.colors, 'color')}) wins on every {members}, "
        "from every start, against every adversary."
    )
    return Accepted(closed, rules, sentence)


def _subject(name: str) -> str:
    """The name is only a label for the rules in the file, so it must not pass for a built-in's."""
    if name in ("synthesized", "rules"):
        return "the synthesized strategy" if name == "synthesized" else "the given strategy"
    return f"the {'user-defined ' * is_built_in(name)}strategy {excerpt(name, 200)}"


def _can_name_a_color(word: str) -> bool:
    return is_color_name(word) and word.casefold() != "unvisited"


def _agrees_with_built_in(statement: Statement, name: str) -> bool:
    """On each view that the argument uses. Where a count stands for more too, the built-in must not count further."""
    try:
        strategy = load_strategy(name) if is_built_in(name) else None
    except InputError:
        return False
    if strategy is None or (caps := caps_of(strategy)) is None or strategy.memory != statement.model.memory:
        return False
    for view in statement.views:
        open_ended = (color for color in set(view.neighbors) if view.neighbors.count(color) == statement.caps[color])
        if strategy(view) != statement.action(view) or any(caps.of(c) > statement.caps[c] for c in open_ended):
            return False
    return True
