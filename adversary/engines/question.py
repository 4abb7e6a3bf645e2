"""What the engines' searches share: the question, and the tally that a limit leaves intact."""

import collections
from collections.abc import Hashable

import attrs

from adversary.engines.oracle import Oracle, Reductions
from games.graph import Graph


@attrs.frozen
class Question:
    oracle: Oracle
    start: Hashable | None = None
    all_cases: bool = False
    reductions: Reductions = attrs.Factory(Reductions)
    workers: int = 1
    shorten: bool = True


@attrs.define
class Tally:
    by_size: collections.Counter[int] = attrs.Factory(collections.Counter)
    cases: int = 0
    states: int = 0
    failing_cases: int = 0
    loser: Graph | None = None  # the first graph with a failing case
    walk: list[int] = attrs.Factory(list)
    shortest: bool = False
    whole_sizes: bool = False  # whether each size in `by_size` is covered in full, even after a limit
    is_uncounted: bool = False  # whether `by_size` only names the sizes, and `cases` means nothing

    def clear(self) -> None:
        self.by_size.clear()
        self.cases = self.states = self.failing_cases = 0
        self.loser, self.walk, self.shortest = None, [], False

    def __str__(self) -> str:
        return f"{self.by_size.total():,} graphs, up to {max(self.by_size, default=0)} vertices"
