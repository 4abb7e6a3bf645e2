"""Rules, theorems and lower bounds, as a paper and its reader get them."""

import html
import random
import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, cli, examples, needs, random_play, seeds

from adversary import InputError, check, load_strategy, parse_rules, play, prove, show, synthesize
from adversary.base.runtime.budget import Budget
from adversary.base.version import VERSION
from adversary.checkers import saved_proof
from adversary.display.show.explaining.forks import argument_of
from adversary.display.show.explaining.illustrations import some_members
from adversary.display.show.explaining.roles import Roles
from adversary.display.show.theorem import read_theorem
from games.rules import Move, deliberate, view_in

TREES = "colors: seen done\nrecolor: yes\n* +blank -> seen blank\n* +seen -> done seen\n* -> stop\n"
ODD = TREES.replace("seen", "a_b&c$").replace("done", "x\\d{e}^~" + "long" * 12)
GENERAL6 = SAMPLES / "theorem-counting-v1.theorem"


def text_of(source, folder):
    show(source, folder / "page.html")
    return html.unescape(
        re.sub(r"(?s)<script.*?</script>|<style.*?</style>|<[^>]*>", " ", (folder / "page.html").read_text())
    )


def compiled(folder, name):
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-800:]
    return done.stdout


@needs("pdflatex")
def test_all_compiles_alone_and_fits_a_text_block(tmp_path):
    odd = parse_rules(ODD, name="my_100%&.rules")
    (theorem := tmp_path / "a_b&c%.theorem").write_bytes(bytes(prove(odd, "trees").theorem))
    sources = [odd, "general6", "one-bit", "square-path", theorem, SAMPLES / "theorem-v3.theorem"]
    sources += [SAMPLES / "proof-v4.proof", SAMPLES / "proof-v1.proof", ROOT / "experiments/grammars/wheels.grammar"]
    for number, source in enumerate([*sources, play("tree", "paths:30").play]):
        show(source, tmp_path / f"{number}.tex")
    show(play("general6", "cycles:5").play, tmp_path / "strip.tex", steps="0..8")
    inputs = "".join(rf"\input{{{file.stem}}}\par " for file in sorted(tmp_path.glob("*.tex")))
    preamble = r"\documentclass{article}\usepackage{tikz}\setlength{\textwidth}{12.1cm}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{inputs}\end{{document}}")
    assert "Overfull" not in compiled(tmp_path, "paper.tex")
    assert all("1 page" in compiled(tmp_path, name) for name in ("0.tex", "4.tex", "strip.tex"))
    assert r"a\_b\&c\$" in (tmp_path / "0.tex").read_text()


@pytest.mark.parametrize("name", ["mine.rules", "mine.txt"])
def test_a_rule_file_is_a_table(name, tmp_path):
    (tmp_path / name).write_text(TREES)
    assert cli("show", tmp_path / name, "--out", tmp_path / "r.tex").returncode == 0
    assert "2 & any & some seen & done & seen" in (tmp_path / "r.tex").read_text()


@pytest.mark.parametrize(
    ("source", "out", "words"), [("tree", "a.tex", "written in Python"), ("general6", "a.svg", ".tex")]
)
def test_what_has_no_table(source, out, words, tmp_path):
    with pytest.raises(InputError, match=words):
        show(source, tmp_path / out)


def test_the_page_of_a_theorem_says_why_it_works(tmp_path):
    text = text_of(prove(parse_rules(TREES + "done -> stop"), "trees").theorem, tmp_path)
    heads = ["wins on every tree", "The rules", "Some members", "A winning play", "Why it works", "positions"]
    assert sorted(heads, key=text.index) == heads
    assert "It is painted over blank (rule 2) or seen (rule 2). It never changes. The agent never goes to it." in text
    assert "rule 4 never fires" in text and "No other move occurs" in text


@pytest.mark.parametrize("name", ["theorem-v3.theorem", "theorem-v1.theorem", "proof-v4.proof", "proof-v1.proof"])
def test_coq_is_offered_only_where_it_can_check(name, tmp_path):
    assert ("check --coq" in text_of(SAMPLES / name, tmp_path)) == ("v1" not in name)
    if name.startswith("theorem"):
        show(SAMPLES / name, tmp_path / "a.tex")
        assert ("-{}-coq" in (tmp_path / "a.tex").read_text()) == ("v1" not in name)


def test_a_measure_is_stated_where_colors_come_back(tmp_path):
    text = text_of(GENERAL6, tmp_path)
    assert "from head2 to fin, by rule 8, never gets head2 back" in text and "No other move occurs" not in text
    assert "gives each position a rank" in text


THEOREMS = {
    name: read_theorem(SAMPLES / name)[0] for name in ("theorem-v1.theorem", "theorem-v2.theorem", "theorem-v3.theorem")
}


