"""What a drawing of a play consists of. SVG, TikZ and the replay page all draw from this."""

import cmath
import collections
import colorsys
import itertools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from adversary.base.drawing.placement import layout
from adversary.base.wording import count
from games.graph import Graph
from games.play import Trace
from games.rules import BLANK
from strategies.base import Strategy

RADIUS = 0.22
LINE, LETTER = 0.22, 0.085  # the height and the width that a note needs
_MOST_STATES, _MOST_RUNS = 8, 14  # that are listed under a figure
# The palette of Okabe and Ito, lightened, which stays apart for readers with weak color vision.
_FILLS = ("f5b94d", "86c8f0", "5cc4a6", "f4ec7b", "dca0c2", "ea9161", "b8bcc4", "a9a6e8")
_HUES = {"red": 4, "orange": 30, "yellow": 55, "green": 135, "blue": 210, "purple": 275}


class Vertex(NamedTuple):
    at: complex
    name: str
    name_at: complex
    label: str  # of its color
    fill: str
    start: bool
    last: bool
    visited: bool


class Arrow(NamedTuple):
    """All the moves along one edge in one direction, as a quadratic curve."""

    tail: complex
    bend: complex
    head: complex
    numbers: str
    numbers_at: complex
    in_loop: bool


class Note(NamedTuple):
    at: complex
    text: str


class Figure(NamedTuple):
    vertices: list[Vertex]
    edges: list[tuple[int, int]]
    arrows: list[Arrow]
    corner: complex  # of the bounding box
    extent: complex
    caption: list[str]
    notes: Sequence[Note] = ()  # text within the picture


def fill_of(strategy: Strategy, color: int) -> str:
    """A color that is named like red2 is drawn as a shade of that."""
    if named := re.fullmatch(rf"({'|'.join(_HUES)})(\d?)", strategy.color_name(color).lower()):
        return _shade(_HUES[named[1]] / 360, 0.86 - 0.1 * ((int(named[2] or 2) - 1) % 3))
    if color <= len(_FILLS):
        return "ffffff" if color == BLANK else _FILLS[color - 1]
    return _shade(color * 0.381966 % 1, 0.76)


def _shade(hue: float, lightness: float) -> str:
    return "".join(f"{round(255 * part):02x}" for part in colorsys.hls_to_rgb(hue, lightness, 0.65))


def label_of(strategy: Strategy, color: int) -> str:
    return "" if color == BLANK else strategy.color_name(color)


def _away(graph: Graph, points: Sequence[complex], vertex: int) -> complex:
    """The direction from a vertex that its edges leave most free, upward or downward if that is nearly as good."""
    taken = [points[other] - points[vertex] for other in graph.adjacency[vertex]][:40]
    taken = [way / abs(way) for way in taken if way]
    ways = (cmath.rect(1, -math.pi / 2 + turn * math.pi / 8) for turn in range(16))
    return max(
        ways, key=lambda way: round(min((abs(way - edge) for edge in taken), default=0) + 0.25 * abs(way.imag), 6)
    )


def _numbers(steps: list[int]) -> str:
    return ",".join(map(str, steps)) if len(steps) <= 3 else f"{steps[0]},{steps[1]},...,{steps[-1]}"


def _memory_lines(trace: Trace, strategy: Strategy) -> list[str]:
    """For each memory state, the steps that begin in it."""
    runs, step = collections.defaultdict[int, list[str]](list), 0
    for state, run in itertools.groupby(trace.memory if strategy.memory > 1 else ()):
        length = len(list(run))
        runs[state].append(f"{step}..{step + length - 1}" if length > 1 else str(step))
        step += length
    lines = [
        f"@{strategy.memory_name(state)} at step {', '.join(found[:_MOST_RUNS])}{', ...' * (len(found) > _MOST_RUNS)}"
        for state, found in sorted(runs.items())
    ]
    return lines[:_MOST_STATES] + ["..."] * (len(lines) > _MOST_STATES)


