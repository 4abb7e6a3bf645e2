"""Replay: a walk, played out on the plain rules. Every play that is reported or shown comes from here."""

from collections.abc import Sequence

import attrs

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
    if not walk or not 0 <= walk[0] < graph.size:
        raise NotAPlayError("the walk does not start on a vertex of the graph")
    coloring = [BLANK] * graph.size
    steps: list[Step] = []
    # A running hash of the coloring keeps a long play linear; `_same_coloring` has the last word.
    digest = memory = 0
    earlier: dict[tuple[int, int, int], list[int]] = {}

    def finish(failure: Failure | None, loop_from: int | None = None) -> Trace:
        return Trace(tuple(walk[: index + 1]), tuple(steps), failure, loop_from, tuple(coloring), model)

    for index, position in enumerate(walk):
        if steps and position not in steps[-1].options:
            raise NotAPlayError(f"step {index - 1} cannot lead from vertex {walk[index - 1]} to {position}")
        alike = earlier.setdefault((digest, position, memory), [])
        for before in alike:
            if _same_coloring(steps[before:], coloring):
                return finish(Failure.LOOP, before)
        alike.append(index)

        chain, decision = deliberate(policy, view_at(graph, coloring, position, memory), model)
        options = options_at(graph, coloring, position, decision.to) if isinstance(decision, LegalMove) else ()
        steps.append(Step(position, tuple(chain), decision, options))
        if decision is STOP:
            return finish(judge_stop(graph, walk[0], position, len(set(walk[: index + 1]))))
        if isinstance(decision, Failure):
            return finish(decision, index if decision is Failure.LOOP else None)
        digest ^= hash((position, coloring[position])) ^ hash((position, decision.paint))
        coloring[position], memory = decision.paint, decision.memory
    raise NotAPlayError("the walk ends before the play does")


def _same_coloring(since: Sequence[Step], coloring: Sequence[int]) -> bool:
    """Whether these last steps left every vertex as they found it."""
    found = {step.position: step.view.color for step in reversed(since)}
    return all(coloring[vertex] == color for vertex, color in found.items())
