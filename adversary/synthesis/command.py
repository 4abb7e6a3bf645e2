"""`synth`, `repair` and `bound` for the command line and campaigns."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from adversary.base.command import Command, Output, Takes, Witness
from adversary.base.plan import Call, Plan
from adversary.base.verdict import Verdict
from adversary.base.wording import ANY_MEMORY, color_span, count
from adversary.synthesis.api.bound import bound
from adversary.synthesis.api.repair import repair
from adversary.synthesis.api.synth import require_fitting, synthesize
from adversary.synthesis.campaign_plans.branches import BranchPlan
from adversary.synthesis.campaign_plans.legs import BoundPlan, GrowthPlan
from adversary.synthesis.campaign_plans.restarts import RestartPlan
from adversary.synthesis.request import make_request, parse_states
from adversary.synthesis.result import Bound, Synthesis

_NAMES = {".rules": "strategy.rules", ".theorem": "upper.theorem", ".proof": "lower.proof"}
_OUTPUTS = (
    Output("out", "FILE.rules", "Save the strategy.", "strategy"),
    Output("proof", "FILE", "Save the proof, if it is impossible.", "proof"),
    Output("theorem", "FILE", "Save the theorem, for a class without sizes.", "theorem"),
)


def _witnesses(result: Synthesis | Bound) -> Iterator[Witness]:
    if result.strategy:
        yield Witness("the strategy", str(result.strategy).encode(errors="backslashreplace"), ".rules", "out")
    if result.theorem:
        yield Witness("the theorem", bytes(result.theorem), ".theorem", "theorem")
    if result.proof:
        yield Witness("the proof", bytes(result.proof), ".proof", "proof")


def _in_a_folder(result: Bound) -> Iterator[Witness]:
    for witness in _witnesses(result):
        yield witness._replace(output="out", place=lambda folder, name=_NAMES[witness.ending]: folder / name)  # type: ignore[misc]


def _files_in(folder: Path, _: object) -> list[Path]:
    return [folder / name for name in _NAMES.values()]


def _leftovers(result: Bound, given: Mapping[str, Any]) -> Iterator[str]:
    saved = {witness.ending for witness in _witnesses(result)}
    for ending, name in _NAMES.items():
        if given["out"] and ending not in saved and (given["out"] / name).exists():
            yield f"{given['out'] / name} is from an earlier run, and does not belong to this result."


def _hints(result: Synthesis, given: Mapping[str, Any]) -> Iterator[str]:
    if result.theorem and given["theorem"] is None:
        yield "To keep the theorem, add --theorem FILE."
    if given.get("theorem") and not result.theorem and result.verdict is Verdict.FOUND:
        yield "Only a class without sizes gets a theorem."
    if result.verdict is Verdict.FOUND and result.beyond and result.beyond.fails_at and given.get("grow_to", 1) is None:
        yield f"To go on from this solution, size by size, add --grow-to {result.beyond.fails_at + 2}."
    if result.proof and given["proof"] is None:
        yield "To keep the proof, add --proof FILE."


def _states(result: Mapping[str, Any]) -> str:
    states = result.get("memory_states", 1)
    return " and any memory" if states == ANY_MEMORY else f" and {states} memory states" * (states > 1)


def _summary(result: Mapping[str, Any]) -> str:
    under = " under restrictions" * bool(result["restrictions"] or result["sketch"] or result.get("sees"))
    unproved = ", unproved" * (result["verdict"] == "impossible" and not result["proved"])
    near = result["beyond"] if result["verdict"] == "unknown" else None
    reach = f", so far up to {count(near['held_up_to'], 'vertex')}" if near else ""
    return f"{count(result['colors'], 'color')}{_states(result)} on {result['on']}{under}{unproved}{reach}"


def _bound_summary(result: Mapping[str, Any]) -> str:
    lower, upper = result["lower"], result["upper"]
    under = " under restrictions" * bool(result["restrictions"] or result.get("sees"))
    return (count(lower, "color") if lower == upper else f"{color_span(lower, upper)} colors") + _states(result) + under


def _check(call: Call) -> None:
    call.graphs.require_listable()
    require_fitting(call.whole or call.graphs, call.others.get("engine", ""), call.others.get("grow_to"))
    make_request(**call.others)


def _plan(call: Call, shards: int | None) -> Plan[Any, Any, Synthesis] | None:
    """CP-SAT gives no proofs to join, and a proof for any memory has no branches."""
    if "grow_to" in call.others:
        return GrowthPlan(call)
    if call.whole or call.others.get("engine") == "local":
        return RestartPlan(call)
    is_whole = call.others.get("engine") == "cpsat" or parse_states(call.others.get("memory_states", 1)) == ANY_MEMORY
    return None if is_whole else BranchPlan(call, shards)


SYNTH = Command[Synthesis](
    help="Find a strategy for a palette, or prove that there is none.",
    function=synthesize,
    summary=_summary,
    takes=Takes.EITHER,
    outputs=_OUTPUTS,
    witnesses=_witnesses,
    hints=_hints,
    check=_check,
    plan=_plan,
)
REPAIR = Command[Synthesis](
    help="Mend a faulty strategy with few edits, for a set or a whole class, and show what changed.",
    function=repair,
    summary=_summary,
    takes=Takes.EITHER,
    outputs=_OUTPUTS,
    witnesses=_witnesses,
    hints=_hints,
    check=_check,
)
BOUND = Command[Bound](
    help="Find the fewest colors for a set or a whole class, with a strategy and a proof.",
    function=bound,
    summary=_bound_summary,
    takes=Takes.EITHER,
    outputs=(Output("out", "DIR", "Save strategy.rules, lower.proof and upper.theorem here.", files=_files_in),),
    witnesses=_in_a_folder,
    hints=_leftovers,
    check=_check,
    plan=lambda call, shards: BoundPlan(call),
)
