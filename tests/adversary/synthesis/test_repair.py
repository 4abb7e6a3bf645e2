import itertools

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, cli_json, connected_graphs, examples, long

from adversary import STOP, Move, View, bound, check, load_strategy, parse_rules, repair, run, verify
from adversary.base.runtime.budget import Budget
from adversary.synthesis.drafts.edits import Editor
from adversary.synthesis.drafts.suite import Trials, rules_of
from adversary.synthesis.solvers.space import Space
from games.graph import Graph
from games.rules import Model
from strategies.rewriting import rewritten

TREES = """\
# Mine.
colors: seen done   # two are enough
recolor: yes

# Forward.
*   +blank   -> seen blank   # go on
*   +seen    -> done seen    # go back

*            -> stop
"""
ERASING_LATE = """\
colors: seen done home
recolor: yes
blank degree=1 +blank        -> home blank
home                         -> stop
seen  done>=23 -blank +home  -> blank stay
blank done>=23 -blank +home  -> keep home
*  +blank  -> seen blank
*  +home   -> done home
*  +seen   -> done seen
*          -> stop
"""
SLIPS = {
    "a paint": ("done seen   ", "seen seen   "),
    "a direction": ("-> done seen", "-> done done"),
    "a test": ("+seen", "-seen"),
    "a further test": ("+blank      ", "+blank -seen"),
    "an own color": ("*   +seen", "seen +seen"),
    "a stop": ("-> stop", "-> done stay"),
    "a missing rule": ("*            -> stop\n", ""),
    "a further rule": ("# Forward.\n", "# Forward.\nblank +seen -> stop\n"),
}


def changed_lines(result):
    signs = [line[0] for line in result.diff.splitlines()[2:]]
    return max(signs.count("+"), signs.count("-"))


def slipped(*kinds):
    text = TREES.replace("+blank   ", "+blank       ")
    for kind in kinds:
        assert SLIPS[kind][0] in text
        text = text.replace(*SLIPS[kind])
    assert verify(parse_rules(text), "trees:..6").verdict == "refuted"
    return parse_rules(text)


@pytest.mark.parametrize("kinds", [*((kind,) for kind in SLIPS), ("a paint", "a stop")], ids=str)
def test_slips_are_mended_for_the_whole_class(kinds):
    result = repair(slipped(*kinds), "trees", 2)
    assert result.verdict == "found" and changed_lines(result) <= len(kinds) + (kinds == ("a missing rule",))
    assert "wins on every tree" in check(result.theorem).message
    assert all(comment in str(result.strategy) for comment in ("# Mine.", "# two are enough", "# Forward.", "# go on"))
    assert verify(parse_rules(str(result.strategy)), "trees:..7", engine="plain").verdict == "holds"


@pytest.mark.parametrize("on", ["all:..5", long("all")])
def test_one_wrong_word_is_all_that_changes(on, tmp_path):
    right = cli("list", "general6").stdout
    (file := tmp_path / "mine.rules").write_text(right.replace("-> fin path", "-> neigh path"))
    code, result = cli_json("repair", file, on, "--colors", 5, "--out", tmp_path / "mended.rules")
    assert (code, (tmp_path / "mended.rules").read_text(), bool(result["theorem"])) == (0, right, on == "all")
    assert [line[0] for line in result["diff"].splitlines()[3:]] == [" ", "-", "+", " "]


def test_the_command_shows_a_diff_and_saves_the_theorem(tmp_path):
    (file := tmp_path / "mine.rules").write_text(TREES.replace("done seen", "seen seen"))
    done = cli("repair", file, "trees", "--colors", 2, "--theorem", tmp_path / "t")
    assert "+*   +seen    -> done seen    # go back" in done.stdout.splitlines()
    assert cli("check", tmp_path / "t").returncode == 0
    (tmp_path / "c.toml").write_text('[[job]]\ncommand="repair"\nstrategy="mine.rules"\ngraphs="trees"\ncolors=2\n')
    run(tmp_path / "c.toml", tmp_path / "out", workers=1)
    assert [file.read_text() for file in (tmp_path / "out").rglob("*.rules")] == [TREES]


@pytest.mark.parametrize("on", ["trees", "trees:..5"])
def test_right_rules_stay_as_they_are(on):
    result = repair(parse_rules(TREES), on, 3)
    assert (str(result.strategy), result.diff, result.changes) == (TREES, "", ()) and "needs no change" in str(result)


def test_an_edit_that_also_holds_on_the_next_sizes_is_preferred():
    result = repair(parse_rules(TREES.replace("+seen    -> done seen", "+seen    -> stop     ")), "trees:..2", 2)
    assert result.verdict == "found" and result.beyond.fails_at is None and result.beyond.held_up_to > 3


