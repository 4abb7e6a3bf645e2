"""The atlas as the Markdown tables of docs/atlas.md.

python experiments/atlas_table.py experiments/results/atlas/results.json
"""

import collections
import json
import sys
from pathlib import Path
from typing import NamedTuple

import networkx as nx

# Each class is contained in those that it points to.
INCLUSIONS = nx.DiGraph(
    {
        "paths": ["trees", "max-degree-3"],
        "stars": ["trees"],
        "trees": ["bipartite", "circumference-3"],
        "cycles": ["cacti", "max-degree-3"],
        "ladders": ["bipartite", "max-degree-3", "planar"],
        "grids": ["bipartite", "planar"],
        "square-paths": ["planar"],
        "bipartite": ["triangle-free"],
        "circumference-3": ["cacti", "circumference-4"],
        "cacti": ["planar"],
        "circumference-4": ["planar"],
        **{name: ["all"] for name in ("complete", "triangle-free", "max-degree-3", "planar")},
    }
)


class Question(NamedTuple):
    graph_class: str
    size: float
    recolor: bool


def is_within(easier, harder):
    """Whether a strategy that answers the harder question also answers the easier one."""
    pair = easier.graph_class, harder.graph_class
    contained = pair[0] == pair[1] or (set(pair) <= set(INCLUSIONS) and nx.has_path(INCLUSIONS, *pair))
    return contained and easier.size <= harder.size and easier.recolor >= harder.recolor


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
