"""`synth`, `repair` and `bound` for the command line and campaigns."""

from collections.abc import Iterator, Mapping
from typing import Any

from adversary.interface.command import Command, Output, Witness
from adversary.interface.plan import Call
from adversary.results.wording import color_span, count
from adversary.synthesis.bound import bound
from adversary.synthesis.plan import plan_for, space_of
from adversary.synthesis.repair import repair
from adversary.synthesis.result import Bound, Synthesis
from adversary.synthesis.synthesize import synthesize

_OUTPUTS = (
    Output("out", "FILE.rules", "Save the strategy."),
    Output("proof", "FILE", "Save the proof, if it is impossible."),
)


def _witnesses(result: Synthesis | Bound) -> Iterator[Witness]:
    if result.strategy:
        yield Witness("the strategy", str(result.strategy).encode(errors="backslashreplace"), ".rules", "out")
    if result.proof:
        yield Witness("the proof", bytes(result.proof), ".proof", "proof")


def _in_a_folder(result: Bound) -> Iterator[Witness]:
    names = {".rules": "strategy.rules", ".proof": "lower.proof"}
    for witness in _witnesses(result):
        yield witness._replace(output="out", place=lambda folder, name=names[witness.ending]: folder / name)  # type: ignore[misc]


def _hints(result: Synthesis, given: Mapping[str, Any]) -> Iterator[str]:
    if result.beyond and result.beyond.fails_at and given.get("grow_to", 1) is None:
        yield f"To go on from this solution, size by size, add --grow-to {result.beyond.fails_at + 2}."
    if result.proof and given["proof"] is None:
        yield "To keep the proof, add --proof FILE."


def _summary(result: Mapping[str, Any]) -> str:
    under = " under restrictions" * bool(result["restrictions"] or result["sketch"])
    unproved = ", unproved" * (result["verdict"] == "impossible" and not result["proved"])
    return f"{count(result['colors'], 'color')} on {result['on']}{under}{unproved}"


def _bound_summary(result: Mapping[str, Any]) -> str:
    lower, upper = result["lower"], result["upper"]
    return count(lower, "color") if lower == upper else f"{color_span(lower, upper)} colors"


def _check(call: Call) -> None:
    call.graphs.require_listable()
    space_of(call)


SYNTH = Command[Synthesis](
    help="Find a strategy for a palette, or prove that there is none.",
    function=synthesize,
    summary=_summary,
    outputs=_OUTPUTS,
    witnesses=_witnesses,
    hints=_hints,
    check=_check,
    plan=plan_for,
)
REPAIR = Command[Synthesis](
    help="Find a correct strategy close to a faulty one, and show the views that changed.",
    function=repair,
    summary=_summary,
    outputs=_OUTPUTS,
    witnesses=_witnesses,
    hints=_hints,
    check=_check,
)
BOUND = Command[Bound](
    help="Find the fewest colors for a set, with a strategy and a proof.",
    function=bound,
    summary=_bound_summary,
    outputs=(Output("out", "DIR", "Save strategy.rules and lower.proof here."),),
    witnesses=_in_a_folder,
    check=lambda call: call.graphs.require_listable(),
)
