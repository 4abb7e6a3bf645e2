"""The interactive replay. All turns are worked out here; the page only follows them."""

import json
from typing import Any

from adversary.drawing.figure import RADIUS, figure_of, fill_of, label_of
from adversary.drawing.svg import UNIT, label_size
from adversary.report.page import asset, page
from adversary.results.escaping import markup
from adversary.results.wording import count, printable
from adversary.witness import narration
from adversary.witness.play import SMALL_GAME, Play, Recorded, parts
from games.graph import Graph
from games.play import Step, Trace
from games.rules import STOP, Failure, LegalMove, deliberate, judge_stop, opening, options_at, successors, view_in
from strategies.base import model_of

Turn = dict[str, Any]
_LESS = "\\u003c"  # in place of <, so that no name can close the script element


def _turn(graph: Graph, strategy: Recorded, step: Step, place: int, end: Trace | None) -> Turn:
    """`place` numbers the (coloring, position, memory), and `next` will hold the turn that each option leads to."""
    return {
        "at": step.position,
        "place": place,
        "memory": strategy.memory_name(step.view.memory) if strategy.memory > 1 else None,
        "own": step.view.color,
        "sees": step.view.neighbors,
        "rule": narration.rule_text(strategy, step),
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


def replay_page(play: Play) -> str:
    graph, trace, strategy = parts(play)
    figure, game = (
        figure_of(graph, trace, strategy, spread=1.05 if graph.size <= 12 else 0.8),
        _whole_game(graph, strategy, trace.walk[0]),
    )
    turns = game or _one_play(graph, strategy, trace)
    colors = sorted({0, *(turn["paint"] or 0 for turn in turns)})
    data = {
        "radius": RADIUS * UNIT,
        "vertices": [
            {"name": printable(v.name), "at": _pixels(v.at), "nameAt": _pixels(v.name_at + (v.name_at - v.at) * 0.1)}
            for v in figure.vertices
        ],
        "edges": figure.edges,
        "colors": {
            c: {
                "fill": f"#{fill_of(strategy, c)}",
                "label": label_of(strategy, c),
                "size": label_size(label_of(strategy, c)),
            }
            for c in colors
        },
        "turns": turns,
        "walk": trace.walk,
    }
    code = f"<code>{markup(graph.graph6)}</code>, " if graph.size <= 14 else ""
    facts = f"{code}{count(graph.size, 'vertex')}, {count(graph.edge_count, 'edge')}, {model_of(strategy)}"
    hint = "Click a ringed neighbor to take over as the adversary." if game else "This game is too large to take over."
    ending = markup(trace.failure or "won")
    body = f"""<main class="replay">
<header><h1>{markup(strategy.name)} <span class="badge {ending}">{ending}</span></h1><p>{facts}</p></header>
<section class="card stage">
  <svg id="graph" role="group" aria-label="The graph"></svg>
  <ul class="legend">
    <li><i class="key agent"></i>agent</li><li><i class="key start"></i>start</li>
    <li><i class="key unvisited"></i>not yet visited</li><li><i class="key option"></i>the adversary's options</li>
  </ul>
  <div class="controls">
    <button id="back" aria-label="Step back">&larr;</button><button id="play">Play</button>
    <button id="forward" aria-label="Step forward">&rarr;</button>
    <input id="scrub" type="range" min="0" value="0" aria-label="Step"><output id="count"></output>
  </div>
</section>
<aside>
  <section class="card" aria-live="polite">
    <dl>
      <dt>At</dt><dd id="at"></dd>{'<dt>Memory</dt><dd id="memory"></dd>' * (strategy.memory > 1)}
      <dt>Sees</dt><dd id="sees"></dd><dt>Rule</dt><dd id="rule"></dd>
      <dt>Does</dt><dd id="does"></dd><dt>Options</dt><dd id="options"></dd>
    </dl>
    <p id="ending" hidden></p>
    <p class="hint">{hint} <button id="reset" hidden>Back to the saved play</button></p>
  </section>
  <ol id="steps" class="card"></ol>
</aside>
</main>
<script id="data" type="application/json">{json.dumps(data, separators=(",", ":")).replace("<", _LESS)}</script>
<script>
{asset("replay.js")}</script>"""
    return page(figure.caption[0], body)


def _pixels(point: complex) -> list[float]:
    return [round(point.real * UNIT, 1), round(point.imag * UNIT, 1)]
