"""Times `prove` and `check` as whole processes, and prints the table of docs/performance.md."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLAIMS = [
    ("general6", "all"),
    ("one-bit", "all"),
    ("square-path", "square-paths"),
    ("blocks5", "ladders"),
    ("tree-cycle3", "cycles"),
    ("small-dfs:3", "circumference-3"),
    ("cactus4", "cacti"),
    *((name, "trees") for name in ("tree", "small-dfs:3", "tree-cycle3", "cactus4", "blocks5", "recolorer")),
]


def timed(*arguments):
    began = time.monotonic()
    done = subprocess.run([sys.executable, "-m", "adversary", *arguments, "--json"], capture_output=True, check=True)
    return json.loads(done.stdout), time.monotonic() - began


def main():
    print("| strategy | class | positions | file | `prove` | `check` |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "claim.theorem"))
        for strategy, graph_class in CLAIMS:
            result, proving = timed("prove", strategy, graph_class, "--save", file)
            _, checking = timed("check", file)
            size = f"{result['theorem']['positions']:,} | {result['theorem']['bytes'] / 1000:.0f} kB"
            print(f"| `{strategy}` | `{graph_class}` | {size} | {proving:.1f} s | {checking:.1f} s |", flush=True)


if __name__ == "__main__":
    main()
