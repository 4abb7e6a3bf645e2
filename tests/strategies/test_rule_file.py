import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES

from adversary import STAY, STOP, InputError, Move, Rules, View, load_strategy, parse_rules, verify
from strategies.rules import Count, Exactly, Rule

TEXT = """colors: 3
recolor: no
blank  [0 0 1]            -> 2      blank    # exactly these neighbors
blank  +1 -3              -> 2      1
*      2>=2 degree=3      -> keep   stay
1      -blank -3          -> stop
"""


@pytest.mark.parametrize(
    ("view", "action"),
    [
        (View(0, (0, 0, 1)), Move(2, 0)),
        (View(0, (0, 1)), Move(2, 1)),
        (View(0, (1, 3)), None),
        (View(3, (1, 2, 2)), Move(3, STAY)),
        (View(1, (2, 2, 2)), Move(1, STAY)),
        (View(1, (2, 2)), STOP),
    ],
)
def test_the_first_match_wins(view, action):
    assert parse_rules(TEXT)(view) == action


def test_an_earlier_general_rule_beats_a_later_exact_one():
    assert parse_rules("colors: 1\n* -> stop\nblank [0] -> 1 0")(View(0, (0,))) is STOP


colors = st.integers(0, 3)
tests = st.one_of(
    st.builds(Count, st.none() | colors, st.sampled_from(["=", ">=", "<="]), st.integers(0, 3)),
    st.lists(colors, max_size=3).map(lambda around: Exactly(tuple(sorted(around)))),
)
conditions = (st.none() | colors, st.lists(tests, max_size=3).map(tuple))
rules = st.builds(Rule, *conditions, st.none() | colors, colors | st.just(STAY)) | st.builds(
    Rule, *conditions, st.none(), st.just("stop")
)


@given(st.lists(rules, min_size=1), st.booleans(), st.sampled_from([(), ("Red", "grün", "x_1")]))
def test_round_trip(rules, recolor, names):
    again = parse_rules(str(Rules(rules, colors=3, recolor=recolor, color_names=names)))
    assert (again.rules, again.recolor, again.color_names) == (tuple(rules), recolor, names)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("colors: 2", "empty"),
        ("blank -> stop", "line 1.*colors"),
        ("colors: 2\n\nblank +3 -> 1 0", "line 3.*not a color"),
        ("colors: red\nblank -> rde 0", "line 2.*Did you mean 'red'"),
        ("colors: 2\nblank 1 -> 1 0", "line 2.*not a test"),
        ("colors: 2\nblank [0 1 -> 1 0", "line 2.*not a test"),
        ("colors: 2\nblank -> 1", "line 2.*after the arrow"),
        ("colors: 2\nblank +1 1 0", "line 2.*not a rule"),
        ("recolr: yes\ncolors: 2\n* -> stop", "line 1.*recolor"),
        ("recolor yes\ncolors: 2\n* -> stop", "line 1"),
        ("colors: 2\ncolors: 3", "line 2.*twice"),
        ("colors: keep", "line 1.*cannot name"),
        ("colors: 99999999999", "limit"),
        ("# format: adversary-rules, version: 3\ncolors: 1\n* -> stop", "upgrade"),
    ],
)
def test_faults_name_their_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_rules(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_rule_files_as_people_save_them(tmp_path, encoding):
    text = "My algorithm, 2nd try\n\n" + TEXT.upper().replace("COLOR", "COLOUR").replace("->", "\u2192").replace(
        ">=", " \u2265 "
    )
    (tmp_path / "a.rules").write_bytes(text.replace("\n", "\r\n").replace("  ", "\t\u00a0").encode(encoding))
    assert load_strategy(tmp_path / "a.rules").rules == parse_rules(TEXT).rules


@given(st.integers(0, len(TEXT)), st.integers(0, 9), st.text(max_size=6) | st.text("[]->=*:# 0123\n", max_size=6))
def test_damage_raises_only_input_errors(at, cut, insert):
    with contextlib.suppress(InputError):
        assert parse_rules(TEXT[:at] + insert + TEXT[at + cut :]).rules


def test_version_1_still_opens():
    assert verify(SAMPLES / "rules-v1.rules", "trees:..5").verdict == "holds"


@pytest.mark.parametrize(("name", "encoding"), [("grün", "cp1252"), ("красный", "cp1251"), ("红色", "gbk")])
def test_color_names_in_a_legacy_code_page(tmp_path, name, encoding):
    (tmp_path / "a.rules").write_bytes(f"colors: {name}\nblank -{name} -> {name} blank".encode(encoding))
    assert load_strategy(tmp_path / "a.rules")(View(0, (0,))) == Move(1, 0)
