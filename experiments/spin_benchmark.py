"""SPIN, the plain engine and the compiled engine on the same work. Prints Markdown tables.

    python experiments/spin_benchmark.py [--plain-seconds 20] [--only spin|scaling|scoring]

It needs spin, gcc, geng and GNU time. The engines are timed as whole processes, SPIN without its compilation.
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import networkx as nx
from spin_model import model

import adversary

MINE = f"{Path(__file__).resolve().with_name('user_strategy.py')}:mine"


class Run(NamedTuple):
    verdict: str
    states: int
    seconds: float
    memory: int  # the peak, in bytes


def measure(command, folder=None):
    began = time.perf_counter()
    # GNU time is small; a direct child's peak memory would begin at that of this process.
    done = subprocess.run(["time", "-f", "%M", *command], cwd=folder, capture_output=True, text=True)
    return done.stdout, time.perf_counter() - began, int(done.stderr.split()[-1]) * 1024


def engine(*arguments):
    output, *cost = measure([sys.executable, "-m", "adversary", "verify", *map(str, arguments), "--json"])
    result = json.loads(output)
    return Run(result["verdict"], result["states"], *cost)


def spin(strategy, graphs, expected_states):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in zip(("table.h", "game.pml"), model(strategy, graphs), strict=True):
            Path(folder, name).write_text(text)
        subprocess.run(["spin", "-a", "game.pml"], cwd=folder, check=True)
        flags = ["-O2", "-DSAFETY", "-DNOREDUCE", "-DNOBOUNDCHECK", "-DNOFAIR", "-w"]
        subprocess.run(["gcc", *flags, "-o", "pan", "pan.c"], cwd=folder, check=True)
        table = max(24, round(math.log2(expected_states)))  # so that the hash table need not grow
        output, *cost = measure(["./pan", f"-w{table}", "-m100000", "-n"], folder)
    assert "too small" not in output and "out of memory" not in output, output
    return Run(
        "holds" if "errors: 0" in output else "refuted",
        int(float(re.search(r"(\S+) states, stored", output)[1])),
        *cost,
    )


def asymmetric(degree, n):
    """The first random regular graph, by seed, that has no automorphism."""
    for seed in range(1, 1000):
        graph = nx.random_regular_graph(degree, n, seed=seed)
        if nx.is_connected(graph) and len(list(nx.vf2pp_all_isomorphisms(graph, graph))) == 1:
            return "g6:" + nx.to_graph6_bytes(graph, nodes=range(n), header=False).decode().strip()
    raise ValueError("no asymmetric graph")


def against_spin(plain_seconds):
    work = [
        ("dfs", "4-regular, 18 vertices", asymmetric(4, 18)),
        ("dfs", "cubic, 26 vertices", asymmetric(3, 26)),
        ("dfs", "`all:7`", "all:7"),
        ("dfs", "`triangle-free:10`", "triangle-free:10"),
        ("general6", "cubic, 26 vertices", asymmetric(3, 26)),
        ("mine", "4-regular, 18 vertices", asymmetric(4, 18)),
    ]
    print(
        "| strategy | graphs | SPIN's states | SPIN | plain | compiled | faster "
        "| SPIN's memory | compiled | bytes a state, SPIN / compiled |"
    )
    print("|---" * 10 + "|")
    for strategy, label, spec in work:
        name = MINE if strategy == "mine" else strategy
        fast = min((engine(name, spec, "--workers", 1) for _ in range(3)), key=lambda run: run.seconds)
        peer = spin(strategy, list(adversary.graphs(spec)), fast.states)
        plain = engine(name, spec, "--engine", "plain", "--seconds", plain_seconds)
        assert fast.verdict == peer.verdict and plain.verdict in (fast.verdict, "unknown"), (fast, peer, plain)
        cells = [
            f"`{strategy}`",
            label,
            f"{peer.states / 1e6:.1f} M",
            f"{peer.seconds:.1f} s",
            f"{'over ' * (plain.verdict == 'unknown')}{plain.seconds:.0f} s",
            f"{fast.seconds:.2f} s",
            f"{peer.seconds / fast.seconds:.1f}x",
            f"{peer.memory >> 20} MiB",
            f"{fast.memory >> 20} MiB",
            f"{peer.memory / peer.states:.0f} / {fast.memory / peer.states:.1f}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def scaling():
    print("\n| `adversary verify` | states | time | memory |\n|---|---|---|---|")
    for arguments in [
        "dfs all:..5",
        "dfs all:..8 --workers 1 --engine compiled",
        "recolorer all:9 --workers 1 --engine compiled",
        "recolorer all:9 --workers 2 --engine compiled",
        "dfs complete:14",
        "tree stars:50",
        *(f"tree paths:{n} --start 7" for n in (2000, 20000, 200000)),
    ]:
        run = engine(*arguments.split())
        assert run.verdict == "holds"
        print(f"| `{arguments}` | {run.states:,} | {run.seconds:.2f} s | {run.memory >> 20} MiB |", flush=True)


def scoring():
    names = ["dfs", "recolorer", "general6"]
    command = [sys.executable, "-m", "adversary", "score", *names, "--on"]
    measure([*command, "all:..7"])
    verifying = sum(engine(name, "all:..8", "--engine", "compiled").seconds for name in names)
    seconds = measure([*command, "all:..8"])[1]
    print(
        f"\nOn `all:..8`, scoring {', '.join(names)} takes {seconds:.1f} s, {seconds / verifying:.1f}x verifying them."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plain-seconds", type=float, default=20)
    parser.add_argument("--only", choices=["spin", "scaling", "scoring"])
    options = parser.parse_args()
    engine("dfs", "all:3", "--engine", "compiled")  # so that no row pays for the compilation
    if options.only in (None, "spin"):
        against_spin(options.plain_seconds)
    if options.only in (None, "scaling"):
        scaling()
    if options.only in (None, "scoring"):
        scoring()
