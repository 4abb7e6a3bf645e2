import ast
import bz2
import copy
import itertools
import json
from array import array
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, examples, lines_of

from adversary import InputError, check, synthesize
from adversary.checkers.proof import propagation

SAMPLE = SAMPLES / "proof-v1.proof"  # 2 colors on all:..4, in cases
LINES = lines_of(SAMPLE.read_bytes())


def verdict(lines):
    return check("".join(json.dumps(line) + "\n" for line in lines).encode()).verdict


def places(kind):
    return [index for index, line in enumerate(LINES) if index and line[0] == kind]


def test_version_1_still_opens_packed_or_not():
    assert check(SAMPLE).verdict == verdict(LINES) == "valid"
    assert {line[0] for line in LINES[1:]} == {
        "case",
        "view",
        "state",
        "start",
        "stop",
        "move",
        "clash",
        "loop",
        "assume",
        "symmetry",
        "lemma",
        "qed",
    }


def test_cut_short():
    data = SAMPLE.read_bytes()
    assert {check(data[:end]).verdict for end in range(10, len(data) - 1, 211)} == {"invalid"}
    assert {verdict(LINES[: end + shift]) for end in places("qed")[:-1] for shift in (0, 1)} | {
        verdict(LINES[:1]),
        verdict(LINES[:-1]),
    } == {"invalid"}


def test_a_branch_is_missing():
    for begin, end in zip(places("case"), places("qed"), strict=True):
        assert verdict(LINES[:begin] + LINES[end + 1 :]) == "invalid"


@pytest.mark.parametrize(
    "change", [{"colors": 3}, {"recolor": True}, {"graphs": ["A_"]}, {"order": []}, {"restrictions": ["magic"]}]
)
def test_the_claim_is_changed_to_a_solvable_one(change):
    assert verdict([LINES[0] | change, *LINES[1:]]) == "invalid"


def test_a_graph_is_changed_everywhere_to_a_solvable_one():
    text = bz2.decompress(bytes(proof := synthesize("paths:..5", 2).proof))
    assert "DhC" in proof.graphs
    assert synthesize(["paths:..4", "g6:Ds_"], 2).verdict == "found"
    assert check(text.replace(b'"DhC"', b'"Ds_"')).verdict == "invalid"


def test_a_restriction_cannot_be_dropped():
    text = bz2.decompress(
        bytes(synthesize("all:..4", 2, recolor=True, restrict=["presence-only", "always-paint"]).proof)
    )
    assert check(text).verdict == "valid"
    assert check(text.replace(b'"always-paint", ', b"")).verdict == "invalid"


@pytest.mark.parametrize(
    ("kind", "column"), [("start", 2), ("stop", 3), ("move", 3), ("move", 4), ("assume", 2), ("symmetry", 2)]
)
def test_a_step_is_altered(kind, column):
    for index in places(kind)[:6]:
        lines = copy.deepcopy(LINES)
        lines[index][column] += 1
        assert verdict(lines) == "invalid"


def test_a_false_lemma_loop_or_clash():
    first = places("view")[0]
    assert verdict([*LINES[: first + 1], ["lemma", 0], *LINES[first + 1 :]]) == "invalid"
    loop, clash = places("loop")[0], places("clash")[0]
    assert (
        verdict([*LINES[:loop], ["loop", 0, LINES[loop][2][1:], LINES[loop][3][1:]], *LINES[loop + 1 :]]) == "invalid"
    )
    _, life, s, _, mapping = LINES[clash]
    assert verdict([*LINES[:clash], ["clash", life, s, s, sorted(mapping)], *LINES[clash + 1 :]]) == "invalid"


junk = st.recursive(st.none() | st.integers(-3, 2**70) | st.floats() | st.text(max_size=3), st.lists, max_leaves=4)


@examples(60)
@given(st.integers(1, len(LINES) - 1), st.integers(0, 5), junk)
def test_no_damage_crashes_the_checker_or_proves_a_false_claim(index, column, value):
    lines = copy.deepcopy(LINES)
    lines[index][column % len(lines[index])] = value
    assert verdict(lines) in ("valid", "invalid")
    assert verdict([lines[0] | {"colors": 3}, *lines[1:]]) == "invalid"


literals = st.lists(st.integers(2, 11), max_size=3, unique=True)


def follows(clauses, lemma):
    true = {literal ^ 1 for literal in lemma}
    for _ in range(12):
        open_literals = [[x for x in clause if x ^ 1 not in true] for clause in clauses]
        if [] in open_literals or any(x ^ 1 in true for x in true):
            return True
        true |= {left[0] for left in open_literals if len(left) == 1}
    return False


@examples(300)
@given(st.lists(st.tuples(literals.filter(bool), st.booleans()), min_size=4, max_size=14), st.booleans())
def test_unit_propagation_against_its_definition(steps, compiled):
    clauses = [clause for clause, _ in steps]
    is_lemma = [
        lemma and (index > 5 or follows(clauses[:index], clause)) for index, (clause, lemma) in enumerate(steps)
    ]
    expected = next((i for i, clause in enumerate(clauses) if is_lemma[i] and not follows(clauses[:i], clause)), -1)
    start = [sum(map(len, clauses[:end])) for end in range(len(clauses) + 1)]
    arrays = (
        array("i", (literal // 2 * (-1) ** literal for literal in itertools.chain(*clauses))),
        array("I", start),
        array("q", [99] * len(steps)),
        array("b", is_lemma),
    )
    with mock.patch.object(propagation, "COMPILE_ABOVE", 0 if compiled else 99):
        assert propagation.first_unproved(arrays, 5, lambda share: None) == expected


@pytest.mark.parametrize("filler", [b"0", b'["case",[]]\n' + b'["lemma",0]' + b" " * 4000 + b"\n"])
def test_a_proof_that_unpacks_without_end(filler):
    bomb = (
        bz2.compress(json.dumps(LINES[0]).encode() + b"\n" + filler[:12])
        + bz2.compress(filler[12:] * 9999 or filler * 2**25) * 50
    )
    with pytest.raises(InputError, match="limit"):
        check(bomb)


def test_the_checker_is_small_and_stands_apart():
    files = [ROOT / "adversary" / "checkers" / "proof" / name for name in ("clauses.py", "propagation.py")]
    assert sum(bool(line.strip()) for file in files for line in file.read_text().splitlines()) < 320
    imported = {
        node.module
        for file in files
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom)
    }
    assert {name for name in imported if name.startswith(("adversary", "strategies"))} == {
        "adversary.checkers.proof.propagation",
        "adversary.checkers.rejection",
        "adversary.base.jit",
    }


def test_version_2_has_caps_and_is_written_only_for_them():
    sample = SAMPLES / "proof-v2.proof"
    header, *steps = lines_of(sample.read_bytes())
    assert "3 colors (write-once) that obeys the caps 1,1,1,0 wins" in check(sample).message
    for change in ({"sees": None}, {"version": 1}, {"sees": [2, 2, 2, 2]}, {"sees": [1, 1, 1]}, {"order": [[0, [0]]]}):
        assert verdict([header | change, *steps]) == "invalid"
    assert lines_of(synthesize("paths:3", 1).proof)[0]["version"] == 1
