"""The interactive replay. All turns are worked out here; the page only follows them."""

import collections
from collections.abc import Sequence
from typing import Any

from adversary.base.drawing.figure import RADIUS, fill_of, label_of, plain_vertices, points_of, title_of
from adversary.base.drawing.svg import UNIT, label_size
from adversary.base.escaping import markup
from adversary.base.witnesses import narration
from adversary.base.witnesses.play import Play, Recorded, parts
from adversary.base.wording import count, printable
from adversary.display.show.page import asset, data_element, page
from adversary.engines.recording import SMALL_GAME
from games.graph import Graph
from games.play import Step, Trace
from games.rules import STOP, Failure, LegalMove, deliberate, judge_stop, opening, options_at, successors, view_in
from strategies.base import model_of

Turn = dict[str, Any]


def _turn(graph: Graph, strategy: Recorded, step: Step, place: int, end: Trace | None) -> Turn:
    """`place` numbers the (coloring, position, memory), and `next` will hold the turn that each option leads to."""
    return {
        "at": step.position,
        "place": place,
        "memory": strategy.memory_name(step.view.memory) if strategy.memory > 1 else None,
        "own": step.view.color,
        "sees": sorted(collections.Counter(step.view.neighbors).items()),
        "rule": narration.rule_text(strategy, step),
        "lines": narration.rule_lines(strategy, step),
        "does": narration.step_text(strategy, step),
        "paint": step.decision.paint if isinstance(step.decision, LegalMove) else None,
        "options": step.options,
        "next": [None] * len(step.options),
        "end": end and [end.failure or "won", narration.ending_text(graph, end, strategy).partition(": ")[2]],
    }


def _whole_game(graph: Graph, strategy: Recorded, start: int) -> list[Turn] | None:
    states, turns = [opening(graph, start)], []
    numbers, places = {states[0]: 0}, dict[Any, int]()
    for state in states:
        try:
            chain, decision = deliberate(strategy, view_in(graph, state), model_of(strategy))
        except KeyError:  # the file does not keep this answer
            return None
        options = (
            options_at(graph, state.coloring, state.position, decision.to) if isinstance(decision, LegalMove) else ()
        )
        step, end = Step(state.position, tuple(chain), decision, options), None
        if not isinstance(decision, LegalMove):
            failure = judge_stop(graph, start, state.position, len(state.visited)) if decision is STOP else decision
            walk = (start, *state.visited, state.position)
            end = Trace(
                walk,
                (step,),
                failure,
                len(walk) - 1 if failure is Failure.LOOP else None,
                state.coloring,
                model_of(strategy),
            )
        turns.append(_turn(graph, strategy, step, places.setdefault(state.place, len(places)), end))
        for index, after in enumerate(successors(graph, state, decision) if isinstance(decision, LegalMove) else ()):
            turns[-1]["next"][index] = numbers.setdefault(after, len(states))
            states += [after] * (numbers[after] == len(states))
        if len(states) > 2 * SMALL_GAME or len(states) * graph.size > 1_000_000:
            return None
    return turns


def _one_play(graph: Graph, strategy: Recorded, trace: Trace) -> list[Turn]:
    turns = [
        _turn(graph, strategy, step, index, None if step.options else trace) for index, step in enumerate(trace.steps)
    ]
    for index, (turn, vertex) in enumerate(zip(turns, trace.walk[1:], strict=False), 1):
        turn["next"][turn["options"].index(vertex)] = index if index < len(turns) else trace.loop_from
    return turns


def replay_data(play: Play, points: Sequence[complex] | None = None, *, whole_game: bool = True) -> dict[str, Any]:
    """What replay.js shows. It has all turns of a small game if that is wanted, and else those of the play."""
    graph, trace, strategy = parts(play)
    game = _whole_game(graph, strategy, trace.walk[0]) if whole_game else None
    turns = game or _one_play(graph, strategy, trace)
    labels = {color: label_of(strategy, color) for color in sorted({0, *(turn["paint"] or 0 for turn in turns)})}
    return {
        **board_data(graph, points, trace.walk[0]),
        "colors": {
            color: {"fill": f"#{fill_of(strategy, color)}", "label": label, "size": label_size(label)}
            for color, label in labels.items()
        },
        "turns": turns,
        "walk": trace.walk,
        "isWhole": game is not None,
    }


def board_data(graph: Graph, points: Sequence[complex] | None = None, start: int = 0) -> dict[str, Any]:
    """The graph as a page draws it, in pixels."""
    vertices = plain_vertices(graph, points or points_of(graph, start, 1.05 if graph.size <= 12 else 0.8))
    return {
        "radius": RADIUS * UNIT,
        "vertices": [
            {"name": printable(v.name), "at": _pixels(v.at), "nameAt": _pixels(v.name_at + (v.name_at - v.at) * 0.1)}
            for v in vertices
        ],
        "edges": list(graph.edges()),
    }


def replay_page(play: Play) -> str:
    graph, trace, strategy = parts(play)
    code = f"<code>{markup(graph.graph6)}</code>, " if graph.size <= 14 else ""
    facts = f"{code}{count(graph.size, 'vertex')}, {count(graph.edge_count, 'edge')}, {model_of(strategy)}"
    ending = markup(trace.failure or "won")
    body = f"""<main class="saved">
<header><h1>{markup(strategy.name)} <span class="badge {ending}">{ending}</span></h1><p>{facts}</p></header>
{replay_element(play)}</main>"""
    return page(title_of(trace, strategy), body)


def replay_element(play: Play) -> str:
    """A page can hold one."""
    return f"""{asset("replay.html")}{data_element(replay_data(play))}
<script>
{asset("replay.js")}
createReplay().load(pageData());
</script>"""


def _pixels(point: complex) -> list[float]:
    return [round(point.real * UNIT, 1), round(point.imag * UNIT, 1)]
