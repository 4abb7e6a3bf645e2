"""Changing graphs: the mutations of the fuzzer, and the cuts of the shrinker."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from random import Random

from adversary.judging.hunt.shapes import blocks, few
from games.graph import Graph
from games.graph6 import Edges


def simple(n: int, edges: Iterable[tuple[int, int]]) -> Graph:
    return Graph(n, ((a, b) for a, b in edges if a != b))


def merged(graph: Graph, into: Mapping[int, int], gone: Collection[int] = ()) -> Graph:
    """Merge each key of `into` with its value, and delete the vertices in `gone`. The order is kept."""
    kept = [vertex for vertex in range(graph.size) if vertex not in into and vertex not in gone]
    number = {vertex: index for index, vertex in enumerate(kept)}
    number |= {vertex: number[other] for vertex, other in into.items()}
    return simple(len(kept), ((number[a], number[b]) for a, b in graph.edges() if a in number and b in number))


def without_edges(graph: Graph, gone: Collection[tuple[int, int]]) -> Graph:
    return Graph(graph.size, (edge for edge in graph.edges() if edge not in gone))


def in_walk_order(graph: Graph, walk: Sequence[int]) -> tuple[Graph, list[int]]:
    """Number the vertices as a walk first meets them, so that picking the lowest option retraces much of it."""
    number = {vertex: index for index, vertex in enumerate(dict.fromkeys([*walk, *range(graph.size)]))}
    return Graph(graph.size, ((number[a], number[b]) for a, b in graph.edges())), [number[vertex] for vertex in walk]


def thinned(graph: Graph, belongs: Callable[[Graph], bool], rng: Random) -> Graph | None:
    """A spanning tree, and as many of the other edges as a few trials can add within a class."""
    leader = list(range(graph.size))

    def root(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    kept, spare = Edges(), Edges()
    for a, b in sorted(graph.edges(), key=lambda edge: edge[1] - edge[0]):
        x, y = root(a), root(b)
        (spare if x == y else kept).append((a, b))
        leader[x] = y
    if not belongs(best := Graph(graph.size, kept)):
        return None
    rng.shuffle(spare)
    step = 1
    for _ in range(10):
        trial, spare = spare[:step], spare[step:]
        if trial and belongs(larger := Graph(graph.size, kept + trial)):
            best, kept, step = larger, kept + trial, 2 * step
        else:
            step = max(1, step // 2)
    return best


def mutated(graph: Graph, focus: int, room: int, rng: Random) -> Graph:
    """One random change, often near `focus`, with at most `room` new vertices. It may disconnect the graph."""
    n, edges = graph.size, list(graph.edges())
    here = focus if focus < n and rng.random() < 0.6 else rng.randrange(n)
    around = graph.adjacency[here] or (here,)
    near, far = rng.choice(around), rng.randrange(n)
    new = range(n, n + few(rng, room))
    others = [edge for edge in edges if set(edge) != {here, near}]
    kinds = ["join", "join", "close", "cut", "move", "delete", "contract"]
    match rng.choice(kinds + ["leaves", "twins", "stretch", "ear", "block", "stem"] * (room > 0)):
        case "join":
            return simple(n, edges + [(here, rng.randrange(n)) for _ in range(few(rng, 4))])
        case "close":
            return simple(n, [*edges, (here, rng.choice(graph.adjacency[near] or (far,)))])
        case "cut":
            return simple(n, others)
        case "move":
            return simple(n, [*others, (here, far)])
        case "delete":
            return merged(graph, {}, [here]) if n > 1 else graph
        case "contract":
            return merged(graph, {here: near}) if here != near else graph
        case "leaves":
            return simple(new.stop, edges + [(here, leaf) for leaf in new])
        case "twins":
            return simple(
                new.stop,
                edges + [(other, twin) for twin in new[:20] for other in around] + [(here, twin) for twin in new[20:]],
            )
        case "stretch":
            return simple(new.stop, others + list(zip([here, *new], [*new, near], strict=True)))
        case "ear":
            return simple(new.stop, edges + list(zip([here, *new], [*new, far], strict=True)))
        case "block":
            members = [here, *new]
            return simple(new.stop, edges + [(members[a], members[b]) for a, b in blocks(rng, len(members))])
    stem = len(new)  # a path before vertex 0, which moves everything deeper
    return simple(new.stop, [(at, at + 1) for at in range(stem)] + [(a + stem, b + stem) for a, b in edges])
