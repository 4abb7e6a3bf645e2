"""A repair for a finite set. Of the edits that win on it, one that also holds on the next sizes is preferred."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import attrs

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
from games.rules import Decision, LegalAction, View
from games.set_kinds import GraphSet

if TYPE_CHECKING:
    from adversary.synthesis.solvers.portfolio import Portfolio

_EDITING, _POLISHING, _POLISHING_A_SIZE = 2_000_000, 2_500_000_000, 400_000_000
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
            self._patch(problem)
        work.look_beyond()

    def _patch(self, whole: Problem) -> None:
        """Changes are undone far more easily on small graphs. So it goes up by sizes, each from the last table."""
        patient, work, table, effort = self._patient, self._work, Solution(), _POLISHING
        while True:
            problem = attrs.evolve(whole, prefer=partial(_wish, table, patient.decision))
            graphs = _up_to_first_loss(problem, self._budget) if effort >= 2 * _POLISHING_A_SIZE else whole.graphs
            problem, is_last = attrs.evolve(problem, graphs=graphs), len(graphs) == len(whole.graphs)
            allowance = (effort, 1.0) if is_last else (_POLISHING_A_SIZE, 0.25)
            found = work.search(problem, polish=partial(self._polished, *allowance))
            if not isinstance(found, Find):
                work.conclude(problem, found)
                return work.update(graphs=len(whole.graphs))
            if is_last:
                return self._accept(patient.with_patches(found), found.table, whole)
            table, effort = found.table, effort - _POLISHING_A_SIZE

    def _polished(self, effort: int, share_of_time: float, portfolio: "Portfolio") -> Find:
        with self._budget.part(share_of_time * self._budget.remaining) as part:
            return polished(portfolio, self._patient.decision, effort, part)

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


def _wish(table: Solution, original: Callable[[View], Decision], view: View) -> Decision:
    return table[view] if view in table else original(view)


def _up_to_first_loss(problem: Problem, budget: Budget) -> Sequence[Graph]:
    """The graphs up to the first size at which the preferred choices lose; or all."""
    space, prefer = problem.space, problem.prefer

    def candidate(view: View) -> LegalAction | None:
        wish = prefer(view) if prefer else None
        return next((choice for choice in space.choices(space.slot(view)) if choice == wish), None)

    losers = Examiner(problem.graphs, space.model).examine(candidate, 1, budget)[0]
    return [graph for graph in problem.graphs if graph.size <= losers[0].size] if losers else problem.graphs


def _next_sizes(chosen: GraphSet, budget: Budget) -> list[Graph]:
    """The first members of its classes that the set leaves out."""
    ranges = (source.at(source.high + more) for more in range(1, _NEXT_SIZES + 1) for source in chosen.classes)
    members = (graph for one in ranges if one.graph_class.can_list(one.high) for graph in one.members(budget.check))
    return list(itertools.islice(members, _MOST_FURTHER))
