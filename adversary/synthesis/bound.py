"""`bound`."""

import contextlib
from typing import TYPE_CHECKING, Annotated

import attrs

from adversary.interface import options as o
from adversary.interface.options import Kind, Option
from adversary.results.verdict import Verdict
from adversary.runtime.budget import LIMITS, Budget, LimitReached, Progress
from adversary.runtime.resources import worker_count
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem, Solution
from adversary.synthesis.proof import assemble
from adversary.synthesis.result import Bound
from adversary.synthesis.setting import Restrict, confirm, describe, listed
from adversary.synthesis.space import MAX_PALETTE, PRESENCE_ONLY, Space, restrictions_named
from games.graph import Graph
from games.rules import STOP, Failure, LegalAction, Model, View, decide
from games.sets import GraphSet, graph_set
from strategies.base import Strategy
from strategies.catalog import load_strategy

if TYPE_CHECKING:
    from adversary.synthesis.portfolio import Portfolio

_PATIENCE = 8  # rounds of the largest palette, after which a larger one is tried beside it
_QUICK, _AT_ONCE = 4, 4  # rounds before the published algorithms are tried; palettes
_PUBLISHED = ("tree", "tree-cycle3", "cactus4", "blocks5", "general6", "square-path", "small-dfs:3", "dfs")


@o.checked
def bound(
    graphs: o.Graphs,
    *,
    recolor: Annotated[bool, Option(Kind.FLAG, "Allow painting over a color.", flag="--recolor")] = False,
    restrict: Restrict = (),
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Bound:
    """The fewest colors that win on all the graphs, with a strategy and a proof; at a limit, an interval."""
    budget, chosen = Budget(seconds, max_memory, progress), graph_set(graphs)
    search = _Search(
        chosen, Space(0, Model(bool(recolor)), restrictions_named(restrict)), worker_count(workers), budget
    )
    with budget.running():
        search.run()
    if search.result.lower == search.result.upper:
        return attrs.evolve(search.result, verdict=Verdict.FOUND, read=chosen.receipts)
    return attrs.evolve(search.result, limit=budget.limit, read=chosen.receipts)


class _Search:
    """Palettes take turns, so that a hard proof does not keep an easy strategy from being found."""

    def __init__(self, chosen: GraphSet, space: Space, workers: int, budget: Budget) -> None:
        self._chosen, self._space, self._workers, self._budget = chosen, space, workers, budget
        self.result = Bound(
            verdict=Verdict.UNKNOWN,
            on=chosen.label,
            recolor=space.model.recolor,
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
        tried_published = False
        while self.result.lower != self.result.upper:
            colors = max(live) + 1 if live else self.result.lower
            stuck = live and live[max(live)].rounds >= _PATIENCE and len(live) < _AT_ONCE
            if not tried_published and live and live[max(live)].rounds >= _QUICK:
                tried_published = True
                self._try_published(members)
            elif not live or (stuck and (self.result.upper is None or colors < self.result.upper)):
                if colors > MAX_PALETTE:
                    raise LimitReached(f"the limit of {MAX_PALETTE} colors was reached")
                problem = Problem(members, attrs.evolve(self._space, colors=colors))
                live[colors] = Portfolio(problem, self._workers, self._budget)
            elif (portfolio := min(live.values(), key=lambda portfolio: portfolio.rounds)).step():
                self._conclude(portfolio)
            upper = MAX_PALETTE + 1 if self.result.upper is None else self.result.upper
            for colors in [colors for colors in live if not self.result.lower <= colors < upper]:
                live.pop(colors).close()

    def _try_published(self, members: list[Graph]) -> None:
        """A published algorithm that happens to win on the set gives a first upper bound."""
        from adversary.synthesis.candidates import Examiner

        space, examiner = self._space, Examiner(members, self._space.model)
        if PRESENCE_ONLY in space.restrictions:
            return
        wins = []
        with contextlib.suppress(*LIMITS), self._budget.part(min(self._budget.remaining / 4, 20)) as part:
            for name in (*_PUBLISHED, f"dfs-n:{max(members[-1].size, 5)}"):
                strategy = load_strategy(name)

                def candidate(view: View, strategy: Strategy = strategy) -> LegalAction | None:
                    move = decide(strategy, view, space.model)
                    if isinstance(move, Failure) or (move is not STOP and move.paint > MAX_PALETTE):
                        return None
                    palette = attrs.evolve(space, colors=0 if move is STOP else move.paint)
                    return move if move in palette.choices(palette.slot(view)) else None

                refuting, table, _ = examiner.examine(candidate, 1, part)
                if not refuting:
                    wins.append((max((move.paint for move in table.values() if move is not STOP), default=0), table))
        if wins:
            colors, table = min(wins, key=lambda win: win[0])
            self._accept(Problem(members, attrs.evolve(space, colors=colors)), table)

    def _accept(self, problem: Problem, solution: Solution) -> None:
        rules = finishing.short_rules(solution, problem.space, 0, self._budget)
        comment = f"A strategy with {describe(problem.space)}, verified on {self._chosen.label}."
        strategy = finishing.verified_rules(rules, problem, None, comment, self._workers, self._budget)
        self.result = attrs.evolve(self.result, upper=problem.space.colors, strategy=strategy)

    def _conclude(self, portfolio: "Portfolio") -> None:
        problem, budget = portfolio.problem, self._budget
        if portfolio.winner and portfolio.winner.solution:
            self._accept(problem, portfolio.winner.solution)
        else:
            proof = assemble(problem.space, problem.order(), portfolio.parts)
            self.result = attrs.evolve(self.result, lower=problem.space.colors + 1, proof=proof, checked=False)
            self.result = attrs.evolve(self.result, checked=confirm(proof, budget))
