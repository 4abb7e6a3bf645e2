"""The commands' typed pieces and parts as JSON, in which they travel and are stored. Nothing is rounded."""

from fractions import Fraction
from typing import Any, TypeVar

from cattrs.preconf.json import make_converter

from adversary.base.witnesses.play import Play
from adversary.checkers.saved_play import play_from_json
from strategies.rule_file import parse_rules
from strategies.rules import Rules

Value = TypeVar("Value")


def _rules(fields: list[str], _: object) -> Rules:
    rules = parse_rules(fields[0], name=fields[1])
    rules.comment = fields[2]
    return rules


_converter = make_converter()
# In hexadecimal, since Python neither prints nor reads a decimal number of over 4,300 digits.
_converter.register_unstructure_hook(Fraction, lambda value: list(map(hex, value.as_integer_ratio())))
_converter.register_structure_hook(Fraction, lambda ratio, _: Fraction(*(int(number, 16) for number in ratio)))
_converter.register_unstructure_hook(Play, lambda play: play.to_json())
_converter.register_structure_hook(Play, lambda fields, _: play_from_json(fields))
_converter.register_unstructure_hook(Rules, lambda rules: [str(rules), rules.name, rules.comment])
_converter.register_structure_hook(Rules, _rules)


def encoded(value: Any) -> str:
    return _converter.dumps(value)


def decoded(text: str, type_: type[Value]) -> Value:
    return _converter.loads(text, type_)
