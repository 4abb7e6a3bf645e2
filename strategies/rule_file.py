"""Reading rule files: their lines, their settings, and the notices about them."""

import contextlib
import functools
import re
from collections.abc import Callable

from games.errors import InputError, excerpt, suggestion
from games.limits import MAX_COLOR, MAX_MEMORY, natural
from games.storage import PathLike, to_read
from games.text import decode, located, log, read_bytes, unpack
from strategies.rule_doubts import (
    SETTING,
    TWO_SETTINGS,
    doubt_of_names,
    is_mistyped_rule,
    is_table_frame,
    never_matches,
    swallowed,
)
from strategies.rule_line import ARROW, BAR, COMMENT, RESERVED, STATE, Naming, RuleGrammar, code_of, uncommented
from strategies.rules import FORMAT, VERSION, Rule, Rules

MAX_BYTES = 64 * 2**20
_MOST_NOTICES = 5  # of one kind; the further ones are summed up
_LINE_END = re.compile(r"\r{0,2}\n|\r")
_ODD_BREAK = re.compile("[\v\f\x1c-\x1e\x85\u2028\u2029]")
_HEADER = re.compile(r"([^\W\d][\w-]*)\s*[:=]\s*(.*)")
_STAMP = re.compile(rf"#\s*format:\s*{FORMAT}\W+version:\s*(\d+)", re.IGNORECASE)
_NAME = re.compile(r"[A-Za-z_\x80-\U0010ffff][^\s\[\]<>=]*")
_KEYS = {"colors": "colors", "colours": "colors", "recolor": "recolor", "recolour": "recolor"}
_SWITCH = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}
_EXAMPLES = {"colors": "`colors: 3` or `colors: path fin`", "memory": "`memory: 2` or `memory: scan clean`"}
_PASSED_OVER = "is neither a setting nor a rule, and is passed over. Begin it with # to make it a comment."


def read_rules(path: PathLike) -> Rules:
    with located(path):
        data = unpack(read_bytes(found := to_read(path), MAX_BYTES), MAX_BYTES)
        text = decode(data, str(found), keep_odd_breaks=True)
        return parse_rules(text.replace("\n", "\r\n") if b"\r\n" in data else text, name=str(path))


def parse_rules(text: str, *, name: str = "rules") -> Rules:
    """The strategy that the text of a rule file describes. What may not be meant so is logged as a notice.

    Args:
        text (str): The rules themselves, and not a path.
        name (str): What results and notices call the strategy.
    """
    lines = _LINE_END.split(text.removeprefix("\ufeff"))
    # At the edge of a line, as a PDF's form feed is, an odd break makes no further line.
    reader = _RuleReader([part for line in lines for part in _ODD_BREAK.split(line.strip())])
    try:
        rules = reader.read(name)
    except InputError:
        if not (spaced := _with_breaks_as_spaces(lines, name)):
            raise
        reader, rules = spaced
    reader.give_notices(name)
    rules.source = text.removeprefix("\ufeff")
    return rules


def numbered_lines(text: str) -> list[str]:
    """Those that a rule's `line` counts, with their indentation."""
    lines = _LINE_END.split(text)
    return [part for line in lines for part in (_ODD_BREAK.split(line.strip()) if _ODD_BREAK.search(line) else [line])]


def _with_breaks_as_spaces(lines: list[str], name: str) -> tuple["_RuleReader", Rules] | None:
    """A word processor's soft break may only wrap a long line. That reading must hide no rule and no setting."""
    reader = _RuleReader(lines)
    for number, line in enumerate(lines, 1):
        first, *rest = _ODD_BREAK.split(line.strip())
        in_comment = bool(COMMENT.search(first))
        for part in rest:
            code = code_of(part)
            if SETTING.match(code) or (in_comment and re.search(r"^([*@]|blank\b)|(^|\s)[+-]\w|>", code)):
                return None
            in_comment |= bool(COMMENT.search(part))
        if rest:
            reader.notices.append((number, "an unusual line break within this line is read as a space."))
    with contextlib.suppress(InputError):
        return (reader, reader.read(name)) if reader.notices else None
    return None


def is_state_name(word: str) -> bool:
    return bool(_NAME.fullmatch(word)) and code_of(word) == word


def is_color_name(word: str) -> bool:
    return is_state_name(word) and word.casefold() not in RESERVED


def usable_names(names: object, wanted: int, is_name: Callable[[str], bool]) -> tuple[str, ...]:
    """Names that a rule file could not have would make the rules read wrongly, so numbers take their place."""
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) and is_name(name) for name in names):
        return ()
    return tuple(names) if len({name.casefold() for name in names}) == len(names) == wanted else ()


