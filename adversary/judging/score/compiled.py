"""Scoring on the compiled engine."""

import contextlib
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from adversary.base.runtime.budget import Budget
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.batch import Batch, make_trials
from adversary.engines.compiled.machine import Machine
from adversary.engines.compiled.survey import survey
from adversary.engines.compiled.sweep import Chunk, Sweep
from adversary.engines.oracle import Oracle, Reductions
from adversary.judging.score.sums import Sums
from games.graph import Graph

_BYTES_PER_EDGE = 1000  # of a game that is solved in Python


def add_up(
    oracles: Sequence[Oracle],
    members: Iterable[Graph],
    sums: Sequence[dict[int, Sums]],
    reductions: Reductions,
    workers: int,
    budget: Budget,
) -> None:
    """Fill each strategy's sums by size. All advance together, so a limit leaves them comparable."""
    mode = L.Mode(every_state=not reductions.choice_points, twins=reductions.twins, count_colors=True)
    sweep = Sweep(oracles, workers, reductions.orbits)

    def work(machines: list[Machine], chunk: Chunk) -> list[Sums]:
        return [_score_chunk(machine, chunk, mode) for machine in machines]

    def show() -> None:
        budget.progress(f"{sum(part.cases for part in sums[0].values()):,} cases, {sweep.states:,} states", None)

    with contextlib.closing(sweep.run(members, None, work, budget, show)) as chunks:
        for chunk, parts in chunks:
            for by_size, part in zip(sums, parts, strict=True):
                by_size.setdefault(chunk.batch.size, Sums()).add(part)
            show()


def _score_chunk(machine: Machine, chunk: Chunk, mode: L.Mode) -> Sums:
    solved: dict[int, Fraction] = {}

    def solve(trial: int) -> None:
        solved[trial] = _solve_in_python(machine)

    reports = machine.run(chunk.batch, chunk.trials, mode, search=survey, solve=solve)
    cases, endings, best = chunk.cases, reports["endings"], reports["best"]
    won, slowest = endings == 1 << L.WON, int(np.argmax(reports["worst"]))
    sums = Sums(
        cases=int(cases.sum()),
        won=int(cases[won].sum()),
        colors_used=int(reports["colors_used"].max()),
        worst=int(reports[slowest].worst),
        best=int(best[best >= 0].min()) if best.max() >= 0 else None,
        longest=(chunk.batch.members[chunk.trials[slowest].graph], int(chunk.trials[slowest].start)),
    )
    for kind, failure in L.FAILURES.items():
        sums.failures[failure] = int(cases[endings >> kind & 1 > 0].sum())
    sums.chance += sums.won
    for trial in np.flatnonzero(~won & (reports["numerator"] > 0)).tolist():
        chance = solved[trial] if trial in solved else Fraction(*reports[["numerator", "denominator"]][trial].item())
        sums.chance += int(cases[trial]) * chance
    return sums


def _solve_in_python(machine: Machine) -> Fraction:
    from adversary.judging.score.chance import WIN, Row, chance_from_first

    edges = machine.game.edges[1 : machine.reg.top]
    machine.budget.claim(len(edges) * _BYTES_PER_EDGE)
    options = np.bincount(edges["source"], edges["share"]).astype(np.int64).tolist()
    rows: list[Row] = [{} for _ in options]
    for source, share, target in edges[["source", "share", "target"]].tolist():
        if target >= 0 or target == -L.WON:
            key = target if target >= 0 else WIN
            rows[source][key] = rows[source].get(key, 0) + Fraction(share, options[source])
    chance = chance_from_first(rows, machine.budget.check)
    machine.budget.release(len(edges) * _BYTES_PER_EDGE)
    return chance


def longest_walk(oracle: Oracle, graph: Graph, start: int, budget: Budget) -> list[int]:
    """The longest play of a case that cannot loop."""
    with budget.part() as part:
        machine = Machine(oracle, part)
        machine.run(
            Batch([graph]), make_trials(0, [start]), L.Mode(count_colors=True), search=survey, solve=lambda _: None
        )
    edges, nodes = machine.game.edges, machine.game.nodes

    def length(edge: int) -> int:
        target = edges[edge].target
        return int(edges[edge].moves + (nodes[target].farthest if target >= 0 else 0))

    picks, edge = {}, 0
    while (node := edges[edge].target) >= 0:
        edge = max(range(nodes[node].first_edge, nodes[node + 1].first_edge), key=length)
        picks[length(0) - length(edge) + 1] = int(edges[edge].vertex)
    return oracle.walk(graph, start, picks, length(0))
