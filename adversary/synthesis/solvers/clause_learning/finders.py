"""Clause learning in restricted spaces, where strategies turn up sooner. Its failing shows nothing."""

import attrs

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.attempt import Attempt
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.space import ALWAYS_PAINT, BLANK_FIRST, NO_ERASING, PRESENCE_ONLY, Space

_LARGE, _TOO_LARGE = 100_000, 2_000_000  # variables
_AT_ONCE, _FIRST_STINT = 3, 20  # for a class: spaces; rounds until one must let the next have a turn
_GREATEST_CAP = 4
_FINDING = L.Options(logging=False, conflict_weight=0.0, state_weight=1.0)
_FINDING_HARDER = L.Options(logging=False, conflict_weight=1.0, state_weight=0.5)
_ORDERLY = ALWAYS_PAINT, BLANK_FIRST

_Plan = tuple[Problem, L.Options]


def _finding_plans(problem: Problem) -> list[_Plan]:
    if not problem.pruning.restricted_spaces or not problem.engines.finding or problem.space.colors == 0:
        return []
    fresh = problem if problem.close or not problem.space.model.recolor else attrs.evolve(problem, prefer=None)
    plans = _for_class(problem) if problem.specimens else _for_set(problem)
    return [
        (attrs.evolve(fresh, space=narrowed), options)
        for narrowed, options in dict.fromkeys(_with_fewer_states(problem, plans))
        if all(choice in narrowed.choices(narrowed.slot(view)) for view, choice in problem.assumed)
    ]


def _with_fewer_states(problem: Problem, plans: list[tuple[Space, L.Options]]) -> list[tuple[Space, L.Options]]:
    """Each space comes with one state, two, and all. For a set, whose spaces run at once, only the first gets two."""
    if problem.prefer:
        return plans
    most = problem.space.model.memory
    return [
        (space.with_states(states), options)
        for place, (space, options) in enumerate(plans)
        for states in (1, min(2, most) if problem.specimens or place == 0 else most, most)
    ]


def _write_once(space: Space) -> Space:
    """A write-once strategy also wins with recoloring, and is far easier to find."""
    return space if space.sketch else attrs.evolve(space, model=attrs.evolve(space.model, recolor=False))


def _for_set(problem: Problem) -> list[tuple[Space, L.Options]]:
    """The spaces in which strategies have turned up fastest."""
    space = problem.space
    once = space if problem.close else _write_once(space)  # a repair keeps its model
    plans = [(once.narrowed(*_ORDERLY), _FINDING)]
    if not space.model.recolor:
        # A strategy under repair tells the colors apart, and its last color is the likeliest to be spare.
        homes = {1, space.colors} if problem.prefer or space.sketch else {1}
        plans += [(space.narrowed(*_ORDERLY, home=home), _FINDING_HARDER) for home in sorted(homes)]
        return [*plans, (space.narrowed(ALWAYS_PAINT), _FINDING_HARDER), (space, _FINDING)]
    plans.append((once, _FINDING))
    if not problem.close:  # a wish is for one view, and not for all that look alike
        plans += [(space.narrowed(PRESENCE_ONLY, *more), _FINDING_HARDER) for more in ([], [NO_ERASING])]
    return plans


def _for_class(problem: Problem) -> list[tuple[Space, L.Options]]:
    """From coarse to fine."""
    space, degree = problem.space, max(len(around) for graph in problem.graphs for around in graph.adjacency)
    caps = [(blank, cap) for cap in range(1, min(degree, _GREATEST_CAP) + 1) for blank in (1, cap)]
    kinds = _write_once(space).narrowed(*_ORDERLY), _write_once(space), space
    return [(kind.capped([blank, *[cap] * space.colors]), _FINDING_HARDER) for blank, cap in caps for kind in kinds]


class Finders:
    def __init__(self, problem: Problem, examiner: Examiner, budget: Budget) -> None:
        self._examiner, self._budget = examiner, budget
        self._waiting = [(plan, problem.seed) for plan in _finding_plans(problem)]
        self._at_once = _AT_ONCE if problem.specimens else len(self._waiting)
        self._rounds, self._stint = 0, _FIRST_STINT
        self._begun: dict[Attempt, int] = {}  # those at work, with the round in which they began
        self.refuted: list[Space] = []
        self._fill()

    @property
    def attempts(self) -> list[Attempt]:
        return list(self._begun)

    def end_round(self) -> None:
        self._rounds += 1
        for attempt in self.attempts:
            if attempt.refuted:
                self.refuted += [] if attempt.problem.assumed else [attempt.problem.space]
                self._retire(attempt)
        idle = [attempt for attempt in self._begun if not attempt.solution]
        largest = max(idle, key=lambda attempt: attempt.driver.variables, default=None)
        if largest and largest.driver.variables > (_LARGE if self._budget.memory_share > 0.4 else _TOO_LARGE):
            self.restart(largest)
        elif idle and self._waiting and self._rounds > self._begun[idle[0]] + self._stint:
            self._stint += self._stint // 4
            self.restart(idle[0])
        self._fill()

    def restart(self, attempt: Attempt) -> None:
        """It begins again when its turn comes, with its choices in another order."""
        self._waiting.append(((attempt.problem, attempt.driver.s.options), attempt.problem.seed + self._rounds))
        self._retire(attempt)

    def _retire(self, attempt: Attempt) -> None:
        attempt.close()
        del self._begun[attempt]

    def _fill(self) -> None:
        while self._waiting and len(self._begun) < self._at_once:
            (problem, options), seed = self._waiting.pop(0)
            if not problem.specimens or not any(map(problem.space.lies_within, self.refuted)):
                self._begun[attempt := Attempt(problem, self._examiner, options, 1, self._budget)] = self._rounds
                if seed:
                    attempt.driver.shuffle(seed)
