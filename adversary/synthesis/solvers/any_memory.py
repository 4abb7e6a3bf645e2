"""When the game on knowledge sets takes its turns in a portfolio, and when its answer counts."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from adversary.base.runtime.budget import LIMITS, Budget, LimitReached, describe_limit
from adversary.base.witnesses.certificates import Proof
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.rule_lines import Find
from games.graph import Graph
from games.limits import MAX_MEMORY

if TYPE_CHECKING:
    from adversary.synthesis.solvers.knowledge.lane import KnowledgeLane

# Beside a search for a given number of states, the game is only a short cut. It then has these limits.
_FIRST_ROUND, _SHARE, _MOST_WORK, _MOST_MEMORY = 3, 0.25, 2_000_000_000, 0.4
# The other searches find strategies with fewer states. They go on to this round, or longer if the game has no strategy.
_GRACE, _LONG_GRACE = 7, 20


class AnyMemory:
    """It does nothing where it cannot help: for a branch, for a restricted space, and for an agent without memory."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget, self._is_asked = problem, budget, problem.space.any_memory
        may_help = problem.space.model.memory > 1 and not problem.space.is_restricted and not problem.assumed
        self.is_playing = may_help and problem.engines.proving and problem.engines.knowing
        self._lane: KnowledgeLane | None = None
        self._further: list[Graph] = []
        self._rounds = 0
        self.given_up: str | None = None  # the limit that has ended the game, while the other searches go on

    @property
    def proof(self) -> Proof | None:
        return self._lane.proof if self._lane else None

    @property
    def find(self) -> Find | None:
        is_due = self._rounds >= _GRACE or self._budget.remaining < self._budget.elapsed
        return self._lane.find if self._lane and is_due else None

    @property
    def is_won_in_vain(self) -> bool:
        """The agent wins, but no rule file can hold its strategy."""
        return bool(self._lane and self._lane.is_won_in_vain)

    @property
    def facts(self) -> list[str]:
        return [f"{self._lane.sets:,} knowledge sets"] if self._lane and self.is_playing else []

    def take_in(self, members: Sequence[Graph]) -> None:
        self._further += members

    def close(self) -> None:
        self.is_playing = False
        if self._lane:
            self._lane.close()

    def next_turn(self, others: int) -> int:
        """Its work in the round that begins, in which the other searches get this much."""
        self._rounds += 1
        if self.is_won_in_vain and self._rounds > _LONG_GRACE:
            raise LimitReached(f"the limit of {MAX_MEMORY:,} memory states was reached")
        if self._is_asked:
            return others * self.is_playing
        if self._lane and (self._lane.work > _MOST_WORK or self._budget.memory_share > _MOST_MEMORY):
            self.close()
        return round(_SHARE * others) * (self.is_playing and self._rounds >= _FIRST_ROUND)

    def advance(self, work: int) -> None:
        from adversary.synthesis.solvers.knowledge.lane import KnowledgeLane

        self._lane = self._lane or KnowledgeLane(self._problem, self._budget)
        self._lane.take_in(self._further)
        self._further = []
        try:
            self._lane.advance(work)
        except LIMITS as error:
            if self._is_asked and self._budget.is_limited_by_memory_alone:
                raise
            self.close()
            self._budget.check()  # only a lack of room leaves the others a chance
            self.given_up = describe_limit(error)
