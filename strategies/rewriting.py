"""A rule file with other rules, in which all else stays as its author wrote it."""

import difflib
import re
from collections.abc import Sequence

from games.errors import InputError
from games.text import log, notices_kept_in
from strategies.rule_file import numbered_lines, parse_rules
from strategies.rule_line import COMMENT, uncommented
from strategies.rules import FORMAT, VERSION, Rule, Rules

_SETTING = re.compile(r"(\s*(colou?rs|recolou?r|memory)\s*[:=]\s*).*?(\s*(?:(?:#|//|%).*)?)", re.IGNORECASE)
_WORD = re.compile(r"\[[^\]]*\]|[^\s|,;&]+")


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
        texts = (_edited_text(original, plain, by_words) for by_words in (True, False) if original.source)
        result = next(filter(None, (_read_as(text, plain) for text in texts)), None)
        is_anew, result = result is None, result or parse_rules(str(plain))
    if is_anew and original.source:
        log.warning("The layout of %s could not be kept, so the result has none of its comments.", original.name)
    result.is_verbatim = True
    return result


def difference(before: Rules, after: Rules) -> str:
    """As a unified diff."""
    old, new = ((rules.source or str(rules)).splitlines() for rules in (before, after))
    return "".join(line + "\n" for line in difflib.unified_diff(old, new, before.name, "repaired", n=1, lineterm=""))


def _read_as(text: str, wanted: Rules) -> Rules | None:
    try:
        return rules if _meaning(rules := parse_rules(text)) == _meaning(wanted) else None
    except InputError:
        return None


def _meaning(rules: Rules) -> tuple[object, ...]:
    return rules.rules, rules.colors, rules.recolor, rules.memory


def _extended(names: tuple[str, ...], wanted: int, noun: str, first: int) -> tuple[str, ...]:
    taken = {name.casefold() for name in names}
    fresh = [name for n in range(len(names), 2 * wanted) if (name := f"{noun}{n + first}") not in taken]
    return names and (*names, *fresh)[:wanted]


def _edited_text(old: Rules, new: Rules, by_words: bool) -> str:
    """The longest run of rules that keep their order also keep their places, among the comments and blank lines."""
    lines, by_line = numbered_lines(old.source or ""), {rule.line: rule for rule in old.rules}
    matcher = difflib.SequenceMatcher(None, list(by_line), [rule.line for rule in new.rules], autojunk=False)
    kept = {new.rules[at].line for _, first, size in matcher.get_matching_blocks() for at in range(first, first + size)}
    places = [[] if number in by_line else [line] for number, line in enumerate(lines, 1)]
    place = min(by_line)
    for rule in new.rules:
        place = rule.line if rule.line in kept else place
        model = rule.line or place
        places[place - 1].append(_line(new, rule, lines[model - 1], by_line[model], by_words))
    result = [line for some in places for line in some]
    _set(result, old, new)
    return ("\r\n" if "\r\n" in (old.source or "") else "\n").join(result)


def _line(rules: Rules, rule: Rule, model: str, before: Rule, by_words: bool) -> str:
    """The model line says `before`. A new rule takes after it, and an edited one keeps its comment too."""
    code = COMMENT.split(model, maxsplit=1)[0]
    comment = model[len(code) :] if rule.line else ""
    old, new = (_WORD.findall(" ".join(rules.cells(one))) for one in (before, rule))
    edited = _reworded(code, old, new) if by_words or old == new else None
    if edited is None:
        return " ".join([*new, *filter(None, [comment])])
    return edited + comment if comment or old == new else edited.rstrip()


def _reworded(code: str, old: list[str], new: list[str]) -> str | None:
    """Only the words that differ are touched. None if one of those is written in a form of its own."""
    written = list(_WORD.finditer(code))
    plain = [uncommented(word[0]).casefold() for word in written]
    blocks = difflib.SequenceMatcher(None, [word.casefold() for word in old], plain).get_matching_blocks()
    spans = {ours + k: written[theirs + k].span() for ours, theirs, size in blocks for k in range(size)}
    for low, high, words in reversed(_differences(old, new)):
        if not spans.keys() >= set(range(low, high) or [max(low - 1, 0)]):
            return None
        if low == high:
            begin = end = spans[low - 1][1] if low else spans[0][0]
            text = " " * (low > 0) + " ".join(words) + " " * (low == 0)
        else:
            begin, end, text = spans[low][0], spans[high - 1][1], " ".join(words)
            end += not words and code[end : end + 1] == " "
        code = code[:begin] + text + _realigned(code[end:], len(text) - (end - begin))
    return code


def _differences(old: list[str], new: list[str]) -> list[tuple[int, int, list[str]]]:
    """Runs of the old words, each with what takes its place."""
    if len(old) == len(new) and old.index("->") == new.index("->"):
        return [(at, at + 1, [word]) for at, word in enumerate(new) if word != old[at]]
    steps = difflib.SequenceMatcher(None, old, new).get_opcodes()
    return [(low, high, new[first:last]) for kind, low, high, first, last in steps if kind != "equal"]


def _realigned(rest: str, growth: int) -> str:
    """The next gap between columns makes up for it."""
    return re.sub(r" {2,}", lambda gap: " " * max(len(gap[0]) - growth, 1), rest, count=1)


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
    if new.memory > 1:
        lines[:] = [re.sub(rf"^(#\s*format:\s*{FORMAT}\W+version:\s*)1\b", rf"\g<1>{VERSION}", line) for line in lines]
