"""Going on from a solution, size by size."""

from functools import partial

import attrs

from adversary.synthesis import finishing
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import advice
from adversary.synthesis.solvers.rule_lines import Find
from games.classes.registry import Tick
from games.graph import Graph
from games.set_kinds import ClassRange, GraphSet


def sizes_to_grow(chosen: GraphSet, grow_to: int | None) -> range:
    return range(min(source.high for source in chosen.classes) + 1, grow_to + 1) if grow_to else range(0)


def grown(chosen: GraphSet, n: int, tick: Tick) -> tuple[GraphSet, list[Graph]]:
    """The set with the members of one more size, and those members."""
    sources, fresh = list(chosen.sources), list[Graph]()
    for index, source in enumerate(sources):
        if isinstance(source, ClassRange) and n > source.high and (more := list(source.at(n).members(tick))):
            sources[index] = attrs.evolve(source, high=n)
            fresh += more
    return GraphSet(tuple(sources)), fresh


def grow(work: Synthesizer, n: int) -> bool:
    """Take in one more size, starting from the last solution, which mostly needs few changes or none."""
    if (last := work.result.strategy) is None:
        return False
    work.budget.progress(f"growing to {n} vertices", None)
    larger, fresh = grown(work.chosen, n, work.budget.check)
    members = sorted([*work.members, *fresh], key=lambda graph: graph.size)
    if finishing.played(last, fresh, work.workers, work.budget).loser is None:
        last.comment = work.comment(larger)
        work.accept(last, members, larger)
        return True
    problem = attrs.evolve(work.request.problem(members), prefer=partial(advice, last, work.space.model))
    if isinstance(found := work.search(problem), Find):
        work.accept(work.rules_for(problem, found, larger), members, larger)
        return True
    work.keep_proof(problem, found or ())
    work.update(
        remark=f"It cannot grow: on {larger.label} the same question is impossible{'' if found else ' (unproved)'}."
    )
    return False
