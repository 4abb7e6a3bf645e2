"""A proof as a page or a figure: its claim, the graphs that it rests on, and a small argument in full."""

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
from adversary.display.show.explaining.forks import Fork, argument_of
from adversary.display.show.explaining.phrases import WHAT_WINNING_IS
from adversary.display.show.page import COQ_HINT, page
from games.errors import InputError

CHECKING_SECONDS, _OPEN_DEPTH = 20.0, 3
_OF_SETS = (
    "In each situation, all that the agent has seen fits each of the states that are drawn. Under it stands every move "
    "that the agent can make, and the situation into which the adversary can then lead it. In none can the agent stop. "
    "So it stops wrongly, or never. Of the colors that are on no vertex yet, one stands for all."
)
_OF_CASES = (
    "A strategy gives one answer to each view. Under a view stands every answer, and then a play that is lost with the "
    "answers so far, or the next view. Where colors are alike, one that is not used yet stands for all such."
)
_LEGEND = (
    "Double ring: the start. Bold: the agent. Dashed: not visited. A view is the agent's color, and [its neighbors' "
    "colors], with 0 for blank. Stays are folded into the move that ends them. Illegal moves lose at once and are left "
    "out, as are those that the conditions of the claim forbid."
)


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
    return with_lines_below(figure, [*textwrap.wrap(shown.sentence, 90), *textwrap.wrap(shown.standing, 90)])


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
{WHAT_WINNING_IS}</p>
<h2>The {count(len(figures), "graph")}</h2>
<div class="gallery">{cards}</div>
{_argument(shown) if shown.is_checked else ""}
{f'<p class="hint">{COQ_HINT}</p>' if isinstance(shown.claim, LostSets) else ""}
</main>"""
    return page(f"Proof: {shown.sentence}", body)


def _argument(shown: Shown) -> str:
    if (root := argument_of(shown.claim)) is None:
        return (
            "<h2>The argument</h2><p>It has too many cases to draw. <code>adversary check</code> goes through it.</p>"
        )
    opening = _OF_SETS if isinstance(shown.claim, LostSets) else _OF_CASES
    head = f'<h2>The argument</h2><p>{opening}</p><p class="hint">{_LEGEND}</p>'
    return f'{head}<div class="card fork">{_fork(root, 0)}</div>'


def _fork(fork: Fork, depth: int) -> str:
    name = f'<b id="s{fork.number}">Situation {fork.number}.</b> ' * (fork.number is not None)
    parts = [f'<p>{name}{markup(fork.text)}</p><div class="states">{"".join(map(to_svg, fork.pictures))}</div>']
    for choice, onward in fork.branches:
        if onward.same_as:
            link = f'<a href="#s{onward.same_as}">situation {onward.same_as}</a>'
            parts.append(f'<p class="again"><span>{markup(choice)}</span>: on to {link}</p>')
        else:
            summary = f"<summary>{markup(choice)}</summary>"
            parts.append(f"<details{' open' * (depth < _OPEN_DEPTH)}>{summary}{_fork(onward, depth + 1)}</details>")
    return "".join(parts)
