"""One solver on one space of strategies, taking in graphs as they refute its candidates."""

import contextlib

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.driver import ClauseDriver
from adversary.synthesis.solvers.clause_learning.proof_writer import write_branch
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.proof_parts import ProofPart
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import Slot
from games.rules import LegalAction, View

_WORK_PER_STATE, _WORK_PER_VIEW, _WORK_PER_GRAPH = 6, 5000, 200_000


class Attempt:
    """`intake` is how many refuting graphs come in at a time. Many help a proof, and slow a find."""

    def __init__(self, problem: Problem, examiner: Examiner, options: L.Options, intake: int, budget: Budget) -> None:
        self.problem, self._examiner, self._intake = problem, examiner, intake
        self._memory = contextlib.ExitStack()
        self.budget = self._memory.enter_context(budget.part())
        pruning = problem.pruning
        options = options._replace(home_clashes=pruning.home_clashes)
        self.driver = driver = ClauseDriver(
            problem.space, self.budget, options, automorphisms=pruning.automorphisms, prefer=problem.prefer
        )
        self.solution: Solution | None = None
        self.refuted = False
        self.near_miss: tuple[int, Find] | None = None  # the best so far; it wins on all graphs below this size
        for is_of_states, choice, needed in problem.symmetry_breaking():
            literals = [L.negated(driver.literal(*choice)), *(driver.literal(*other) for other in needed)]
            driver.add_clause(L.STATE_SYMMETRY if is_of_states else L.SYMMETRY, literals)
        for view in problem.order() if options.logging else ():  # a proof names them all, even those without a clause
            driver.declare(view)
        for choice in problem.assumed:
            driver.add_clause(L.ASSUMED, [driver.literal(*choice)])
        for graph in () if pruning.lazy_graphs else problem.graphs:
            driver.add_graph(graph)

    def close(self) -> None:
        self._memory.close()

    @property
    def find(self) -> Find | None:
        return Find(self.problem.space, self.solution) if self.solution else None

    def proof_part(self) -> ProofPart:
        return write_branch(self.driver, self.problem.assumed, self.problem.order(), self.budget)

    def advance(self, work: int) -> int:
        """Returns the work that is left."""
        driver, self.solution = self.driver, None
        while work > 0:
            status, work = driver.run(work)
            self.refuted = status == L.REFUTED
            if status != L.SOLVED:
                break
            chosen = driver.choices()

            def candidate(view: View, chosen: dict[Slot, LegalAction] = chosen) -> LegalAction | None:
                slot = driver.space.slot(view)
                if slot not in chosen and driver.prefer and (wish := driver.prefer(view)) in driver.space.choices(slot):
                    chosen[slot] = wish
                return chosen.get(slot, slot.fixed)

            refuting, used, states = self._examiner.examine(candidate, self._intake, self.budget)
            if not refuting:
                self.solution = used
                break
            if not self.near_miss or refuting[0].size > self.near_miss[0]:
                self.near_miss = refuting[0].size, Find(self.problem.space, used)
            for graph in dict.fromkeys(refuting):
                assert graph not in driver.graphs, "the solver and the verifier disagree; please report this"
                driver.add_graph(graph)
            work -= _WORK_PER_STATE * states + _WORK_PER_VIEW * len(used) + _WORK_PER_GRAPH * len(refuting)
        return work
