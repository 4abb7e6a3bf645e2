"""A long hunt in legs, which a campaign keeps: some cover further sizes, and the others try large graphs."""

import collections
import itertools
from collections.abc import Iterator, Mapping, Sequence

import attrs

from adversary.engine.oracle import Oracle
from adversary.hunting.hunt import DEFAULT_SECONDS, Hunt, Hunter
from adversary.interface.plan import Call, Plan, open_ended
from adversary.results.verdict import Verdict
from adversary.runtime.budget import Budget
from adversary.verification.search import Question

LEG_SECONDS = 30.0


@attrs.frozen
class Leg:
    exhausts: bool
    number: int  # among the legs of its kind
    covered: int = 0  # how many sizes of the set earlier legs have exhausted


@attrs.frozen
class Hunted:
    result: Hunt
    covered: int
    may_finish: bool

    @property
    def limit(self) -> str | None:
        return self.result.limit


class HuntPlan(Plan[Leg, Hunted, Hunt]):
    part_type = Hunted

    def __init__(self, call: Call) -> None:
        self._call = call

    def pieces(self, done: Mapping[Leg, Hunted]) -> Iterator[Leg]:
        return open_ended(self._legs(done), done, lambda part: part.result.verdict is not Verdict.UNKNOWN)

    def _legs(self, done: Mapping[Leg, Hunted]) -> Iterator[Leg]:
        """Each leg that exhausts has twice the time of the last. They get a fifth, or half if that may finish."""
        yield (exhausting := Leg(True, 0))
        if not (first := done.get(exhausting)):
            return
        chases, share = itertools.count(), 1 if first.may_finish else 4
        for number in itertools.count(1):
            yield from (Leg(False, next(chases), first.covered) for _ in range(max(1, share * 2**number // 8)))
            if last := done.get(exhausting):
                yield (exhausting := Leg(True, number, last.covered))

    def run(self, piece: Leg, seconds: float | None) -> Hunted:
        given, chosen = self._call.others, self._call.graphs
        budget, seed = Budget(seconds, given.get("max_memory")), given["seed"] + (piece.number << 64)
        oracle = Oracle.of(given["strategy"], given.get("recolor"), budget)
        hunter = Hunter(Question(oracle, workers=given["workers"]), seed, budget)
        exhaustion = hunter.begin(chosen)
        exhaustion.skip(piece.covered)
        with budget.running():
            if piece.exhausts:
                exhaustion.run(LEG_SECONDS * 2**piece.number / 4)
            else:
                hunter.chase(LEG_SECONDS)
        if exhaustion.found_no_graph and not piece.covered:
            raise chosen.emptiness()
        return Hunted(hunter.result(chosen, budget.limit), len(exhaustion.done), exhaustion.may_finish)

    def merge(self, parts: Sequence[Hunted], limit: str | None) -> Hunt:
        results = [part.result for part in parts]
        last = next((result for result in results if result.verdict is not Verdict.UNKNOWN), None)
        tried = sum((collections.Counter(result.tried) for result in results), collections.Counter[str]())
        return attrs.evolve(
            last or attrs.evolve(results[0], limit=limit),
            seed=self._call.others["seed"],
            graphs=sum(result.graphs for result in results),
            cases=sum(result.cases for result in results),
            states=sum(result.states for result in results),
            exhausted_up_to=max(result.exhausted_up_to for result in results),
            tried=dict(tried.most_common()),
        )


def plan_for(call: Call, shards: int | None) -> HuntPlan | None:
    """A hunt of the usual length stays in one piece."""
    return HuntPlan(call) if shards or call.others["seconds"] > DEFAULT_SECONDS else None
