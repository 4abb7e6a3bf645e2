"""Running the search for a whole class to its end, and making the result."""

import itertools

import attrs

from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.synthesis.finite_sets.search import blank_result, ended
from adversary.synthesis.request import Request, confirm
from adversary.synthesis.result import Synthesis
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
                checked = confirm(proof := search.portfolio.proof(), budget)
                result = attrs.evolve(result, verdict=Verdict.IMPOSSIBLE, proof=proof, proved=True, checked=checked)
    if search is None:
        return ended(result, budget.limit)
    result = attrs.evolve(result, graphs=len(search.problem.graphs), dead_ends=search.portfolio.conflicts)
    if search.proved:
        result = attrs.evolve(result, verdict=Verdict.FOUND, strategy=search.proved[0], theorem=search.proved[1])
    elif result.verdict is Verdict.UNKNOWN:
        strategy, beyond = search.near_miss or (None, None)
        result = attrs.evolve(result, strategy=strategy, beyond=beyond, remark=search.remark)
    return ended(result, budget.limit)
