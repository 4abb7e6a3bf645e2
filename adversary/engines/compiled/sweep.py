"""Running every case of many graphs on the compiled engine, on all workers."""

import contextlib
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import Budget
from adversary.base.runtime.threads import in_order
from adversary.engines.compiled.batch import Batch, batches
from adversary.engines.compiled.machine import Machine
from adversary.engines.oracle import Oracle
from games.graph import Graph

Result = TypeVar("Result")


class Chunk(NamedTuple):
    """Consecutive trials of one batch."""

    batch: Batch
    trials: Array
    cases: Array  # by trial, how many it settles
    last: Array  # by trial, whether it is its graph's last


class Sweep:
    """Each worker has a machine for each strategy.

    Results come in the order of the cases, so nothing depends on the number of workers.
    """

    def __init__(self, oracles: Sequence[Oracle], workers: int, orbits: bool) -> None:
        self._oracles, self._workers, self._orbits = oracles, workers, orbits
        self._machines: dict[int, list[Machine]] = {}

    @property
    def states(self) -> int:
        """All that were searched, unfinished cases included."""
        return sum(machine.states for machines in list(self._machines.values()) for machine in machines)

    def run(
        self,
        members: Iterable[Graph],
        start: Hashable | None,
        work: Callable[[list[Machine], Chunk], Result],
        budget: Budget,
        idle: Callable[[], None],
    ) -> Generator[tuple[Chunk, Result], None, None]:
        def serve(worker: int, chunk: Chunk) -> tuple[Chunk, Result]:
            if worker not in self._machines:
                self._machines[worker] = [Machine(oracle, part) for oracle in self._oracles]
            return chunk, work(self._machines[worker], chunk)

        chunks = self._chunks(members, start)
        with budget.part() as part, contextlib.closing(in_order(chunks, serve, self._workers, part, idle)) as done:
            yield from done

    def _chunks(self, members: Iterable[Graph], start: Hashable | None) -> Iterator[Chunk]:
        for group in batches(members):
            batch = Batch(group, orbits=self._orbits and start is None)
            trials, cases = batch.cases(start)
            last = np.append(np.diff(trials["graph"]) > 0, True)
            step = -(-len(trials) // (32 if batch.size > 10 else 8))
            for at in range(0, len(trials), step):
                yield Chunk(batch, trials[at : at + step], cases[at : at + step], last[at : at + step])
