"""The symbolic engine against the compiled one and SPIN, as whole processes. Prints Markdown tables.

    python experiments/symbolic_benchmark.py ratios
    python experiments/symbolic_benchmark.py spin
    python experiments/symbolic_benchmark.py reach [STRATEGY...] [--seconds 600]

All need GNU time. `ratios` also needs geng, and `spin` needs spin and gcc.
"""

import argparse
import json
import sys

from spin_benchmark import MINE, engine, measure, spin

import adversary

WHOLE_CLASS = ["dfs", "general6", "recolorer", "dfs-n:N"]


def ratios():
    engine("dfs", "all:3", "--engine", "compiled")  # so that no row pays for the compilation
    listed = engine("dfs", "all:9", "--engine", "compiled")
    print("| `adversary verify` | time | memory | the first row's time over this |\n|---|---|---|---|")
    print(f"| `dfs all:9 --engine compiled` | {listed.seconds:.1f} s | {listed.memory >> 20} MiB | 1 |")
    work = ["dfs all:9", "dfs all:..13", "general6 all:..13", "recolorer all:..10", "dfs all:..16", "general6 all:..16"]
    for arguments in [*work, "mine all:..11", "dfs bipartite:..13"]:
        run = engine(*(MINE if word == "mine" else word for word in arguments.split()))
        assert run.verdict == "holds"
        cost = f"{run.seconds:.1f} s | {run.memory >> 20} MiB | {listed.seconds / run.seconds:.0f}"
        print(f"| `{arguments}` | {cost} |", flush=True)


def against_spin():
    print("| strategy | graphs | SPIN | compiled, one core | symbolic |\n|---|---|---|---|---|")
    for strategy, spec in [("dfs", "all:7"), ("dfs", "all:8"), ("general6", "all:7")]:
        runs = [engine(strategy, spec, "--engine", name, "--workers", 1) for name in ("compiled", "symbolic")]
        runs.insert(0, spin(strategy, list(adversary.graphs(spec)), runs[0].states))
        assert {run.verdict for run in runs} == {"holds"}
        cells = " | ".join(f"{run.seconds:.1f} s, {run.memory >> 20} MiB" for run in runs)
        print(f"| `{strategy}` | `{spec}` | {cells} |", flush=True)


def verified(strategy, spec, seconds):
    command = [sys.executable, "-m", "adversary", "verify", strategy, spec, "--seconds", str(seconds), "--json"]
    output, took, memory = measure(command)
    return json.loads(output), took, memory


def reach(strategies, seconds):
    print("| strategy | reach | time | memory |\n|---|---|---|---|")
    for strategy in strategies:
        if strategy == "dfs-n:N":  # it is right on one size only, so the sizes share the time
            n, best, left = 9, None, seconds
            while (run := verified(f"dfs-n:{n}", f"all:{n}", left))[0]["verdict"] == "holds":
                n, best, left = n + 1, run, max(left - run[1], 0)
            result, took, memory = best
        else:
            result, took, memory = verified(strategy, "all:..60", seconds)
        size, loss = max(map(int, result["by_size"])), result["counterexample"]
        outcome = f"loses on {size} vertices" if loss else f"holds on {size} vertices"
        print(f"| `{strategy}` | {outcome} | {took:.0f} s | {memory >> 20} MiB |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["ratios", "spin", "reach"])
    parser.add_argument("strategies", nargs="*")
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    if options.table == "reach":
        others = ["tree", "square-path", "tree-cycle3", "cactus4", "blocks5", "small-dfs:3", "small-dfs:9"]
        reach(options.strategies or [*WHOLE_CLASS, *others], options.seconds)
    else:
        (ratios if options.table == "ratios" else against_spin)()
