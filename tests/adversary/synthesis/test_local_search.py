"""The local search and the shortening of rules, held to the plain engine."""

import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import connected_graphs, examples, seeds, symmetric_graphs

from adversary import STOP, Failure, View, check, graphs, load_strategy, parse_rules, repair, synthesize, verify
from adversary.base.runtime.budget import Budget
from adversary.engines.plain import explore as plain
from adversary.synthesis.finishing import rule_file, with_sketch
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import Request
from adversary.synthesis.solvers.local_search.driver import LocalDriver, Recipe
from adversary.synthesis.solvers.local_search.pool import Pool
from adversary.synthesis.solvers.local_search.recipes import draw_recipe
from adversary.synthesis.solvers.local_search.shortening import shortened
from adversary.synthesis.solvers.luby import luby
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.rule_lines import Find, lines_for
from adversary.synthesis.solvers.space import RESTRICTIONS, Space, as_action
from games.graph import Graph
from games.rules import Model, decide, legal_moves
from strategies.caps import caps_of

VIEWS = [
    View(own, around)
    for own in range(3)
    for d in range(4)
    for around in itertools.combinations_with_replacement(range(3), d)
]
small_graphs = st.one_of(connected_graphs(1, 6), symmetric_graphs()).map(Graph.from_networkx)


def views_of(model):
    return [View(view.color, view.neighbors, state) for state in range(model.memory) for view in VIEWS]


def plainly_wins(decision, members):
    cases = ((graph, start) for graph in members for start in range(graph.size))
    return not any(plain.explore(decision, graph, start, lambda: None).failure for graph, start in cases)


def rules_of(lines, space):
    return rule_file(with_sketch(lines, space), space, None, "")


@examples(200)
@given(
    small_graphs, seeds, st.sampled_from(["general6", "tree", "cactus4", "one-bit"]), st.sampled_from([0, 0.05, 0.3, 1])
)
def test_the_kernel_wins_and_loses_as_the_plain_engine_does(graph, seed, base, noise):
    strategy, space = load_strategy(base), Space(5, Model(recolor=True, memory=1 + seed % 3), sees=(2,) * 6)
    space = space.with_states(max(space.model.memory, strategy.memory))

    def wish(view):
        slot = space.slot(view)
        rng, choices, usual = random.Random(f"{seed} {slot}"), space.choices(slot), decide(strategy, view, space.model)
        return usual if usual in choices and rng.random() >= noise else rng.choice(choices)

    driver, solved = LocalDriver(Recipe(space, seed, 1), Pool([graph]), Budget(), wish=wish), False
    while driver.is_scanning:
        solved, _ = driver.run(1)
    assert solved == plainly_wins(lambda view: wish(space.slot(view).view), [graph])


@st.composite
def spaces(draw):
    sketch = draw(st.sampled_from([None, None, "colors: 1\nblank -1 +0 -> 1 stay", "colors: 1\n1 +0 -> keep 0"]))
    sees = draw(st.none() | st.tuples(st.integers(1, 2), st.integers(1, 2), st.integers(1, 2), st.integers(0, 2)))
    restrictions = draw(st.frozensets(st.sampled_from(RESTRICTIONS), max_size=2))
    return Space(
        3,
        Model(draw(st.booleans()), draw(st.sampled_from([1, 1, 2, 3]))),
        restrictions,
        sketch and parse_rules(sketch),
        sees,
    )


def obeys(rules, space, members):
    """Whether it wins with nothing but choices of the space, and the same one for all views of a slot."""
    chosen = {}

    def decision(view):
        slot, choice = space.slot(view), decide(rules, view, space.model)
        allowed = choice in space.choices(slot) and chosen.setdefault(slot, choice) == choice
        return choice if allowed else Failure.ILLEGAL_MOVE

    return plainly_wins(decision, members)


@examples(70)
@given(st.lists(connected_graphs(1, 4).map(Graph.from_networkx), min_size=1, max_size=4), spaces(), seeds)
def test_what_is_found_and_what_is_shortened_wins_within_its_space(members, space, seed):
    members.sort(key=lambda graph: graph.size)
    recipe = draw_recipe(Problem(members, space), seed % 20, [], [], random.Random(seed))
    assert recipe.space.lies_within(space)
    driver = LocalDriver(recipe, pool := Pool(members), Budget())
    if driver.run(3_000_000)[0]:
        lines = Find(recipe.space, driver.kept_table(), driver.kept_lines() if recipe.listed else None).lines(Budget())
        short = shortened(lines, space, pool, 0.02, Budget())
        final = rules_of(short, space)
        for view in views_of(space.model):  # also where it has never played
            choice = decide(final, view, space.model)
            assert isinstance(choice, Failure) or choice in space.choices(space.slot(view))
        assert obeys(rules_of(lines, space), recipe.space, members) and obeys(rules_of(short, space), space, members)


@examples(40)
@given(st.data())
def test_greedy_rules_agree_with_their_table(data):
    model = Model(recolor=True, memory=data.draw(st.integers(1, 2)))
    views = data.draw(st.lists(st.sampled_from(views_of(model)), min_size=1, max_size=25, unique=True))
    table = {view: data.draw(st.sampled_from([STOP, *legal_moves(view, 2, model)[:4]])) for view in views}
    rules = rules_of(lines_for(table, model, Budget()), Space(2, model))
    assert {view: rules(view) for view in table} == {view: as_action(choice, view) for view, choice in table.items()}


