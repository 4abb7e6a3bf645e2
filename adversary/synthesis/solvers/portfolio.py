"""The default engine: attempts that can prove, beside restricted ones and the local search, which can only find.

With memory, the game on knowledge sets joins them. All take turns in rounds of counted work, so the answer does not
depend on timing until a limit comes near.
"""

import contextlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs

from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.runtime.threads import in_order
from adversary.base.witnesses.certificates import Proof
from adversary.base.wording import count
from adversary.engines.compiled.layout import UNLIMITED
from adversary.synthesis.solvers.any_memory import AnyMemory
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.attempt import Attempt
from adversary.synthesis.solvers.clause_learning.finders import Finders
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.proof_parts import ProofPart, assemble
from adversary.synthesis.solvers.rule_lines import Find
from games.graph import Graph

if TYPE_CHECKING:
    from adversary.synthesis.solvers.local_search.lane import Lane
    from adversary.synthesis.solvers.local_search.recipes import RunRecord

    Turn = tuple[Attempt | Lane | AnyMemory, int]  # a search, and its work

_FIRST_ROUND, _LONGEST_ROUND = 4_000_000, 200_000_000
# A proof that takes longer than this is split into branches. They use both cores, and their lemmas are shorter.
SPLIT_AFTER, _BRANCHES, _BRANCHES_AT_ONCE = 8, 4, 2
_SPLIT_SOONER = 5  # once all restricted spaces are refuted, and leave a core free
_EVEN_ROUNDS = 6  # for a class: in these, clause learning has its full share even if it is behind
_INTAKE = 64  # graphs
_LANES, _FIRST_LOCAL_ROUND = 4, 4
_MOST_STATES = 200_000  # of a case, if the graphs only stand for a class
_PROOF_GIVEN_UP = "The attempt at a proof was given up ({}); the search for a strategy went on."
_PROOF_UNFINISHED = "The search with {} had ended without a strategy, but its proof was not yet written and checked."
_WON_IN_VAIN = (
    "The solver finds that an agent with enough memory wins, but its strategy has too many states for a rule file, so "
    "that could not be verified."
)


