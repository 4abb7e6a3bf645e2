"""`verify`."""

from collections.abc import Hashable, Sequence
from typing import Annotated

from adversary.engine.oracle import Oracle, Reductions
from adversary.interface import options as o
from adversary.interface.options import Kind, Option
from adversary.results.verdict import Verdict
from adversary.runtime.budget import Budget, Progress
from adversary.runtime.resources import worker_count
from adversary.verification.choice import chosen_range
from adversary.verification.listing import settle
from adversary.verification.result import Verification
from adversary.verification.search import Question, Tally
from adversary.witness.play import counterexample
from games.sets import graph_set
from games.text import log

_ALL = Option(Kind.FLAG, "Go on after a failure, and count the failing cases.", flag="--all")
_ENGINE = o.engines(("auto", "plain", "compiled", "symbolic"), "auto, plain, compiled or symbolic.")
_WITHOUT = "Switch off a reduction: choice-points, orbits, twins or all."
Without = Annotated[Sequence[str], Option(Kind.TEXTS, _WITHOUT, "NAME", check=Reductions.without)]


@o.checked
def verify(
    strategy: o.Strategy,
    graphs: o.Graphs,
    *,
    recolor: o.Recolor = None,
    start: Annotated[Hashable | None, Option(Kind.WHOLE_OR_TEXT, "Allow this start only.", "V")] = None,
    all_cases: Annotated[bool, _ALL] = False,
    engine: Annotated[str, _ENGINE] = "auto",
    without: Without = (),
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Verification:
    """Play a strategy against every adversary, on every graph of a set.

    `recolor` overrides the strategy's own model. `start` allows one start only. `all_cases` goes on after
    the first failing graph and counts the failing cases. `without` names reductions to switch off.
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
            from adversary.verification import symbolic_search

            symbolic_search.search(question, source, tally, budget, may_list=engine == "auto")
        else:
            settle(question, chosen.members(budget.check), tally, budget, "auto" if engine == "symbolic" else engine)
    found = counterexample(oracle, tally.loser, tally.walk, shortest=tally.shortest) if tally.loser else None
    return Verification(
        verdict=Verdict.REFUTED if found else Verdict.UNKNOWN if budget.limit else Verdict.HOLDS,
        strategy=oracle.strategy.name,
        recolor=oracle.model.recolor,
        memory_states=oracle.model.memory,
        on=chosen.label,
        start=None if start is None else str(start),
        graphs=tally.by_size.total(),
        cases=tally.cases,
        states=tally.states,
        by_size=dict(sorted(tally.by_size.items())),
        counterexample=found,
        failing_cases=tally.failing_cases if all_cases else None,
        limit=budget.limit,
        read=chosen.receipts,
        whole_sizes=tally.whole_sizes,
    )
