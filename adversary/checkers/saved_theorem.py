"""Opening a saved theorem, and the sentence that says what the checker has accepted."""

import math
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.base.wording import count
from adversary.checkers import container
from adversary.checkers.rejection import require
from adversary.checkers.subject import against_theorem
from adversary.checkers.theorem.closure import FORMAT, VERSION, Closed, check_theorem
from adversary.checkers.theorem.derivations import Derivations
from adversary.checkers.theorem.frozen.summaries import Summaries
from adversary.checkers.theorem.statement import Statement
from games.classes import inclusions
from games.collector import collector_paused
from games.errors import InputError, excerpt
from games.grammars.grammar import Grammar
from games.rules import STAY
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


def member_text(grammar: str) -> str:
    """With the grammar's whole text, since the name of its file could be that of another class."""
    return f"graph of the grammar `{'; '.join(grammar.splitlines())}`"


def claim_text(statement: Statement, who: str, of_a_grammar: str, starts: str = "every start") -> str:
    degree = statement.graph_class.removeprefix("max-degree-")
    members = (_MEMBERS | {"grammar": of_a_grammar}).get(statement.graph_class)
    members = members or f"connected graph of degree at most {int(degree)}"
    has_of = " of " in members or statement.graph_class == "grammar"
    members += f" {'with' if has_of else 'of'} at least 2 vertices" * (statement.least_size == 2)
    return (
        f"{who} ({statement.model}, {count(statement.colors, 'color')}) wins on every {members}, "
        f"from {starts}, against every adversary."
    )


class Accepted(NamedTuple):
    """What the checker has accepted."""

    closed: Closed
    rules: Rules
    is_built_in: bool

    @property
    def sentence(self) -> str:
        who = self.rules.name if self.is_built_in else subject_text(self.rules.name)
        return self.claim(who, member_text(self.own_grammar.text if self.own_grammar else ""))

    def claim(self, who: str, of_a_grammar: str) -> str:
        """With these words for the strategy, and for a member of a user's grammar."""
        return claim_text(self.closed.statement, who, of_a_grammar)

    @property
    def own_grammar(self) -> Grammar | None:
        """The user's, unless the class is built in."""
        closed = self.closed
        return closed.grammar if isinstance(closed, Derivations) and closed.statement.graph_class == "grammar" else None

    @property
    def has_blueprint(self) -> bool:
        """Then Coq cannot check it."""
        return isinstance(self.closed, Summaries)

    @property
    def on(self) -> str:
        name = self.own_grammar.name if self.own_grammar else self.closed.statement.graph_class
        return name + ":2.." * (self.closed.statement.least_size == 2)

    @property
    def greatest_degree(self) -> float:
        if isinstance(self.closed, Derivations):
            return self.closed.grammar.greatest_degree
        degree = inclusions.greatest_degree(self.closed.statement.graph_class)
        return math.inf if degree is None else degree


def rule_entry(rule: Rule, colors: int) -> list[Any]:
    """As a theorem's file has it, without the memory states."""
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
    with budget.part() as part, collector_paused(), container.opened(data, part.spend) as (header, lines):
        require_readable(header)
        return _stated(header, check_theorem(header, lines, part.spend))


def require_readable(header: dict[str, Any]) -> None:
    require(header.get("format") == FORMAT, "its first line is no theorem's")
    container.require_version(header, VERSION)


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
    return Accepted(closed, rules, header["builtin"])


def subject_text(name: str) -> str:
    """The name is only a label for the rules in the file, so it must not pass for a built-in's, or for the claim."""
    if name in ("synthesized", "rules"):
        return "the synthesized strategy" if name == "synthesized" else "the given strategy"
    label = " ".join(name.split())
    label = label if len(label) <= _LONGEST_NAME else "..." + label[-_LONGEST_NAME:]  # a path ends in what tells most
    return f"the {'user-defined ' * is_built_in(label)}strategy {label!r}"


def _can_name_a_color(word: str) -> bool:
    return is_color_name(word) and word.casefold() != "unvisited"


def _agrees_with_built_in(statement: Statement, name: str) -> bool:
    try:
        return is_built_in(name) and not against_theorem(load_strategy(name), statement)
    except InputError:
        return False
