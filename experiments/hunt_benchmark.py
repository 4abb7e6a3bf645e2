"""The hunt against plain random testing, on planted faults. Prints a Markdown table.

python experiments/hunt_benchmark.py [--seconds 60] [--seed 0] [--only WORD]
"""

import argparse
import functools
import random
import time

import networkx as nx
from planted_faults import FAULTS

from adversary import STAY, STOP, View, hunt


def circumference_is_small(graph, k):
    return all(len(block) <= k for block in nx.biconnected_components(graph))


BELONGS = {
    "all": lambda graph: True,
    "trees": nx.is_tree,
    "planar": nx.is_planar,
    "bipartite": nx.is_bipartite,
    "max-degree-3": lambda graph: max(degree for _, degree in graph.degree) <= 3,
    "cacti": lambda graph: all(graph.subgraph(b).size() <= len(b) for b in nx.biconnected_components(graph)),
    "circumference-14": functools.partial(circumference_is_small, k=14),
}


def random_graph(rng, name):
    """A uniform random tree with random edges added, from none to dense; drawn again if outside the class."""
    while True:
        n = rng.randint(12, 60)
        graph = nx.random_labeled_tree(n, seed=rng)
        side = nx.bipartite.color(graph)
        for _ in range(0 if name == "trees" else int((n * n / 2) ** rng.random()) - 1):
            a, b = rng.sample(range(n), 2)
            if name != "bipartite" or side[a] != side[b]:
                graph.add_edge(a, b)
        if BELONGS[name](graph):
            return [list(graph[vertex]) for vertex in range(n)]


def loses_at_random(answer, around, rng):
    start = position = rng.randrange(len(around))
    coloring, visited = [0] * len(around), {start}
    for _ in range(100 * len(around) ** 2):
        action = answer(coloring[position], tuple(sorted(coloring[other] for other in around[position])))
        if action is None or action is STOP:
            return action is None or position != start or len(visited) < len(around)
        coloring[position] = action.paint
        if action.to is not STAY:
            options = [other for other in around[position] if coloring[other] == action.to]
            if not options:
                return True
            position = rng.choice(options)
            visited.add(position)
    return True


def random_testing(strategy, name, seconds, seed):
    """Seconds until a random play on a random graph is lost, or None."""
    rng, began = random.Random(seed), time.monotonic()
    answer = functools.lru_cache(200_000)(lambda color, around: strategy(View(color, around)))
    while time.monotonic() - began < seconds:
        around = random_graph(rng, name)
        if any(loses_at_random(answer, around, rng) for _ in range(5)):
            return time.monotonic() - began
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="")
    options = parser.parse_args()
    hunt("small-dfs:9", "all:..20")  # so that no fault pays for the compilation
    print("| fault | planted in | class | hunt, with shrinking | vertices | found by | random testing |")
    print("|---|---|---|---|---|---|---|")
    chosen = [fault for fault in FAULTS if options.only in fault[0]]
    by_hunt = by_chance = 0
    for name, base, graphs, strategy in chosen:
        began = time.monotonic()
        result = hunt(strategy, graphs, seed=options.seed, seconds=options.seconds, workers=1)
        cells = ["missed", "", ""]
        if result.counterexample:
            size = len(result.counterexample.graph)
            assert size >= 12, f"{name} shows too early"
            cells = [f"{time.monotonic() - began:.0f} s", str(size), result.found_by]
        seconds = random_testing(strategy, graphs.partition(":")[0], options.seconds, options.seed)
        cells.append("missed" if seconds is None else f"{seconds:.1f} s")
        by_hunt, by_chance = by_hunt + bool(result.counterexample), by_chance + (seconds is not None)
        print(f"| {name} | `{base}` | `{graphs}` | {' | '.join(cells)} |", flush=True)
    print(f"\nOf {len(chosen)} faults, the hunt found {by_hunt} and random testing {by_chance}.")


if __name__ == "__main__":
    main()
