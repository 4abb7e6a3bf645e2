"""One thread's compiled engine: it owns the arrays, and serves the kernels whenever they return."""

from collections.abc import Callable

import numpy as np

from adversary.budget import Budget, LimitReached
from adversary.engine import layout as L
from adversary.engine.batch import Batch
from adversary.engine.explore import explore
from adversary.engine.memo import NARROW_COLORS, ViewMemo
from adversary.engine.oracle import Oracle
from adversary.engine.step import index_rows
from adversary.jit import Array
from games.rules import View

_FUEL = 30_000_000  # neighbors and words that may be read between two looks at the clock
_SLICE = 1 << 22  # words that are copied or indexed between two looks at the clock
_MOST_ROWS = 1 << 32


class Machine:
    def __init__(self, oracle: Oracle, budget: Budget) -> None:
        self.budget = budget
        self.memo = ViewMemo(oracle, budget)
        self.on_view: Callable[[View, int], None] | None = None  # told of each new view, and where it is
        self.states = 0  # of all jobs so far
        self.reg = np.zeros(L.REGISTERS, np.int64)
        shapes = 256, 256, (64, L.EDGE_COLUMNS), (2, L.VALUE_COLUMNS)
        self.store = L.Store(*(np.zeros(shape, np.int64) for shape in shapes))
        self._shape: tuple[int, ...] = ()

    def run(
        self,
        batch: Batch,
        jobs: Array,
        mode: L.Mode,
        *,
        search: Callable[..., int] = explore,
        results: Array | None = None,
        trail: int = 0,
        solve: Callable[[int], None] | None = None,
    ) -> Array:
        """One row of results for each job; the outcome is 0 for a job that did not run."""
        if results is None:
            results = np.zeros((len(jobs), L.RESULT_COLUMNS), np.int64)
        reg, before = self.reg, self.states
        reg[L.JOB] = reg[L.RUNNING] = 0
        self.memo.allow_degree(batch.max_degree)
        self.budget.check()
        while True:
            self._lay_board(batch.size, mode.count_colors, trail)
            reg[L.FUEL] = _FUEL // (batch.max_degree + len(self.board.key))
            status = search(batch.graphs, self.memo.arrays, self.board, self.store, mode, jobs, results)
            if status == L.MISS:
                self._learn(batch.graphs)
            elif status == L.FULL:
                self._grow(batch.size, search is not explore)
            elif status == L.NEEDS_FRACTIONS and solve:
                solve(int(reg[L.JOB]) - 1)
            elif status in (L.PAUSE, L.DONE):
                self.states = before + int(results[:, L.COUNT].sum() + reg[L.RUNNING] * reg[L.STATES])
                if status == L.DONE:
                    return results
            self.budget.check()

    def walk(self, batch: Batch, job: Array, mode: L.Mode, moves: int) -> list[int]:
        """The losing walk of a job that was lost after this many moves."""
        self.run(batch, job[None, :], mode, trail=moves + 1)
        return list(self.board.trail.tolist())

    def _lay_board(self, n: int, count_colors: bool, trail: int) -> None:
        shape = (n, count_colors, trail, self.memo.capacity)
        if shape == self._shape:
            return
        self._shape, self.reg[L.RUNNING] = shape, 0  # a job whose colors outgrew the cells begins again
        cell_type = np.dtype(np.uint8 if self.memo.capacity == NARROW_COLORS else np.uint32)
        per_word = 8 // cell_type.itemsize
        cell_words = n // per_word + 1
        blank = np.zeros(cell_words + count_colors * self.memo.capacity // 64, np.int64)
        blank.view(cell_type)[:n] = L.BLANK_NUMBER << 1
        blank.view(cell_type)[n : cell_words * per_word] = 1
        key = blank.copy()
        self.board = L.Board(
            reg=self.reg,
            cell=key.view(cell_type),
            key=key,
            blank=blank,
            snapshot=blank.copy(),
            option=np.zeros(n + 4, np.uint32),
            share=np.zeros(n + 1, np.int64),
            delegate=np.zeros(2 * n, np.int64),
            guess=np.zeros(n, np.uint32),
            trail=np.zeros(trail, np.uint32),
            cell_words=cell_words,
            visited_bits=int(np.ones(per_word, cell_type).view(np.int64)[0]),
        )

    def _learn(self, graphs: L.Graphs) -> None:
        position, cell = self.reg.item(L.POSITION), self.board.cell
        at = self.reg.item(L.BASE) + position
        around = cell[graphs.neighbor[graphs.first.item(at) : graphs.first.item(at + 1)]] >> 1
        view = self.memo.learn(cell.item(position) >> 1, around.tolist())
        if self.on_view:
            self.on_view(view, position)

    def _grow(self, n: int, with_values: bool) -> None:
        nodes, stride = int(self.reg[L.NODES]), len(self.board.key) + 1
        if nodes + 1 >= _MOST_ROWS:
            raise LimitReached(f"one case has over {_MOST_ROWS:,} choice points")
        self.store = self.store._replace(rows=self._enlarged(self.store.rows, (nodes + 1) * stride))
        self.store = self.store._replace(edges=self._enlarged(self.store.edges, int(self.reg[L.TOP]) + n + 2))
        if with_values:
            self.store = self.store._replace(values=self._enlarged(self.store.values, nodes + 2))
        if 2 * (nodes + 1) > len(self.store.slots):
            self.budget.claim(self.store.slots.nbytes)
            self.store = self.store._replace(slots=np.zeros(2 * len(self.store.slots), np.int64))
            step = _SLICE // (stride + 8) + 1
            for begin in range(0, nodes, step):
                self.budget.check()
                index_rows(self.board, self.store, begin, min(begin + step, nodes))

    def _enlarged(self, old: Array, needed: int) -> Array:
        if needed <= len(old):
            return old
        length = max(needed, 2 * len(old))
        self.budget.claim(old.nbytes // len(old) * length)
        new = np.zeros((length, *old.shape[1:]), old.dtype)
        for begin in range(0, len(old), _SLICE):
            self.budget.check()
            new[begin : min(begin + _SLICE, len(old))] = old[begin : begin + _SLICE]
        self.budget.release(old.nbytes)
        return new
