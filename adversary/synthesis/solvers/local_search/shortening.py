"""Fewer and simpler rules that still win on a pool. The moves may change."""

import contextlib
import itertools
from collections.abc import Sequence

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.local_search.driver import LocalDriver, OutgrownError, Recipe
from adversary.synthesis.solvers.local_search.pool import Pool
from adversary.synthesis.solvers.rule_lines import Line
from adversary.synthesis.solvers.space import Space
from games.text import log

_WORK_PER_SECOND, _PHASE, _WORK_PER_RULE = 150_000_000, 3_000_000, 100_000  # effort is counted, so the result repeats
_TEMPERATURES = (0.1, 0.25, 0.1, 0.45, 0.25)  # a rule costs 1
_LEAST_CAP = 2


def shortened(
    lines: Sequence[Line], space: Space, pool: Pool, seconds: float, budget: Budget, seed: int = 0
) -> list[Line]:
    """It ends early once a third of its effort has brought nothing, or when time gets short.

    The kernels cut long searches off, so the caller must verify the result.
    """
    caps = [_LEAST_CAP] * (space.colors + 1)
    for test in (test for line in lines for test in line.needs | line.forbids):
        caps[test.color] = max(caps[test.color], test.least)
    recipe = Recipe(space.capped(caps), seed, temperature=0, listed=True, shortening=True, price=1)
    phases, best = round(seconds * _WORK_PER_SECOND / _PHASE), list(lines)
    with contextlib.suppress(OutgrownError), budget.part() as part:
        driver, idle = LocalDriver(recipe, pool, part, lines=lines), 0
        driver.run(1)  # so that compiling is not taken from its share of the time
        reserve = 0.75 * budget.remaining
        while driver.is_scanning and budget.remaining >= reserve:  # to learn which views arise
            driver.run(_PHASE // 10)
        best = _tidied(driver, len(best))
        for temperature in itertools.islice(itertools.cycle(_TEMPERATURES), phases):
            if 3 * idle > phases:
                break
            if budget.remaining < reserve:
                log.info("Shortening was cut short by the time limit; more seconds may give fewer rules.")
                break
            budget.progress(f"shortening, now at {len(best)} rules", None)
            driver.s.settings.temperature, driver.s.settings.frozen = temperature, False
            driver.run(_PHASE)
            before, best = best, driver.kept_lines()
            idle = idle + 1 if best == before and not driver.is_scanning else 0
        best = _tidied(driver, len(best))
    return best


def _tidied(driver: LocalDriver, rules: int) -> list[Line]:
    """Rules that make the same moves need no case to be played, so they come cheaply."""
    if driver.s.reg.frontier == len(driver.s.pool.order):
        driver.freeze()
        for temperature in _TEMPERATURES[-2:] + _TEMPERATURES[:1]:
            driver.s.settings.temperature = temperature
            driver.run(min(_WORK_PER_RULE * rules, 20 * _PHASE))
    return driver.kept_lines()
