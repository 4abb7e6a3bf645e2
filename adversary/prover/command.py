"""`prove` for the command line and campaigns."""

from collections.abc import Iterator, Mapping
from typing import Any

from adversary.base.command import Command, Output, Takes, Witness
from adversary.base.wording import count
from adversary.judging.verify import command as verification
from adversary.prover.api import prove
from adversary.prover.result import Proving


def _witnesses(result: Proving) -> Iterator[Witness]:
    if result.theorem:
        yield Witness("the theorem", bytes(result.theorem), ".theorem", "save")
    yield from verification.saved_loss(result.counterexample)


def _summary(result: Mapping[str, Any]) -> str:
    if result["theorem"]:
        return f"every size of {result['on']}"
    if result["counterexample"]:
        return verification.summary(result)
    return f"holds up to {count(result['reach'], 'vertex')}" if result["reach"] else str(result["limit"])


def _hints(result: Proving, given: Mapping[str, Any]) -> Iterator[str]:
    if result.theorem and given["save"] is None:
        yield "To keep the theorem, add --save FILE."


PROVE = Command[Proving](
    help="Prove that a strategy wins on a whole class, at every size, or refute it.",
    function=prove,
    summary=_summary,
    takes=Takes.CLASS,
    outputs=(
        Output(
            "save",
            "FILE",
            "Save the theorem or the counterexample, for `check` and `show`.",
            "theorem or counterexample",
        ),
    ),
    witnesses=_witnesses,
    hints=_hints,
)
