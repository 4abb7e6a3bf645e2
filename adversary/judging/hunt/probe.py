"""Trying one graph with bounded effort: cheap schedules first, and a bounded exact search after."""

import contextlib
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from adversary.base.runtime.budget import Budget
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.batch import Batch
from adversary.engines.compiled.machine import Machine
from adversary.engines.oracle import Oracle
from games.graph import Graph
from games.rules import BLANK, LegalMove, View

_HABITS = (L.AT_RANDOM, L.AT_RANDOM, L.LOWEST, L.DEEPEST, L.DEEPEST, L.WIDEST, L.NARROWEST)
_MOST_VIEWS = 200_000  # in the memo, which then starts afresh
# Effort is counted and not timed, so that a seed gives the same hunt on any machine. A unit is about 1 µs.
_STATES_PER_UNIT, _UNITS_PER_VIEW, _UNITS_PER_CALL = 25, 40, 60


class Loss(NamedTuple):
    graph: Graph
    walk: list[int]


class Prober:
    def __init__(self, oracle: Oracle, rng: Random, budget: Budget) -> None:
        self._strategy, self._model, self._rng, self._budget = oracle.strategy, oracle.model, rng, budget
        self._memory = contextlib.ExitStack()
        self._traits: set[int] = set()
        self.graphs = self.cases = self.states = self.effort = 0
        self.novel: list[int] = []  # the vertices at which the last graph showed a new kind of view
        self._renew()

    def probe(self, graph: Graph, rounds: int = 1) -> Loss | None:
        """Each round stops early on a graph that keeps showing new views, since those are what costs."""
        if len(self._oracle.answers) > _MOST_VIEWS:
            self._renew()
        batch, n, rng = Batch([graph]), graph.size, self._rng
        self.graphs, self.novel = self.graphs + 1, []
        self.effort += 400 + 4 * graph.edge_count
        allowed, starts = self.effort + rounds * 4000, set[int]()
        try:
            for trials, most_states in self._plans(n, rounds, rng):
                if self.effort > allowed:
                    break
                starts.update(start for _, start, *_ in trials)
                if walk := self._play(batch, trials, most_states):
                    return Loss(graph, walk)
            return None
        finally:
            self.cases += len(starts)

    def _plans(self, n: int, rounds: int, rng: Random) -> Iterator[tuple[list[tuple[int, ...]], int]]:
        def play(start: int) -> tuple[int, ...]:
            return 0, start, rng.choice(_HABITS), rng.choice([0, 0, 2, 8]), rng.getrandbits(48)

        long_play = 10_000 + 50 * n * n
        yield [(0, 0, L.LOWEST, 0, 0), play(rng.randrange(n))], long_play
        for _ in range(rounds):
            starts = rng.sample(range(n), min(n, 64))
            yield [play(start) for start in (0, *starts[:4])], long_play
            yield [play(start) for start in starts[4:]], long_play
            yield [(0, 0, L.EVERY_PLAY, 0, 0), (0, starts[0], L.EVERY_PLAY, 0, 0)], 1000
            yield [(0, start, L.EVERY_PLAY, 0, 0) for start in starts[:3]], 8000

    def _play(self, batch: Batch, plan: list[tuple[int, ...]], most_states: int) -> list[int] | None:
        trials, mode = np.array(plan, L.Trial.dtype), L.Mode(until_failure=True, most_states=most_states)
        reports = self._machine.run(batch, trials, mode)
        states = int(reports["states"].sum())
        self.states += states
        self.effort += _UNITS_PER_CALL + states // _STATES_PER_UNIT
        for trial, outcome in enumerate(reports["ending"].tolist()):
            if outcome in L.FAILURES:
                return self._machine.walk(batch, trials[trial], mode, int(reports[trial].moves))
        return None

    def _renew(self) -> None:
        self._memory.close()
        part = self._memory.enter_context(self._budget.part())
        self._oracle = Oracle(self._strategy, self._model, part)
        self._machine = Machine(self._oracle, part)
        self._machine.on_view = self._notice

    def _notice(self, view: View, position: int) -> None:
        """Keep what is new about a view. With many colors nearly every view is new, so take its traits."""
        self.effort += _UNITS_PER_VIEW + len(view.neighbors)
        decision, around = self._oracle.decide(view), view.neighbors
        paint, to, memory = decision if isinstance(decision, LegalMove) else (-1, -1, 0)
        blank, present = around.count(BLANK), sorted(set(around))
        crowd = max(present, key=around.count, default=0)
        traits = {
            hash(trait)
            for trait in (
                (0, view.color, paint, to, view.memory, memory),
                (1, view.color == BLANK, len(around), blank),
                (2, paint, min(len(present), 6), min(blank, 3)),
                (3, view.color, crowd, around.count(crowd)),
                (4, view.color, *present) if len(present) <= 3 or present[-1] <= 8 else (5, paint - present[1]),
            )
        }
        if not traits <= self._traits:
            self._traits |= traits
            self.novel.append(position)
