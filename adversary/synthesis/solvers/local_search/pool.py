"""Graphs and their cases, packed for the kernels."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from adversary.base.jit import Array
from adversary.engines.compiled.batch import Batch, batches
from adversary.synthesis.solvers.clause_learning.automorphisms import twin_classes
from adversary.synthesis.solvers.local_search import layout as L
from games.graph import Graph

_MOST_WEIGHT = 40_000  # vertices and edges


class Pool:
    """It has one case for each orbit of starts. No array changes in place, so a shallow copy is its own pool."""

    def __init__(self, graphs: Iterable[Graph]) -> None:
        self.graphs: list[Graph] = []
        self._case, self._first = np.zeros(0, L.Case.dtype), np.zeros(1, np.int32)
        self._neighbor = self._twin = self._cycles = np.zeros(0, np.int32)
        self.add(graphs)

    def __len__(self) -> int:
        return len(self._case)

    @property
    def most_vertices(self) -> int:
        return int(self._case["vertices"].max())

    def add(self, graphs: Iterable[Graph]) -> None:
        for group in batches(graphs):
            n, trials = group[0].size, Batch(group, orbits=True).cases()[0]
            cases, owner = np.zeros(len(trials), L.Case.dtype), trials["graph"].astype(np.int32)
            cases["offset"], cases["vertices"], cases["start"] = len(self._twin) + n * owner, n, trials["start"]
            lists = [around for graph in group for around in graph.adjacency]
            self._case = np.append(self._case, cases)
            self._first = _extended(self._first, self._first[-1] + np.cumsum(list(map(len, lists))))
            self._neighbor = _extended(self._neighbor, itertools.chain.from_iterable(lists))
            self._twin = _extended(self._twin, (twin for graph in group for twin in twin_classes(graph)[0]))
            self._cycles = _extended(self._cycles, np.array([graph.edge_count - n + 1 for graph in group])[owner])
            self.graphs = self.graphs + group

    def arrays(self, cycle_weight: float) -> L.PackedPool:
        """Cases are offered by their vertices, and each independent cycle counts as this many more."""
        order = np.lexsort((self._cycles, self._case["vertices"] + cycle_weight * self._cycles)).astype(np.int32)
        return L.PackedPool(self._case.copy(), order, self._first, self._neighbor, self._twin)  # type: ignore[arg-type]


def pool_of(graphs: Sequence[Graph]) -> Pool:
    """Of a large set, the first graphs only. Whoever verifies a find adds those that refute it."""
    weights = itertools.accumulate(graph.size + graph.edge_count for graph in graphs)
    return Pool(graphs[: max(1, sum(weight <= _MOST_WEIGHT for weight in weights))])


def _extended(array: Array, more: Iterable[int]) -> Array:
    return np.append(array, np.fromiter(more, np.int32))
