"""The game as one of the searches that take turns. It is played on the graphs up to a size, and then up to the next."""

import contextlib
from collections.abc import Sequence

from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Proof
from adversary.synthesis.solvers.knowledge.driver import KnowledgeGame
from adversary.synthesis.solvers.knowledge.refutation import Family
from adversary.synthesis.solvers.knowledge.state_merging import strategy_of
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.rule_lines import Find
from games.graph import Graph

_WORK_PER_FUEL, _WORK_PER_GAME, _WORK_PER_GRAPH = 2, 100_000, 10_000  # in the units of the clause-learning search


class KnowledgeLane:
    """It gives a find only for a finite set, and if any number of states will do."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._graphs, self._budget = problem, list(problem.graphs), budget
        self._memory = contextlib.ExitStack()
        self._game: KnowledgeGame | None = None
        self.won_up_to = self.work = self.sets = 0
        self.proof: Proof | None = None
        self.find: Find | None = None
        self.is_won_in_vain = False  # the strategy has more states than a rule file can

    @property
    def is_won(self) -> bool:
        return all(graph.size <= self.won_up_to for graph in self._graphs)

    def take_in(self, graphs: Sequence[Graph]) -> None:
        """A game that is being played goes on without them."""
        self._graphs += graphs
        self.won_up_to = min([self.won_up_to, *(graph.size - 1 for graph in graphs)])

    def close(self) -> None:
        self._game = None
        self._memory.close()

    def advance(self, work: int) -> None:
        end = self.work + work
        while self.work < end and not self.proof and not self.is_won:
            game = self._game or self._begin()
            before, is_won = game.work, game.run(max(1, (end - self.work) // _WORK_PER_FUEL))
            self.work += _WORK_PER_FUEL * (game.work - before)
            self.sets = int(game.g.reg.sets)
            if is_won is not None:
                self._conclude(game, is_won)

    def _begin(self) -> KnowledgeGame:
        size, space = min(graph.size for graph in self._graphs if graph.size > self.won_up_to), self._problem.space
        graphs = sorted((graph for graph in self._graphs if graph.size <= size), key=lambda graph: graph.size)
        self.work += _WORK_PER_GAME + _WORK_PER_GRAPH * len(graphs)
        part = self._memory.enter_context(self._budget.part())
        self._game = KnowledgeGame(graphs, space.colors, space.model.recolor, part)
        return self._game

    def _conclude(self, game: KnowledgeGame, is_won: bool) -> None:
        space, size = self._problem.space, game.graphs[-1].size
        with self._budget.part() as part:
            if not is_won:
                self.proof = Family(game, part).proof()
            elif len(game.graphs) == sum(graph.size <= size for graph in self._graphs):
                self.won_up_to = size
            if self.is_won and space.any_memory and not self._problem.specimens:
                if table := strategy_of(game, part):
                    self.find = Find(space.with_states(1 + max(view.memory for view in table)), table)
                self.is_won_in_vain = not table
        self.close()
