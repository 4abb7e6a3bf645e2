"""`verify`, and its choice of engine."""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Annotated

from adversary.engine.oracle import Oracle, Reductions
from adversary.engine.shortest import TooLargeError
from adversary.interface import options as o
from adversary.interface.options import Kind, Option
from adversary.results.verdict import Verdict
from adversary.runtime.budget import Budget, Progress
from adversary.runtime.resources import worker_count
from adversary.verification import plain_search
from adversary.verification.result import Verification
from adversary.verification.search import Question, Tally
from adversary.witness.play import counterexample
from games.graph import Graph
from games.sets import graph_set

_ALL = Option(Kind.FLAG, "Go on after a failure, and count the failing cases.", flag="--all")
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
    engine: Annotated[str, o.engines(("auto", "plain", "compiled"), "auto, plain or compiled.")] = "auto",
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
    with budget.running():
        settle(question, chosen.members(budget.check), tally, budget, engine)
    found = counterexample(oracle, tally.loser, tally.walk, shortest=tally.shortest) if tally.loser else None
    return Verification(
        verdict=Verdict.REFUTED if found else Verdict.UNKNOWN if budget.limit else Verdict.HOLDS,
        strategy=oracle.strategy.name,
        recolor=oracle.model.recolor,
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
    )


def settle(question: Question, graphs: Iterable[Graph], tally: Tally, budget: Budget, engine: str = "auto") -> None:
    """Fill the tally. A small job ends on the plain engine, before the compiled one is even imported."""
    members: Iterator[Graph] = iter(graphs)
    if engine == "plain":
        return plain_search.search(question, members, tally, budget, small_only=False)
    if engine == "auto":
        taken: list[Graph] = []
        try:
            return plain_search.search(question, _noting(members, taken), tally, budget, small_only=True)
        except TooLargeError:
            members = itertools.chain(taken, members)
            tally.clear()
    from adversary.verification import compiled_search

    compiled_search.search(question, members, tally, budget)


def _noting(members: Iterator[Graph], taken: list[Graph]) -> Iterator[Graph]:
    for graph in members:
        taken.append(graph)
        yield graph
