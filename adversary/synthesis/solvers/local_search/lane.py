"""Runs of the local search, one after the other, each until it stalls."""

import contextlib
import copy
import itertools
from collections.abc import Sequence
from random import Random

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.local_search.driver import LocalDriver, OutgrownError
from adversary.synthesis.solvers.local_search.pool import Pool
from adversary.synthesis.solvers.local_search.recipes import RunRecord, draw_recipe, plain_recipe
from adversary.synthesis.solvers.luby import luby
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.rule_lines import Find, Line, lines_for
from adversary.synthesis.solvers.space import Space
from games.rules import Failure, LegalAction, View, decide
from strategies.rules import Rules

_PATIENCE, _SLICE = 50_000_000, 10_000_000  # work without progress that ends the shortest runs; between two looks
_LONGEST = 25  # times its patience, however far a run gets. One that needs more has mostly taken a wrong turn
_LONGEST_PLAIN = 10
_WORK_PER_STATE, _INTAKE = 6, 3
_ONE_FREE_IN = 4  # lanes; the others keep to plain rules where those are promising
_MOST_WISHES = 1500  # views, from which a wish is turned into rules


class Lane:
    """With an examiner, a find has won on all its graphs; without one, on the pool.

    `refuted` and `records` may grow between two turns. `ended` collects the records of its own runs.
    """

    def __init__(
        self,
        problem: Problem,
        pool: Pool,
        examiner: Examiner | None,
        number: int,
        refuted: Sequence[Space],
        records: Sequence[RunRecord],
        budget: Budget,
    ) -> None:
        self.problem, self.pool, self._examiner = problem, copy.copy(pool), examiner
        self._refuted, self._records, self._budget = refuted, records, budget
        self.ended: list[RunRecord] = []
        self._rng = Random(f"{problem.seed} {number} {problem.assumed}")
        self._is_plain = number % _ONE_FREE_IN > 0
        self._memory = contextlib.ExitStack()
        self._driver: LocalDriver | None = None
        self.runs = self._spent = self._deadline = self._longest = 0
        self.find: Find | None = None
        self.near_miss: tuple[int, Find] | None = None  # the best so far; it wins on all graphs below this size

    @property
    def solution(self) -> Solution | None:
        return self.find and self.find.table

    def close(self) -> None:
        """Ends the current run. The next `advance` begins another."""
        self._driver = None
        self._memory.close()

    def advance(self, work: int) -> None:
        self.find = None
        while work > 0 and not self.find:
            try:
                work -= self._go_on(self._driver or self._begin(), min(work, _SLICE))
            except OutgrownError:
                work -= _SLICE
                self.close()

    def _begin(self) -> LocalDriver:
        plain = plain_recipe(self.problem, self._refuted, self._rng) if self._is_plain else None
        recipe = plain or draw_recipe(self.problem, self.runs, self._refuted, self._records, self._rng)
        self.runs, self._spent, self._deadline = self.runs + 1, 0, _PATIENCE * luby(self.runs)
        self._longest = (_LONGEST_PLAIN if plain else _LONGEST) * self._deadline
        part = self._memory.enter_context(self._budget.part())
        lines = self._wished_lines(recipe.space) if recipe.ballast and recipe.listed else []
        recipe = recipe._replace(listed=False) if recipe.ballast and not lines else recipe
        self._driver = LocalDriver(
            recipe, self.pool, part, wish=self.problem.prefer if recipe.ballast else None, lines=lines
        )
        return self._driver

    def _wished_lines(self, space: Space) -> list[Line]:
        """None at all if the space has too many views."""
        if (wish := self.problem.prefer) is None or space.caps is None or space.sketch:
            return []
        counts = list(itertools.islice(itertools.product(*(range(cap + 1) for cap in space.caps)), _MOST_WISHES))
        if len(counts) * len(space.caps) * space.model.memory > _MOST_WISHES:
            return []
        arounds = [[color for color, count in enumerate(tally) for _ in range(count)] for tally in counts]
        views = itertools.starmap(View, itertools.product(range(space.colors + 1), arounds, range(space.model.memory)))
        wishes = {view: choice for view in views for choice in space.choices(space.slot(view)) if choice == wish(view)}
        return lines_for(wishes, space.model, self._budget)

    def _go_on(self, driver: LocalDriver, work: int) -> int:
        """Returns the work that it took. A run that gets further earns time in proportion to its age."""
        reach, (solved, left) = driver.reach, driver.run(work)
        self._spent += work - left
        patience = _PATIENCE * luby(self.runs - 1)
        if solved:
            self._longest = self._spent + _LONGEST * patience
        if driver.reach > reach:
            self._deadline = min(self._spent + max(patience, self._spent), self._longest)
        if solved:
            return work - left + self._examine(driver)
        if (size := driver.open_size) and (not self.near_miss or size > self.near_miss[0]):
            self.near_miss = size, _find_of(driver)
        if self._spent > self._deadline:
            self.ended += [RunRecord(driver.reach, driver.recipe)] * (not driver.recipe.ballast)
            self.close()
        return work - left

    def _examine(self, driver: LocalDriver) -> int:
        find = _find_of(driver)
        if self._examiner is None:
            self.find = find
            return 0
        space = find.space
        rules = Rules((line.as_rule() for line in find.listed or ()), colors=space.colors, memory=space.model.memory)

        def candidate(view: View) -> LegalAction | None:
            slot = space.slot(view)
            choice = slot.fixed or find.table.get(slot.view) or decide(rules, slot.view, space.model)
            return choice if not isinstance(choice, Failure) and choice in space.choices(slot) else None

        refuting, used, states = self._examiner.examine(candidate, _INTAKE, self._budget)
        if not refuting:
            self.find = find._replace(table=used)
        elif fresh := [graph for graph in refuting if graph not in self.pool.graphs]:
            self.pool.add(fresh)
        else:
            driver.search_deeper()
        return _WORK_PER_STATE * states


def _find_of(driver: LocalDriver) -> Find:
    return Find(driver.recipe.space, driver.kept_table(), driver.kept_lines() if driver.recipe.listed else None)
