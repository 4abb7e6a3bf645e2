"""Random and structured connected graphs. Each shape returns the edges of a graph on 0..n-1.

Where a shape has a long path, it is numbered first: the schedule that picks the lowest option follows it.
"""

import itertools
import math
from collections.abc import Callable
from random import Random

from games.classes.families import spine
from games.graph6 import Edges

_MOST_EDGES = 4000


def few(rng: Random, most: int) -> int:
    """From 1 to `most`, small numbers more often."""
    return max(1, min(most, int(math.exp(rng.uniform(0, math.log(max(most, 1) + 1))))))


def _pairs(rng: Random, n: int, count: int) -> Edges:
    return [(rng.randrange(n), rng.randrange(n)) for _ in range(count)]


def _hang(rng: Random, core: int, n: int) -> Edges:
    """Attach the vertices from `core` on as leaves: all over, on a few hubs, or as tails."""
    hubs = rng.choices(range(core), k=rng.choice([1, 2, core]))
    tails = rng.choice([0, 0, 0.5, 0.9])
    return [(new - 1 if new > core and rng.random() < tails else rng.choice(hubs), new) for new in range(core, n)]


def _core(rng: Random, n: int) -> int:
    return max(1, n + 1 - few(rng, n))


def tree(rng: Random, n: int) -> Edges:
    reach = few(rng, n)
    return [(rng.randrange(max(0, new - reach), new), new) for new in range(1, n)]


def wide(rng: Random, n: int) -> Edges:
    """Hubs of high degree on a path, whose leaves may touch each other."""
    core = few(rng, n)
    rim = [(core + a, core + b) for a, b in _pairs(rng, n - core, rng.choice([0, 0, few(rng, n)]))] if core < n else []
    return spine(core) + _hang(rng, core, n) + rim


def chorded_path(rng: Random, n: int) -> Edges:
    core = _core(rng, n)
    span, stride = rng.choice([core, few(rng, core)]), rng.choice([1, 1, 2])
    ends = (rng.randrange(core) for _ in range(few(rng, 2 * core)))
    chords = [(end, end - 1 - stride * rng.randint(1, span)) for end in ends]
    return spine(core) + [(a, b) for a, b in chords if b >= 0] + _hang(rng, core, n)


def chorded_cycle(rng: Random, n: int) -> Edges:
    core = _core(rng, n)
    entry = rng.choice([0, 0, rng.randrange(core)])
    return [*spine(core), (entry, core - 1), *_pairs(rng, core, few(rng, core) - 1), *_hang(rng, core, n)]


def hubs(rng: Random, n: int) -> Edges:
    """A path, and a few vertices that see much of it."""
    core = _core(rng, n)
    edges = spine(core) + _hang(rng, core, n)
    for _ in range(few(rng, 4)):
        hub, stride, share = rng.randrange(n), rng.choice([1, 1, 2, 3]), rng.choice([1, rng.random()])
        edges += [(hub, other) for other in range(rng.randrange(stride), core, stride) if rng.random() < share]
    return edges


def sparse(rng: Random, n: int) -> Edges:
    return tree(rng, n) + _pairs(rng, n, few(rng, 2 * n))


def dense(rng: Random, n: int) -> Edges:
    core, share = min(_core(rng, n), math.isqrt(2 * _MOST_EDGES)), rng.choice([1, 0.9, rng.random()])
    return (
        spine(core)
        + [pair for pair in itertools.combinations(range(core), 2) if rng.random() < share]
        + _hang(rng, core, n)
    )


def layered(rng: Random, n: int) -> Edges:
    """Edges only between consecutive layers, so the graph is bipartite."""
    width, share = few(rng, min(n, 30)), rng.choice([1, rng.random()])
    edges, above = [], range(1)
    while above.stop < n:
        layer = range(above.stop, min(n, above.stop + rng.choice([width, rng.randint(1, width)])))
        edges += [(rng.choice(above), vertex) for vertex in layer]
        edges += [pair for pair in itertools.product(above, layer) if rng.random() < share]
        above = layer
    return edges


def regular(rng: Random, n: int) -> Edges:
    edges = [*spine(n), (0, n - 1)]
    for _ in range(few(rng, 6)):
        order = rng.sample(range(n), n)
        edges += zip(order[::2], order[1::2], strict=False)
    return edges


def band(rng: Random, n: int) -> Edges:
    """Powers of paths and circulants."""
    steps, closed = {1, *(few(rng, n // 2) for _ in range(few(rng, 4)))}, rng.random() < 0.5
    return [(a, (a + step) % n) for step in sorted(steps) for a in range(n) if closed or a + step < n]


def lattice(rng: Random, n: int) -> Edges:
    width, diagonals = 1 + few(rng, math.isqrt(n)), rng.choice([0, 0, 1, rng.random()])
    edges = [(a, b) for a, b in spine(n) if b % width] + [(a, a + width) for a in range(n - width)]
    return edges + [(a, a + width + 1) for a in range(n - width - 1) if (a + 1) % width and rng.random() < diagonals]


def triangulation(rng: Random, n: int) -> Edges:
    edges, faces, reach = [(0, 1), (1, 2), (0, 2)], [(0, 1, 2)], few(rng, 3 * n)
    for new in range(3, n):
        a, b, c = faces.pop(-rng.randint(1, min(reach, len(faces))))
        edges += [(corner, new) for corner in rng.sample([a, b, c], rng.choice([2, 3, 3]))]
        faces += [(a, b, new), (b, c, new), (a, c, new)]
    return edges if n >= 3 else spine(n)


def blocks(rng: Random, n: int) -> Edges:
    """Cycles, cliques and bicliques, glued at cut vertices."""
    largest, reach, kinds = few(rng, min(n, 40)), few(rng, n), rng.choice(["o", "o", "k", "b", "ob", "okbr"])
    edges: Edges = []
    made = 1
    while made < n:
        size = min(n - made, rng.choice([1, largest, rng.randint(1, largest)]))
        members = [rng.randrange(max(0, made - reach), made), *range(made, made + size)]
        edges += [(members[a], members[b]) for a, b in _block(rng, len(members), rng.choice(kinds))]
        made += size
    return edges


def _block(rng: Random, n: int, kind: str) -> Edges:
    if kind == "k":
        return list(itertools.combinations(range(n), 2))
    if kind == "b":
        side = rng.randint(1, n - 1)
        return list(itertools.product(range(side), range(side, n)))
    return [*spine(n), (0, n - 1), *_pairs(rng, n, few(rng, n) if kind == "r" else 0)]


def far_off(rng: Random, n: int) -> Edges:
    """Another shape at the end of a long path."""
    stem = rng.randrange(n)
    inner = rng.choice([wide, chorded_cycle, sparse, dense, layered, blocks])(rng, n - stem)
    return spine(stem + 1) + [(a + stem, b + stem) for a, b in inner]


SHAPES: dict[str, Callable[[Random, int], Edges]] = {
    shape.__name__.replace("_", " "): shape
    for shape in (
        tree,
        wide,
        chorded_path,
        chorded_cycle,
        hubs,
        sparse,
        dense,
        layered,
        regular,
        band,
        lattice,
        triangulation,
        blocks,
        far_off,
    )
}
