import ast
import itertools
import json
import random
import shutil

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, cli, cli_json, connected_graphs, examples, lines_of, long, seeds, verdict_on

from adversary import InputError, bound, check, graphs, load_run, run, synthesize, verify
from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.knowledge.lane import KnowledgeLane
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.problem import Engines, Problem
from adversary.synthesis.solvers.space import Space, as_action
from games.graph import Graph
from games.rules import Model, legal_moves, opening, successors, view_in


def parts_of(situations):
    by_view = {}
    for graph, start, state in situations:
        by_view.setdefault(view_in(graph, state), set()).add((graph, start, state))
    return [frozenset(part) for part in by_view.values()]


def agent_wins(members, colors, recolor, most=4000):
    """The subset construction, with no reduction."""
    first = parts_of((graph, start, opening(graph, start)) for graph in members for start in range(graph.size))
    options, todo = {}, list(first)
    while todo:
        if (known := todo.pop()) in options:
            continue
        assume(len(options) < most)
        graph, _, state = next(iter(known))
        if all(s.position == start and len(s.visited) == g.size for g, start, s in known):
            options[known] = [[]]
            continue
        options[known] = [
            parts_of((g, start, after) for g, start, s in known for after in successors(g, s, move))
            for move in legal_moves(view_in(graph, state), colors, Model(recolor))
        ]
        todo += itertools.chain(*options[known])
    won = set()
    while more := {known for known in options.keys() - won if any(map(won.issuperset, options[known]))}:
        won |= more
    return won.issuperset(first)


def played(members, colors, recolor):
    members = sorted(members, key=lambda graph: graph.size)
    lane = KnowledgeLane(Problem(members, Space(colors, Model(recolor, 2), any_memory=True)), Budget())
    lane.advance(10**10)
    return lane


@st.composite
def questions(draw):
    kinds = [(0, False, 3), (1, False, 5), (1, False, 4), (1, True, 4), (1, True, 3), (2, False, 4), (3, False, 3)]
    colors, recolor, most = draw(st.sampled_from(kinds))
    members = draw(st.lists(connected_graphs(1, most) | connected_graphs(most, most), min_size=1, max_size=3))
    return list(dict.fromkeys(map(Graph.from_networkx, members))), colors, recolor


@examples(240)
@given(questions())
def test_the_solver_agrees_with_the_subset_construction(question):
    is_won, lane = agent_wins(*question), played(*question)
    assert (lane.is_won, lane.proof is None) == (is_won, is_won)
    if is_won:
        table = {view: as_action(choice, view) for view, choice in lane.find.table.items()}

        def strategy(view):
            return table.get(view)

        strategy.memory = lane.find.space.model.memory
        assert verify(strategy, question[0], recolor=question[2], engine="plain").verdict == "holds"
    else:
        assert check(lane.proof).verdict == "valid"


@examples(80)
@given(questions(), st.integers(1, 2))
def test_clause_learning_finds_nothing_where_the_game_is_lost(question, states):
    members, colors, recolor = question
    assume(played(*question).proof)
    space, engines = Space(colors, Model(recolor, states)), Engines(local=False, knowing=False)
    portfolio = Portfolio(Problem(sorted(members, key=lambda graph: graph.size), space, engines=engines), 1, Budget())
    assume(any(portfolio.step() for _ in range(4)))
    assert portfolio.is_refuted and not portfolio.find


def damaged(lines, rng):
    """A line is dropped, a number changed, or the claim made stronger. Later numbers may be mended to fit."""
    header, kind = lines[0], rng.choice(["drop", "number", "number", "claim"])
    if kind == "claim":
        fewer = rng.sample(header["graphs"], max(1, len(header["graphs"]) - 1))
        header |= rng.choice([{"colors": header["colors"] + 1}, {"recolor": True}, {"graphs": fewer}])
    elif kind == "drop":
        del lines[rng.randrange(1, len(lines))]
    else:
        line = rng.choice(lines[1:])
        lists = [field for field in line if isinstance(field, list) and field]
        holder = rng.choice([*lists, *[line] * (line[0] != "set")])
        at = rng.choice([at for at, value in enumerate(holder) if isinstance(value, int)])
        holder[at : at + 1] = rng.choice([[], [holder[at] + 1], [0], [holder[at] - 1]])
    return lines