class _RuleReader:
    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self._grammar: RuleGrammar | None = None  # from the palette on
        self._memory: Naming | None = None
        self._recolor: bool | None = None
        self._rules: list[Rule] = []
        self._is_stamped = False
        self._titles: dict[int, str] = {}  # by line; they are judged once the colors are known
        self._columns: int | None = None  # of the table's head
        self._passed: list[int] = []
        self.notices: list[tuple[int, str]] = []

    def read(self, name: str) -> Rules:
        for number, line in enumerate(self._lines, 1):
            with located(f"line {number}"):
                self._line(line, number)
        if self._grammar is None or not self._rules:
            fault = "is empty of rules" if self._grammar or not any(self._lines) else "has no `colors:` line"
            raise InputError(f"the rule file {fault}. Write `colors: 3`, then rules such as `blank +blank -> 1 blank`.")
        colors, memory = self._grammar.colors, self._memory or Naming(1, 0)
        rules = Rules(
            self._rules,
            colors=colors.count,
            recolor=bool(self._recolor),
            color_names=colors.names,
            memory=memory.count,
            memory_names=memory.names,
            name=name,
        )
        try:
            self._review(self._grammar)
        except InputError:
            if not self._is_written(rules):
                raise
        if self.notices and self._is_written(rules):
            self.notices.clear()
        return rules

    def _is_written(self, rules: Rules) -> bool:
        """A text that says word for word what `str` writes means just that, whatever its names look like."""

        def words(lines: list[str]) -> list[list[str]]:
            return [line.split() for line in lines if line and not line.startswith("#")]

        return self._is_stamped and words(self._lines) == words(str(rules).split("\n"))

    def _review(self, grammar: RuleGrammar) -> None:
        """The doubts that only the whole file settles."""
        for key, naming in ("colors", grammar.colors), ("memory", self._memory):
            with located(f"line {naming and naming.line}"):
                if naming and (doubt := doubt_of_names(naming, key)):
                    self.notices.append((naming.line, doubt))
        for number, title in self._titles.items():
            with located(f"line {number}"):
                if is_mistyped_rule(title, grammar):
                    raise InputError(
                        f"{excerpt(title)} looks like a rule, but has no arrow `->` and stands above the `colors:` "
                        "line. Mend it and move it down, or begin it with # if it is a title."
                    )
                if self._recolor is None and re.fullmatch(r"[\W\d]*recolou?r\W+(yes|true|on)\W*", title.casefold()):
                    raise InputError(f"{excerpt(title)} is not read as a setting; write just `recolor: yes`.")
        never = "the tests exclude each other, so the rule never applies. For alternatives, write a rule for each."
        self.notices += [(rule.line, never) for rule in self._rules if rule.tests[1:] and never_matches(rule)]

    def give_notices(self, name: str) -> None:
        passed = [(number, f"{excerpt(self._lines[number - 1])} {_PASSED_OVER}") for number in self._passed]
        for notices, further in (passed, "passed over too"), (sorted(self.notices), "doubtful too"):
            for number, notice in notices[:_MOST_NOTICES]:
                log.warning("%s, line %d: %s", name, number, notice)
            if rest := [str(number) for number, _ in notices[_MOST_NOTICES:]]:
                more = f" and {len(rest) - 20:,} more" * (len(rest) > 20)
                log.warning("%s, line%s %s%s: %s.", name, "s" * (len(rest) > 1), ", ".join(rest[:20]), more, further)

    def _line(self, line: str, number: int) -> None:
        if stamp := _STAMP.match(line):
            if natural(stamp[1]) not in range(1, VERSION + 1):
                raise InputError(f"this release reads versions 1 to {VERSION} of rule files, not {stamp[1]}; upgrade.")
            self._is_stamped = True
        if not (code := code_of(line)):
            if COMMENT.split(line)[0].strip():  # an empty row of a table
                self._passed.append(number)
            return
        try:
            is_read = self._setting(code, number) or self._rule(line, code, number)
        except InputError as error:
            if comment := swallowed(line, is_refused=True):
                raise InputError(f"{comment} Without it, {error}") from None
            raise
        if not is_read:
            self._passed.append(number)
        elif comment := swallowed(line, is_refused=False):
            self.notices.append((number, f"{comment} If that is meant, put spaces around the mark."))

    def _rule(self, line: str, code: str, number: int) -> bool:
        """Whether the line is a rule, and not a title or the frame of a table."""
        if self._grammar is None:
            if not self._is_frame(line, code):
                self._title(code, number)
            return False
        try:
            rule = self._grammar.rule(line, code, number)
        except InputError:
            if self._is_frame(line, code):
                return False
            raise
        if "|" in line and self._grammar.has_bar_between_tests(line):
            if self._columns and _cells(line) > self._columns:
                raise InputError(BAR)
            if not self._columns:
                self.notices.append((number, 'the bars are read as the walls of a table, and so as "and".'))
        self._rules.append(rule)
        return True

    def _is_frame(self, line: str, code: str) -> bool:
        is_frame = is_table_frame(code, self._grammar.colors.numbers if self._grammar else ())
        if is_frame and "|" in line and ARROW.search(code):
            self._columns = _cells(line)
        return is_frame

    def _title(self, code: str, number: int) -> None:
        if (key := code.casefold().split()[0]) in _KEYS:
            raise InputError(f"a colon must follow `{key}`, as in `colors: 3` and `recolor: yes`.")
        if ARROW.search(code):
            near = (f" Line {n} is not read as one." for n, title in self._titles.items() if "colo" in title.lower())
            raise InputError(
                f"the `colors:` line must come before the first rule; add one, such as `colors: 3`.{next(near, '')}"
            )
        self._titles[number] = code

    def _setting(self, code: str, number: int) -> bool:
        """Whether the line is a setting."""
        if not (header := _HEADER.fullmatch(code)):
            return False
        word, value, has_arrow = header[1].casefold(), header[2], ARROW.search(code)
        if has_arrow and self._grammar and code.split()[0].casefold() in self._grammar.colors.numbers:
            return False
        key = _KEYS.get(word, word)
        if key == "memory" and (has_arrow or self._is_title(value)):
            return False
        if key not in ("colors", "recolor", "memory"):
            hint = suggestion(word, [*_KEYS, *["memory"] * bool(self._grammar)])
            if (hint or self._grammar) and not has_arrow:
                hint = hint or " There are `colors`, `recolor` and `memory`; a comment begins with #."
                raise InputError(f"{header[1]!r} is not a setting.{hint}")
            return False
        if {"colors": self._grammar, "recolor": self._recolor, "memory": self._memory}[key] is not None:
            raise InputError(f"`{key}` is set twice; keep one of the lines.")
        try:
            self._set(key, value, number)
        except InputError:
            if SETTING.search(value):
                raise InputError(TWO_SETTINGS) from None
            if has_arrow:
                raise InputError("a setting and a rule share this line; give each a line of its own.") from None
            raise
        return True

    def _is_title(self, value: str) -> bool:
        """Above the palette of a file without states, `Memory: none` is prose, as it was in version 1."""
        if self._grammar or re.fullmatch(r"[1-9]\d{0,2}", value):
            return False
        return not self._names_states

    @functools.cached_property
    def _names_states(self) -> bool:
        codes = (code_of(line) for line in self._lines if "@" in line)
        return any(ARROW.search(code) and STATE.search(code) for code in codes)

    def _set(self, key: str, value: str, number: int) -> None:
        if key == "recolor":
            if value.casefold() not in _SWITCH:
                raise InputError(f"`recolor` is {excerpt(value)}; write yes or no.")
            self._recolor = _SWITCH[value.casefold()]
        elif key == "colors":
            colors = _naming(key, value, number)
            if colors.count > MAX_COLOR:
                raise InputError(f"{colors.count:,} colors are over the limit of {MAX_COLOR:,}; use fewer.")
            self._grammar = RuleGrammar(colors, self._memory)
        else:
            self._memory = _naming(key, value, number)
            if not 1 <= self._memory.count <= MAX_MEMORY:
                raise InputError(f"`memory` needs from 1 to {MAX_MEMORY:,} states, as in {_EXAMPLES[key]}.")
            if self._grammar:
                self._grammar.memory = self._memory


