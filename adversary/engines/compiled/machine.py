"""One thread's compiled engine: it owns the arrays, and serves the kernels whenever they return."""

from collections.abc import Callable
from typing import Any

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.batch import Batch
from adversary.engines.compiled.explore import explore
from adversary.engines.compiled.memo import NARROW_COLORS, ViewMemo
from adversary.engines.compiled.step import index_rows
from adversary.engines.oracle import Oracle
from games.description import met_on
from games.errors import InputError
from games.rules import View

_FUEL = 30_000_000  # neighbors and words that may be read between two looks at the clock
_SLICE = 1 << 22  # words that are copied or indexed between two looks at the clock
_MOST_ROWS = 1 << 32


class Machine:
    def __init__(self, oracle: Oracle, budget: Budget) -> None:
        self.oracle, self.budget = oracle, budget
        self.memo = ViewMemo(oracle, budget)
        self.on_view: Callable[[View, int], None] | None = None  # told of each new view, and where it is
        self.states = 0  # of all trials so far
        self.reg = L.Registers.zeros(1)[0]
        self.game = L.Game(np.zeros(256, np.int64), np.zeros(256, np.int64), L.Edge.zeros(64), L.SurveyNode.zeros(2))
        self._shape: tuple[int, ...] = ()

    def run(
        self,
        batch: Batch,
        trials: Array,
        mode: L.Mode,
        *,
        search: Callable[..., int] = explore,
        trail: int = 0,
        solve: Callable[[int], None] | None = None,
        learns: bool = True,
    ) -> Array:
        """One report for each trial. Unless it `learns`, the run ends at the first new view."""
        reports = np.zeros(len(trials), L.Report.dtype)
        reg, before = self.reg, self.states
        reg.trial = reg.begun = 0
        self.memo.allow_degree(batch.max_degree)
        self.budget.check()
        while True:
            self._lay_board(batch.size, mode.count_colors, trail)
            reg.fuel = _FUEL // (batch.max_degree + len(self.board.key))
            status = search(batch.graphs, self.memo.arrays, self.board, self.game, mode, trials, reports)
            if status == L.MISS:
                if not learns:
                    return reports
                try:
                    self._learn(batch.graphs)
                except InputError as error:
                    trial = trials[int(reg.trial)]
                    if search is explore:
                        walk = self._explored_walk(batch, trial, mode)
                    else:
                        walk = self._surveyed_walk(batch, trial)
                    met_on(error, batch.members[trial.graph], walk)
                    raise
            elif status == L.FULL:
                self._grow(batch.size, search is not explore)
            elif status == L.NEEDS_FRACTIONS and solve:
                solve(int(reg.trial) - 1)
            elif status in (L.PAUSE, L.DONE):
                self.states = before + int(reports["states"].sum() + reg.begun * reg.states)
                if status == L.DONE:
                    return reports
            self.budget.check()

    def walk(self, batch: Batch, trial: Array, mode: L.Mode, moves: int) -> list[int]:
        """The losing walk of a trial that was lost after this many moves."""
        self.run(batch, np.array([trial]), mode, trail=moves + 1)
        return list(self.board.trail.tolist())

    def _explored_walk(self, batch: Batch, trial: Any, mode: L.Mode) -> list[int]:
        """To the view on which the strategy has just failed. The same search ends there again, and leaves its trail."""
        self.run(batch, np.array([trial]), mode, trail=int(self.reg.depth) + 1, learns=False)
        return list(self.board.trail.tolist())

    def _surveyed_walk(self, batch: Batch, trial: Any) -> list[int]:
        """The same for a survey, whose edges have the adversary's picks."""
        edges, edge, picks = self.game.edges, int(self.reg.edge), dict[int, int]()
        targets = edges["target"][:edge]
        while edge:
            picks[int(edges[edge].depth)] = int(edges[edge].vertex)
            edge = int(np.argmax(targets == edges[edge].source))
        return self.oracle.walk(batch.members[trial.graph], int(trial.start), picks, int(self.reg.depth))

    def _lay_board(self, n: int, count_colors: bool, trail: int) -> None:
        shape = (n, count_colors, trail, self.memo.capacity)
        if shape == self._shape:
            return
        self._shape, self.reg.begun = shape, 0  # a trial whose colors outgrew the cells begins again
        cell_type = np.dtype(np.uint8 if self.memo.capacity == NARROW_COLORS else np.uint32)
        per_word = 8 // cell_type.itemsize
        cell_words = n // per_word + 1
        words, has_memory = cell_words + count_colors * self.memo.capacity // 64, self.memo.memory_states > 1
        blank = np.zeros(words + has_memory, np.int64)
        blank.view(cell_type)[:n] = L.cell_of(L.BLANK_NUMBER, 0)
        blank.view(cell_type)[n : cell_words * per_word] = L.cell_of(0, 1)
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
            memory_word=words * has_memory,
            color_mask=(1 << self.memo.color_bits) - 1,
        )

    def _learn(self, graphs: L.Graphs) -> None:
        position, cell = int(self.reg.position), self.board.cell
        at = int(self.reg.offset) + position
        around = cell[graphs.neighbor[graphs.first.item(at) : graphs.first.item(at + 1)]].tolist()
        memory = self.board.key.item(-1) >> self.memo.color_bits if self.board.memory_word else 0
        view = self.memo.learn(L.color_in(cell.item(position)), list(map(L.color_in, around)), memory)
        if self.on_view:
            self.on_view(view, position)

    def _grow(self, n: int, with_nodes: bool) -> None:
        nodes, stride = int(self.reg.nodes), len(self.board.key) + 1
        if nodes + 1 >= _MOST_ROWS:
            raise LimitReached(f"one case has over {_MOST_ROWS:,} choice points")
        self.game = self.game._replace(rows=self._enlarged(self.game.rows, (nodes + 1) * stride))
        self.game = self.game._replace(edges=self._enlarged(self.game.edges, int(self.reg.top) + n + 2))
        if with_nodes:
            self.game = self.game._replace(nodes=self._enlarged(self.game.nodes, nodes + 2))
        if 2 * (nodes + 1) > len(self.game.entries):
            self.budget.claim(self.game.entries.nbytes)
            self.game = self.game._replace(entries=np.zeros(2 * len(self.game.entries), np.int64))
            step = _SLICE // (stride + 8) + 1
            for begin in range(0, nodes, step):
                self.budget.check()
                index_rows(self.board, self.game, begin, min(begin + step, nodes))

    def _enlarged(self, old: Any, needed: int) -> Any:
        if needed <= len(old):
            return old
        length = max(needed, 2 * len(old))
        self.budget.claim(old.nbytes // len(old) * length)
        new = np.zeros(length, old.dtype)
        for begin in range(0, len(old), _SLICE):
            self.budget.check()
            new[begin : min(begin + _SLICE, len(old))] = old[begin : begin + _SLICE]
        self.budget.release(old.nbytes)
        return new
