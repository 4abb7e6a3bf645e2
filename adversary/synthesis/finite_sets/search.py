"""The steps that `synthesize` and `repair` share: search, then accept a solution or assemble a proof."""

import itertools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Proof
from adversary.synthesis import finishing
from adversary.synthesis.request import Request, confirm, describe, listed
from adversary.synthesis.result import Synthesis
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.proof_parts import ProofPart, assemble
from adversary.synthesis.solvers.rule_lines import Find
from games.graph import Graph
from games.set_kinds import GraphSet
from strategies.rules import Rules

if TYPE_CHECKING:
    from adversary.synthesis.solvers.portfolio import Portfolio

Found = Find | Proof | list[ProofPart]  # a strategy; a proof; or some branches of one, of which CP-SAT gives none


def blank_result(request: Request, on: str) -> Synthesis:
    space = request.space
    return Synthesis(
        verdict=Verdict.UNKNOWN,
        on=on,
        colors=space.colors,
        recolor=space.model.recolor,
        memory_states=space.memory_states,
        restrictions=tuple(sorted(space.restrictions)),
        sees=space.sees,
        sketch=space.sketch.name if space.sketch else None,
        engine=request.engine,
        seed=request.seed,
    )


def ended(result: Synthesis, limit: str | None) -> Synthesis:
    is_settled = limit and result.verdict is not Verdict.UNKNOWN
    return attrs.evolve(result, limit=limit, remark=f"The work ended here: {limit}." if is_settled else result.remark)


class Synthesizer:
    """For a finite set. `result` is always true to what has been shown so far."""

    def __init__(self, chosen: GraphSet, request: Request, budget: Budget) -> None:
        self.chosen, self.request, self.budget = chosen, request, budget
        self.space, self.workers = request.space, request.workers
        self.members: Sequence[Graph] = ()  # of `chosen`, once the strategy has won on them
        self.result = attrs.evolve(blank_result(request, chosen.label), read=chosen.receipts)

    def update(self, **fields: Any) -> None:
        self.result = attrs.evolve(self.result, **fields, read=self.chosen.receipts)

    def problem(self) -> Problem:
        return self.request.problem(listed(self.chosen, self.budget))

    def search(
        self, problem: Problem, *, rounds: int | None = None, polish: "Callable[[Portfolio], Find] | None" = None
    ) -> Found | None:
        """None if that many rounds do not settle it. `polish` may improve a find while its solver is there."""
        with self.budget.part() as part:
            if self.result.engine == "cpsat":
                from adversary.synthesis.solvers.cpsat import constraints as cpsat

                return Find(problem.space, table) if (table := cpsat.solve(problem, part)) else []
            from adversary.synthesis.solvers.portfolio import Portfolio

            portfolio = Portfolio(problem, self.workers, part)
            try:
                if not any(portfolio.step() for _ in itertools.islice(itertools.count(), rounds)):
                    return None
            finally:
                self.update(dead_ends=self.result.dead_ends + portfolio.conflicts)
                if portfolio.remark and not portfolio.find:
                    self.update(remark=portfolio.remark)
            if find := portfolio.find:
                return polish(portfolio) if polish else find
            return portfolio.parts if problem.assumed else portfolio.proof()

    def conclude(self, problem: Problem, found: Found | None) -> None:
        if isinstance(found, Find):
            self.accept(self.rules_for(problem, found, self.chosen), problem.graphs, self.chosen)
        elif found is not None:
            self.keep_proof(problem, found)
            self.update(verdict=Verdict.IMPOSSIBLE, graphs=len(problem.graphs), proved=bool(found), remark=None)

    def rules_for(self, problem: Problem, find: Find, chosen: GraphSet) -> Rules:
        comment, effort = self.comment(chosen), self.request.shorten
        return finishing.finished_rules(find, problem, effort, comment, self.workers, self.budget)

    def comment(self, chosen: GraphSet) -> str:
        return f"Synthesized with {describe(self.space)}, and verified on {chosen.label}."

    def accept(self, strategy: Rules, members: Sequence[Graph], chosen: GraphSet) -> None:
        self.chosen, self.members = chosen, members
        self.update(verdict=Verdict.FOUND, on=chosen.label, graphs=len(members), strategy=strategy)

    def keep_proof(self, problem: Problem, found: Proof | Sequence[ProofPart]) -> None:
        if found:
            proof = found if isinstance(found, Proof) else assemble(self.space, problem.order(), found)
            self.update(proof=proof, checked=confirm(proof, self.budget))

    def look_beyond(self) -> None:
        if strategy := self.result.strategy:
            self.update(beyond=finishing.try_beyond(strategy, self.chosen, self.members, self.workers, self.budget))

    def final(self) -> Synthesis:
        self.update()
        return ended(self.result, self.budget.limit)