def _cells(line: str) -> int:
    """Left of the arrow."""
    return ARROW.split(uncommented(line))[0].strip().removeprefix("|").count("|") + 1


def _naming(key: str, value: str, line: int) -> Naming:
    first, noun, is_name = (1, "color", is_color_name) if key == "colors" else (0, "memory state", is_state_name)
    words = (value[1:-1] if value[:1] + value[-1:] in ("[]", "{}") else value).split()
    if not words and key == "colors":
        raise InputError(f"`colors` needs a number or names, as in {_EXAMPLES[key]}.")
    if words and (count := natural(words[0])) is not None:
        unit = "colou?rs?" if key == "colors" else "states?"
        if re.fullmatch(rf"\d+(\s+{unit})?", value, re.IGNORECASE):
            return Naming(count, line)
        if words == [str(first + index) for index in range(len(words))]:
            return Naming(len(words), line)
        counting = "Blank is not counted." if key == "colors" else "It counts states, and b bits are 2^b states."
        raise InputError(f"`{key}` is {excerpt(value)}; give one number, or names, as in {_EXAMPLES[key]}. {counting}")
    numbers: dict[str, int] = {}
    for word in words:
        if not is_name(word) or word.casefold() in numbers:
            reserved = f", and are none of {', '.join(RESERVED)}" * (key == "colors")
            raise InputError(
                f"{excerpt(word)} cannot name a {noun}. Names begin with a letter, differ from each other{reserved}. "
                f"Write it as in {_EXAMPLES[key]}."
            )
        numbers[word.casefold()] = first + len(numbers)
    return Naming(len(words), line, tuple(words), numbers)
