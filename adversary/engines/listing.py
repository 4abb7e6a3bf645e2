"""Verification graph by graph, on the plain or the compiled engine."""

import itertools
from collections.abc import Iterable, Iterator

from adversary.base.runtime.budget import Budget
from adversary.engines.plain import search as plain_search
from adversary.engines.question import Question, Tally
from adversary.engines.shortest import TooLargeError
from games.graph import Graph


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
    from adversary.engines.compiled import search as compiled_search

    compiled_search.search(question, members, tally, budget)


def _noting(members: Iterator[Graph], taken: list[Graph]) -> Iterator[Graph]:
    for graph in members:
        taken.append(graph)
        yield graph
