"""The known verdicts and counts, from a separate implementation of the game."""

import networkx as nx
import pytest

from adversary import graphs, load_strategy, verify
from games.graph import Graph
from games.play import replay
from games.rules import Model
from strategies import catalog


@pytest.mark.parametrize("name", catalog.summaries())
def test_every_built_in_stops_on_one_vertex(name):
    assert verify(name.replace(":N", ":5").replace(":K", ":3"), "all:1").verdict == "holds"


@pytest.mark.parametrize(
    ("strategy", "spec"),
    [
        ("tree", "trees:..10"),
        ("dfs", "all:..8"),
        ("recolorer", "all:..8"),
        ("small-dfs:3", "circumference-3:..7"),
        ("small-dfs:4", "circumference-4:..7"),
        *[(f"dfs-n:{n}", f"all:{n}") for n in (5, 6, 7)],
        ("square-path-printed", "square-paths:..5"),
        ("square-path", "square-paths:..30"),
    ],
)
def test_holds(strategy, spec):
    assert verify(strategy, spec).verdict == "holds"


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize(
    ("strategy", "spec", "failing"),
    [
        *[("tree", f"all:{n}", failing) for n, failing in [(3, 3), (4, 12), (5, 74)]],
        ("small-dfs:3", "all:5", 32),
        ("dfs-n-printed:5", "all:5", 16),
        ("dfs-n-printed:6", "all:6", 96),
        *[("square-path-printed", f"square-paths:{n}", failing) for n, failing in [(6, 2), (7, 4), (8, 6), (9, 7)]],
        ("recolorer-printed", "all:5", 1),
    ],
)
def test_failing_cases(strategy, spec, failing, engine):
    result = verify(strategy, spec, all_cases=True, engine=engine)
    assert (result.verdict, result.failing_cases) == ("refuted", failing)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize(
    ("strategy", "spec", "code", "start", "failure", "walk"),
    [
        ("tree", "all:..5", "Bw", 0, "loop", None),
        ("small-dfs-printed:3", "circumference-3:..7", "CV", 0, "premature-stop", (0, 3, 2, 0)),
        ("square-path-printed", "square-paths:..9", "EzKW", 1, "premature-stop", (1, 2, 1, 3, 2, 0, 1)),
        ("recolorer-printed", "all:..5", "DQw", 3, "loop", None),
    ],
)
def test_smallest_failures(strategy, spec, code, start, failure, walk, engine):
    found = verify(strategy, spec, engine=engine).counterexample
    assert (found.graph6, found.start, found.failure, found.walk) == (code, start, failure, walk or found.walk)


def test_dfs_n_as_printed_stops_on_a_late_vertex():
    trace = replay(load_strategy("dfs-n-printed:5"), Graph.parse("DEw"), [0, 3, 1, 4, 2, 4], Model())
    assert trace.failure == "wrong-stop"


def test_the_printed_square_path_algorithm_fails_at_every_size_from_six():
    assert {verify("square-path-printed", f"square-paths:{n}").verdict for n in range(6, 19)} == {"refuted"}


def every_block(test):
    return lambda graph: all(test(graph.subgraph(block)) for block in nx.biconnected_components(graph))


def is_cycle(graph):
    return all(degree == 2 for _, degree in graph.degree)


def is_complete_bipartite(graph):
    return nx.is_bipartite(graph) and graph.size() == len(side := nx.bipartite.sets(graph)[0]) * (
        len(graph) - len(side)
    )


DIAMOND, PAW = nx.diamond_graph(), nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])


@pytest.mark.parametrize(
    ("strategy", "belongs", "cases", "fails_on"),
    [
        ("general6", None, 6781, None),
        ("blocks5", every_block(lambda b: nx.density(b) == 1 or not any(nx.triangles(b).values())), 1117, DIAMOND),
        ("cactus4", every_block(lambda b: is_cycle(b) or is_complete_bipartite(b)), 776, DIAMOND),
        ("tree-cycle3", lambda graph: nx.is_tree(graph) or is_cycle(graph), 167, PAW),
    ],
)
def test_later_algorithms(strategy, belongs, cases, fails_on):
    result = verify(strategy, graphs("all:..7", where=belongs))
    assert (result.verdict, result.cases) == ("holds", cases)
    assert fails_on is None or verify(strategy, fails_on).verdict == "refuted"
