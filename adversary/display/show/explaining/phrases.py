"""Rules and colors in words."""

from collections.abc import Iterable

from adversary.base.wording import count
from games.rules import BLANK
from strategies.rules import Count, Exactly, Rule, Rules

HOW_RULES_APPLY = (
    "The first rule that fits the agent's view applies. After a stay, it decides again on the same vertex."
)
WHAT_WINNING_IS = "To win is to visit every vertex, return to the start and stop. Blank is not counted as a color."
_BOUNDS = {">=": "at least", "<=": "at most", "=": "exactly"}


def joined(names: list[str], word: str = "and") -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]


def color_word(rules: Rules, color: int) -> str:
    return rules.color_name(color) if rules.color_names or color == BLANK else f"color {color}"


def color_words(rules: Rules, colors: Iterable[int], word: str = "or") -> str:
    return joined([color_word(rules, color) for color in sorted(colors)], word)


def rule_numbers(places: Iterable[int]) -> str:
    numbers = [str(place + 1) for place in sorted(places)]
    return f"rule{'s' * (len(numbers) > 1)} {joined(numbers)}"


def tests_in_words(rules: Rules, rule: Rule) -> str:
    return ", ".join(_test_in_words(rules, test) for test in rule.tests) or "any"


def _test_in_words(rules: Rules, test: Count | Exactly) -> str:
    if isinstance(test, Exactly):
        return f"exactly ({', '.join(map(rules.color_name, test.neighbors))})" if test.neighbors else "none"
    if test.color is None:
        return f"{_BOUNDS[test.comparison]} {test.number} in all"
    name = color_word(rules, test.color)
    if (test.comparison, test.number) == (">=", 1):
        return f"some {name}"
    return (
        f"no {name}"
        if test.number == 0 and test.comparison != ">="
        else f"{_BOUNDS[test.comparison]} {test.number} of {name}"
    )


def rule_rows(rules: Rules) -> list[list[str]]:
    """The heads, and then a row for each rule."""
    rows = [["", "state", "own color", "neighbors", "paint", "go to", "next state"]]
    names = {name.casefold() for name in (*rules.color_names, *rules.memory_names)}
    anything, same = (f"({word})" if word in names else word for word in ("any", "keep"))
    for number, rule in enumerate(rules.rules, 1):
        own = anything if rule.own is None else rules.color_name(rule.own)
        state = anything if rule.state is None else rules.memory_name(rule.state)
        paint = "keep" if rule.paint is None else rules.color_name(rule.paint)
        to = rules.color_name(rule.to) if isinstance(rule.to, int) else "stay"
        onward = same if rule.next_state is None else rules.memory_name(rule.next_state)
        action = ["stop", "", ""] if rule.to == "stop" else [paint, to, onward]
        rows.append([str(number), state, own, tests_in_words(rules, rule), *action])
    return rows if rules.memory > 1 else [[row[0], *row[2:-1]] for row in rows]


def setting_in_words(rules: Rules) -> str:
    names = f" ({', '.join(rules.color_names)})" * bool(rules.color_names)
    model = "may paint over a color" if rules.recolor else "paints a vertex at most once"
    memory = f" It has {rules.memory} memory states, and begins in {rules.memory_name(0)}." * (rules.memory > 1)
    return f"The agent has {count(rules.colors, 'color')}{names} besides blank, and {model}.{memory}"
