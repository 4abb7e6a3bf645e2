"""`repair`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random
from typing import TYPE_CHECKING

import attrs

from adversary.budget import Budget, Progress
from adversary.engine.oracle import Oracle
from adversary.resources import worker_count
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem, Solution
from adversary.synthesis.proof import assemble
from adversary.synthesis.result import Change, Repair
from adversary.synthesis.setting import confirm, listed, make_space
from adversary.synthesis.space import as_action
from adversary.verdict import Verdict
from games.rules import STAY, Action, Decision, Failure, View
from games.sets import Graphs, graph_set
from strategies.catalog import StrategyLike, load_strategy
from strategies.rules import Rules, exact_rules

if TYPE_CHECKING:
    from adversary.synthesis.attempt import Attempt

_WORK_PER_TRY, _POLISHING = 10_000_000, 2_500_000_000
_PATIENCE = 12  # tries without progress, for each changed view


def repair(
    strategy: StrategyLike,
    graphs: Graphs,
    colors: int,
    *,
    recolor: bool | None = None,
    restrict: Sequence[str] = (),
    seconds: float | None = None,
    max_memory: int | str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Repair:
    """A strategy that wins on all the graphs and differs from the given one on few views; not always the fewest."""
    budget, chosen, workers = Budget(seconds, max_memory, progress), graph_set(graphs), worker_count(workers)
    oracle = Oracle(load_strategy(strategy), recolor, budget)
    space = make_space(colors, oracle.recolor, restrict, None)
    result = Repair(
        verdict=Verdict.UNKNOWN,
        on=chosen.label,
        colors=colors,
        recolor=space.recolor,
        restrictions=tuple(sorted(space.restrictions)),
        original=oracle.strategy.name,
    )
    with budget.running():
        from adversary.synthesis.portfolio import Portfolio

        problem = Problem(listed(chosen, budget), space, prefer=oracle.decide, close=True)
        portfolio = Portfolio(problem, workers, budget)
        while not portfolio.step():
            result = attrs.evolve(result, dead_ends=portfolio.conflicts)
        result = attrs.evolve(result, graphs=len(problem.graphs), read=chosen.receipts)
        if portfolio.winner is None:
            proof = assemble(space, problem.order(), portfolio.parts)
            result = attrs.evolve(result, verdict=Verdict.IMPOSSIBLE, proof=proof, proved=True)
            return attrs.evolve(result, checked=confirm(proof, budget))
        solution = _polished(portfolio.winner, oracle.decide, budget)
        changes = [
            Change(view, _before(oracle, view), as_action(solution[view])) for view in _changed(solution, oracle.decide)
        ]
        repaired = _rule_file(oracle, problem, solution, changes, chosen.label, workers, budget)
        result = attrs.evolve(result, verdict=Verdict.FOUND, strategy=repaired, changes=tuple(changes))
        return attrs.evolve(result, beyond=finishing.try_beyond(repaired, chosen, problem.graphs, workers, budget))
    return attrs.evolve(result, limit=budget.limit, read=chosen.receipts)


def _before(oracle: Oracle, view: View) -> Action:
    decision = oracle.decide(view)
    return oracle.answer(view) if isinstance(decision, Failure) else as_action(decision)


def _changed(solution: Solution, original: Callable[[View], Decision]) -> list[View]:
    return sorted(view for view, choice in solution.items() if choice != original(view))


def _polished(attempt: Attempt, original: Callable[[View], Decision], budget: Budget) -> Solution:
    """Undo a change at a time. The other changed views, and a few more, are free to make up for it."""
    best, driver, rng = attempt.solution, attempt.driver, Random(0)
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
    return best


def _rule_file(
    oracle: Oracle, problem: Problem, solution: Solution, changes: list[Change], on: str, workers: int, budget: Budget
) -> Rules:
    """The changed views first, and then the original: its own rules if it has any that fit, or else new ones."""
    original, space = oracle.strategy, problem.space
    changed = {change.view: change.after for change in changes}
    rules = exact_rules(changed)
    if (
        isinstance(original, Rules)
        and original.colors <= space.colors
        and all(rule.to is not STAY for rule in original.rules)
    ):
        rules += original.rules
    else:
        rules += finishing.short_rules({view: solution[view] for view in solution.keys() - changed}, space, 1, budget)
    comment = f"A repair of {original.name}, verified on {on}. The first {len(changes)} rules are the changes."
    return finishing.verified_rules(rules, problem, original, comment, workers, budget)
