"""After one small slip in a valid rule file, each word is either used or complained of.

The reader is seen only from outside. A word counts as used if the rules that come out, spelled word for word, have
it in the same place. What the slip has made a plain comment needs neither.
"""

import re
from random import Random

import pytest

from adversary import STAY, InputError, parse_rules

FILES = [
    "colors: 3\nrecolor: yes\n\nblank [0 0 1] -> 2 blank\nblank +1 -3 -> 2 1\n* 2>=2 degree=3 -> keep stay\n1 -> stop",
    "recolor: yes\ncolors: path fin\nblank +path -fin -> fin path  # back\npath fin<=1 -> keep blank\n* -> stop\n",
    "memory: out back\ncolors: 12\n@out blank +1 +2 -> 1 2 @back\n@back 1 [1 2] -> keep blank\n* degree>=2 -> stop\n",
    "colors: a b\nmemory: 2\n| @0 | blank | +a -b | -> | a | b | @1 |\n| | * | b=2 | -> | stop |\n",
]
CHARACTERS = [*"abx0127 +-*=<>!|&/,;:.#%@[]()\"'\\$~^?\t\n\r\f\v\x85\u2028\u2029\u2260\u2192\u2013\u00ac\u2228"]
WORDS = ["and", "or", "not", "if", "then", "else", "|", "||", "&", "/", "//", "->", "!=", ">", "three", "bits"]
WORDS += ["recolor:", "yes", "no", "colors:", "memory:", "stop", "keep", "blank", "+1", "-a", "@1", "1.", "7", "[1]"]
BREAK = "\r\n|[\n\r\f\v\x85\u2028\u2029]"
SIGNS = r"->|[<>!=]=|\w+|[^\s,;]"
FILLERS = {"|", "&", "and", "if", "$", ":"}  # they have no meaning beyond that of a space


def slipped(text, rng):
    cut, stock = rng.choice([(r"(?s).", CHARACTERS), (r"\S+|\s+", WORDS), (r".+|\n", WORDS)])
    parts = re.findall(cut, text)
    at, new = rng.randrange(len(parts) - 1), rng.choice(stock)
    this, following = parts[at : at + 2]
    gap = "" if stock is CHARACTERS else rng.choice(" \n" if cut == r".+|\n" else " ")
    other = rng.randrange(len(parts))
    match rng.choice(["drop", "double", "swap", "exchange", "insert", "alter"]):
        case "drop":
            parts[at] = ""
        case "double":
            parts[at] = this + gap + this
        case "swap":
            parts[at : at + 2] = following, this
        case "exchange":
            parts[at], parts[other] = parts[other], this
        case "insert":
            parts[at] = gap + new + gap + this
        case "alter":
            parts[at] = new
    return "".join(parts)


def spellings(rules):
    """For each setting and each rule, a pattern of the words that say just that."""

    def one_of(number, names, first, *more):
        name = [re.escape(" ".join(re.findall(SIGNS, names[number - first])))] if names and number >= first else []
        return f"({'|'.join([f'0*{number}', *name, *more])})"

    def color(number):
        return one_of(number, rules.color_names, 1, *["blank"] * (number == 0))

    def test(test):
        if hasattr(test, "neighbors"):
            return rf"\[( {'(' + '|'.join(map(color, test.neighbors)) + ')'}){{{len(test.neighbors)}}} \]"
        counted, n = "degree" if test.color is None else color(test.color), test.number
        forms = {">=": [f">= 0*{n}", f"> {n - 1}"], "<=": [f"<= 0*{n}", f"< {n + 1}"], "=": [f"==? 0*{n}"]}
        short = {(">=", 1): [rf"\+ {counted}", f"{counted} != 0"], ("=", 0): [f"- {counted}"]}
        ways = [f"{counted} {form}" for form in forms[test.comparison]] + short.get((test.comparison, n), [])
        return f"({'|'.join(ways)})"

    def listed(count, names):
        return re.escape(" ".join(re.findall(SIGNS, " ".join(names).replace(":", " ")))) if names else f"0*{count}"

    yield f"colors (= )?{listed(rules.colors, rules.color_names)}"
    yield f"memory (= )?{listed(rules.memory, rules.memory_names)}"
    yield f"recolor (= )?{'yes' if rules.recolor else 'no'}"
    for rule in rules.rules:
        state, after = (
            [] if s is None else [f"@ {one_of(s, rules.memory_names, 0)}"] for s in (rule.state, rule.next_state)
        )
        left = [r"\*" if rule.own is None else color(rule.own), *map(test, rule.tests)]
        right = ["stop"]
        if rule.to != "stop":
            right = ["keep" if rule.paint is None else color(rule.paint), "stay" if rule.to is STAY else color(rule.to)]
        sides = (
            "|".join(" ".join(side[:at] + s + side[at:]) for at in range(len(side) + 1))
            for side, s in [(left, state), (right, after)]
        )
        yield r"(\d+ [.)] |- )?({}) (- ?)?(->|- >|= >|then) ({})( \.)?".format(*sides)


