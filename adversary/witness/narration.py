"""A play in words."""

import itertools
from collections.abc import Iterable

from adversary.results.wording import aligned, count, printable
from games.graph import Graph
from games.play import Step, Trace
from games.rules import STAY, STOP, Action, Failure, View
from strategies.base import Strategy

_MOST_STEPS = 400


def narrate(graph: Graph, trace: Trace, strategy: Strategy, shortest: bool | None) -> str:
    """`shortest` is None for a play that is no counterexample."""
    rows = [["step", "at", "sees", "rule", "does", ""]]
    for index, step in enumerate(trace.steps):
        remarks = []
        if len(step.options) > 1:
            remarks.append(
                f"the adversary picks {_name(graph, trace.walk[index + 1])} of {_names(graph, step.options)}"
            )
        if index == trace.loop_from:
            remarks.append("<- the loop begins")
        cells = view_text(strategy, step.view), rule_text(strategy, step), step_text(strategy, step)
        rows.append([str(index), _name(graph, step.position), *cells, "  ".join(remarks)])
    if len(rows) > _MOST_STEPS:
        rows[_MOST_STEPS // 2 : -_MOST_STEPS // 2] = [["...", "", "", "", "", "(the saved file has every step)"]]
    edges = [f"{_name(graph, a)}-{_name(graph, b)}" for a, b in sorted(itertools.islice(graph.edges(), 100))]
    code = graph.graph6 if graph.size <= 62 else ""
    length = count(len(trace.walk) - 1, "move")
    if shortest is not None:
        length += ", the shortest losing play" if shortest else "; a shorter losing play may exist"
    return "\n".join(
        [
            f"graph  {code + '  ' if code else ''}({count(graph.size, 'vertex')}, {count(graph.edge_count, 'edge')})",
            f"edges  {' '.join(edges) or 'none'}{' ...' if graph.edge_count > len(edges) else ''}",
            f"walk   {_names(graph, trace.walk, ' ', _MOST_STEPS)}  ({length})",
            "",
            aligned(rows),
            "",
            ending_text(graph, trace, strategy),
        ]
    )


def view_text(strategy: Strategy, view: View) -> str:
    groups = [
        (strategy.color_name(color) if color else "0", len(list(run)))
        for color, run in itertools.groupby(view.neighbors)
    ]
    around = (f"{name}x{times}" if times > 4 else " ".join([name] * times) for name, times in groups)
    state = f"@{strategy.memory_name(view.memory)} " * (strategy.memory > 1)
    return f"{state}{strategy.color_name(view.color)} [{' '.join(around)}]"


def action_text(strategy: Strategy, view: View, action: Action) -> str:
    if action is None or action is STOP:
        return "stop" if action else "no answer"
    onward = "stay" if action.to is STAY else f"go to {strategy.color_name(action.to)}"
    if action.memory is not None and action.memory != view.memory:
        onward += f" @{strategy.memory_name(action.memory)}"
    return onward if action.paint == view.color else f"paint {strategy.color_name(action.paint)}, {onward}"


def step_text(strategy: Strategy, step: Step) -> str:
    return "; ".join(action_text(strategy, view, action) for view, action in step.chain[:8])


def rule_text(strategy: Strategy, step: Step) -> str:
    return "; ".join(strategy.explain(view).rule for view, _ in step.chain[:8])


def ending_text(graph: Graph, trace: Trace, strategy: Strategy) -> str:
    here, start = _name(graph, trace.walk[-1]), _name(graph, trace.walk[0])
    view, action = trace.steps[-1].chain[-1]
    match trace.failure:
        case None:
            return f"won: it stops on the start, vertex {start}, with every vertex visited."
        case Failure.PREMATURE_STOP:
            unvisited = sorted(set(range(graph.size)) - set(trace.walk))
            reason = f"it stops on vertex {here} and never visits {_names(graph, unvisited)}"
        case Failure.WRONG_STOP:
            reason = f"it has visited everything, but stops on vertex {here} and not on the start, vertex {start}"
        case Failure.UNDEFINED:
            reason = f"it has no answer for the view {view_text(strategy, view)}"
        case Failure.ILLEGAL_MOVE:
            assert action is not None and action is not STOP
            if not trace.model.allows(view.color, action.paint):
                colors = f"from {strategy.color_name(view.color)} to {strategy.color_name(action.paint)}"
                reason = f"it changes the color of vertex {here} {colors}, which only the recolor model allows"
            else:
                assert action.to is not STAY
                reason = f"no neighbor of vertex {here} has the color {strategy.color_name(action.to)}"
        case Failure.LOOP if trace.loop_from == len(trace.walk) - 1:
            reason = f"it stays on vertex {here} forever"
        case Failure.LOOP:
            same = "the coloring" + " and the memory state" * (strategy.memory > 1)
            reason = f"it is back on vertex {here} with {same} of step {trace.loop_from}, and can loop forever"
    return printable(f"{trace.failure}: {reason}.")


def _name(graph: Graph, vertex: int) -> str:
    text = printable(str(graph.name(vertex)))
    return f'"{text}"' if " " in text and isinstance(graph.name(vertex), str) else text


def _names(graph: Graph, vertices: Iterable[int], separator: str = ", ", most: int = 20) -> str:
    names = [_name(graph, vertex) for vertex in vertices]
    return separator.join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
