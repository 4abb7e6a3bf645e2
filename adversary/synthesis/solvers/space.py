"""The strategies that a synthesis chooses among."""

import operator
from collections.abc import Sequence
from typing import NamedTuple, overload

import attrs

from adversary.base.wording import ANY_MEMORY, MemoryCount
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
    Stop,
    View,
    deliberate,
    legal_moves,
)
from strategies.base import Caps, Strategy

MAX_PALETTE, MAX_STATES = 60, 64
STATES_TRIED = 4  # by the searches for a strategy, if any number will do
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


@overload
def as_action(choice: LegalAction, view: View) -> Move | Stop: ...


@overload
def as_action(choice: None, view: View) -> None: ...


def as_action(choice: LegalAction | None, view: View) -> Action:
    if choice is None or choice is STOP:
        return choice
    return Move(choice.paint, choice.to, None if choice.memory == view.memory else choice.memory)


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
    sees: tuple[int, ...] | None = None  # a cap for blank and for each color
    any_memory: bool = False  # then the model has the states that the searches for a strategy try
    # These two are only for finding, and never stand in a proof.
    home: int | None = None  # the start gets this color, and only it stops
    trail: int = 0  # the colors from 1 to this one mark a tree that the agent drags behind it

    @property
    def memory_states(self) -> MemoryCount:
        return ANY_MEMORY if self.any_memory else self.model.memory

    @property
    def has_color_to_spare(self) -> bool:
        """Enough that a strategy is likely to turn up even if one color only marks the vertices that are done with."""
        return self.model.recolor and self.colors > 3

    @property
    def is_restricted(self) -> bool:
        return bool(self.restrictions or self.sketch or self.sees)

    def narrowed(self, *restrictions: str, home: int | None = None) -> "Space":
        return attrs.evolve(self, restrictions=self.restrictions.union(restrictions), home=home)

    def with_states(self, states: int) -> "Space":
        """The part of this space that has so many memory states. A sketch keeps them all."""
        return self if self.sketch else attrs.evolve(self, model=attrs.evolve(self.model, memory=states))

    @property
    def caps(self) -> tuple[int, ...] | None:
        """How far the views that the sketch leaves open are counted; None if exactly."""
        if PRESENCE_ONLY in self.restrictions:
            return tuple(min(cap, 1) for cap in self.sees or (1,) * (self.colors + 1))
        return self.sees

    def capped(self, caps: Sequence[int]) -> "Space":
        """The part of this space that counts no further than that."""
        return attrs.evolve(self, sees=tuple(map(min, caps, self.caps or caps)))

    def lies_within(self, other: "Space") -> bool:
        """Whether it is known that the other space has all strategies of this one. Both have the same sketch."""
        ours, theirs = self.caps, other.caps
        return (
            self.colors <= other.colors
            and self.model.recolor <= other.model.recolor
            and self.model.memory <= other.model.memory
            and self.restrictions | {PRESENCE_ONLY} >= other.restrictions
            and (theirs is None or (ours is not None and all(map(operator.le, ours, theirs))))
            and other.home in (None, self.home)
            and other.trail in (0, self.trail)
        )

    @property
    def treats_colors_alike(self) -> bool:
        caps = self.sees or (1, 1)
        return not self.sketch and not self.trail and min(caps) > 0 and len(set(caps[1:])) <= 1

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
        return Slot(Caps(caps, None).applied(left) if (caps := self.caps) else left)

    def choices(self, slot: Slot) -> list[LegalAction]:
        """In the order of the proof format: stop, then the moves by paint, by direction and by memory state."""
        if slot.fixed is not None:
            return [slot.fixed]
        view, rules = slot.view, self.restrictions
        moves = legal_moves(view, self.colors, self.model)
        if ALWAYS_PAINT in rules or (NO_ERASING in rules and view.color != BLANK):
            moves = [move for move in moves if move.paint != BLANK]
        if self.trail:
            moves = [move for move in moves if self._keeps_trail(view, move)]
        if BLANK_FIRST in rules and view.color != BLANK and BLANK in view.neighbors:
            return [move for move in moves if move.to == BLANK] or [STOP]  # only a trail can leave no move
        if self.home and view.neighbors and not any((view.color, *view.neighbors)):
            return [move for move in moves if move.paint == self.home]
        return [*moves] if self.home and view.neighbors and view.color != self.home else [STOP, *moves]

    def _keeps_trail(self, view: View, move: LegalMove) -> bool:
        """The trail grows and shrinks by leaves only, and the agent is always on it or beside it.

        That is the global fact that a proof by counting can carry.
        """
        trail = range(1, self.trail + 1)
        beside = sum(color in trail for color in view.neighbors)
        if move.paint not in trail:
            return move.to in trail and (view.color not in trail or beside == 1)
        return view.color in trail or beside == 1 or not any((view.color, *view.neighbors))
