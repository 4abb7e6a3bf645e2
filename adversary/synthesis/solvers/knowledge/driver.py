"""The game as Python sees it: it owns the arrays."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.synthesis.solvers.clause_learning.automorphisms import symmetries
from adversary.synthesis.solvers.knowledge import layout as L
from adversary.synthesis.solvers.knowledge.search import solve
from adversary.synthesis.solvers.knowledge.states import rechain
from games.graph import Graph
from games.rules import State

_FUEL, _FIRST_ROWS, _MOST_ROWS = 5_000_000, 1 << 10, 1 << 30


class KnowledgeGame:
    def __init__(self, graphs: Sequence[Graph], colors: int, recolor: bool, budget: Budget) -> None:
        self.graphs, self.colors, self.recolor, self._budget = graphs, colors, recolor, budget
        reg, most, openings = L.GameRegisters.zeros(1)[0], max(g.size for g in graphs), sum(g.size for g in graphs)
        reg.palette, reg.recolor, reg.wanted = colors + 1, recolor, openings
        reg.states = reg.members = reg.links = reg.views = reg.pending = 1
        reg.sets = reg.duties = 2
        numbers = np.zeros(0, np.int32)
        self.g = L.SetGame(
            reg=reg,
            arena=_arena(graphs, most, colors, budget),
            state=L.KnownState.zeros(0),
            cells=np.zeros((0, most), np.int16),
            successors=np.zeros((0, (colors + 1) ** 2), np.int32),
            link=numbers,
            known=L.KnowledgeSet.zeros(0),
            member=L.SetMember.zeros(0),
            duty=L.Duty.zeros(0),
            state_bucket=numbers,
            set_bucket=numbers,
            view_table=np.zeros((2 * L.MOST_VIEWS, 2), np.int64),
            openings=np.zeros(openings, np.int32),
            ranks=np.zeros(0, np.int64),
            draft=np.zeros((3, most), np.int16),
        )
        self._make_room()
        root, duty = self.g.known[L.ROOT], self.g.duty[1]
        root.duty, root.duties, duty.owner, duty.move = 1, 1, L.ROOT, L.OPENS
        self.work = 0

    def run(self, work: int) -> bool | None:
        """Whether the agent wins; None if about this much more work does not tell."""
        reg, end = self.g.reg, self.work + work
        while self.work < end:
            self._budget.check()
            reg.fuel = given = min(end - self.work, _FUEL)
            status = solve(self.g)
            self.work += given - int(reg.fuel)
            if status in (L.WON, L.LOST):
                return status == L.WON
            if status == L.TOO_MANY_VIEWS:
                raise LimitReached(f"the limit of {L.MOST_VIEWS:,} views was reached")
            if status == L.FULL:
                self._make_room()
        return None

    def members(self, number: int) -> list[int]:
        known = self.g.known[number]
        states: list[int] = self.g.member["state"][known.first : known.first + known.count].tolist()
        return states

    def state(self, number: int) -> tuple[Graph, int, State]:
        """With its graph and its start."""
        row = self.g.state[number]
        cells = self.g.cells[number, : (graph := self.graphs[row.graph]).size].tolist()
        visited = frozenset(vertex for vertex, cell in enumerate(cells) if cell & L.VISITED)
        return graph, int(row.start), State(tuple(cell >> L.COLOR_SHIFT for cell in cells), int(row.here), visited)

    def _make_room(self) -> None:
        g, reg = self.g, self.g.reg
        needs = {
            ("state", "cells", "successors", "state_bucket"): reg.states + reg.wanted,
            ("link",): reg.links + reg.wanted,
            ("member",): reg.members + reg.wanted,
            ("ranks",): reg.wanted,
            ("known", "set_bucket"): reg.sets + 2,
            ("duty",): reg.duties + reg.palette**2,
        }
        for names, need in needs.items():
            if (rows := max(_FIRST_ROWS, 1 << int(need).bit_length())) > _MOST_ROWS:
                raise MemoryError
            for name in names if rows > len(getattr(g, names[0])) else ():
                self.g = self.g._replace(**{name: self._grown(getattr(g, name), rows, keep="bucket" not in name)})
        rechain(self.g)

    def _grown(self, old: Any, rows: int, *, keep: bool) -> Any:
        self._budget.claim((rows - len(old)) * old.itemsize * int(np.prod(old.shape[1:])))
        new = np.zeros((rows, *old.shape[1:]), old.dtype)
        if keep:
            new[: len(old)] = old
        return new


def _arena(graphs: Sequence[Graph], most: int, colors: int, budget: Budget) -> L.Arena:
    budget.claim(8 * len(graphs) * most)
    first, twin = np.zeros((len(graphs), most + 1), np.int32), np.zeros((len(graphs), most), np.int32)
    neighbors, maps, first_map = list[int](), list[list[int]](), [0]
    for number, graph in enumerate(graphs):
        twin[number, : graph.size], found = symmetries(graph)
        budget.spend(12 * most * len(found))
        maps += (mapping + [0] * (most - graph.size) for mapping in found)
        first_map.append(len(maps))
        first[number, : graph.size + 1] = list(itertools.accumulate(map(len, graph.adjacency), initial=len(neighbors)))
        neighbors += itertools.chain(*graph.adjacency)
    sizes, salt = [graph.size for graph in graphs], np.random.default_rng(0).integers(1, 2**63, colors + 1, np.int64)
    lists = (np.array(numbers, np.int32) for numbers in (sizes, neighbors, first_map, maps))
    size, neighbor, firsts, mappings = lists
    return L.Arena(size, first, neighbor, twin, firsts, mappings, salt)
