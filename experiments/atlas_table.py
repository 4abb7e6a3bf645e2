"""The atlas as the Markdown tables of docs/atlas.md.

python experiments/atlas_table.py experiments/results/atlas/results.json
"""

import collections
import json
import sys
from pathlib import Path


def tables(jobs):
    """A set needs at least the colors of its smaller sizes, and at most those of its larger ones."""
    found = collections.defaultdict(dict)
    for job in jobs:
        name, _, n = job["inputs"]["options"]["graphs"][0].partition(":..")
        result = job["result"]
        found[name][result["recolor"], int(n)] = result["lower"], result["upper"]
    columns = sorted({column for row in found.values() for column in row})
    lines = [
        "| class | " + " | ".join(f"{'recolor' if recolor else 'write-once'} `..{n}`" for recolor, n in columns) + " |"
    ]
    lines.append("|---" * (len(columns) + 1) + "|")
    for name, row in found.items():
        cells = []
        for recolor, n in columns:  # and recoloring never needs more colors
            lower = max(low for (model, size), (low, _) in row.items() if model >= recolor and size <= n)
            uppers = [high for (model, size), (_, high) in row.items() if model <= recolor and size >= n and high]
            upper = min(uppers, default=None)
            cells.append(str(lower) if lower == upper else f"{lower} to {upper}" if upper else f"{lower} or more")
        lines.append(f"| `{name}` | {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(tables(json.loads(Path(sys.argv[1]).read_text())["jobs"]))
