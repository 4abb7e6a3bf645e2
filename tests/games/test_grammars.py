"""A grammar builds just what it says, and a slip in one is never read in silence."""

import collections
import math
import random

import networkx as nx
import pytest
from derivations import CATERPILLARS, POLYGONS, WHEELS, WINDMILLS, expansions, forms, grammar_texts, grammars
from hypothesis import given
from support import examples, seeds

from adversary import InputError, graphs, parse_grammar
from games.grammars.members import members, random_member

THETAS = "theta = way(s, t) way(s, t)*\nway(s, t) = s-v-t | s-v way(v, t)"
PRISMS = "prism = a-b-d-c-a go(a, b, c, d)\ngo(a, b, c, d) = c-e-f-d go(a, b, e, f) |\n c-e-f-d e-a f-b"


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        (CATERPILLARS, [1, 1, 1, 2, 3, 6, 10, 20, 36, 72]),
        (WINDMILLS, [0, 0, 1, 0, 1, 0, 1, 0, 1, 0]),
        (POLYGONS, [0, 0, 1, 1, 1, 3, 4, 12, 27]),
        (PRISMS, [0, 0, 0, 0, 0, 1, 0, 1, 0, 1]),
        (THETAS, [0, 0, 1, 2, 3, 4, 6, 9, 13, 19]),
        (WHEELS, [0, 0, 0, 1, 1, 1, 1, 1, 1, 1]),
        ("either = one() | two()\none = a\ntwo = a - b, b-c", [1, 0, 1, 0]),
        ("trees = t(a)\nt(a) = u(a)*\nu(a) = t(a) | nothing | a-b t(b)", [1, 1, 1, 2, 3, 6, 11]),
    ],
)
def test_known_counts(text, counts, caplog):
    found = collections.Counter(map(len, graphs(parse_grammar(text), sizes=f"..{len(counts)}")))
    assert ([found[n + 1] for n in range(len(counts))], caplog.text) == (counts, "")


@examples(200)
@given(grammars, seeds)
def test_the_members_are_those_of_a_plain_expansion(grammar, seed):
    listed = forms(graph.to_networkx() for n in range(1, 6) for graph in members(grammar, n, lambda: None))
    assert sorted(listed) == sorted(set(forms(expansions(grammar, 5))))
    drawn = random_member(grammar, 5, random.Random(seed))
    assert forms([drawn.to_networkx()])[0] in listed if listed else drawn.size > 5
    assert parse_grammar(str(grammar)).text == grammar.text


@examples(400)
@given(grammar_texts())
def test_a_grammar_is_refused_just_if_it_builds_a_graph_in_pieces(monkeypatch, text):
    monkeypatch.undo()
    try:
        grammar, refusal = parse_grammar(text), ""
    except InputError as error:
        refusal = str(error)
        if "not connected" not in refusal:
            return
        monkeypatch.setattr("games.grammars.reading.require_connected", lambda grammar: None)
        grammar = parse_grammar(text)
    size = int(refusal.partition("with ")[2].split()[0]) if refusal else 5
    assert size > 6 or any(not nx.is_connected(graph) for graph in expansions(grammar, size)) == bool(refusal)


