"""The atlas as the Markdown tables of docs/atlas.md.

python experiments/atlas_table.py experiments/results/{atlas,atlas-more,memory,any-memory,open-*}/results.json
"""

import itertools
import json
import math
import re
import sys
from pathlib import Path
from typing import NamedTuple

import networkx as nx

# Each class is contained in those that it points to.
INCLUSIONS = nx.DiGraph(
    {
        "paths": ["caterpillars", "max-degree-3"],
        "stars": ["caterpillars"],
        "caterpillars": ["trees"],
        "friendship": ["circumference-3"],
        **{name: ["planar"] for name in ("wheels", "cube-paths", "thetas", "polygons")},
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
    states: float = 1


def is_within(easier, harder):
    """Whether a strategy that answers the harder question also answers the easier one."""
    pair = easier.graph_class, harder.graph_class
    contained = pair[0] == pair[1] or (set(pair) <= set(INCLUSIONS) and nx.has_path(INCLUSIONS, *pair))
    has_the_means = easier.recolor >= harder.recolor and easier.states >= harder.states
    return contained and easier.size <= harder.size and has_the_means


def short(on):
    """A grammar's file goes by its stem."""
    return re.sub(r"^.*/|\.grammar", "", on)


def states_of(result):
    states = result.get("memory_states", 1)
    return math.inf if states == "any" else states


def question_of(job):
    result = job["result"]
    name, _, sizes = short(result["on"]).partition(":")
    size = int(sizes.lstrip(".")) if sizes else math.inf
    return Question(name, size, result["recolor"], states_of(result))


def interval_of(job):
    """A strategy for one size says nothing of the smaller ones. A proof for it does."""
    result = job["result"]
    if job["command"] == "bound":
        return result["lower"], result["upper"]
    if job["command"] == "prove":
        return 0, int(re.search(r"(\d+) colors?\) wins", result["theorem"]["statement"])[1])
    is_one_size = result["on"].partition(":")[2].isdigit()
    upper = result["colors"] if job["verdict"] == "found" and not is_one_size else None
    return result["colors"] + 1 if job["verdict"] == "impossible" else 0, upper


def findings(jobs):
    """Questions with their intervals. A proof also counts for the size of its largest graph."""
    found = [(question_of(job), interval_of(job)) for job in jobs]
    for job in jobs:
        if proof := job["result"].get("proof"):
            size = max(len(nx.from_graph6_bytes(code.encode())) for code in proof["graphs"])
            found.append((question_of(job)._replace(size=size), (interval_of(job)[0], None)))
    return found


def cell(question, found):
    """It needs at least the colors of an easier question, and at most those of a harder one."""
    lower = max(low for other, (low, _) in found if is_within(other, question))
    uppers = [high for other, (_, high) in found if is_within(question, other)]
    upper = min(filter(None, uppers), default=None)
    assert upper is None or lower <= upper, question
    return str(lower) if lower == upper else f"{lower} to {upper}" if upper else f"{lower} or more"


def table(jobs, recolor):
    found = findings(jobs)
    sizes = sorted({question_of(job).size for job in jobs if job["command"] == "bound"})
    heads = [
        "with recoloring" if recolor else "write-once",
        *(f"`..{n}`" if n < math.inf else "all sizes" for n in sizes),
    ]
    rows = [
        [f"`{name}`", *(cell(Question(name, n, recolor), found) for n in sizes)]
        for name in dict.fromkeys(question.graph_class for question, _ in found)
    ]
    return markdown(heads, rows)


def memory_table(jobs):
    """At all sizes, for the classes that were tried with memory."""
    found = findings(jobs)
    columns = list(itertools.product((False, True), sorted({question.states for question, _ in found})))
    heads = [
        f"{'recoloring' if recolor else 'write-once'}, {'any' if states == math.inf else states}"
        for recolor, states in columns
    ]
    rows = [
        [f"`{name}`", *(cell(Question(name, math.inf, *column), found) for column in columns)]
        for name in dict.fromkeys(question.graph_class for question, _ in found if 1 < question.states < math.inf)
    ]
    return markdown(["model, states", *heads], rows)


def markdown(heads, rows):
    lines = [f"| {' | '.join(row)} |" for row in (heads, *rows)]
    return "\n".join([lines[0], "|---" * len(heads) + "|", *lines[1:]])


if __name__ == "__main__":
    jobs = [job for path in sys.argv[1:] for job in json.loads(Path(path).read_text())["jobs"]]
    print(table(jobs, recolor=False), table(jobs, recolor=True), memory_table(jobs), sep="\n\n")
