"""A repair for a whole class. It counts only with a theorem."""

import functools
import itertools
from collections.abc import Iterable
from random import Random
from typing import Any

import attrs

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.base.verdict import Verdict
from adversary.checkers.saved_theorem import accept
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.suite import Trials, choice_in
from adversary.synthesis.finite_sets.search import blank_result
from adversary.synthesis.mending.patches import polished
from adversary.synthesis.mending.patient import Patient
from adversary.synthesis.mending.survivors import Mender
from adversary.synthesis.request import Request, confirm
from adversary.synthesis.result import Change
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.space import Space
from adversary.synthesis.whole_classes.appraisal import hunted_loss, provable_around, theorem_for
from adversary.synthesis.whole_classes.specimens import specimens
from games.graph import Graph
from games.set_kinds import WholeClass
from strategies.caps import caps_of
from strategies.rules import Rules

_EDITING, _POLISHING, _MOST_STATES = 8_000_000, 600_000_000, 200_000
_QUICK_HUNT, _LONG_HUNT = 100_000, 1_000_000
_FIRST_PROOF, _LONG_PROOF, _MOST_PROSPECTS = 100_000, 600_000, 3
_WORK_PER_OPEN_DRAFT, _WIDER_GRAPHS, _MOST_REPEATS = 300_000, 10, 3
_FIRST_GRAPHS, _FIRST_SIZE = 150, 10  # that the patches must win on


class ClassRepair:
    """`result` and `changes` are always true to what has been shown so far."""

    def __init__(self, patient: Patient, whole: WholeClass, request: Request, budget: Budget) -> None:
        self._patient, self._whole, self._request, self._budget = patient, whole, request, budget
        self._rng, self._space = Random(request.seed), request.space
        self._graphs: list[Graph] = []
        self._losers: list[Graph] = []  # beyond those
        self._prospects: list[Draft] = []  # neither refuted nor proved
        self._patched = set[Draft]()
        self._provable = provable_around(whole)
        self.result = blank_result(request, whole.label)
        self.changes: tuple[Change, ...] = ()

    def run(self) -> None:
        self._graphs = specimens(self._whole, self._budget.check)
        self._examiner = Examiner(self._graphs, self._space.model, _MOST_STATES)
        self._trials = Trials(self._graphs, self._space, self._budget)
        if original := self._patient.editable:
            mender = Mender(original, self._trials, self._space, _EDITING, self._budget.remaining / 5, self._budget)
            if self._try([original]) or self._try(mender.singles()) or self._try(mender.pairs()):
                return
        self._patch()

    def _update(self, **fields: Any) -> None:
        self.result = attrs.evolve(self.result, **fields)

    def _try(self, drafts: Iterable[Draft]) -> bool:
        """Whether one is proved. The first few that stay open get a longer proof at the end."""
        if any(self._judge(draft, _FIRST_PROOF) for draft in drafts):
            return True
        prospects, self._prospects = self._prospects[:_MOST_PROSPECTS], []
        is_proved = any(self._judge(draft, _LONG_PROOF) for draft in prospects)
        self._prospects = []
        return is_proved

    def _judge(self, draft: Draft, work: int) -> bool:
        whole, budget = self._whole, self._budget
        loser, table = self._patient.examined(draft, self._examiner)
        strategy = self._patient.file_with(draft, whole.label)
        if not (loser := loser or hunted_loss(strategy, whole, _QUICK_HUNT, self._rng, budget)):
            theorem, is_open = theorem_for(strategy, whole, work, budget)
            if theorem and self._obeys_at_all_sizes(strategy, bytes(theorem)):
                self.changes = self._patient.changes(table)
                self._update(verdict=Verdict.FOUND, strategy=strategy, theorem=theorem, graphs=len(self._graphs))
                self._update(remark=None)
                return True
            if not (loser := hunted_loss(strategy, whole, _LONG_HUNT, self._rng, budget)):
                self._leave_open(draft, strategy, is_open)
                return False
        self._trials.add(loser)
        self._losers.append(loser)
        return False

    @functools.cached_property
    def _wider_graphs(self) -> list[Graph]:
        return specimens(self._provable, self._budget.check)[:_WIDER_GRAPHS]

    def _leave_open(self, draft: Draft, strategy: Rules, is_open: bool) -> None:
        """It seems to win on the class. A loss on the larger one that a theorem needs can still guide the edits."""
        self._trials.work += _WORK_PER_OPEN_DRAFT
        is_wider = self._provable != self._whole
        for graph in self._wider_graphs if is_wider else ():
            self._trials.add(graph)
        if is_wider and (loser := hunted_loss(strategy, self._provable, _QUICK_HUNT, self._rng, self._budget)):
            self._trials.add(loser)
        elif is_open and self._trials.passes(draft):
            self._prospects.append(draft)
        if draft == self._patient.editable:
            self._update(remark="The given rules themselves were neither refuted nor proved.")

    def _obeys_at_all_sizes(self, strategy: Rules, theorem: bytes) -> bool:
        """The theorem has asked about every view that arises."""
        views = accept(theorem, self._budget).closed.statement.views if self._space.restrictions else ()
        return all(choice_in(self._space, strategy, view) for view in views)

    def _patch(self) -> None:
        """Patches for a few members, and again with each graph that refutes them. They count as coarsely as may be."""
        small = [graph for graph in self._graphs if graph.size <= _FIRST_SIZE][:_FIRST_GRAPHS] or self._graphs[:1]
        finer, repeats, self._losers = 0, 0, []
        for seed in itertools.count(self._request.seed):
            graphs = sorted(dict.fromkeys([*small, *self._losers]), key=lambda graph: graph.size)
            request = self._request._replace(space=self._coarse_space(graphs, finer), seed=seed)
            with self._budget.part() as part:
                portfolio = Portfolio(self._patient.close_to(request.problem(graphs)), request.workers, part)
                while not portfolio.step():
                    pass
                self._update(dead_ends=self.result.dead_ends + portfolio.conflicts)
                find = portfolio.find and polished(portfolio, self._patient.decision, _POLISHING, part)
            if find and (draft := self._patient.with_patches(find)) in self._patched:
                if (repeats := repeats + 1) == _MOST_REPEATS:
                    raise LimitReached("no further repair is left to try")
            elif find:
                self._patched.add(draft)
                if self._try([draft]):
                    return
            if not find and request.space == self._space:
                self._update(proof=(proof := portfolio.proof()), checked=confirm(proof, self._budget))
                return self._update(verdict=Verdict.IMPOSSIBLE, graphs=len(graphs), proved=True, remark=None)
            finer += not find

    def _coarse_space(self, graphs: list[Graph], finer: int) -> Space:
        """It counts so much further than the original does. Beyond all degrees, it is the space that was asked for."""
        known, degree = caps_of(self._patient.original), max(len(at) for graph in graphs for at in graph.adjacency)
        caps = [max(known.of(color) if known else 1, 1) + finer for color in range(self._space.colors + 1)]
        return self._space if min(caps) >= degree or self._space.sees else self._space.capped(caps)
