import itertools
from unittest.mock import Mock

import attrs
import networkx as nx
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import cli, cli_json, connected_graphs, examples, long

from adversary import (
    InputError,
    Move,
    View,
    bound,
    check,
    graphs,
    load_strategy,
    parse_rules,
    repair,
    synthesize,
    verify,
)
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.engines.plain import explore as plain
from adversary.synthesis.solvers.cpsat import constraints as cpsat
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.problem import Engines, Problem, Pruning
from adversary.synthesis.solvers.space import RESTRICTIONS, Space, as_action
from games.graph import Graph
from games.rules import Model

NINE = [f"g6:{code}" for code in ["Bw", "Cs", "C]", "C{", "Dpc", "Dy_", "Dj_", "Dk_", "DLo"]]


@pytest.mark.parametrize(
    ("spec", "recolor", "fewest"),
    [
        *[(f"all:{sizes}", False, k) for sizes, k in [("1", 0), ("2", 1), ("3", 2), ("4", 3), ("..5", 3)]],
        long("all:6", False, 4),
        ("paths:..4", False, 2),
        ("paths:..5", False, 3),
        ("trees:..4", False, 2),
        ("trees:..8", False, 3),
        ("cycles:..10", False, 2),
        ("square-paths:..5", False, 2),
        ("square-paths:..7", False, 3),
        ("all:..4", True, 2),
    ],
)
def test_fewest_colors(spec, recolor, fewest):
    result = bound(spec, recolor=recolor)
    assert (result.verdict, result.lower, result.upper, result.strategy.colors) == ("found", fewest, fewest, fewest)
    assert verify(result.strategy, spec, engine="plain").verdict == "holds"
    assert fewest == 0 or f"with {fewest - 1} color" in check(result.proof).message


def test_two_colors_suffice_on_the_trees_and_cycles_among_the_nine():
    chosen = graphs(NINE, where=lambda graph: nx.is_tree(graph) or nx.is_regular(graph))
    result = synthesize(chosen, 2, recolor=True, shorten=0)
    assert (result.verdict, result.graphs) == ("found", 5)


def brute_force(members, space, nodes, table=()):
    """Try every choice for the first view that the table lacks."""
    assume(next(nodes) < 3000)
    table = dict(table)
    try:
        return not any(
            plain.explore(lambda view: table[space.slot(view)], graph, start, lambda: None).failure
            for graph in members
            for start in range(graph.size)
        )
    except KeyError as missing:
        (slot,) = missing.args
    return any(brute_force(members, space, nodes, table | {slot: choice}) for choice in space.choices(slot))


SKETCHES = [
    None,
    None,
    "colors: 1\nblank -1 +0 -> 1 stay",
    "colors: 1\n1 +blank -> keep blank",
    "colors: 1\nblank [1] -> 0 1",
]
SKETCHES_WITH_MEMORY = [
    "colors: 1\nmemory: 2\n@0 1 +blank -> keep stay @1",
    "colors: 1\nmemory: 2\n@1 blank -> 1 stay @0",
    "colors: 1\nmemory: 2\n@0 blank +blank -> 1 blank @1",
]


@st.composite
def tiny_problems(draw):
    memoryless = [(1, False, 1, 5), (1, True, 1, 4), (2, False, 1, 4), (2, True, 1, 3), (3, False, 1, 3)]
    with_memory = [
        (0, False, 3, 3),
        (0, False, 4, 2),
        (1, False, 2, 4),
        (1, True, 2, 3),
        (1, False, 3, 3),
        (2, False, 2, 3),
    ]
    colors, recolor, states, most = draw(st.sampled_from(memoryless + with_memory))
    members = draw(st.lists(connected_graphs(2, most), min_size=1, max_size=2))
    sketch = draw(st.sampled_from([*SKETCHES, *[None, *SKETCHES_WITH_MEMORY] * (states > 1)])) if colors else None
    space = Space(
        colors,
        Model(recolor, states),
        draw(st.frozensets(st.sampled_from(RESTRICTIONS), max_size=2)),
        sketch and parse_rules(sketch),
        draw(st.none() | st.tuples(*[st.sampled_from([1, 1, 2, 0])] * (colors + 1))),
    )
    return Problem(sorted(map(Graph.from_networkx, members), key=lambda graph: graph.size), space)


def solve(problem):
    portfolio = Portfolio(problem, 1, Budget())
    while not portfolio.step():
        pass
    return portfolio


def wins(solution, problem):
    table = {view: as_action(choice, view) for view, choice in solution.items()}
    return verify(table, list(problem.graphs), recolor=problem.space.model.recolor, engine="plain").verdict == "holds"


@examples(220)
@given(tiny_problems(), st.builds(Pruning, *[st.booleans()] * 5))
def test_both_engines_agree_with_brute_force(problem, pruning):
    possible = brute_force(problem.graphs, problem.space, itertools.count())
    problem = attrs.evolve(problem, pruning=pruning, engines=Engines(knowing=False))
    portfolio, second = solve(problem), cpsat.solve(problem, Budget())
    assert (portfolio.find is not None) == (second is not None) == possible
    if possible:
        assert wins(portfolio.find.table, problem) and wins(second, problem)
    else:
        assert check(portfolio.proof()).verdict == "valid"


@pytest.mark.parametrize("off", attrs.fields_dict(Pruning))
@pytest.mark.parametrize(
    ("spec", "colors", "possible"), [("all:..4", 2, False), ("all:..5", 3, True), ("stars:..5", 1, False)]
)
def test_each_pruning_rule_off_on_larger_sets(off, spec, colors, possible):
    problem = Problem(list(graphs(spec).members()), Space(colors, Model()), pruning=Pruning(**{off: False}))
    assert (solve(problem).find is not None) == possible


