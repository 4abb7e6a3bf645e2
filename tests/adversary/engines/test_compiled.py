"""The compiled engine and each of its reductions, held to the plain engine."""

import itertools

import networkx as nx
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import cli_json, connected_graphs, examples, random_strategies, symmetric_graphs

from adversary import Move, View, check, graphs, load_strategy, verify
from adversary.base.runtime.budget import Budget
from adversary.engines.compiled.batch import Batch
from adversary.engines.compiled.machine import Machine
from adversary.engines.compiled.shortest import CompiledShortener
from adversary.engines.oracle import Oracle
from adversary.engines.shortest import TooLargeError
from games.graph import Graph
from games.play import NotAPlayError, replay
from games.rules import Model

reductions = st.sets(st.sampled_from(["choice-points", "orbits", "twins"])).map(sorted)


def summary(result):
    found = result.counterexample
    return (
        result.verdict,
        result.cases,
        result.failing_cases,
        found and (found.graph6, found.walk, found.failure, found.shortest),
    )


@examples(900)
@given(random_strategies, connected_graphs() | symmetric_graphs(), reductions)
def test_same_verdict_and_counterexample(strategy, graph, without):
    plain = verify(strategy, graph, all_cases=True, engine="plain")
    compiled = verify(strategy, graph, all_cases=True, engine="compiled", without=without)
    assert summary(compiled) == summary(plain)
    assert plain.counterexample is None or check(compiled.counterexample).verdict == "valid"


@examples(60)
@given(random_strategies, connected_graphs(17, 80, extra=2), reductions)
def test_graphs_too_big_for_one_word(strategy, graph, without):
    graph = nx.convert_node_labels_to_integers(graph.subgraph(nx.shortest_path(graph, 0, len(graph) - 1)))
    nx.add_path(graph, [0, *range(len(graph), 70), 1])
    graph.add_edges_from([(5, 70), (5, 71), (40, 72)])
    plain = verify(strategy, graph, start=3, engine="plain", max_memory="100M")
    assume(plain.limit is None)
    assert summary(verify(strategy, graph, start=3, engine="compiled", without=without)) == summary(plain)


@pytest.mark.parametrize("n", [100, 127, 128, 129, 300])
def test_more_colors_than_a_signature_or_a_byte_holds(n):
    dfs = load_strategy("dfs")

    def faulty(view):
        return Move(view.color, view.color + 1) if view == View(n - 4, (n - 5, n - 3)) else dfs(view)

    for strategy in (dfs, faulty):
        plain, compiled = (verify(strategy, f"cycles:{n}", start=0, engine=engine) for engine in ("plain", "compiled"))
        assert summary(plain) == summary(compiled)
        assert plain.verdict == ("holds" if strategy is dfs else "refuted")


@pytest.mark.parametrize("strategy", ["dfs", "general6", "recolorer"])
def test_without_reductions_the_state_counts_agree(strategy):
    assert (
        verify(strategy, "all:..5", engine="compiled", without=["all"]).states
        == verify(strategy, "all:..5", engine="plain").states
    )


@examples(150)
@given(random_strategies, connected_graphs(most=5))
def test_no_losing_play_is_shorter(strategy, graph):
    found = verify(strategy, graph, engine="compiled").counterexample
    assume(found and len(found.walk) < 10)
    board = Graph.from_networkx(graph)
    walks = [[start] for start in graph]
    for walk in walks:
        if len(walk) >= len(found.walk):
            break
        try:
            assert replay(strategy, board, walk, Model(strategy.recolor, strategy.memory)).failure is None
        except NotAPlayError as error:
            if "before the play" in str(error):
                walks.extend([*walk, other] for other in graph[walk[-1]])


def test_orbits_and_twins_are_those_of_the_graph():
    members = list(graphs("all:6").members())
    batch = Batch(members, orbits=True)
    for index, graph in enumerate(member.to_networkx() for member in members):
        maps = list(nx.vf2pp_all_isomorphisms(graph, graph))
        assert list(batch.orbit[index]) == [min(image[vertex] for image in maps) for vertex in graph]
        twins = [min(b for b in graph if set(graph[a]) - {b} == set(graph[b]) - {a}) for a in graph]
        assert list(batch.graphs.twin[6 * index : 6 * index + 6]) == twins


@pytest.mark.parametrize(
    ("strategy", "spec", "all_cases"),
    [
        ("dfs", "all:..7", False),
        ("small-dfs:4", "all:..7", False),
        ("tree", "all:..7", True),
        ("small-dfs:5", "grids:12", False),
    ],
)
def test_the_answer_does_not_depend_on_the_workers(strategy, spec, all_cases):
    answers = [verify(strategy, spec, all_cases=all_cases, workers=n, engine="compiled").to_json() for n in (1, 2, 5)]
    assert answers[0] == answers[1] == answers[2]


def test_pauses_change_nothing(monkeypatch):
    before = verify("recolorer-printed", "all:..6", all_cases=True, engine="compiled").to_json()
    monkeypatch.setattr("adversary.engines.compiled.machine._FUEL", 3)
    assert verify("recolorer-printed", "all:..6", all_cases=True, engine="compiled").to_json() == before


def test_a_search_for_a_shorter_play_that_gives_up_keeps_its_walk():
    budget, walk = Budget(), [1, 2, 1, 3, 2, 0, 1]
    machine = Machine(Oracle(load_strategy("square-path-printed"), None, budget), budget)
    shortener = CompiledShortener(walk, machine, Graph.parse("EzKW"), twins=True, allowance=1000)
    with pytest.raises(TooLargeError):
        shortener.shorten_all()
    assert shortener.walk == walk


@pytest.mark.parametrize(
    ("strategy", "spec", "start"),
    [("dfs", "complete:14", None), ("tree", "stars:50", None), ("tree", "paths:20000", 7)],
)
def test_symmetric_and_long_graphs_take_few_states(strategy, spec, start):
    result = verify(strategy, spec, start=start, max_memory="20M")
    assert result.verdict == "holds"
    assert result.states <= 4 * max(result.by_size)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize(("limit", "word"), [({"seconds": 0.05}, "time"), ({"max_memory": "2M"}, "memory")])
def test_a_limit_is_unknown(engine, limit, word):
    result = verify("dfs", nx.random_regular_graph(4, 40, seed=1), engine=engine, **limit)
    assert result.verdict == "unknown"
    assert word in result.limit


def test_an_endless_stream_is_read_lazily():
    assert verify("tree", (nx.cycle_graph(n) for n in itertools.count(3)), engine="compiled").verdict == "refuted"


def test_the_kernels_run_uncompiled():
    arguments = ("verify", "recolorer-printed", "all:..5", "--all", "--engine", "compiled")
    assert cli_json(*arguments, env={"NUMBA_DISABLE_JIT": "1", "PYTHONWARNINGS": "error::RuntimeWarning"}) == cli_json(
        *arguments
    )
