import itertools
import subprocess

import networkx as nx
import pytest
from hypothesis import given
from support import connected_graphs, long, needs_geng

from adversary import InputError, graphs
from games.classes import enumeration, predicates, registry
from games.graph import Graph

SIZES = {
    "all": [1, 1, 2, 6, 21, 112, 853, 11117],
    "trees": [1, 1, 1, 2, 3, 6, 11, 23, 47, 106],
    "bipartite": [1, 1, 1, 3, 5, 17, 44, 182],
    "triangle-free": [1, 1, 1, 3, 6, 19, 59, 267],
    "cacti": [1, 1, 2, 4, 9, 23, 63, 188],
    "planar": [1, 1, 2, 6, 20, 99, 646, 5974],
    "max-degree-3": [1, 1, 2, 6, 10, 29, 64, 194],
    "circumference-3": [1, 1, 2, 3, 7, 16, 41],
    "circumference-4": [1, 1, 2, 6, 13, 40, 128],
}


def size_of(spec):
    return sum(1 for _ in graphs(spec).members())


@pytest.mark.parametrize("name", [long(name) if name == "planar" else name for name in SIZES])
def test_class_sizes_without_geng(name, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert [size_of(f"{name}:{n}") for n in range(1, len(SIZES[name]) + 1)] == SIZES[name]


@needs_geng
@pytest.mark.parametrize(
    ("spec", "size"), [("bipartite:9", 730), ("triangle-free:9", 1380), ("cacti:9", 596), ("max-degree-3:9", 531)]
)
def test_larger_classes_stream_from_geng(spec, size):
    assert size_of(spec) == size


@needs_geng
def test_the_catalog_is_what_geng_prints():
    for n in range(1, 9):
        codes = subprocess.run([enumeration.find_geng(), "-cq", str(n)], capture_output=True, text=True).stdout
        assert sorted(codes.split()) == sorted(graph.graph6 for graph in enumeration.catalog(n))


@needs_geng
@pytest.mark.parametrize(("name", "n"), [("all", 6), ("trees", 9), ("bipartite", 9)])
def test_shards_partition_a_class(name, n):
    members = registry.lookup(name).members
    parts = [graph.graph6 for index in range(3) for graph in members(n, (index, 3))]
    assert sorted(parts) == sorted(graph.graph6 for graph in members(n))


def test_without_geng_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="apt-get install nauty"):
        size_of("all:..9")
    assert len(next(iter(graphs("trees:200")))) == 200


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("paths:9", nx.path_graph(9)),
        ("cycles:9", nx.cycle_graph(9)),
        ("stars:9", nx.star_graph(8)),
        ("complete:9", nx.complete_graph(9)),
        ("square-paths:9", nx.power(nx.path_graph(9), 2)),
        ("ladders:10", nx.ladder_graph(5)),
        ("grids:15", nx.grid_2d_graph(3, 5)),
    ],
)
def test_named_families(spec, expected):
    (graph,) = graphs(spec)
    assert nx.is_isomorphic(graph, expected)


@pytest.mark.parametrize("name", [name for name, known in registry.CLASSES.items() if known.build])
def test_built_classes_hold_one_connected_graph_per_type(name):
    for n in range(1, 10 if name == "trees" else 14):
        members = [graph.to_networkx() for graph in registry.lookup(name).members(n)]
        assert all(len(graph) == n and nx.is_connected(graph) for graph in members)
        assert not any(nx.is_isomorphic(a, b) for a, b in itertools.combinations(members, 2))


def test_the_lower_bound_families_have_the_papers_properties():
    assert all(map(nx.is_bipartite, graphs("bipartite-caterpillars:..15", "bipartite-fans:..12")))
    for graph in graphs("circumference-pairs:..16"):
        assert max(map(len, nx.simple_cycles(graph))) == (len(graph) - 2) // 2
    (clique,) = graphs("leafy-cliques:9")
    assert sorted(degree for _, degree in clique.degree) == [1, 1, 4, 6, 6, 6, 6, 6, 6]


@given(connected_graphs(most=11, extra=7))
def test_circumference_against_all_cycles(graph):
    longest = max(map(len, nx.simple_cycles(graph)), default=0)
    for k in range(2, 12):
        assert predicates.has_circumference(Graph.from_networkx(graph), k) == (longest <= k)


def test_sets_come_smallest_first_and_take_predicates_and_generators():
    assert [len(graph) for graph in graphs("cycles:5..6", [nx.path_graph(7), nx.path_graph(2)])] == [2, 5, 6, 7]
    assert sum(1 for _ in graphs("all:6", where=nx.is_eulerian)) == 8
    assert [len(graph) for graph in graphs(lambda: (nx.wheel_graph(n) for n in (5, 4)))] == [5, 4]


@pytest.mark.parametrize(
    ("spec", "word"),
    [
        ("tress:5", "trees"),
        ("trees", "needs sizes"),
        ("trees:7..3", "empty"),
        ("trees:0", "empty"),
        ("trees:3..", "needs sizes"),
        ("cycles:..2", "empty"),
        ("ladders:7", "empty"),
        ("paths:99999999999", "limit"),
        ("complete:900000", "limit"),
        ("all:40", "hunt"),
        ("g6:C?", "connected"),
        ("g6:", "empty"),
        ([], "empty"),
        (iter([]), "empty"),
        (nx.DiGraph([(0, 1)]), "directed"),
        (nx.Graph([(0, 0)]), "self-loop"),
        (nx.Graph(), "empty"),
        (nx.is_tree, "where="),
        (5, "names no graphs"),
    ],
)
def test_bad_sets(spec, word):
    with pytest.raises(InputError, match=word):
        size_of(spec)
