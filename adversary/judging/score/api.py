"""`score`."""

import math
import os
from collections.abc import Sequence
from typing import Annotated, Any

import attrs

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.runtime.resources import worker_count
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Play
from adversary.engines.oracle import Oracle, Reductions
from adversary.engines.recording import record
from adversary.judging.score.result import Figures, Score, Scores
from adversary.judging.score.sums import Sums
from adversary.judging.verify.api import Without
from games.errors import InputError
from games.rules import Model
from games.set_kinds import GraphSet
from games.sets import Graphs, graph_set
from strategies.catalog import StrategyLike
from strategies.rules import Rules

_STRATEGIES = Option(Kind.STRATEGIES, "Built-ins, rule files or functions.", "STRATEGY...")
_ON = Option(Kind.GRAPHS, "The graphs; may be given several times.", "GRAPHS", flag="--on", python_help=o.GRAPHS_HELP)


@o.checked
def score(
    strategies: Annotated[StrategyLike | Sequence[StrategyLike], _STRATEGIES],
    graphs: Annotated[Graphs, _ON],
    *,
    recolor: o.Recolor = None,
    without: Without = (),
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Scores:
    """Exact figures over all plays of all cases, for one strategy or a list of them."""
    budget = Budget(seconds, max_memory, progress)
    given: Any = strategies if isinstance(strategies, list | tuple) else [strategies]
    if not given:
        raise InputError("there is no strategy to score; give at least one.")
    oracles = [Oracle.of(strategy, recolor, budget) for strategy in given]
    names = _distinct_names(given, [oracle.strategy.name for oracle in oracles])
    chosen, reductions, workers = graph_set(graphs), Reductions.without(without), worker_count(workers)
    sums: list[dict[int, Sums]] = [{} for _ in oracles]
    longest: list[Play | None] = [None] * len(oracles)
    with budget.running():
        from adversary.judging.score import compiled

        compiled.add_up(oracles, chosen.members(budget.check), sums, reductions, workers, budget)
        for index, (oracle, total) in enumerate(zip(oracles, map(_total, sums), strict=True)):
            if total.bounded and total.longest:
                walk = compiled.longest_walk(oracle, *total.longest, budget)
                longest[index] = Play(*record(oracle, total.longest[0], walk))
    rows = [
        summed(name, oracle.model, by_size, _unused_rules(oracle), play)
        for name, oracle, by_size, play in zip(names, oracles, sums, longest, strict=True)
    ]
    return scores_of(rows, chosen, budget.limit)


def _distinct_names(given: Sequence[StrategyLike], names: list[str]) -> list[str]:
    """Strategies of one name are called as they were given, as in good/s.py:f, or else by their place in the list."""
    names = [
        os.fspath(spec) if names.count(name) > 1 and isinstance(spec, str | os.PathLike) else name
        for spec, name in zip(given, names, strict=True)
    ]
    return [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]


def scores_of(rows: Sequence[Score], chosen: GraphSet, limit: str | None) -> Scores:
    merits = list(map(_merit, rows))
    ranked = tuple(attrs.evolve(row, rank=1 + sum(other < _merit(row) for other in merits)) for row in rows)
    verdict = Verdict.UNKNOWN if limit else Verdict.DONE
    return Scores(verdict=verdict, on=chosen.label, scores=ranked, limit=limit, read=chosen.receipts)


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


def summed(name: str, model: Model, by_size: dict[int, Sums], unused: list[str], longest: Play | None) -> Score:
    return Score(
        strategy=name,
        recolor=model.recolor,
        memory_states=model.memory,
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
