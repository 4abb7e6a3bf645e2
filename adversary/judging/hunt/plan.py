"""A long hunt in legs, which a campaign keeps: some cover further sizes, and the others try large graphs."""

import collections
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import attrs

from adversary.base.plan import Call, Plan, derived_seed, open_ended
from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.engines.oracle import Oracle
from adversary.engines.question import Question
from adversary.judging.hunt.api import DEFAULT_SECONDS, Hunt, Hunter

LEG_SECONDS = 30.0


@attrs.frozen
class Leg:
    exhausts: bool
    number: int  # among the legs of its kind
    seconds: float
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
        """Each leg that exhausts has twice the time of the last, or half of the job's if that may finish the set."""
        total = self._call.others["seconds"]
        usual, chases = min(LEG_SECONDS, total / 5), itertools.count()
        yield (exhausting := Leg(True, 0, usual / 2))
        if not (first := done.get(exhausting)):
            return
        for number in itertools.count(1):
            between = 2 ** (number - 1) * (1 if first.may_finish else 4)
            yield from (Leg(False, next(chases), usual, first.covered) for _ in range(between))
            if last := done.get(exhausting):
                least = total / 2 if last.may_finish and total < math.inf else 0
                yield (exhausting := Leg(True, number, max(2 * exhausting.seconds, least), last.covered))

    def run(self, piece: Leg, seconds: float | None) -> Hunted:
        given, chosen = self._call.others, self._call.graphs
        budget, seed = (
            Budget(seconds, given.get("max_memory")),
            derived_seed(given["seed"], 0 if piece.exhausts else piece.number),
        )
        oracle = Oracle.of(given["strategy"], given.get("recolor"), budget)
        hunter = Hunter(Question(oracle, workers=given["workers"]), seed, budget)
        exhaustion = hunter.begin(chosen)
        exhaustion.skip(piece.covered)
        with budget.running():
            if piece.exhausts:
                exhaustion.run(piece.seconds)
            else:
                hunter.chase(piece.seconds)
        if exhaustion.found_no_graph and not piece.covered:
            raise chosen.emptiness()
        return Hunted(hunter.result(chosen, budget.limit), len(exhaustion.done), exhaustion.may_finish)

    def merge(self, parts: Sequence[Hunted], limit: str | None) -> Hunt:
        results = [part.result for part in parts]
        last = next((result for result in results if result.verdict is not Verdict.UNKNOWN), None)
        tried = sum((collections.Counter(result.tried) for result in results), collections.Counter[str]())
        return attrs.evolve(
            attrs.evolve(results[0], limit=limit) if last is None else last,
            graphs=sum(result.graphs for result in results),
            cases=sum(result.cases for result in results),
            states=sum(result.states for result in results),
            exhausted_up_to=max(result.exhausted_up_to for result in results),
            tried=dict(tried.most_common()),
        )


def plan_for(call: Call, shards: int | None) -> HuntPlan | None:
    """A hunt of the usual length stays in one piece."""
    return HuntPlan(call) if shards or call.others["seconds"] > DEFAULT_SECONDS else None
