"""Making a counterexample smaller without leaving its class: fewer vertices first, then fewer edges."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from adversary.judging.hunt import surgery
from adversary.judging.hunt.probe import Loss, Prober
from adversary.judging.hunt.territory import Territory
from games.graph import Graph

_WANDERING = 1_000_000  # effort without progress, after which random changes end


def _order(graph: Graph) -> tuple[int, int]:
    return graph.size, graph.edge_count


class Shrinker:
    """`best` is always a loss within the territory, so a limit can end the work at any point."""

    def __init__(self, loss: Loss, territory: Territory, prober: Prober, rng: Random, tick: Callable[[], None]) -> None:
        self.best = loss
        self._territory, self._prober, self._rng, self._tick = territory, prober, rng, tick

    def shrink(self, *, wander: bool = True) -> None:
        for graph in self._territory.fixed_below(self.best.graph.size):
            if loss := self._prober.probe(graph, rounds=8):
                self.best = loss
                break
        if self._territory.admits(self.best.graph):
            self._descend(self.best)
            while wander and self._wander():
                self._descend(self.best)

    def _descend(self, loss: Loss) -> None:
        passes = (_delete_vertices, _delete_edges, _contract_edges, _contract_paths)
        self.best = Loss(*surgery.in_walk_order(*loss))
        progress = True
        while progress:
            progress = sum(self._exhaust(cut) for cut in passes) > 0

    def _exhaust(self, cut: Callable[[Graph], Iterator[Callable[[], Graph]]]) -> bool:
        """Run one pass. After a success it goes on at the same place in the smaller graph."""
        cuts, at, before = list(cut(self.best.graph)), 0, self.best
        while at < len(cuts):
            if loss := self._try(cuts[at](), rounds=1):
                self.best = Loss(*surgery.in_walk_order(*loss))
                cuts = list(cut(self.best.graph))
            else:
                at += 1
        return self.best is not before

    def _wander(self) -> bool:
        """Change the graph at random, keeping changes that still lose, until it has fewer vertices."""
        current, until = self.best, self._prober.effort + _WANDERING
        while self._prober.effort < until:
            self._prober.effort += 100
            graph = current.graph
            for _ in range(self._rng.randint(1, 3)):
                graph = surgery.mutated(graph, graph.size, 0, self._rng)
            if graph.edge_count <= self.best.graph.edge_count + 3 and (loss := self._try(graph, rounds=2)):
                current = Loss(*surgery.in_walk_order(*loss))
                if _order(graph) < _order(self.best.graph):
                    self.best = current
                    return True
        return False

    def _try(self, graph: Graph, rounds: int) -> Loss | None:
        self._tick()
        return self._prober.probe(graph, rounds) if self._territory.admits(graph) else None


def _runs(length: int) -> Iterator[slice]:
    """Halves, quarters and so on, down to single places; the last ones first."""
    width = max(1, length // 2)
    while width:
        yield from (slice(max(0, end - width), end) for end in range(length, 0, -width))
        width //= 2


def _delete_vertices(graph: Graph) -> Iterator[Callable[[], Graph]]:
    return (partial(surgery.merged, graph, {}, range(graph.size)[run]) for run in _runs(graph.size))


def _delete_edges(graph: Graph) -> Iterator[Callable[[], Graph]]:
    edges = sorted(graph.edges(), key=lambda edge: edge[1] - edge[0])  # long chords go first
    return (partial(surgery.without_edges, graph, set(edges[run])) for run in _runs(len(edges)))


def _contract_edges(graph: Graph) -> Iterator[Callable[[], Graph]]:
    return (partial(surgery.merged, graph, {b: a}) for a, b in graph.edges())


def _contract_paths(graph: Graph) -> Iterator[Callable[[], Graph]]:
    """Runs of two edges and more: one edge alone would change a cycle's parity, or a depth modulo 3."""
    for width in (2, 3, 4, 6):
        for first in range(graph.size - width):
            yield partial(surgery.merged, graph, dict.fromkeys(range(first + 1, first + width + 1), first))
    for middle, around in enumerate(graph.adjacency):
        if len(around) == 2:
            yield partial(surgery.merged, graph, {middle: around[0], around[1]: around[0]})
