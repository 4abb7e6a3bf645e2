"""The symbolic engine, held to the plain one."""

import functools
import resource
import sys
from unittest import mock

import networkx as nx
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, cli_json, examples, long, random_strategies, random_strategy, seeds, wait_for

from adversary import STOP, InputError, Strategy, check, graphs, hunt, load_strategy, run, show, verify
from adversary.engines.symbolic import search as symbolic_search
from games.classes import counting
from games.classes.registry import CLASSES, lookup
from games.collector import collector_paused
from games.graph import Graph


def with_caps(strategy, sees):
    capped = functools.partial(strategy)
    capped.recolor, capped.memory, capped.sees = strategy.recolor, strategy.memory, sees
    return capped


near_misses = st.one_of(
    st.builds(random_strategy, seeds, st.just(4), st.just(False), st.just("dfs"), st.just(0.02)),
    st.builds(
        random_strategy, seeds, st.just(5), st.just(True), st.sampled_from(["general6", "recolorer"]), st.just(0.02)
    ),
    st.builds(random_strategy, seeds, st.just(4), st.just(True), st.just("one-bit"), st.just(0.02), st.just(2)),
)
strategies = st.builds(with_caps, random_strategies | near_misses, st.sampled_from([None, 1, 2]))


def without_states(result):
    return result.to_json() | {"states": 0}


@examples(220)
@given(strategies, st.sampled_from(["all", "bipartite"]), st.integers(1, 5), st.integers(0, 3))
def test_the_verdict_and_the_least_size(strategy, name, low, more):
    """With no catalog to fall back on, each loss is traced through the diagrams."""
    sizes = f"{name}:{low}..{min(low + more, 5 if name == 'all' else 6)}"
    expected = verify(strategy, sizes, engine="plain")
    with mock.patch.object(symbolic_search, "CATALOG_SIZE", 0):
        found = verify(strategy, sizes, engine="symbolic")
    assert found.verdict == expected.verdict
    if loss := found.counterexample:
        assert len(loss.graph) == len(expected.counterexample.graph)
        assert name == "all" or nx.is_bipartite(loss.graph)
        assert loss.walk == verify(strategy, loss.graph, engine="plain").counterexample.walk
    else:
        assert without_states(found) == without_states(expected)


@examples(80)
@given(
    strategies,
    st.sampled_from(["triangle-free", *(f"max-degree-{d}" for d in "2334")]),
    st.integers(1, 7),
    st.booleans(),
)
def test_the_classes_without_a_count(strategy, name, low, more):
    sizes = f"{name}:{low}..{min(low + 2 * more, 7)}"
    expected = verify(strategy, sizes, engine="plain")
    with mock.patch.object(symbolic_search, "CATALOG_SIZE", 0):
        found = verify(strategy, sizes, engine="symbolic")
    assert (found.verdict, found.graphs, found.cases) == (expected.verdict, None, None)
    assert found.by_size == dict.fromkeys(expected.by_size)
    if loss := found.counterexample:
        assert len(loss.graph) == len(expected.counterexample.graph)
        assert lookup(name).contains(Graph.from_networkx(loss.graph))


@pytest.mark.parametrize("name", ["triangle-free", "max-degree-3"])
def test_a_loss_outside_the_class_is_not_reported(name):
    def losing_outside(view):
        return None if name == "max-degree-3" and len(view.neighbors) > 3 else base(view)

    base = load_strategy("dfs" if name == "max-degree-3" else ROOT / "experiments/triangle-free-4.rules")
    losing_outside.recolor = base.recolor
    assert verify(losing_outside, "all:..5").verdict == "refuted"
    with mock.patch.object(symbolic_search, "_add_listed", side_effect=AssertionError):
        assert verify(losing_outside, f"{name}:..7", engine="symbolic").verdict == "holds"


def test_a_doubt_that_no_listing_can_settle_is_unknown():
    result = verify("tree", "max-degree-2:33..34", engine="symbolic")
    assert (result.verdict, result.by_size) == ("unknown", {}) and "needs nauty's geng" in result.limit


def test_no_count_is_reported_where_there_is_none(tmp_path):
    code, result = cli_json("verify", "dfs", "triangle-free:2..4", "--engine", "symbolic")
    assert (code, result["graphs"], result["by_size"]) == (0, None, {"2": None, "3": None, "4": None})
    assert "graphs of 1 to 5 vertices, uncounted" in str(verify("dfs", "max-degree-3:..5", engine="symbolic"))
    assert verify("dfs", "triangle-free:..8").graphs == 357
    job = '[[job]]\ncommand = "verify"\nstrategy = "dfs"\ngraphs = "triangle-free:..5"\nengine = "symbolic"\n'
    (tmp_path / "c.toml").write_text(job)
    show(done := run(tmp_path / "c.toml", tmp_path / "out", workers=1), tmp_path / "report.html")
    assert "uncounted" in str(done) and "uncounted" in (tmp_path / "report.html").read_text()


@examples(40)
@given(strategies, st.integers(1, 4))
def test_a_small_loss_is_the_listings_own(strategy, low):
    found, expected = (verify(strategy, f"all:{low}..5", engine=engine) for engine in ("symbolic", "plain"))
    assert without_states(found) == without_states(expected)


def test_the_counts():
    """OEIS A001349 and A005142."""
    assert [counting.connected_graphs(n) for n in (9, 11, 14)] == [261_080, 1_006_700_565, 29_003_487_462_848_061]
    assert [counting.connected_bipartite_graphs(n) for n in (10, 11, 12)] == [4032, 25_598, 212_780]
    for name, count in counting.COUNTS.items():
        assert [count(n) for n in range(1, 8)] == [len(list(CLASSES[name].members(n))) for n in range(1, 8)]


