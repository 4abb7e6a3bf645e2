"""Synthesis for whole classes, and long runs in campaigns."""

from random import Random
from unittest.mock import Mock

import pytest
from support import cli, cli_json, long

from adversary import InputError, Verdict, bound, check, load_strategy, prove, run, synthesize, verify
from adversary.base.runtime.budget import Budget
from adversary.campaign.encoding import decoded, encoded
from adversary.campaign.reading import read_campaign
from adversary.campaign.shards import plan_for
from adversary.synthesis.request import make_request
from adversary.synthesis.whole_classes.appraisal import hunted_loss, theorem_for
from adversary.synthesis.whole_classes.conclusion import synthesize_class
from adversary.synthesis.whole_classes.search import ClassSearch
from adversary.synthesis.whole_classes.specimens import specimens
from games.classes import registry
from games.set_kinds import WholeClass


@pytest.fixture
def own_finds_only(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.fewest_colors.palettes.published_theorems", lambda *_: ())


@pytest.mark.parametrize(
    ("name", "recolor", "fewest"),
    [long("trees", False, 3), ("paths", False, 3), ("cycles", False, 2), ("trees", True, 2)],
)
def test_fewest_colors_at_every_size(own_finds_only, name, recolor, fewest):
    result = bound(name, recolor=recolor)
    assert (result.verdict, result.on, result.lower, result.upper) == ("found", name, fewest, fewest)
    assert len(result.strategy.rules) <= 12
    assert f"{fewest} colors) wins on every" in check(result.theorem).message
    assert f"with {fewest - 1} color" in check(result.proof).message


@pytest.mark.long
def test_three_colors_with_recoloring_explore_all_square_paths(tmp_path):
    files = ["--out", tmp_path / "s.rules", "--theorem", tmp_path / "s.theorem"]
    status, result = cli_json("synth", "square-paths", "--colors", 3, "--recolor", "--shorten", 0, *files)
    assert (status, result["verdict"], result["theorem"]["on"]) == (0, "found", "square-paths")
    assert "wins on every square path" in check(tmp_path / "s.theorem").message
    assert prove(tmp_path / "s.rules", "square-paths").verdict == "proved"


def test_a_class_is_impossible_by_its_own_members_only():
    assert synthesize("all", 2).verdict == "impossible"
    result = synthesize("paths:6..", 2)
    assert result.checked and min(ord(code[0]) - 63 for code in result.proof.graphs) >= 6


def test_a_strategy_that_only_gets_far_is_unknown_and_has_its_reach():
    result = synthesize_class(WholeClass("square-paths"), make_request(colors=3), Budget(), rounds=4)
    assert (result.verdict, result.theorem) == ("unknown", None)
    reach = result.beyond.held_up_to
    assert reach >= 5 and f"holds up to {reach} vertices" in str(result.strategy)
    assert verify(result.strategy, f"square-paths:..{reach}").verdict == "holds"
    assert verify(result.strategy, f"square-paths:{result.beyond.fails_at}").verdict == "refuted"


def test_without_a_theorem_nothing_is_found(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.whole_classes.search.theorem_for", lambda *_: (None, False))
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_HUNT", 10_000)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_REACH", 0.2)
    result = synthesize_class(WholeClass("cycles"), make_request(colors=2), Budget(), rounds=3)
    assert (result.verdict, result.beyond.fails_at) == ("unknown", None) and result.strategy


def test_graphs_of_a_larger_class_never_enter_a_proof(monkeypatch):
    """Two colors explore all cliques, and a theorem would have to be about all graphs, which they cannot explore."""
    monkeypatch.setattr("games.classes.inclusions.is_counted", "all".__eq__)  # as if `complete` had no method
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_HUNT", 10_000)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._QUICK_HUNT", 10_000)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_REACH", 0.2)
    search = ClassSearch(WholeClass("complete"), make_request(colors=2).problem(()), 1, Budget())
    assert not any(search.step() for _ in range(5)) and search.candidates and search.portfolio._further


