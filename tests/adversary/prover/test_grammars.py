"""Theorems for a user's class, held to the plain rules; and a grammar in each command."""

import json
import random
import tracemalloc
from pathlib import Path

import attrs
import pytest
from derivations import CATERPILLARS, POLYGONS, WHEELS, WINDMILLS, grammars
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES, cli_json, examples, lines_of, seeds, verdict_on

import adversary
from adversary import Rules, check, graphs, load_strategy, parse_grammar, parse_rules, prove, verify
from adversary.base.runtime.budget import Budget
from adversary.checkers.saved_theorem import accept
from adversary.checkers.theorem.derivations import AT, ROOT, START, UNVISITED, Body, Phase
from adversary.engines.oracle import Oracle
from adversary.prover.routes import Routes
from adversary.synthesis.whole_classes.specimens import specimens
from games.classes.grammars import begins_anywhere
from games.graph import Graph
from games.rules import STOP, Model, decide, opening, successors, view_in
from games.sets import whole_class

ON_WHEELS = """colors: 3
blank +blank +2 -> 2 blank
blank +3 -> 2 3
blank +1 -> 3 1
blank -> 1 stay
1 +blank -> keep blank
1 -> stop
3 +blank -> keep blank
3 +1 -> keep 1
"""
# These rules are proved only with tied summaries.
ON_FANS = """colors: 3
blank +blank +2 -> 3 blank
blank +blank +3 -> 2 blank
blank +2 -> 2 2
blank +1 -> 3 1
blank +blank -> 1 blank
blank +3 -> 2 3
1 +blank -> keep blank
1 -> stop
2 +blank -> keep blank
2 +1 -> keep 1
2 +3 -> keep 3
3 +1 -> keep 1
3 +3 -> keep 3
"""
CLAIMS = [
    (parse_rules(ON_FANS), "fan = hub-a rest(hub, a)\nrest(hub, a) = nothing | a-b-hub rest(hub, b)"),
    (parse_rules(ON_WHEELS), WHEELS),
    ("cactus4", WINDMILLS),
    ("tree-cycle3", CATERPILLARS),
    (SAMPLES / "rules-v2.rules", "star = spoke(hub)*\nspoke(hub) = hub-leaf"),
]


def own_theorem(strategy, grammar, work):
    """By the grammar's route alone, with no hunt before it."""
    budget = Budget()
    route = Routes(Oracle.of(strategy, None, budget), whole_class(grammar), budget, counting=1, detour=1).all[0]
    return route.advance(work)


def derived(grammar, rng):
    """A member, and its tree. A node is its production, its vertices, and for each call a list of nodes."""
    edges, size = [], 0

    def node(part, ends, depth):
        nonlocal size
        choice = rng.choice(grammar.choices(part)) if depth < 5 and size < 12 else grammar.smallest[part][1]
        place = [*ends, *range(size, size := size + len(choice.new))]
        edges.extend((place[a], place[b]) for a, b in choice.edges)
        calls = [
            [
                node(call.part, [place[v] for v in call.arguments], depth + 1)
                for _ in range(rng.randrange(4 if depth < 3 and size < 12 else 1) if call.repeated else 1)
            ]
            for call in choice.calls
        ]
        return grammar.productions.index(choice), place, calls

    tree = node(0, [], 0)
    return Graph(size, edges), tree


def way_to(vertex, node, grammar):
    """The nodes from this one down to the one that made the vertex."""
    index, place, calls = node
    if vertex in place[grammar.productions[index].parameters :]:
        return [node]
    return next(([node, *way] for call in calls for child in call if (way := way_to(vertex, child, grammar))), [])


