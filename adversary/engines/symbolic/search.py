"""Verification on the symbolic engine."""

import contextlib
import math
from typing import NamedTuple

import attrs

from adversary.base.runtime.budget import LIMITS, Budget, LimitReached, describe_limit
from adversary.engines.listing import settle
from adversary.engines.plain.search import Meter
from adversary.engines.question import Question, Tally
from adversary.engines.shortest import PlainShortener, TooLargeError
from adversary.engines.symbolic.guesses import Guesses, WrongGuessError
from adversary.engines.symbolic.layers import LayerSearch, Task
from adversary.engines.symbolic.narrowing import Narrowing, narrowing_of
from adversary.engines.symbolic.tracing import traced
from games.classes.counting import COUNTS
from games.classes.enumeration import CATALOG_SIZE, GENG_SIZE
from games.graph import Graph
from games.rules import BLANK
from games.set_kinds import ClassRange
from strategies.caps import caps_of

_SMALL_CAP, _SIZES_AT_ONCE = 3, 32
# Under `auto`, the steps after which a listing of this many graphs would be done. An untidy strategy can need more.
_STEPS_PER_GRAPH, _LEAST_STEPS, _MOST_LISTED = 1, 10_000, 3_000_000


class _Found(NamedTuple):
    size: int
    layer: int
    unvisited: int
    most: int  # of the search that found it


