"""What a drawing of a play consists of. SVG, TikZ and the replay page all draw from this."""

import cmath
import collections
import colorsys
import itertools
import math
import re
from typing import NamedTuple

from adversary.drawing.layout import layout
from games.graph import Graph
from games.play import Trace
from games.rules import BLANK
from strategies.base import Strategy

RADIUS = 0.22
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


class Figure(NamedTuple):
    vertices: list[Vertex]
    edges: list[tuple[int, int]]
    arrows: list[Arrow]
    corner: complex  # of the bounding box
    extent: complex
    caption: list[str]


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


def _away(graph: Graph, points: list[complex], vertex: int) -> complex:
    """The direction from a vertex that its edges leave most free, upward or downward if that is nearly as good."""
    taken = [points[other] - points[vertex] for other in graph.adjacency[vertex]][:40]
    taken = [way / abs(way) for way in taken if way]
    ways = (cmath.rect(1, -math.pi / 2 + turn * math.pi / 8) for turn in range(16))
    return max(
        ways, key=lambda way: round(min((abs(way - edge) for edge in taken), default=0) + 0.25 * abs(way.imag), 6)
    )


def _numbers(moves: list[int], states: list[str]) -> str:
    """`states` has what follows each move's number."""
    if len(used := {states[move] for move in moves}) == 1:
        return _listed(list(map(str, moves))) + used.pop()
    return _listed([f"{move}{states[move]}" for move in moves])


def _listed(words: list[str]) -> str:
    return ",".join(words if len(words) <= 3 else [*words[:2], "...", words[-1]])


def figure_of(graph: Graph, trace: Trace, strategy: Strategy, *, spread: float = 1.25) -> Figure:
    points = [complex(*point) * spread for point in layout(graph, trace.walk[0])]
    visited, vertices = set(trace.walk), []
    for vertex, (at, color) in enumerate(zip(points, trace.coloring, strict=True)):
        name, way = str(graph.name(vertex)), _away(graph, points, vertex)
        name_at = at + way * (RADIUS + 0.19) + way.real * 0.035 * min(len(name), 30)
        marks = vertex == trace.walk[0], vertex == trace.walk[-1], vertex in visited
        vertices.append(Vertex(at, name, name_at, label_of(strategy, color), fill_of(strategy, color), *marks))
    moves = collections.defaultdict(list)
    for number, pair in enumerate(itertools.pairwise(trace.walk), 1):
        moves[pair].append(number)
    arrows, states = [], [f"@{strategy.memory_name(state)}" * (strategy.memory > 1) for state in trace.memory]
    for (a, b), numbers in moves.items():
        way = (points[b] - points[a]) / (abs(points[b] - points[a]) or 1)
        middle, side, turn = (points[a] + points[b]) / 2, way * -1j, cmath.rect(RADIUS + 0.07, -0.3)
        text, in_loop = _numbers(numbers, states), trace.loop_from is not None and numbers[-1] > trace.loop_from
        beside = middle + side * (0.23 + 0.035 * len(text) * abs(side.real))
        arrows.append(
            Arrow(
                points[a] + way * turn, middle + side * 0.17, points[b] - way * turn.conjugate(), text, beside, in_loop
            )
        )

    reach = [(v.at, 0.55 + 0.55j) for v in vertices] + [(v.name_at, 0.055 * len(v.name) + 0.2 + 0.2j) for v in vertices]
    reach += [(arrow.numbers_at, 0.05 * len(arrow.numbers) + 0.2j) for arrow in arrows]
    corner = complex(min((at - by).real for at, by in reach), min((at - by).imag for at, by in reach))
    far = complex(max((at + by).real for at, by in reach), max((at + by).imag for at, by in reach))
    legend = "Double ring: start. Bold: last vertex." + " Dashed: never visited." * (len(visited) < graph.size)
    caption = [
        f"{strategy.name}: {trace.failure or 'won'} after {len(trace.walk) - 1} moves",
        legend
        + " Red: the loop." * (trace.loop_from is not None)
        + " @: the memory state of a move." * (strategy.memory > 1),
    ]
    return Figure(vertices, list(graph.edges()), arrows, corner, far - corner, caption)
