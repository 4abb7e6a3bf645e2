"""Generators and helpers that the tests share."""

import bz2
import json
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest
from forking import run_forked
from hypothesis import settings
from hypothesis import strategies as st

from adversary import STAY, STOP, Move, View, check, load_strategy
from games.rules import decide, opening, successors, view_in

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
COMMAND = [sys.executable, "-m", "adversary"]
IS_LONG = bool(os.environ.get("ADVERSARY_TEST_LONG"))


def examples(number):
    """So many under `make test-long`, and the first quarter of them otherwise."""
    return settings(max_examples=number if IS_LONG else max(number // 4, 2))


def long(*values):
    """A case of a parametrized test that only `make test-long` runs."""
    return pytest.param(*values, marks=pytest.mark.long)


def needs(*programs):
    """Skip without the program, except in CI, which installs everything."""
    missing = not any(map(shutil.which, programs)) and not os.environ.get("CI")
    return pytest.mark.skipif(missing, reason=f"needs {programs[0]}")


needs_geng = needs("nauty-geng", "geng")


def cli(*arguments, env=None, **options):
    """A fork stands in for a new interpreter, unless the test is about the process or runs a user's Python."""
    words = list(map(str, arguments))
    if not (IS_LONG or env or options.keys() - {"cwd"} or any(".py" in word for word in words)):
        return run_forked(words, options.get("cwd"))
    options = {"capture_output": True, "text": True, "timeout": 300, **options}
    return subprocess.run([*COMMAND, *words], env={**os.environ, **(env or {})}, **options)


def cli_json(*arguments, **options):
    done = cli(*arguments, "--json", **options)
    return done.returncode, json.loads(done.stdout)


def lines_of(witness):
    """The JSON lines of a proof or a theorem."""
    return [json.loads(line) for line in bz2.decompress(bytes(witness)).splitlines()]


def verdict_on(lines):
    return check("\n".join(map(json.dumps, lines)).encode()).verdict


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@st.composite
def connected_graphs(draw, least=1, most=6, extra=6):
    n = draw(st.integers(least, most))
    graph = nx.empty_graph(n)
    graph.add_edges_from((vertex, draw(st.integers(max(0, vertex - 6), vertex - 1))) for vertex in range(1, n))
    pairs = st.tuples(st.integers(0, n - 1), st.integers(0, n - 1))
    graph.add_edges_from((a, b) for a, b in draw(st.lists(pairs, max_size=extra)) if a != b)
    return graph


@st.composite
def symmetric_graphs(draw):
    """Small graphs with twins of both kinds."""
    graph = draw(connected_graphs(2, 4))
    for _ in range(draw(st.integers(0, 3))):
        original, twin = draw(st.sampled_from(list(graph))), len(graph)
        graph.add_edges_from([(twin, other) for other in graph[original]])
        if draw(st.booleans()):
            graph.add_edge(twin, original)
    return graph


def random_play(theorem, graph, start, rng):
    """The states of one play of an accepted theorem's rules."""
    state = opening(graph, start)
    while True:
        yield state
        action = decide(theorem.rules, view_in(graph, state), theorem.closed.statement.model)
        if action is STOP:
            return
        state = rng.choice(list(successors(graph, state, action)))


def counting_moves(base, states):
    """It plays as the base does, and counts its moves, so that a loop takes several rounds to close."""

    def strategy(view):
        move = base(View(view.color, view.neighbors))
        return Move(move.paint, move.to, (view.memory + 1) % states) if isinstance(move, Move) else move

    strategy.recolor, strategy.memory = base.recolor, states
    return strategy


def random_strategy(seed, colors, recolor, base=None, noise=1.0, memory=1):
    """A random table, filled in on demand. With a base, only a share `noise` of its views is random."""
    original = base and load_strategy(base)

    def strategy(view):
        rng = random.Random(f"{seed} {view}")
        if original and rng.random() >= noise:
            return original(view)
        roll = rng.random()
        if roll < 0.02:
            return None
        if roll < (0.05 if 0 in view.neighbors else 0.3) or not view.neighbors:
            return STOP
        paint = rng.randint(0, colors) if recolor or view.color == 0 or roll > 0.98 else view.color
        if roll > 0.9:
            to = rng.choice([STAY, STAY, rng.randint(0, colors)])
        else:
            to = 0 if 0 in view.neighbors and roll > 0.4 else rng.choice(view.neighbors)
        return Move(paint, to, rng.choice([None, *range(memory)]) if memory > 1 else None)

    strategy.recolor, strategy.memory = recolor, memory
    return strategy


seeds = st.integers(0, 10**6)
memoryless_strategies = st.one_of(
    st.builds(random_strategy, seeds, st.integers(1, 3), st.booleans()),
    st.builds(
        random_strategy,
        seeds,
        st.just(4),
        st.just(False),
        st.sampled_from(["dfs", "tree"]),
        st.sampled_from([0, 0.03, 0.1]),
    ),
    st.builds(
        random_strategy,
        seeds,
        st.just(3),
        st.just(True),
        st.sampled_from(["general6", "cactus4", "tree-cycle3", "recolorer-printed"]),
        st.sampled_from([0, 0.03, 0.1]),
    ),
)
strategies_with_memory = st.one_of(
    st.builds(random_strategy, seeds, st.integers(0, 3), st.booleans(), memory=st.integers(2, 5)),
    st.builds(
        random_strategy,
        seeds,
        st.just(4),
        st.just(True),
        st.just("one-bit"),
        st.sampled_from([0, 0.03, 0.1]),
        st.just(2),
    ),
    st.builds(counting_moves, memoryless_strategies, st.integers(2, 3)),
)
random_strategies = st.one_of(memoryless_strategies, strategies_with_memory)
