"""Reading rule files."""

import re
from collections.abc import Callable

from games.errors import InputError, excerpt, suggestion
from games.limits import MAX_COLOR, MAX_MEMORY, natural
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
_STATE = re.compile(r"(?<!\S)@(\S*)")
_SWITCH = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}
_RESERVED = ("blank", "keep", "stay", "stop", "degree")
_COLUMNS = {"own", "color", "colour", "tests", "test", "neighbors", "neighbours", "paint", "go", "to", "move"}
_COLUMNS |= {"state", "memory", "next"}


def read_rules(path: PathLike) -> Rules:
    with located(path):
        return parse_rules(read_text(path, MAX_BYTES), name=str(path))


def parse_rules(text: str, *, name: str = "rules") -> Rules:
    """The strategy that the text of a rule file describes."""
    lines = text.split("\n")
    codes = (_code(line) for line in lines if "@" in line)
    reader = _Reader(names_states=any(_ARROW.search(code) and _STATE.search(code) for code in codes))
    for number, line in enumerate(lines, 1):
        with located(f"line {number}"):
            reader.read(line, number)
    if reader.colors is None or not reader.rules:
        fault = "has no `colors:` line" if reader.colors is None and text.strip() else "is empty of rules"
        raise InputError(f"the rule file {fault}. Write `colors: 3`, then rules such as `blank +blank -> 1 blank`.")
    return Rules(
        reader.rules,
        colors=reader.colors,
        recolor=bool(reader.recolor),
        color_names=reader.names,
        memory=reader.memory or 1,
        memory_names=reader.memory_names,
        name=name,
    )


def _code(line: str) -> str:
    return re.split(r"#|//|%", line)[0].translate(_TYPESET).strip()


def is_state_name(word: str) -> bool:
    return bool(_NAME.fullmatch(word)) and _code(word) == word


def is_color_name(word: str) -> bool:
    return is_state_name(word) and word.casefold() not in _RESERVED


def usable_names(names: object, wanted: int, is_name: Callable[[str], bool]) -> tuple[str, ...]:
    """Names that a rule file could not have would make the rules read wrongly, so numbers take their place."""
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) and is_name(name) for name in names):
        return ()
    return tuple(names) if len({name.casefold() for name in names}) == len(names) == wanted else ()


class _Reader:
    def __init__(self, *, names_states: bool) -> None:
        self._names_states = names_states
        self.memory: int | None = None
        self.memory_names: tuple[str, ...] = ()
        self._states: dict[str, int] = {}
        self.colors: int | None = None
        self.recolor: bool | None = None
        self.names: tuple[str, ...] = ()
        self.numbers = {"blank": BLANK}
        self.rules: list[Rule] = []

    def read(self, line: str, number: int) -> None:
        if (stamp := _STAMP.match(line)) and natural(stamp[1]) not in range(1, VERSION + 1):
            raise InputError(f"this release reads versions 1 to {VERSION} of rule files, not {stamp[1]}; upgrade.")
        line = _code(line)
        header, settings = _HEADER.fullmatch(line), [*_KEYS, *["memory"] * (self.colors is not None)]
        if header and header[1].lower() in _KEYS:
            self._header(_KEYS[header[1].lower()], header[2].split())
        elif header and header[1].lower() == "memory" and not _ARROW.search(line) and not self._is_title(header[2]):
            self._memory(header[2].split())
        elif header and (hint := suggestion(header[1], settings)) and not _ARROW.search(line):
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

    def _is_title(self, value: str) -> bool:
        """Above the palette of a file without states, `Memory: none` is prose, as it was in version 1."""
        return self.colors is None and not self._names_states and not re.fullmatch(r"[1-9]\d{0,2}", value)

    def _memory(self, words: list[str]) -> None:
        if self.memory is not None:
            raise InputError("`memory` is set twice; keep one of the lines.")
        count = natural(words[0]) if len(words) == 1 else None
        self.memory = len(words) if count is None else count
        if not 1 <= self.memory <= MAX_MEMORY:
            raise InputError(
                f"`memory` needs from 1 to {MAX_MEMORY:,} states, as in `memory: 2` or `memory: scan clean`."
            )
        for word in words if count is None else ():
            if not is_state_name(word) or word.casefold() in self._states:
                raise InputError(
                    f"{excerpt(word)} cannot name a memory state. Names begin with a letter and differ from each other."
                )
            self._states[word.casefold()] = len(self._states)
            self.memory_names += (word,)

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
        if len(sides) != 2 or not _STATE.sub("", sides[0]).strip():
            raise InputError(f"{excerpt(line)} is not a rule; write `OWN TESTS -> PAINT GO` or `OWN TESTS -> stop`.")
        state, next_state = map(self._state, sides)
        condition = re.sub(r" ?(>=|<=|==?) ?", r"\1", " ".join(_STATE.sub("", sides[0]).split()))
        own, *words = re.findall(r"\[[^\[\]]*\]|[^\s\[]+|\[", condition)
        color, tests = None if own == "*" else self._color(own), tuple(map(self._test, words))
        match _STATE.sub("", sides[1]).split():
            case ["stop"] if _STATE.search(sides[1]):
                raise InputError("nothing comes after a stop, so it takes no memory state; write just `stop`.")
            case ["stop"]:
                return Rule(color, tests, None, "stop", number, state=state)
            case [paint, to] if to != "stop":
                painted = None if paint == "keep" else self._color(paint)
                onward = STAY if to == "stay" else self._color(to)
                return Rule(color, tests, painted, onward, number, state=state, next_state=next_state)
        raise InputError(
            f"after the arrow comes {excerpt(sides[1].strip())}; write `stop`, or a paint and a color to go to."
        )

    def _state(self, side: str) -> int | None:
        """The memory state that one side of a rule names."""
        if not (words := _STATE.findall(side)):
            return None
        if self.memory is None:
            raise InputError(
                f"{excerpt('@' + words[0])} is a memory state, but no `memory:` line comes before it; "
                "add one, such as `memory: 2` or `memory: scan clean`."
            )
        if len(words) > 1:
            raise InputError("one side of a rule names two memory states; write a rule for each.")
        state = self._states.get(words[0], natural(words[0]))
        if state is None or state >= self.memory:
            states = " ".join(f"@{name}" for name in self.memory_names) or f"@0 to @{self.memory - 1}"
            hint = suggestion(words[0], self._states)
            raise InputError(f"{excerpt('@' + words[0])} is not a memory state: there are {states}.{hint}")
        return state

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