class Portfolio:
    def __init__(self, problem: Problem, workers: int, budget: Budget) -> None:
        self.problem, self._workers, self._budget = problem, workers, budget
        self._examiner = Examiner(problem.graphs, problem.space.model, _MOST_STATES if problem.specimens else UNLIMITED)
        self.can_prove = problem.engines.proving and not problem.space.any_memory  # by clause learning
        self._provers = [self._prover_for(problem)] if self.can_prove else []
        self._game = AnyMemory(problem, budget)
        self._finders = Finders(problem, self._examiner, budget)
        self._lanes: list[Lane] = []
        self._records: list[RunRecord] = []  # of their runs
        self._resting: list[Attempt] = []  # provers that win on all the graphs, until there are more
        self._starved: list[Attempt] = []  # attempts that found no memory in this round
        self._waiting: list[Problem] = []
        self._unwritten: list[Attempt] = []  # refuted branches, whose parts of the proof the next round writes
        self._taken: list[Graph] = []  # by the prover, before it was split
        self._further: list[Graph] = []  # that came after the problem's
        self._past_conflicts = 0
        self._is_split = False
        self.parts: list[ProofPart] = []
        self.rounds = 0

    @property
    def conflicts(self) -> int:
        return self._past_conflicts + sum(prover.driver.conflicts for prover in self._provers)

    @property
    def searches(self) -> "list[Attempt | Lane]":
        awake = (prover for prover in self._provers if prover not in self._resting)
        return [*self._finders.attempts, *awake, *self._lanes]

    @property
    def find(self) -> Find | None:
        return next(filter(None, (search.find for search in (*self.searches, self._game))), None)

    @property
    def is_refuted(self) -> bool:
        return self._game.proof is not None or (
            self.can_prove and not (self._provers or self._waiting or self._unwritten)
        )

    @property
    def remark(self) -> str | None:
        """What the user should know if this ends without an answer, or before its proof is checked."""
        problem, space = self.problem, self.problem.space
        if self._game.is_won_in_vain:
            return _WON_IN_VAIN
        if self._game.proof or (self.can_prove and not self._waiting and all(p.refuted for p in self._provers)):
            return _PROOF_UNFINISHED.format(count(space.colors, "color"))
        if space.any_memory:
            cause = self._game.given_up
        else:
            cause = "memory ran out" if problem.engines.proving and not self.can_prove else None
        remarks = [_PROOF_GIVEN_UP.format(cause)] if cause else []
        if space.any_memory and (problem.specimens or not problem.engines.proving):
            remarks.append(f"Strategies were sought with up to {space.model.memory} memory states.")
        return " ".join(remarks) or None

    def proof(self) -> Proof:
        """Once it is refuted. Of a branch, there are only the `parts`."""
        return self._game.proof or assemble(self.problem.space, self.problem.order(), self.parts)

    def close(self) -> None:
        for search in (*self.searches, *self._resting, *self._unwritten, self._game):
            search.close()

    def solver_at_find(self) -> Attempt:
        """The winner; or for a find of the local search, a new solver that has it as its solution."""
        if isinstance(winner := next(search for search in self.searches if search.find), Attempt):
            return winner
        attempt = Attempt(self.problem, self._examiner, L.Options(logging=False), 1, self._budget)
        attempt.solution = winner.solution
        return attempt

    def take_in(self, graphs: Sequence[Graph], *, are_members: bool) -> None:
        """For a class: more graphs to win on. Only members may enter a proof."""
        self._further += graphs
        for lane in self._lanes:
            lane.pool.add(graphs)
        for graph in graphs if are_members else ():
            self._examiner.add(graph)
            self._game.take_in([graph])
            self._resting.clear()

    def dismiss(self, winner: "Attempt | Lane") -> None:
        """For a class: its find has led nowhere, so it is to look for another."""
        if not isinstance(winner, Attempt):
            winner.close()
        elif winner in self._provers:
            self._resting.append(winner)
        else:
            self._finders.restart(winner)

    def step(self) -> bool:
        """One round. True once there is a find or a proof."""
        work = min(_FIRST_ROUND << min(self.rounds, 16), _LONGEST_ROUND)
        self.rounds += 1
        turns = self._writing_turns(work) if self._unwritten else self._turns(work)
        for part in in_order(turns, self._take_turn, self._workers, self._budget, self._show):
            self._show()
            self.parts += [part] if part else []
        self._make_room()
        self._finders.end_round()
        for lane in self._lanes:
            self._records += lane.ended
            lane.ended = []
        is_due = self.rounds >= (SPLIT_AFTER if self._finders.attempts else min(SPLIT_AFTER, _SPLIT_SOONER))
        if is_due and not self._is_split and self._provers and not self._has_answer():
            self._waiting = [attrs.evolve(self.problem, assumed=branch) for branch in self.problem.branches(_BRANCHES)]
            self._taken, self._is_split = self._provers[0].driver.graphs, True
            self._retire(self._provers[0])
        for prover in [prover for prover in self._provers if prover.refuted]:
            self._retire(prover, is_unwritten=self._is_split)
        while self._waiting and len(self._provers) < _BRANCHES_AT_ONCE and not self._has_answer():
            self._open(self._waiting[0])
            del self._waiting[0]  # only now, so that a limit leaves no branch out of the count
        return self.find is not None or self.is_refuted

    def _has_answer(self) -> bool:
        if any(prover.solution or (prover.refuted and not self._is_split) for prover in self._provers):
            return True
        return self._game.proof is not None or (self.find is not None and not self.problem.specimens)

    def _writing_turns(self, work: int) -> "list[Turn]":
        """Writing a branch takes longer than a round. A core that is free meanwhile goes to the oldest open branch."""
        writing: list[Turn] = [(prover, 0) for prover in self._unwritten]
        self._unwritten = []
        if self.problem.specimens:  # a search without a turn would offer its last find again
            return [*writing, *self._turns(work)]
        going_on = self._provers[: max(0, _BRANCHES_AT_ONCE - len(writing))]
        return [*writing, *((prover, work * 3 // 2) for prover in going_on)]

    def _turns(self, work: int) -> "list[Turn]":
        provers, finders = [prover for prover in self._provers if prover not in self._resting], self._finders.attempts
        if self.problem.specimens:
            share = work // (2 if self.problem.space.model.recolor else 1)  # for the provers, and for the finders
            if self.problem.space.has_color_to_spare and self.rounds > _EVEN_ROUNDS and self._is_local_ahead:
                share //= 10  # with so many colors, clause learning is unlikely to catch up
            proving, finding = share // max(len(provers), 1), share // 3
        else:
            proving, finding = work, work * max(len(provers), 1) // max(2 * len(provers), len(finders), 1)
        local = round(work * self._local_share((proving * len(provers) + finding * len(finders)) / work) / _LANES)
        if local and not self._lanes:
            self._open_lanes()
        turns: list[Turn] = [*((prover, proving) for prover in provers), *((finder, finding) for finder in finders)]
        turns += [(lane, local) for lane in self._lanes]
        knowing = self._game.next_turn(max(work, sum(share for _, share in turns)))
        return [(self._game, knowing), *turns] if knowing else turns

    @property
    def _is_local_ahead(self) -> bool:
        taken = max((graph.size for prover in self._provers for graph in prover.driver.graphs), default=0)
        return any(lane.near_miss and lane.near_miss[0] > taken for lane in self._lanes)

    def _local_share(self, others: float) -> float:
        """In rounds of work, of which clause learning gets `others`. Under write-once that is the stronger engine."""
        problem, recolor = self.problem, self.problem.space.model.recolor
        if not problem.engines.local or not problem.pruning.restricted_spaces:
            return 0
        if not self.can_prove and not (problem.space.any_memory and self._game.is_playing):
            return 3
        if self.rounds < _FIRST_LOCAL_ROUND:
            return 0
        is_ahead, is_early = self._is_local_ahead, self.rounds <= SPLIT_AFTER and not self._is_split
        if not recolor:
            return 0.7 if problem.specimens else 0.5 if is_ahead else 0.2
        if problem.specimens:
            return 4 if is_ahead or is_early else 1
        # While even a restricted space is not refuted, a proof is far off.
        return 4 if is_ahead or self._finders.attempts else 1 if is_early else others / 16

    def _open_lanes(self) -> None:
        from adversary.synthesis.solvers.local_search.lane import Lane
        from adversary.synthesis.solvers.local_search.pool import pool_of

        problem, refuted = self.problem, self._finders.refuted
        pool, examiner = pool_of(problem.specimens or problem.graphs), None if problem.specimens else self._examiner
        pool.add(self._further)
        numbers = range(max(_LANES, self._workers))
        self._lanes = [
            Lane(problem, pool, examiner, number, refuted, self._records, self._budget) for number in numbers
        ]

    def _take_turn(self, _: int, turn: "Turn") -> ProofPart | None:
        search, work = turn
        if isinstance(search, Attempt) and search.refuted:
            with contextlib.closing(search):
                return search.proof_part()
        try:
            search.advance(work)
        except LIMITS:
            if not isinstance(search, Attempt) or not self._outlasts_memory():
                raise
            search.close()
            self._budget.check()  # only a lack of memory leaves the others a chance
            self._starved.append(search)
            return None
        is_whole_proof = search in self._provers and not self._is_split
        return search.proof_part() if isinstance(search, Attempt) and search.refuted and is_whole_proof else None

    def _outlasts_memory(self) -> bool:
        """Whether the local search goes on alone when memory runs out. A branch of a proof ends then."""
        return bool(self._lanes) and not self.problem.assumed and not self._budget.is_limited_by_memory_alone

    def _make_room(self) -> None:
        if self.find and not self.problem.specimens:  # this was the last round
            return
        is_short = self._outlasts_memory() and self._budget.memory_share > 0.85 and not self._has_answer()
        is_starved = any(prover in self._starved for prover in self._provers)
        if is_starved or (is_short and not all(prover.refuted for prover in self._provers)):
            self.can_prove, self._waiting, self._resting, self.parts = False, [], [], []
            for prover in list(self._provers):
                self._retire(prover)
        for attempt in self._finders.attempts:
            if attempt in self._starved:
                self._finders.restart(attempt)
        self._starved.clear()

    def _prover_for(self, problem: Problem) -> Attempt:
        """Calm choices shorten a proof, but delay a find. On a whole write-once set, the prover is the best finder."""
        is_calm = bool(problem.space.model.recolor or problem.assumed or problem.specimens)
        return Attempt(problem, self._examiner, L.Options(calm_first=is_calm), _INTAKE, self._budget)

    def _open(self, branch: Problem) -> None:
        """Most branches are refuted at a glance, and need no turn of their own."""
        prover = self._prover_for(branch)
        self._provers.append(prover)
        prover.advance(_FIRST_ROUND)
        if prover.refuted:
            self.parts.append(prover.proof_part())
            self._retire(prover)
        elif not prover.solution:
            for graph in self._taken:
                if graph not in prover.driver.graphs:
                    prover.driver.add_graph(graph)

    def _retire(self, prover: Attempt, *, is_unwritten: bool = False) -> None:
        if is_unwritten:
            self._unwritten.append(prover)
        else:
            prover.close()
        self._past_conflicts += prover.driver.conflicts
        self._provers.remove(prover)

    def _show(self) -> None:
        facts = [f"{sum(lane.runs for lane in self._lanes):,} local runs"] * bool(self._lanes) + self._game.facts
        if self.can_prove:
            taken = max((len(prover.driver.graphs) for prover in self._provers), default=0)
            facts += [f"{self.conflicts:,} dead ends", f"{taken:,} of {len(self.problem.graphs):,} graphs taken in"]
            facts += [f"{len(self._waiting) + len(self._provers)} branches open"] * self._is_split
        self._budget.progress(f"{self.problem.space.colors} colors: {', '.join(facts)}", None)
