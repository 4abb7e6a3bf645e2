"""Lower bounds, as whole processes with default options. Prints Markdown tables.

python experiments/lower_bound_benchmark.py [OTHER_CHECKOUT]

With another checkout, both also prove and check the bound on the nine graphs.
"""

import sys
import tempfile
from pathlib import Path

from timing import timed

HERE = Path(__file__).resolve().parents[1]
NINE = " ".join(f"g6:{code}" for code in ["Bw", "Cs", "C]", "C{", "Dpc", "Dy_", "Dj_", "Dk_", "DLo"])
ANY_MEMORY = [
    "paths:2..5 --colors 1",
    "cycles:..6 --colors 1 --recolor",
    "all:2..6 --colors 2",
    "triangle-free:2..8 --colors 2",
    "square-paths:2..10 --colors 2",
]


def proved_and_checked(question, proof, folder=HERE):
    """The proof's figures, and the seconds of the search and of the check."""
    result, searching = timed("synth", *question.split(), "--proof", proof, cwd=folder)
    checked, checking = timed("check", proof, cwd=folder)
    assert (result["verdict"], checked["verdict"]) == ("impossible", "valid")
    return result["proof"], searching, checking


def any_memory(proof):
    proved_and_checked("all:2..6 --colors 2 --memory-states any", proof)  # so that no row pays for the compilation
    print("| `adversary synth ... --memory-states any` | time | sets | proof | its check |\n|---|---|---|---|---|")
    for row in ANY_MEMORY:
        found, searching, checking = proved_and_checked(f"{row} --memory-states any", proof)
        cells = f"`{row}`", f"{searching:.1f} s", f"{found['lemmas']:,}", f"{found['bytes'] / 1000:.0f} kB"
        print(f"| {' | '.join(cells)} | {checking:.1f} s |", flush=True)


def nine_graphs(other, proof):
    print("\n| checkout | `synth` | proof | `check` |\n|---|---|---|---|")
    runs = []
    for name, folder in ("the other", other), ("this", HERE):
        proved_and_checked("all:6 --colors 3", proof, folder)
        timed("synth", *NINE.split(), "--colors", "2", "--recolor", "--seconds", "5", cwd=folder)
        found, searching, checking = proved_and_checked(f"{NINE} --colors 2 --recolor", proof, folder)
        runs.append((searching, found["bytes"], checking))
        print(f"| {name} | {searching:.1f} s | {found['bytes'] / 1e6:.1f} MB | {checking:.1f} s |", flush=True)
    print(f"| ratio | {' | '.join(f'{ours / theirs:.2f}' for theirs, ours in zip(*runs, strict=True))} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        any_memory(Path(scratch, "proof"))
        for checkout in sys.argv[1:]:
            nine_graphs(Path(checkout), Path(scratch, "proof"))
