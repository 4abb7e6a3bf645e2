import itertools
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli_json, long

from adversary import STOP, InputError, check, graphs, hunt, load_strategy, verify
from adversary.base.runtime.budget import Budget
from adversary.engines.oracle import Oracle
from adversary.judging.hunt import probe, surgery
from adversary.judging.hunt.adversaries import lower_bound_graphs
from adversary.judging.hunt.shapes import SHAPES
from games.classes.registry import lookup


@pytest.fixture(autouse=True)
def brief(monkeypatch):
    monkeypatch.setattr("adversary.judging.hunt.shrinker._WANDERING", 100_000)
    monkeypatch.setattr("adversary.judging.hunt.chase._SECOND_LOOK", 100_000)
    monkeypatch.setattr("adversary.judging.hunt.territory.Territory.can_list", lambda self, n: n <= 6)


def stops_when(trigger, base="dfs"):
    correct = load_strategy(base)
    return lambda view: STOP if trigger(view) else correct(view)


def test_a_deep_fault_is_found_shrunk_and_repeatable():
    first, second = (hunt("small-dfs:12", "all:..60", seed=3) for _ in range(2))
    assert (first.verdict, first.smallest) == ("refuted", False)
    assert len(first.counterexample.graph) <= 15
    assert check(first.counterexample).verdict == "valid"
    assert first.counterexample == second.counterexample


@pytest.mark.parametrize(
    "name",
    [
        long("bipartite"),
        "planar",
        "cacti",
        "trees",
        "circumference-4",
        "max-degree-3",
        "ladders",
    ],
)
def test_the_hunt_never_leaves_its_class(name, monkeypatch):
    tried, original = [], probe.Prober.probe
    monkeypatch.setattr(
        probe.Prober, "probe", lambda self, graph, *a, **k: tried.append(graph) or original(self, graph, *a, **k)
    )
    result = hunt(stops_when(lambda view: view.color == 17), f"{name}:33..44", seconds=120)
    assert result.verdict == "refuted"
    for graph in tried:
        known = lookup(name)
        assert 33 <= graph.size <= 44 and graph.is_connected()
        assert known.contains(graph) if known.contains else graph in known.members(graph.size)


def test_a_users_predicate_is_a_class():
    result = hunt(stops_when(lambda view: view.color == 14), graphs("all:33..40", where=nx.is_chordal), seconds=120)
    assert nx.is_chordal(result.counterexample.graph)


def test_only_exhaustion_gives_holds_or_smallest():
    assert hunt("dfs", "all:..5").verdict == "holds"
    small = hunt("tree", "all:..60")
    assert (small.counterexample.graph6, small.smallest) == ("Bw", True)
    nothing = hunt("dfs", "all:..60", seconds=1)
    assert (nothing.verdict, nothing.counterexample) == ("unknown", None)
    assert "time limit" in str(nothing)


def test_an_endless_stream_never_holds(monkeypatch):
    monkeypatch.setattr("adversary.judging.hunt.territory._MOST_LISTED", 5)
    result = hunt("dfs", itertools.repeat(nx.path_graph(3)), seconds=1)
    assert (result.verdict, result.exhausted_up_to) == ("unknown", 0)


def test_an_empty_class_is_bad_input():
    with pytest.raises(InputError, match="empty"):
        hunt("dfs", graphs("all:..4", where=lambda graph: False))


def test_the_caterpillar_adversary_joins_leaves_where_colors_repeat():
    origin, graph = next(lower_bound_graphs(Oracle(load_strategy("small-dfs:3"), None, Budget()), 1, 30))
    assert (origin, [len(cycle) for cycle in nx.cycle_basis(graph.to_networkx())]) == ("joined caterpillar", [7])
    assert verify("small-dfs:3", graph).verdict == "refuted"


@given(st.integers(1, 40), st.integers(0, 10**6))
def test_shapes_are_connected_and_mutations_keep_within_their_room(n, seed):
    rng = Random(seed)
    for shape in SHAPES.values():
        graph = surgery.simple(n, shape(rng, n))
        assert graph.is_connected()
        assert surgery.mutated(graph, 0, 3, rng).size <= n + 3


def test_the_command():
    status, result = cli_json("hunt", "small-dfs:3", "bipartite:..40")
    assert (status, result["smallest"]) == (1, True)
    assert nx.is_bipartite(nx.from_graph6_bytes(result["counterexample"]["graph6"].encode()))
