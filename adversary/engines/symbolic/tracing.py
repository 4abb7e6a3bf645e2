"""From a set of lost graphs back to one graph and one play on it."""

import itertools
from collections.abc import Iterator

from adversary.engines.symbolic.diagrams import Diagrams, Set
from adversary.engines.symbolic.layers import LostStates
from adversary.engines.symbolic.loops import Endless
from adversary.engines.symbolic.nodes import SymbolicNode
from games.graph import Graph


def traced(diagrams: Diagrams, loss: LostStates, size: int) -> tuple[Graph, list[int]]:
    """Goes back to the opening, one state at a time. The vertices are numbered in the order of their visits."""
    node, arrivals, unused = loss.node, loss.arrivals, itertools.count(len(loss.node.colors))
    vertices, visits = list(range(len(node.colors))), list[int]()
    state, true = diagrams.pick(loss.graphs, len(vertices))
    edges, counts = _edges(diagrams, true, vertices), [_unvisited_count(diagrams, true, seat) for seat in vertices]
    walk = [*reversed(_looping(diagrams, loss.endless, node, state, vertices) if loss.endless else []), node.agent]
    while arrival := next((arrival for arrival in arrivals if (state & arrival.graphs).satisfiable()), None):
        diagrams.tend()
        step, node, arrivals = arrival.step, arrival.source, arrival.earlier
        before = dict(zip(step.order, vertices, strict=True))
        if step.newcomer is not None:
            visits.append(before[step.seats])
        vertices = [before[seat] if seat in before else next(unused) for seat in range(step.seats)]
        state, true = diagrams.pick(step.back(diagrams, state) & arrival.before, step.seats)
        edges += _edges(diagrams, true, vertices)
        walk.append(vertices[node.agent])
    number = {vertex: index for index, vertex in enumerate([*vertices, *reversed(visits)])}
    numbered = {(min(number[one], number[other]), max(number[one], number[other])) for one, other in edges}
    wanted = [
        (number[seat], side, count) for seat, (side, count) in enumerate(zip(loss.node.sides, counts, strict=True))
    ]
    graph = Graph(size, [*sorted(numbered), *_unvisited_part(wanted, len(number), size)])
    return graph, [number[vertex] for vertex in reversed(walk)]


def _edges(diagrams: Diagrams, true: set[int], vertices: list[int]) -> list[tuple[int, int]]:
    pairs = itertools.combinations(range(len(vertices)), 2)
    return [(vertices[one], vertices[other]) for one, other in pairs if diagrams.edge(one, other) in true]


def _unvisited_count(diagrams: Diagrams, true: set[int], seat: int) -> int:
    return sum(diagrams.cell(seat, column) in true for column in diagrams.unvisited)


def _unvisited_part(wanted: list[tuple[int, int, int]], first: int, size: int) -> Iterator[tuple[int, int]]:
    """Gives each (vertex, side, count) so many new neighbors, which one side shares. A path takes up the rest."""
    for side in (0, 1):
        on_side = [(vertex, count) for vertex, its_side, count in wanted if its_side == side]
        yield from ((vertex, first + index) for vertex, count in on_side for index in range(count))
        first += max((count for _, count in on_side), default=0)
    yield from ((vertex - 1, vertex) for vertex in range(first, size))


def _looping(diagrams: Diagrams, endless: Endless, node: SymbolicNode, state: Set, vertices: list[int]) -> list[int]:
    """The further walk, until the colors, the position and the memory state repeat."""
    seen, walk = set(), []
    while (key := (frozenset(zip(vertices, node.colors, strict=True)), vertices[node.agent], node.memory)) not in seen:
        diagrams.tend()
        seen.add(key)
        for guard, step in endless[node][1]:
            after = step.forward(diagrams, state & guard) & endless[step.target][0]
            if after.satisfiable():
                node, state, vertices = step.target, after, [vertices[seat] for seat in step.order]
                break
        walk.append(vertices[node.agent])
    return walk