def test_patches_are_the_last_resort_and_keep_the_file(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.mending.on_sets._EDITING", 0)
    text = cli("list", "general6").stdout.replace("-> fin path", "-> neigh path")
    result = repair(parse_rules(text), "all:..3", 5)
    assert result.verdict == "found" and "\n-" not in result.diff.partition("@@")[2]
    assert verify(result.strategy, "all:..3", engine="plain").verdict == "holds"


def test_a_function_is_patched_for_a_class():
    tree = load_strategy("tree")

    def broken(view):
        return STOP if view == View(2, (1, 3)) else tree(view)

    broken.sees = 1
    result = repair(broken, "paths", 3)
    assert (result.verdict, result.diff, check(result.theorem).verdict) == ("found", None, "valid")
    assert [change.view for change in result.changes] == [View(2, (1, 3))]


@pytest.mark.long
def test_patches_that_grow_with_the_sizes_are_fewer_than_those_of_the_errata():
    result = repair("square-path-printed", "square-paths:..8", 4)
    assert result.verdict == "found" and len(result.changes) < 17  # as many as `square-path` changes on these


def test_a_proof_on_the_smaller_sizes_settles_a_repair_of_a_set():
    result = repair("tree", "paths:..9", 2)
    assert (result.verdict, result.on, result.graphs) == ("impossible", "paths:..9", 9)
    assert check(result.proof).verdict == "valid"


def test_a_class_that_cannot_be_won_gets_a_proof():
    result = repair("tree", "trees", 2)
    assert (result.verdict, result.strategy, check(result.proof).verdict) == ("impossible", None, "valid")


def test_a_limit_is_unknown():
    result = repair("square-path-printed", "square-paths", 4, seconds=0.3)
    assert (result.verdict, result.strategy, result.theorem) == ("unknown", None, None)


def test_caps_and_restrictions_bind_the_edits():
    counting = parse_rules(TREES.replace("*            -> stop", "*  done>=2   -> stop"))
    assert "done>=2" not in str(repair(counting, "trees:..5", 2, sees=1).strategy)
    erasing = parse_rules(TREES.replace("done seen", "blank seen"))
    assert "-> done seen" in str(repair(erasing, "trees", 2, restrict=["always-paint"]).strategy)


def test_a_stay_cannot_hide_a_broken_restriction():
    rules = parse_rules(ERASING_LATE)
    assert repair(rules, "stars", 3).diff == "" and repair(rules, "stars", 3, restrict=["no-erasing"]).diff


def test_a_loss_outside_the_class_guides_the_edits_to_a_theorem():
    result = repair(parse_rules(TREES.replace("# Forward.", "blank [0 0] -> stop")), "stars:5..", 2)
    assert result.verdict == "found" and changed_lines(result) == 1


def test_a_function_need_not_know_the_further_colors():
    def two_colors(view):
        return {0: Move(1, 0) if 0 in view.neighbors else STOP, 1: STOP}[view.color]

    assert repair(two_colors, "trees:..4", 3).verdict == "found"


@pytest.mark.parametrize(
    "line",
    [
        "* +seen \u2192 {} seen  # back",
        "| * | +seen | -> | {} | seen |",
        "2.\t*\t+seen\t->\t{}\tseen // back",
        "* & +seen & \\to & {} & seen \\\\ % back",
        "if * +seen then {} seen # back\u2028# more",
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"], ids=repr)
def test_the_layout_of_an_edited_line_stays(line, end, tmp_path):
    text = f"colors: seen done\nrecolor: yes\n* +blank -> seen blank\n{line}\n* -> stop".replace("\n", end)
    (tmp_path / "a.rules").write_bytes(text.format("seen").encode())
    first, wrong, last = (rules := load_strategy(tmp_path / "a.rules")).rules
    result = rewritten(rules, [first, attrs.evolve(wrong, paint=2), last], colors=2, recolor=True, memory=1)
    assert str(result) == text.format("done").replace("\u2028", end)


def test_synthesized_rules_are_made_plain():
    assert [rule.own for rule in bound("trees", recolor=True).strategy.rules] == [None] * 3


def drafts_of(name, view):
    rules = load_strategy(name)
    space = Space(rules.colors, Model(rules.recolor, rules.memory))
    editor = Editor(rules.rules, [view], space)
    return rules, space, list(itertools.chain(editor.small(), editor.additions(0), editor.additions(1)))


edited = st.tuples(
    st.sampled_from(["general6", "cactus4", "tree-cycle3", "one-bit", "square-path"]),
    st.builds(View, st.integers(0, 2), st.lists(st.integers(0, 2), max_size=3)),
)


@examples(100)
@given(edited, st.data())
def test_any_edit_changes_at_most_one_line_of_the_text(start, data):
    rules, space, drafts = drafts_of(*start)
    draft = data.draw(st.sampled_from(drafts))
    result = rewritten(rules, draft, colors=space.colors, recolor=rules.recolor, memory=rules.memory)
    before, after = set(rules.source.splitlines()), set(str(result).splitlines())
    assert parse_rules(str(result)).rules == draft and len(before - after) <= 1 and len(after - before) <= 1


@examples(100)
@given(edited, connected_graphs(1, 4), st.data())
def test_the_trials_agree_with_verification(start, graph, data):
    _, space, drafts = drafts_of(*start)
    draft = data.draw(st.sampled_from(drafts))
    is_won = verify(rules_of(draft, space), graph, engine="compiled").verdict == "holds"
    assert Trials([Graph.from_networkx(graph)], space, Budget()).passes(draft) == is_won


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "colors: a b # c\r\nblank -> a blank\r\n",
            "colors: a b color3 # c\r\nrecolor: yes\r\nblank -> color3 blank\r\n",
        ),
        (
            "Title\nrecolour = no\nColours: 2\n  blank \u2192 1 blank",
            "Title\nrecolour = yes\nColours: 3\n  blank \u2192 3 blank",
        ),
    ],
)
def test_settings_are_changed_where_they_stand(text, expected):
    rules = parse_rules(text)
    result = rewritten(rules, [attrs.evolve(rules.rules[0], paint=3)], colors=3, recolor=True, memory=1)
    assert str(result) == expected
