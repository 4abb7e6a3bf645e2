"""A grammar's first members, so that one sees what one wrote."""

import contextlib
import itertools

from adversary.base.drawing.figure import Figure
from adversary.base.drawing.panels import graph_figure, side_by_side
from adversary.base.drawing.svg import to_svg
from adversary.base.escaping import markup
from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.wording import count
from adversary.display.show.page import page
from games.errors import InputError
from games.grammars.grammar import Grammar
from games.graph import Graph
from games.set_kinds import ClassRange

_SHOWN, _FURTHER_SIZES, _LARGEST, _SECONDS = 12, 40, 200, 10.0


def first_members(grammar: Grammar, seconds: float = _SECONDS) -> list[Graph]:
    """At least one."""
    least, found = int(grammar.smallest[0][0]), list[Graph]()
    sizes = ClassRange(grammar.name, least, min(least + _FURTHER_SIZES, _LARGEST), grammar=grammar)
    with contextlib.suppress(*LIMITS):
        found.extend(itertools.islice(sizes.members(Budget(seconds).check), _SHOWN))
    if not found:
        raise InputError(
            f"the smallest member has {least:,} vertices, and is too large to draw; use `adversary graphs`."
        )
    return found


def members_figure(grammar: Grammar) -> Figure:
    found = first_members(grammar)
    return side_by_side(list(map(graph_figure, found)), [f"The first {count(len(found), 'member')} of {grammar.name}"])


def grammar_page(grammar: Grammar) -> str:
    body = f"""<main class="theorem">
<header><h1>{markup(grammar.name)}</h1></header>
<div class="card"><pre>{markup(grammar.text)}</pre></div>
<div class="card scroll">{to_svg(members_figure(grammar))}</div>
</main>"""
    return page(grammar.name, body)
