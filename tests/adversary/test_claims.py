"""A result claims no more than was searched."""

import json
import os
import signal
from fractions import Fraction

import networkx as nx
import pytest
from support import SAMPLES, long, needs_geng

from adversary import (
    STAY,
    STOP,
    InputError,
    Move,
    check,
    graphs,
    hunt,
    load_play,
    parse_rules,
    repair,
    run,
    score,
    show,
    synthesize,
    verify,
)
from games.classes.enumeration import find_geng

ZOO = {"triangle": nx.cycle_graph(3), "path": nx.path_graph(3)}


@pytest.mark.parametrize("source", [ZOO.values(), lambda: iter(ZOO.values()), [ZOO.values(), "paths:2"]])
@pytest.mark.parametrize("where", [None, nx.is_connected])
def test_a_set_starts_over(source, where):
    chosen = graphs(source, where=where)
    next(iter(chosen))
    assert [verify("tree", chosen).verdict, verify("tree", chosen).verdict, hunt("tree", chosen).verdict] == [
        "refuted"
    ] * 3


@pytest.mark.parametrize("make", [lambda: iter(ZOO.values()), lambda: (graph for graph in ZOO.values())])
@pytest.mark.parametrize("wrap", [graphs, lambda it: it, lambda it: graphs(it, "paths:5", where=nx.is_connected)])
@pytest.mark.parametrize("search", [verify, hunt, score, lambda _, chosen: synthesize(chosen, 3)])
def test_an_iterator_is_not_searched_twice(make, wrap, search):
    chosen = wrap(make())
    assert verify("tree", chosen).verdict == "refuted"
    with pytest.raises(InputError, match="read before"):
        search("tree", chosen)


def test_a_function_that_only_wraps_an_iterator_is_not_searched_twice():
    once = iter(ZOO.values())
    chosen = graphs(lambda: (graph for graph in once))
    assert verify("tree", chosen).verdict == "refuted"
    with pytest.raises(InputError, match="read before"):
        verify("tree", chosen)


def test_standard_input_is_not_searched_twice(tmp_path, monkeypatch):
    (tmp_path / "input").write_text("Bw\nBW\n")
    with open(tmp_path / "input") as stream:
        monkeypatch.setattr("sys.stdin", stream)
        assert verify("tree", "-").verdict == "refuted"
        with pytest.raises(InputError, match="read before"):
            verify("tree", "-")


@pytest.mark.parametrize("ending", ["kill -9 $$", "exit 0", "echo '>Z 2 graphs generated in 0.00 sec' >&2"])
def test_geng_is_believed_only_by_its_own_count(tmp_path, monkeypatch, ending):
    (tmp_path / "geng").write_text(f"#!/bin/sh\necho 'H????B~'\n{ending}\n")
    (tmp_path / "geng").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        result = verify("dfs", "all:9", engine="plain")
    finally:
        signal.signal(signal.SIGCHLD, before)
    assert (result.verdict, result.limit[:19]) == ("unknown", "geng did not finish")


@needs_geng
def test_a_whole_list_is_whole_without_an_exit_status():
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert find_geng() and len(list(graphs("bipartite:9"))) == 730
    finally:
        signal.signal(signal.SIGCHLD, before)


@pytest.mark.parametrize("name", ["dfs ", "d\u200bfs", "evil.py:f"])
def test_a_built_in_that_is_none_is_not_blamed(tmp_path, monkeypatch, caplog, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "evil.py").write_text("open('ran', 'w')")
    (tmp_path / "a.json").write_text(
        json.dumps(json.loads((SAMPLES / "counterexample-v1.json").read_text()) | {"strategy": name})
    )
    message = check("a.json").message
    assert message.startswith("a strategy with the recorded answers loses") and "none of that name" in message
    assert load_play("a.json").to_json()["builtin"] is False
    show("a.json", "game.dot")
    assert "none of that name" in caplog.text and not (tmp_path / "ran").exists()


@pytest.mark.parametrize("sets", [long("square-paths:6"), "ladders:..5", "paths:..3 cycles:6", "paths:4 cycles:3..5"])
def test_how_far_a_strategy_holds_is_true(sets):
    for result in (synthesize(sets.split(), 3, shorten=0), repair("tree", sets.split(), 4)):
        low, high = result.beyond.held_from, result.beyond.held_up_to
        assert ("holds up to" in str(result)) == (low == 1)
        if low <= high:
            classes = [spec.partition(":")[0] for spec in sets.split()]
            members = [graph for graph in graphs(*(f"{name}:..9" for name in classes)) if low <= len(graph) <= high]
            assert (verify(result.strategy, members).verdict, len(members[-1])) == ("holds", high)


def test_growing_names_only_sizes_that_have_members():
    result = synthesize("ladders:..4", 4, grow_to=7, shorten=0)
    assert (result.on, result.beyond.held_up_to % 2) == ("ladders:..6", 0)
    assert "verified on ladders:..6." in str(result.strategy)


def test_the_proof_that_ends_growing_is_checked():
    assert synthesize("paths:..4", 2, grow_to=9, shorten=0).checked


def test_impossible_says_how_restrictions_meet_a_sketchs_stays():
    sketch = parse_rules("colors: 2\nblank -1 -2 +blank -> 1 blank")
    result = synthesize("paths:..5", 2, sketch=sketch, restrict=["always-paint"])
    assert "stays fold into" in str(result) and "stays fold into" in check(result.proof).message


def test_every_paint_of_a_chain_of_stays_must_be_legal():
    def twice(view):
        return Move(view.color + 1, STAY) if view.color < 2 else STOP

    assert verify(twice, "all:1").counterexample.failure == "illegal-move"
    assert verify(twice, "all:1", recolor=True).verdict == "holds"


def test_a_sharded_score_is_exact_or_does_not_say_so(tmp_path, monkeypatch):
    from adversary.campaign import executors as pools
    from adversary.campaign import shards
    from adversary.judging.score.sums import Sums

    class InProcess:
        working = True

        def __init__(self, _, task):
            self.poll = lambda: shards.run_shard(task)

    figures = Sums.figures
    tiny = Fraction(1, 3**10_000)

    def long_chance(sums):
        found = figures(sums)
        return found | {"win_probability": found["win_probability"] or tiny}

    monkeypatch.setattr(pools, "_LocalRun", InProcess)
    monkeypatch.setattr(Sums, "figures", long_chance)
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "score"\nstrategy = "tree"\ngraphs = ["cycles:3", "paths:3"]')
    (row,) = run(tmp_path / "c.toml", tmp_path / "out").jobs[0].result["scores"]
    assert (row["win_probability"], row["win_probability_exact"]) == (0.5, None)
