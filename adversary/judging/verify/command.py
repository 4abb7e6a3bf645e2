"""`verify` for the command line and campaigns."""

import collections
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from adversary.base.command import Command, Output, Witness
from adversary.base.plan import Call, Plan, Slice, slices
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Counterexample, file_text, parts
from adversary.base.wording import count
from adversary.engines.selection import chosen_range
from adversary.judging.verify.api import verify
from adversary.judging.verify.result import Verification
from games.description import outline
from games.graph import Graph

SAVE = Output("save", "FILE", "Save the counterexample, for `check` and `show`.", "counterexample")


class VerifyPlan(Plan[Slice, Verification, Verification]):
    part_type = Verification

    def __init__(self, call: Call, shards: int | None) -> None:
        self._call, self._slices = call, slices(call.graphs, shards)

    def pieces(self, done: Mapping[Slice, Verification]) -> Iterator[Slice]:
        failing = math.inf  # the least size at which a slice fails; only smaller graphs still matter then
        for piece in self._slices:
            if piece.low >= failing:
                return
            yield piece
            if (part := done.get(piece)) is not None and part.counterexample and part.failing_cases is None:
                failing = min(failing, _size(part.counterexample))

    def run(self, piece: Slice, seconds: float | None) -> Verification:
        arguments = self._call.within(seconds)
        if arguments.get("engine") == "symbolic":  # another option has asked for the listing
            arguments["engine"] = "auto"
        return verify(graphs=piece.of(self._call.graphs), **arguments)

    def merge(self, parts: Sequence[Verification], limit: str | None) -> Verification:
        by_size = collections.Counter[int]()
        for part in parts:  # they were listed, so they are counted
            by_size += collections.Counter({size: graphs or 0 for size, graphs in part.by_size.items()})
        found = min((part.counterexample for part in parts if part.counterexample), key=_size, default=None)
        if not by_size and not limit:
            raise self._call.graphs.emptiness()
        return attrs.evolve(
            parts[0],
            verdict=Verdict.REFUTED if found else Verdict.UNKNOWN if limit else Verdict.HOLDS,
            on=self._call.graphs.label,
            graphs=by_size.total(),
            cases=sum(part.cases or 0 for part in parts),
            states=sum(part.states for part in parts),
            by_size=dict(sorted(by_size.items())),
            counterexample=found,
            failing_cases=None if parts[0].failing_cases is None else sum(part.failing_cases or 0 for part in parts),
            limit=limit,
            read=self._call.graphs.receipts,
        )


def _is_symbolic(call: Call) -> bool:
    given = call.others
    needs_listing = given.get("start") is not None or bool(given.get("all_cases") or given.get("without"))
    return chosen_range(call.graphs, given.get("engine", "auto"), needs_listing=needs_listing) is not None


def _plan(call: Call, shards: int | None) -> VerifyPlan | None:
    """A symbolic search is one piece. Asking for shards is asking for the listing, unless the engine is named."""
    if _is_symbolic(call) and (shards is None or call.others.get("engine") == "symbolic"):
        return None
    call.graphs.require_listable()
    return VerifyPlan(call, shards)


def _size(found: Counterexample) -> int:
    return parts(found)[0].size


def saved_loss(found: Counterexample | None) -> Iterator[Witness]:
    if found:
        yield Witness("the counterexample", file_text(found).encode(), ".json", SAVE.name)


def summary(result: Mapping[str, Any]) -> str:
    if found := result["counterexample"]:
        return f"{found['failure']} on {outline(Graph.parse(found['graph6']))}"
    return "uncounted cases" if result["cases"] is None else count(result["cases"], "case")


def _hints(result: Verification, given: Mapping[str, Any]) -> Iterator[str]:
    if given["save"] and result.verdict is Verdict.HOLDS:
        yield "To keep a winning play, use `adversary play STRATEGY GRAPH --save FILE`."


VERIFY = Command[Verification](
    help="Play a strategy against every adversary, on every graph of a set.",
    function=verify,
    summary=summary,
    outputs=(SAVE,),
    witnesses=lambda result: saved_loss(result.counterexample),
    hints=_hints,
    check=lambda call: _plan(call, None),
    plan=_plan,
)
