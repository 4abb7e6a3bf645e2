"""A synthesis as restarts: each has its own seed and a counted amount of work. They go on until one succeeds."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

import attrs

from adversary.base.plan import Call, Plan, derived_seed, open_ended
from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.base.wording import count
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import make_request
from adversary.synthesis.result import Synthesis
from adversary.synthesis.solvers.luby import luby

ROUNDS = 25  # of the shortest restarts; a minute or two


class RestartPlan(Plan[int, Synthesis, Synthesis]):
    part_type = Synthesis

    def __init__(self, call: Call) -> None:
        self._call = call

    def pieces(self, done: Mapping[int, Synthesis]) -> Iterator[int]:
        return open_ended(itertools.count(), done, lambda part: part.verdict is not Verdict.UNKNOWN)

    def run(self, piece: int, seconds: float | None) -> Synthesis:
        given = self._call.others
        request = make_request(**{**given, "seed": derived_seed(given.get("seed", 0), piece)})
        budget = Budget(seconds, given.get("max_memory"))
        length = luby(piece)
        # An attempt at a proof would only repeat itself, unless it has more time than any before it.
        request = request._replace(proving=piece + 2 == 2 * length)
        if self._call.whole:
            from adversary.synthesis.whole_classes.conclusion import synthesize_class

            return synthesize_class(self._call.whole, request, budget, rounds=ROUNDS * length)
        work = Synthesizer(self._call.graphs, request, budget)
        with budget.running():
            problem = work.problem()
            work.conclude(problem, work.search(problem, rounds=ROUNDS * length))
            work.look_beyond()
        return work.final()

    def merge(self, parts: Sequence[Synthesis], limit: str | None) -> Synthesis:
        if settled := [part for part in parts if part.verdict is not Verdict.UNKNOWN]:
            return settled[0]
        best = max(parts, key=lambda part: part.beyond.merit if part.beyond else (False, -1, 0))
        remarks = [f"The folder keeps {count(sum(not part.limit for part in parts), 'restart')}."]
        remarks += dict.fromkeys(part.remark for part in parts if part.remark)
        return attrs.evolve(
            best, limit=limit, dead_ends=sum(part.dead_ends for part in parts), remark=" ".join(remarks)
        )
