"""Figures of several panels: some steps of a play, or the graphs of a proof."""

import math
import textwrap
from collections.abc import Mapping, Sequence

from adversary.base.drawing.figure import (
    LETTER,
    LINE,
    Figure,
    Note,
    arrow_between,
    framed,
    marked,
    plain_vertices,
    points_of,
    title_of,
)
from games.description import outline
from games.graph import Graph
from games.play import Trace
from games.rules import BLANK, LegalMove
from strategies.base import Strategy

_ROW, _GAP, _NARROWEST = 8.4, 0.3, 2.4  # widths, in units of about one edge
_PAGE_SHAPE = 0.65  # width over height. Many panels get longer rows, so that they fill a page evenly


def strip_of(
    graph: Graph, trace: Trace, strategy: Strategy, notes: Mapping[int, str], points: Sequence[complex] | None = None
) -> Figure:
    """A panel for each step that has a note, as the agent finds the graph on arriving."""
    points = points or points_of(graph, trace.walk[0], 1.05)
    plain, coloring, panels = plain_vertices(graph, points), [BLANK] * graph.size, {}
    for index, position in enumerate(trace.walk[: max(notes) + 1]):
        if index in notes:
            in_loop = trace.loop_from is not None and index >= trace.loop_from
            arrows = [arrow_between(points[position], points[to], "", in_loop) for to in trace.walk[index + 1 :][:1]]
            vertices = marked(plain, strategy, coloring, trace.walk[: index + 1])
            panels[index] = framed(graph, vertices, arrows, [f"step {index}", notes[index]])
        if index < len(trace.steps) and isinstance(move := trace.steps[index].decision, LegalMove):
            coloring[position] = move.paint
    legend = "Double ring: start. Bold: the agent. Dashed: not yet visited."
    return side_by_side([panels[index] for index in notes], [title_of(trace, strategy), legend])


def graph_figure(graph: Graph) -> Figure:
    code = graph.graph6 if graph.size <= 14 else ""
    return framed(graph, plain_vertices(graph, points_of(graph, spread=0.9)), [], [code, outline(graph)])


def side_by_side(panels: Sequence[Figure], caption: list[str]) -> Figure:
    """In rows of equal cells. Each panel's own caption goes under it."""
    width = max([_NARROWEST, *(panel.extent.real for panel in panels)])
    texts = [[line for text in panel.caption for line in textwrap.wrap(text, int(width / LETTER))] for panel in panels]
    height = max((panel.extent.imag for panel in panels), default=0)
    cell = complex(width + _GAP, height + LINE * max(map(len, texts), default=0) + _GAP)
    upright = math.ceil(math.sqrt(_PAGE_SHAPE * len(panels) * cell.imag / cell.real))
    columns = max(1, min(len(panels), max(int(_ROW / cell.real), upright)))
    whole = Figure([], [], [], 0j, complex(columns * cell.real, -(-len(panels) // columns) * cell.imag), caption)
    notes = []
    for index, (panel, lines) in enumerate(zip(panels, texts, strict=True)):
        top = complex((index % columns + 0.5) * cell.real, index // columns * cell.imag)
        shift = top + 0.5j * height - panel.corner - panel.extent / 2
        whole.edges.extend((a + len(whole.vertices), b + len(whole.vertices)) for a, b in panel.edges)
        whole.vertices.extend(v._replace(at=v.at + shift, name_at=v.name_at + shift) for v in panel.vertices)
        whole.arrows.extend(
            a._replace(tail=a.tail + shift, bend=a.bend + shift, head=a.head + shift, numbers_at=a.numbers_at + shift)
            for a in panel.arrows
        )
        notes += [Note(top + 1j * (height + LINE * (row + 0.3)), line) for row, line in enumerate(lines)]
    return whole._replace(notes=notes)
