"""`verify`."""

from collections.abc import Hashable, Sequence
from typing import Annotated

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.runtime.resources import worker_count
from adversary.base.verdict import Verdict
from adversary.engines.listing import settle
from adversary.engines.oracle import Oracle, Reductions
from adversary.engines.question import Question, Tally
from adversary.engines.recording import counterexample
from adversary.engines.selection import chosen_range
from adversary.judging.verify.result import Verification
from games.sets import graph_set
from games.text import log

_START = Option(Kind.WHOLE_OR_TEXT, "Allow only this vertex as the start.", "V", python_type="vertex")
_ALL = Option(Kind.FLAG, "Go on after a failure, and count the failing cases.", flag="--all")
_ENGINE_HELP = "`plain`, `compiled`, `symbolic` for all graphs of a size at once, or `auto` to choose among them."
_ENGINE = o.engines(("auto", "plain", "compiled", "symbolic"), _ENGINE_HELP)
_WITHOUT = "Switch off a reduction: `choice-points`, `orbits`, `twins` or `all`."
Without = Annotated[Sequence[str], Option(Kind.TEXTS, _WITHOUT, "NAME", check=Reductions.without)]


@o.checked
def verify(
    strategy: o.Strategy,
    graphs: o.Graphs,
    *,
    recolor: o.Recolor = None,
    start: Annotated[Hashable | None, _START] = None,
    all_cases: Annotated[bool, _ALL] = False,
    engine: Annotated[str, _ENGINE] = "auto",
    without: Without = (),
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Verification:
    """Play a strategy against every adversary, on every graph of a set.

    The result's `verdict` is "holds", "refuted" with a `counterexample`, or "unknown" at a limit.
    """
    budget = Budget(seconds, max_memory, progress)
    oracle = Oracle.of(strategy, recolor, budget)
    question = Question(oracle, start, all_cases, Reductions.without(without), worker_count(workers))
    chosen = graph_set(graphs)
    tally = Tally()
    source = chosen_range(chosen, engine, needs_listing=start is not None or all_cases or bool(without))
    if engine == "symbolic" and source is None:
        log.warning("The graphs are listed, since --all, --start and --without need that.")
    with budget.running():
        if source:
            from adversary.engines.symbolic import search as symbolic_search

            symbolic_search.search(question, source, tally, budget, may_list=engine == "auto")
        else:
            settle(question, chosen.members(budget.check), tally, budget, "auto" if engine == "symbolic" else engine)
    found = counterexample(oracle, tally.loser, tally.walk, shortest=tally.shortest) if tally.loser else None
    return Verification(
        verdict=Verdict.REFUTED if found else Verdict.UNKNOWN if budget.limit else Verdict.HOLDS,
        **oracle.described,
        on=chosen.label,
        start=None if start is None else str(start),
        graphs=None if tally.is_uncounted else tally.by_size.total(),
        cases=None if tally.is_uncounted else tally.cases,
        states=tally.states,
        by_size={size: None if tally.is_uncounted else graphs for size, graphs in sorted(tally.by_size.items())},
        counterexample=found,
        failing_cases=tally.failing_cases if all_cases else None,
        limit=budget.limit,
        read=chosen.receipts,
        whole_sizes=tally.whole_sizes,
    )
