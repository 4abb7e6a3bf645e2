"""The part of a hunt that lies beyond exhaustive search: fuzz, shrink, shorten."""

import contextlib
from random import Random

from adversary.base.runtime.budget import Budget
from adversary.engines.compiled.machine import Machine
from adversary.engines.compiled.shortest import ALLOWANCE, CompiledShortener
from adversary.engines.oracle import Oracle
from adversary.engines.shortest import TooLargeError
from adversary.judging.hunt.fuzzer import Fuzzer
from adversary.judging.hunt.probe import Loss, Prober
from adversary.judging.hunt.shrinker import Shrinker
from adversary.judging.hunt.territory import Territory

_SECOND_LOOK = 1_500_000  # effort spent on fresh, smaller graphs once shrinking is stuck


class Chase:
    def __init__(self, oracle: Oracle, territory: Territory, seed: int, budget: Budget) -> None:
        self._oracle, self._territory, self._budget, self._rng = oracle, territory, budget, Random(seed)
        self.prober = Prober(oracle, self._rng, budget)
        self.fuzzer = Fuzzer(oracle, territory, self.prober, self._rng)
        self.loss: Loss | None = None
        self.origin, self.found_size, self.shortest = "", 0, False

    def search(self, until: float) -> None:
        """Fuzz until a loss, or until `until` seconds of the budget have passed."""

        def go_on() -> bool:
            self._budget.check()
            self._budget.progress(f"{self.prober.graphs:,} large graphs tried", None)
            return self._budget.elapsed < until

        if found := self.fuzzer.run(go_on):
            self.origin, self.loss = found
            self.found_size = self.loss.graph.size

    def shrink(self, floor: int) -> None:
        """No graph of the territory with fewer than `floor` vertices is lost."""
        assert self.loss is not None

        def tick() -> None:
            self._budget.check()
            self._budget.progress(f"found; shrinking, now at {shrinker.best.graph.size} vertices", None)

        def go_on() -> bool:
            tick()
            return self.prober.effort < until

        shrinker = Shrinker(self.loss, self._territory, self.prober, self._rng, tick)
        try:
            shrinker.shrink()
            while shrinker.best.graph.size > floor and self._territory.open:
                until = self.prober.effort + _SECOND_LOOK
                if not (found := self.fuzzer.run(go_on, below=shrinker.best.graph.size)):
                    break
                shrinker.best = found[1]
                shrinker.shrink()
        finally:
            self.loss = shrinker.best
        self._shorten(self.loss)

    def _shorten(self, loss: Loss) -> None:
        self._budget.progress("looking for the shortest losing play", None)
        with self._budget.part() as part, contextlib.suppress(TooLargeError):
            machine = Machine(self._oracle, part)
            shortener = CompiledShortener(loss.walk, machine, loss.graph, twins=True, allowance=ALLOWANCE // 16)
            try:
                shortener.shorten_all()
                self.shortest = True
            finally:
                self.loss = Loss(loss.graph, shortener.walk)
