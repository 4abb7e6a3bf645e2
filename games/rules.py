"""The rules of one turn: what the agent sees, what it may answer, and what comes of it."""

import enum
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Final, NamedTuple

import attrs

from games.errors import InputError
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


@attrs.frozen(order=True, repr=False)
class View:
    """All that the agent sees: its vertex's color, its neighbors' colors, sorted, and its own memory state."""

    color: int
    neighbors: tuple[int, ...] = attrs.field(converter=_sorted)
    memory: int = 0

    def __repr__(self) -> str:
        memory = f", memory={self.memory!r}" if self.memory else ""
        return f"View(color={self.color!r}, neighbors={self.neighbors!r}{memory})"


@attrs.frozen(repr=False)
class Move:
    """Paint this vertex, then go to a neighbor of color `to`, or `STAY` and decide again.

    `memory` is the agent's next memory state. None keeps the one that it has.
    """

    paint: int
    to: int | Stay
    memory: int | None = None

    def __repr__(self) -> str:
        memory = "" if self.memory is None else f", memory={self.memory!r}"
        return f"Move(paint={self.paint!r}, to={self.to!r}{memory})"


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
    memory: int = 0  # the state in which the agent arrives


LegalAction = LegalMove | Stop  # what synthesis chooses among
Decision = LegalAction | Failure  # what the rules make of a strategy's actions on one vertex


@attrs.frozen
class Model:
    """The variant of the game."""

    recolor: bool = False  # whether a painted vertex may get another color
    memory: int = 1  # how many memory states the agent has; it begins in state 0

    def allows(self, color: int, paint: int) -> bool:
        return self.recolor or color in (BLANK, paint)

    def __str__(self) -> str:
        painting = "recolor" if self.recolor else "write-once"
        return painting if self.memory == 1 else f"{painting}, {self.memory} memory states"


class State(NamedTuple):
    coloring: tuple[int, ...]
    position: int
    visited: frozenset[int]
    memory: int = 0

    @property
    def place(self) -> tuple[tuple[int, ...], int, int]:
        """All that the further play depends on. A play loops when this repeats."""
        return self.coloring, self.position, self.memory


def deliberate(policy: Policy, view: View, model: Model) -> tuple[list[tuple[View, Action]], Decision]:
    """The answers that the policy gives on one vertex, and what they fold into."""
    chain: list[tuple[View, Action]] = []
    held = set()
    while (view.color, view.memory) not in held:
        held.add((view.color, view.memory))
        action = policy(view)
        chain.append((view, action))
        if action is None:
            return chain, Failure.UNDEFINED
        if action is STOP:
            return chain, STOP
        memory = view.memory if action.memory is None else action.memory
        if not 0 <= memory < model.memory:
            raise no_such_state("the strategy", view, memory, model.memory)
        if not model.allows(view.color, action.paint):
            return chain, Failure.ILLEGAL_MOVE
        if action.to is not STAY:
            move = LegalMove(action.paint, action.to, memory)
            return chain, move if action.to in view.neighbors else Failure.ILLEGAL_MOVE
        view = View(action.paint, view.neighbors, memory)
    return chain, Failure.LOOP


def no_such_state(who: str, view: View, memory: int, states: int) -> InputError:
    has = "declares no memory" if states == 1 else f"has only the states 0 to {states - 1}"
    return InputError(
        f"{who} goes to the memory state {memory} for {view}, but {has}. "
        f"Declare how many it has, as in `mine.memory = {max(memory + 1, 2)}`."
    )


def decide(policy: Policy, view: View, model: Model) -> Decision:
    return deliberate(policy, view, model)[1]


def legal_moves(view: View, colors: int, model: Model) -> list[LegalMove]:
    """Every move that a palette allows."""
    paints = (paint for paint in range(colors + 1) if model.allows(view.color, paint))
    directions, states = sorted(set(view.neighbors)), range(model.memory)
    return [LegalMove(paint, to, memory) for paint in paints for to in directions for memory in states]


def opening(graph: Graph, start: int) -> State:
    return State((BLANK,) * graph.size, start, frozenset([start]))


def view_at(graph: Graph, coloring: Sequence[int], position: int, memory: int) -> View:
    return View(coloring[position], [coloring[other] for other in graph.adjacency[position]], memory)


def view_in(graph: Graph, state: State) -> View:
    coloring, position, _, memory = state
    return View(coloring[position], [coloring[other] for other in graph.adjacency[position]], memory)


def options_at(graph: Graph, coloring: Sequence[int], position: int, to: int) -> tuple[int, ...]:
    """The neighbors that the adversary picks from."""
    return tuple(other for other in graph.adjacency[position] if coloring[other] == to)


def successors(graph: Graph, state: State, move: LegalMove) -> Iterator[State]:
    coloring, position, visited, _ = state
    painted = (*coloring[:position], move.paint, *coloring[position + 1 :])
    for option in options_at(graph, coloring, position, move.to):
        yield State(painted, option, visited if option in visited else visited | {option}, move.memory)


def judge_stop(graph: Graph, start: int, position: int, visited: int) -> Failure | None:
    """The failure in stopping here with this many vertices visited; None is a win."""
    if visited < graph.size:
        return Failure.PREMATURE_STOP
    return None if position == start else Failure.WRONG_STOP
