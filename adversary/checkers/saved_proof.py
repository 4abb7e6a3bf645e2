"""Opening a saved proof, and the sentence that says what it claims."""

from collections.abc import Callable, Iterator
from typing import Any

from adversary.base.runtime.budget import Budget
from adversary.base.runtime.resources import worker_count
from adversary.base.runtime.threads import in_order
from adversary.base.wording import ANY_MEMORY, FOLDED_STAYS, conditions, count, model_text
from adversary.checkers import container
from adversary.checkers.proof.clauses import Branch, Claim, check_proof
from adversary.checkers.proof.lost_sets import LostSets, check_lost_sets


def accept(data: bytes, budget: Budget) -> Claim | LostSets:
    """Check the content of a proof's file. Raises RejectedError."""

    def tick(share: float) -> None:
        part.check()
        part.progress("checking lemmas", share)

    def each(work: Callable[[Branch], int], branches: Iterator[Branch]) -> Iterator[int]:
        return in_order(branches, lambda _, branch: work(branch), worker_count(None), part)

    with budget.part() as part, container.opened(data, part.spend) as (header, steps):
        require_readable(header)
        if header["version"] == container.ANY_MEMORY_VERSION:
            return check_lost_sets(header, steps, part.spend)
        return check_proof(header, steps, part.spend, tick, each)


def require_readable(header: dict[str, Any]) -> None:
    if header.get("format") != container.FORMAT:
        raise container.no_witness()
    container.require_version(header, container.VERSION)


def unchecked_claim(data: bytes) -> Claim | LostSets:
    """Of a proof whose check has got past its first line, and has then met a limit."""
    with container.opened(data, spend := Budget().spend) as (header, _):
        return (LostSets if header["version"] == container.ANY_MEMORY_VERSION else Claim)(header, spend)


def claim_text(claim: Claim | LostSets, graphs: str) -> str:
    """`graphs` follows the words "these graphs"."""
    if isinstance(claim, LostSets):
        model = model_text(claim.model.recolor, ANY_MEMORY)
        return f"no strategy with {count(claim.colors, 'color')} ({model}) wins on all of these graphs{graphs}"
    sketch = f"a sketch of {count(len(claim.sketch), 'view')}" if claim.sketch else None
    under = conditions(claim.restrictions, claim.sees, sketch)
    text = f"no strategy with {count(claim.colors, 'color')} ({claim.model}){under} wins on all of these graphs{graphs}"
    return f"{text} ({FOLDED_STAYS})" if claim.sketch and (claim.restrictions or claim.sees) else text
