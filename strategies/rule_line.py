"""One rule: its grammar, what is tolerated around it, and why a line is none."""

import functools
import re

import attrs

from games.errors import InputError, excerpt, suggestion
from games.limits import natural
from games.rules import BLANK, STAY
from strategies.rules import Count, Exactly, Rule

ARROW = re.compile(r"--?>(?!=)|=>")  # in `a->=2`, the color `a-` is counted
STATE = re.compile(r"(?<!\S)@(\S*)")
COMMENT = re.compile(r"#|//|%")
RESERVED = ("blank", "keep", "stay", "stop", "degree")
_TYPESET = str.maketrans(
    dict.fromkeys("\u2192\u27f6\u21d2\u27f9\u21a6\u2794\u279c", "->")
    | dict.fromkeys("\u2010\u2011\u2212\u2013\u2014", "-")
    | dict.fromkeys(",;", " ")
    | {"\u2265": ">=", "\u2264": "<=", "\u2217": "*"}
)
_COMPARISON = re.compile(r" ?(>=|<=|==?) ?")
_WORD = re.compile(r"\[[^\[\]]*\]|[^\s\[]+|\[")
_COUNT = re.compile(r"(.+?)(>=|<=|!=(?!=)|==?|<|>)(.+)")

# What pasted rules carry, in the order in which it is taken off. None of it could have a second meaning.
_PASTED = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"\\((long)?(rightarrow|mapsto)|to|implies)\b|=->|\u27fc", " -> "),
        (r"\\geq?(slant)?\b|[\u2a7e\u2267]", ">="),
        (r"\\leq?(slant)?\b|[\u2a7d\u2266]", "<="),
        (r"\\neq?\b|\u2260|=\u0338|\u0338=", "!="),
        (r"\\(text|math)(tt|rm|it|bf|sf|sc)?\{([^{}]*)\}", r"\3"),
        (r"\\\\|\\(hline|(top|mid|bottom)rule)\b", " "),
        (r"([$`])([^$`]*)\1", r"\2"),
        (r"^([ |]*)(\(?\d+\)|\d+\.|rule \d+[.:)]|[-\u2022])(?=[ |])|\.$", r"\1"),
        (r"[&\u2227]", " "),
        (r"""["'\u201c\u2018](?! )([^"'\u201c\u2018]*?)(?<! )["'\u201d\u2019]""", r" \1 "),  # a lone one means "ditto"
        (r"\(([^()]*)\)", r" \1 "),
        (r" +", " "),
        (r" ?(>=|<=|!=|<|(?<![-=])>) ?", r"\1"),
    ]
]
_SENTENCE = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"^\s*(if|elif|else if|when)\s", ""),
        (r"^(?!.*[-=]>)(.*)\sthen\s", r"\1 -> "),
        (r"(?<=[^\s>])\sand\s(?![-=]+>)", " "),
        (r"(?<=>)\s*paint\s+(\S+)\s+go(\s+to)?\s", r" \1 "),
    ]
]
_SENTENCE_WORDS = {"if", "elif", "else", "when", "then", "and", "paint", "go", "to", "rule"}

_NO_OR = "but all tests of a rule must hold, and it has one move. Write a rule for each case."
BAR = f'a bar `|` between two tests may mean "or", {_NO_OR} For "and", write a space.'
_ONE_LINE = "A rule stands on one line, so join it if it goes on in the next."
_CAUSES = [
    (re.compile(pattern), cause)
    for pattern, cause in [
        (r"\b(else|otherwise|default)\b", "is not read. Write a further rule below, with `*` for any own color."),
        (r"\bx?or\b|\\(lor|vee)\b|[/\u2228]", f"offers a choice, {_NO_OR}"),
        (r"\b(not|no|unless)\b|\\(neg|lnot)\b|[~\u00ac]|!(?!\s*=)", "is not read. For no neighbor of 1, write -1."),
        (r"=<|<>", "is no comparison; write =, >=, <=, >, < or !=0."),
        (r"(?<!\S)[+-](?!\S)", "stands alone; write it against its color, as in +1, or leave it out."),
    ]
]


def uncommented(line: str) -> str:
    """With plain signs for typeset ones, and spaces for commas and semicolons."""
    return COMMENT.split(line, maxsplit=1)[0].translate(_TYPESET)