def position_of(closed, tree, start, state, left):
    def body(node):
        index, place, calls = node
        made = place[closed.productions[index].parameters :]
        cells = tuple((state.coloring[v], UNVISITED * (v not in state.visited) | START * (v == start)) for v in made)
        children = tuple(closed.counted((closed.summary(body(child)), 1) for child in call) for call in calls)
        return Body(index, cells, children, left.get(id(place), ()))

    def search(node, context):
        index, place, calls = node
        if state.position in place[closed.productions[index].parameters :]:
            yield context, body(node), Phase(AT, place.index(state.position), 0, state.memory)
        for at, call in enumerate(calls):
            for child in call:
                rest = [[other for other in some if other is not child] for some in calls]
                yield from search(child, closed.seen_from_below(context, body((index, place, rest)), at))

    return next(search(tree, ROOT))


def require_real_states_listed(strategy, theorem, rng, plays=4):
    closed, strategy = accept(bytes(theorem), Budget()).closed, load_strategy(strategy)
    closed.statement.spend = lambda size: None  # the budget of its check has ended
    for _ in range(plays):
        graph, tree = derived(closed.grammar, rng)
        state = opening(graph, start := 0 if begins_anywhere(closed.grammar) else rng.randrange(graph.size))
        left, way = {}, []
        while True:
            for index, place, _ in way if closed.is_tied else ():
                left[id(place)] = tuple(state.coloring[v] for v in place[: closed.productions[index].parameters])
            for _, place, _ in (way := way_to(state.position, tree, closed.grammar)):
                left.pop(id(place), None)
            assert position_of(closed, tree, start, state, left) in closed.positions
            if (move := decide(strategy, view_in(graph, state), Model(strategy.recolor, strategy.memory))) is STOP:
                break
            state = rng.choice(list(successors(graph, state, move)))


@pytest.mark.parametrize(("strategy", "text"), CLAIMS, ids=range(len(CLAIMS)))
def test_known_theorems_hold_every_state_of_real_plays(strategy, text):
    theorem = own_theorem(strategy, parse_grammar(text), 3_000_000)
    assert "wins on every graph of the grammar `" in theorem.statement
    require_real_states_listed(strategy, theorem, random.Random(0))


BUILT_IN = [("cactus4", "trees"), ("tree-cycle3", "max-degree-2"), ("square-path", "square-paths"), ("tree", "stars")]
BUILT_IN += [(SAMPLES / "rules-v2.rules", "trees"), ("one-bit", "cycles"), ("small-dfs:3", "circumference-3")]


@pytest.mark.parametrize(("strategy", "name"), [*BUILT_IN, ("cactus4", "cacti")], ids=lambda word: Path(word).name)
def test_so_do_those_for_the_built_in_classes(strategy, name):
    require_real_states_listed(strategy, own_theorem(strategy, name, 3_000_000), random.Random(0), plays=20)


def test_a_function_needs_no_caps_on_a_grammar_of_bounded_degree():
    tree, combs = load_strategy("tree"), parse_grammar("comb = rest(v)\nrest(v) = v-tooth | v-tooth v-w rest(w)")
    assert own_theorem(lambda view: STOP if len(view.neighbors) > 3 else tree(view), combs, 100_000)
    assert not own_theorem(lambda view: STOP if view.neighbors == (0, 0, 0) else tree(view), combs, 20_000)


def mutated(name, rng):
    base = load_strategy(name)
    rules, at = list(base.rules), rng.randrange(len(base.rules))
    change = rng.choice([{"paint": rng.randint(0, base.colors)}, {"tests": rules[at].tests[1:]}, {"to": "stop"}, {}])
    rules[at] = attrs.evolve(rules[at], **change)
    return Rules(rules, colors=base.colors, recolor=base.recolor, memory=base.memory)


@examples(160)
@given(grammars, st.sampled_from(["tree-cycle3", "cactus4", "blocks5", "one-bit"]), seeds)
def test_on_random_grammars_what_is_proved_wins(grammar, name, seed):
    strategy = mutated(name, rng := random.Random(seed))
    if theorem := own_theorem(strategy, grammar, 5_000):
        assert verify(strategy, graphs(grammar, sizes=f"..{int(grammar.smallest[0][0]) + 3}")).verdict == "holds"
        require_real_states_listed(strategy, theorem, rng)


