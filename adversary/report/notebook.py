"""How results display themselves in a notebook."""

from adversary.report.escaping import markup
from adversary.report.figure import figure_of
from adversary.report.svg import to_svg
from adversary.witness.play import Play, parts

_LARGEST_DRAWN = 200


def to_html(result: object) -> str:
    play = getattr(result, "counterexample", result)
    drawn = isinstance(play, Play) and parts(play)[0].size <= _LARGEST_DRAWN
    picture = to_svg(figure_of(play)) if drawn and isinstance(play, Play) else ""
    return f"<div>{picture}<pre>{markup(result)}</pre></div>"