class SymbolicSearch:
    """`find` covers size after size, and notes each in the tally. `exhibit` then gives the tally its loss."""

    def __init__(
        self, question: Question, source: ClassRange, tally: Tally, narrowing: Narrowing | None = None
    ) -> None:
        self._question, self._source, self._tally = question, source, tally
        self._narrowing = narrowing or Narrowing()
        self._guesses = Guesses(caps_of(question.oracle.strategy))
        self.covered = source.low - 1
        self._found: _Found | None = None

    def find(self, budget: Budget, most_effort: float = math.inf) -> int | None:
        """The least size of the range on which a play is lost. Raises TooLargeError after so much effort."""
        most = self._next_size(0)
        while self.covered < self._source.high:
            with (
                contextlib.suppress(WrongGuessError),
                budget.part() as part,
                LayerSearch(self._task(most), self._guesses, part, most_effort=most_effort) as search,
            ):
                try:
                    if found := self._least_loss(search, most):
                        self._found = found
                        return found.size
                finally:
                    self._tally.states += search.steps
                    most_effort -= search.effort
                most = self._next_size(most)
        return None

    def _next_size(self, last: int) -> int:
        """Without small known caps, every layer costs more, the larger the graphs may get."""
        if self._guesses.known_caps and self._guesses.cap(BLANK) <= _SMALL_CAP:
            return min(last + _SIZES_AT_ONCE, self._source.high)
        return min(max(last + 1, CATALOG_SIZE, min(self._source.low, _SIZES_AT_ONCE // 2)), self._source.high)

    def _task(self, most: int) -> Task:
        return Task(self._question.oracle, self._source.name == "bipartite", self._narrowing, most)

    def _least_loss(self, search: LayerSearch, most: int) -> _Found | None:
        """A size is settled with the layer of that number."""
        low, found = self._source.low, list[_Found]()
        while search.size < most:
            unvisited = [loss.unvisited for loss in search.advance()]
            found += [
                _Found(max(search.size + n, low), search.size, n, most) for n in unvisited if n or search.size >= low
            ]
            least = min(found, default=None)
            if least and least.size == self.covered + 1:
                return least
            if 0 in unvisited and self._guesses.sooner_is_enough:  # below the range, but with more visits it may count
                self._guesses.sooner_is_enough = False
                raise WrongGuessError
            self._note(search.size)
            if least and least.size == self.covered + 1:
                return least
        return None

    def _note(self, size: int) -> None:
        if size > self.covered:
            graphs = 0 if self._tally.is_uncounted else COUNTS[self._source.name](size)
            self._tally.by_size[size], self._tally.cases, self.covered = graphs, self._tally.cases + size * graphs, size

    def exhibit(self, size: int, budget: Budget) -> None:
        """Within the catalog, the listing picks the graph, so that all engines give the same."""
        if size <= CATALOG_SIZE:
            _add_listed(self._question, self._source.at(size), self._tally, budget)
            assert self._tally.loser, "the symbolic engine found a loss that the listing lacks; please report this"
            return
        self.take(*self.traced(budget), budget)

    def take(self, graph: Graph, walk: list[int], budget: Budget) -> None:
        self._tally.loser, self._tally.walk = graph, walk
        self._tally.by_size[graph.size], self._tally.cases = 1, self._tally.cases + graph.size
        if self._question.shorten:
            _shorten(self._question, self._tally, graph, budget)

    def traced(self, budget: Budget) -> tuple[Graph, list[int]]:
        """The same search once more, with its history."""
        assert self._found is not None
        size, layer, unvisited, most = self._found
        with budget.part() as part, LayerSearch(self._task(most), self._guesses, part, keeps_history=True) as search:
            losses = [search.advance() for _ in range(layer)][-1]
            return traced(search.diagrams, next(loss for loss in losses if loss.unvisited == unvisited), size)


def listing_effort(source: ClassRange) -> float:
    """In steps of the symbolic engine; infinite if the range cannot be listed."""
    listable = source.high < 20 and source.graph_class.can_list(source.high)
    if listable and (graphs := COUNTS[source.name](source.high)) <= _MOST_LISTED:
        return max(_LEAST_STEPS, _STEPS_PER_GRAPH * graphs)
    return math.inf


def search(question: Question, source: ClassRange, tally: Tally, budget: Budget, *, may_list: bool) -> None:
    if source.name not in COUNTS:
        return _search_from_above(question, source, tally, budget)
    symbolic, most_effort = SymbolicSearch(question, source, tally), listing_effort(source) if may_list else math.inf
    tally.whole_sizes = True
    try:
        failing_size = symbolic.find(budget, most_effort)
    except (TooLargeError, *LIMITS):
        if most_effort == math.inf:
            raise
        budget.check()  # the listing needs less memory, but has no more time
        return _add_listed(question, attrs.evolve(source, low=symbolic.covered + 1), tally, budget)
    try:
        if failing_size:
            symbolic.exhibit(failing_size, budget)
    except LIMITS as error:
        if tally.loser:
            raise
        sign = f"there are signs of a loss on {failing_size} vertices, but no play has been replayed"
        raise LimitReached(f"{describe_limit(error)}; {sign}") from None


def _search_from_above(question: Question, source: ClassRange, tally: Tally, budget: Budget) -> None:
    """On ever smaller sets that contain the class. A win there counts, but a loss may be on a graph outside it."""
    tally.whole_sizes = tally.is_uncounted = True
    known = source.graph_class
    for narrowing in (Narrowing(), narrowing_of(source.name)):
        symbolic = SymbolicSearch(question, source, tally, narrowing)
        if (doubtful := symbolic.find(budget)) is None:
            return
        source = attrs.evolve(source, low=doubtful)
    if source.low > CATALOG_SIZE:
        graph, walk = symbolic.traced(budget)
        if known.contains and known.contains(graph):
            return symbolic.take(graph, walk, budget)
    for size in range(source.low, source.high + 1):
        if not known.can_list(size):
            raise LimitReached(
                f"the diagrams leave the sizes from {source.low} on in doubt, and the graphs of {size} vertices cannot "
                f"be listed; that needs nauty's geng, which goes up to {GENG_SIZE}"
            )
        _add_listed(question, source.at(size), tally, budget)
        if tally.loser:
            return
        tally.whole_sizes = True


def _add_listed(question: Question, source: ClassRange, tally: Tally, budget: Budget) -> None:
    listed = Tally()
    try:
        settle(question, source.members(budget.check), listed, budget)
    finally:
        tally.by_size.update(listed.by_size)
        tally.cases, tally.states = tally.cases + listed.cases, tally.states + listed.states
        tally.loser, tally.walk, tally.shortest = listed.loser, listed.walk, listed.shortest
        tally.whole_sizes = not listed.by_size


def _shorten(question: Question, tally: Tally, graph: Graph, budget: Budget) -> None:
    with contextlib.suppress(TooLargeError), budget.part() as part:
        (meter := Meter(part, small_only=True)).begin(graph)
        shortener = PlainShortener(tally.walk, question.oracle, graph, meter.tick)
        shortener.shorten(range(graph.size))
        tally.walk, tally.shortest = shortener.walk, True
    if not tally.shortest:
        from adversary.engines.compiled import search as compiled_search

        compiled_search.shorten(question, tally, graph, budget)
