"""What people type or paste is read as meant, or refused with its line and cause, or gets a notice."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

from adversary import STAY, InputError, Rules, load_strategy, parse_rules
from strategies.rule_file import is_color_name
from strategies.rules import Count, Exactly, Rule

PLAIN = "colors: 2\nblank +1 2>=2 -> keep 1\n"


@pytest.mark.parametrize(
    "line",
    [
        "blank +1 and 2>=2 -> keep 1",
        "blank, +1; 2 > 1 -> keep, 1",
        "blank & +1 && 2>1 -> keep 1",
        "If blank and 1 != 0 and 2 \u2a7e 2 then paint keep and go to 1.",
        "(blank, 1\u22600 \u2227 2\u22652) \u2192 (keep, 1)",
        "3. blank +1 2>=2 -> keep 1",
        "(3) blank +1 2>=2 -> keep 1",
        "Rule 3: blank +1 2>=2 -> keep 1",
        "- `blank +1 2>=2 -> keep 1`",
        "blank +1 2 \u2265 2 7\u2192 keep 1",
        "blank +1 2>=2 7\u2212\u2192 keep 1",
        "blank +1 2>=2 =\u21d2 keep 1",
        "| blank | +1 2>=2 | -> | keep | 1 |",
        "blank | +1 2>=2 -> keep | 1",
        "blank |1|>=1 |2|>=2 -> keep 1",
        "blank\t+1 2>=2\t->\tkeep\t1",
        '"blank","+1, 2>=2",->,keep,1,""',
        r"blank & $+1$, $2 \geq 2$ & $\to$ & \texttt{keep} & 1 \\ \hline",
        "blank +1 2>=2 -> keep 1 # or else -> stop",
    ],
)
def test_a_rule_is_read_as_meant(line, caplog):
    assert (str(parse_rules(f"colors: 2\n{line}")), caplog.messages) == (str(parse_rules(PLAIN)), [])


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("colors: 1 2 3\n3 -> stop", "colors: 3\n3 -> stop"),
        ("colors: {1, 2, 3}\n3 -> stop", "colors: 3\n3 -> stop"),
        ("colors: 3 colors\nmemory: 2 states\n3 1<3 -> stop", "colors: 3\nmemory: 2\n3 1<=2 -> stop"),
        ("\ufeffcolors: \ufb01n\nrecolor: o\ufb00\nfin -> \ufb06op", "colors: \ufb01n\n1 -> stop"),
        ("colors: if and or\nif +and -or -> and or", "colors: if and or\n1 +2 -3 -> 2 3"),
        ("colors: x x! a&b\na&b | x!=2 x!==2 -> x x", "colors: x x! a&b\n3 2=2 2=2 -> 1 1"),
    ],
)
def test_settings_and_odd_names_are_read_as_meant(typed, plain):
    assert str(parse_rules(typed)) == str(parse_rules(plain))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("blank +1 | +2 -> stop", "bar"),
        ("blank +1||+2 -> stop", "bar"),
        ("blank | +1 | +2 -> stop", "bar"),
        ("| blank | +1 || +2 | -> | stop |", "bar"),
        (r"| blank | +1 \| +2 | -> | stop |", "bar"),
        ("blank [0|1] -> stop", "bar"),
        ("blank +1 or +2 -> stop", "`or`.*a rule for each"),
        ("blank +1/+2 -> stop", "`/`"),
        ("blank not +1 -> stop", "`not`"),
        ("blank !1 -> stop", "`!`"),
        ("else -> stop", r"`else`.*`\*`"),
        ("blank +1 and -> stop", "'and' is not a test"),
        ('blank " -> stop', "is not a test"),
        ("blank 1!=2 -> stop", "`!=`"),
        ("blank 1<0 -> stop", "`<0`"),
        ("blank + 1 -> stop", "stands alone"),
        ("blank [001] -> stop", "runs colors together"),
        ("blank +1\n  -> stop", "no arrow.*one line"),
        ("blank +1 ->\n  stop", "one line"),
        ("1 -> stop; 2 -> stop", "2 arrows"),
        ("blank #1>=2 -> stop", "`#` begins a comment"),
        ("blank degree%2=0 -> stop", "`%` begins a comment"),
        ("blank -> 1 // 2", "`//` begins a comment"),
        ("own tests -> go paint", "`go` stands before `paint`"),
        ("model: recolor", "not a setting"),
        ("memory: 2 bits", "counts states"),
        ("memory: a b recolor:yes", "two settings"),
    ],
)
def test_a_line_below_the_palette_is_refused(line, cause):
    with pytest.raises(InputError, match=f"^line 2: .*{cause}"):
        parse_rules(f"colors: 2\n{line}\n* -> stop")


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("colors: a b recolor: yes", "two settings"),
        ("colors: 2; recolor = yes", "two settings"),
        ("colors: 2 * -> stop", "a setting and a rule"),
        ("colors: red and blue", "`and` would be a name"),
        ("colors: 0 1 2", "Blank is not counted"),
        ("colors: #f00 #00f", "`#` begins a comment"),
        ("colors 2", "colon"),
        ("blank -2 > 1 1\ncolors: 2", "looks like a rule"),
        ("red +red stop\ncolors: red", "looks like a rule"),
        ("* keep stay\ncolors: 2", "looks like a rule"),
        ("**Recolor:** yes\ncolors: 2", "not read as a setting"),
    ],
)
def test_the_head_of_a_file_is_refused(head, cause):
    with pytest.raises(InputError, match=f"^line 1: .*{cause}"):
        parse_rules(f"{head}\n* -> stop")


def test_the_head_of_a_table_tells_a_wall_from_a_choice(caplog):
    row = "| blank | +1 | 2>=2 | -> | keep | 1 |"
    assert parse_rules(f"colors: 2\n{row}").rules == parse_rules(PLAIN).rules
    assert "walls of a table" in caplog.text
    assert parse_rules(f"colors: 2\n| own | test | test | -> | paint | go |\n{row}").rules == parse_rules(PLAIN).rules
    with pytest.raises(InputError, match=r"line 3: a bar"):
        parse_rules(f"colors: 2\n| own | tests | -> | paint | go |\n{row}")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("colors: three", 1, "1 color called 'three'"),
        ("colors: drei", 1, "1 color called 'drei'"),
        ("colors: red#1 red#2\nred -> stop", 1, "`#` begins a comment"),
        ("colors: 1\nmemory: two bits", 2, "2 states called 'two bits'"),
        ("colors: 1\nmemory: none", 2, "1 state called 'none'"),
        ("colors: 1\nmemory: 2\n1 -> 1 1 #@1", 3, "`#` begins a comment"),
        ("colors: 1\n1 degree=1, degree=2 -> stop", 2, "never applies"),
        ("colors: 1\n1 [0]; [1] -> stop", 2, "never applies"),
        ("colors: 1\n1 -> stop\n|---|:-:|", 3, "passed over"),
        ("colors: 1\n1 -> stop\nown tests -> paint go", 3, "passed over"),
        ("colors: 1\n\\begin{tabular}{l|l}", 2, "passed over"),
        ("colors: 1\n,,,", 2, "passed over"),
        *(
            (f"{title}\ncolors: 3", 1, "passed over")
            for title in ["model: recolor", "Memory: none", "3 colors, degree<=3", "Blank first", "* draft *", "1 2 3"]
        ),
    ],
)
def test_one_notice_names_the_file_and_the_line(text, line, words, tmp_path, caplog):
    (path := tmp_path / "a.rules").write_text(f"{text}\n\n# a comment\n* -> stop\n")
    load_strategy(path)
    [notice] = caplog.messages
    assert notice.startswith(f"{path}, line {line}: ") and words in notice


def test_many_notices_are_summed_up(caplog):
    parse_rules("colors: 1\n" + "1 -> stop\n-----\n" * 100)
    assert len(caplog.messages) == 6
    assert caplog.messages[-1].startswith("rules, lines 13, 15,") and "75 more" in caplog.messages[-1]


@pytest.mark.parametrize("end", [*"\r\v\f\x85\u2028\u2029", "\r\n", "\n\f", "\f\n"])
def test_every_line_break_ends_a_comment_and_is_counted(end, tmp_path):
    text = end.join(["colors: 1", "# first", "1 -> 1 1", "* -> stop"])
    (tmp_path / "a.rules").write_bytes(text.encode())
    for rules in parse_rules(text), load_strategy(tmp_path / "a.rules"):
        assert [rule.line for rule in rules.rules] == [3, 4]
    with pytest.raises(InputError, match="line 3"):
        parse_rules(text.replace("1 1", "1 9"))


def test_a_soft_break_may_wrap_a_line(caplog):
    wrapped = "# a long\u2028comment\ncolors: 2\nblank +1\u20282>=2 -> keep 1"
    assert parse_rules(wrapped).rules == parse_rules(PLAIN).rules
    assert ["read as a space" in notice for notice in caplog.messages] == [True, True]


ODD = ["or", "and", "not", "if", "then", "three", "yes", "recolor", "recolor:", "colors:x", "memory", "own", "go"]
ODD += ["a:b", "x", "x!", "a-", "a&b", "a/b", "a@b", "\u2260", "\u00ac", "\ufb01", "f(x)", "a\\", "a$", "\u2500"]
names = st.sampled_from(ODD) | st.text(min_size=1, max_size=3).filter(is_color_name)
some = st.integers(0, 2)
checks = st.builds(Count, some, st.sampled_from(["=", ">=", "<="]), some) | st.builds(Exactly, st.tuples(some))
any_rule = st.builds(Rule, some, st.lists(checks, max_size=3).map(tuple), some, some | st.just(STAY), state=some)


@given(st.lists(names, min_size=6, max_size=6, unique_by=str.casefold), st.lists(any_rule, min_size=1, max_size=3))
def test_what_is_written_reads_back_in_silence(caplog, names, rules):
    text = str(Rules(rules, colors=3, color_names=tuple(names[:3]), memory=3, memory_names=tuple(names[3:])))
    again = parse_rules(text)
    assert (again.rules, str(again), caplog.messages) == (tuple(rules), text, [])


def test_the_rule_files_of_the_project_get_no_notice(caplog):
    paths = [path for folder in ("strategies", "experiments", "tests") for path in (ROOT / folder).rglob("*.rules")]
    assert len([load_strategy(path) for path in paths]) > 50 and not caplog.messages
