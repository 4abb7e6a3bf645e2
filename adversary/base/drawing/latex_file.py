"""The frame of a .tex file. It compiles alone, and a paper can also take it in with \\input."""

from collections.abc import Iterable

TEXT_WIDTH, TEXT_HEIGHT = 12.0, 18.5  # centimeters; a narrow journal's text block


def latex_file(preamble: Iterable[str], body: Iterable[str]) -> str:
    """LaTeX's \\@nodocument is \\relax just within a document."""
    lines = [
        r"\expandafter\ifx\csname @nodocument\endcsname\relax\def\adversaryend{}\else",
        r"\documentclass{article}",
        *preamble,
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\def\adversaryend{\end{document}}\fi",
        *body,
        r"\adversaryend",
    ]
    return "\n".join(lines) + "\n"
