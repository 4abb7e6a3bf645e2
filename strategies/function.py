"""Users' Python functions as strategies."""

import contextlib
import functools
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

from games.errors import InputError, is_truth_value, suggestion
from games.rules import STAY, Action, Move, View, no_such_state
from games.storage import to_read
from games.text import located, log, read_bytes
from strategies.base import Caps, Explanation, Strategy, checked_action, declared_memory, listed_names
from strategies.imports import Imports
from strategies.lending import KEY, PREFIX
from strategies.libraries import is_ours
from strategies.sending import Origin, teach_multiprocessing, unavailable

_NO_IMPORTS = contextlib.nullcontext()
_broken_off: weakref.WeakValueDictionary[int, object] = weakref.WeakValueDictionary()


class Function(Strategy):
    """A user's function. It is asked twice, to catch hidden memory and chance, and by one thread at a time."""

    def __init__(self, function: Callable[[View], object], name: str | None = None) -> None:
        self._imports: Imports | None = None  # of the file that it was taken from
        self._attribute = ""  # its name there
        self._function, self._lock = function, threading.RLock()
        self.name = name or str(getattr(function, "__name__", type(function).__name__))
        self.recolor = is_truth_value(recolor := getattr(function, "recolor", False)) and bool(recolor)
        sees = getattr(function, "sees", None)
        self.caps = None if sees is None else Caps.parse(sees, f"{self.name}.sees")
        colors, color_names = (listed_names(getattr(function, key, None)) for key in ("colors", "color_names"))
        self.color_names = colors or color_names
        self.memory, self.memory_names = declared_memory(function, self.name)

    def __call__(self, view: View) -> Action:
        view = self.caps.applied(view) if self.caps else view
        with self._lock, self._imports or _NO_IMPORTS:
            first, second = self.ask(view), self.ask(view)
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

    def abandon(self) -> None:
        """Let other threads in, past a call that hangs."""
        self._lock = threading.RLock()

    def __getstate__(self) -> dict[str, Any]:
        state = vars(self) | {"_lock": None}
        if self._imports:
            state |= {"_function": None, "_imports": Origin.of(self._imports, with_data=True)}
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.RLock(), _imports=None)
        if origin := state["_imports"]:
            try:
                imports = origin.imports()
                found = getattr(imports.modules[""], self._attribute)
                self._function = found._function if isinstance(found, Function) else found
                self._take_from(imports, self._attribute)
            except (Exception, SystemExit) as error:
                self._function = unavailable(origin, error)

    def _take_from(self, imports: Imports, attribute: str) -> None:
        self._imports, self._attribute = imports, attribute
        imports.keep_for(self)

    def ask(self, view: View) -> Action:
        """Once, and with no lock."""
        try:
            action = self._function(view)
        except (Exception, SystemExit) as error:
            raise InputError(f"strategy {self.name} raised an exception for {view}:\n{_users_part(error)}") from error
        return checked_action(action, self.name, view)


def _keeper(strategy: Strategy) -> object:
    """The user's object, which holds whatever the strategy keeps between calls."""
    function = strategy._function if isinstance(strategy, Function) else strategy
    return getattr(function, "__self__", function)


def note_broken_off(strategy: Strategy) -> None:
    with contextlib.suppress(TypeError):
        _broken_off[id(_keeper(strategy))] = _keeper(strategy)


def recovered(strategy: Strategy) -> Strategy:
    """A call that was broken off may have left a table half built. A file is then run anew; other code cannot be."""
    if id(_keeper(strategy)) not in _broken_off:
        return strategy
    if isinstance(strategy, Function) and strategy._imports:
        fresh: Any = load_function(strategy._imports.path, strategy._attribute)
        strategy._function = fresh._function
        strategy._take_from(fresh._imports, strategy._attribute)
    else:
        log.warning(
            "A call of %s was broken off at an earlier time limit. If it keeps anything between calls, that may be "
            "half built, and its answers wrong. Define it anew then.",
            strategy.name,
        )
    return strategy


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
    with located(path := to_read(path)):
        source = read_bytes(path)
    imports = imports or Imports()
    teach_multiprocessing()
    try:
        module = imports.run(path, source)
    except (Exception, SystemExit) as error:
        imports.forget()
        raise InputError(f"{path} could not be loaded:\n{_users_part(error)}") from error
    found: Any = getattr(module, attribute, None)
    if isinstance(found, Strategy):
        _run_within(type(found), imports)
        if isinstance(strategy := with_caps(found), Function) and not strategy._imports:
            strategy._take_from(imports, attribute)
        return strategy
    if not callable(found):
        defined = [
            name
            for name, value in vars(module).items()
            if inspect.isfunction(value) and value.__module__ == module.__name__
        ]
        hint = suggestion(attribute, defined) or f" It defines: {', '.join(defined) or 'nothing'}."
        raise InputError(f"{path} has no function {attribute!r}.{hint}")
    strategy = Function(found, f"{Path(path).name}:{attribute}")
    strategy._take_from(imports, attribute)
    return strategy


def _run_within(kind: type[Strategy], imports: Imports) -> None:
    """A file's own kind of strategy needs its imports around it, as a function does."""

    def within(method: Callable[..., object]) -> Callable[..., object]:
        @functools.wraps(method)
        def call(*positional: object, **keywords: object) -> object:
            with imports:
                return method(*positional, **keywords)

        return call

    for name in ("__call__", "explain"):
        method = inspect.getattr_static(kind, name)
        if inspect.isfunction(method) and inspect.unwrap(method).__builtins__.get(KEY) is imports:
            setattr(kind, name, within(method))


def _users_part(error: BaseException) -> str:
    """The traceback without our frames, and with the user's modules under their own names."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        frame for frame in report.stack if not is_ours(frame.filename) and not frame.filename.startswith("<frozen")
    ]
    return re.sub(rf"{PREFIX}\d+\.", "", "".join(report.format())).rstrip()
