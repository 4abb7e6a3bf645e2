"""The default engine: attempts that can prove, beside several in restricted spaces that can only find.

They take turns in rounds of counted work, so the answer does not depend on timing or on the workers.
"""

import attrs

from adversary.runtime.budget import Budget
from adversary.runtime.threads import in_order
from adversary.synthesis.attempt import Attempt
from adversary.synthesis.candidates import Examiner
from adversary.synthesis.problem import Problem
from adversary.synthesis.proof import ProofPart
from adversary.synthesis.solver import layout as L
from adversary.synthesis.space import ALWAYS_PAINT, BLANK_FIRST, NO_ERASING, PRESENCE_ONLY
from games.graph import Graph

_FIRST_ROUND, _LONGEST_ROUND = 4_000_000, 200_000_000
# A proof that takes longer than this is split into branches. They use both cores, and their lemmas are shorter.
SPLIT_AFTER, _BRANCHES, _BRANCHES_AT_ONCE = 9, 4, 2
_INTAKE, _LARGE = 64, 100_000  # graphs; variables
_PROVING = L.Options()
_FINDING = L.Options(logging=False, conflict_weight=0.0, state_weight=1.0)
_FINDING_HARDER = L.Options(logging=False, conflict_weight=1.0, state_weight=0.5)


def _finding_plans(problem: Problem) -> list[tuple[Problem, L.Options]]:
    """The restricted spaces in which strategies have turned up fastest."""
    space, orderly = problem.space, (ALWAYS_PAINT, BLANK_FIRST)
    if not problem.pruning.restricted_spaces or space.colors == 0:
        return []
    # A write-once strategy also wins with recoloring, and is far easier to find. A repair keeps its model.
    once = (
        space if space.sketch or problem.close else attrs.evolve(space, model=attrs.evolve(space.model, recolor=False))
    )
    plans = [(once.narrowed(*orderly), _FINDING)]
    if not space.model.recolor:
        # A strategy under repair tells the colors apart, and its last color is the likeliest to be spare.
        homes = {1, space.colors} if problem.prefer or space.sketch else {1}
        plans += [(space.narrowed(*orderly, home=home), _FINDING_HARDER) for home in sorted(homes)]
        plans += [(space.narrowed(ALWAYS_PAINT), _FINDING_HARDER), (space, _FINDING)]
    else:
        plans.append((once, _FINDING))
        if not problem.close:  # a wish is for one view, and not for all that look alike
            plans += [(space.narrowed(PRESENCE_ONLY, *more), _FINDING_HARDER) for more in ([], [NO_ERASING])]
    fresh = problem if problem.close or not space.model.recolor else attrs.evolve(problem, prefer=None)
    return [
        (attrs.evolve(fresh, space=narrowed), options)
        for narrowed, options in dict.fromkeys(plans)
        if all(choice in narrowed.choices(narrowed.slot(view)) for view, choice in problem.assumed)
    ]


class Portfolio:
    def __init__(self, problem: Problem, workers: int, budget: Budget) -> None:
        self.problem, self._workers, self._budget = problem, workers, budget
        self._examiner = Examiner(problem.graphs, problem.space.model)
        self._provers = [Attempt(problem, self._examiner, _PROVING, _INTAKE, budget)]
        self._waiting: list[Problem] = []
        self._taken: list[Graph] = []
        self._past_conflicts = 0
        self.parts: list[ProofPart] = []
        self._finders = [Attempt(plan, self._examiner, options, 1, budget) for plan, options in _finding_plans(problem)]
        self.rounds = 0
        self.winner: Attempt | None = None

    @property
    def conflicts(self) -> int:
        return self._past_conflicts + sum(prover.driver.conflicts for prover in self._provers)

    def close(self) -> None:
        for attempt in (*self._provers, *self._finders):
            attempt.close()

    def step(self) -> bool:
        """One round. True once there is a winner, or `parts` is a whole proof."""
        work = min(_FIRST_ROUND << min(self.rounds, 16), _LONGEST_ROUND)
        self.rounds += 1
        share = work * len(self._provers) // max(2 * len(self._provers), len(self._finders))
        turns = [*((prover, work) for prover in self._provers), *((finder, share) for finder in self._finders)]
        for part in in_order(turns, self._take_turn, self._workers, self._budget, self._show):
            self._show()
            self.parts += [part] if part else []
        self.winner = next((attempt for attempt in (*self._finders, *self._provers) if attempt.solution), None)
        if self.rounds == SPLIT_AFTER and not self.winner and not self.parts:
            self._waiting = [attrs.evolve(self.problem, assumed=branch) for branch in self.problem.branches(_BRANCHES)]
            self._taken = self._provers[0].driver.graphs
            self._retire(self._provers[0])
        for attempt in [attempt for attempt in (*self._provers, *self._finders) if attempt.refuted]:
            self._retire(attempt)
        self._make_room()
        while self._waiting and len(self._provers) < _BRANCHES_AT_ONCE and not self.winner:
            self._open(self._waiting.pop(0))
        return self.winner is not None or not self._provers

    def _take_turn(self, _: int, turn: tuple[Attempt, int]) -> ProofPart | None:
        attempt, work = turn
        attempt.advance(work)
        return attempt.proof_part() if attempt.refuted and attempt in self._provers else None

    def _open(self, branch: Problem) -> None:
        """Most branches are refuted at a glance, and need no turn of their own."""
        prover = Attempt(branch, self._examiner, _PROVING, _INTAKE, self._budget)
        self._provers.append(prover)
        if part := self._take_turn(0, (prover, _FIRST_ROUND)):
            self.parts.append(part)
            self._retire(prover)
        elif prover.solution:
            self.winner = prover
        else:
            for graph in self._taken:
                if graph not in prover.driver.graphs:
                    prover.driver.add_graph(graph)

    def _make_room(self) -> None:
        """When memory gets short, the largest finder begins again, with its choices in another order."""
        largest = max(self._finders, key=lambda finder: finder.driver.variables, default=None)
        if largest and not self.winner and largest.driver.variables > _LARGE and self._budget.memory_share > 0.4:
            self._retire(largest)
            fresh = Attempt(largest.problem, self._examiner, largest.driver.s.options, 1, self._budget)
            fresh.driver.shuffle(self.rounds)
            self._finders.append(fresh)

    def _retire(self, attempt: Attempt) -> None:
        attempt.close()
        if attempt in self._provers:
            self._past_conflicts += attempt.driver.conflicts
        (self._provers if attempt in self._provers else self._finders).remove(attempt)

    def _show(self) -> None:
        taken = max((len(prover.driver.graphs) for prover in self._provers), default=0)
        branches = f", {len(self._waiting) + len(self._provers)} branches open" if self.rounds > SPLIT_AFTER else ""
        state = f"{self.conflicts:,} dead ends, {taken:,} of {len(self.problem.graphs):,} graphs taken in{branches}"
        self._budget.progress(f"{self.problem.space.colors} colors: {state}", None)
