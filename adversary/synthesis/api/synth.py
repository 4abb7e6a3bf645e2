"""`synthesize`."""

from typing import Annotated

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.runtime.budget import Budget, Progress, parse_seconds
from adversary.synthesis.finite_sets.growing import grow, sizes_to_grow
from adversary.synthesis.finite_sets.search import Synthesizer
from adversary.synthesis.request import Colors, MemoryOrAny, Restrict, Seed, Sees, SetOrClass, make_request
from adversary.synthesis.result import Synthesis
from adversary.synthesis.solvers.problem import ENGINES
from adversary.synthesis.solvers.space import SHORTEN_SECONDS
from games.errors import InputError
from games.limits import MAX_VERTICES
from games.set_kinds import GraphSet, WholeClass
from games.sets import class_unless_file, graph_set
from games.text import log
from strategies.catalog import StrategyLike

_ENGINE = o.engines(tuple(ENGINES), "`search`; `local`, which can only find; or `cpsat`, which gives no proofs.")
_SKETCH = Option(Kind.STRATEGY, "A partial rule file to complete.", "FILE.rules", python_type="str, path or Rules")
_START = Option(Kind.STRATEGY, "A strategy for the search to start from.", "STRATEGY", flag="--from")
_SHORTEN = Option(Kind.NUMBER, "Effort for making the rules few, in about seconds.", "S", check=parse_seconds)
_GROW_TO = Option(
    Kind.WHOLE,
    "Go on from the solution, size by size, up to N vertices.",
    "N",
    check=o.whole("grow_to", 1, MAX_VERTICES),
)


@o.checked
def synthesize(
    graphs: SetOrClass,
    colors: Colors,
    *,
    recolor: o.Recolor = None,
    memory_states: MemoryOrAny = None,
    engine: Annotated[str, _ENGINE] = "search",
    restrict: Restrict = (),
    sees: Sees = None,
    sketch: Annotated[StrategyLike | None, _SKETCH] = None,
    start_from: Annotated[StrategyLike | None, _START] = None,
    seed: Seed = 0,
    shorten: Annotated[float, _SHORTEN] = SHORTEN_SECONDS,
    grow_to: Annotated[int | None, _GROW_TO] = None,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Synthesis:
    """Find a strategy with the palette 1..colors that wins on all the graphs, or prove that there is none.

    For a class without sizes, `found` comes with a theorem. With `memory_states="any"`, `impossible` holds for every
    amount of memory, and a strategy that is found has the states that it needs.
    """
    budget, whole = Budget(seconds, max_memory, progress), class_unless_file(graphs)
    chosen = whole or graph_set(graphs)
    require_fitting(chosen, engine, grow_to)
    request = make_request(
        colors=colors,
        recolor=recolor,
        memory_states=memory_states,
        restrict=restrict,
        sees=sees,
        sketch=sketch,
        start_from=None if start_from is None else budget.loaded(start_from),
        engine=engine,
        seed=seed,
        shorten=shorten,
        workers=workers,
    )
    if engine == "local" and seconds is None:
        log.info("The local search cannot tell that there is no strategy, so it may go on until Ctrl-C.")
    if isinstance(chosen, WholeClass):
        from adversary.prover.routes import announce
        from adversary.synthesis.whole_classes.conclusion import synthesize_class

        announce(chosen)
        return synthesize_class(chosen, request, budget)
    work = Synthesizer(chosen, request, budget)
    with budget.running():
        work.conclude(problem := work.problem(), work.search(problem))
        for n in sizes_to_grow(chosen, grow_to):
            if not grow(work, n):
                break
        work.look_beyond()
    return work.final()


def require_fitting(chosen: GraphSet | WholeClass, engine: str, grow_to: int | None) -> None:
    if isinstance(chosen, GraphSet):
        if grow_to and not chosen.classes:
            raise InputError("only a class can grow; give one, such as square-paths:..6.")
    elif grow_to:
        raise InputError(f"{chosen.label} has all its sizes already; leave out --grow-to, or give {chosen.name}:..6.")
    elif engine == "cpsat":
        raise InputError(f"CP-SAT needs a finite set; leave out --engine, or give sizes, as in {chosen.name}:..5.")
