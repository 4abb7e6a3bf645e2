"""Synthesis with default options, as whole processes. Prints a Markdown table.

python experiments/synthesis_benchmark.py
"""

import tempfile
from pathlib import Path

from timing import timed

ROWS = [
    "synth all:..5 --colors 3",
    "synth all:6 --colors 4",
    "synth square-paths:..7 --colors 3",
    "synth square-paths:..6 --colors 2",
    "synth all:6 --colors 3",
    "repair square-path-printed square-paths:..10 --colors 4",
    "repair square-path-printed square-paths --colors 4",
]


def main():
    timed(*ROWS[3].split())  # so that no row pays for the compilation
    timed("verify", "dfs", "all:7")
    print("| `adversary` | verdict | time | proof | its check |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof")
        for row in ROWS:
            result, seconds = timed(*row.split(), "--proof", proof)
            cells = [f"`{row}`", result["verdict"], f"{seconds:.1f} s", "", ""]
            if result.get("changes"):
                cells[1] += f", {len(result['changes'])} views changed"
            elif result["strategy"]:
                cells[1] += f", {result['strategy'].count('->')} rules"
            if result["proof"]:
                checked, seconds = timed("check", proof)
                assert checked["verdict"] == "valid"
                cells[3:] = f"{proof.stat().st_size / 1e6:.2f} MB", f"{seconds:.1f} s"
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
