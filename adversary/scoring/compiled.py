"""Scoring on the compiled engine."""

import contextlib
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from adversary.budget import Budget
from adversary.engine import layout as L
from adversary.engine.batch import Batch, make_jobs
from adversary.engine.machine import Machine
from adversary.engine.oracle import Oracle, Reductions
from adversary.engine.survey import survey
from adversary.engine.sweep import Chunk, Sweep
from adversary.scoring.tally import Sums
from games.graph import Graph
from games.rules import BLANK, Go, options_at, view_at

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

    def solve(job: int) -> None:
        solved[job] = _solve_in_python(machine)

    results = machine.run(chunk.batch, chunk.jobs, mode, search=survey, solve=solve)
    cases, kinds, best = chunk.cases, results[:, L.KINDS], results[:, L.BEST]
    won, slowest = kinds == 1 << L.WON, int(np.argmax(results[:, L.WORST]))
    sums = Sums(
        cases=int(cases.sum()),
        won=int(cases[won].sum()),
        colors_used=int(results[:, L.USED].max()),
        worst=int(results[slowest, L.WORST]),
        best=int(best[best >= 0].min()) if best.max() >= 0 else None,
        longest=(chunk.batch.members[chunk.jobs[slowest, L.GRAPH]], int(chunk.jobs[slowest, L.FROM])),
    )
    for kind, failure in L.FAILURES.items():
        sums.failures[failure] = int(cases[kinds >> kind & 1 > 0].sum())
    sums.chance += sums.won
    for job in np.flatnonzero(~won & (results[:, L.NUMERATOR] > 0)).tolist():
        chance = solved[job] if job in solved else Fraction(*results[job, L.NUMERATOR : L.DENOMINATOR + 1].tolist())
        sums.chance += int(cases[job]) * chance
    return sums


def _solve_in_python(machine: Machine) -> Fraction:
    from adversary.scoring.chance import WIN, Row, chance_from_first

    edges = machine.store.edges[1 : machine.reg[L.TOP]]
    machine.budget.claim(len(edges) * _BYTES_PER_EDGE)
    options = np.bincount(edges[:, L.SOURCE], edges[:, L.SHARE]).astype(np.int64).tolist()
    rows: list[Row] = [{} for _ in options]
    for source, share, target in edges[:, [L.SOURCE, L.SHARE, L.TARGET]].tolist():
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
            Batch([graph]), make_jobs(0, [start]), L.Mode(count_colors=True), search=survey, solve=lambda _: None
        )
    edges, values = machine.store.edges, machine.store.values

    def length(edge: int) -> int:
        target = edges[edge, L.TARGET]
        return int(edges[edge, L.MOVES] + (values[target, L.FARTHEST] if target >= 0 else 0))

    picks, edge = {}, 0  # by the number of moves made before
    while (node := edges[edge, L.TARGET]) >= 0:
        edge = max(range(values[node, L.FIRST_EDGE], values[node + 1, L.FIRST_EDGE]), key=length)
        picks[length(0) - length(edge)] = int(edges[edge, L.VERTEX])
    walk, coloring = [start], [BLANK] * graph.size
    while isinstance(move := oracle.decide(view_at(graph, coloring, walk[-1])), Go):
        coloring[walk[-1]] = move.paint
        walk.append(picks.get(len(walk) - 1, options_at(graph, coloring, walk[-1], move.to)[0]))
    return walk
