"""The solver as Python sees it: it owns the arrays, declares views, and adds graphs."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Any, cast

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.automorphisms import symmetries
from adversary.synthesis.solvers.clause_learning.clauses import add_axiom, add_exactly_one, backtrack
from adversary.synthesis.solvers.clause_learning.search import search
from adversary.synthesis.solvers.clause_learning.unfolding import SCRATCH_ROWS, add_start, rehash
from adversary.synthesis.solvers.space import Slot, Space
from games.graph import Graph
from games.rules import BLANK, STOP, Decision, LegalAction, LegalMove, View

_FUEL = 5_000_000  # between two looks at the clock
_WORK_PER_VIEW = 20_000  # a unit of work takes about 5 ns
_MOST_WORDS = 2**31 - 1
_PER_VARIABLE = {
    "variable": 1,
    "activity": 1,
    "value": 2,
    "watch_list": 2,
    "trail": 1,
    "level_start": 1,
    "learned": 1,
    "marked": 1,
    "premises": 2,
    "stack": 2,
}


class ClauseDriver:
    def __init__(
        self,
        space: Space,
        budget: Budget,
        options: L.Options,
        *,
        automorphisms: bool = True,
        prefer: Callable[[View], Decision] | None = None,
    ) -> None:
        self.space, self._budget, self._automorphisms, self.prefer = space, budget, automorphisms, prefer
        self.graphs: list[Graph] = []
        self.slots: dict[Slot, int] = {}
        self.views: dict[View, Slot] = {}
        self.log: list[Array] = []
        self._choices: list[list[LegalAction]] = []
        self._trie_nodes = space.model.memory  # the roots
        self._noise: Callable[[], float] = float
        self.s = _empty(space.colors, space.model.memory, options)
        self._make_room()

    @property
    def conflicts(self) -> int:
        return int(self.s.reg.conflicts)

    @property
    def variables(self) -> int:
        return int(self.s.reg.variables)

    def shuffle(self, seed: int) -> None:
        """Vary the order in which the choices of later views are first tried."""
        self._noise = Random(seed).random

    def add_graph(self, graph: Graph) -> None:
        n, self.s = (
            graph.size,
            self.s._replace(scratch=np.zeros((SCRATCH_ROWS, max(graph.size, self.s.scratch.shape[1])), np.int16)),
        )
        twins, maps = symmetries(graph) if self._automorphisms else ([-1] * n, [list(range(n))])
        at = len(self.s.graph_data)
        bounds = list(itertools.accumulate(map(len, graph.adjacency), initial=at + n + 1))
        data = [*bounds, *itertools.chain(*graph.adjacency), *twins, *itertools.chain(*maps)]
        row = n, at, bounds[-1], bounds[-1] + n, len(maps)
        self.s = self.s._replace(
            graph=cast(Any, np.append(self.s.graph[:], np.array([row], L.GraphPlaces.dtype))),
            graph_data=np.append(self.s.graph_data, np.array(data, np.int32)),
        )
        self.graphs.append(graph)
        degree = max(map(len, graph.adjacency))
        self.s.reg.headroom = max(self.s.reg.headroom, (self.space.colors + 1) * self.space.model.memory * degree + 2)
        backtrack(self.s, 0)
        for start in range(n):
            self._make_room()
            add_start(self.s, len(self.graphs) - 1, start)

    def declare(self, view: View) -> int:
        """The number of a view's slot. A new one gets a variable for each choice, of which exactly one is true."""
        slot = self.views[view] = self.space.slot(view)
        if slot in self.slots:
            return self.slots[slot]
        choices, number = self.space.choices(slot), len(self.slots)
        self._make_room(len(choices))
        self._ensure("slot", number + 1)
        s, first = self.s, int(self.s.reg.variables)
        self.slots[slot] = number
        self._choices.append(choices)
        s.reg.variables, s.reg.slots = first + len(choices), number + 1
        fresh = s.variable[first : first + len(choices)]
        fresh["slot"], fresh["graph"] = number, L.IS_CHOICE
        fresh[["effect", "to"]] = [
            (L.STOPS, -1) if c is STOP else (L.effect_of(c.paint, c.memory), c.to) for c in choices
        ]
        s.activity[first : first + len(choices)] = [1e-30 * (_appeal(slot.view, c) + self._noise()) for c in choices]
        wish = self.prefer(slot.view) if self.prefer else None
        preferred = first + choices.index(wish) if wish in choices else -1
        cast(Array, s.slot)[number] = first, len(choices), -1, -1, -1, preferred, 0
        if len(choices) == 1:
            backtrack(s, 0)
        add_exactly_one(s, first, len(choices))
        return number

    def literal(self, view: View, choice: LegalAction) -> int:
        number = self.declare(view)
        return L.positive(int(self.s.slot[number].first) + self._choices[number].index(choice))

    def add_clause(self, kind: int, literals: Sequence[int]) -> None:
        if len(literals) == 1:
            backtrack(self.s, 0)
        self._make_room()
        self.s.learned[: len(literals)] = literals
        add_axiom(self.s, kind, len(literals))

    def assume(self, literals: Iterable[int]) -> None:
        """Hold these true in the runs that follow, without learning them."""
        assumptions = np.fromiter(literals, np.int32)
        backtrack(self.s, 0)
        self.s = self.s._replace(assumptions=assumptions)
        self.s.reg.assumptions = len(assumptions)

    def run(self, work: int) -> tuple[int, int]:
        """Search for about this much work. The status, and the work that is left."""
        reg, status = self.s.reg, L.PAUSE
        while work > 0 and status > L.CONTRADICTED:
            self._budget.check()
            reg.fuel = given = min(work, _FUEL)
            status = search(self.s)
            work -= given - int(reg.fuel)
            if status == L.NEW_VIEW:
                work -= _WORK_PER_VIEW
                self._enter(self.view_of(int(reg.waiting_state)))
            elif status == L.FULL:
                self._make_room()
        return status if status <= L.CONTRADICTED else L.PAUSE, work

    def choices(self) -> dict[Slot, LegalAction]:
        """After SOLVED, the choice of each slot that is reached."""
        rows = self.s.slot[: len(self.slots)][["first", "chosen", "reached"]].tolist()
        return {
            slot: choices[chosen - first]
            for slot, (first, chosen, reached), choices in zip(self.slots, rows, self._choices, strict=True)
            if reached >= 0
        }

    def cells_of(self, state: int) -> tuple[int, list[int]]:
        graph, at = self.s.variable["graph"].item(state), self.s.variable["cells"].item(state)
        return graph, self.s.cells[at : at + self.graphs[graph].size].tolist()

    def view_of(self, state: int) -> View:
        graph, cells = self.cells_of(state)
        here = next(vertex for vertex, cell in enumerate(cells) if cell & L.HERE)
        around = self.graphs[graph].adjacency[here]
        return View(L.color_in(cells[here]), [L.color_in(cells[other]) for other in around], L.memory_in(cells[here]))

    def flush_log(self) -> None:
        self._budget.claim(4 * int(self.s.reg.log_end))
        self.log.append(self.s.log[: self.s.reg.log_end].copy())
        self.s.reg.log_end = 0

    def _enter(self, view: View) -> None:
        number, node = self.declare(view), view.memory
        self._ensure("trie", self._trie_nodes + len(view.neighbors) + 1)
        for color in (view.color, *view.neighbors):
            if not self.s.trie[node, color]:
                self.s.trie[node, color] = self._trie_nodes
                self._trie_nodes += 1
            node = self.s.trie[node, color]
        self.s.trie[node, -1] = number + 1

    def _make_room(self, choices: int = 0) -> None:
        reg = self.s.reg
        fresh, variables = int(reg.headroom), int(reg.variables) + choices
        if variables + fresh > len(self.s.variable):
            capacity = 2 << (variables + fresh + 64).bit_length()
            for name, times in _PER_VARIABLE.items():
                self._ensure(name, times * capacity)
            self.s = self.s._replace(buckets=np.zeros(capacity, np.int32))
            rehash(self.s)
        words = fresh * L.WORDS_PER_STATE + 8 * variables + 64 + 3 * choices * choices
        self._ensure("cells", reg.cells_end + fresh * self.s.scratch.shape[1])
        self._ensure("links", reg.links_end + 2 * fresh)
        self._ensure("clauses", reg.clauses_end + words)
        if reg.log_end + words > len(self.s.log):
            self.flush_log()
            self._ensure("log", 2 * words + 2**18)
        if reg.watches_lost == L.NEEDS_ROOM:
            self._ensure("watches", max(2 * len(self.s.watches), 4 * reg.clauses_end))
            self.s.reg.watches_lost = L.NEEDS_REBUILDING

    def _ensure(self, name: str, length: int) -> None:
        old = getattr(self.s, name)
        if length > len(old):
            if length > _MOST_WORDS:
                raise LimitReached("the search outgrew the solver's 32-bit addresses")
            new: Any = np.zeros((min(max(length, 2 * len(old)), _MOST_WORDS), *old.shape[1:]), old.dtype)
            self._budget.claim(new.nbytes - old.nbytes)
            new[: len(old)] = old
            self.s = self.s._replace(**{name: new})


