"""A figure as SVG."""

from adversary.base.drawing.figure import RADIUS, Arrow, Figure, Vertex, points_of
from adversary.base.escaping import markup
from games.graph import Graph

UNIT = 80  # pixels
INK, WALK, LOOP, EDGE = "#1f2430", "#1f5fbf", "#c62828", "#b9bec7"


def _at(point: complex, x: str = "x", y: str = "y") -> str:
    return f'{x}="{point.real * UNIT:.1f}" {y}="{point.imag * UNIT:.1f}"'


def _pair(point: complex) -> str:
    return f"{point.real * UNIT:.1f},{point.imag * UNIT:.1f}"


def _text(at: complex, text: str, size: float, color: str, more: str = "") -> str:
    return f'<text {_at(at)} dy="0.35em" font-size="{size:.1f}" fill="{color}"{more}>{markup(text)}</text>'


def label_size(label: str) -> float:
    """Pixels, such that the label fits its circle."""
    return max(7.0, min(16.0, 46 / max(len(label), 1)))


def _arrow(arrow: Arrow) -> str:
    color, way = LOOP if arrow.in_loop else WALK, (arrow.head - arrow.bend) / (abs(arrow.head - arrow.bend) or 1)
    tip = " ".join(_pair(arrow.head + way * offset) for offset in (0.02, -0.11 + 0.05j, -0.11 - 0.05j))
    curve = f"M{_pair(arrow.tail)} Q{_pair(arrow.bend)} {_pair(arrow.head - 0.06 * way)}"
    line = (
        f'<path d="{curve}" fill="none" stroke="{color}" stroke-width="1.8"/><polygon points="{tip}" fill="{color}"/>'
    )
    return line + _text(arrow.numbers_at, arrow.numbers, 11.5, color, ' font-weight="600"')


def _vertex(vertex: Vertex) -> str:
    center = _at(vertex.at, "cx", "cy")
    ring = f'<circle {center} r="{RADIUS * UNIT + 4.5}" fill="#fff" stroke="{INK}"/>' * vertex.start
    line = f'stroke-width="{3 if vertex.last else 1.3}"' + ' stroke-dasharray="4 3"' * (not vertex.visited)
    body = f'<circle {center} r="{RADIUS * UNIT}" fill="#{vertex.fill}" stroke="{INK}" {line}/>'
    texts = _text(vertex.at, vertex.label, label_size(vertex.label), INK, ' font-weight="600"')
    return ring + body + texts + _text(vertex.name_at, vertex.name, 13, "#5b6270", ' font-style="italic"')


def to_svg(figure: Figure) -> str:
    title, *legend = figure.caption or [""]
    width = max([figure.extent.real, *(0.085 * len(line) for line in figure.caption)])
    corner, height = figure.corner - (width - figure.extent.real) / 2, figure.extent.imag + 0.3 * len(figure.caption)
    below = corner + complex(width / 2, figure.extent.imag + 0.1)
    size = f'width="{width * UNIT:.0f}" height="{height * UNIT:.0f}"'
    points = [vertex.at for vertex in figure.vertices]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{_pair(corner)} {_pair(complex(width, height))}" {size}'
            ' font-family="Helvetica, Arial, sans-serif" text-anchor="middle"'
            ' role="img" style="max-width:100%;height:auto">',
            f"<title>{markup(title)}</title>",
            f'<rect {_at(corner)} {size} fill="#fff"/>',
            *(
                f'<line {_at(points[a], "x1", "y1")} {_at(points[b], "x2", "y2")} stroke="{EDGE}" stroke-width="1.5"/>'
                for a, b in figure.edges
            ),
            *map(_arrow, figure.arrows),
            *map(_vertex, figure.vertices),
            *(_text(note.at, note.text, 12, INK) for note in figure.notes),
            _text(below, title, 13.5, INK),
            *(_text(below + 0.26j * row, line, 11.5, "#5b6270") for row, line in enumerate(legend, 1)),
            "</svg>\n",
        ]
    )


def thumbnail(graph: Graph) -> str:
    """The bare graph, for a cell of a table."""
    points = points_of(graph, spread=0.3)
    extent = complex(max(point.real for point in points), max(point.imag for point in points)) + (0.16 + 0.16j)
    lines = (f"<line {_at(points[a], 'x1', 'y1')} {_at(points[b], 'x2', 'y2')}/>" for a, b in graph.edges())
    dots = (f'<circle {_at(point, "cx", "cy")} r="4"/>' for point in points)
    box = f'viewBox="{_pair(-0.08 - 0.08j)} {_pair(extent)}" width="{extent.real * UNIT:.0f}"'
    return f'<svg class="thumbnail" {box} aria-hidden="true">{"".join([*lines, *dots])}</svg>'
