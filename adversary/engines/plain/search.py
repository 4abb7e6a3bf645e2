"""Verification on the plain engine."""

from collections.abc import Iterable

from adversary.base.runtime.budget import Budget
from adversary.engines.plain import explore as plain
from adversary.engines.question import Question, Tally
from adversary.engines.shortest import PlainShortener, TooLargeError
from games.graph import Graph

# What makes a job small, in the units of `Meter`: about a third of a second, and far less for one
# case. Counted and not timed, so that the same input always meets the same engine.
_SMALL_JOB, _SMALL_CASE = 3_500_000, 250_000
_BYTES_PER_UNIT = 24


class Meter:
    """Charges states to the budget. A state costs about one unit for each vertex, and 32 more."""

    def __init__(self, budget: Budget, small_only: bool) -> None:
        self._budget, self._small_only = budget, small_only
        self._cost = self._total = self._case = self._claimed = 0

    def begin(self, graph: Graph) -> None:
        self._budget.check()
        self._budget.release(self._claimed * _BYTES_PER_UNIT)
        self._total += self._case
        self._cost, self._case, self._claimed = graph.size + 32, 0, 0

    def tick(self) -> None:
        self._case += self._cost
        if self._small_only and (self._case > _SMALL_CASE or self._total > _SMALL_JOB):
            raise TooLargeError
        if self._case > self._claimed + 10_000:
            self._budget.check()
            self._budget.claim((self._case - self._claimed) * _BYTES_PER_UNIT)
            self._claimed = self._case


def search(question: Question, members: Iterable[Graph], tally: Tally, budget: Budget, *, small_only: bool) -> None:
    """Raises TooLargeError if the job was to be small and is not."""
    with budget.part() as part:
        meter = Meter(part, small_only)
        for graph in members:
            starts = range(graph.size) if question.start is None else [graph.vertex(question.start)]
            losing = []
            for start in starts:
                meter.begin(graph)
                explored = plain.explore(question.oracle.decide, graph, start, meter.tick)
                tally.cases += 1
                tally.states += explored.states
                if explored.failure:
                    losing.append(start)
                    tally.failing_cases += 1
                    if tally.loser is None:
                        tally.loser, tally.walk = graph, explored.walk
            tally.by_size[graph.size] += 1
            budget.progress(str(tally), None)
            if losing and tally.failing_cases == len(losing) and question.shorten:
                meter.begin(graph)
                shortener = PlainShortener(tally.walk, question.oracle, graph, meter.tick)
                shortener.shorten(losing)
                tally.walk, tally.shortest = shortener.walk, True
            if losing and not question.all_cases:
                return
