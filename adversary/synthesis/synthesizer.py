"""The steps that `synthesize` and `repair` share: search, then accept a solution or assemble a proof."""

import itertools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from adversary.results.verdict import Verdict
from adversary.runtime.budget import Budget
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem, Solution
from adversary.synthesis.proof import ProofPart, assemble
from adversary.synthesis.result import Synthesis
from adversary.synthesis.setting import confirm, describe, listed
from adversary.synthesis.space import Space
from games.graph import Graph
from games.sets import GraphSet
from strategies.rules import Rules

if TYPE_CHECKING:
    from adversary.synthesis.attempt import Attempt

Found = Solution | list[ProofPart]  # a solution, or else the branches of a proof, of which CP-SAT gives none


class Synthesizer:
    """`result` is always true to what has been shown so far."""

    def __init__(
        self,
        chosen: GraphSet,
        space: Space,
        workers: int,
        budget: Budget,
        *,
        engine: str = "search",
        shorten: float = 0,
    ) -> None:
        self.chosen, self.space, self.workers, self.budget, self._shorten = chosen, space, workers, budget, shorten
        self.members: Sequence[Graph] = ()  # of `chosen`, once the strategy has won on them
        self.result = Synthesis(
            verdict=Verdict.UNKNOWN,
            on=chosen.label,
            colors=space.colors,
            recolor=space.model.recolor,
            restrictions=tuple(sorted(space.restrictions)),
            sketch=space.sketch.name if space.sketch else None,
            engine=engine,
            read=chosen.receipts,
        )

    def update(self, **fields: Any) -> None:
        self.result = attrs.evolve(self.result, **fields, read=self.chosen.receipts)

    def problem(self) -> Problem:
        return Problem(listed(self.chosen, self.budget), self.space)

    def search(
        self, problem: Problem, *, rounds: int | None = None, polish: "Callable[[Attempt], Solution] | None" = None
    ) -> Found | None:
        """None if that many rounds do not settle it. `polish` may improve a solution while its solver is there."""
        with self.budget.part() as part:
            if self.result.engine == "cpsat":
                from adversary.synthesis import cpsat

                return cpsat.solve(problem, part) or []
            from adversary.synthesis.portfolio import Portfolio

            portfolio = Portfolio(problem, self.workers, part)
            try:
                if not any(portfolio.step() for _ in itertools.islice(itertools.count(), rounds)):
                    return None
            finally:
                self.update(dead_ends=self.result.dead_ends + portfolio.conflicts)
            if portfolio.winner and portfolio.winner.solution:
                return polish(portfolio.winner) if polish else portfolio.winner.solution
            return portfolio.parts

    def conclude(self, problem: Problem, found: Found | None) -> None:
        if isinstance(found, dict):
            self.accept(self.rules_for(problem, found, self.chosen), problem.graphs, self.chosen)
        elif found is not None:
            self.update(verdict=Verdict.IMPOSSIBLE, graphs=len(problem.graphs), proved=bool(found))
            self.keep_proof(problem, found)

    def rules_for(self, problem: Problem, solution: Solution, chosen: GraphSet) -> Rules:
        sketch = self.space.sketch
        rules = list(sketch.rules) if isinstance(sketch, Rules) else []
        rules += finishing.short_rules(solution, self.space, self._shorten, self.budget)
        return finishing.verified_rules(rules, problem, sketch, self.comment(chosen), self.workers, self.budget)

    def comment(self, chosen: GraphSet) -> str:
        return f"Synthesized with {describe(self.space)}, and verified on {chosen.label}."

    def accept(self, strategy: Rules, members: Sequence[Graph], chosen: GraphSet) -> None:
        self.chosen, self.members = chosen, members
        self.update(verdict=Verdict.FOUND, on=chosen.label, graphs=len(members), strategy=strategy)

    def keep_proof(self, problem: Problem, parts: Sequence[ProofPart]) -> None:
        if parts:
            self.update(proof=(proof := assemble(self.space, problem.order(), parts)))
            self.update(checked=confirm(proof, self.budget))

    def look_beyond(self) -> None:
        if strategy := self.result.strategy:
            self.update(beyond=finishing.try_beyond(strategy, self.chosen, self.members, self.workers, self.budget))

    def final(self) -> Synthesis:
        ended = self.budget.limit and self.result.verdict is not Verdict.UNKNOWN
        self.update(
            limit=self.budget.limit, **({"remark": f"The work ended here: {self.budget.limit}."} if ended else {})
        )
        return self.result
