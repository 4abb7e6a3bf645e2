"""Proofs by counting, held to the plain rules."""

import functools
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, connected_graphs, examples, lines_of, long, random_play, seeds, verdict_on

from adversary import check, parse_rules, prove, show
from adversary.base.runtime.budget import Budget
from adversary.checkers.saved_theorem import accept
from adversary.checkers.theorem.counting import Counting, Position
from adversary.checkers.theorem.statement import Statement
from adversary.engines.oracle import Oracle
from adversary.prover.routes import Routes
from games.graph import Graph
from games.set_kinds import WholeClass

CLIQUE_RULES = "colors: 2\nblank -1 -> 1 stay\n1 +blank -> keep blank\n1 -> stop\nblank -> 2 1"
WITH_A_SPLIT = SAMPLES / "theorem-counting-v3.theorem"
PROPERTIES = {
    "all": lambda graph: True,
    "bipartite": nx.is_bipartite,
    "triangle-free": lambda graph: not any(nx.triangles(graph).values()),
    "max-degree-3": lambda graph: max(degree for _, degree in graph.degree) <= 3,
}


@functools.cache
def accepted(version):
    return accept((SAMPLES / f"theorem-counting-v{version}.theorem").read_bytes(), Budget())


def member_like(drawn, graph_class):
    """As many of the drawn edges as the class allows, on the part that they connect to the first vertex."""
    if graph_class == "complete":
        return nx.complete_graph(len(drawn))
    graph = nx.empty_graph(len(drawn))
    for edge in drawn.edges:
        graph.add_edge(*edge)
        if not PROPERTIES[graph_class](graph):
            graph.remove_edge(*edge)
    return nx.convert_node_labels_to_integers(graph.subgraph(nx.node_connected_component(graph, 0)), ordering="sorted")


def counted(closed, graph, shades, agent, start, memory=0):
    """The position of a real state, and the types of its other vertices."""

    def counts(vertices, caps):
        return tuple(min([shades[v] for v in vertices].count(shade), cap) for shade, cap in enumerate(caps))

    others, types = set(graph) - {agent}, 0
    for vertex, distance in nx.shortest_path_length(graph, agent).items():
        across = closed.statement.graph_class == "bipartite" and distance % 2
        fields = [*counts(graph[vertex], closed.caps), distance == 1, vertex == start, shades[vertex], across]
        types |= closed.types.only(fields) * (vertex != agent)
    near = counts(graph[agent], closed.caps)
    return Position(shades[agent], agent == start, near, counts(others, closed.totals), memory), types


def shade_of(old, new, colors, splits):
    return next((shade for shade, split in enumerate(splits, colors + 1) if tuple(split) == (old, new)), new)


@examples(100)
@given(st.sampled_from([1, 2, 3]), connected_graphs(1, 10, 14), seeds)
def test_real_states_lie_in_the_counted_set(version, drawn, seed):
    theorem, rng = accepted(version), random.Random(seed)
    closed, graph = theorem.closed, member_like(drawn, theorem.closed.statement.graph_class)
    start, shades, last = rng.randrange(len(graph)), [closed.unvisited] * len(graph), None
    for coloring, agent, _, memory in random_play(theorem, Graph.from_networkx(graph), start, rng):
        if last:
            left, old = last
            shades[left] = shade_of(old, coloring[left], theorem.rules.colors, closed.splits)
        shades[agent], last = shades[agent] % closed.unvisited, (agent, coloring[agent])
        position, types = counted(closed, graph, shades, agent, start, memory)
        assert not types & ~closed.beside[position]
        for connected in closed.connected:
            inside = graph.subgraph(vertex for vertex in graph if shades[vertex] in connected)
            assert not inside or nx.is_connected(inside)


