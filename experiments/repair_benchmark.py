"""Repairing random slips for a whole class, each as a whole process with 60 s. Prints Markdown tables.

python experiments/repair_benchmark.py [--slips N] [--count N] [--seed N] [--workers N]
"""

import argparse
import logging
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from timing import timed

from adversary import InputError, load_strategy, parse_rules, verify

CLASSES = {"general6": "all", "cactus4": "cacti", "tree-cycle3": "trees"}
SECONDS = 60


def slipped(text, names, rng):
    """One word of one rule becomes another that could stand there."""
    lines = text.splitlines()
    at = rng.choice([at for at, line in enumerate(lines) if "->" in line and line[0] != "#"])
    word = rng.choice([word for word in re.finditer(r"\S+", lines[at]) if word[0] != "->"])
    others = [sign + name for sign in "+-" for name in names] if word[0][0] in "+-" else [*names, "*", "keep", "stay"]
    lines[at] = lines[at][: word.start()] + rng.choice(others) + lines[at][word.end() :]
    return "\n".join(lines) + "\n"


def broken(name, slips, rng):
    """A file in which each slip alone loses on a small member, and so do all together."""
    text = subprocess.run([sys.executable, "-m", "adversary", "list", name], capture_output=True, text=True).stdout
    names = ["blank", *load_strategy(name).color_names]

    def loses(candidate):
        try:
            return verify(parse_rules(candidate), f"{CLASSES[name]}:..7", workers=1).verdict == "refuted"
        except InputError:
            return False

    while True:
        singles = [slipped(text, names, rng) for _ in range(slips)]
        rows = list(zip(text.splitlines(), *map(str.splitlines, singles), strict=True))
        joined = "".join(next((line for line in row if line != row[0]), row[0]) + "\n" for row in rows)
        if sum(len(set(row)) > 1 for row in rows) == slips and all(map(loses, [*singles, joined])):
            return joined


def main(slips, count, seed, options):
    rng, times, close = Random(seed), [], 0
    print("| rules | verdict | changed lines | seconds |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for number in range(count):
            name = list(CLASSES)[number % len(CLASSES)]
            (file := Path(folder, "slipped.rules")).write_text(broken(name, slips, rng))
            arguments = file, CLASSES[name], "--colors", str(load_strategy(name).colors), "--seconds", str(SECONDS)
            result, seconds = timed("repair", *arguments, *options)
            signs = [line[0] for line in (result["diff"] or "").splitlines()[2:]]
            changed = max(signs.count("+"), signs.count("-"))
            times += [seconds] * bool(result["theorem"])
            close += bool(result["theorem"]) and changed <= 2
            print(f"| `{name}` | {result['verdict']} | {changed} | {seconds:.1f} |", flush=True)
    print(f"\n{len(times)} of {count} have a theorem, and {close} of them at most two changed lines.")
    if times:
        print(f"Their median time is {statistics.median(times):.1f} s, and the longest {max(times):.1f} s.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, default in ("--slips", 1), ("--count", 30), ("--seed", 0):
        parser.add_argument(flag, type=int, default=default)
    parser.add_argument("--workers")
    given = parser.parse_args()
    logging.disable()  # the notices about the slips
    main(given.slips, given.count, given.seed, ["--workers", given.workers] if given.workers else [])