def unaccounted(text, rules, notices):
    """The lines with a word that is neither used nor complained of."""
    patterns = list(spellings(rules))
    settings, in_order = patterns[:3], iter(patterns[3:])
    if any("line break" in notice for notice in notices):  # it says that the break is read as a space
        text = re.sub("[\f\v\x85\u2028\u2029]", " ", text)
    lines = [part for line in re.split("\r\n|[\r\n]", text) for part in re.split(BREAK, line.strip())]
    noticed = {int(n) for notice in notices for n in re.findall(r"\d+", notice.partition(":")[0])}
    names = {*rules.color_names, *rules.memory_names}
    for number, line in enumerate(lines, 1):
        code, *comment = re.split("#|%|//", line.replace("\u2192", "->").replace("\u2013", "-"), maxsplit=1)
        signs = re.findall(SIGNS, code.replace("\u2260", "!="))
        said = " ".join(sign for sign in signs if sign not in FILLERS - names)
        wanted = [next(in_order)] if number in {rule.line for rule in rules.rules} else settings
        is_used = not signs or any(
            re.fullmatch(p, s) for p in wanted for s in (said, " ".join(signs).replace(" :", "", 1))
        )
        is_cut = bool(comment and code[-1:].strip() and comment[0][:1].strip())
        is_choice = re.search(r"[+-]\w+ *\|+ *[+-]\w", code)
        if number not in noticed and (not is_used or is_cut or is_choice or prose_in_names(said, text)):
            yield line


def prose_in_names(said, text):
    """A word of a sentence that has become a name is not used, unless a rule has it too."""
    words = set(said.split()[1:]) if said.startswith(("colors", "memory")) else set()
    prose = words & {"and", "or", "three", "bits", "yes", "no", "recolor", "memory", "colors"}
    return any(not re.search(rf"^(?=.*>).*\b{word}\b", text, re.MULTILINE) for word in prose)


@pytest.mark.parametrize("seed", range(len(FILES)))
def test_each_word_is_used_or_complained_of(seed, caplog):
    rng, valid, outcomes = Random(seed), FILES[seed], set()
    assert not list(unaccounted(valid, parse_rules(valid), [])) and not caplog.messages
    for _ in range(1000):
        text = slipped(valid, rng)
        caplog.clear()
        try:
            rules = parse_rules(text)
        except InputError as error:
            assert re.match(r"line \d+: |the rule file ", str(error))
            outcomes.add("refused")
            continue
        assert not list(unaccounted(text, rules, caplog.messages)), text
        outcomes.add("noticed" if caplog.messages else "read")
    assert outcomes == {"refused", "noticed", "read"}


@pytest.mark.parametrize(
    ("text", "misread"),
    [
        ("colors: 2\nblank +1 +2 -> stop", "colors: 2\nblank +1 -> stop"),
        ("colors: 2\nblank +1 or +2 -> stop", "colors: 2\nblank +1 +2 -> stop"),
        ("colors: 2\nblank +1 | +2 -> stop", "colors: 2\nblank +1 +2 -> stop"),
        ("colors: 2\nblank -> 1 2", "colors: 2\nblank -> 2 1"),
        ("recolor yes\ncolors: 2\n* -> stop", "\ncolors: 2\n* -> stop"),
        ("colors: three\n* -> stop", "colors: three\n* -> stop"),
    ],
)
def test_the_oracle_finds_a_silent_misreading(text, misread):
    assert len(list(unaccounted(text, parse_rules(misread), []))) == 1
