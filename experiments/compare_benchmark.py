"""This checkout against another one, on the same work and in turns. Prints a Markdown table.

python experiments/compare_benchmark.py OTHER_CHECKOUT [--rounds N] [ROW...]
"""

import argparse
from pathlib import Path

from timing import timed

HERE = Path(__file__).resolve().parents[1]
ROWS = [
    "verify dfs all:..6 --engine plain",
    "verify dfs all:..8 --engine compiled",
    "verify general6 all:..8 --engine compiled",
    "verify dfs all:..13",
    "verify general6 all:..13",
    "score dfs recolorer --on all:..8",
    "hunt small-dfs:24 all:..60",
    "prove general6 all",
    "prove cactus4 cacti",
    "synth all:6 --colors 3",
    "synth all:6 --colors 4",
    "synth all:..5 --colors 3 --recolor --engine local",
]


def main(other, rows, rounds):
    print("| `adversary` | the other | this | ratio | same result |\n|---|---|---|---|---|")
    for row in rows:
        runs = [[timed(*row.split(), "--workers", "1", cwd=folder) for folder in (other, HERE)] for _ in range(rounds)]
        theirs, ours = (min(run[side][1] for run in runs) for side in (0, 1))
        same = "yes" if runs[-1][0][0] == runs[-1][1][0] else "no"
        print(f"| `{row}` | {theirs:.2f} s | {ours:.2f} s | {ours / theirs:.2f} | {same} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("rows", nargs="*", type=int, help="numbers from 0; by default all")
    parser.add_argument("--rounds", type=int, default=5, help="the best time counts, so the first may compile")
    given = parser.parse_args()
    main(given.other, [ROWS[number] for number in given.rows] or ROWS, given.rounds)