@pytest.mark.parametrize("name", [*registry.CLASSES, "circumference-3", "max-degree-3"])
def test_specimens_are_members(name):
    known = registry.lookup(name)
    for low in (1, 10):
        found = specimens(WholeClass(name, low), lambda: None)
        assert found and all(graph.size >= low and graph.is_connected() for graph in found)
        assert all(known.contains(graph) if known.contains else graph in known.members(graph.size) for graph in found)


def test_the_hunt_gives_a_small_member():
    loser = hunted_loss(load_strategy("tree"), WholeClass("cacti", 7), 100_000, Random(0), Budget())
    assert 7 <= loser.size <= 10 and registry.lookup("cacti").contains(loser)


def test_a_published_theorem_gives_a_first_upper_bound(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.fewest_colors.palettes.ClassPalettes.rounds_before_published", 0)
    monkeypatch.setattr(ClassSearch, "step", Mock(side_effect=MemoryError))
    result = bound("trees")
    assert (result.verdict, result.upper, check(result.theorem).verdict) == ("unknown", 3, "valid")
    assert "built-in" in str(result.strategy)


@pytest.mark.long
def test_the_files_of_a_bound_and_a_file_named_like_a_class(tmp_path):
    (tmp_path / "cycles").mkdir()
    assert cli("bound", "cycles", "--out", "cycles", cwd=tmp_path).returncode == 0
    assert {path.name for path in (tmp_path / "cycles").iterdir()} == {"strategy.rules", "upper.theorem", "lower.proof"}
    assert "upper.theorem is from an earlier run" in cli("bound", "paths:2", "--out", "cycles", cwd=tmp_path).stderr
    (tmp_path / "trees").write_text("a b\n")
    _, result = cli_json("bound", "trees", cwd=tmp_path)
    assert (result["upper"], result["theorem"]) == (1, None)


@pytest.mark.parametrize(
    ("options", "word"),
    [({"engine": "cpsat"}, "finite set"), ({"grow_to": 9}, "all its sizes"), ({"sees": "1,1"}, "or 4")],
)
def test_bad_options_for_a_class(options, word):
    with pytest.raises(InputError, match=word):
        synthesize("trees", 3, **options)


def pieces_of(tmp_path, job):
    """Runs each piece on a new plan and through its stored form, as if the run were killed after each."""
    (tmp_path / "c.toml").write_text(f"[[job]]\n{job}")
    (job,), done = read_campaign(tmp_path / "c.toml").jobs, {}
    with job.unpacked() as inputs:
        while True:
            plan = plan_for(job, job.call(inputs))
            piece = next((piece for piece in plan.pieces(done) if piece not in done), None)
            if piece is None:
                return list(done), plan.merge([done[piece] for piece in plan.pieces(done)], None)
            done[piece] = decoded(encoded(plan.run(piece, None)), plan.part_type)
            assert done[piece].limit is None


def test_restarts_are_shards(tmp_path, monkeypatch):
    monkeypatch.setattr("adversary.synthesis.campaign_plans.restarts.ROUNDS", 1)
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio._FIRST_ROUND", 300_000)
    pieces, result = pieces_of(
        tmp_path, 'command = "synth"\ngraphs = "all:..5"\ncolors = 4\nengine = "local"\nshorten = 0'
    )
    assert len(pieces) > 1 and verify(result.strategy, "all:..5").verdict == "holds"


@pytest.mark.long
def test_a_bound_goes_on_from_its_interval(tmp_path, monkeypatch):
    monkeypatch.setattr("adversary.synthesis.campaign_plans.legs.LEAST_ROUNDS", 0)
    pieces, result = pieces_of(tmp_path, 'command = "bound"\ngraphs = "trees"')
    assert [piece.lower for piece in pieces] == [0, 1, 2, 3]
    assert (result.verdict, result.upper, result.checked) == ("found", 3, True)
    assert check(result.theorem).verdict == "valid" and "with 2 colors" in check(result.proof).message


def test_growing_goes_on_from_its_last_solution(tmp_path):
    pieces, result = pieces_of(
        tmp_path, 'command = "synth"\ngraphs = "paths:..2"\ncolors = 2\ngrow_to = 9\nshorten = 0'
    )
    assert len(pieces) > 2
    assert (result.verdict, result.on, result.beyond.fails_at, result.checked) == ("found", "paths:..4", 5, True)


@pytest.mark.parametrize(
    ("strategy", "spec"), [("dfs", "all:..6"), ("square-path-printed", "square-paths:30..60"), ("tree", "all:..60")]
)
def test_a_long_hunt_goes_in_legs(tmp_path, monkeypatch, strategy, spec):
    monkeypatch.setattr("adversary.judging.hunt.plan.LEG_SECONDS", 0.05)
    _, result = pieces_of(tmp_path, f'command = "hunt"\nstrategy = "{strategy}"\ngraphs = "{spec}"\nseconds = 3600')
    if strategy == "dfs":
        assert (result.verdict, result.exhausted_up_to) == ("holds", 6)
    else:
        assert result.verdict == "refuted" and check(result.counterexample).verdict == "valid"


def test_whole_classes_and_caps_in_a_campaign(tmp_path):
    (tmp_path / "c.toml").write_text(
        """
        [[job]]
        command = "synth"
        graphs = "cycles"
        colors = [1, 2]
        shorten = 0
        [[job]]
        command = "synth"
        graphs = "paths"
        colors = 2
        sees = [1, 2, 2]
        sweep.sizes = ["..4"]
        """
    )
    one, two, finite = run(tmp_path / "c.toml", tmp_path / "out", workers=1).jobs
    assert (one.verdict, two.verdict, finite.result["on"], finite.result["sees"]) == (
        "impossible",
        "found",
        "paths:..4",
        [1, 2, 2],
    )
    assert [name.rpartition(".")[2] for name in two.witnesses] == ["rules", "theorem"]


def test_a_split_proof_names_the_views_that_its_sketch_fixes(tmp_path):
    (tmp_path / "k.rules").write_text("colors: 1\nblank degree>=3 +blank -1 -> 1 blank")
    _, result = pieces_of(
        tmp_path, 'command = "synth"\ngraphs = "trees:..6"\ncolors = 2\nshards = 30\nsketch = "k.rules"'
    )
    assert (result.verdict, result.checked) == ("impossible", True)


def test_a_hunt_that_may_finish_its_set_gives_that_half_of_its_time(tmp_path):
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "hunt"\nstrategy = "dfs"\ngraphs = "all:..9"\nseconds = 100')
    (job,) = read_campaign(tmp_path / "c.toml").jobs
    with job.unpacked() as inputs:
        plan = plan_for(job, job.call(inputs))
    (first,) = plan.pieces({})
    done = {first: Mock(result=Mock(verdict=Verdict.UNKNOWN), limit=None, may_finish=True, covered=8)}
    assert [(leg.exhausts, leg.seconds) for leg in plan.pieces(done)][:3] == [(True, 10), (False, 20), (True, 50)]


@pytest.mark.long
def test_a_candidate_that_needs_a_long_proof_gets_it_without_starving_the_search(monkeypatch):
    granted = []

    def slow_prover(strategy, whole, work, budget):
        granted.append(work)
        return theorem_for(strategy, whole, work, budget) if work > 50_000 else (None, True)

    monkeypatch.setattr("adversary.synthesis.whole_classes.search.theorem_for", slow_prover)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_HUNT", 1000)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._LONG_REACH", 0.01)
    monkeypatch.setattr("adversary.synthesis.whole_classes.search._QUICK_REACH", 0.01)
    search = ClassSearch(WholeClass("stars"), make_request(colors=2).problem(()), 1, Budget())
    assert any(search.step() for _ in range(10)) and check(search.proved[1]).verdict == "valid"
    assert granted[0] == 50_000 < granted[-1] <= 25_000 * search.rounds
