"""Graphs of one size, packed for the kernels, and the trials to run on them."""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np

from adversary.base.jit import Array
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.symmetry import SCRATCH_ROWS, find_symmetries
from games.errors import InputError
from games.graph import Graph


class Batch:
    def __init__(self, members: Sequence[Graph], *, orbits: bool = False) -> None:
        self.members, self.size = members, members[0].size
        count, n = len(members), self.size
        degrees, neighbor = _from_codes(members) if all(graph.code for graph in members) else _from_lists(members)
        self.max_degree = int(degrees.max())
        first = np.zeros(count * n + 1, np.uint64)
        np.cumsum(degrees, out=first[1:], dtype=np.uint64)
        self.graphs = L.Graphs(
            n, first, neighbor, _blocks(n, degrees, neighbor), np.zeros(count * n, np.uint32), np.zeros(count, np.uint8)
        )
        self.orbit = np.zeros((count, n), np.int64)
        scratch, table = np.zeros((SCRATCH_ROWS, n), np.int64), np.zeros(4 << n.bit_length(), np.int64)
        find_symmetries(self.graphs, self.orbit, scratch, table, orbits)

    def cases(self, start: Hashable | None = None) -> tuple[Array, Array]:
        """One trial for each orbit of starts, or for the given start; and how many cases each trial settles."""
        count, n = self.orbit.shape
        if start is None:
            settled = np.bincount((self.orbit + n * np.arange(count)[:, None]).ravel(), minlength=count * n)
            graph, vertex = np.divmod(np.flatnonzero(settled), n)
            return make_trials(graph, vertex), settled[settled > 0]
        starts = np.array([graph.vertex(start) for graph in self.members])
        return make_trials(np.arange(count), starts), np.ones(count, np.int64)


def make_trials(graph: Array | int, start: Array | Sequence[int]) -> Array:
    """Each searches every play of its case."""
    trials = np.zeros(len(start), L.Trial.dtype)
    trials["graph"], trials["start"] = graph, start
    return trials


def batches(members: Iterable[Graph]) -> Iterator[list[Graph]]:
    """Runs of graphs of one size. If reading fails, the graphs before the fault still come first."""
    batch: list[Graph] = []
    try:
        for graph in members:
            if batch and graph.size != batch[0].size:
                yield batch
                batch = []
            batch.append(graph)
            if len(batch) >= min(1024, 2**17 // graph.size**2):
                yield batch
                batch = []
    except InputError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def _blocks(n: int, degrees: Array, neighbor: Array) -> Array:
    # Up to degree 8 all vertices of a graph get as many blocks, so that the processor can predict the links.
    least = np.repeat(np.minimum(degrees.reshape(-1, n).max(axis=1), 8), n)
    extra = np.maximum(np.maximum(degrees, least) - 1, 0) // 4
    second = len(degrees) + np.cumsum(extra) - extra
    blocks = np.full((len(degrees) + extra.sum(), L.BLOCK), n, np.uint32)
    blocks[:, 4] = np.arange(1, len(blocks) + 1) * L.BLOCK
    blocks[: len(degrees), 4] = np.where(extra, second * L.BLOCK, 0)
    blocks[(second + extra - 1)[extra > 0], 4] = 0
    owner = np.repeat(np.arange(len(degrees)), degrees)
    block, place = np.divmod(np.arange(len(neighbor)) - (np.cumsum(degrees) - degrees)[owner], 4)
    blocks[np.where(block, second[owner] + block - 1, owner), place] = neighbor
    return blocks.ravel()


def _from_lists(members: Sequence[Graph]) -> tuple[Array, Array]:
    lists = [others for graph in members for others in graph.adjacency]
    return np.fromiter(map(len, lists), np.int64), np.fromiter(itertools.chain.from_iterable(lists), np.uint32)


def _from_codes(members: Sequence[Graph]) -> tuple[Array, Array]:
    count, n = len(members), members[0].size
    letters = np.frombuffer(b"".join(graph.code or b"" for graph in members), np.uint8).reshape(count, -1)
    bits = np.unpackbits(letters[:, 1:, None] - 63, axis=2)[:, :, 2:].reshape(count, -1)
    b, a = np.tril_indices(n, -1)
    matrix = np.zeros((count, n, n), np.bool_)
    matrix[:, a, b] = matrix[:, b, a] = bits[:, : len(a)]
    return matrix.sum(axis=2).ravel(), (np.flatnonzero(matrix) % n).astype(np.uint32)
