"""`bound`."""

from typing import Annotated

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.verdict import Verdict
from adversary.synthesis.request import MemoryOrAny, Request, Restrict, Seed, SetOrClass, make_request
from adversary.synthesis.result import Bound
from games.set_kinds import WholeClass
from games.sets import class_unless_file, graph_set

_SEES = Option(Kind.WHOLE, "How far the neighbors of each color are counted.", "N", check=o.whole("sees", 1, 1000))


@o.checked
def bound(
    graphs: SetOrClass,
    *,
    recolor: Annotated[bool, Option(Kind.FLAG, "Allow painting over a color.", flag="--recolor")] = False,
    memory_states: MemoryOrAny = None,
    restrict: Restrict = (),
    sees: Annotated[int | None, _SEES] = None,
    seed: Seed = 0,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Bound:
    """The fewest colors that win on all the graphs, with a strategy and a proof; at a limit, an interval.

    For a class without sizes, the strategy comes with a theorem.
    """
    budget, chosen = Budget(seconds, max_memory, progress), class_unless_file(graphs) or graph_set(graphs)
    request = make_request(
        recolor=bool(recolor), memory_states=memory_states, restrict=restrict, sees=sees, seed=seed, workers=workers
    )
    from adversary.prover.routes import announce
    from adversary.synthesis.fewest_colors.palettes import narrowed

    if isinstance(chosen, WholeClass):
        announce(chosen)
    return narrowed(chosen, no_bound(request, chosen.label), request, budget)


def no_bound(request: Request, on: str) -> Bound:
    space = request.space
    return Bound(
        verdict=Verdict.UNKNOWN,
        on=on,
        recolor=space.model.recolor,
        memory_states=space.memory_states,
        restrictions=tuple(sorted(space.restrictions)),
        sees=space.sees[0] if space.sees else None,
    )
