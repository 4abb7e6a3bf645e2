"""Opening a saved theorem, and the sentence that says what the checker has accepted."""

from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.base.wording import count
from adversary.checkers import container
from adversary.checkers.rejection import require
from adversary.checkers.theorem.closure import FORMAT, VERSION, Closed, check_theorem
from adversary.checkers.theorem.derivations import Derivations
from adversary.checkers.theorem.statement import Statement
from games.collector import collector_paused
from games.errors import InputError, excerpt
from games.rules import STAY
from strategies.caps import caps_of
from strategies.catalog import is_built_in, load_strategy
from strategies.rule_file import is_color_name, is_state_name, usable_names
from strategies.rules import Count, Exactly, Rule, Rules

_LONGEST_NAME = 80
_MEMBERS = {
    "all": "connected graph",
    "complete": "complete graph",
    "bipartite": "connected bipartite graph",
    "triangle-free": "connected triangle-free graph",
    "trees": "tree",
    "stars": "star",
    "paths": "path",
    "cycles": "cycle",
    "ladders": "ladder",
    "square-paths": "square path",
    "cacti": "cactus",
    "max-degree-0": "connected graph without edges",
    "max-degree-2": "path and cycle",
    "circumference-3": "connected graph of circumference at most 3",
    "circumference-4": "connected graph of circumference at most 4",
}


class Accepted(NamedTuple):
    """What the checker has accepted."""

    closed: Closed
    rules: Rules
    sentence: str

    @property
    def on(self) -> str:
        closed = self.closed
        name = closed.statement.graph_class
        name = closed.grammar.name if isinstance(closed, Derivations) and name == "grammar" else name
        return name + ":2.." * (self.closed.statement.least_size == 2)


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
    with budget.part() as part, collector_paused(), container.opened(data, part.spend) as (header, lines):
        require(header.get("format") == FORMAT, "its first line is no theorem's")
        container.require_version(header, VERSION)
        return _stated(header, check_theorem(header, lines, part.spend))


def _stated(header: dict[str, Any], closed: Closed) -> Accepted:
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
    if isinstance(closed, Derivations) and statement.graph_class == "grammar":
        # Its file's name could be that of another class.
        members = f"graph of the grammar `{'; '.join(closed.grammar.text.splitlines())}`"
    else:
        degree = statement.graph_class.removeprefix("max-degree-")
        members = _MEMBERS.get(statement.graph_class) or f"connected graph of degree at most {int(degree)}"
    members += f" {'with' if ' of ' in members else 'of'} at least 2 vertices" * (statement.least_size == 2)
    sentence = (
        f"{who} ({statement.model}, {count(statement.colors, 'color')}) wins on every {members}, "
        "from every start, against every adversary."
    )
    return Accepted(closed, rules, sentence)


def _subject(name: str) -> str:
    """The name is only a label for the rules in the file, so it must not pass for a built-in's, or for the claim."""
    if name in ("synthesized", "rules"):
        return "the synthesized strategy" if name == "synthesized" else "the given strategy"
    label = " ".join(name.split())
    label = label if len(label) <= _LONGEST_NAME else "..." + label[-_LONGEST_NAME:]  # a path ends in what tells most
    return f"the {'user-defined ' * is_built_in(label)}strategy {label!r}"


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
