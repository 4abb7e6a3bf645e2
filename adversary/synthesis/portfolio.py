"""The default engine: one attempt that can prove, beside several in restricted spaces that can only find.

They take turns in rounds of counted work, so the answer does not depend on timing or on the workers.
"""

import attrs

from adversary.budget import Budget
from adversary.synthesis.attempt import Attempt
from adversary.synthesis.candidates import Examiner
from adversary.synthesis.problem import Problem
from adversary.synthesis.proof import ProofPart
from adversary.synthesis.proof_writer import write_case
from adversary.synthesis.solver import layout as L
from adversary.synthesis.space import ALWAYS_PAINT, BLANK_FIRST, NO_ERASING, PRESENCE_ONLY
from adversary.threads import in_order

_FIRST_ROUND, _LONGEST_ROUND = 4_000_000, 200_000_000
_PROVING = L.Options()
_FINDING = L.Options(logging=False, conflict_weight=0.0, state_weight=1.0, restart_gap=50)
_FINDING_HARDER = L.Options(logging=False, conflict_weight=1.0, state_weight=0.0, restart_gap=50)
_WRITE_ONCE = [
    ((ALWAYS_PAINT, BLANK_FIRST), _FINDING),
    ((ALWAYS_PAINT,), _FINDING),
    ((ALWAYS_PAINT, BLANK_FIRST), _FINDING_HARDER),
    ((), _FINDING),
]
_RECOLOR = [
    ((PRESENCE_ONLY,), _FINDING_HARDER),
    ((PRESENCE_ONLY, NO_ERASING), _FINDING_HARDER),
    ((ALWAYS_PAINT, BLANK_FIRST), _FINDING),
    ((), _FINDING),
]


class Portfolio:
    def __init__(self, problem: Problem, workers: int, budget: Budget) -> None:
        self.problem, self._workers, self._budget = problem, workers, budget
        examiner, space = Examiner(problem.graphs, problem.space.recolor), problem.space
        self._prover = Attempt(problem, examiner, _PROVING, 64, budget)
        self._finders = []
        plans = (_RECOLOR if space.recolor else _WRITE_ONCE) if problem.pruning.restricted_spaces else []
        for narrowed, options in dict.fromkeys((space.narrowed(*names), options) for names, options in plans):
            if problem.prefer and PRESENCE_ONLY in narrowed.restrictions - space.restrictions:
                continue  # a wish is for one view, and not for all that look alike
            assumed = tuple((v, c) for v, c in problem.assumed if c in narrowed.choices(narrowed.slot(v)))
            if assumed == problem.assumed:
                self._finders.append(Attempt(attrs.evolve(problem, space=narrowed), examiner, options, 1, budget))
        self.rounds = 0
        self.winner: Attempt | None = None

    @property
    def refuted(self) -> bool:
        return self._prover.refuted

    @property
    def conflicts(self) -> int:
        return self._prover.driver.conflicts

    def close(self) -> None:
        for attempt in (self._prover, *self._finders):
            attempt.close()

    def show(self) -> None:
        taken = f"{len(self._prover.driver.graphs):,} of {len(self.problem.graphs):,} graphs taken in"
        self._budget.progress(f"{self.problem.space.colors} colors: {self.conflicts:,} dead ends, {taken}", None)

    def step(self) -> bool:
        """One round. True once there is an answer."""
        work = min(_FIRST_ROUND << min(self.rounds, 16), _LONGEST_ROUND)
        self.rounds += 1
        turns = [(self._prover, work), *((finder, work // max(2, len(self._finders))) for finder in self._finders)]
        for _ in in_order(turns, lambda _, turn: turn[0].advance(turn[1]), self._workers, self._budget, self.show):
            self.show()
        self.winner = next(
            (attempt for attempt in (*self._finders, self._prover) if attempt.solution is not None), None
        )
        for finder in [finder for finder in self._finders if finder.refuted]:
            finder.close()
            self._finders.remove(finder)
        return self.winner is not None or self.refuted

    def proof_part(self) -> ProofPart:
        self._budget.progress("writing the proof", None)
        return write_case(self._prover.driver, self.problem.assumed, self.problem.order(), self._prover.budget)
