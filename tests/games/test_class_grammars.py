"""What theorems take from `games`: the grammars of the built-in classes, and the inclusions."""

import itertools
import math

import networkx as nx
import pytest
from derivations import expansions, grammars
from hypothesis import given
from support import cli, examples

from adversary import parse_grammar
from games.classes import inclusions, registry
from games.classes.grammars import TEXTS, begins_anywhere, grammar_of
from games.set_kinds import ClassRange

NAMES = [*registry.CLASSES, *(f"{stem}-{k}" for stem in ("circumference", "max-degree") for k in range(6))]


def members(name, most):
    return list(ClassRange(name, 1, most).members())


def form(graph, root):
    """Equal for isomorphic graphs, and at these sizes for few others."""
    graph = nx.Graph(graph)
    triangles = nx.triangles(graph)
    nx.set_node_attributes(graph, {v: (v == root, triangles[v], nx.eccentricity(graph, v)) for v in graph}, "label")
    return nx.weisfeiler_lehman_graph_hash(graph, node_attr="label", iterations=4)


@pytest.mark.filterwarnings("ignore:The hashes")
@pytest.mark.parametrize("name", TEXTS)
def test_a_grammar_builds_just_its_class(name):
    grammar, most = grammar_of(name), 6 if name == "circumference-4" else 7
    root = 0 if begins_anywhere(grammar) else None
    wanted = [graph.to_networkx() for graph in members(name, most)]
    expected = {form(graph, vertex) for graph in wanted for vertex in (graph if root == 0 else [None])}
    assert {form(graph, root) for graph in expansions(grammar, most)} == expected
    assert grammar.greatest_degree == ({None: math.inf}.get(d := inclusions.greatest_degree(name), d))


def test_a_listed_grammar_loads(caplog):
    assert parse_grammar(cli("list", "Ladders").stdout).text == grammar_of("ladders").text
    assert [parse_grammar(text).text for text in TEXTS.values()] and not caplog.text
    assert "planar has no grammar" in cli("list", "planar").stderr
    assert "leave out the sizes" in cli("list", "trees:..4").stderr


@examples(60)
@given(grammars)
def test_no_member_is_above_the_greatest_degree(grammar):
    built = expansions(grammar, int(grammar.smallest[0][0]) + 2)
    assert max(degree for graph in built for _, degree in graph.degree) <= grammar.greatest_degree


@pytest.mark.parametrize("name", NAMES)
def test_inclusions(name):
    known = registry.lookup(name)
    small = members(name, 12 if known.build and name != "trees" else 6)
    for larger in inclusions.containing(name)[1:]:
        contains = registry.lookup(larger).contains
        for graph in small:
            others = () if contains else ClassRange(larger, graph.size, graph.size).members()
            assert (
                contains(graph)
                if contains
                else any(nx.is_isomorphic(graph.to_networkx(), o.to_networkx()) for o in others)
            )
    if (degree := inclusions.greatest_degree(name)) is not None:
        assert max(map(len, itertools.chain(*(graph.adjacency for graph in small)))) <= degree
