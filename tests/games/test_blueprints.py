"""What theorems take from `games`: the blueprints and the inclusions."""

import functools
import itertools

import networkx as nx
import pytest

from games.classes import inclusions, registry
from games.classes.blueprints import BLUEPRINTS, reaches
from games.sets import ClassRange

NAMES = [*registry.CLASSES, *(f"{stem}-{k}" for stem in ("circumference", "max-degree") for k in range(6))]


def members(name, most):
    return list(ClassRange(name, 1, most).members())


def built(blueprint, n):
    """Every graph of n vertices that the blueprint builds. Its root is vertex 0."""

    @functools.cache
    def trees(name, size):
        role = blueprint.roles[name]
        return [
            (name, (*one, *others))
            for taken in range(size)
            for child in role.one_of
            for one in ([(tree,) for tree in trees(child, taken)] if child else [()] * (taken == 0))
            for others in forests(role.any_of, size - 1 - taken)
        ]

    @functools.cache
    def forests(names, size):
        parts = ((taken, tree) for taken in range(1, size + 1) for name in names for tree in trees(name, taken))
        found = {tuple(sorted((tree, *rest))) for taken, tree in parts for rest in forests(names, size - taken)}
        return found if size else {()}

    def add(graph, tree, above):
        graph.add_node(vertex := len(graph))
        graph.add_edges_from((vertex, above[-d]) for d in blueprint.roles[tree[0]].up if d <= len(above))
        for child in tree[1]:
            add(graph, child, [*above, vertex])
        return graph

    return [add(nx.Graph(), tree, []) for tree in trees("root", n)]


def form(graph, root):
    """Equal for isomorphic graphs, and at these sizes for few others."""
    graph = nx.Graph(graph)
    triangles = nx.triangles(graph)
    nx.set_node_attributes(graph, {v: (v == root, triangles[v], nx.eccentricity(graph, v)) for v in graph}, "label")
    return nx.weisfeiler_lehman_graph_hash(graph, node_attr="label", iterations=4)


@pytest.mark.filterwarnings("ignore:The hashes")
@pytest.mark.parametrize("name", BLUEPRINTS)
def test_a_blueprint_builds_just_its_class(name):
    blueprint = BLUEPRINTS[name]
    for n in range(1, 8):
        wanted = [graph.to_networkx() for graph in ClassRange(name, n, n).members()]
        roots = range(n) if blueprint.starts_at_root else [None]
        expected = {form(graph, root) for graph in wanted for root in roots}
        assert {form(graph, roots[0]) for graph in built(blueprint, n)} == expected


@pytest.mark.parametrize("name", BLUEPRINTS)
def test_a_block_is_joined_to_nothing_above_its_parent(name):
    blueprint = BLUEPRINTS[name]
    assert all(reaches(blueprint)[block] == 1 for block in blueprint.blocks)
    assert all(set(blueprint.blocks) <= set(role.any_of) for role in blueprint.roles.values())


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
