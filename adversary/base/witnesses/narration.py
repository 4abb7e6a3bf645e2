"""A play in words."""

import itertools
import re

from adversary.base.wording import WIDTH, aligned, count, printable, wrapped
from games.description import edges_text, vertex_text, vertices_text
from games.graph import Graph
from games.play import Step, Trace
from games.rules import STAY, STOP, Action, Failure, Move, View
from strategies.base import Strategy

_MOST_STEPS, _MOST_STAYS = 400, 8
_HOW_TO_RECOLOR = "To allow it: --recolor, or `recolor: yes` in a rule file, or `mine.recolor = True` in Python."
_NUMBERED_RULE = re.compile(r"((?:line|rule) \d+): (.*)")


def narrate(graph: Graph, trace: Trace, strategy: Strategy, shortest: bool | None) -> str:
    """`shortest` is None for a play that is no counterexample."""
    code = graph.graph6 if graph.size <= 25 else ""
    length = count(len(trace.walk) - 1, "move")
    if shortest is not None:
        length += ", the shortest losing play" if shortest else "; a shorter losing play may exist"
    ending = wrapped(ending_text(graph, trace, strategy))
    if is_illegal_repaint(trace):
        ending += f"\n{_HOW_TO_RECOLOR}"
    head = [
        f"graph  {code + '  ' if code else ''}({count(graph.size, 'vertex')}, {count(graph.edge_count, 'edge')})",
        wrapped(edges_text(graph), "edges  "),
        wrapped(f"{vertices_text(graph, trace.walk, ' ', _MOST_STEPS)}  ({length})", "walk   "),
    ]
    return "\n\n".join(filter(None, ["\n".join(head), *_tables(graph, trace, strategy), ending]))


def _tables(graph: Graph, trace: Trace, strategy: Strategy) -> tuple[str, str]:
    """A row for each answer of the strategy; and the text of the rules that those rows name by their lines."""
    rows, rules = [["step", "at", "sees", "rule", "does", "adversary"]], dict[str, str]()
    left_out = range(_MOST_STEPS // 2, len(trace.steps) - _MOST_STEPS // 2)
    for index, step in enumerate(trace.steps):
        if index in left_out:
            rows += [["...", "", "", "", "(the saved file has every step)", ""]] * (index == left_out[0])
            continue
        first = len(rows)
        for view, action in step.chain[:_MOST_STAYS]:
            rule = strategy.explain(view).rule
            if numbered := _NUMBERED_RULE.fullmatch(rule):
                rule, rules[numbered[1]] = numbered[1], numbered[2]
            rows.append(["", "", view_text(strategy, view), rule, action_text(strategy, view, action), ""])
        rows[first][:2] = str(index), vertex_text(graph, step.position)
        if len(step.options) > 1:
            options = vertices_text(graph, step.options, most=8)
            rows[-1][-1] = f"picks {vertex_text(graph, trace.walk[index + 1])} of {options}"
        if index == trace.loop_from:
            rows.insert(first, ["", "", "(the loop begins)", "", "", ""])
    if not any(row[-1] for row in rows[1:]):
        rows = [row[:-1] for row in rows]
    listed = sorted(rules.items(), key=lambda rule: int(rule[0].split()[1]))
    return aligned(rows, WIDTH), aligned([[f"{place}:", text] for place, text in listed], WIDTH)


def is_illegal_repaint(trace: Trace) -> bool:
    view, action = trace.steps[-1].chain[-1]
    return isinstance(action, Move) and not trace.model.allows(view.color, action.paint)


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
    return "; ".join(action_text(strategy, view, action) for view, action in step.chain[:_MOST_STAYS])


def rule_text(strategy: Strategy, step: Step) -> str:
    return "\n".join(strategy.explain(view).rule for view, _ in step.chain[:_MOST_STAYS])


def rule_lines(strategy: Strategy, step: Step) -> list[int]:
    """Those of a rule file that give the step's answers."""
    found = (re.match(r"line (\d{1,9}): ", strategy.explain(view).rule) for view, _ in step.chain[:_MOST_STAYS])
    return [int(match[1]) for match in found if match]


def ending_text(graph: Graph, trace: Trace, strategy: Strategy) -> str:
    here, start = vertex_text(graph, trace.walk[-1]), vertex_text(graph, trace.walk[0])
    view, action = trace.steps[-1].chain[-1]
    match trace.failure:
        case None:
            return f"won: it stops on the start, vertex {start}, with every vertex visited."
        case Failure.PREMATURE_STOP:
            unvisited = sorted(set(range(graph.size)) - set(trace.walk))
            reason = f"it stops on vertex {here} and never visits {vertices_text(graph, unvisited)}"
        case Failure.WRONG_STOP:
            reason = f"it has visited everything, but stops on vertex {here} and not on the start, vertex {start}"
        case Failure.UNDEFINED:
            reason = f"it has no answer for the view {view_text(strategy, view)}"
        case Failure.ILLEGAL_MOVE:
            assert action is not None and action is not STOP
            if is_illegal_repaint(trace):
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
