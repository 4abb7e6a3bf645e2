"""Rules that would answer the view on which a play has ended without an answer, the most promising first."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.witnesses.narration import view_text
from games.graph import Graph
from games.play import Trace, play_on
from games.rules import BLANK, Action, Failure, Model, View, legal_moves
from strategies.rules import Count, Exactly, Rule, Rules

_MOST_OFFERED, _SECONDS_TO_TRY = 40, 0.3
_SMALL_PALETTE = 8  # up to here a rule can name every color and still be read


def offer_for(rules: Rules, graph: Graph, trace: Trace) -> dict[str, Any] | None:
    """Each rule is meant for the end of the file, where it changes no answer that the others give."""
    if trace.failure is not Failure.UNDEFINED:
        return None
    view = trace.steps[-1].chain[-1][0]
    candidates, sequels = list(_candidates(rules, view, trace.model)), dict[Rule, Trace]()
    budget = Budget(_SECONDS_TO_TRY)
    with contextlib.suppress(*LIMITS):
        for rule in candidates:
            sequels[rule] = _continued(rules, rule, graph, trace, budget)
    candidates.sort(key=lambda rule: _promise(sequels.get(rule)), reverse=True)
    offered = [
        {"text": _text(rules, rule), "sequel": _sequel(sequels.get(rule))} for rule in candidates[:_MOST_OFFERED]
    ]
    return {"view": view_text(rules, view), "rules": offered}


def _candidates(rules: Rules, view: View, model: Model) -> Iterator[Rule]:
    """The tests name the colors that are there, so a move is legal wherever its rule applies."""
    tests: tuple[Count | Exactly, ...] = (Exactly(view.neighbors),)
    if rules.colors <= _SMALL_PALETTE:
        absent = [color for color in range(rules.colors + 1) if color not in view.neighbors]
        tests = (*(Count(c, ">=", 1) for c in sorted(set(view.neighbors))), *(Count(c, "=", 0) for c in absent))
    state = view.memory if model.memory > 1 else None
    yield Rule(view.color, tests, None, "stop", state=state)
    moves = legal_moves(view, min(rules.colors, _MOST_OFFERED), Model(model.recolor, min(model.memory, _MOST_OFFERED)))
    for paint, to, memory in sorted(moves, key=lambda move: (move.paint == BLANK, move.memory != view.memory)):
        painted, next_state = None if paint == view.color else paint, None if memory == view.memory else memory
        yield Rule(view.color, tests, painted, to, state=state, next_state=next_state)


def _continued(rules: Rules, added: Rule, graph: Graph, trace: Trace, budget: Budget) -> Trace:
    """The same play with the rule added. Beyond its old end, the adversary takes each first option."""

    def policy(view: View) -> Action:
        budget.check()
        return rules(view) or (added.action(view) if added.matches(view) else None)

    def first(options: Sequence[int]) -> int:
        return options[0]

    return play_on(policy, graph, trace.walk, trace.model, first)


def _promise(sequel: Trace | None) -> tuple[int, int]:
    if sequel is None:
        return 1, 0
    return {None: 3, Failure.UNDEFINED: 2}.get(sequel.failure, 0), len(set(sequel.walk))


def _sequel(sequel: Trace | None) -> str:
    if sequel is None:
        return ""
    if sequel.failure is Failure.UNDEFINED:
        return "With it, this play can go on to another view without an answer."
    return f"With it, this play can be lost: {sequel.failure}." if sequel.failure else "With it, this play can be won."


def _text(rules: Rules, rule: Rule) -> str:
    alone = Rules(
        [rule], colors=rules.colors, color_names=rules.color_names, memory=rules.memory, memory_names=rules.memory_names
    )
    return alone.label(0).partition(": ")[2]
