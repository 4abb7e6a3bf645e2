"""The kernels' memo from view to answer, filled by asking the strategy."""

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.step import index_views
from adversary.engines.oracle import Oracle
from games.rules import BLANK, STOP, Failure, View

NARROW_COLORS = 128  # what fits a cell of one byte
_ENDINGS = {failure: ending for ending, failure in L.FAILURES.items()}


class ViewMemo:
    arrays: L.Memo

    def __init__(self, oracle: Oracle, budget: Budget) -> None:
        self.capacity = NARROW_COLORS
        self.memory_states, self.color_bits = oracle.model.memory, L.color_bits(oracle.model.memory)
        self._oracle, self._budget = oracle, budget
        self._colors, self._numbers = [-1, BLANK], {BLANK: L.BLANK_NUMBER}
        self._views = np.zeros(1024, np.int64)
        self._count = self._end = self._claimed = 0
        self._radix = 2
        self._rebuild(1024)

    def allow_degree(self, degree: int) -> None:
        if degree >= self._radix:
            self._radix = degree + 1
            self._rebuild(len(self.arrays.place))

    def learn(self, own: int, around: list[int], memory: int) -> View:
        """Enter the answer to a view that is given in the kernels' numbering of colors."""
        view = View(self._colors[own], [self._colors[number] for number in around], memory)
        decision = self._oracle.decide(view)
        if decision is STOP or isinstance(decision, Failure):
            kind, paint, to = (L.STOPS, 0, 0) if decision is STOP else (L.LOSES, 0, _ENDINGS[decision])
        else:
            paint, to = self._number(decision.paint) | decision.memory << self.color_bits, self._numbers[decision.to]
            kind = L.FORCED if around.count(to) == 1 else L.FORKS
        at, self._end = self._end, self._end + 2 + len(around)
        if self._end > len(self._views):
            self._budget.claim(8 * (2 * self._end - len(self._views)))
            self._views = np.resize(self._views, 2 * self._end)
            self.arrays = self.arrays._replace(views=self._views)
        answer = L.answer_of(kind, to, paint, own | memory << self.color_bits)
        self._views[at : self._end] = [answer, len(around), *around]
        self._count += 1
        if len(self._colors) > self.capacity:
            self.capacity *= 2
            self._rebuild(2 * len(self.arrays.place))
        elif 8 * self._count > len(self.arrays.place):
            self._rebuild(2 * len(self.arrays.place))
        else:
            index_views(self.arrays, at, self._end)
        return view

    def _number(self, color: int) -> int:
        if color not in self._numbers:
            if len(self._colors) >> self.color_bits:
                raise LimitReached(
                    f"with {self.memory_states} memory states the compiled engine has room for "
                    f"{len(self._colors) - 2:,} colors; the plain one has no such limit"
                )
            self._numbers[color] = len(self._colors)
            self._colors.append(color)
            self.arrays = self.arrays._replace(exact=len(self._colors) <= self._digits + 1)
        return self._numbers[color]

    def _rebuild(self, slots: int) -> None:
        self._budget.claim(24 * slots - self._claimed)
        self._claimed = 24 * slots
        self._digits = max(digits for digits in range(1, 65) if self._radix**digits <= 2**64)
        self.arrays = L.Memo(
            weight=np.repeat(self._weights(), 2),
            slots=np.zeros(2 * slots, np.int64),
            place=np.zeros(slots, np.int64),
            views=self._views,
            tally=np.zeros(self.capacity, np.int64),
            exact=len(self._colors) <= self._digits + 1,
        )
        index_views(self.arrays, 0, self._end)

    def _weights(self) -> Array:
        weights = np.arange(self.capacity, dtype=np.uint64)
        for _ in range(3):
            weights = (weights ^ weights >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
        weights[1 : self._digits + 1] = np.array([self._radix**digit for digit in range(self._digits)], np.uint64)
        return weights.view(np.int64)