def with_lines_below(figure: Figure, lines: Sequence[str]) -> Figure:
    """Unlike the caption, these are a part of the picture."""
    width = max([figure.extent.real, *(LETTER * len(line) for line in lines)])
    below = figure.corner + complex(figure.extent.real / 2, figure.extent.imag)
    notes = [*figure.notes, *(Note(below + 1j * LINE * (row + 0.3), line) for row, line in enumerate(lines))]
    corner = figure.corner - (width - figure.extent.real) / 2
    return figure._replace(corner=corner, extent=complex(width, figure.extent.imag + LINE * len(lines)), notes=notes)


def points_of(graph: Graph, start: int = 0, spread: float = 1.25) -> list[complex]:
    return [complex(*point) * spread for point in layout(graph, start)]


def plain_vertices(graph: Graph, points: Sequence[complex]) -> list[Vertex]:
    """Blank, and without any mark."""
    vertices = []
    for vertex, at in enumerate(points):
        name, way = str(graph.name(vertex)), _away(graph, points, vertex)
        name_at = at + way * (RADIUS + 0.19) + way.real * 0.035 * min(len(name), 30)
        vertices.append(Vertex(at, name, name_at, "", "ffffff", start=False, last=False, visited=True))
    return vertices


def marked(plain: Sequence[Vertex], strategy: Strategy, coloring: Sequence[int], walk: Sequence[int]) -> list[Vertex]:
    """As they are at the end of this walk."""
    visited = set(walk)
    return [
        vertex._replace(
            label=label_of(strategy, color),
            fill=fill_of(strategy, color),
            start=number == walk[0],
            last=number == walk[-1],
            visited=number in visited,
        )
        for number, (vertex, color) in enumerate(zip(plain, coloring, strict=True))
    ]


def arrow_between(tail: complex, head: complex, text: str, in_loop: bool) -> Arrow:
    way = (head - tail) / (abs(head - tail) or 1)
    middle, side, turn = (tail + head) / 2, way * -1j, cmath.rect(RADIUS + 0.07, -0.3)
    beside = middle + side * (0.23 + 0.035 * len(text) * abs(side.real))
    return Arrow(tail + way * turn, middle + side * 0.17, head - way * turn.conjugate(), text, beside, in_loop)


def framed(graph: Graph, vertices: list[Vertex], arrows: list[Arrow], caption: list[str]) -> Figure:
    reach = [(v.at, 0.55 + 0.55j) for v in vertices] + [(v.name_at, 0.055 * len(v.name) + 0.2 + 0.2j) for v in vertices]
    reach += [(arrow.numbers_at, 0.05 * len(arrow.numbers) + 0.2j) for arrow in arrows]
    corner = complex(min((at - by).real for at, by in reach), min((at - by).imag for at, by in reach))
    far = complex(max((at + by).real for at, by in reach), max((at + by).imag for at, by in reach))
    return Figure(vertices, list(graph.edges()), arrows, corner, far - corner, caption)


def title_of(trace: Trace, strategy: Strategy) -> str:
    return f"{strategy.name}: {trace.failure or 'won'} after {count(len(trace.walk) - 1, 'move')}"


def figure_of(graph: Graph, trace: Trace, strategy: Strategy, points: Sequence[complex] | None = None) -> Figure:
    """The last coloring, and all moves, each with the number of the step that makes it."""
    points = points or points_of(graph, trace.walk[0])
    moves = collections.defaultdict(list)
    for step, pair in enumerate(itertools.pairwise(trace.walk)):
        moves[pair].append(step)
    loop_from = math.inf if trace.loop_from is None else trace.loop_from
    arrows = [
        arrow_between(points[a], points[b], _numbers(steps), steps[-1] >= loop_from) for (a, b), steps in moves.items()
    ]
    legend = "Double ring: start. Bold: last vertex." + " Dashed: never visited." * (len(set(trace.walk)) < graph.size)
    legend += " Red: the loop." * (trace.loop_from is not None)
    vertices = marked(plain_vertices(graph, points), strategy, trace.coloring, trace.walk)
    figure = framed(graph, vertices, arrows, [title_of(trace, strategy), legend])
    return with_lines_below(figure, _memory_lines(trace, strategy))