def _appeal(view: View, choice: LegalAction) -> float:
    """The order in which choices are first tried: paint, go on to a blank, use low colors, and keep the state."""
    if not isinstance(choice, LegalMove):
        return 1 if BLANK in view.neighbors else 1000
    return (
        4 * (choice.paint != BLANK)
        + 2 * (choice.to == BLANK)
        + 1 / (1 + choice.paint)
        - (choice.memory != view.memory) / 64
    )


def _empty(colors: int, states: int, options: L.Options) -> L.Solver:
    types: dict[str, Any] = {"value": np.int8, "cells": np.int16, "activity": np.float64, "variable": L.Variable.dtype}
    types |= {"watch_list": L.WatchList.dtype, "slot": L.SlotState.dtype, "graph": L.GraphPlaces.dtype}
    arrays: dict[str, Any] = {name: np.zeros(0, types.get(name, np.int32)) for name in L.Solver._fields}
    reg = L.SolverRegisters.zeros(1)[0]
    reg.conflict, reg.next_cleaning, reg.headroom, reg.bump = L.NO_CLAUSE, 2000, 2, 1.0
    return L.Solver(**arrays)._replace(
        reg=reg,
        options=options,
        watches=np.zeros(1 << 16, np.int32),
        trie=np.zeros((states, colors + 2), np.int32),
        scratch=np.zeros((SCRATCH_ROWS, colors + 1), np.int16),
    )
