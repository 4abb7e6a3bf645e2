"""Rules, grammars, graphs and data as Coq's terms. Only numbers go in, so no user's text can become code."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from adversary.checkers.theorem.statement import StatedRule
from games.grammars.grammar import Production
from games.graph import Graph

Data: TypeAlias = int | Sequence["Data"]
_DIGITS_AT_ONCE = 1000  # Coq reads a numeral by recursion
_LAST, _EARLIER, _OPEN, _CLOSE = "0123456", "789abcd", "e", "f"  # as in Reading.v


def listed(terms: Iterable[object], *, tall: bool = False) -> str:
    items = list(map(str, terms))
    return "[\n  " + ";\n  ".join(items) + "\n]" if tall and items else f"[{'; '.join(items)}]"


def record(**fields: object) -> str:
    return "{| " + "; ".join(f"{name} := {_field(value)}" for name, value in fields.items()) + " |}"


def _field(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _optional(value: int | None) -> str:
    return "None" if value is None else f"Some {value:d}"


def rule_term(rule: StatedRule) -> str:
    tests = (record(counted=_optional(color), least=least, most=_optional(most)) for color, least, most in rule.tests)
    return record(
        if_memory=_optional(rule.state),
        if_own=_optional(rule.own),
        if_tests=listed(tests),
        then_paint=_optional(rule.paint),
        then_way={"stop": "stop", "stay": "stay"}.get(rule.to) or f"go {rule.to:d}",
        then_memory=_optional(rule.next_state),
    ).replace("; then_paint", ";\n     then_paint")


def choice_term(choice: Production) -> str:
    calls = (record(part=call.part, arguments=listed(call.arguments), repeated=call.repeated) for call in choice.calls)
    return record(
        defines=choice.part,
        parameters=choice.parameters,
        new_vertices=len(choice.new),
        edges=listed(choice.edges),
        calls=listed(calls),
    ).replace("; calls", ";\n     calls")


def graph_term(graph: Graph) -> str:
    return f"of_edges {graph.size} {listed(graph.edges())}"


def numerals(data: Data) -> Iterator[str]:
    """Each ends where a number or a bracket does."""
    digits = ""
    for token in _tokens(data):
        if len(digits := digits + token) >= _DIGITS_AT_ONCE:
            yield "0x" + digits
            digits = ""
    if digits:
        yield "0x" + digits


def _tokens(data: Data) -> Iterator[str]:
    if isinstance(data, Sequence):
        yield _OPEN
        for item in data:
            yield from _tokens(item)
        yield _CLOSE
    else:
        yield _number(data)


def _number(value: int) -> str:
    if not isinstance(value, int) or value < 0:
        raise ValueError(value)
    digits = _LAST[value % 7]
    while value := value // 7:
        digits = _EARLIER[value % 7] + digits
    return digits
