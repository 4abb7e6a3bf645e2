"""A repair for a finite set. Of the edits that win on it, one that also holds on the next sizes is preferred."""

import itertools

from adversary.base.runtime.budget import Budget
from adversary.synthesis import finishing
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.suite import Trials
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.mending.patches import polished
from adversary.synthesis.mending.patient import Patient
from adversary.synthesis.mending.survivors import Mender
from adversary.synthesis.result import Change
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.rule_lines import Find
from games.graph import Graph
from games.set_kinds import GraphSet

_EDITING, _POLISHING = 2_000_000, 2_500_000_000
_NEXT_SIZES, _MOST_FURTHER, _MOST_STATES = 3, 1000, 200_000


class SetRepair:
    """`work.result` and `changes` are always true to what has been shown so far."""

    def __init__(self, patient: Patient, work: Synthesizer) -> None:
        self._patient, self._work, self._budget = patient, work, work.budget
        self.changes: tuple[Change, ...] = ()

    def run(self) -> None:
        patient, work = self._patient, self._work
        problem = patient.close_to(work.problem())
        if patient.editable:
            self._edit(patient.editable, problem)
        if not work.result.strategy:
            found = work.search(problem, polish=lambda at: polished(at, patient.decision, _POLISHING, self._budget))
            if not isinstance(found, Find):
                return work.conclude(problem, found)
            self._accept(patient.with_patches(found), found.table, problem)
        return work.look_beyond()

    def _edit(self, original: Draft, problem: Problem) -> None:
        patient, space, budget = self._patient, problem.space, self._budget
        examiner, trials = Examiner(problem.graphs, space.model), Trials(problem.graphs, space, budget)
        loser, table = patient.examined(original, examiner)
        if loser is None:
            return self._accept(original, table, problem)
        trials.add(loser)
        further, reserve = (
            Examiner(_next_sizes(self._work.chosen, budget), space.model, _MOST_STATES),
            budget.remaining / 2,
        )
        mender = Mender(original, trials, space, _EDITING, reserve, budget)
        for draft in itertools.chain(mender.singles(), mender.pairs()):
            loser, table = patient.examined(draft, examiner)
            if loser is None:
                loser = patient.examined(draft, further)[0]
                if loser is None or not self._work.result.strategy:
                    self._accept(draft, table, problem)
            if loser is None:
                break
            trials.add(loser)
        return None

    def _accept(self, draft: Draft, table: Solution, problem: Problem) -> None:
        work = self._work
        strategy = finishing.verified(
            self._patient.file_with(draft, work.chosen.label), problem, work.workers, self._budget
        )
        self.changes = self._patient.changes(table)
        work.accept(strategy, problem.graphs, work.chosen)


def _next_sizes(chosen: GraphSet, budget: Budget) -> list[Graph]:
    """The first members of its classes that the set leaves out."""
    ranges = (source.at(source.high + more) for more in range(1, _NEXT_SIZES + 1) for source in chosen.classes)
    members = (graph for one in ranges if one.graph_class.can_list(one.high) for graph in one.members(budget.check))
    return list(itertools.islice(members, _MOST_FURTHER))
