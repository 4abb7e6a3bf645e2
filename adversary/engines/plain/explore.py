"""The plain engine: the specification, with no reduction. Everything faster is tested against it."""

from collections.abc import Callable
from typing import NamedTuple

from games.description import met_on
from games.errors import InputError
from games.graph import Graph
from games.rules import STOP, Decision, Failure, State, View, judge_stop, opening, successors, view_in


class Exploration(NamedTuple):
    failure: Failure | None
    states: int
    walk: list[int]  # a losing one; a loop may show before its end


def explore(decide: Callable[[View], Decision], graph: Graph, start: int, tick: Callable[[], None]) -> Exploration:
    """Search every play of one case, depth first, until one loses. `tick` is called for each new state."""
    path: dict[State, None] = {}  # the current play, in order
    won: set[State] = set()
    choices = [iter([opening(graph, start)])]
    while choices:
        state = next(choices[-1], None)
        if state is None:
            choices.pop()
            if path:
                won.add(path.popitem()[0])
            continue
        if state in won:
            continue
        tick()
        try:
            decision = Failure.LOOP if state in path else decide(view_in(graph, state))
        except InputError as error:
            met_on(error, graph, [step.position for step in (*path, state)])
            raise
        if decision is STOP:
            failure = judge_stop(graph, start, state.position, len(state.visited))
        elif isinstance(decision, Failure):
            failure = decision
        else:
            path[state] = None
            choices.append(successors(graph, state, decision))
            continue
        if failure:
            return Exploration(failure, len(won) + len(path) + 1, [step.position for step in (*path, state)])
        won.add(state)
    return Exploration(None, len(won), [])
