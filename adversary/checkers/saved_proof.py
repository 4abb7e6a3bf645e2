"""Opening a saved proof, and the sentence that says what it claims."""

from adversary.base.runtime.budget import Budget
from adversary.base.wording import FOLDED_STAYS, conditions, count
from adversary.checkers import container
from adversary.checkers.proof.clauses import Claim, check_proof


def accept(data: bytes, budget: Budget) -> Claim:
    """Check the content of a proof's file. Raises RejectedError."""

    def tick(share: float) -> None:
        part.check()
        part.progress("checking lemmas", share)

    with budget.part() as part, container.opened(data, part.spend) as (header, steps):
        if header.get("format") != container.FORMAT:
            raise container.no_witness()
        container.require_version(header, container.VERSION)
        return check_proof(header, steps, part.spend, tick)


def unchecked_claim(data: bytes) -> Claim:
    """Of a proof whose check has got past its first line, and has then met a limit."""
    with container.opened(data, spend := Budget().spend) as (header, _):
        return Claim(header, spend)


def claim_text(claim: Claim, graphs: str) -> str:
    """`graphs` follows the words "these graphs"."""
    sketch = f"a sketch of {count(len(claim.sketch), 'view')}" if claim.sketch else None
    under = conditions(claim.restrictions, claim.sees, sketch)
    text = f"no strategy with {count(claim.colors, 'color')} ({claim.model}){under} wins on all of these graphs{graphs}"
    return f"{text} ({FOLDED_STAYS})" if claim.sketch and (claim.restrictions or claim.sees) else text
