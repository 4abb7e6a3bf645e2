import csv
import io
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import (
    cli,
    cli_json,
    connected_graphs,
    examples,
    memoryless_strategies,
    random_strategy,
    strategies_with_memory,
    symmetric_graphs,
)

from adversary import STOP, check, graphs, load_play, parse_rules, score, verify
from adversary.judging.score import compiled
from adversary.judging.score.chance import WIN, chance_from_first
from games.graph import Graph
from games.rules import LegalMove, Model, decide, judge_stop, opening, successors, view_in


@pytest.mark.parametrize(
    ("strategy", "spec", "figures"),
    [
        ("dfs", "all:6", (672, 672, 5, 10, 10, 1)),
        ("recolorer", "all:5", (105, 105, 7, 20, 8, 1)),
        ("square-path-printed", "square-paths:6", (6, 4, 4, 11, 6, Fraction(35, 36))),
    ],
)
def test_known_scores(strategy, spec, figures):
    (s,) = score(strategy, spec).scores
    assert (s.cases, s.won, s.colors_used, s.worst_moves, s.best_moves, s.win_probability) == figures
    assert len(s.longest_play.walk) - 1 == s.worst_moves
    assert check(s.longest_play).verdict == "valid"


def independent(strategy, board, start, most_nodes=None):
    """One case on the whole game, with no reduction, and its chance by a numerical solver."""
    root = (opening(board, start), frozenset())
    game, ends, todo = nx.DiGraph(), {}, [root]
    game.add_node(root)
    for node in todo:
        if most_nodes:
            assume(len(todo) < most_nodes)
        state, used = node
        decision = decide(strategy, view_in(board, state), Model(strategy.recolor, strategy.memory))
        if isinstance(decision, LegalMove):
            for after in [(after, used | {decision.paint} - {0}) for after in successors(board, state, decision)]:
                todo.extend([after] * (after not in game))
                game.add_edge(node, after)
        else:
            ends[node] = judge_stop(board, start, state.position, len(state.visited)) if decision is STOP else decision
    wins = [node for node, end in ends.items() if end is None]
    hopeful = list(set(wins).union(*(nx.ancestors(game, node) for node in wins)))
    chance = 0
    if hopeful:
        steps = nx.to_numpy_array(game, hopeful) / [[max(game.out_degree(node), 1)] for node in hopeful]
        chance = np.linalg.solve(np.eye(len(hopeful)) - steps, [node in wins for node in hopeful])[hopeful.index(root)]
    kinds = set(ends.values()) - {None} | (set() if nx.is_directed_acyclic_graph(game) else {"loop"})
    distance = nx.shortest_path_length(game, root)
    best = [distance[node] for node, end in ends.items() if end != "loop"]
    return (
        kinds,
        max(len(used) for _, used in game),
        None if "loop" in kinds else nx.dag_longest_path_length(game),
        best,
        chance,
    )


@examples(400)
@given(
    st.tuples(memoryless_strategies, connected_graphs(most=5) | symmetric_graphs())
    | st.tuples(strategies_with_memory, connected_graphs(most=4)),
    st.sets(st.sampled_from(["choice-points", "orbits", "twins"])),
)
def test_against_an_independent_calculation(case, without):
    strategy, graph = case
    kinds, colors, worst, best, chances = zip(
        *(independent(strategy, Graph.from_networkx(graph), v, 2000) for v in graph), strict=True
    )
    (s,) = score(strategy, graph, without=sorted(without)).scores
    assert s.won == kinds.count(set())
    assert s.failures == {kind: sum(kind in case for case in kinds) for kind in set().union(*kinds)}
    assert s.colors_used == max(colors)
    assert s.worst_moves == (None if None in worst else max(worst))
    assert s.best_moves == min((moves for case in best for moves in case), default=None)
    assert float(s.win_probability) == pytest.approx(np.mean(chances))
    assert s.worst_moves is None or len(s.longest_play.walk) - 1 == s.worst_moves


def test_chances_with_loops_that_can_be_left(monkeypatch):
    solved = []
    original = compiled._solve_in_python
    monkeypatch.setattr(compiled, "_solve_in_python", lambda machine: solved.append(original(machine)) or solved[-1])
    strategy = random_strategy(0, 3, True, "cactus4", 0.1)
    for board in graphs("all:4..5").members():
        expected = np.mean([independent(strategy, board, start)[4] for start in range(board.size)])
        assert float(score(strategy, board).scores[0].win_probability) == pytest.approx(expected)
    assert any(0 < chance < 1 for chance in solved)


def test_the_solver_on_the_gamblers_ruin():
    n, half = 30, Fraction(1, 2)
    rows = [
        {state + 1 if state < n - 2 else WIN: half} | ({state - 1: half} if state else {}) for state in range(n - 1)
    ]
    assert chance_from_first(rows, lambda: None) == Fraction(1, n)


def test_rules_that_never_fired():
    rules = parse_rules(
        "colors: 1\nblank [0] -> 1 0\nblank [0] -> stop\nblank [1] -> 1 stay\n1 [1] -> stop\n1 +0 -> stop"
    )
    assert [rule[:6] for rule in score(rules, "paths:2").scores[0].unused_rules] == ["line 3", "line 6"]


def test_ranking_sizes_and_agreement_with_verify():
    result = score(["tree", "dfs", "small-dfs:3"], "all:..5")
    assert [(s.rank, s.smallest_failing_size) for s in result.scores] == [(3, 3), (1, None), (2, 5)]
    assert result.scores[0].by_size[5].won == 105 - verify("tree", "all:5", all_cases=True).failing_cases


def test_a_limit_leaves_the_strategies_comparable():
    result = score(["tree", "dfs"], ["all:..4", "grids:100"], max_memory="5M")
    assert result.verdict == "unknown"
    assert result.scores[0].cases == result.scores[1].cases


def test_the_command(tmp_path):
    status, result = cli_json(
        "score", "tree", "dfs", "--on", "all:3", "--on", "paths:4", "--save", tmp_path / "long.json"
    )
    assert (status, [entry["worst_moves"] for entry in result["scores"]]) == (0, [None, 6])
    assert len(load_play(tmp_path / "long-2.json").walk) == 7
    (tmp_path / "=a.rules").write_text("colors: 1\n* -> stop")
    rows = list(csv.DictReader(io.StringIO(cli("score", "=a.rules", "--on", "all:..2", "--csv", cwd=tmp_path).stdout)))
    assert [(row["strategy"], row["size"], row["won"]) for row in rows] == [
        ("'=a.rules", size, won) for size, won in [("total", "1"), ("1", "1"), ("2", "0")]
    ]
