"""The strategies that a synthesis chooses among."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs

from games.errors import InputError, excerpt, suggestion
from games.rules import (
    BLANK,
    STOP,
    Action,
    Failure,
    LegalAction,
    LegalMove,
    Model,
    Move,
    View,
    deliberate,
    legal_moves,
)
from strategies.base import Strategy

MAX_PALETTE = 60
SHORTEN_SECONDS = 2.0  # the usual effort for making a rule file short
ALWAYS_PAINT, NO_ERASING, PRESENCE_ONLY, BLANK_FIRST = RESTRICTIONS = (
    "always-paint",  # the agent never leaves a vertex blank
    "no-erasing",  # a painted vertex never becomes blank again
    "presence-only",  # only which colors the neighbors have counts, not how many have each
    "blank-first",  # a painted vertex with a blank neighbor goes to one
)

Assumption = tuple[View, LegalAction]


class Slot(NamedTuple):
    """One decision of a strategy. Several views may share it."""

    view: View
    fixed: LegalAction | None = None  # by the sketch


def as_action(choice: LegalAction | None) -> Action:
    return choice if choice is None or choice is STOP else Move(*choice)


def restrictions_named(names: Sequence[str]) -> frozenset[str]:
    names = [names] if isinstance(names, str) else names
    for name in names:
        if name not in RESTRICTIONS:
            hint = suggestion(str(name), RESTRICTIONS)
            raise InputError(f"there is no restriction {excerpt(name)}.{hint} Use {', '.join(RESTRICTIONS)}.")
    return frozenset(names)


@attrs.frozen
class Space:
    colors: int
    model: Model
    restrictions: frozenset[str] = frozenset()
    sketch: Strategy | None = None
    home: int | None = None  # only for finding, never in a proof: the start gets this color, and only it stops

    def narrowed(self, *restrictions: str, home: int | None = None) -> "Space":
        return attrs.evolve(self, restrictions=self.restrictions.union(restrictions), home=home)

    def sketched(self, view: View) -> LegalAction | View:
        """What the sketch does here; or the view that it leaves open, which its stays may have changed."""
        if self.sketch is None:
            return view
        chain, decision = deliberate(self.sketch, view, self.model)
        last = chain[-1][0]
        if max(seen.color for seen, _ in chain) > self.colors or (
            isinstance(decision, LegalMove) and decision.paint > self.colors
        ):
            raise InputError(f"the sketch paints outside the palette of {self.colors} for {view}; raise --colors.")
        if decision is Failure.UNDEFINED:
            return last
        if isinstance(decision, Failure):
            raise InputError(f"the sketch's answer to {view} loses at once ({decision}); give its rule a further test.")
        return decision

    def slot(self, view: View) -> Slot:
        left = self.sketched(view)
        if not isinstance(left, View):
            return Slot(view, left)
        return Slot(View(left.color, set(left.neighbors)) if PRESENCE_ONLY in self.restrictions else left)

    def choices(self, slot: Slot) -> list[LegalAction]:
        """In the order of the proof format: stop, then the moves by paint and by direction."""
        if slot.fixed is not None:
            return [slot.fixed]
        view, rules = slot.view, self.restrictions
        moves = legal_moves(view, self.colors, self.model)
        if ALWAYS_PAINT in rules or (NO_ERASING in rules and view.color != BLANK):
            moves = [move for move in moves if move.paint != BLANK]
        if BLANK_FIRST in rules and view.color != BLANK and BLANK in view.neighbors:
            return [move for move in moves if move.to == BLANK]
        if self.home and view.neighbors and not any((view.color, *view.neighbors)):
            return [move for move in moves if move.paint == self.home]
        return [*moves] if self.home and view.neighbors and view.color != self.home else [STOP, *moves]
