"""The loop for one palette: search, refute the candidate or prove it, and take in what refuted it."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import attrs

from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.simplifying import plainer
from adversary.synthesis.finishing import Beyond, rule_file, with_sketch
from adversary.synthesis.request import describe
from adversary.synthesis.solvers.local_search.pool import Pool
from adversary.synthesis.solvers.local_search.shortening import shortened
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.rule_lines import Find, Line
from adversary.synthesis.whole_classes.appraisal import hunted_loss, provable_around, reach_of, theorem_for
from adversary.synthesis.whole_classes.specimens import specimens
from games.graph import Graph
from games.set_kinds import WholeClass
from strategies.rules import Rules

_FIRST_SHORTENING, _FURTHER_SHORTENING = 0.4, 2.0  # seconds, for each candidate and for a prospect
_POLISHES = 4  # further tries once one is proved
_QUICK_HUNT, _LONG_HUNT = 150_000, 1_000_000
_FIRST_PROOF, _PROOF_PER_ROUND, _MOST_PROSPECTS = 50_000, 25_000, 8  # in the prover's steps
_QUICK_REACH, _LONG_REACH = 1.0, 3.0  # seconds


class NearMiss(NamedTuple):
    strategy: Rules
    beyond: Beyond


class Prospect(NamedTuple):
    """A candidate that is neither refuted nor proved."""

    work: int  # for its next proof
    lines: list[Line]


class ClassSearch:
    """`problem` gives the space and the options. Its graphs are filled in here."""

    def __init__(self, whole: WholeClass, problem: Problem, workers: int, budget: Budget) -> None:
        self._whole, self._workers, self._budget = whole, workers, budget
        self._rng = Random(problem.seed)
        self._provable = provable_around(whole)
        members = specimens(whole, budget.check)
        self.problem = attrs.evolve(problem, graphs=members, specimens=list(members))
        self.portfolio, self._pool = Portfolio(self.problem, workers, budget), Pool(members)
        self._is_widened = self._provable == attrs.evolve(whole, low=max(whole.low, self._provable.low))
        self._prospects: list[Prospect] = []
        self._credit = 0  # the work that proofs of prospects may take, so that they do not starve the search
        self._winner = Prospect(_FIRST_PROOF, [])
        self._surveyed: list[Find] = []
        self._has_seen_prospect = False
        self._next_survey = 0  # a round
        self.candidates = 0
        self.near_miss: NearMiss | None = None
        self.proved: tuple[Rules, Theorem] | None = None

    @property
    def rounds(self) -> int:
        return self.portfolio.rounds

    @property
    def remark(self) -> str | None:
        return self.portfolio.remark

    def close(self) -> None:
        self.portfolio.close()

    def step(self) -> bool:
        """One round. True once there is a theorem, or the portfolio has a proof that there can be none."""
        self.portfolio.step()
        if self.portfolio.is_refuted:
            return True
        for search in self.portfolio.searches:
            if (find := search.find) and not self._judge(find.lines(self._budget)):
                self.portfolio.dismiss(search)
            if self.proved:
                return True
        self._revisit()
        self._look_at_unfinished()
        return self.proved is not None

    def polish(self, seconds: float) -> None:
        """Shorten the proved strategy, as long as the shorter one can be proved too."""
        for _ in range(_POLISHES if seconds else 0):
            lines = self._shortened(self._winner.lines, self._pool, seconds)
            if lines == self._winner.lines or self._try(lines, 3 * self._winner.work) is None:
                break
        if self.proved and seconds:
            plainer(self.proved[0].rules, self.problem.graphs, self.problem.space, seconds, self._offer, self._budget)

    def _offer(self, draft: Draft) -> Graph | bool:
        strategy = rule_file(draft, self.problem.space, None, "")
        if loser := hunted_loss(strategy, self._whole, _QUICK_HUNT, self._rng, self._budget):
            return loser
        self._prove(strategy, self._winner._replace(work=max(self._winner.work, 2 * _FIRST_PROOF)))
        return self.proved is not None and self.proved[0] is strategy

    def _judge(self, lines: list[Line]) -> bool:
        """Whether the search that found these rules should go on from them."""
        self.candidates += 1
        self._budget.progress(f"{self.problem.space.colors} colors: judging candidate {self.candidates}", None)
        if self._try(self._shortened(lines, self._pool, _FIRST_SHORTENING), _FIRST_PROOF):
            return True
        if self._is_widened or self.proved:
            return False
        # As far as can be seen it wins on its class. But a theorem needs the larger one.
        self._is_widened = True
        self._take_in(specimens(self._provable, self._budget.check), are_members=False)
        return False

    def _revisit(self) -> None:
        """Simpler rules are proved more often. So a prospect is shortened further, and only then gets more work."""
        self._credit += _PROOF_PER_ROUND
        self._prospects.sort(key=lambda prospect: (prospect.work, len(prospect.lines)))
        del self._prospects[_MOST_PROSPECTS:]
        if not self._prospects or self._prospects[0].work > self._credit:
            return
        work, lines = prospect = self._prospects.pop(0)
        self._credit -= work
        if (variant := self._shortened(lines, self._pool, _FURTHER_SHORTENING)) == lines:
            if self._prove(self._strategy(lines), prospect):
                self._prospects.append(Prospect(3 * work, lines))
        elif self._try(variant, work):
            self._prospects.append(prospect)  # the graph that has refuted the variant will guide the next one

    def _prove(self, strategy: Rules, prospect: Prospect) -> bool:
        """Whether it is still open, so that more work might give a theorem."""
        theorem, is_open = theorem_for(strategy, self._whole, prospect.work, self._budget)
        if theorem:
            strategy.comment = f"Synthesized with {describe(self.problem.space)}, and proved for {self._whole.label}."
            self.proved, self._winner = (strategy, theorem), prospect
        return is_open

    def _try(self, lines: list[Line], work: int) -> Graph | None:
        """Prove the rules; or else look for a graph on which they lose. Returns one that is new to the search."""
        strategy, budget, is_member = self._strategy(lines), self._budget, True
        if not (loser := hunted_loss(strategy, self._whole, _QUICK_HUNT, self._rng, budget)):
            self._prove(strategy, Prospect(work, lines))
            if self.proved and self.proved[0] is strategy:
                return None
            loser = hunted_loss(strategy, self._whole, _LONG_HUNT, self._rng, budget)
            loser = loser or self._note(strategy, _QUICK_REACH if self._has_seen_prospect else _LONG_REACH)[1]
            self._has_seen_prospect |= not loser
        if loser and self._is_worth_a_look(loser.size):
            loser = self._note(strategy, _QUICK_REACH, loser.size)[1] or loser
        elif not loser and self._is_widened and self._provable.name != self._whole.name:
            loser, is_member = hunted_loss(strategy, self._provable, _LONG_HUNT, self._rng, budget), False
        if loser is None and self._is_widened:
            self._prospects.append(Prospect(2 * work, lines))
        if loser is None or loser in self._pool.graphs:
            return None
        self._take_in([loser], are_members=is_member)
        return loser

    def _take_in(self, graphs: Sequence[Graph], *, are_members: bool) -> None:
        self._pool.add(graphs)
        self.portfolio.take_in(graphs, are_members=are_members)

    def _shortened(self, lines: Sequence[Line], pool: Pool, seconds: float) -> list[Line]:
        return shortened(lines, self.problem.space, pool, seconds, self._budget, self._rng.getrandbits(32))

    def _strategy(self, lines: Sequence[Line]) -> Rules:
        space = self.problem.space
        return rule_file(with_sketch(lines, space), space, space.sketch, "")

    @property
    def _best_merit(self) -> tuple[int, ...]:
        return self.near_miss.beyond.merit if self.near_miss else ()

    def _is_worth_a_look(self, lost_size: int) -> bool:
        return not self.proved and self._best_merit < (False, lost_size - 1)

    def _note(
        self, strategy: Rules, seconds: float, lost_size: int | None = None, *, only_if_lost: bool = False
    ) -> tuple[Beyond, Graph | None]:
        """Keep the strategy if it gets furthest. Returns how far, and the smallest lost member if that is in reach."""
        seconds = max(seconds, min(self._budget.elapsed / 50, 10 * seconds))  # a long search can afford a longer look
        beyond, loser = reach_of(strategy, self._whole, seconds, self._workers, self._budget)
        beyond, best = attrs.evolve(beyond, fails_at=beyond.fails_at or lost_size), self.near_miss
        is_better = not best or (beyond.merit, len(best.strategy.rules)) > (best.beyond.merit, len(strategy.rules))
        if is_better and beyond.held_up_to >= beyond.held_from and (loser or not only_if_lost):
            subject = f"{describe(self.problem.space)} for {self._whole.label}"
            strategy.comment = f"Synthesized with {subject}, and not proved.\n{beyond}"
            self.near_miss = NearMiss(strategy, beyond)
        return beyond, loser

    def _look_at_unfinished(self) -> None:
        """Of the strategies that have not yet won all specimens, look at the one that got furthest."""
        if self.rounds < self._next_survey:
            return
        misses = [search.near_miss for search in self.portfolio.searches if search.near_miss]
        fresh = [(size, find) for size, find in misses if not any(find is known for known in self._surveyed)]
        self._surveyed = [find for _, find in misses]
        size, find = max(fresh, key=lambda miss: miss[0], default=(0, None))
        if find is None or not self._is_worth_a_look(size) or not (lines := find.lines(self._budget)):
            return
        before, (beyond, loser) = self._best_merit, self._note(self._strategy(lines), _QUICK_REACH, only_if_lost=True)
        if not loser:  # its size is out of reach for now
            self._next_survey = self.rounds * 3 // 2
        won = [graph for graph in self.problem.graphs if graph.size <= beyond.held_up_to]
        if won and loser and before < (False, beyond.held_up_to):
            short = self._shortened(lines, Pool(won), _FIRST_SHORTENING / 2)
            self._note(self._strategy(short), _QUICK_REACH, only_if_lost=True)