def test_a_limit_in_the_midst_of_listing_loses_no_member():
    grammar, calls = parse_grammar(POLYGONS, name="interrupted"), iter(range(10**6))

    def tick():
        if next(calls) in (30, 200, 900):
            raise TimeoutError

    for _ in range(3):
        with pytest.raises(TimeoutError):
            members(grammar, 8, tick)
    assert len(list(members(grammar, 8, tick))) == 12


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("g = a-b t(b)\nt(v) = nothng | v-w t(w)", r"line 2.*not connected, with 3 vertices and the edges 0-1"),
        ("g = a-b c-d", "line 1.*not connected"),
        ("g = a t(a, b)*\nt(a, b) = a-c-b", "line 1.*not connected, with 2 vertices and no edge"),
        ("g = nothing | a", "without vertices"),
        ("g = a-b t(b)\nt(v) = v-w t(w)", "line 2.*never ends"),
        ("g = a-b tale(b)\ntail(v) = v-w", "line 1.*no part `tale`.*'tail'"),
        ("g = a-b tail\ntail(v) = v-w", r"write `tail\(v\)`"),
        ("g = a-b\ntail(v) = v-w", "line 2.*never built"),
        ("g = a-b t(a, b)\nt(v) = v-w", "on 1 of the vertices, not 2"),
        ("g = a-b t(a, a)\nt(u, v) = u-w-v", "must differ"),
        ("g = a-b t(a b)\nt(u, v) = u-w-v", "commas"),
        ("g = a-b t(a, b)\nt(u, v) = u-v v-w", "line 2.*joins two parameters"),
        ("g = a-b t(a, b)\nt(u, v) = u-w", "line 2.*`v` is in no edge"),
        ("g = a-b-a", "stands twice"),
        ("g = a-a", "self-loop"),
        ("g(a) = a-b", "has no parameters"),
        ("g = a-b\ng = a", "line 2.*already defined in line 1"),
        ("g = a-b\n b-c", "line 2.*one choice stands on one line"),
        ("g = a-b | | a", "a choice is empty"),
        ("g = a-b |", "no choice follows"),
        ("g = a-b nothing", "whole choice"),
        ("g = a-b t(a)+\nt(v) = v-w", "cannot be read"),
        ("g = a-b* c-a", "cannot be read"),
        ("g = a-b-c-\u0430", "u0430"),
        (
            "g = t0(r)\n" + "".join(f"t{k}(v) = v-a t{k + 1}(a) t{k + 1}(v)\n" for k in range(30)) + "t30(v) = v-a",
            "1,000",
        ),
        ("g = a->b", "cannot be read"),
        ("g = a-b#2 b-c", "begins a comment"),
        ("g = a t(a)\nt(a, b, c, d, e, f, g, h, i) = a", "limit of 8"),
        ("g = " + " | ".join(["a"] * 201), "limit of 200"),
        ("g = " + "-".join(f"v{k}" for k in range(41)), "may have 40"),
        ("g = a-" + "b" * 61, "limit of 60"),
        ("g = a-b #" + "." * 2**20, "limit of 1,048,576"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_grammar_gets_its_line_and_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_grammar(text)


@pytest.mark.parametrize("slip", ["hbu", "Hub", "hubs"])
def test_a_mistyped_name_that_leaves_the_graphs_connected_gets_a_notice(slip, caplog):
    parse_grammar(WHEELS.replace("| hub-v-at", f"| {slip}-v-at"))
    assert f"line 3: `{slip}` is a new vertex. If `hub` is meant" in caplog.text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("w = hub-a-b-hub rim(a, b)\nrim(s, t) = t-v-hub rim(s, v) | s-v-t hub-v", "the `hub` of line 1"),
        (WHEELS.replace("| hub-v-at v-home", "| Hub-v-at v-home Hub-at"), "`hub`"),
        ("g = p(a)\np(v) = v-w-q | v-w q(w)\nq(v) = v-w", "the part `q(...)`"),
    ],
    ids=["not passed", "case", "part"],
)
def test_other_likely_slips_get_a_notice(text, meant, caplog):
    parse_grammar(text)
    assert f"If {meant}" in caplog.text


@pytest.mark.parametrize(
    ("text", "greatest"),
    [
        ("g = a-b | a t(a) t(a)\nt(v) = t(v) | v-w-x", 5),
        ("g = a e()*\ne = nothing", 1),
        (WHEELS, math.inf),
        (WINDMILLS, math.inf),
    ],
    ids=range(4),
)
def test_the_greatest_size(text, greatest):
    assert parse_grammar(text).greatest_size == greatest


def test_sizes_stay_within_the_class():
    assert list(map(len, graphs("paths:3..", sizes="..4"))) == [3, 4]
