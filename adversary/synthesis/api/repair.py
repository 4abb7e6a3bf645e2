"""`repair`."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import TYPE_CHECKING

import attrs

from adversary.base import options as o
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.runtime.resources import worker_count
from adversary.engines.oracle import Oracle
from adversary.synthesis import finishing
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import (
    Colors,
    MemoryStates,
    Request,
    Restrict,
    Seed,
    advice,
    model_for,
    parse_number_of_states,
)
from adversary.synthesis.result import Change, Repair
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import Space, as_action, restrictions_named
from games.rules import STAY, Action, Decision, Failure, View
from games.sets import graph_set
from strategies.base import Strategy, model_of
from strategies.rules import Rules, exact_rules

if TYPE_CHECKING:
    from adversary.synthesis.solvers.portfolio import Portfolio

_WORK_PER_TRY, _POLISHING = 10_000_000, 2_500_000_000
_PATIENCE = 12  # tries without progress, for each changed view


@o.checked
def repair(
    strategy: o.Strategy,
    graphs: o.Graphs,
    colors: Colors,
    *,
    recolor: o.Recolor = None,
    memory_states: MemoryStates = None,
    restrict: Restrict = (),
    seed: Seed = 0,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Repair:
    """A strategy that wins on all the graphs and differs from the given one on few views; not always the fewest."""
    budget = Budget(seconds, max_memory, progress)
    original = budget.loaded(strategy)
    own_states = model_of(original).memory
    states = own_states if memory_states is None else parse_number_of_states(memory_states)
    space = Space(colors, model_for(original, recolor, states), restrictions_named(restrict))
    oracle = Oracle(original, attrs.evolve(space.model, memory=max(own_states, space.model.memory)), budget)
    work, changes = (
        Synthesizer(graph_set(graphs), Request(space, worker_count(workers), seed=seed), budget),
        list[Change](),
    )
    with budget.running():
        problem = attrs.evolve(work.problem(), prefer=partial(advice, oracle.answer, oracle.model), close=True)
        found = work.search(problem, polish=lambda portfolio: _polished(portfolio, oracle.decide, budget))
        if isinstance(found, Find):
            table = found.table
            changes = [
                Change(view, _before(oracle, view), as_action(table[view], view), space.model.memory > 1)
                for view in _changed(table, oracle.decide)
            ]
            work.accept(_rule_file(work, oracle.strategy, problem, table, changes), problem.graphs, work.chosen)
            work.look_beyond()
        else:
            work.conclude(problem, found)
    shared = attrs.asdict(work.final(), recurse=False)
    return Repair(**shared, original=oracle.strategy.name, changes=tuple(changes if work.result.strategy else ()))


def _before(oracle: Oracle, view: View) -> Action:
    decision = oracle.decide(view)
    return oracle.answer(view) if isinstance(decision, Failure) else as_action(decision, view)


def _changed(solution: Solution, original: Callable[[View], Decision]) -> list[View]:
    return sorted(view for view, choice in solution.items() if choice != original(view))


def _polished(portfolio: "Portfolio", original: Callable[[View], Decision], budget: Budget) -> Find:
    """Undo a change at a time. The other changed views, and a few more, are free to make up for it."""
    attempt = portfolio.solver_at_find()
    best, driver, rng = attempt.solution, attempt.driver, Random(portfolio.problem.seed)
    assert best is not None
    work, reserve, idle = _POLISHING, budget.remaining / 4, 0
    while (changed := _changed(best, original)) and idle < _PATIENCE * len(changed) and work > 0:
        if budget.remaining < reserve:
            break
        budget.progress(f"repaired; undoing changes, now at {len(changed)}", None)
        loose = rng.choice([0, 0.1, 0.3])
        kept = [rng.choice(changed), *(view for view in sorted(best.keys() - changed) if rng.random() >= loose)]
        wishes = [(view, original(view)) for view in kept]
        driver.assume(
            [
                driver.literal(view, wish)
                for view, wish in wishes
                if wish in driver.space.choices(driver.space.slot(view))
            ]
        )
        work -= _WORK_PER_TRY - attempt.advance(_WORK_PER_TRY) + 10_000 * len(kept)
        idle += 1
        if attempt.solution and (count := len(_changed(attempt.solution, original))) <= len(changed):
            best, idle = attempt.solution, idle * (count == len(changed))
    return Find(portfolio.problem.space, best)


def _rule_file(
    work: Synthesizer, original: Strategy, problem: Problem, solution: Solution, changes: list[Change]
) -> Rules:
    """The changed views first, and then the original: its own rules if it has any that fit, or else new ones."""
    space, budget, on = problem.space, work.budget, work.chosen.label
    changed = {change.view: change.after for change in changes}
    rules = exact_rules(changed, space.model)
    if (
        isinstance(original, Rules)
        and original.colors <= space.colors
        and original.memory <= space.model.memory
        and all(rule.to is not STAY for rule in original.rules)
    ):
        rules += original.rules
    else:
        unchanged = Find(space, {view: solution[view] for view in solution.keys() - changed})
        rules += [line.as_rule() for line in unchanged.lines(budget)]
    comment = f"A repair of {original.name}, verified on {on}. The first {len(changes)} rules are the changes."
    return finishing.verified_rules(rules, problem, original, comment, work.workers, budget)
