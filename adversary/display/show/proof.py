"""A proof as a page or a figure: its claim, and the graphs that it rests on."""

import textwrap
from typing import NamedTuple

from adversary.base.drawing.figure import Figure, with_lines_below
from adversary.base.drawing.panels import graph_figure, side_by_side
from adversary.base.drawing.svg import to_svg
from adversary.base.escaping import markup
from adversary.base.runtime.budget import Budget
from adversary.base.wording import count
from adversary.checkers.proof.clauses import Claim
from adversary.checkers.proof.lost_sets import LostSets
from adversary.checkers.rejection import RejectedError
from adversary.checkers.saved_proof import accept, claim_text, unchecked_claim
from adversary.display.show.page import page
from games.errors import InputError

CHECKING_SECONDS = 20.0


class Shown(NamedTuple):
    claim: Claim | LostSets
    is_checked: bool

    @property
    def sentence(self) -> str:
        return "N" + claim_text(self.claim, ".")[1:]

    @property
    def standing(self) -> str:
        if self.is_checked:
            return "The checker accepted the proof when this was drawn."
        return "This is only the file's claim: the proof is too large to check in passing. Run `adversary check` on it."


def read_proof(data: bytes, seconds: float = CHECKING_SECONDS) -> Shown:
    """An invalid proof is refused, and one that takes longer than this to check is marked."""
    budget = Budget(seconds)
    try:
        with budget.running():
            return Shown(accept(data, budget), is_checked=True)
        return Shown(unchecked_claim(data), is_checked=False)
    except RejectedError as error:
        raise InputError(f"the proof is invalid: {error}. Make it again with `adversary synth`.") from None


def proof_figure(shown: Shown) -> Figure:
    panels = [graph_figure(graph) for graph in shown.claim.graphs.values()]
    figure = side_by_side(panels, [f"The {count(len(panels), 'graph')} of a proof"])
    return with_lines_below(figure, [*textwrap.wrap(shown.sentence, 110), shown.standing])


def proof_page(shown: Shown) -> str:
    figures = [graph_figure(graph) for graph in shown.claim.graphs.values()]
    cards = "".join(
        f'<figure class="card">{to_svg(figure._replace(caption=[]))}'
        f"<figcaption><code>{markup(figure.caption[0])}</code> {markup(figure.caption[1])}</figcaption></figure>"
        for figure in figures
    )
    verdict = "impossible" if shown.is_checked else "unchecked"
    body = f"""<main class="theorem">
<header><h1>Proof <span class="badge {verdict}">{verdict}</span></h1></header>
<p class="card statement">{markup(shown.sentence)}</p>
<p class="hint">{markup(shown.standing)} The claim carries over to every class that contains these graphs.
To win is to visit every vertex, return to the start and stop. Blank is not counted as a color.</p>
<h2>The {count(len(figures), "graph")}</h2>
<div class="gallery">{cards}</div>
</main>"""
    return page(f"Proof: {shown.sentence}", body)
