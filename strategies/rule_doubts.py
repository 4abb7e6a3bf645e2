"""What a rule file may not mean as it is read: lines that are no rules, names that are prose, and comments."""

import itertools
import re
from collections.abc import Collection

from games.errors import InputError, excerpt
from strategies.rule_line import ARROW, COMMENT, RESERVED, STATE, Naming, RuleGrammar, code_of, without_markup
from strategies.rules import Count, Exactly, Rule

SETTING = re.compile(r"(colou?rs|recolou?r|memory)\s*[:=]", re.IGNORECASE)
TWO_SETTINGS = "there are two settings on this line; give each a line of its own."
_COLUMN = re.compile(
    r"own|colou?r|tests?|neighbou?rs|paint|go|to|move|state|memory|next|new|rule|condition|action|arrow|view|comment"
)
_BORDER = re.compile(r"[-=_+:~\s\u2500-\u257f]*|```[\w-]*|\\(begin|end)\{(tabular|array|table|center)\*?\}[^>]*")
_PROSE = re.compile(
    r"zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(thir|four|fif|six|seven|eigh|nine)teen"
    r"|twenty|none|no|yes|true|false|on|off|any|many|bits?|bytes?|states?|colou?rs?|memory|recolou?r(ing)?|write-once"
    r"|and|or|plus|with|without|to|etc\.?|\u2026|.*:"
)


def is_table_frame(code: str, names: Collection[str]) -> bool:
    """Column heads, or a border."""
    plain = without_markup(code.casefold()).strip()
    words = ARROW.sub(" ", plain).split()
    if len(words) > 1 and all(_COLUMN.fullmatch(word) and word not in names for word in words):
        if len(words) > 2 and {"go", "paint"} <= set(words) and words.index("go") < words.index("paint"):
            raise InputError("the column `go` stands before `paint`, but a rule gives the paint first; swap them.")
        return True
    return bool(_BORDER.fullmatch(plain) or _BORDER.fullmatch(code))


def is_mistyped_rule(title: str, grammar: RuleGrammar) -> bool:
    """Whether a line without an arrow begins as a rule does, and is made of the words of rules."""
    words = re.findall(r"\[[^\[\]]*\]|(?:>=|[^\s\[>])+", without_markup(STATE.sub("", title.casefold())))
    known = {"*", *RESERVED, *grammar.colors.numbers}

    def is_known(word: str) -> bool:
        return word in known or (word.isdecimal() and len(word) < 8 and int(word) <= grammar.colors.count)

    if len(words) < 2 or not is_known(words[0]):
        return False
    has_keyword = any(word in RESERVED for word in words[1:])
    others = [word for word in words[1:] if not _is_test(word, grammar)]
    foreign = sum(any(not is_known(part) for part in re.findall(r"\w+", word)) for word in others)
    if len(others) == len(words) - 1:
        return has_keyword and not foreign
    return bool(others) and foreign <= (has_keyword or len(words) > 4)


def _is_test(word: str, grammar: RuleGrammar) -> bool:
    try:
        grammar.test(word)
    except InputError:
        return False
    return True


def doubt_of_names(naming: Naming, key: str) -> str | None:
    """A name that a rule uses is meant as one. Of the others, some are more likely the words of a sentence."""
    words = list(naming.numbers)
    unused = [word for word in words if word not in naming.used]
    if any(SETTING.match(word) for word in unused) or {"recolor", "yes"} <= set(unused):
        raise InputError(TWO_SETTINGS)
    prose = [word for word in unused if _PROSE.fullmatch(word)]
    if len(words) > 2 and prose == words[-2:-1] and prose[0] in ("and", "or"):
        raise InputError(f"`{prose[0]}` would be a name, which no rule uses; put only spaces between the names.")
    if prose or (unused == words and (len(words) == 1 or (words and key == "memory" and not naming.used))):
        noun = ("color" if key == "colors" else "state") + "s" * (len(words) > 1)
        return (
            f"this is read as {len(words)} {noun} called {excerpt(' '.join(naming.names))}, though no rule uses "
            f"{excerpt((prose or unused)[0])}. To say how many there are, write digits, as in `{key}: 2`."
        )
    return None


def never_matches(rule: Rule) -> bool:
    """Whether two tests exclude each other, as those do that were meant as alternatives."""
    return any(_excludes(one, other) for one, other in itertools.permutations(rule.tests[:20], 2))


def _excludes(one: Count | Exactly, other: Count | Exactly) -> bool:
    if isinstance(one, Exactly):
        return not other.holds(one.neighbors)
    if isinstance(other, Exactly) or one.color != other.color:
        return False
    return one.comparison != ">=" and other.comparison != "<=" and one.number < other.number


def swallowed(line: str, *, is_refused: bool) -> str | None:
    """A sentence on a line's comment, if that may hold the rest of its rule or setting."""
    if not (mark := COMMENT.search(line)):
        return None
    code, comment = code_of(line), line[mark.end() :].lstrip("#%/")
    before, after = bool(line[mark.start() - 1 : mark.start()].strip()), bool(comment[:1].strip())
    if is_refused:
        action = ARROW.split(code)[1:]
        is_short = not action or (len(action[0].split()) < 2 and "stop" not in action[0].casefold())
        is_doubtful = before or (code[-1] in ":=" if SETTING.match(code) else is_short)
    else:
        has_names = bool(SETTING.match(code)) and not re.search(r"^re|[:=]\s*\d+$", code, re.IGNORECASE)
        is_doubtful = (before and after) or ((before or after) and (has_names or comment.lstrip()[:1] == "@"))
    return f"`{mark[0]}` begins a comment, so {excerpt(line[mark.start() :])} is not read." if is_doubtful else None
