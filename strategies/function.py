"""Users' Python functions as strategies."""

import contextlib
import inspect
import re
import sys
import threading
import traceback
import types
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

from games.errors import InputError, suggestion
from games.rules import STAY, Action, Move, View, no_such_state
from games.text import located, read_bytes
from strategies.base import Caps, Explanation, Strategy, checked_action, declared_memory, listed_names
from strategies.imports import PREFIX, Imports
from strategies.libraries import is_ours


class Function(Strategy):
    """A user's function. It is asked twice, to catch hidden memory and chance, and by one thread at a time."""

    def __init__(
        self, function: Callable[[View], object], name: str | None = None, imports: Imports | None = None
    ) -> None:
        self._running = imports.running if imports else contextlib.nullcontext
        self._function, self._lock = function, threading.RLock()
        self.name = name or str(getattr(function, "__name__", type(function).__name__))
        self.recolor = getattr(function, "recolor", False) is True
        sees = getattr(function, "sees", None)
        self.caps = None if sees is None else Caps.parse(sees, f"{self.name}.sees")
        colors, color_names = (listed_names(getattr(function, key, None)) for key in ("colors", "color_names"))
        self.color_names = colors or color_names
        self.memory, self.memory_names = declared_memory(function, self.name)

    def __call__(self, view: View) -> Action:
        view = self.caps.applied(view) if self.caps else view
        with self._lock, self._running():
            first, second = self._ask(view), self._ask(view)
        if first != second:
            raise two_answers(self.name, view, first, second)
        if isinstance(first, Move) and first.memory and first.memory >= self.memory:
            raise no_such_state(f"strategy {self.name}", view, first.memory, self.memory)
        if self.caps and isinstance(first, Move):
            self._require_declared(self.caps, first, view)
        return first

    def _require_declared(self, caps: Caps, move: Move, view: View) -> None:
        if caps.rest is None and move.paint >= len(caps.listed):
            raise InputError(
                f"strategy {self.name} paints {move.paint} for {view}, but `sees` has no cap for it; add one."
            )
        if move.to is not STAY and not caps.of(move.to):
            raise InputError(
                f"strategy {self.name} goes to {move.to} for {view}, but `sees` hides that color; raise its cap."
            )

    def explain(self, view: View) -> Explanation:
        """The rule is the line on which the function returned."""
        code, line = getattr(self._function, "__code__", None), 0

        def watch(frame: types.FrameType, event: str, _: object) -> None:
            nonlocal line
            if event == "return" and frame.f_code is code:
                line = frame.f_lineno

        if sys.getprofile() is not None:
            return Explanation(self(view), self.name)
        sys.setprofile(watch)
        try:
            action = self(view)
        finally:
            sys.setprofile(None)
        return Explanation(action, f"line {line}" if line else self.name)

    def _ask(self, view: View) -> Action:
        try:
            action = self._function(view)
        except (Exception, SystemExit) as error:
            raise InputError(f"strategy {self.name} raised an exception for {view}:\n{_users_part(error)}") from error
        return checked_action(action, self.name, view)


def with_caps(strategy: Strategy) -> Strategy:
    """A user's own kind of strategy that declares `sees`, or lists its states, is treated as a function."""
    if getattr(strategy, "sees", None) is None and not declared_memory(strategy, strategy.name)[1]:
        return strategy
    capped = Function(strategy, strategy.name)
    capped.memory_names = capped.memory_names or strategy.memory_names
    return capped


def two_answers(name: str, view: View, first: Action, second: Action) -> InputError:
    return InputError(
        f"strategy {name} is not deterministic: it answered {view} in two ways, {first!r} and {second!r}. "
        "The answer must depend on the view alone, with no chance, and no memory but `view.memory`."
    )


def load_function(path: str, attribute: str, imports: Imports | None = None) -> Strategy:
    """Run a Python file, with imports of its own, and take a function from it."""
    with located(path):
        source = read_bytes(path)
    imports = imports or Imports()
    try:
        module = imports.run(path, source)
    except (Exception, SystemExit) as error:
        imports.forget()
        raise InputError(f"{path} could not be loaded:\n{_users_part(error)}") from error
    found: Any = getattr(module, attribute, None)
    if isinstance(found, Strategy):
        return with_caps(found)
    if not callable(found):
        defined = [
            name
            for name, value in vars(module).items()
            if inspect.isfunction(value) and value.__module__ == module.__name__
        ]
        hint = suggestion(attribute, defined) or f" It defines: {', '.join(defined) or 'nothing'}."
        raise InputError(f"{path} has no function {attribute!r}.{hint}")
    strategy = Function(found, f"{Path(path).name}:{attribute}", imports)
    weakref.finalize(strategy, imports.forget)
    return strategy


def _users_part(error: BaseException) -> str:
    """The traceback without our frames, and with the user's modules under their own names."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        frame for frame in report.stack if not is_ours(frame.filename) and not frame.filename.startswith("<frozen")
    ]
    return re.sub(rf"{PREFIX}\d+\.", "", "".join(report.format())).rstrip()
