"""`check --coq` and exported projects: Coq accepts what is true, and rejects what has been made false."""

import functools
import json
import os
import subprocess

import pytest
from support import ROOT, SAMPLES, cli, cli_json, lines_of, long

from adversary import check, export, graphs, prove
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS
from adversary.checkers.coq.project import CLOSED

pytestmark = pytest.mark.coq
RESULTS = ROOT / "experiments" / "results"
STORED = {
    "complete": "atlas-more/complete-2-colors.theorem",
    "friendship": "atlas-more/friendship-3-colors.theorem",
    "paths": "any-memory/paths-any-states-not-1-colors.proof",
    "five colors": "open-recolor/all-recolor-5-colors.theorem",
    "wheels": "atlas-more/wheels-2-colors.theorem",
    "memory": "memory/all-recolor-2-states-4-colors.theorem",
    "splits": "atlas-more/triangle-free-with-4-colors.theorem",
    "rooted": "any-memory/trees-any-states-2-colors.theorem",
    "two colors": "any-memory/triangle-free-to-8-any-states-not-2-colors.proof",
}
QUICK = ["complete", "friendship", "paths"]


@functools.cache
def witness(name):
    return (RESULTS / STORED[name]).read_bytes() if name in STORED else bytes(prove(*name.split()).theorem)


def packed(lines):
    return "\n".join(map(json.dumps, lines)).encode()


PROVED = ["general6 all", "square-path square-paths", "one-bit max-degree-3", "one-bit bipartite", "tree paths:2.."]


@pytest.mark.parametrize("name", [name if name in QUICK else long(name) for name in [*STORED, *PROVED]])
def test_coq_accepts(name):
    told = []
    result = check(witness(name), coq=True, progress=lambda text, share: told.append(text))
    assert (result.verdict, result.to_json()["checker"]) == ("valid", "coq"), result
    assert result.message.startswith("Coq has checked that ") and "Coq runs its checker" in told
    assert ("its grammar can make first" in result.message) == (name == "rooted")


def stop_at_once(lines):
    lines[0]["rules"][0][:4] = [None, [], None, "stop"]


def forget_the_way_back(lines):
    """The first rule that goes to a painted vertex goes to a blank one."""
    next(rule for rule in lines[0]["rules"] if rule[3] not in (0, "stop", "stay"))[3] = 0


def drop_a_position(lines):
    lines.remove(next(line for line in lines[1:] if line[0] == "position"))


def flatten_the_measure(lines):
    for line in (line for line in lines[1:] if line[0] == "position"):
        line[4 if "grammar" in lines[0] else 6] = [[0, 0]]


def change(**fields):
    return lambda lines: lines[0].update(fields)


def change_the_grammar(lines):
    lines[0]["grammar"] = lines[0]["grammar"].replace("hub-next next-first", "next-first")


def answer_with_the_first_set(lines):
    [line for line in lines[1:] if line[0] == "set"][-1][2][0] = 0


def drop_the_largest_graph(lines):
    dropped = lines[0]["graphs"].pop()
    for line in (line for line in lines[1:] if line[:2] == ["state", dropped]):
        line[1] = lines[0]["graphs"][-1]


FALSIFIED = [
    ("complete", change(**{"class": "all"})),
    ("friendship", drop_a_position),
    ("paths", change(colors=2)),
    *(
        long(name, edit)
        for name in ("general6 all", "five colors", "square-path square-paths", "wheels")
        for edit in (stop_at_once, forget_the_way_back, drop_a_position, flatten_the_measure)
    ),
    long("general6 all", change(recolor=False)),
    long("splits", change(**{"class": "all"})),
    long("square-path square-paths", change(**{"class": "all"})),
    long("square-path square-paths", change(**{"class": "ladders"})),
    long("wheels", change_the_grammar),
    long("paths", change(recolor=True)),
    long("paths", change(graphs=[])),
    long("friendship", change(rules=[])),
    long("paths", answer_with_the_first_set),
    long("paths", drop_the_largest_graph),
]


@pytest.mark.parametrize(("name", "edit"), FALSIFIED, ids=lambda value: getattr(value, "__name__", value))
def test_coq_rejects(name, edit):
    edit(lines := lines_of(witness(name)))
    assert check(packed(lines)).verdict == "invalid"
    assert str(check(packed(lines), coq=True)).startswith("invalid: Coq rejects")


@pytest.mark.long
@pytest.mark.parametrize("name", DIRECT_THEOREMS)
def test_the_direct_theorems_hold(name):
    assert check(name, coq=True).message == f"Coq has checked that {DIRECT_THEOREMS[name].sentence}"


@pytest.mark.long
def test_make_builds_an_export_and_fails_on_a_false_one(tmp_path):
    export(witness("paths"), folder := tmp_path / "a b'c")
    done = subprocess.run(["make", "-s", "-j2", "-C", folder], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, CLOSED)
    assert "of_edges 5" in done.stdout and "~ Forall (wins the_model agent) the_graphs" in done.stdout
    proof = (folder / "Proof.v").read_text()
    (folder / "Proof.v").write_text(proof[: proof.index("Proof.")] + "Admitted.\n")
    os.utime(folder / "Proof.v", (0, 0))  # older than the compiled file
    assert subprocess.run(["make", "-C", folder], capture_output=True).returncode
    change(colors=2)(lines := lines_of(witness("paths")))
    export(packed(lines), folder)
    assert subprocess.run(["make", "-C", folder], capture_output=True).returncode


@pytest.mark.long
def test_what_no_line_uses_does_no_harm():
    assert check(packed([*lines_of(witness("friendship")), ["node", 1, [], [], []]]), coq=True).verdict == "valid"
    (lines := lines_of(witness("paths")))[0]["graphs"].append(next(iter(graphs("paths:40").members())).graph6)
    assert check(packed(lines), coq=True).verdict == "valid"


def test_other_kinds_are_unknown():
    for name in ("proof-v1.proof", "theorem-v1.theorem", "counterexample-v1.json"):
        code, result = cli_json("check", SAMPLES / name, "--coq")
        assert (code, result["verdict"]) == (3, "unknown") and result["message"].startswith("Coq cannot check a")


@pytest.mark.long
def test_limits_end_it():
    path = RESULTS / STORED["five colors"]
    assert "time limit of 1 s" in check(path, coq=True, seconds=1).message
    assert "memory limit" in check(path, coq=True, max_memory="100M").message


@pytest.mark.long
def test_only_the_built_in_itself_goes_by_its_name():
    change(builtin=True, strategy="general6")(lines := lines_of(witness("complete")))
    assert "general6" not in check(packed(lines), coq=True).message
    assert check(witness("complete"), coq=True, strategy="general6").verdict == "invalid"
    own = RESULTS / "atlas-more" / "complete-2-colors.rules"
    assert "The project's checker adds: It is about" in check(witness("complete"), coq=True, strategy=own).message


@pytest.mark.long
def test_the_cache_is_used_and_mended(tmp_path):
    def run():
        done = cli("check", "dfs", "--coq", env={"XDG_CACHE_HOME": str(tmp_path)})
        assert done.returncode == 0, done.stdout
        return "Compiling" in done.stderr

    assert [run(), run()] == [True, False]
    for damage in (b"", b"no library"):
        next(tmp_path.glob("**/Views.vo")).write_bytes(damage)
        assert run()
