"""Running the search for a whole class to its end, and making the result."""

import itertools

import attrs

from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.synthesis.finite_sets.search import PROOF_GIVEN_UP, blank_result, ended
from adversary.synthesis.request import Request, confirm
from adversary.synthesis.result import Synthesis
from adversary.synthesis.solvers.proof_parts import assemble
from adversary.synthesis.whole_classes.search import ClassSearch
from games.set_kinds import WholeClass


def synthesize_class(whole: WholeClass, request: Request, budget: Budget, *, rounds: int | None = None) -> Synthesis:
    """A shard of a campaign ends after some `rounds`."""
    result, search = blank_result(request, whole.label), None
    with budget.running(), budget.part() as part:
        search = ClassSearch(whole, request.problem(()), request.workers, part)
        if any(search.step() for _ in itertools.islice(itertools.count(), rounds)):
            search.close()
            if search.proved:
                search.polish(request.shorten)
            else:
                proof = assemble(request.space, search.problem.order(), search.portfolio.parts)
                result = attrs.evolve(result, verdict=Verdict.IMPOSSIBLE, proof=proof, proved=True)
                result = attrs.evolve(result, checked=confirm(proof, budget))
    if search is None:
        return ended(result, budget.limit)
    result = attrs.evolve(result, graphs=len(search.problem.graphs), dead_ends=search.portfolio.conflicts)
    if search.proved:
        result = attrs.evolve(result, verdict=Verdict.FOUND, strategy=search.proved[0], theorem=search.proved[1])
    elif result.verdict is Verdict.UNKNOWN:
        given_up = search.problem.engines.proving and not search.can_prove
        strategy, beyond = search.near_miss or (None, None)
        result = attrs.evolve(result, strategy=strategy, beyond=beyond, remark=PROOF_GIVEN_UP if given_up else None)
    return ended(result, budget.limit)
