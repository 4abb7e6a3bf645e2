"""Reading rule files."""

import re

from games.errors import InputError, excerpt, suggestion
from games.limits import MAX_COLOR, natural
from games.rules import BLANK, STAY
from games.storage import PathLike
from games.text import located, read_text
from strategies.rules import FORMAT, VERSION, Count, Exactly, Rule, Rules

MAX_BYTES = 64 * 2**20
_TYPESET = str.maketrans(
    dict.fromkeys("\u2192\u27f6\u21d2\u27f9\u21a6\u2794\u279c", "->")
    | dict.fromkeys("\u2010\u2011\u2212\u2013\u2014", "-")
    | dict.fromkeys(",;|", " ")
    | {"\u2265": ">=", "\u2264": "<=", "\u2217": "*"}
)
_ARROW = re.compile(r"--?>|=>")
_HEADER = re.compile(r"([^\W\d][\w-]*)\s*[:=]\s*(.*)")
_STAMP = re.compile(rf"#\s*format:\s*{FORMAT}\W+version:\s*(\d+)", re.IGNORECASE)
_COUNT = re.compile(r"(.+?)(>=|<=|==?)(.+)")
_NAME = re.compile(r"[A-Za-z_\x80-\U0010ffff][^\s\[\]<>=]*")
_KEYS = {"colors": "colors", "colours": "colors", "recolor": "recolor", "recolour": "recolor"}
_SWITCH = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}
_RESERVED = ("blank", "keep", "stay", "stop", "degree")
_COLUMNS = {"own", "color", "colour", "tests", "test", "neighbors", "neighbours", "paint", "go", "to", "move"}


def read_rules(path: PathLike) -> Rules:
    with located(path):
        return parse_rules(read_text(path, MAX_BYTES), name=str(path))


def parse_rules(text: str, *, name: str = "rules") -> Rules:
    """The strategy that the text of a rule file describes."""
    reader = _Reader()
    for number, line in enumerate(text.split("\n"), 1):
        with located(f"line {number}"):
            reader.read(line, number)
    if reader.colors is None or not reader.rules:
        fault = "has no `colors:` line" if reader.colors is None and text.strip() else "is empty of rules"
        raise InputError(f"the rule file {fault}. Write `colors: 3`, then rules such as `blank +blank -> 1 blank`.")
    return Rules(reader.rules, colors=reader.colors, recolor=bool(reader.recolor), color_names=reader.names, name=name)


def is_color_name(word: str) -> bool:
    return bool(_NAME.fullmatch(word)) and word.casefold() not in _RESERVED


class _Reader:
    def __init__(self) -> None:
        self.colors: int | None = None
        self.recolor: bool | None = None
        self.names: tuple[str, ...] = ()
        self.numbers = {"blank": BLANK}
        self.rules: list[Rule] = []

    def read(self, line: str, number: int) -> None:
        if (stamp := _STAMP.match(line)) and natural(stamp[1]) != VERSION:
            raise InputError(f"this release reads version {VERSION} of rule files, not {stamp[1]}; upgrade.")
        line = re.split(r"#|//|%", line)[0].translate(_TYPESET).strip()
        header = _HEADER.fullmatch(line)
        if header and header[1].lower() in _KEYS:
            self._header(_KEYS[header[1].lower()], header[2].split())
        elif header and (hint := suggestion(header[1], _KEYS)) and not _ARROW.search(line):
            raise InputError(f"{header[1]!r} is not a setting.{hint}")
        elif self._is_prose(line):
            return
        elif self.colors is None:
            raise InputError("the `colors:` line must come before the first rule; add one, such as `colors: 3`.")
        else:
            self.rules.append(self._rule(line, number))

    def _is_prose(self, line: str) -> bool:
        """An empty line, a title above the palette, or the column heads above the rules."""
        words = set(_ARROW.sub(" ", line).lower().split())
        if not line or (not self.rules and words <= _COLUMNS - set(self.numbers) and len(words) > 1):
            return True
        return self.colors is None and not _ARROW.search(line) and line.lower().split()[0] not in _KEYS

    def _header(self, key: str, words: list[str]) -> None:
        if getattr(self, key) is not None:
            raise InputError(f"`{key}` is set twice; keep one of the lines.")
        if key == "recolor":
            if len(words) != 1 or words[0].lower() not in _SWITCH:
                raise InputError(f"`recolor` is {excerpt(' '.join(words))}; write yes or no.")
            self.recolor = _SWITCH[words[0].lower()]
        elif len(words) == 1 and (count := natural(words[0])) is not None:
            if count > MAX_COLOR:
                raise InputError(f"{count:,} colors are over the limit of {MAX_COLOR:,}; use fewer.")
            self.colors = count
        elif not words:
            raise InputError("`colors` needs a number or names, as in `colors: 3` or `colors: path fin`.")
        else:
            for word in words:
                if not is_color_name(word) or word.casefold() in self.numbers:
                    raise InputError(
                        f"{excerpt(word)} cannot name a color. Names begin with a letter, differ from each "
                        f"other, and are none of {', '.join(_RESERVED)}."
                    )
                self.numbers[word.casefold()] = len(self.numbers)
            self.colors, self.names = len(words), tuple(words)

    def _rule(self, line: str, number: int) -> Rule:
        sides = _ARROW.split(line.casefold())
        if len(sides) != 2 or not sides[0].strip():
            raise InputError(f"{excerpt(line)} is not a rule; write `OWN TESTS -> PAINT GO` or `OWN TESTS -> stop`.")
        condition = re.sub(r" ?(>=|<=|==?) ?", r"\1", " ".join(sides[0].split()))
        own, *words = re.findall(r"\[[^\[\]]*\]|[^\s\[]+|\[", condition)
        color, tests = None if own == "*" else self._color(own), tuple(map(self._test, words))
        match sides[1].split():
            case ["stop"]:
                return Rule(color, tests, None, "stop", number)
            case [paint, to] if to != "stop":
                painted = None if paint == "keep" else self._color(paint)
                return Rule(color, tests, painted, STAY if to == "stay" else self._color(to), number)
        raise InputError(
            f"after the arrow comes {excerpt(sides[1].strip())}; write `stop`, or a paint and a color to go to."
        )

    def _test(self, word: str) -> Count | Exactly:
        if word[0] == "[" and word[-1] == "]":
            return Exactly(tuple(sorted(map(self._color, word[1:-1].split()))))
        if word[0] in "+-" and word[1:]:
            return Count(self._color(word[1:]), *((">=", 1) if word[0] == "+" else ("=", 0)))
        if (count := _COUNT.fullmatch(word)) and (number := natural(count[3])) is not None:
            return Count(None if count[1] == "degree" else self._color(count[1]), count[2].replace("==", "="), number)
        raise InputError(f"{excerpt(word)} is not a test; write +COLOR, -COLOR, COLOR>=2, degree=3 or [0 0 1].")

    def _color(self, word: str) -> int:
        color = self.numbers.get(word, natural(word))
        if color is None or color > (self.colors or 0):
            palette = " ".join(self.names) or f"1 to {self.colors}"
            raise InputError(
                f"{excerpt(word)} is not a color: there are blank and {palette}.{suggestion(word, self.numbers)}"
            )
        return color
