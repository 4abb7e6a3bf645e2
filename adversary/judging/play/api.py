"""`play`."""

import itertools
from collections.abc import Callable, Hashable, Sequence
from random import Random
from typing import Annotated, Any

import attrs

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.result import Judgment, Result, notebook_html
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Play
from adversary.base.wording import printable
from adversary.engines.oracle import Oracle
from adversary.engines.recording import record
from games.errors import InputError
from games.graph import Graph
from games.play import play_on
from games.receipt import Receipt
from games.rules import Failure
from games.sets import Graphs, graph_set

_GRAPH_HELP = "One graph: a file, `g6:CODE`, or a family with its size, as in `cycles:7`."
_GRAPH = Option(Kind.GRAPHS, _GRAPH_HELP, "GRAPH", python_type="str, path or networkx graph")
_START = Option(
    Kind.WHOLE_OR_TEXT, "Where the agent begins; by default on the first vertex.", "V", python_type="vertex"
)
_BYTES_PER_STEP = 1500


@attrs.frozen(kw_only=True)
class Playing(Judgment):
    """Its JSON has the keys of the play's file too, so `check` and `show` read it."""

    seed: int
    play: Play | None
    limit: str | None
    read: tuple[Receipt, ...] = ()  # what was read from files

    @property
    def walk(self) -> tuple[Hashable, ...] | None:
        return self.play.walk if self.play else None

    @property
    def failure(self) -> Failure | None:
        return self.play.failure if self.play else None

    def to_json(self) -> dict[str, Any]:
        fields = Result.to_json(self)
        played = fields.pop("play") or {"walk": None, "failure": None}
        return fields | played

    def __str__(self) -> str:
        if self.play is None:
            return printable(f"unknown: {self.limit}, before the play of {self._subject} had ended.")
        outcome = "wins" if self.verdict is Verdict.WON else "loses"
        lines = [
            f"{self.verdict}: {self._subject} {outcome} this play on {self.on}, with random picks (seed {self.seed})."
        ]
        lines += ["That is one play. `verify` tries every start and every adversary."] * (self.verdict is Verdict.WON)
        return "\n".join(map(printable, [*lines, *map(str, self.read)])) + f"\n\n{self.play}"

    def _repr_html_(self) -> str:
        return notebook_html(self, self.play)


@o.checked
def play(
    strategy: o.Strategy,
    graphs: Annotated[Graphs, _GRAPH],
    *,
    start: Annotated[Hashable | None, _START] = None,
    seed: Annotated[int, o.seeds("The same seed makes the same picks.")] = 0,
    recolor: o.Recolor = None,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Playing:
    """One play on one graph, against an adversary who picks at random. It takes one worker, however many there are."""
    budget = Budget(seconds, max_memory, progress)
    oracle, chosen, played = Oracle.of(strategy, recolor, budget), graph_set(graphs), None
    with budget.running():
        graph, *others = itertools.islice(chosen.members(budget.check), 2)
        if others:
            raise InputError(
                f"a play is on one graph, and {chosen.label} has several. Give a single one, as in cycles:7 or g6:Bw; "
                "`adversary graphs` prints the codes of a set."
            )
        played = played_on(oracle, graph, [0 if start is None else graph.vertex(start)], Random(seed).choice, budget)
    return Playing(
        verdict=Verdict.UNKNOWN if played is None else Verdict.LOST if played.failure else Verdict.WON,
        **oracle.described,
        on=chosen.label,
        seed=seed,
        play=played,
        limit=budget.limit,
        read=chosen.receipts,
    )


def played_on(
    oracle: Oracle, graph: Graph, beginning: Sequence[int], pick: Callable[[Sequence[int]], int], budget: Budget
) -> Play:
    """The play that begins with this walk, and goes on as `pick` chooses."""
    step_bytes = _BYTES_PER_STEP + 64 * graph.edge_count // graph.size

    def within_limits(options: Sequence[int]) -> int:
        budget.spend(step_bytes + 16 * len(options))
        return pick(options)

    return Play(*record(oracle, graph, play_on(oracle.answer, graph, beginning, oracle.model, within_limits).walk))
