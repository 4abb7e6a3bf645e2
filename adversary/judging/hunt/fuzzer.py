"""Making up graphs within a territory, and learning from the views that they show."""

import collections
import math
from collections.abc import Callable
from random import Random

from adversary.engines.oracle import Oracle
from adversary.judging.hunt import surgery
from adversary.judging.hunt.adversaries import lower_bound_graphs
from adversary.judging.hunt.probe import Loss, Prober
from adversary.judging.hunt.shapes import SHAPES, few
from adversary.judging.hunt.territory import Territory
from games.graph import Graph

_CORPUS = 2000
_MUTATION, _FIXED = "mutation", "member of the class"
_TREE, _THINNED = "tree", "thinned to fit the class"
_SHARE = {_MUTATION: 7.0, _FIXED: 4.0}  # of the effort, against 1 for each shape


class Fuzzer:
    def __init__(self, oracle: Oracle, territory: Territory, prober: Prober, rng: Random) -> None:
        self._territory, self._prober, self._rng = territory, prober, rng
        self.tried: collections.Counter[str] = collections.Counter()
        self._spent = dict.fromkeys(
            [*SHAPES, _MUTATION] * bool(territory.open) + [_FIXED] * territory.has_fixed_members, 0.0
        )
        self._corpus: list[tuple[Graph, int]] = []  # graphs that showed something new, and where
        self._proofs = (
            entry for source in territory.open for entry in lower_bound_graphs(oracle, source.low, source.high)
        )
        self._proof_effort = 0

    def run(self, go_on: Callable[[], bool], below: float = math.inf) -> tuple[str, Loss] | None:
        """Try graphs of fewer than `below` vertices until one is lost. Also says what made that graph."""
        while go_on():
            before = self._prober.effort
            # The proofs come first, but never take more than half of the effort.
            proof = next(self._proofs, None) if 2 * self._proof_effort <= before else None
            origin = proof[0] if proof else min(self._spent, key=self._spent.__getitem__)
            kind, graph = (origin, self._admitted(proof[1])) if proof else self._make(origin, below)
            self._prober.effort += 300
            if graph and graph.size < below:
                self.tried[kind] += 1
                if loss := self._prober.probe(graph):
                    return kind, loss
                if self._prober.novel and self._territory.open:
                    self._remember(graph, self._rng.choice(self._prober.novel))
            if proof:
                self._proof_effort += self._prober.effort - before
            else:
                self._spent[origin] += (self._prober.effort - before) / _SHARE.get(origin, 1)
        return None

    def _admitted(self, graph: Graph) -> Graph | None:
        return graph if self._territory.admits(graph) else None

    def _make(self, origin: str, below: float) -> tuple[str, Graph | None]:
        """Also says what kind of graph has come of it, since the class may not leave a shape as it is."""
        territory, rng = self._territory, self._rng
        if origin == _FIXED:
            return origin, territory.draw_fixed(rng)
        source = rng.choice(territory.open)
        if origin == _MUTATION:
            if not self._corpus:
                return origin, None
            graph, focus = self._corpus[-few(rng, len(self._corpus))]
            for _ in range(few(rng, 5)):
                graph = surgery.mutated(
                    graph, focus, int(min(source.high, below - 1, 2 * graph.size)) - graph.size, rng
                )
            return origin, self._admitted(graph)
        n = territory.draw_size(source, rng, below)
        graph = surgery.simple(n, SHAPES[origin](rng, n))
        if territory.within(source, graph):
            return _TREE if graph.edge_count < graph.size else origin, graph
        self._prober.effort += 100 * n
        thinned = surgery.thinned(graph, lambda thinner: territory.within(source, thinner), rng)
        return _TREE if thinned and thinned.edge_count < thinned.size else _THINNED, thinned

    def _remember(self, graph: Graph, focus: int) -> None:
        if len(self._corpus) == _CORPUS:
            del self._corpus[self._rng.randrange(_CORPUS)]
        self._corpus.append((graph, focus))
