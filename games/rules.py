"""The rules of one turn: what the agent sees, what it may answer, and what comes of it."""

import enum
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Final, NamedTuple

import attrs

from games.graph import Graph

BLANK: Final = 0


class Stop(enum.Enum):
    STOP = "stop"

    def __repr__(self) -> str:
        return "STOP"


class Stay(enum.Enum):
    STAY = "stay"

    def __repr__(self) -> str:
        return "STAY"


STOP: Final = Stop.STOP
STAY: Final = Stay.STAY


def _sorted(colors: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(colors))


@attrs.frozen(order=True)
class View:
    """All that the agent sees: its vertex's color and its neighbors' colors, sorted."""

    color: int
    neighbors: tuple[int, ...] = attrs.field(converter=_sorted)


@attrs.frozen
class Move:
    """Paint this vertex, then go to a neighbor of color `to`, or `STAY` and decide again."""

    paint: int
    to: int | Stay


Action = Move | Stop | None  # None: the strategy has no answer
Policy = Callable[[View], Action]


class Failure(enum.StrEnum):
    """The five ways to lose."""

    LOOP = "loop"
    PREMATURE_STOP = "premature-stop"
    WRONG_STOP = "wrong-stop"
    ILLEGAL_MOVE = "illegal-move"
    UNDEFINED = "undefined"


class LegalMove(NamedTuple):
    """A legal move, with any stays before it folded in."""

    paint: int
    to: int


LegalAction = LegalMove | Stop  # what synthesis chooses among
Decision = LegalAction | Failure  # what the rules make of a strategy's actions on one vertex


@attrs.frozen
class Model:
    """The variant of the game."""

    recolor: bool = False  # whether a painted vertex may get another color

    def allows(self, color: int, paint: int) -> bool:
        return self.recolor or color in (BLANK, paint)

    def __str__(self) -> str:
        return "recolor" if self.recolor else "write-once"


class State(NamedTuple):
    coloring: tuple[int, ...]
    position: int
    visited: frozenset[int]


def deliberate(policy: Policy, view: View, model: Model) -> tuple[list[tuple[View, Action]], Decision]:
    """The answers that the policy gives on one vertex, and what they fold into."""
    chain: list[tuple[View, Action]] = []
    held = set()
    while view.color not in held:
        held.add(view.color)
        action = policy(view)
        chain.append((view, action))
        if action is None:
            return chain, Failure.UNDEFINED
        if action is STOP:
            return chain, STOP
        if not model.allows(view.color, action.paint):
            return chain, Failure.ILLEGAL_MOVE
        if action.to is not STAY:
            return chain, LegalMove(action.paint, action.to) if action.to in view.neighbors else Failure.ILLEGAL_MOVE
        view = View(action.paint, view.neighbors)
    return chain, Failure.LOOP


def decide(policy: Policy, view: View, model: Model) -> Decision:
    return deliberate(policy, view, model)[1]


def legal_moves(view: View, colors: int, model: Model) -> list[LegalMove]:
    """Every move that a palette allows."""
    paints = (paint for paint in range(colors + 1) if model.allows(view.color, paint))
    return [LegalMove(paint, to) for paint in paints for to in sorted(set(view.neighbors))]


def opening(graph: Graph, start: int) -> State:
    return State((BLANK,) * graph.size, start, frozenset([start]))


def view_at(graph: Graph, coloring: Sequence[int], position: int) -> View:
    return View(coloring[position], [coloring[other] for other in graph.adjacency[position]])


def options_at(graph: Graph, coloring: Sequence[int], position: int, to: int) -> tuple[int, ...]:
    """The neighbors that the adversary picks from."""
    return tuple(other for other in graph.adjacency[position] if coloring[other] == to)


def successors(graph: Graph, state: State, move: LegalMove) -> Iterator[State]:
    coloring, position, visited = state
    painted = (*coloring[:position], move.paint, *coloring[position + 1 :])
    for option in options_at(graph, coloring, position, move.to):
        yield State(painted, option, visited if option in visited else visited | {option})


def judge_stop(graph: Graph, start: int, position: int, visited: int) -> Failure | None:
    """The failure in stopping here with this many vertices visited; None is a win."""
    if visited < graph.size:
        return Failure.PREMATURE_STOP
    return None if position == start else Failure.WRONG_STOP