def test_every_line_of_a_certificate_is_needed_and_the_claim_cannot_be_changed():
    header, *lines = lines_of(SAMPLES.joinpath("theorem-v3.theorem").read_bytes())
    assert verdict_on([header, *lines]) == "valid"
    needed = [at for at, line in enumerate(lines) if line[0] in ("position", "body")]
    for at in needed[:: len(needed) // 25]:
        assert verdict_on([header, *lines[:at], *lines[at + 1 :]]) == "invalid"
    for text in POLYGONS, "mill = a b", header["grammar"].replace("axle-x-y-axle", "axle-x-y-axle x-z-axle y-z"), 7:
        assert verdict_on([header | {"grammar": text}, *lines]) == "invalid"


@pytest.mark.long
def test_a_rule_that_fires_only_on_a_large_wheel():
    strategy = parse_rules(ON_WHEELS.replace("3\n", "3\n* degree=45 -> stop\n", 1))
    assert own_theorem(strategy, parse_grammar(WHEELS), 100_000) is None
    assert len(prove(strategy, parse_grammar(WHEELS)).counterexample.graph) == 46


@pytest.mark.long
def test_a_grammar_in_each_command(tmp_path):
    (path := tmp_path / "mills.grammar").write_text(WINDMILLS)
    assert cli_json("graphs", f"{path}:..5")[1]["graphs"] == 2
    assert cli_json("prove", "cactus4", path, "--save", tmp_path / "t")[1]["theorem"]["on"] == str(path)
    assert adversary.score("dfs", f"{path}:..7").scores[0].won == 15
    assert adversary.hunt("tree", f"{path}:30..40").counterexample.graph.number_of_nodes() == 31
    for source, ending in (path, "svg"), (path, "html"), (tmp_path / "t", "html"):
        adversary.show(source, tmp_path / f"shown.{ending}")
        assert ("12 members" if source == path else "vertex axle") in (tmp_path / f"shown.{ending}").read_text()
    with pytest.raises(adversary.InputError, match="needs sizes"):
        verify("dfs", path)
    (tmp_path / "c.toml").write_text(
        '[[job]]\ncommand = "prove"\nstrategy = "cactus4"\ngraphs = "mills.grammar"\n'
        '[[job]]\ncommand = "verify"\nstrategy = "tree-cycle3"\ngraphs = "mills.grammar"\nsweep.sizes = [3, 5]\n'
    )
    jobs = adversary.run(tmp_path / "c.toml", tmp_path / "out").jobs
    assert [job.verdict for job in jobs] == ["proved", "holds", "refuted"]
    path.write_text(CATERPILLARS)
    assert [job.verdict for job in adversary.run(tmp_path / "c.toml", tmp_path / "out").jobs][2] == "holds"
    assert check(tmp_path / "t").verdict == "valid"


def test_a_finite_grammar(tmp_path):
    (path := tmp_path / "gap.grammar").write_text("g = a-b | " + "-".join(f"v{k}" for k in range(30)))
    with pytest.raises(adversary.InputError, match="is empty"):
        prove("tree", f"{path}:31..")
    assert {graph.size for graph in specimens(whole_class(f"{path}:3.."), lambda: None)} == {30}


def test_a_short_header_cannot_overrun_the_memory_limit():
    header = lines_of(SAMPLES.joinpath("theorem-v3.theorem").read_bytes())[0]
    header |= {"caps": [10**6] * 4, "depth": 1, "grammar": "g = p(a)*\np(a) = " + " | ".join(["a-b"] * 10)}
    tracemalloc.start()
    try:
        assert check(json.dumps(header).encode(), max_memory="20M").verdict == "unknown"
        assert tracemalloc.get_traced_memory()[1] < 40 * 2**20
    finally:
        tracemalloc.stop()
