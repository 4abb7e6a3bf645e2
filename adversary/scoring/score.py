"""`score`."""

import math
from collections.abc import Sequence
from typing import Any

import attrs

from adversary.budget import LIMITS, Budget, Progress, describe_limit, worker_count
from adversary.engine.oracle import Oracle, Reductions
from adversary.scoring.result import Figures, Score, Scores
from adversary.scoring.tally import Sums
from adversary.verdict import Verdict
from adversary.witness.play import Play, record
from games import sets
from games.errors import InputError
from strategies.catalog import StrategyLike, load_strategy
from strategies.rules import Rules


def score(
    strategies: StrategyLike | Sequence[StrategyLike],
    graphs: sets.Graphs,
    *,
    recolor: bool | None = None,
    without: Sequence[str] = (),
    seconds: float | None = None,
    max_memory: int | str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Scores:
    """Exact figures over all plays of all cases, for one strategy or a list of them."""
    budget = Budget(seconds, max_memory, progress)
    given: Any = strategies if isinstance(strategies, list | tuple) else [strategies]
    if not given:
        raise InputError("there is no strategy to score; give at least one.")
    oracles = [Oracle(load_strategy(strategy), recolor, budget) for strategy in given]
    chosen, reductions, workers = sets.graphs(graphs), Reductions.without(without), worker_count(workers)
    sums: list[dict[int, Sums]] = [{} for _ in oracles]
    longest: list[Play | None] = [None] * len(oracles)
    limit = None
    try:
        from adversary.scoring import compiled

        compiled.add_up(oracles, chosen.members(budget.check), sums, reductions, workers, budget)
        for index, (oracle, total) in enumerate(zip(oracles, map(_total, sums), strict=True)):
            if total.bounded and total.longest:
                walk = compiled.longest_walk(oracle, *total.longest, budget)
                longest[index] = Play(*record(oracle, total.longest[0], walk))
    except LIMITS as error:
        limit = describe_limit(error)
    scores = ranked(
        [
            summed(oracle.strategy.name, oracle.recolor, by_size, _unused_rules(oracle), play)
            for oracle, by_size, play in zip(oracles, sums, longest, strict=True)
        ]
    )
    return Scores(verdict=Verdict.UNKNOWN if limit else Verdict.DONE, on=chosen.label, scores=scores, limit=limit)


def ranked(scores: Sequence[Score]) -> tuple[Score, ...]:
    merits = list(map(_merit, scores))
    return tuple(attrs.evolve(entry, rank=1 + sum(other < _merit(entry) for other in merits)) for entry in scores)


def _total(by_size: dict[int, Sums]) -> Sums:
    total = Sums()
    for size in sorted(by_size):
        total.add(by_size[size])
    return total


def _unused_rules(oracle: Oracle) -> list[str]:
    if not isinstance(strategy := oracle.strategy, Rules):
        return []
    fired = {strategy.first_match(view) for view in list(oracle.answers)}
    return [strategy.label(index) for index in range(len(strategy.rules)) if index not in fired]


def summed(name: str, recolor: bool, by_size: dict[int, Sums], unused: list[str], longest: Play | None) -> Score:
    return Score(
        strategy=name,
        recolor=recolor,
        rank=0,
        smallest_failing_size=min((size for size, part in by_size.items() if part.won < part.cases), default=None),
        by_size={size: Figures(**by_size[size].figures()) for size in sorted(by_size)},
        unused_rules=tuple(unused),
        longest_play=longest,
        **_total(by_size).figures(),
    )


def _merit(entry: Score) -> tuple[Any, ...]:
    """Lower is better."""
    worst = math.inf if entry.worst_moves is None else entry.worst_moves
    return -entry.won, -entry.win_probability, entry.colors_used, worst
