"""Results in the page's words, with what the page draws of them and what it offers to save."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import attrs

from adversary.base.drawing.figure import figure_of
from adversary.base.drawing.svg import to_svg
from adversary.base.drawing.tikz import to_tikz
from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.base.witnesses.narration import ending_text, is_illegal_repaint
from adversary.base.witnesses.play import Play, file_text, parts
from adversary.checkers.saved_theorem import accept
from adversary.display.show.explaining.invariant import facts_of, method_of, progress_of
from adversary.display.show.replay import board_data, replay_data, replay_page
from adversary.display.show.theorem import theorem_page
from adversary.display.workbench.rule_offers import offer_for
from games.description import outline
from games.graph import Graph
from strategies.rules import Rules

Files = Mapping[str, Callable[[], str | bytes]]  # by the ending of a name, what makes the content


@attrs.frozen
class Outcome:
    """What a job has to show so far."""

    verdict: str
    lines: list[str]
    replay: dict[str, Any] | None = None
    files: Files = attrs.Factory(dict)
    caption: str = ""  # of the replay
    advice: str = ""  # what is left to try
    offer: dict[str, Any] | None = None  # rules for the view on which the play ends without an answer
    theorem: dict[str, Any] | None = None
    proposal: dict[str, Any] | None = None  # a text that the user may take for the rules
    gallery: list[dict[str, Any]] = attrs.Factory(list)

    def to_json(self) -> dict[str, Any]:
        return {**attrs.asdict(self, recurse=False), "files": list(self.files)}


def summary(result: object) -> list[str]:
    """The command's text without its trace, and without the verdict that the page shows beside it."""
    first, *rest = str(result).partition("\n\n")[0].split("\n")
    return [first.partition(": ")[2], *rest]


def with_play(outcome: Outcome, rules: Rules, play: Play | None, points: list[complex] | None = None) -> Outcome:
    """`points` are the places of the vertices, if the user has drawn the graph."""
    if play is None:
        return outcome
    graph, trace, strategy = parts(play)
    lines = [*outcome.lines, ending_text(graph, trace, strategy)] if play.failure or not outcome.lines else []
    lines += ["To allow that, write `recolor: yes` above the rules."] * is_illegal_repaint(trace)
    if play.failure and graph.size == 1 and points is None:
        lines.append("To leave out the graph of one vertex, verify from 2 vertices.")
    files = {
        ".json": lambda: file_text(play),
        ".svg": lambda: to_svg(figure_of(graph, trace, strategy, points)),
        ".tex": lambda: to_tikz(figure_of(graph, trace, strategy, points)),
        ".html": lambda: replay_page(play),
    }
    return attrs.evolve(
        outcome,
        lines=lines or outcome.lines,
        replay=replay_data(play, points, whole_game=False),
        files=files,
        caption=f"A {'losing' if play.failure else 'winning'} play on {outline(graph)}.",
        offer=offer_for(rules, graph, trace),
    )


def theorem_files(theorem: Theorem) -> Files:
    return {".theorem": lambda: bytes(theorem), ".html": lambda: theorem_page(theorem)}


def theorem_in_words(theorem: Theorem) -> dict[str, Any]:
    """They are read off what the checker accepts, so the certificate is checked once more."""
    accepted = accept(bytes(theorem), Budget())
    return {
        "statement": accepted.sentence,
        "method": method_of(accepted),
        "facts": facts_of(accepted),
        "ending": progress_of(accepted),
    }


def gallery_of(graphs: Iterable[Graph]) -> list[dict[str, Any]]:
    return [{**board_data(graph), "caption": _short_outline(graph)} for graph in graphs]


def _short_outline(graph: Graph) -> str:
    return outline(graph).removeprefix("a graph of ").replace(" and ", ", ")