def test_a_part_of_the_automorphism_group_still_gives_a_proof(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.solvers.clause_learning.automorphisms._MOST_MAPS", 3)
    assert synthesize(["cycles:5..6", "paths:5"], 2).checked


@pytest.mark.parametrize(
    ("spec", "colors", "verdict"),
    [
        ("square-paths:..6", 2, "impossible"),
        long("all:6", 3, "impossible"),
        ("trees:..7", 3, "found"),
        long("square-paths:..7", 3, "found"),
    ],
)
def test_a_search_that_is_split_into_cases(monkeypatch, spec, colors, verdict):
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio.SPLIT_AFTER", 1)
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio._FIRST_LOCAL_ROUND", 1000)
    monkeypatch.setattr("adversary.synthesis.solvers.clause_learning.finders._finding_plans", lambda problem: [])
    result = synthesize(spec, colors, shorten=0)
    assert (result.verdict, result.checked) == (verdict, verdict == "impossible")


def test_the_answer_does_not_depend_on_the_workers():
    assert len({str(synthesize("all:..5", 3, workers=n, shorten=0.3).strategy) for n in (1, 3)}) == 1


def test_a_restricted_impossible_says_so_in_the_output_and_the_proof():
    assert synthesize("paths:2", 1).verdict == "found"
    result = synthesize(
        "cycles:3", 2, restrict=["always-paint"], sketch=parse_rules("colors: 1\nblank +blank -> 1 blank")
    )
    assert str(result).startswith("impossible under restrictions")
    assert all(
        word in text for word in ("always-paint", "sketch") for text in (str(result), check(result.proof).message)
    )


def test_a_sketch_is_completed_and_kept():
    sketch = parse_rules("colors: a b c\nblank -a -b -c +blank -> c blank")
    result = synthesize("trees:..6", 3, sketch=sketch, shorten=0)
    assert (result.strategy.rules[0], result.strategy.color_names) == (sketch.rules[0], ("a", "b", "c"))


def test_cpsat_alone_is_unproved():
    result = synthesize("all:..4", 2, engine="cpsat")
    assert (result.verdict, result.proof, result.proved) == ("impossible", None, False)
    assert "unproved" in str(result)
    assert synthesize("all:..4", 3, engine="cpsat", shorten=0).verdict == "found"


def test_how_far_it_held_and_growing():
    result = synthesize("paths:..4", 2, grow_to=9, shorten=0)
    assert (result.verdict, result.on, result.beyond.fails_at) == ("found", "paths:..4", 5)
    assert check(result.proof).verdict == "valid"
    grown = synthesize("trees:..4", 3, grow_to=8, shorten=0)
    assert verify(grown.strategy, "trees:..8").verdict == "holds"


@pytest.mark.long
def test_recoloring_finds_what_write_once_finds():
    assert synthesize("all:..5", 3, recolor=True, shorten=0).verdict == "found"


def test_a_published_algorithm_gives_a_first_upper_bound(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.fewest_colors.palettes.SetPalettes.rounds_before_published", 0)
    monkeypatch.setattr(
        "adversary.synthesis.solvers.portfolio.Portfolio.step", Mock(side_effect=LimitReached("stopped"))
    )
    assert bound("trees:..6", recolor=True).upper == 2
    assert bound("trees:..6", recolor=True, restrict=["always-paint"]).upper == 3  # tree-cycle3 leaves blanks


def test_limits_give_unknown_and_an_interval():
    assert synthesize(NINE, 2, recolor=True, seconds=0.5).verdict == "unknown"
    assert "memory" in synthesize("all:7", 4, max_memory="20M").limit
    result = bound(NINE, recolor=True, seconds=3)
    assert result.verdict == "unknown"
    assert result.lower <= 2 < (result.upper or 3)


def test_repair_undoes_a_planted_fault():
    tree, broken = load_strategy("tree"), View(2, (1, 3))
    result = repair(lambda view: Move(2, 3) if view == broken else tree(view), "trees:..7", 3)
    assert [(change.view, change.after) for change in result.changes] == [(broken, Move(2, 1))]
    assert verify(result.strategy, "trees:..7").verdict == "holds"
    assert repair("tree", "trees:..7", 3).changes == ()
    assert repair("tree", "trees:..7", 2).verdict == "impossible"


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ({"colors": -1}, "colors"),
        ({"colors": 10**9}, "colors"),
        *[({"sees": sees}, "sees") for sees in (-1, "1,x,2", [1, 2], [], 1.5, True)],
        ({"engine": "cpsat", "start_from": "tree"}, "--from"),
        ({"engine": "sat"}, "cpsat"),
        ({"restrict": ["allways-paint"]}, "always-paint"),
        ({"sketch": "tree"}, "rule file"),
        ({"sketch": parse_rules("colors: 1\n* -> 1 1")}, "loses at once"),
    ],
)
def test_bad_options(options, word):
    with pytest.raises(InputError, match=word):
        synthesize("paths:3", **{"colors": 2, **options})


def test_the_commands(tmp_path):
    assert cli_json("synth", "paths:..5", "--colors", 2, "--proof", tmp_path / "p")[0] == 1
    assert cli("check", tmp_path / "p").returncode == 0
    status, result = cli_json("bound", "paths:..5", "--out", tmp_path / "b")
    assert (status, result["lower"], result["upper"]) == (0, 3, 3)
    assert verify(tmp_path / "b" / "strategy.rules", "paths:..5").verdict == "holds"
    status, result = cli_json("repair", "tree", "all:..3", "--colors", 3, "--out", tmp_path / "r.rules")
    assert (status, result["verdict"], bool(result["changes"])) == (0, "found", True)
