"""Replay: a walk, played out on the plain rules. Every play that is reported or shown comes from here."""

from collections.abc import Callable, Sequence

import attrs

from games.description import met_on
from games.errors import InputError
from games.graph import Graph
from games.rules import (
    BLANK,
    STOP,
    Action,
    Decision,
    Failure,
    LegalMove,
    Model,
    Policy,
    View,
    deliberate,
    judge_stop,
    options_at,
    view_at,
)


class NotAPlayError(InputError):
    """A walk that the strategy and the rules do not produce."""


@attrs.frozen
class Step:
    position: int
    chain: tuple[tuple[View, Action], ...]  # more than one answer if the agent stays
    decision: Decision
    options: tuple[int, ...]

    @property
    def view(self) -> View:
        return self.chain[0][0]


@attrs.frozen
class Trace:
    """A finished play. A loop through several vertices has no step for its last vertex, which repeats."""

    walk: tuple[int, ...]
    steps: tuple[Step, ...]
    failure: Failure | None
    loop_from: int | None
    coloring: tuple[int, ...]
    model: Model

    @property
    def memory(self) -> tuple[int, ...]:
        """The agent's memory state as it arrives on each vertex of the walk."""
        return 0, *(step.decision.memory for step in self.steps if isinstance(step.decision, LegalMove))


def replay(policy: Policy, graph: Graph, walk: Sequence[int], model: Model) -> Trace:
    """Follow `walk` until the play ends, which may be before the walk does."""

    def refuse(options: Sequence[int]) -> int:
        raise NotAPlayError("the walk ends before the play does")

    return play_on(policy, graph, walk, model, refuse)


def play_on(
    policy: Policy, graph: Graph, beginning: Sequence[int], model: Model, pick: Callable[[Sequence[int]], int]
) -> Trace:
    """Follow the beginning of a walk, and from there on let `pick` choose among the adversary's options."""
    if not beginning or not 0 <= beginning[0] < graph.size:
        raise NotAPlayError("the walk does not start on a vertex of the graph")
    coloring, walk = [BLANK] * graph.size, [beginning[0]]
    steps: list[Step] = []
    # A running hash of the coloring keeps a long play linear; `_same_coloring` has the last word.
    digest = memory = 0
    earlier: dict[tuple[int, int, int], list[int]] = {}

    def finish(failure: Failure | None, loop_from: int | None = None) -> Trace:
        return Trace(tuple(walk), tuple(steps), failure, loop_from, tuple(coloring), model)

    while True:
        index, position = len(steps), walk[-1]
        alike = earlier.setdefault((digest, position, memory), [])
        for before in alike:
            if _same_coloring(steps[before:], coloring):
                return finish(Failure.LOOP, before)
        alike.append(index)

        try:
            chain, decision = deliberate(policy, view_at(graph, coloring, position, memory), model)
        except InputError as error:
            met_on(error, graph, walk)
            raise
        options = options_at(graph, coloring, position, decision.to) if isinstance(decision, LegalMove) else ()
        steps.append(Step(position, tuple(chain), decision, options))
        if decision is STOP:
            return finish(judge_stop(graph, walk[0], position, len(set(walk))))
        if isinstance(decision, Failure):
            return finish(decision, index if decision is Failure.LOOP else None)
        digest ^= hash((position, coloring[position])) ^ hash((position, decision.paint))
        coloring[position], memory = decision.paint, decision.memory
        walk.append(beginning[len(walk)] if len(walk) < len(beginning) else pick(options))
        if walk[-1] not in options:
            raise NotAPlayError(f"step {index} cannot lead from vertex {position} to {walk[-1]}")


def _same_coloring(since: Sequence[Step], coloring: Sequence[int]) -> bool:
    """Whether these last steps left every vertex as they found it."""
    found = {step.position: step.view.color for step in reversed(since)}
    return all(coloring[vertex] == color for vertex, color in found.items())