@examples(400)
@given(st.sampled_from([("paths:2..5", 1), ("all:2..4", 1), ("cycles:..5", 1), ("all:2..3", 0)]), seeds)
def test_a_changed_proof_is_rejected_or_still_true(question, seed):
    proof = played(graphs(question[0]).members(), question[1], False).proof
    header, *_ = lines = damaged(lines_of(proof), random.Random(seed))
    if (verdict := verdict_on(lines)) == "valid":
        assert not agent_wins(list(map(Graph.parse, header["graphs"])), header["colors"], header["recolor"], 10**5)
    assert verdict in ("valid", "invalid")


def test_every_set_and_every_move_is_needed():
    lines = lines_of((SAMPLES / "proof-v4.proof").read_bytes())
    assert verdict_on(lines) == "valid"
    for at, line in enumerate(lines[1:], 1):
        if line[0] in ("set", "clash"):
            assert verdict_on(lines[:at] + lines[at + 1 :]) == "invalid"
            assert line[0] == "clash" or verdict_on([*lines[:at], ["set", [], line[2]], *lines[at + 1 :]]) == "invalid"
    assert verdict_on([line for line in lines if isinstance(line, dict) or line[0] != "move"]) == "invalid"


@pytest.mark.parametrize(
    "changes",
    [{"colors": 2}, {"recolor": True}, {"graphs": ["Bg"]}, {"memory_states": 2}, {"version": 3}, {"recolor": 0}],
    ids=str,
)
def test_a_changed_claim_is_rejected(changes):
    header, *rest = lines_of((SAMPLES / "proof-v4.proof").read_bytes())
    assert verdict_on([header | changes, *rest]) == "invalid"


def test_a_long_set_counts_against_the_time_limit():
    star = Graph(4000, [(0, leaf) for leaf in range(1, 4000)]).graph6
    header = lines_of((SAMPLES / "proof-v4.proof").read_bytes())[0] | {"graphs": [star]}
    lines = [header, ["state", star, 0, 0, [0] * 4000, [0]], ["set", [0] * 200_000, []]]
    assert check("\n".join(map(json.dumps, lines)).encode(), seconds=1).verdict == "unknown"


def test_repair_says_who_takes_any():
    assert "only synth and bound" in cli("repair", "tree", "paths:..3", "--colors", 2, "--memory-states", "any").stderr


def test_the_checker_imports_nothing_of_a_search():
    nodes = ast.walk(ast.parse((ROOT / "adversary/checkers/proof/lost_sets.py").read_text()))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)} - {"collections.abc", "typing"}
    assert modules == {
        "adversary.checkers.rejection",
        *(f"games.{name}" for name in ("errors", "graph", "graph6", "rules")),
    }


@pytest.mark.parametrize(
    ("spec", "colors", "recolor"),
    [
        *((spec, 1, False) for spec in ("paths:2..5", "cycles:..6", "square-paths:2..6", "all:2..4")),
        ("all:2..6", 2, False),
        *((spec, 1, True) for spec in ("cycles:..6", "all:2..4", "trees:2..6")),
    ],
)
def test_known_lower_bounds(spec, colors, recolor):
    result = synthesize(spec, colors, recolor=recolor, memory_states="any")
    assert (result.verdict, result.checked, result.to_json()["memory_states"]) == ("impossible", True, "any")
    assert "any amount of memory" in check(result.proof).message


@pytest.mark.parametrize(
    ("spec", "colors", "recolor"),
    [
        ("paths:2..4", 1, False),
        ("paths:2", 0, False),
        ("all:2..5", 2, False),
        long("square-paths:2..7", 2, False),
        long("triangle-free:2..7", 2, False),
        long("paths:2..7", 1, True),
    ],
)
def test_known_wins(spec, colors, recolor, monkeypatch):
    monkeypatch.setattr("adversary.synthesis.solvers.any_memory._GRACE", 2)
    result = synthesize(spec, colors, recolor=recolor, memory_states="any")
    assert result.verdict == "found" and f"{result.strategy.memory} memory states" in str(result)
    assert verify(result.strategy, spec, engine="plain").verdict == "holds"


