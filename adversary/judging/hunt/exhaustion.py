"""The part of a hunt that covers whole sizes, smallest first."""

import collections
import contextlib
import math

import attrs

from adversary.base.runtime.budget import LIMITS, Budget
from adversary.engines.listing import settle
from adversary.engines.plain import search as plain_search
from adversary.engines.question import Question, Tally
from adversary.engines.selection import FIRST_SYMBOLIC_SIZE
from adversary.engines.shortest import TooLargeError
from adversary.judging.hunt.territory import Territory
from games.set_kinds import ClassRange

_STATES_PER_SECOND = 40_000_000  # a generous guess, used only to pass over a hopeless size
_STATES_AT_A_GLANCE = 3000


class Exhaustion:
    def __init__(self, question: Question, territory: Territory, budget: Budget) -> None:
        self._question, self.territory, self._budget = question, territory, budget
        self.done: list[Tally] = []  # one for each size that was covered without a loss
        self.lost: Tally | None = None
        self._lists = False  # whether the symbolic engine has turned out to be the slower one

    @property
    def sizes_left(self) -> list[int]:
        return self.territory.sizes[len(self.done) :]

    @property
    def found_no_graph(self) -> bool:
        return not self.lost and not self.sizes_left and not any(tally.cases for tally in self.done)

    @property
    def may_finish(self) -> bool:
        """Whether the whole set may be within reach."""
        return len(self.sizes_left) <= 2 or not self.territory.open

    def skip(self, sizes: int) -> None:
        """The first few sizes were covered elsewhere."""
        self.done += [Tally() for _ in range(sizes)]

    def glance(self) -> None:
        """Cover the sizes that the plain engine does in a moment."""
        with contextlib.suppress(TooLargeError):
            for n in self.sizes_left:
                if not self.territory.can_list(n) or sum(tally.states for tally in self.done) > _STATES_AT_A_GLANCE:
                    return
                members, tally = self.territory.members(n, self._budget.check), Tally()
                plain_search.search(self._question, members, tally, self._budget, small_only=True)
                if tally.loser:
                    self.lost = tally
                    return
                self.done.append(tally)

    def run(self, seconds: float) -> None:
        """Cover as many further sizes as fit into the time."""
        with self._budget.part(seconds) as part:
            for n in self.sizes_left:
                if (source := self.territory.symbolic) and n >= FIRST_SYMBOLIC_SIZE[source.name] and not self._lists:
                    with contextlib.suppress(TooLargeError):
                        return self._symbolically(attrs.evolve(source, low=n), part)
                    self._lists = True
                if not self.territory.can_list(n) or self._expected_seconds() > part.remaining:
                    return
                tally = Tally()
                try:
                    settle(self._question, self.territory.members(n, part.check), tally, part)
                except LIMITS:
                    self.lost = tally if tally.loser else None
                    self._budget.check()  # the hunt goes on unless its own limit is reached
                    return
                if tally.loser:
                    self.lost = tally
                    return
                self.done.append(tally)

    def _symbolically(self, source: ClassRange, part: Budget) -> None:
        """Raises TooLargeError if the first size shows that listing is the faster way for this strategy."""
        from adversary.engines.symbolic.search import listing_effort

        if source.low == FIRST_SYMBOLIC_SIZE[source.name] < source.high:
            left, first = len(self.sizes_left), source.at(source.low)
            self._all_at_once(first, part, listing_effort(first))
            if self.lost or len(self.sizes_left) == left:
                return
            source = attrs.evolve(source, low=source.low + 1)
        self._all_at_once(source, part, listing_effort(source) if source.low == source.high else math.inf)

    def _all_at_once(self, source: ClassRange, part: Budget, most_effort: float) -> None:
        from adversary.engines.symbolic.search import SymbolicSearch

        search, failing_size = SymbolicSearch(self._question, source, tally := Tally()), None
        with contextlib.suppress(*LIMITS):
            failing_size = search.find(part, most_effort)
        for n, graphs in tally.by_size.items():
            self.done.append(Tally(collections.Counter({n: graphs}), n * graphs, tally.states * (n == search.covered)))
        tally.clear()
        try:
            self._budget.check()
            if failing_size:
                search.exhibit(failing_size, self._budget)
        finally:
            self.lost = tally if tally.loser else None

    def _expected_seconds(self) -> float:
        before, last = [1, 1, *(tally.states for tally in self.done if tally.states)][-2:]
        growth = last / before if before > 1000 else 1
        return last * growth / _STATES_PER_SECOND / self._question.workers
