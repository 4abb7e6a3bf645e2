"""The last resort: a winning table that departs from a strategy on few views, and a rule for each of those."""

from collections.abc import Callable
from random import Random
from typing import TYPE_CHECKING

import attrs

from adversary.base.runtime.budget import Budget
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.suite import rules_of
from adversary.synthesis.solvers.problem import Solution
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import Space, as_action
from games.rules import Decision, LegalAction, View, decide
from strategies.rules import Count, Rule, exact_rules

if TYPE_CHECKING:
    from adversary.synthesis.solvers.portfolio import Portfolio

_WORK_PER_TRY = 10_000_000
_PATIENCE = 12  # tries without progress, for each changed view


def changed_views(solution: Solution, original: Callable[[View], Decision]) -> list[View]:
    return sorted(view for view, choice in solution.items() if choice != original(view))


def polished(portfolio: "Portfolio", original: Callable[[View], Decision], work: int, budget: Budget) -> Find:
    """Undo a change at a time. The other changed views, and a few more, are free to make up for it."""
    attempt = portfolio.solver_at_find()
    best, driver, rng = attempt.solution, attempt.driver, Random(portfolio.problem.seed)
    assert best is not None
    reserve, idle = budget.remaining / 4, 0
    while (changed := changed_views(best, original)) and idle < _PATIENCE * len(changed) and work > 0:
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
        if attempt.solution and (count := len(changed_views(attempt.solution, original))) <= len(changed):
            best, idle = attempt.solution, idle * (count == len(changed))
    return Find(portfolio.problem.space, best)


def patched(draft: Draft, find: Find) -> Draft:
    """The patches stand first. One may catch a stay of the draft, and then the view before that needs one too."""
    patches, space = dict[View, Rule](), find.space
    while True:
        whole = (*(patches[view] for view in sorted(patches)), *draft)
        rules = rules_of(whole, space)
        if not (wrong := [view for view, choice in find.table.items() if decide(rules, view, space.model) != choice]):
            return whole
        patches |= {(seen := space.slot(view).view): _patch(seen, find.table[view], space) for view in wrong}


def _patch(view: View, choice: LegalAction, space: Space) -> Rule:
    """Under caps, it is for all views that look like this one."""
    (rule,) = exact_rules({view: as_action(choice, view)}, space.model)
    counts = [(color, view.neighbors.count(color), cap) for color, cap in enumerate(space.caps or ()) if cap]
    if not space.caps or (all(space.caps) and all(count < cap for _, count, cap in counts)):
        return rule
    tests = (Count(color, ">=" if count == cap else "=", count) for color, count, cap in counts)
    return attrs.evolve(rule, tests=tuple(tests))
