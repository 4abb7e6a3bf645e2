"""Whether a witness that has been accepted is about a given strategy. Each function returns why not, or None."""

import math
from collections.abc import Callable, Iterable

from adversary.base.witnesses.narration import action_text, view_text
from adversary.base.witnesses.play import Recorded
from adversary.base.wording import count
from adversary.checkers.theorem.statement import Statement
from games.rules import Action, Model, Move, View
from strategies.base import Strategy, model_of
from strategies.caps import caps_of


def against_theorem(strategy: Strategy, statement: Statement, degree: float = math.inf) -> str | None:
    """On each view that the argument uses. Where a count stands for more too, the strategy must not count further.

    No member of the class has a greater degree than `degree`.
    """
    if fault := _against(strategy, statement.model, sorted(statement.views), statement.action):
        return fault
    caps = caps_of(strategy)
    for view in sorted(statement.views):
        for color in set(view.neighbors):
            is_open_ended = view.neighbors.count(color) == (cap := statement.caps[color]) < degree
            if is_open_ended and caps is None:
                return "it does not declare how far it counts neighbors, as in `mine.sees = 2`"
            if is_open_ended and caps and caps.of(color) > cap:
                return f"it counts {strategy.color_name(color)} neighbors beyond {cap}, and the file does not"
    return None


def against_play(strategy: Strategy, recorded: Recorded, views: Iterable[View]) -> str | None:
    return _against(strategy, model_of(recorded), views, recorded)


def _against(strategy: Strategy, model: Model, views: Iterable[View], answer: Callable[[View], Action]) -> str | None:
    if strategy.memory != model.memory:
        return f"it has {count(strategy.memory, 'memory state')}, and the file {model.memory}"
    for view in views:
        if _explicit(ours := strategy(view), view) != _explicit(theirs := answer(view), view):
            said = [action_text(strategy, view, action) for action in (ours, theirs)]
            return f'its answer to {view_text(strategy, view)} is "{said[0]}", and the file has "{said[1]}"'
    return None


def _explicit(action: Action, view: View) -> Action:
    if isinstance(action, Move) and action.memory is None:
        return Move(action.paint, action.to, view.memory)
    return action
