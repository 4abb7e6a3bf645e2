"""`export`, and all of `check --coq` that needs no Coq."""

import json
import re

import pytest
from support import ROOT, SAMPLES, cli, cli_json, lines_of

from adversary import InputError, check, export, prove
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS
from adversary.checkers.coq.project import theories

THEOREM = SAMPLES / "theorem-v3.theorem"
COUNTED = ROOT / "experiments" / "results" / "atlas-more" / "complete-2-colors.theorem"


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_text() for path in folder.rglob("*") if path.is_file()}


def exported(lines, folder):
    export("\n".join(map(json.dumps, lines)).encode(), folder)
    return files_in(folder)


def test_the_sources_switch_off_no_check():
    forbidden = (
        r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Hypothesis|Unset|Abort|\w+_no_check|native_compute)\b"
    )
    assert len(theories()) > 20 and not re.search(forbidden, "".join(theories().values()))


def test_the_statement_requires_nothing_but_itself():
    for path, text in theories().items():
        if path.startswith("statement/"):
            assert set(re.findall(r"From Adversary Require Import (.*)\.", text)) <= {"Game"}


@pytest.mark.parametrize("source", [THEOREM, COUNTED, SAMPLES / "proof-v4.proof", *DIRECT_THEOREMS])
def test_a_project_has_all_that_it_requires(source, tmp_path):
    assert cli_json("export", source, "--out", tmp_path) == (0, {"verdict": "done", "out": str(tmp_path)})
    files = files_in(tmp_path)
    needed = set(re.findall(r"[\w/]+\.v(?=o)", files.pop("Makefile").partition("$<")[2]))
    assert needed == set(files) and {"Claim.v", "Proof.v", "Result.v", "statement/Game.v"} <= needed


def test_no_name_becomes_code(tmp_path):
    lines, word = lines_of(THEOREM.read_bytes()), "Axiom"
    plain = exported(lines, tmp_path / "plain")
    lines[0] |= {"strategy": f"*) {word} no : False. (*", "builtin": False, "color_names": [word] * 3}
    lines[0]["grammar"] = re.sub(r"\baxle\b", word, lines[0]["grammar"])
    assert word in lines[0]["grammar"] and exported(lines, tmp_path / "named") == plain


@pytest.mark.parametrize(
    "fields",
    [
        {"colors": "1. Axiom"},
        {"recolor": "false"},
        {"class": "max-degree-3) G"},
        {"rules": [[0, [[0, "0", None]], 1, 0, 0, 0]]},
    ],
)
def test_a_malformed_claim_is_not_written(fields, tmp_path):
    header, *lines = lines_of(COUNTED.read_bytes())
    with pytest.raises(InputError, match="cannot be read"):
        exported([header | fields, *lines], tmp_path)
    assert not files_in(tmp_path)


def test_an_empty_class_is_no_claim(tmp_path):
    header, *lines = lines_of(THEOREM.read_bytes())
    with pytest.raises(InputError, match="class is empty"):
        exported([header | {"grammar": "lone = v\n", "from": 2}, *lines], tmp_path)


def test_a_false_claim_is_written(tmp_path):
    header, *lines = lines_of(COUNTED.read_bytes())
    assert "triangle_free G" in exported([header | {"class": "triangle-free"}, *lines], tmp_path)["Claim.v"]
    assert "built_by" in exported([header | {"class": "paths"}, *lines], tmp_path)["Claim.v"]


def test_only_an_earlier_export_is_replaced(tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(InputError, match="Choose another folder"):
        export(THEOREM, tmp_path)
    assert files_in(tmp_path) == {"Makefile": "mine"}
    (tmp_path / "Makefile").rename(tmp_path / "notes")
    for source in (THEOREM, COUNTED):
        export(source, tmp_path)
    assert "complete G" in (files := files_in(tmp_path))["Claim.v"] and files["notes"] == "mine"


@pytest.mark.parametrize("name", ["proof-v1.proof", "theorem-v1.theorem", "counterexample-v1.json"])
def test_other_kinds_are_refused(name, tmp_path):
    with pytest.raises(InputError, match="Coq cannot check a"):
        export(SAMPLES / name, tmp_path)


def test_without_coq_it_says_what_to_install(tmp_path):
    done = cli("check", THEOREM, "--coq", env={"PATH": str(tmp_path)})
    assert (done.returncode, done.stdout) == (2, "") and "apt-get install coq" in done.stderr


def test_a_failure_of_coq_is_no_verdict(tmp_path, monkeypatch):
    (coqc := tmp_path / "coqc").write_text(
        '#!/bin/sh\n[ "$2" = --version ] || { echo "Error: Stack overflow."; exit 1; }'
    )
    coqc.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert re.fullmatch("unknown: Coq gave no verdict.*Stack overflow.", str(check(COUNTED, coq=True)))
    coqc.write_text("#!/bin/sh\nexit 0")
    assert check(COUNTED, coq=True).verdict == "unknown"


def test_prove_names_a_direct_theorem_and_keeps_it_apart():
    result = prove("dfs", "all", seconds=0.5)
    assert (result.verdict, result.theorem, result.to_json()["in_coq"]["name"]) == ("unknown", None, "dfs")
    assert "Apart from this search" in str(result) and "adversary check dfs --coq" in str(result)
    assert "in_coq" not in prove("recolorer-printed", "all", seconds=0.5).to_json()
    with pytest.raises(InputError, match="Add --coq"):
        check("dfs")
