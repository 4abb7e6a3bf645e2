"""Opening a saved play. Nothing in the file is believed before it has been replayed."""

from collections.abc import Callable
from typing import Any

from adversary.base.witnesses.play import COUNTEREXAMPLE_FORMAT, Counterexample, Play, Recorded
from games.errors import InputError, excerpt, whole_number
from games.graph import Graph
from games.graph6 import decoded_bytes
from games.limits import MAX_MEMORY
from games.play import replay
from games.rules import STAY, STOP, Action, Model, Move, View
from strategies.base import Explanation, checked_action, model_of
from strategies.catalog import is_built_in, load_strategy


class InvalidError(InputError):
    """A witness that does not show what it claims."""


Spend = Callable[[int], None]  # told of each step of work, with the bytes that it keeps


def play_from_json(fields: dict[str, Any], spend: Spend = lambda size: None) -> Play:
    try:
        return _replayed(fields, spend)
    except KeyError as error:
        lacking = error.args[0]
        raise InvalidError(f"it has no {'answer for' if isinstance(lacking, View) else 'field'} {lacking!r}") from None
    except (TypeError, AttributeError):
        raise InvalidError("one of its fields has the wrong form") from None
    except InputError as error:
        raise InvalidError(str(error)) from None


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        raise TypeError
    return value


def _list_of(values: Any, kind: type) -> list[Any]:
    return [_typed(value, kind) for value in _typed(values, list)]


def _action(move: Any, view: View, has_memory: bool) -> Action:
    if move is None or move == "stop":
        return move and STOP
    to, memory = STAY if move["to"] == "stay" else move["to"], move.get("memory") if has_memory else None
    return checked_action(Move(move["paint"], to, memory), "in the file", view)


def _graph(fields: dict[str, Any], spend: Spend) -> Graph:
    spend(decoded_bytes(_typed(fields["graph6"], str)))
    graph = Graph.parse(fields["graph6"]).playable()
    if "names" not in fields:
        return graph
    names = _typed(fields["names"], list)
    if len(names) != graph.size or not all(type(name) in (int, str) for name in names):
        raise InputError("it does not give one name to each vertex")
    return Graph(graph.size, graph.edges(), names)


def _strategy(fields: dict[str, Any], spend: Spend) -> Recorded:
    answers: dict[View, Explanation] = {}
    has_memory = fields["version"] > 1
    states = whole_number("memory_states", fields["memory_states"], 1, MAX_MEMORY) if has_memory else 1
    for entry in _list_of(fields["answers"], dict):
        memory = whole_number("an answer's memory", entry["memory"], 0, states - 1) if has_memory else 0
        view = View(_typed(entry["color"], int), _list_of(entry["neighbors"], int), memory)
        if view in answers:
            raise InputError(f"it answers {view} twice")
        answers[view] = Explanation(_action(entry["move"], view, has_memory), _typed(entry["rule"], str))
    name = _typed(fields["strategy"], str)
    builtin = _typed(fields["builtin"], bool) and is_built_in(name)  # any other is judged by its answers alone
    if builtin:
        original = load_strategy(name)
        if original.memory != states:
            raise InputError(f"the built-in {name} has another number of memory states than the file says")
        for view, answer in answers.items():
            spend(0)
            if original(view) != answer.action:
                raise InputError(f"the built-in {name} does not answer {view} as the file says")
    names = _list_of(fields["color_names"], str), _list_of(fields["memory_names"], str) if has_memory else ()
    return Recorded(name, Model(_typed(fields["recolor"], bool), states), *names, builtin, answers)


def _replayed(fields: dict[str, Any], spend: Spend) -> Play:
    graph, strategy, walk = _graph(fields, spend), _strategy(fields, spend), _list_of(fields["walk"], int)

    def policy(view: View) -> Action:
        spend(500 + 16 * len(view.neighbors))
        return strategy(view)

    trace = replay(policy, graph, walk, model_of(strategy))
    if len(trace.walk) < len(walk):
        raise InputError(f"the play ends after {len(trace.walk) - 1} moves, before the walk does")
    if _typed(fields["start"], int) != walk[0]:
        raise InputError("the walk does not begin on the start")
    if fields["failure"] != trace.failure:
        raise InputError(f"the play ends in {trace.failure or 'a win'}, not in {excerpt(fields['failure'])}")
    if fields.get("loop_from") != trace.loop_from:
        raise InputError(f"the loop begins at step {trace.loop_from}, not where the file says")
    if fields["version"] > 1 and _list_of(fields["memory"], int) != list(trace.memory):
        raise InputError("the agent goes through other memory states than the file says")
    if fields["format"] != COUNTEREXAMPLE_FORMAT:
        return Play(graph, trace, strategy)
    if trace.failure is None:
        raise InputError("the play is won, so it is no counterexample")
    return Counterexample(graph, trace, strategy, shortest=_typed(fields["shortest"], bool))