@examples(120)
@given(st.sampled_from(sorted(THEOREMS)), seeds)
def test_real_plays_keep_to_what_the_page_says(name, seed):
    accepted, rng = THEOREMS[name], random.Random(seed)
    graph, firings = rng.choice(some_members(accepted)), Roles(accepted).firings
    for state in random_play(accepted, graph, rng.randrange(graph.size), rng):
        for view, action in deliberate(accepted.rules, view_in(graph, state), accepted.closed.statement.model)[0]:
            (firing,) = [
                f for f in firings if f[:4] == (accepted.rules.first_match(view), view.color, view.memory, action)
            ]
            assert set(view.neighbors) in [set(listed.neighbors) for listed in firing.views]


def forks_of(fork):
    return [fork, *(other for _, onward in fork.branches for other in forks_of(onward))]


def test_a_proof_for_any_memory_is_drawn_as_its_tree(tmp_path):
    claim = saved_proof.accept((SAMPLES / "proof-v4.proof").read_bytes(), Budget())
    forks = forks_of(argument_of(claim))
    assert sorted(fork.number for fork in forks if fork.number) == list(range(1, len(claim.sets) + 1))
    assert sum(len(fork.branches) for fork in forks) == sum(map(len, claim.answers.values()))
    assert "Situation 1. " in (text := text_of(SAMPLES / "proof-v4.proof", tmp_path)) and "on to  situation" in text


@pytest.mark.parametrize("more", [{}, {"recolor": True}, {"restrict": ["always-paint"], "sees": 1}], ids=str)
def test_each_leaf_of_a_small_proof_is_a_lost_play(more):
    root = argument_of(saved_proof.accept(bytes(synthesize("all:..3", 1, **more).proof), Budget()))
    leaves = [fork for fork in forks_of(root) if not fork.branches]
    assert len(leaves) > 3 and all(re.match(r"It loses .* by (loop|\w+-stop)", leaf.text) for leaf in leaves)


def test_a_large_argument_is_not_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr("adversary.display.show.explaining.forks.MOST_NODES", 5)
    assert all("too many cases" in text_of(SAMPLES / f"proof-v{n}.proof", tmp_path) for n in (1, 4))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("seen", "gray", None),
        ("* -> stop", "* -> stop # at last\ndone -> stop", None),
        ("* +seen -> done seen", "blank +seen -> done seen\nseen +seen -> done seen", None),
        ("done seen", "seen seen", "its answer to"),
        ("colors: seen done", "colors: done seen", "its answer to"),
        ("recolor: yes", "recolor: yes\n* degree=45 -> stop", "counts"),
        ("recolor: yes", "recolor: yes\nmemory: 2", "memory states"),
    ],
)
def test_a_theorem_is_tied_to_its_rules(old, new, fault):
    result = check(prove(parse_rules(TREES), "trees").theorem, strategy=parse_rules(TREES.replace(old, new)))
    assert result.verdict == ("invalid" if fault else "valid") and (fault or "It is about rules.") in result.message


def test_another_model_than_the_declared_one_is_named():
    rules = parse_rules(TREES.replace("recolor: yes", ""))
    result = check(prove(rules, "trees", recolor=True).theorem, strategy=rules)
    assert result.verdict == "valid" and "in the recolor model, which is not the one that it declares" in result.message


def test_names_cannot_pass_for_the_words_of_the_table(tmp_path):
    show(parse_rules("colors: any\nmemory: keep b\n* -> any blank\n@b any -> any blank @keep"), tmp_path / "r.tex")
    text = (tmp_path / "r.tex").read_text()
    assert "1 & (any) & (any) & any & any & blank & (keep)" in text and "2 & b & any & any & any & blank & keep" in text


def test_a_function_is_tied_to_a_theorem_only_as_far_as_it_counts():
    tree = load_strategy("tree")

    def mine(view):
        return tree(view)

    assert check(prove(mine, "paths").theorem, strategy=mine).verdict == "valid"
    assert "does not declare" in check(on_trees := prove("tree", "trees").theorem, strategy=mine).message
    mine.sees = 1
    assert check(on_trees, strategy=mine).verdict == "valid"


def test_plays_and_proofs_with_a_strategy():
    lost = SAMPLES / "counterexample-v1.json"
    assert check(lost, strategy="square-path-printed").verdict == "valid"
    assert check(lost, strategy=lambda view: Move(1, 0)).verdict == "invalid"
    codes = [cli("check", file, "--strategy", "tree").returncode for file in (lost, SAMPLES / "proof-v1.proof")]
    assert codes == [1, 1] and cli("check", lost, "--strategy", "no-such").returncode == 2


def test_the_citation_is_of_this_version():
    assert f"\nversion: {VERSION}\n" in (ROOT / "CITATION.cff").read_text()
