"""Verification on the compiled engine."""

import contextlib
from collections.abc import Iterable

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import LIMITS, Budget
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.machine import Machine
from adversary.engines.compiled.shortest import CompiledShortener
from adversary.engines.compiled.sweep import Chunk, Sweep
from adversary.engines.question import Question, Tally
from adversary.engines.shortest import TooLargeError
from games.graph import Graph


def search(question: Question, members: Iterable[Graph], tally: Tally, budget: Budget) -> None:
    reductions = question.reductions
    mode = L.Mode(
        every_state=not reductions.choice_points, twins=reductions.twins, until_failure=not question.all_cases
    )
    sweep = Sweep([question.oracle], question.workers, reductions.orbits)

    def work(machines: list[Machine], chunk: Chunk) -> tuple[Array, list[int]]:
        (machine,) = machines
        reports = machine.run(chunk.batch, chunk.trials, mode)
        lost = np.flatnonzero(reports["ending"] > L.WON)
        if len(lost) == 0 or tally.loser is not None:
            return reports, []
        return reports, machine.walk(chunk.batch, chunk.trials[lost[0]], mode, int(reports[lost[0]].moves))

    def show() -> None:
        budget.progress(f"{tally}, {sweep.states:,} states", None)

    try:
        with contextlib.closing(sweep.run(members, question.start, work, budget, show)) as chunks:
            for chunk, (reports, walk) in chunks:
                _add(question, tally, chunk, reports, walk)
                show()
                if tally.loser is not None and not question.all_cases:
                    break
    except LIMITS:
        tally.states = max(tally.states, sweep.states)
        raise
    if tally.loser is not None and question.shorten:
        shorten(question, tally, tally.loser, budget)


def _add(question: Question, tally: Tally, chunk: Chunk, reports: Array, walk: list[int]) -> None:
    size, ran, lost = chunk.batch.size, reports["ending"] > 0, reports["ending"] > L.WON
    tally.states += int(reports["states"].sum())
    tally.failing_cases += int(chunk.cases[lost].sum())
    tally.cases += int(chunk.cases[ran].sum())
    if finished := int(chunk.last[ran].sum()):
        tally.by_size[size] += finished
    if tally.loser is None and walk:
        trial = int(np.argmax(lost))
        tally.loser, tally.walk = chunk.batch.members[chunk.trials[trial].graph], walk
        if not question.all_cases and not chunk.last[trial]:
            # The search for the shortest play takes in the other starts of this graph.
            tally.by_size[size] += 1
            tally.cases = sum(n * graphs for n, graphs in tally.by_size.items())


def shorten(question: Question, tally: Tally, graph: Graph, budget: Budget) -> None:
    budget.progress("looking for the shortest losing play", None)
    with budget.part() as part:
        shortener = CompiledShortener(tally.walk, Machine(question.oracle, part), graph, question.reductions.twins)
        try:
            if question.start is None:
                shortener.shorten_all()
            else:
                shortener.shorten(tally.walk[:1])
            tally.shortest = True
        except TooLargeError:
            pass
        finally:
            tally.walk = shortener.walk
