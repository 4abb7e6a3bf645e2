"""`synthesize`."""

from functools import partial
from typing import Annotated

import attrs

from adversary.interface import options as o
from adversary.interface.options import Kind, Option
from adversary.runtime.budget import Budget, Progress, parse_seconds
from adversary.runtime.resources import worker_count
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem
from adversary.synthesis.result import Synthesis
from adversary.synthesis.setting import Colors, Restrict, make_space
from adversary.synthesis.space import SHORTEN_SECONDS
from adversary.synthesis.synthesizer import Synthesizer
from games.errors import InputError
from games.graph import Graph
from games.limits import MAX_VERTICES
from games.rules import decide
from games.sets import ClassRange, GraphSet, graph_set
from strategies.catalog import StrategyLike

_ENGINE = o.engines(("search", "cpsat"), "search, or cpsat, which gives no proofs.")
_SHORTEN = Option(Kind.NUMBER, "Effort for making the rules few, in about seconds.", "S", check=parse_seconds)
_GROW_TO = Option(
    Kind.WHOLE,
    "Go on from the solution, size by size, up to N vertices.",
    "N",
    check=o.whole("grow_to", 1, MAX_VERTICES),
)


@o.checked
def synthesize(
    graphs: o.Graphs,
    colors: Colors,
    *,
    recolor: o.Recolor = None,
    engine: Annotated[str, _ENGINE] = "search",
    restrict: Restrict = (),
    sketch: Annotated[
        StrategyLike | None, Option(Kind.STRATEGY, "A partial rule file to complete.", "FILE.rules")
    ] = None,
    shorten: Annotated[float, _SHORTEN] = SHORTEN_SECONDS,
    grow_to: Annotated[int | None, _GROW_TO] = None,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Synthesis:
    """Find a strategy with the palette 1..colors that wins on all the graphs, or prove that there is none.

    `restrict` and `sketch` narrow the strategies. `shorten` is the effort, in about seconds, for making the
    rule file short. `grow_to` goes on from the solution, size by size, up to that many vertices.
    """
    budget, chosen = Budget(seconds, max_memory, progress), graph_set(graphs)
    if grow_to and not chosen.classes:
        raise InputError("only a class can grow; give one, such as square-paths:..6.")
    space = make_space(colors, recolor, restrict, sketch)
    work = Synthesizer(chosen, space, worker_count(workers), budget, engine=engine, shorten=parse_seconds(shorten) or 0)
    with budget.running():
        work.conclude(problem := work.problem(), work.search(problem))
        for n in range(min(source.high for source in chosen.classes) + 1, grow_to + 1) if grow_to else ():
            if not _grow(work, n):
                break
        work.look_beyond()
    return work.final()


def _grow(work: Synthesizer, n: int) -> bool:
    """Take in one more size, starting from the last solution, which mostly needs few changes or none."""
    if (last := work.result.strategy) is None:
        return False
    work.budget.progress(f"growing to {n} vertices", None)
    sources, fresh = list(work.chosen.sources), list[Graph]()
    for index, source in enumerate(sources):
        if (
            isinstance(source, ClassRange)
            and n > source.high
            and (more := list(source.at(n).members(work.budget.check)))
        ):
            sources[index] = attrs.evolve(source, high=n)
            fresh += more
    larger, members = GraphSet(tuple(sources)), sorted([*work.members, *fresh], key=lambda graph: graph.size)
    if finishing.played(last, fresh, work.workers, work.budget).loser is None:
        last.comment = work.comment(larger)
        work.accept(last, members, larger)
        return True
    problem = Problem(members, work.space, prefer=partial(decide, last, model=work.space.model))
    if isinstance(found := work.search(problem), dict):
        work.accept(work.rules_for(problem, found, larger), members, larger)
        return True
    work.update(
        remark=f"It cannot grow: on {larger.label} the same question is impossible{'' if found else ' (unproved)'}."
    )
    work.keep_proof(problem, found or ())
    return False
