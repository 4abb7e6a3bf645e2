"""Sets of graphs as decision diagrams: the variables, and the few operations that a move is made of.

The vertices that the search keeps stand in seats. There is a variable for each pair of seats, true if they are joined.
Of all other vertices, a seat only counts its neighbors. A counter is a list of columns, and the i-th of them is true
if the count is above i. The first columns count unvisited neighbors, and the others forgotten ones.
"""

import functools
import itertools
import operator
import os
from collections.abc import Iterable

from oxidd.bcdd import BCDDFunction, BCDDManager, BCDDSubstitution
from oxidd.util import BooleanOperator

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.base.runtime.resources import free_address_space

Set = BCDDFunction
Counter = tuple[int, ...]  # its columns

AND = BooleanOperator.AND
TABLE_IS_FULL = "the table of decision diagrams is full; allow more memory"
_BYTES_FOR_THREADS = 2**29
_BYTES_PER_NODE, _BYTES_PER_CACHE_ENTRY = 40, 20
_MOST_NODES, _MOST_CACHE_ENTRIES, _LEAST_TO_COLLECT = 2**30, 2**20, 2**21


class Diagrams:
    def __init__(self, seats: int, unvisited_columns: int, other_columns: int, budget: Budget) -> None:
        self.seats, self.columns, self.budget = seats, unvisited_columns + other_columns, budget
        self.unvisited: Counter = tuple(range(unvisited_columns))
        room = int(min(budget.memory_left, (free_address_space() - _BYTES_FOR_THREADS) // 2))
        cache = max(min(_MOST_CACHE_ENTRIES, 2 ** (seats + 8), room // 8 // _BYTES_PER_CACHE_ENTRY), 64)
        budget.claim(cache * _BYTES_PER_CACHE_ENTRY)
        # Each seat has a block of variables: its edges to the seats before it, and then its columns.
        self._first = [seat * (seat - 1) // 2 + seat * self.columns for seat in range(seats + 1)]
        self._capacity = min(_MOST_NODES, room * 3 // 4 // _BYTES_PER_NODE)
        if self._capacity < 1000 + 10 * self._first[-1]:
            raise LimitReached("the memory limit leaves no room for decision diagrams")
        os.environ.setdefault("OXIDD_STACK_SIZE", str(2**24))  # of its idle worker thread, or else 1 GiB
        self._manager = BCDDManager(self._capacity, cache, 1)
        self.var = [self._manager.var(number) for number in self._manager.add_vars(self._first[-1])]
        self.true, self.false = self._manager.true(), self._manager.false()
        self._claimed, self._next_collection = 0, min(_LEAST_TO_COLLECT, self._capacity // 2)
        for name in ("cube", "_renaming", "_emitting", "_shifting", "at_least", "counts_at_most", "outside_row"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def edge(self, one: int, other: int) -> int:
        return self._first[max(one, other)] + min(one, other)

    def cell(self, seat: int, column: int) -> int:
        return self._first[seat] + seat + column

    def row(self, seat: int, seats: int) -> tuple[int, ...]:
        """All variables of one seat, where so many are in use."""
        edges = (self.edge(seat, other) for other in range(seats) if other != seat)
        return (*edges, *(self.cell(seat, column) for column in range(self.columns)))

    def outside_row(self, seat: int, seats: int) -> Set:
        return self.cube(tuple(set(range(self._first[seats])) - set(self.row(seat, seats))))

    def cube(self, variables: tuple[int, ...], value: bool = True) -> Set:
        literals = (self.var[number] if value else ~self.var[number] for number in sorted(variables, reverse=True))
        return functools.reduce(operator.and_, literals, self.true)

    def union(self, sets: Iterable[Set]) -> Set:
        return functools.reduce(operator.or_, sets, self.false)

    def at_least(self, variables: tuple[int, ...], count: int) -> Set:
        if count <= 0 or not variables:
            return self.true if count <= 0 else self.false
        return self.var[variables[0]].ite(self.at_least(variables[1:], count - 1), self.at_least(variables[1:], count))

    def counts_at_most(self, limits: tuple[int, ...]) -> Set:
        """Each seat's counter of unvisited neighbors is well formed, and shows at most its limit."""
        allowed = self.true
        for seat, most in reversed(list(enumerate(limits))):
            for column in reversed(self.unvisited):
                if column >= most:
                    allowed &= ~self.var[self.cell(seat, column)]
                elif column:
                    allowed &= self.var[self.cell(seat, column)].imp(self.var[self.cell(seat, column - 1)])
        return allowed

    def renumbered(self, graphs: Set, order: tuple[int, ...]) -> Set:
        """What was in seat order[i] goes to seat i."""
        renaming = self._renaming(order, True)
        return graphs if renaming is None else graphs.substitute(renaming)

    def numbered_back(self, graphs: Set, order: tuple[int, ...]) -> Set:
        renaming = self._renaming(order, False)
        return graphs if renaming is None else graphs.substitute(renaming)

    def _renaming(self, order: tuple[int, ...], forward: bool) -> BCDDSubstitution | None:
        pairs = [(old, new) if forward else (new, old) for new, old in enumerate(order)]
        renamed = [(self.cell(old, c), self.cell(new, c)) for old, new in pairs for c in range(self.columns)]
        for index, (old, new) in enumerate(pairs):
            renamed += [(self.edge(old, old_too), self.edge(new, new_too)) for old_too, new_too in pairs[:index]]
        changed = [(old, self.var[new]) for old, new in renamed if old != new]
        self.budget.claim(200 + 24 * len(changed))
        return BCDDSubstitution(changed) if changed else None

    def absorbed(self, graphs: Set, seat: int, seats: int, counter: Counter) -> Set:
        """The vertex in a seat is dropped, and each of its neighbors adds one to this counter."""
        for other in (other for other in reversed(range(seats)) if other != seat) if counter else ():
            edge, first, last = self.edge(seat, other), self.cell(other, counter[0]), self.cell(other, counter[-1])
            joined = graphs.apply_exists(AND, self.var[edge], self.cube((edge, last)))
            if len(counter) > 1:
                joined = joined.substitute(self._shifting(other, counter))
            graphs = graphs.apply_exists(AND, ~self.var[edge], self.var[edge]) | joined & self.var[first]
        return graphs.exists(self.cube(self.row(seat, seats)))

    def _shifting(self, seat: int, counter: Counter) -> BCDDSubstitution:
        cells = [self.cell(seat, column) for column in counter]
        return BCDDSubstitution([(cell, self.var[above]) for cell, above in itertools.pairwise(cells)])

    def emitted(self, graphs: Set, seat: int, seats: int, counter: Counter) -> Set:
        """All from which `absorbed` leads to these graphs: a vertex comes out of the counters into a free seat."""
        return graphs.substitute(self._emitting(seat, seats, counter)) if counter and seats > 1 else graphs

    def _emitting(self, seat: int, seats: int, counter: Counter) -> BCDDSubstitution:
        pairs = []
        for other in (other for other in range(seats) if other != seat):
            below = self.true
            for cell in (self.cell(other, column) for column in counter):
                pairs.append((cell, self.var[cell] | below & self.var[self.edge(seat, other)]))
                below = self.var[cell]
        return BCDDSubstitution(pairs)

    def pick(self, graphs: Set, seats: int) -> tuple[Set, set[int]]:
        """One member, and its true variables. Each variable in turn is false if it can be."""
        true = set()
        for number in range(self._first[seats]):
            if (without := graphs & ~self.var[number]).satisfiable():
                graphs = without
            else:
                true.add(number)
        return graphs, true

    def tend(self) -> None:
        """Call this often. It looks at the limits, and collects garbage when there is much."""
        self.budget.check()
        nodes = self._manager.approx_num_inner_nodes()
        if nodes > self._claimed:
            self.budget.claim((nodes - self._claimed) * _BYTES_PER_NODE)
            self._claimed = nodes
        if nodes > self._next_collection:
            self._manager.gc()
            alive = self._manager.num_inner_nodes()
            if alive > self._capacity * 0.8:
                raise LimitReached(TABLE_IS_FULL)
            self._next_collection = min(max(_LEAST_TO_COLLECT, 3 * alive), (alive + self._capacity) // 2)
