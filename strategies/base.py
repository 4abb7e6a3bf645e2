"""The one interface behind Python functions, tables, rule files and built-ins."""

import abc
import numbers
from collections.abc import Callable, Mapping
from typing import NamedTuple

from games.errors import InputError, as_integer, as_list, excerpt, is_truth_value
from games.limits import MAX_COLOR, MAX_MEMORY
from games.rules import BLANK, STAY, STOP, Action, Model, Move, View


class Explanation(NamedTuple):
    action: Action
    rule: str  # which rule or line gave it


Answer = Explanation  # its name in version 0.1, which users' subclasses of Strategy import


class Caps(NamedTuple):
    """How far each color is counted among the neighbors: 1 is presence, and 0 is never seen and never gone to."""

    listed: tuple[int, ...]  # for blank and the first colors
    rest: int | None  # for all further colors; None if there must be none

    @classmethod
    def parse(cls, value: object, name: str = "sees") -> "Caps":
        listed = as_list(value)
        caps = [
            cap for given in ([value] if listed is None else listed) if (cap := _whole(given, MAX_COLOR)) is not None
        ]
        if not caps or len(caps) < len(listed or ()):
            raise InputError(
                f"{name} is {excerpt(value)}; give a whole number such as 2, or one for blank and for each color."
            )
        return cls((), caps[0]) if listed is None else cls(tuple(caps), None)

    def of(self, color: int) -> int:
        return self.listed[color] if color < len(self.listed) else self.rest or 0

    def applied(self, view: View) -> View:
        around = view.neighbors  # sorted, so a color is beyond its cap if it also stands that many places earlier
        kept = [color for at, color in enumerate(around) if at < self.of(color) or around[at - self.of(color)] != color]
        return view if len(kept) == len(around) else View(view.color, kept, view.memory)


class Strategy(abc.ABC):
    """A map from views to moves. Call it with a `View`."""

    name: str
    recolor: bool = False
    color_names: tuple[str, ...] = ()  # of the colors from 1 on
    memory: int = 1  # how many states
    memory_names: tuple[str, ...] = ()  # of the states from 0 on
    built_in_as: str | None = None  # the name under which it was taken from the catalog

    @property
    def builtin(self) -> bool:
        """Whether its name is that of the built-in that it is. A witness then says so, and `check` confirms it."""
        return self.built_in_as is not None and self.built_in_as == self.name

    @builtin.setter
    def builtin(self, value: bool) -> None:
        self.built_in_as = getattr(self, "name", None) if value else None

    @abc.abstractmethod
    def explain(self, view: View) -> Explanation:
        """The answer to a view, and the rule that gives it."""

    def __call__(self, view: View) -> Action:
        return self.explain(view).action

    def color_name(self, color: int) -> str:
        if color == BLANK:
            return "blank"
        return self.color_names[color - 1] if color <= len(self.color_names) else str(color)

    def memory_name(self, memory: int) -> str:
        return self.memory_names[memory] if memory < len(self.memory_names) else str(memory)

    def __repr__(self) -> str:
        return f"<strategy {self.name}>"


def model_of(strategy: Strategy | None, recolor: bool | None = None) -> Model:
    """The strategy's own model, or else write-once, unless the user asks for another."""
    memory = declared_memory(strategy, strategy.name)[0] if strategy else 1
    return Model(bool(strategy and strategy.recolor if recolor is None else recolor), memory)


def listed_names(value: object) -> tuple[str, ...]:
    """Nothing unless it is a list of texts."""
    return tuple(value) if isinstance(value, list | tuple) and all(isinstance(word, str) for word in value) else ()


def declared_memory(owner: object, name: str) -> tuple[int, tuple[str, ...]]:
    """The number of states that the attribute `memory` declares, and their names if it lists them.

    0 means none. Any other kind of value, such as a cache or a remark, is the owner's own, and declares nothing.
    """
    value = getattr(owner, "memory", None)
    names = listed_names(value)
    is_number = isinstance(value, numbers.Number) or is_truth_value(value) or as_integer(value) is not None
    if not names and not (is_number and value):
        return 1, ()
    states = len(names) or _whole(value, MAX_MEMORY)
    if not states or states > MAX_MEMORY or len(set(names)) < len(names):
        raise InputError(
            f"{name}.memory is {excerpt(value)}; give the number of states, from 1 to {MAX_MEMORY:,}, "
            "or a list of different names for them."
        )
    return states, names


class Algorithm(Strategy):
    """A published algorithm, written as a function that also names its rule."""

    def __init__(
        self,
        function: Callable[[View], Explanation],
        *,
        recolor: bool = False,
        color_names: tuple[str, ...] = (),
        caps: Caps | None = None,
    ) -> None:
        self.caps = caps
        self.name, self._function, self.recolor, self.color_names = "", function, recolor, color_names

    def explain(self, view: View) -> Explanation:
        return self._function(view)


class Table(Strategy):
    """A strategy given view by view. It is undefined on the views that it lacks, and has the states that it names."""

    def __init__(self, moves: Mapping[View, Action], *, name: str = "table", recolor: bool = False) -> None:
        self.name, self.recolor = name, recolor
        for view in moves:
            if not isinstance(view, View) or _whole(view.memory, MAX_MEMORY - 1) is None:
                raise InputError(f"a table has the key {excerpt(view)}; write View(color, neighbors).")
        self.moves = {_plain(view): checked_action(action, name, view) for view, action in moves.items()}
        entered = (move.memory or 0 for move in self.moves.values() if isinstance(move, Move))
        self.memory = 1 + max([0, *entered, *(view.memory for view in self.moves)])

    def explain(self, view: View) -> Explanation:
        return Explanation(self.moves.get(view), "table" if view in self.moves else "no entry")

    def __call__(self, view: View) -> Action:
        return self.moves.get(view)


def _plain(view: View) -> View:
    """With Python's own integers, so that it can be stored."""
    color, memory, *around = (
        value if (number := as_integer(value)) is None else number
        for value in (view.color, view.memory, *view.neighbors)
    )
    return View(color, around, memory)


def checked_action(action: object, name: str, view: View) -> Action:
    """A user's answer with plain integers in it, or an input error."""
    if action is None or action is STOP:
        return action
    if isinstance(action, Move):
        paint, to = _whole(action.paint, MAX_COLOR), STAY if action.to is STAY else _whole(action.to, MAX_COLOR)
        memory = None if action.memory is None else _whole(action.memory, MAX_MEMORY - 1)
        if paint is None or to is None:
            advice = f"Colors are whole numbers from 0 to the limit of {MAX_COLOR:,}, and `to` may be STAY."
        elif memory is None and action.memory is not None:
            advice = f"A memory state is a whole number from 0 to {MAX_MEMORY - 1:,}, and None keeps the state."
        else:
            return Move(paint, to, memory)
    else:
        advice = "A strategy returns Move(paint, to), STOP, or None for no answer."
    raise InputError(f"strategy {name} returned {excerpt(action)} for {view}. {advice}")


def _whole(value: object, most: int) -> int | None:
    number = as_integer(value)
    return number if number is not None and 0 <= number <= most else None
