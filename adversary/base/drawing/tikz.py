"""A figure as a TikZ picture that fits a text block."""

import math

from adversary.base.drawing.figure import RADIUS, Figure
from adversary.base.drawing.latex_file import TEXT_HEIGHT, TEXT_WIDTH, latex_file
from adversary.base.drawing.svg import LOOP, WALK, label_size
from adversary.base.escaping import latex

_CENTIMETERS, _WIDEST = 1.7, 400  # TeX cannot measure more than about 5.7 meters


def to_tikz(figure: Figure) -> str:
    unit = min(_CENTIMETERS, _WIDEST / abs(figure.extent))
    scale = min(1, TEXT_WIDTH / (figure.extent.real * unit), TEXT_HEIGHT / (figure.extent.imag * unit))
    paper = figure.extent * unit * scale + (1 + 1.2j)

    def at(point: complex) -> str:
        return f"({(point - figure.corner).real * unit:.2f},{-(point - figure.corner).imag * unit:.2f})"

    geometry = rf"\usepackage[paperwidth={paper.real:.1f}cm,paperheight={paper.imag:.1f}cm,margin=0.4cm]{{geometry}}"
    lines = [
        *(f"% {latex(line)}" for line in figure.caption),
        rf"\noindent\scalebox{{{math.floor(1000 * scale) / 1000}}}{{%",
        r"\begin{tikzpicture}[",
        rf"    vertex/.style={{circle, draw, inner sep=0pt, minimum size={2 * RADIUS * unit:.2f}cm}},",
        r"    start/.style={double, double distance=1.5pt}, last/.style={very thick}, unvisited/.style={dashed},",
        r"    move/.style={-stealth, thick}, number/.style={font=\scriptsize},",
        r"    tag/.style={font=\small\itshape, black!65}]",
        rf"  \useasboundingbox {at(figure.corner)} rectangle {at(figure.corner + figure.extent)};",
        *(
            rf"  \definecolor{{{name}}}{{HTML}}{{{color[1:].upper()}}}"
            for name, color in (("walk", WALK), ("cycle", LOOP))
        ),
        *(
            rf"  \definecolor{{c{fill}}}{{HTML}}{{{fill.upper()}}}"
            for fill in sorted({vertex.fill for vertex in figure.vertices})
        ),
        *(rf"  \draw[black!30] {at(figure.vertices[a].at)} -- {at(figure.vertices[b].at)};" for a, b in figure.edges),
    ]
    for vertex in figure.vertices:
        styles = ["vertex", f"fill=c{vertex.fill}", *["start"] * vertex.start, *["last"] * vertex.last]
        styles += ["unvisited"] * (not vertex.visited)
        label = rf"node[scale={label_size(vertex.label) / 15:.2f}] {{{latex(vertex.label)}}} " * bool(vertex.label)
        lines.append(
            rf"  \path {at(vertex.at)} node[{', '.join(styles)}] {{}} {label}"
            rf"{at(vertex.name_at)} node[tag] {{{latex(vertex.name)}}};"
        )
    for arrow in figure.arrows:
        color = "cycle" if arrow.in_loop else "walk"
        controls = " and ".join(at((end + 2 * arrow.bend) / 3) for end in (arrow.tail, arrow.head))
        lines.append(rf"  \draw[move, {color}] {at(arrow.tail)} .. controls {controls} .. {at(arrow.head)};")
        lines.append(rf"  \node[number, {color}] at {at(arrow.numbers_at)} {{{arrow.numbers}}};")
    lines += [rf"  \node[number] at {at(note.at)} {{{latex(note.text)}}};" for note in figure.notes]
    return latex_file([geometry, r"\usepackage{tikz}"], [*lines, r"\end{tikzpicture}%", "}"])
