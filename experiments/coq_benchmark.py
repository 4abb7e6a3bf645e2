"""Checking in Coq, as whole processes, from an empty cache. Prints a Markdown table.

python experiments/coq_benchmark.py
"""

import os
import tempfile
from pathlib import Path

from timing import timed

HERE = Path(__file__).resolve().parent
PROVED = ["general6 all", "square-path square-paths"]
STORED = [
    "open-recolor/all-recolor-5-colors.theorem",
    "atlas-more/wheels-2-colors.theorem",
    "any-memory/paths-any-states-not-1-colors.proof",
]
DIRECT = ["dfs", "dfs-n", "small-dfs", "recolorer", "no-palette"]


def seconds_for(*arguments):
    result, seconds = timed("check", *arguments)
    assert result["verdict"] == "valid"
    return f"{seconds:.0f} s" if seconds >= 0.5 else "under 1 s"


def main(scratch):
    files = {f"prove {row}": Path(scratch, f"{number}.theorem") for number, row in enumerate(PROVED)}
    for command, path in files.items():
        timed(*command.split(), "--save", path)
    files |= {name: HERE / "results" / name for name in STORED} | {name: name for name in DIRECT}
    print("| witness | `check --coq`, with an empty cache | `check` |\n|---|---|---|")
    for number, (label, path) in enumerate(files.items()):
        os.environ["XDG_CACHE_HOME"] = str(Path(scratch, f"cache{number}"))
        own = "" if label in DIRECT else seconds_for(path)
        print(f"| `{label}` | {seconds_for(path, '--coq')} | {own} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
