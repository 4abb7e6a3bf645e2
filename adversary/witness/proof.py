"""A proof as a witness: reading its file, and what it claims."""

import contextlib
from collections.abc import Iterator
from typing import Any

from adversary.proof import file as container
from adversary.proof.checker import Claim, RejectedError, check_proof
from adversary.results.wording import FOLDED_STAYS, conditions, count
from adversary.runtime.budget import Budget


@contextlib.contextmanager
def _opened(data: bytes, budget: Budget) -> Iterator[tuple[dict[str, Any], Iterator[Any]]]:
    try:
        values = container.values(data, budget.spend)
        header = next(values, None)
        if not isinstance(header, dict) or header.get("format") != container.FORMAT:
            raise container.no_witness()
        container.require_version(header, container.VERSION)
        yield header, values
    except container.DamagedError as error:
        raise RejectedError(str(error)) from None
    except container.OversizeError:
        raise container.oversize() from None


def accept(data: bytes, budget: Budget) -> Claim:
    """Check the content of a proof's file. Raises RejectedError."""

    def tick(share: float) -> None:
        part.check()
        part.progress("checking lemmas", share)

    with budget.part() as part, _opened(data, part) as (header, steps):
        return check_proof(header, steps, part.spend, tick)


def unchecked_claim(data: bytes) -> Claim:
    """Of a proof whose check has got past its first line, and has then met a limit."""
    with _opened(data, budget := Budget()) as (header, _):
        return Claim(header, budget.spend)


def claim_text(claim: Claim, graphs: str) -> str:
    """`graphs` follows the words "these graphs"."""
    sketch = f"a sketch of {count(len(claim.sketch), 'view')}" if claim.sketch else None
    under = conditions(claim.restrictions, claim.sees, sketch)
    text = f"no strategy with {count(claim.colors, 'color')} ({claim.model}){under} wins on all of these graphs{graphs}"
    return f"{text} ({FOLDED_STAYS})" if claim.sketch and (claim.restrictions or claim.sees) else text
