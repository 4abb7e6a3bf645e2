"""A rule file with other rules, in which all else stays as its author wrote it."""

import difflib
import re
from collections.abc import Sequence

from games.errors import InputError
from games.text import notices_kept_in
from strategies.rule_file import parse_rules
from strategies.rule_line import ARROW, COMMENT
from strategies.rules import Rule, Rules

_SETTING = re.compile(r"(\s*(colou?rs|recolou?r|memory)\s*[:=]\s*).*?(\s*(?:(?:#|//|%).*)?)", re.IGNORECASE)
_OWN = re.compile(r"(\s*)((?:@\S+\s+)?\S+\s*)")


def rewritten(original: Rules, rules: Sequence[Rule], *, colors: int, recolor: bool, memory: int) -> Rules:
    """Its `str` is the edited text. A rule that comes from one of the original's has that one's `line`.

    The palette and the states may only grow. A file whose layout would not outlast the edit is laid out anew.
    """
    plain = Rules(
        rules,
        colors=colors,
        recolor=recolor,
        color_names=_extended(original.color_names, colors, "color", 1),
        memory=memory,
        memory_names=_extended(original.memory_names, memory, "state", 0),
    )
    with notices_kept_in([]):
        try:
            result = parse_rules(_edited_text(original, plain)) if original.source else None
        except (InputError, IndexError):
            result = None
        if result is None or _meaning(result) != _meaning(plain):
            result = parse_rules(str(plain))
    result.is_verbatim = True
    return result


def difference(before: Rules, after: Rules) -> str:
    """As a unified diff."""
    old, new = ((rules.source or str(rules)).splitlines() for rules in (before, after))
    return "".join(line + "\n" for line in difflib.unified_diff(old, new, before.name, "repaired", n=1, lineterm=""))


def _meaning(rules: Rules) -> tuple[object, ...]:
    return rules.rules, rules.colors, rules.recolor, rules.memory


def _extended(names: tuple[str, ...], wanted: int, noun: str, first: int) -> tuple[str, ...]:
    taken = {name.casefold() for name in names}
    fresh = [name for n in range(len(names), 2 * wanted) if (name := f"{noun}{n + first}") not in taken]
    return names and (*names, *fresh)[:wanted]


def _edited_text(old: Rules, new: Rules) -> str:
    """The longest run of rules that keep their order also keep their places, among the comments and blank lines."""
    lines, by_line = re.split(r"\r?\n", old.source or ""), {rule.line: rule for rule in old.rules}
    matcher = difflib.SequenceMatcher(None, list(by_line), [rule.line for rule in new.rules], autojunk=False)
    kept = {new.rules[at].line for _, first, size in matcher.get_matching_blocks() for at in range(first, first + size)}
    places = [[] if number in by_line else [line] for number, line in enumerate(lines, 1)]
    place = min(by_line)
    for rule in new.rules:
        place = rule.line if rule.line in kept else place
        text = lines[(rule.line or place) - 1]
        places[place - 1].append(
            text if by_line.get(rule.line) == rule else _line(new, rule, text, by_line.get(rule.line))
        )
    result = [line for some in places for line in some]
    _set(result, old, new)
    return ("\r\n" if "\r\n" in (old.source or "") else "\n").join(result)


def _line(rules: Rules, rule: Rule, model: str, before: Rule | None) -> str:
    """In the columns of the model line. If it was that line, it keeps the comment, and a side that has not changed."""
    state, own, tests, action = cells = rules.cells(rule)
    code = COMMENT.split(model, maxsplit=1)[0]
    arrow, head = ARROW.search(code), _OWN.match(code)
    if not arrow or not head:
        return " ".join(filter(None, cells))
    left, right = code[: arrow.start()], code[arrow.start() :]
    if not before or rules.cells(before)[:3] != cells[:3]:
        first = f"{state} {own} ".lstrip().ljust(len(head[2]) if tests else 0)
        left = f"{head[1]}{first}{tests}".rstrip().ljust(len(left) - 1) + " "
    if not before:
        return left + action
    if rules.cells(before)[3] != action:
        right = action if code == model else action.ljust(len(right) - 1) + " "
    return left + right + model[len(code) :]


def _set(lines: list[str], old: Rules, new: Rules) -> None:
    """Changes or adds the settings that differ."""
    found = {
        m[2].casefold().replace("ou", "o"): (at, m) for at, line in enumerate(lines) if (m := _SETTING.fullmatch(line))
    }
    added = []
    for key, value in new.settings().items():
        if old.settings().get(key) == value:
            continue
        if key in found:
            at, match = found[key]
            lines[at] = f"{match[1]}{value}{match[3]}"
        else:
            added.append(f"{key}: {value}")
    after = found["colors"][0] + 1 if "colors" in found else 0
    lines[after:after] = added
