"""A certificate for a grammar, in the form that DerivationsFile.v reads.

There a summary or a context is a number with a few facts. So Coq knows nothing of `depth`, `folded` or `tied`, which
only tell more of them apart.
"""

import contextlib
from collections.abc import Iterable
from typing import Any

from adversary.checkers.coq.packing import Numbering, ShiftedRanking
from adversary.checkers.coq.terms import Data
from adversary.checkers.theorem.derivations import ROOT, START, UNVISITED, UP, Body, Context, Derivations, Digest, Spot
from adversary.checkers.theorem.statement import Statement
from games.classes.grammars import begins_anywhere


def grammar_data(statement: Statement, header: dict[str, Any], lines: Iterable[Any]) -> Data:
    derivations, shifted = Derivations(statement, header), ShiftedRanking()
    for line in shifted.others_among(lines):
        derivations.read(*line)
    ranking, labels = shifted.ranking(derivations.positions.values()), _Labels(derivations)
    summaries, contexts = labels.summaries, labels.contexts
    bodies = [(labels.node(body), summaries[inner]) for inner, some in derivations.bodies.items() for body in some]
    frames = [
        (contexts[above], labels.node(rest), call, contexts[context])
        for context, some in derivations.frames.items()
        for above, rest, call in some
    ]
    positions = [[*labels.spot(spot), shifted.levels(levels)] for spot, levels in derivations.positions.items()]
    untouched = _untouched(derivations)
    parts = range(len(derivations.grammar.parts))
    by_part = [sorted(summaries[inner] for inner in untouched if inner.part == part) for part in parts]
    places = [(contexts[context], summaries[inner]) for context, inner in _places(derivations, untouched)]
    return [
        [(inner.around, not inner.marks & UNVISITED, derivations.cap(inner)) for inner in summaries],
        [(context.colors, not context.marks & UNVISITED) for context in contexts],
        list(labels.nodes),
        sorted(bodies),
        sorted(frames),
        positions,
        ranking,
        by_part,
        sorted(places),
    ]


class _Labels:
    def __init__(self, derivations: Derivations) -> None:
        self._spend = derivations.statement.spend
        self.summaries, self.contexts, self.nodes = Numbering[Digest](), Numbering[Context](), Numbering[Any]()
        # In the order of the file, in which the root's context is the first.
        for context in derivations.contexts:
            self.contexts[context]
        for body in derivations.nodes:
            with contextlib.suppress(LookupError):  # a malformed node does no harm unless it is used
                self.summaries[derivations.summary(body)]

    def node(self, body: Body) -> int:
        counted = sorted(
            (call, self.summaries[child], n) for call, some in enumerate(body.children) for child, n in some
        )
        self._spend(100 + 20 * sum(n for _, _, n in counted))
        children = tuple((call, child) for call, child, n in counted for _ in range(n))
        cells = tuple((color, bool(marks & UNVISITED), bool(marks & START)) for color, marks in body.cells)
        return self.nodes[body.production, cells, children]

    def spot(self, spot: Spot) -> list[Data]:
        context, inside, (kind, vertex, color, memory) = spot
        if isinstance(inside, Body):
            return [self.contexts[context], 0, self.node(inside), vertex, memory]
        return [self.contexts[context], 1 if kind == UP else 2 + color, self.summaries[inside], vertex, memory]


def _untouched(derivations: Derivations) -> dict[Digest, list[Body]]:
    found: dict[Digest, list[Body]] = {}
    for body in derivations.untouched():
        found.setdefault(derivations.summary(body), []).append(body)
    return found


def _places(derivations: Derivations, untouched: dict[Digest, list[Body]]) -> list[tuple[Context, Digest]]:
    """Where the node with the start can be. None is needed if that is the root."""
    if begins_anywhere(derivations.grammar):
        return []
    seen = set(places := [(ROOT, inner) for inner in untouched if inner.part == 0])
    for context, inner in places:
        for body in untouched[inner]:
            children = ((call, child) for call, some in enumerate(body.children) for child, _ in some)
            for call, child in children:
                frames = derivations.frames_below(context, body, call, child)
                fresh = {(derivations.seen_from_below(*frame), child) for frame in frames} - seen
                derivations.statement.spend(100 * len(fresh))
                seen |= fresh
                places += fresh
    return places
