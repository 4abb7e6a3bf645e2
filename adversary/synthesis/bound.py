"""`bound`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs

from adversary.budget import LIMITS, Budget, LimitReached, Progress, describe_limit, worker_count
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem
from adversary.synthesis.proof import assemble
from adversary.synthesis.result import Bound
from adversary.synthesis.setting import confirm, describe, listed
from adversary.synthesis.space import MAX_PALETTE, Space, restrictions_named
from adversary.verdict import Verdict
from games import sets

if TYPE_CHECKING:
    from adversary.synthesis.portfolio import Portfolio

_PATIENCE = 8  # rounds of the largest palette, after which a larger one is tried beside it
_AT_ONCE = 4


def bound(
    graphs: sets.Graphs,
    *,
    recolor: bool = False,
    restrict: Sequence[str] = (),
    seconds: float | None = None,
    max_memory: int | str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Bound:
    """The fewest colors that win on all the graphs, with a strategy and a proof; at a limit, an interval."""
    budget, chosen = Budget(seconds, max_memory, progress), sets.graphs(graphs)
    search = _Search(chosen, Space(0, bool(recolor), restrictions_named(restrict)), worker_count(workers), budget)
    try:
        search.run()
    except LIMITS as error:
        search.result = attrs.evolve(search.result, limit=describe_limit(error))
    met = search.result.lower == search.result.upper
    return attrs.evolve(search.result, verdict=Verdict.FOUND, limit=None) if met else search.result


class _Search:
    """Palettes take turns, so that a hard proof does not keep an easy strategy from being found."""

    def __init__(self, chosen: sets.GraphSet, space: Space, workers: int, budget: Budget) -> None:
        self._chosen, self._space, self._workers, self._budget = chosen, space, workers, budget
        self.result = Bound(
            verdict=Verdict.UNKNOWN,
            on=chosen.label,
            recolor=space.recolor,
            restrictions=tuple(sorted(space.restrictions)),
            lower=0,
            upper=None,
            strategy=None,
            proof=None,
            checked=False,
            limit=None,
        )

    def run(self) -> None:
        from adversary.synthesis.portfolio import Portfolio

        members = listed(self._chosen, self._budget)
        live: dict[int, Portfolio] = {}
        while self.result.lower != self.result.upper:
            stuck = live and self.result.upper is None and live[max(live)].rounds >= _PATIENCE and len(live) < _AT_ONCE
            if not live or stuck:
                colors = max(live) + 1 if live else self.result.lower
                if colors > MAX_PALETTE:
                    raise LimitReached(f"the limit of {MAX_PALETTE} colors was reached")
                problem = Problem(members, attrs.evolve(self._space, colors=colors))
                live[colors] = Portfolio(problem, self._workers, self._budget)
            portfolio = min(live.values(), key=lambda portfolio: portfolio.rounds)
            if portfolio.step():
                self._conclude(portfolio)
            upper = MAX_PALETTE + 1 if self.result.upper is None else self.result.upper
            for colors in [colors for colors in live if not self.result.lower <= colors < upper]:
                live.pop(colors).close()

    def _conclude(self, portfolio: Portfolio) -> None:
        problem, budget = portfolio.problem, self._budget
        if portfolio.winner and portfolio.winner.solution:
            rules = finishing.short_rules(portfolio.winner.solution, problem.space, 0, budget)
            comment = f"Synthesized with {describe(problem.space)}, and verified on {self._chosen.label}."
            strategy = finishing.verified_rules(rules, problem, None, comment, self._workers, budget)
            self.result = attrs.evolve(self.result, upper=problem.space.colors, strategy=strategy)
        else:
            proof = assemble(problem.space, problem.order(), portfolio.parts)
            self.result = attrs.evolve(self.result, lower=problem.space.colors + 1, proof=proof, checked=False)
            self.result = attrs.evolve(self.result, checked=confirm(proof, budget))
