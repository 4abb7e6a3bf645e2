"""`repair`."""

import attrs

from adversary.base import options as o
from adversary.base.runtime.budget import Budget, Progress
from adversary.synthesis.finite_sets.search import Synthesizer, ended
from adversary.synthesis.request import (
    Colors,
    MemoryStates,
    Restrict,
    Seed,
    Sees,
    SetOrClass,
    make_request,
    model_for,
    parse_number_of_states,
)
from adversary.synthesis.result import Repair
from games.set_kinds import WholeClass
from games.sets import class_unless_file, graph_set
from strategies.base import model_of
from strategies.rewriting import difference


@o.checked
def repair(
    strategy: o.Strategy,
    graphs: SetOrClass,
    colors: Colors,
    *,
    recolor: o.Recolor = None,
    memory_states: MemoryStates = None,
    restrict: Restrict = (),
    sees: Sees = None,
    seed: Seed = 0,
    seconds: o.Seconds = None,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Repair:
    """A strategy that wins on all the graphs, and is close to the given one.

    A rule file gets one or two edits if that is enough, and else patches for single views, as any other strategy does.
    For a class without sizes, `found` comes with a theorem.
    """
    from adversary.synthesis.mending.patient import Patient

    budget, chosen = Budget(seconds, max_memory, progress), class_unless_file(graphs) or graph_set(graphs)
    original = budget.loaded(strategy)
    states = model_of(original).memory if memory_states is None else parse_number_of_states(memory_states)
    model = model_for(original, recolor, states)
    request = make_request(
        colors=colors,
        recolor=model.recolor,
        memory_states=model.memory,
        restrict=restrict,
        sees=sees,
        seed=seed,
        workers=workers,
    )
    patient = Patient(original, request.space, budget)
    if isinstance(chosen, WholeClass):
        from adversary.prover.routes import announce
        from adversary.synthesis.mending.on_classes import ClassRepair

        announce(chosen)
        on_class = ClassRepair(patient, chosen, request, budget)
        with budget.running():
            on_class.run()
        result, changes = ended(on_class.result, budget.limit), on_class.changes
    else:
        from adversary.synthesis.mending.on_sets import SetRepair

        on_set = SetRepair(patient, work := Synthesizer(chosen, request, budget))
        with budget.running():
            on_set.run()
        result, changes = work.final(), on_set.changes
    diff = difference(patient.rules, result.strategy) if patient.rules and result.strategy else None
    return Repair(**attrs.asdict(result, recurse=False), original=original.name, changes=changes, diff=diff)