def code_of(line: str) -> str:
    return uncommented(line).replace("|", " ").strip()


def without_markup(code: str) -> str:
    code = " ".join(code.split())
    for pattern, plain in _PASTED:
        code = pattern.sub(plain, code)
    return code


@attrs.define(slots=False)
class Naming:
    """The colors or the memory states, as their setting gives them."""

    count: int
    line: int
    names: tuple[str, ...] = ()
    numbers: dict[str, int] = attrs.Factory(dict)  # by name, in folded case
    used: set[str] = attrs.Factory(set)  # the words by which rules have referred to one

    @functools.cached_property
    def is_plain(self) -> bool:
        """Whether no name holds a sign that markup has too."""
        return all(re.fullmatch(r"[\w-]+", name) for name in self.names)


@attrs.define
class RuleGrammar:
    colors: Naming
    memory: Naming | None

    def rule(self, line: str, code: str, number: int) -> Rule:
        """The plain reading comes first, since a color may be called `and` or `x!`."""
        folded = code.casefold()
        try:
            return self._rule(folded, number)
        except InputError as error:
            fault = error
        if (plain := self._plain(line, folded)) != folded:
            try:
                return self._rule(plain, number)
            except InputError as error:
                fault = error
        if "\\|" in line:
            raise InputError(BAR)
        names = self._names()
        rest = " ".join(word for word in plain.split() if re.sub(r"^[-+@\[]|[\]<>=].*", "", word) not in names)
        for pattern, cause in _CAUSES:
            if found := pattern.search(rest):
                raise InputError(f"`{found[0]}` {cause}")
        raise fault

    def has_bar_between_tests(self, line: str) -> bool:
        """As the wall of a table. Any other bar between the tests of a rule is refused."""
        left, *right = ARROW.split(self._unmarked(uncommented(line).casefold()), maxsplit=1)
        left = re.sub(r"\|([^\s|]+)\|(?=\s*[<>=!])", r" \1", left)  # a count, as in |1|>=2
        cells = [STATE.sub("", cell).split() for cell in left.split("|")]
        filled = [cell for cell in cells if cell]
        if len(filled) < 2 or (len(filled) == 2 and len(filled[0]) == 1):
            return False
        is_row = not cells[0] or not cells[-1] or "|" in "".join(right)
        if len(filled[0]) > 1 or not is_row or re.search(r"\[[^\]]*\||[^\s|]\s+\|\|\s+[^\s|]", left):
            raise InputError(BAR)
        return True

    def _names(self) -> set[str]:
        return {*self.colors.numbers, *(self.memory.numbers if self.memory else ())}

    def _unmarked(self, code: str) -> str:
        is_safe = self.colors.is_plain and (self.memory is None or self.memory.is_plain)
        return without_markup(code) if is_safe else " ".join(code.split())

    def _plain(self, line: str, code: str) -> str:
        """Without markup and the words of a sentence, as far as no name could be mistaken for them."""
        code = self._unmarked(code)
        if _SENTENCE_WORDS.isdisjoint(self._names()):
            for pattern, plain in _SENTENCE:
                code = pattern.sub(plain, code)
        if self.colors.count < 7 and re.search("\\s7[-\u2212]?\u2192", line):  # so TeX's \mapsto comes out of a PDF
            code = re.sub(r"(?<=[^\s=<>])\s+7--?>", " ->", code)
        return code.strip()

    def _rule(self, code: str, number: int) -> Rule:
        sides = ARROW.split(code)
        if len(sides) != 2 or not (condition := " ".join(STATE.sub("", sides[0]).split())):
            raise _no_rule(code, len(sides) - 1)
        state, next_state = map(self._state, sides)
        own, *words = _WORD.findall(_COMPARISON.sub(r"\1", condition))
        if own[0] in "+-[" or "=" in own:
            raise InputError(f"{excerpt(own)} is not a color. A rule begins with the own color, or `*`. {_ONE_LINE}")
        color, tests = None if own == "*" else self._color(own), tuple(map(self.test, words))
        match STATE.sub("", sides[1]).split():
            case ["stop"] if STATE.search(sides[1]):
                raise InputError("nothing comes after a stop, so it takes no memory state; write just `stop`.")
            case ["stop"]:
                return Rule(color, tests, None, "stop", number, state=state)
            case [paint, to] if to != "stop":
                painted = None if paint == "keep" else self._color(paint)
                onward = STAY if to == "stay" else self._color(to)
                return Rule(color, tests, painted, onward, number, state=state, next_state=next_state)
            case action:
                raise InputError(
                    f"after the arrow comes {excerpt(sides[1].strip())}; write `stop`, or a paint and a color to go to."
                    + f" {_ONE_LINE}" * (len(action) < 2)
                )

    def _state(self, side: str) -> int | None:
        """The memory state that one side of a rule names."""
        if not (words := STATE.findall(side)):
            return None
        if (memory := self.memory) is None:
            raise InputError(
                f"{excerpt('@' + words[0])} is a memory state, but no `memory:` line comes before it; "
                "add one, such as `memory: 2` or `memory: scan clean`."
            )
        if len(words) > 1:
            raise InputError("one side of a rule names two memory states; write a rule for each.")
        state = memory.numbers.get(words[0], natural(words[0]))
        if state is None or state >= memory.count:
            states = " ".join(f"@{name}" for name in memory.names) or f"@0 to @{memory.count - 1}"
            hint = _hint(words[0], memory)
            raise InputError(f"{excerpt('@' + words[0])} is not a memory state: there are {states}.{hint}")
        memory.used.add(words[0])
        return state

    def test(self, word: str) -> Count | Exactly:
        if word[0] == "[" and word[-1] == "]":
            if self.colors.count < 10 and re.search(r"[\[ ]0[0-9]", word):
                raise InputError(f"{excerpt(word)} runs colors together; put spaces between them, as in [0 0 1].")
            return Exactly(tuple(sorted(map(self._color, word[1:-1].split()))))
        if word[0] in "+-" and word[1:]:
            return Count(self._color(word[1:]), *((">=", 1) if word[0] == "+" else ("=", 0)))
        if (count := _COUNT.fullmatch(word)) and (number := natural(count[3])) is not None:
            return self._count(count[1], count[2], number)
        fault = f"{excerpt(word)} is not a test; write +COLOR, -COLOR, COLOR>=2, degree=3 or [0 0 1]."
        if word == "7":
            fault += " An arrow from a PDF may have a 7 before it; write just `->`."
        raise InputError(fault)

    def _count(self, counted: str, sign: str, number: int) -> Count:
        if sign == "!=" and counted + "!" in self.colors.numbers:
            counted, sign = counted + "!", "="
        color = None if counted == "degree" else self._color(counted)
        match sign, number:
            case (">", _) | ("!=", 0):
                return Count(color, ">=", number + 1)
            case "!=", _:
                raise InputError(f"`!=` is read only before 0; write one rule with <{number}, and one with >{number}.")
            case "<", 0:
                raise InputError("no count is `<0`; for none, write =0.")
            case "<", _:
                return Count(color, "<=", number - 1)
        return Count(color, sign.replace("==", "="), number)

    def _color(self, word: str) -> int:
        colors = self.colors
        color = BLANK if word == "blank" else colors.numbers.get(word, natural(word))
        if color is None or color > colors.count:
            palette = " ".join(colors.names) or f"1 to {colors.count}"
            hint = _hint(word, colors, "blank")
            raise InputError(f"{excerpt(word)} is not a color: there are blank and {palette}.{hint}")
        colors.used.add(word)
        return color


def _hint(word: str, naming: Naming, *others: str) -> str:
    if naming.names and word.isdigit():
        return f" Line {naming.line} gives names; if it is to say how many, write that in digits."
    return suggestion(word, [*others, *naming.numbers])


def _no_rule(code: str, arrows: int) -> InputError:
    if arrows > 1:
        cause = f"it has {arrows} arrows. Give each rule a line of its own, and write >= for at least."
    else:
        lack = "no own color" if arrows else "no arrow"
        cause = f"it has {lack}. Write `OWN TESTS -> PAINT GO` or `OWN TESTS -> stop`. {_ONE_LINE}"
    return InputError(f"{excerpt(code)} is not a rule: {cause}")
