"""The search behind `bound`. Palettes take turns, so that a hard proof does not hold up an easy find."""

import abc
import functools
from typing import Generic, TypeVar

import attrs

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Theorem
from adversary.synthesis import finishing
from adversary.synthesis.fewest_colors.published import published_find, published_theorems
from adversary.synthesis.request import Request, confirm, describe, listed
from adversary.synthesis.result import Bound
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import MAX_PALETTE
from adversary.synthesis.whole_classes.search import ClassSearch
from games.graph import Graph
from games.set_kinds import GraphSet, WholeClass
from strategies.rules import Rules

_PATIENCE, _AT_ONCE = 8, 4  # rounds of the largest palette, after which a larger one is tried beside it; palettes
_PATIENCE_WITH_MEMORY = 6  # since more searches take part in each round
_SHORTENING = 0.2  # seconds, for a set

Search = TypeVar("Search", Portfolio, ClassSearch)


class Palettes(abc.ABC, Generic[Search]):
    """`result` is always true to what has been shown so far."""

    rounds_before_published: int

    def __init__(self, result: Bound, request: Request, budget: Budget) -> None:
        self.result, self._request, self._budget = result, request, budget

    def run(self, *, least_rounds: int | None = None) -> None:
        """With `least_rounds`, it ends once the interval has narrowed and that many are done."""
        live: dict[int, Search] = {}
        patience, before_published = _PATIENCE, self.rounds_before_published
        if self._request.space.model.memory > 1:
            patience, before_published = _PATIENCE_WITH_MEMORY, min(before_published, _PATIENCE_WITH_MEMORY)
        first, rounds, tried_published = (self.result.lower, self.result.upper), 0, self.result.upper is not None
        while (interval := (self.result.lower, self.result.upper))[0] != interval[1]:
            if least_rounds is not None and rounds >= least_rounds and interval != first:
                return
            colors = max(live) + 1 if live else self.result.lower
            stuck = tried_published and live and live[max(live)].rounds >= patience and len(live) < _AT_ONCE
            if not tried_published and any(search.rounds >= before_published for search in live.values()):
                tried_published = True
                self._try_published()
            elif not live or (stuck and (self.result.upper is None or colors < self.result.upper)):
                if colors > MAX_PALETTE:
                    raise LimitReached(f"the limit of {MAX_PALETTE} colors was reached")
                live[colors] = self._open(self._request.with_palette(colors))
            else:
                search = min(live.values(), key=lambda search: search.rounds)
                rounds += search.rounds >= _PATIENCE  # the earlier ones are short
                if self._step(search):
                    self._conclude(search)
            upper = MAX_PALETTE + 1 if self.result.upper is None else self.result.upper
            for colors in [colors for colors in live if not self.result.lower <= colors < upper]:
                live.pop(colors).close()

    def _step(self, search: Search) -> bool:
        try:
            return search.step()
        finally:
            if search.remark and search.problem.space.colors == self.result.lower:
                self.result = attrs.evolve(self.result, remark=search.remark)

    @abc.abstractmethod
    def _open(self, request: Request) -> Search: ...

    @abc.abstractmethod
    def _conclude(self, search: Search) -> None: ...

    @abc.abstractmethod
    def _try_published(self) -> None: ...

    def _accept(self, strategy: Rules, theorem: Theorem | None = None) -> None:
        if self.result.upper is None or strategy.colors <= self.result.upper:
            self.result = attrs.evolve(self.result, upper=strategy.colors, strategy=strategy, theorem=theorem)

    def _refute(self, portfolio: Portfolio) -> None:
        lower, proof = portfolio.problem.space.colors + 1, portfolio.proof()
        checked = confirm(proof, self._budget)
        self.result = attrs.evolve(self.result, lower=lower, proof=proof, checked=checked, remark=None)


class SetPalettes(Palettes[Portfolio]):
    rounds_before_published = 4

    def __init__(self, chosen: GraphSet, result: Bound, request: Request, budget: Budget) -> None:
        super().__init__(result, request, budget)
        self._chosen = chosen

    @functools.cached_property
    def _members(self) -> list[Graph]:
        return listed(self._chosen, self._budget)

    def _open(self, request: Request) -> Portfolio:
        return Portfolio(request.problem(self._members), request.workers, self._budget)

    def _conclude(self, search: Portfolio) -> None:
        if find := search.find:
            self._finish(find, search.problem.space.colors)
        else:
            self._refute(search)

    def _try_published(self) -> None:
        if find := published_find(self._members, self._request.space, self._budget):
            self._finish(find, find.space.colors)

    def _finish(self, find: Find, colors: int) -> None:
        problem, workers = self._request.with_palette(colors).problem(self._members), self._request.workers
        comment = f"A strategy with {describe(problem.space)}, verified on {self._chosen.label}."
        self._accept(finishing.finished_rules(find, problem, _SHORTENING, comment, workers, self._budget))


class ClassPalettes(Palettes[ClassSearch]):
    rounds_before_published = 10

    def __init__(self, whole: WholeClass, result: Bound, request: Request, budget: Budget) -> None:
        super().__init__(result, request, budget)
        self._whole = whole

    def _open(self, request: Request) -> ClassSearch:
        return ClassSearch(self._whole, request.problem(()), request.workers, self._budget)

    def _conclude(self, search: ClassSearch) -> None:
        if not search.proved:
            return self._refute(search.portfolio)
        try:
            search.polish(self._request.shorten)
        finally:
            self._accept(*search.proved)

    def _try_published(self) -> None:
        for strategy, theorem in published_theorems(self._whole, self._request.space, self._budget):
            self._accept(strategy, theorem)
            if self.result.lower == self.result.upper:
                return


def narrowed(
    chosen: GraphSet | WholeClass, start: Bound, request: Request, budget: Budget, least_rounds: int | None = None
) -> Bound:
    """The result of going on from an interval."""
    palettes = (
        SetPalettes(chosen, start, request, budget)
        if isinstance(chosen, GraphSet)
        else ClassPalettes(chosen, start, request, budget)
    )
    with budget.running():
        palettes.run(least_rounds=least_rounds)
    result = attrs.evolve(palettes.result, read=chosen.receipts if isinstance(chosen, GraphSet) else ())
    return (
        attrs.evolve(result, verdict=Verdict.FOUND, remark=None)
        if result.lower == result.upper
        else attrs.evolve(result, limit=budget.limit)
    )