@pytest.mark.parametrize("graph_class", [*PROPERTIES, "complete"])
@examples(160)
@given(connected_graphs(2, 7, 10), seeds)
def test_any_move_on_a_member_is_covered(graph_class, drawn, seed):
    """A random walk that paints at random, with random splits and caps."""
    graph, rng, colors = member_like(drawn, graph_class), random.Random(seed), 2
    splits = [[rng.randint(0, colors), rng.randint(1, colors)] for _ in range(rng.randint(0, 2))]
    splits = splits[:1] if splits[:1] == splits[1:] else splits
    caps, totals = ([rng.randint(1, 2) for _ in range(colors + 2 + len(splits))] for _ in range(2))
    header = {"class": graph_class, "version": 3, "from": 2, "memory_states": 1, "colors": colors, "recolor": True}
    header |= {"splits": splits, "caps": caps, "totals": totals, "connected": [], "rules": []}
    closed, listed = Counting(Statement(header, lambda size: None), header), {}
    closed.require_listed = lambda position, types: listed.update({position: listed.get(position, 0) | types})
    agent = start = rng.randrange(len(graph))
    coloring, shades = [0] * len(graph), [closed.unvisited * (vertex != start) for vertex in range(len(graph))]
    following = list(closed.openings())
    for _ in range(10):
        position, types = counted(closed, graph, shades, agent, start)
        assert position in following and not types & ~listed[position]
        target, paint = rng.choice(list(graph[agent])), rng.randint(0, colors)
        rules = [[None, [], paint, coloring[target], None, None]]
        closed.statement, closed.beside[position] = Statement(header | {"rules": rules}, lambda size: None), types
        listed.clear()
        following = [after for after, _ in closed.moves(position)]
        shades[agent], coloring[agent] = shade_of(coloring[agent], paint, colors, splits), paint
        shades[target], agent = shades[target] % closed.unvisited, target


@pytest.mark.parametrize(
    ("graph_class", "members"),
    [
        long("bipartite", "connected bipartite graph"),
        ("triangle-free", "connected triangle-free graph"),
        ("max-degree-3", "connected graph of degree at most 3"),
    ],
)
def test_a_theorem_on_a_property_says_so_and_no_more(graph_class, members):
    routes = Routes(
        Oracle.of("one-bit", None, budget := Budget()), WholeClass(graph_class), budget, counting=1, detour=1
    )
    theorem = routes.all[0].advance(10**7)  # `prove` may be quicker with a theorem on all graphs
    assert theorem.on == graph_class and f"wins on every {members}, from" in check(theorem).message
    header, *rest = lines_of(theorem)
    assert header["version"] == 3 and verdict_on([header | {"class": "all"}, *rest]) == "invalid"


def test_two_colors_explore_complete_graphs():
    theorem = prove(parse_rules(CLIQUE_RULES), "complete").theorem
    assert "(write-once, 2 colors) wins on every complete graph" in check(theorem).message
    header, *rest = lines_of(theorem)
    for changes in (
        *({"class": name} for name in ("all", "bipartite", "triangle-free", "max-degree-9", "max-degree-٣")),
        {"splits": [[0, 1]]},
        {"splits": [[0, 3]]},
        {"splits": [[0, 1]] * 10_000},
    ):
        assert verdict_on([header | changes, *rest]) == "invalid"


def test_the_page_names_the_split(tmp_path):
    show(WITH_A_SPLIT, tmp_path / "t.html")
    page = (tmp_path / "t.html").read_text()
    assert "head (after path) stands for the head vertices that were path" in page
    assert "The start is blank, path or head (after path)." in page


@pytest.mark.long
def test_the_prover_finds_the_split_under_any_order_of_the_colors():
    text = (
        (ROOT / "experiments/triangle-free-4.rules").read_text().replace("path fin head neigh", "neigh head fin path")
    )
    header, *_ = lines_of(prove(parse_rules(text), "triangle-free", seconds=300).theorem)
    assert (header["class"], header["splits"]) == ("triangle-free", [[4, 2]])