@pytest.mark.parametrize(
    ("strategy", "sizes"),
    [long("dfs", "..12"), long("general6", "..13"), ("recolorer", "..9"), ("dfs-n:9", 9), long("dfs-n:10", 10)],
)
def test_known_wins(strategy, sizes):
    result = verify(strategy, f"all:{sizes}")
    assert (result.verdict, result.by_size[9 if sizes != 10 else 10]) == (
        "holds",
        11_716_571 if sizes == 10 else 261_080,
    )


@pytest.mark.parametrize(
    ("strategy", "size"),
    [("small-dfs:8", 11), long(SAMPLES / "four-colors-to-8.rules", 9)],
    ids=["small-dfs", "four"],
)
def test_known_losses(strategy, size):
    loss = verify(strategy, f"all:..{size}", engine="symbolic").counterexample
    assert (len(loss.graph), loss.shortest, check(loss).verdict) == (size, True, "valid")


def test_a_range_means_just_those_sizes():
    assert len(verify("dfs-n:6", "all:6..9", engine="symbolic").counterexample.graph) == 7
    assert len(verify("tree", "all:100").counterexample.graph) == 100


def test_the_same_on_every_run_and_without_geng():
    runs = [cli_json("verify", "small-dfs:6", "all:..40", env={"PYTHONHASHSEED": seed, "PATH": ""}) for seed in "12"]
    assert runs[0] == runs[1] and runs[0][0] == 1 and runs[0][1]["counterexample"]["graph6"][0] == chr(63 + 9)


def test_a_function_is_blamed_only_for_views_that_arise():
    dfs = load_strategy("dfs")

    def fragile(view):
        if len(view.neighbors) > 7 or (view.color == 0 and 7 in view.neighbors and 0 in view.neighbors):
            raise ZeroDivisionError
        return dfs(view)

    assert verify(fragile, "all:..8", engine="symbolic").verdict == "holds"
    with pytest.raises(InputError, match="ZeroDivisionError"):
        verify(fragile, "all:9", engine="symbolic")


@pytest.mark.parametrize("limits", [{"seconds": 0.7}, {"max_memory": "3M"}, {"max_memory": "1k"}])
def test_a_limit_is_unknown_and_gives_the_size_covered(limits):
    result = verify("recolorer", "all:..40", **limits)
    assert result.verdict == "unknown" and all(n == counting.connected_graphs(k) for k, n in result.by_size.items())
    assert not result.by_size or f"largest size that was covered is {max(result.by_size)}" in str(result)


def test_a_full_table_is_a_limit():
    with mock.patch("adversary.engines.symbolic.diagrams._MOST_NODES", 12_000):
        result = verify("recolorer", "all:..12")
    assert result.verdict == "unknown" and "memory" in result.limit


def test_auto_goes_back_to_the_listing_if_that_is_faster():
    with mock.patch.multiple(symbolic_search, _LEAST_STEPS=30, _STEPS_PER_GRAPH=0):
        result = verify("dfs", "bipartite:..9" if CLASSES["all"].can_list(9) else "all:..8")
    assert result.verdict == "holds" and result.graphs in (984, 12_113) and result.states > 10_000


def test_options_that_need_the_listing_get_it(caplog):
    assert verify("dfs-n-printed:5", "all:5", engine="symbolic", all_cases=True).failing_cases == 16
    assert "listed" in caplog.text
    for other in ("trees:..5", ["all:3", "all:4"], graphs("all:4", where=nx.is_tree)):
        with pytest.raises(InputError, match="Leave out --engine"):
            verify("dfs", other, engine="symbolic")


def test_a_hunt_exhausts_with_it():
    result = hunt("small-dfs:8", "all:..60", seconds=300)
    assert (len(result.counterexample.graph), result.smallest, result.exhausted_up_to) == (11, True, 10)
    assert hunt(lambda view: STOP, "all:30..40").counterexample.graph.order() == 30


def test_a_campaign_runs_it(tmp_path):
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "general6"\ngraphs = "all:..10"')
    assert run(tmp_path / "c.toml", tmp_path / "out", workers=1).jobs[0].result["by_size"]["10"] == 11_716_571


def test_a_users_own_class_is_not_blamed_either():
    class Recorded(Strategy):
        name, learning, answers = "recorded", True, {}

        def explain(self, view):
            return (
                self.answers.setdefault(view, load_strategy("dfs").explain(view))
                if self.learning
                else self.answers[view]
            )

    verify(strategy := Recorded(), "all:..5", engine="plain")
    strategy.learning = False
    assert verify(strategy, "all:..5", engine="symbolic").verdict == "holds"


def test_a_limit_before_the_replay_mentions_the_loss():
    with mock.patch.object(symbolic_search, "traced", side_effect=MemoryError):
        result = verify("small-dfs:6", "all:..12")
    assert result.verdict == "unknown" and "signs of a loss on 9 vertices" in result.limit


def test_a_search_gives_back_its_table_at_once():
    with collector_paused():
        before = psutil.Process().num_threads()
        for _ in range(10):
            verify("dfs", "all:..4", engine="symbolic")
        assert wait_for(lambda: psutil.Process().num_threads() <= before + 2, seconds=30)


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_under_a_limit_on_the_address_space():
    limited = functools.partial(resource.setrlimit, resource.RLIMIT_AS, (3 * 2**30,) * 2)
    assert cli_json("verify", "general6", "all:..9", preexec_fn=limited)[1]["verdict"] == "holds"


@pytest.mark.long
def test_auto_lists_the_graphs_when_the_diagrams_get_large():
    result = verify(SAMPLES / "untidy.rules", "all:..8")
    assert (result.verdict, result.counterexample.graph6) == ("refuted", "GCOedg") and result.states > 10**6
