"""Calling from Python: help, the truth of results, other libraries' numbers and graphs, and renamed built-ins."""

import inspect
import json
import pydoc
import re
import typing
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import adversary
from adversary import STOP, InputError, Move, Table, View, check, load_strategy, prove, synthesize, verify
from adversary.base import options as o

FUNCTIONS = [name for name in adversary.__all__ if inspect.isfunction(getattr(adversary, name))]


class Integer:
    """As Sage's, it is no `int`."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    def __hash__(self):
        return hash(self.value)

    def __eq__(self, other):
        return self.value == getattr(other, "value", other)


class SageGraph:
    def __init__(self, edges, directed=False):
        self._edges, self._directed = edges, directed

    def __iter__(self):
        return iter(dict.fromkeys(end for edge in self._edges for end in edge))

    def vertices(self, sort):
        return list(self)

    def edges(self, sort):
        return [(a, b, None) for a, b in self._edges]

    def is_directed(self):
        return self._directed


class IGraph:
    def __init__(self, size, edges, **vs):
        self.vcount, self.get_edgelist, self.vs = lambda: size, lambda: edges, vs
        self.is_directed, self.vertex_attributes = lambda: False, lambda: list(vs)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_shows_a_short_signature(name):
    function = getattr(adversary, name)
    signature = inspect.signature(function)
    assert len(str(signature)) <= 300
    assert all(parameter.annotation is parameter.empty for parameter in signature.parameters.values())
    assert function.__annotations__.keys() == {*signature.parameters, "return"}
    assert "Annotated" not in pydoc.render_doc(function)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_explains_each_parameter_in_the_terms_of_python(name):
    function = getattr(adversary, name)
    summary, _, entries = inspect.getdoc(function).partition("\n\nArgs:\n")
    explained = re.findall(r"^    \*?(\w+) \(.+?\): \S", entries, re.MULTILINE)
    assert explained == list(inspect.signature(function).parameters)
    assert summary and not re.search(r"--[a-z]", summary + entries)


def test_help_is_derived_from_the_options():
    most = o.Option(o.Kind.WHOLE_OR_TEXT, "Up to N vertices, or `any`. Not 0.", "N")
    start = o.Option(o.Kind.TEXT, "Give it twice.", python_help="Where to begin.", python_type="vertex")

    @o.checked
    def count(most: typing.Annotated[int, most], *, start: typing.Annotated[str, start] = "a"):
        """Count.

        Slowly.
        """

    assert count.__doc__.split("\n") == [
        "Count.",
        "",
        "Slowly.",
        "",
        "Args:",
        '    most (int or str): Up to most vertices, or "any". Not 0.',
        "    start (vertex): Where to begin.",
    ]


@pytest.mark.parametrize(
    "call", [lambda: verify("tree", "all:3"), lambda: check(b"BZh9"), lambda: verify("dfs", "all:5", seconds=0)]
)
def test_a_bad_result_is_true_but_warns(call):
    result = call()
    with pytest.warns(UserWarning, match=rf"'{result.verdict}'.*\.verdict") as caught:
        assert result
    assert caught[0].filename == __file__


def test_a_good_result_is_true_in_silence():
    with warnings.catch_warnings(action="error"):
        assert verify("tree", "trees:3")


@pytest.mark.parametrize("number", [Integer, np.int64, np.uint8, np.float64, float, Fraction, Decimal])
def test_every_kind_of_number(number, tmp_path):
    options = {"seed": 1, "workers": 1, "memory_states": 1, "grow_to": 4, "shorten": 0, "seconds": 200}
    found = synthesize("paths:..3", number(3), sees=[number(2)] * 4, **{k: number(v) for k, v in options.items()})
    assert json.loads(json.dumps(found.to_json()))["sees"] == [2] * 4 and type(found.colors) is int
    assert found.verdict == "found"

    def mine(view):
        move = load_strategy("tree")(view)
        return move if move is STOP else Move(number(move.paint), move.to)

    mine.sees, mine.memory, mine.recolor = number(1), number(2), np.True_
    played = adversary.play(mine, "paths:3", seed=number(1), start=number(1))
    assert (played.verdict, played.memory_states, played.recolor, played.walk[0]) == ("won", 2, True, 1)
    adversary.show(played.play, tmp_path / "strip.svg", steps=[number(0), number(1)])
    assert len(adversary.game_graph("paths:2", colors=number(1))) == len(adversary.game_graph("paths:2", colors=1))
    table = Table({View(number(0), [number(0)]): STOP})
    assert check(verify(table, "paths:2").counterexample).verdict == "valid"


@pytest.mark.parametrize(
    "value", [2.5, Fraction(5, 2), True, np.True_, "2", float("nan"), float("inf"), np.ones(1, int)]
)
def test_what_is_no_whole_number(value):
    with pytest.raises(InputError, match="give a whole number"):
        synthesize("paths:2", value)


def test_graphs_of_sage_and_igraph():
    def shown(graph):
        (converted,) = adversary.graphs(graph)
        return list(converted), sorted(map(sorted, converted.edges))

    sage = SageGraph([(Integer(2), Integer(0)), (Integer(0), Integer(1))])
    assert shown(sage) == shown(IGraph(3, [(2, 0), (0, 1), (1, 0)])) == ([0, 1, 2], [[0, 1], [0, 2]])
    assert shown(IGraph(2, [(0, 1)], name=["b", "a"])) == (["b", "a"], [["a", "b"]])
    assert shown(IGraph(2, [(0, 1)], name=["a", "a"])) == ([0, 1], [[0, 1]])
    assert verify("tree", iter([sage, IGraph(2, [(0, 1)])])).cases == 5
    for graph, cause in [
        (SageGraph([(0, 1)], directed=True), "has no reverse"),
        (SageGraph([(0, 0)]), "self-loop"),
        (IGraph(3, [(0, 1)]), "not connected"),
    ]:
        with pytest.raises(InputError, match=cause):
            verify("tree", graph)


@pytest.mark.parametrize("built_in", ["tree", "tree-cycle3"])
@pytest.mark.parametrize(("name", "subject"), [("mine", "strategy 'mine'"), ("dfs", "user-defined strategy 'dfs'")])
def test_a_renamed_built_in(built_in, name, subject):
    strategy = load_strategy(built_in)
    strategy.name = name
    verdict = check(prove(strategy, "trees").theorem)
    assert (verdict.verdict, verdict.message.startswith(f"the {subject} (")) == ("valid", True)
    assert check(verify(strategy, "all:..5").counterexample).verdict == "valid"
