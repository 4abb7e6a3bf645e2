"""The search for the shortest losing play, on the compiled engine."""

from typing import Any

import numpy as np

from adversary.engines.compiled import layout as L
from adversary.engines.compiled.batch import Batch, make_trials
from adversary.engines.compiled.machine import Machine
from adversary.engines.compiled.survey import shortest_lasso, survey
from adversary.engines.shortest import Layers, Shortener, TooLargeError
from games.graph import Graph

ALLOWANCE = 1_500_000_000  # in words of state. Fixed, so that the same input gives the same counterexample.
_WORDS_PER_EDGE = 24
_LASSO_FUEL = 20_000_000


class CompiledShortener(Shortener):
    def __init__(
        self, walk: list[int], machine: Machine, graph: Graph, twins: bool, allowance: int = ALLOWANCE
    ) -> None:
        super().__init__(walk)
        self._machine, self._batch, self._twins = machine, Batch([graph], orbits=True), twins
        self._width = graph.size // 8 + _WORDS_PER_EDGE
        self._at_once, self._left = allowance // 16 // self._width, allowance // self._width

    def shorten_all(self) -> None:
        """Over all starts. Those that a quick search shows to be won are passed over."""
        trials, _ = self._batch.cases()
        self.shorten(int(trial.start) for trial in trials if trial.start == self.walk[0] or self._may_lose(trial))

    def _may_lose(self, trial: Any) -> bool:
        if self._left < 0:
            raise TooLargeError
        mode = L.Mode(twins=self._twins, most_states=self._at_once)
        report = self._machine.run(self._batch, np.array([trial]), mode)[0]
        self._left -= int(report.states) // self._width
        return bool(report.ending != L.WON)

    def record(self, start: int, horizon: int, visits: bool) -> tuple[Layers, int | None]:
        # Merging twins keeps the distance to each bad end, but it can put off the repetition of a state.
        mode = L.Mode(
            every_state=True,
            twins=self._twins and visits,
            visit=int(visits),
            until_failure=visits,
            most_states=min(self._at_once, self._left),
            horizon=horizon,
        )
        machine = self._machine
        report = machine.run(self._batch, make_trials(0, [start]), mode, search=survey)[0]
        self._left -= int(report.states)
        if report.ending == L.GAVE_UP:
            raise TooLargeError
        followed, edges = int(machine.reg.edge), machine.game.edges[: machine.reg.top]
        target: Any = edges["target"].copy()
        target[followed:] = -1
        # States are numbered as they are found, so the edge that finds one raises the running maximum.
        entry: Any = np.flatnonzero(np.diff(np.maximum.accumulate(np.maximum(target, -1)), prepend=-1))
        first: Any = machine.game.nodes["first_edge"][: len(entry) + 1].copy()
        layers = Layers(edges["source"], edges["vertex"], target, first, entry, edges["depth"][entry])
        return layers, None if report.ending == L.WON else followed - 1

    def find_lasso(self, layers: Layers, bound: int) -> tuple[int, int]:
        scratch = np.zeros((4, len(layers.depth)), np.int64)
        return shortest_lasso(layers.first, layers.target, layers.depth, bound, _LASSO_FUEL, *scratch)
