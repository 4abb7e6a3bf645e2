"""A synthesis in pieces: an opening that tries the whole problem briefly, and then the branches of one proof."""

from collections.abc import Iterator, Mapping, Sequence

import attrs

from adversary.base.plan import Call, Plan
from adversary.base.runtime.budget import Budget
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import make_request
from adversary.synthesis.result import Synthesis
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.proof_parts import ProofPart

_OPENING, _USUAL_BRANCHES = -1, 8  # the other pieces are the numbers of the branches


@attrs.frozen
class Searched:
    result: Synthesis | None = None  # if this piece has settled the question
    branches: int = 0  # into which the opening has split it
    proof: tuple[ProofPart, ...] = ()  # of a branch that is refuted
    dead_ends: int = 0
    limit: str | None = None


class BranchPlan(Plan[int, Searched, Synthesis]):
    part_type = Searched

    def __init__(self, call: Call, shards: int | None) -> None:
        self._call, self._shards = call, shards

    def pieces(self, done: Mapping[int, Searched]) -> Iterator[int]:
        yield _OPENING
        for branch in range(done.get(_OPENING, Searched()).branches):
            yield branch
            if done.get(branch, Searched()).result is not None:
                return

    def _synthesizer(self, budget: Budget) -> Synthesizer:
        return Synthesizer(self._call.graphs, make_request(**self._call.others), budget)

    def run(self, piece: int, seconds: float | None) -> Searched:
        budget, work = Budget(seconds, self._call.others.get("max_memory")), None
        with budget.running():
            work = self._synthesizer(budget)
            return self._search(work, work.problem(), piece)
        return Searched(limit=budget.limit, dead_ends=work.result.dead_ends if work else 0)

    def _search(self, work: Synthesizer, whole: Problem, piece: int) -> Searched:
        from adversary.synthesis.solvers.portfolio import SPLIT_AFTER

        branches = whole.branches(self._shards or _USUAL_BRANCHES)
        if piece == _OPENING:
            found = work.search(whole, rounds=0 if self._shards else SPLIT_AFTER - 1)
        else:
            found = work.search(attrs.evolve(whole, assumed=branches[piece]))
        if found is None:
            return Searched(branches=len(branches))
        if isinstance(found, list) and piece != _OPENING:
            return Searched(proof=tuple(found), dead_ends=work.result.dead_ends)
        work.conclude(whole, found)
        work.look_beyond()
        return Searched(result=work.result)

    def merge(self, parts: Sequence[Searched], limit: str | None) -> Synthesis:
        if settled := [part.result for part in parts if part.result is not None]:
            return settled[0]
        work, refuted = self._synthesizer(Budget()), [part for part in parts if part.proof]
        work.update(dead_ends=sum(part.dead_ends for part in parts))
        if not limit:
            work.conclude(work.problem(), [piece for part in refuted for piece in part.proof])
        elif total := parts[0].branches:
            work.update(remark=f"{len(refuted)} of {total} branches are refuted, and are kept.")
        return attrs.evolve(work.result, limit=limit)