def test_rules_are_few_and_grouped_by_their_own_color_with_presence_first():
    short, long = (synthesize("all:..5", 3, shorten=effort).strategy.rules for effort in (1, 0))
    assert len(short) <= 15 < len(long)
    for rules in (short, long):
        assert [rule.own for rule in rules] == sorted(rule.own for rule in rules)
        for rule in rules:
            counts = [(test.comparison, test.number) not in ((">=", 1), ("=", 0)) for test in rule.tests]
            assert counts == sorted(counts)


@pytest.mark.long
def test_with_recoloring_three_colors_explore_all_graphs_of_six_vertices():
    result = synthesize("all:..6", 3, recolor=True, engine="local", shorten=0.2)
    assert verify(result.strategy, "all:..6", engine="plain").verdict == "holds"


def test_the_local_search_repeats_with_its_seed_and_never_refutes():
    found = [
        str(synthesize("all:..4", 3, engine="local", seed=s, workers=n, shorten=0).strategy)
        for s, n in ((1, 1), (1, 3), (2, 1))
    ]
    assert found[0] == found[1] != found[2]
    result = synthesize("all:..4", 2, engine="local", seconds=1)
    assert (result.verdict, result.proof, result.strategy) == ("unknown", None, None)


def test_it_starts_from_a_given_strategy():
    result = synthesize("all:..6", 5, engine="local", start_from="general6", shorten=0)
    assert result.recolor and verify(result.strategy, "all:..6").verdict == "holds"
    assert synthesize("trees:..6", 2, start_from="tree").verdict == "impossible"


def test_a_repair_by_the_local_search_is_polished(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio.Portfolio._turns", only_lanes)
    tree, broken = load_strategy("tree"), View(2, (1, 3))
    result = repair(lambda view: STOP if view == broken else tree(view), "trees:..7", 3)
    assert [change.view for change in result.changes] == [broken]


def only_lanes(portfolio, work):
    if not portfolio._lanes:
        portfolio._open_lanes()
    return [(lane, work) for lane in portfolio._lanes]


def test_graphs_beyond_the_pool_and_searches_that_were_cut_off_are_made_up_for(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.solvers.local_search.pool._MOST_WEIGHT", 20)
    monkeypatch.setattr("adversary.synthesis.solvers.local_search.driver._FIRST_STEPS", 12)
    result = synthesize("trees:..7", 3, engine="local", shorten=0.2)
    assert verify(result.strategy, "trees:..7", engine="plain").verdict == "holds"


def test_a_refuted_space_is_passed_over():
    problem = Problem(list(graphs("all:..3").members()), Space(3, Model(recolor=True)))
    presence = problem.space.narrowed("presence-only")
    caps = [
        draw_recipe(problem, 0, refuted, [], random.Random(seed)).space.sees
        for refuted in ([], [presence])
        for seed in range(20)
    ]
    assert [max(found) > 1 for found in caps] == [False] * 20 + [True] * 20


def test_the_lengths_of_restarts():
    assert list(map(luby, range(15))) == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


@pytest.mark.parametrize("engine", ["search", "local", "cpsat"])
def test_every_engine_keeps_to_the_caps(engine):
    result = synthesize("trees:..4", 4, sees="1,1,2,1,0", engine=engine, shorten=0.1)
    caps = caps_of(result.strategy)
    assert result.sees == (1, 1, 2, 1, 0) and all(caps.of(color) <= cap for color, cap in enumerate(result.sees))


def test_an_impossible_under_caps_says_so_also_in_its_proof():
    assert synthesize("all:..5", 3, shorten=0).verdict == "found"
    result = synthesize("all:..5", 3, sees=[1, 1, 1, 0])
    assert str(result).startswith("impossible under restrictions: no strategy with 3 colors (write-once) that obeys")
    assert all("the caps 1,1,1,0" in text for text in (str(result), check(result.proof).message))


def test_without_memory_for_a_proof_the_local_search_goes_on_and_nothing_is_refuted(monkeypatch):
    monkeypatch.setattr("adversary.base.runtime.budget.Budget.memory_share", 0.9)
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio._FIRST_LOCAL_ROUND", 1)
    monkeypatch.setattr("adversary.synthesis.solvers.portfolio._FIRST_ROUND", 100_000)
    work = Synthesizer(graphs("all:6"), Request(Space(3, Model()), workers=1), Budget())
    assert work.search(work.problem(), rounds=10) is None
    assert "given up" in work.result.remark


def test_restrictions_bind_the_views_that_only_larger_graphs_show():
    sketch = parse_rules(
        "colors: 2\nblank degree=0 -> stop\nblank -1 -> 1 blank\nblank +blank -> 2 blank\n"
        "blank degree>=3 -> blank 1\nblank -> 2 1"
    )
    options = {"sketch": sketch, "restrict": ["blank-first"], "shorten": 0.1}
    assert synthesize("complete:..4", 2, **options).verdict == "impossible"
    assert synthesize("complete:..3", 2, grow_to=5, **options).on == "complete:..3"