def test_a_counter_saves_a_color_on_paths():
    assert verify(f"{ROOT}/experiments/counting_paths.py:strategy", "paths:..12").verdict == "holds"


def test_a_strategy_that_needs_no_memory_gets_none():
    assert synthesize("paths:..4", 3, memory_states="any", shorten=0).strategy.memory == 1


def test_a_win_that_no_rule_file_can_hold_is_unknown(monkeypatch):
    monkeypatch.setattr("adversary.synthesis.solvers.knowledge.state_merging.MAX_MEMORY", 3)
    monkeypatch.setattr("adversary.synthesis.solvers.any_memory._LONG_GRACE", 2)
    result = synthesize("all:2..5", 2, memory_states="any")
    assert (result.verdict, result.strategy) == ("unknown", None)
    assert "memory states" in result.limit and "could not be verified" in result.remark


@pytest.mark.parametrize("limit", [{"seconds": 0.5}, {"max_memory": "30M"}], ids=str)
def test_a_limit_is_unknown(limit):
    result = synthesize("paths:2..14", 1, recolor=True, memory_states="any", **limit)
    assert result.verdict == "unknown" and result.limit


def test_a_number_of_states_gets_a_proof_for_any():
    result = synthesize("paths:..6", 1, memory_states=4)
    assert (result.verdict, result.memory_states, result.to_json()["proof"]["any_memory"]) == ("impossible", 4, True)
    assert "The proof holds for any amount of memory." in str(result)


def test_growing_ends_in_a_proof():
    result = synthesize("paths:2..3", 1, memory_states="any", grow_to=6, shorten=0)
    assert (result.verdict, result.on, result.proof.any_memory) == ("found", "paths:2..4", True)


def test_trees_need_two_colors(tmp_path):
    code, result = cli_json("bound", "trees", "--memory-states", "any", "--out", tmp_path)
    assert (code, result["lower"], result["upper"], result["memory_states"]) == (0, 2, 2, "any")
    assert "1 color (write-once, any amount of memory)" in check(tmp_path / "lower.proof").message
    assert "2 colors) wins on every tree" in check(tmp_path / "upper.theorem").message
    assert cli("show", tmp_path / "lower.proof", "--out", tmp_path / "proof.html").returncode == 0


def test_a_campaign_keeps_such_results(tmp_path):
    jobs = [("synth", "paths:..5", "colors = 1"), ("synth", "paths", "colors = 1"), ("bound", "paths:..5", "")]
    (file := tmp_path / "c.toml").write_text(
        "".join(
            f'[[job]]\ncommand = "{command}"\ngraphs = ["{on}"]\nmemory_states = "any"\n{more}\n'
            for command, on, more in jobs
        )
    )
    run(file, out=tmp_path / "out", workers=1)
    stored = json.loads((tmp_path / "out" / "results.json").read_text())
    assert (stored["version"], [job["verdict"] for job in stored["jobs"]]) == (3, ["impossible", "impossible", "found"])
    assert cli("show", tmp_path / "out", "--out", tmp_path / "report.html").returncode == 0
    assert "any amount of memory" in (tmp_path / "report.html").read_text()


def test_results_of_version_3_open(tmp_path):
    (job,) = load_run(shutil.copytree(SAMPLES / "results-v3", tmp_path / "old")).jobs
    assert (job.verdict, job.summary) == ("impossible", "1 color and any memory on paths:2..5")


@pytest.mark.parametrize("more", [{"restrict": ["always-paint"]}, {"sees": 1}, {"engine": "cpsat"}], ids=str)
def test_any_memory_takes_no_restriction(more):
    with pytest.raises(InputError, match="asks about all strategies"):
        synthesize("paths:..3", 1, memory_states="any", **more)


@pytest.mark.parametrize("states", ["many", "", 0, 65, 1.5, True], ids=repr)
def test_a_bad_number_of_states_names_both_ways(states):
    with pytest.raises(InputError, match="from 1 to 64, or `any`"):
        bound("paths:..3", memory_states=states)
