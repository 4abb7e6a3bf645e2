"""Times `prove` and `check` as whole processes, and prints the table of docs/performance.md."""

import tempfile
from pathlib import Path

from timing import timed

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


def main():
    print("| strategy | class | positions | file | `prove` | `check` |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "claim.theorem"))
        for strategy, graph_class in CLAIMS:
            result, proving = timed("prove", strategy, graph_class, "--save", file, check=True)
            _, checking = timed("check", file, check=True)
            size = f"{result['theorem']['positions']:,} | {result['theorem']['bytes'] / 1000:.0f} kB"
            print(f"| `{strategy}` | `{graph_class}` | {size} | {proving:.1f} s | {checking:.1f} s |", flush=True)


if __name__ == "__main__":
    main()
