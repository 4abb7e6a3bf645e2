"""Finding algorithms from nothing, seed by seed, as whole processes. Prints a Markdown table.

python experiments/class_benchmark.py [--workers N] [--seeds FIRST LAST] [ROW...]
"""

import argparse

from synthesis_benchmark import timed

ROWS = [  # with the seconds after which a run is given up
    ("synth all:..6 --colors 3 --recolor", 60),
    ("synth all:..7 --colors 4 --recolor", 300),
    ("synth square-paths --colors 3 --recolor", 300),
    ("synth ladders --colors 3 --recolor", 120),
    ("bound trees", 120),
    ("bound paths", 120),
    ("bound cycles", 120),
    ("bound trees --recolor", 120),
    ("synth all --colors 5 --recolor", 180),
]


def main(rows, seeds, options):
    timed("bound", "cycles")  # so that no row pays for the compilation
    print("| `adversary` | colors | seconds, by seed | rules |\n|---|---|---|---|")
    for row, limit in rows:
        runs = [timed(*row.split(), "--seed", str(seed), "--seconds", str(limit), *options) for seed in seeds]
        found = [result for result, _ in runs if result["verdict"] == "found"]
        assert not any("built-in" in result["strategy"] for result in found)
        colors = sorted({result.get("colors") or result["upper"] for result in found})
        times = [f"{seconds:.0f}" if result["verdict"] == "found" else f"over {limit}" for result, seconds in runs]
        rules = [result["strategy"].count("->") for result in found]
        cells = (", ".join(map(str, values)) for values in (colors, times, rules))
        print(f"| `{row}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=int, help="numbers from 0; by default all")
    parser.add_argument("--workers")
    parser.add_argument("--seeds", nargs=2, type=int, default=(1, 5), metavar=("FIRST", "LAST"))
    given = parser.parse_args()
    chosen, (first, last) = [ROWS[number] for number in given.rows] or ROWS, given.seeds
    main(chosen, range(first, last + 1), ["--workers", given.workers] if given.workers else [])
