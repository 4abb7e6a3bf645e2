"""Users' modules for libraries that look them up by name, as pickle, runpy and Numba do.

The real `sys.modules` has one place for each name, but `brain` or `__main__` means another module to each strategy
file, and several may run at once. So while users' code runs, such a name is lent to a `Switchboard`. That finds out
whose code is asking, and hands the request on to that file's module. For all others the name keeps its meaning.
"""

import functools
import importlib.machinery
import importlib.util
import os
import sys
import threading
import types
import weakref
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol

PREFIX = "_adversary_strategy_"  # of the package that is private to one loading of one file
KEY = "__adversary_imports__"  # under which the builtins of a user's module hold its owner


class Owner(Protocol):
    package: str
    modules: dict[str, types.ModuleType]  # by their plain names; the file itself has the empty one
    namesakes: list[str]  # the shared modules whose names mean others to it

    def meaning(self, name: str) -> types.ModuleType | None:
        """Its own module of this name."""


_lock = threading.RLock()
_running: list[Owner] = []
_lent: dict[str, types.ModuleType | None] = {}  # the names, and what they meant before
_starters: weakref.WeakKeyDictionary[threading.Thread, Owner] = weakref.WeakKeyDictionary()


def enter(owner: Owner, names: Iterable[str]) -> None:
    with _lock:
        _running.append(owner)
        for name in names:
            lend(name)


def leave(owner: Owner) -> None:
    with _lock:
        _running.remove(owner)
        if not _running:
            for name, before in _lent.items():
                if before is None:
                    sys.modules.pop(name, None)
                else:
                    sys.modules[name] = before
            _lent.clear()


def lend(name: str) -> None:
    """Until no user's code is running."""
    with _lock:
        _lent.setdefault(name, sys.modules.get(name))
        sys.modules[name] = _switchboard(name)


def shared_modules() -> dict[str, Any]:
    """What `sys.modules` is when nothing is lent."""
    with _lock:
        return {name: module for name, module in (sys.modules | _lent).items() if module is not None}


class SharedModules(Mapping[str, Any]):
    """The real `sys.modules` as one file sees it: without the names that are lent for other files."""

    def __init__(self, owner: Owner) -> None:
        self._owner = owner

    def __getitem__(self, name: str) -> Any:
        if type(module := sys.modules[name]) is not Switchboard or name == "__main__":
            return module
        if own := self._owner.modules.get(name.removeprefix(self._owner.package)):
            return own
        if name in self._owner.namesakes:
            raise KeyError(name)
        return shared_modules()[name]

    def __iter__(self) -> Iterator[str]:
        return (name for name in list(sys.modules) if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Variant(types.ModuleType):
    """A module with some attributes of its own. All others are read from the real one, and written to it."""

    def __init__(self, real: types.ModuleType, **own: object) -> None:
        super().__init__(real.__name__)
        vars(self).update(own, _real=real, __spec__=real.__spec__)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name in vars(self):
            vars(self)[name] = value
        else:
            setattr(self._real, name, value)


def calling() -> Any:
    """The owner of the innermost user's code on this thread's stack, or else of the code that started the thread."""
    frame: types.FrameType | None = sys._getframe(1)
    while frame and KEY not in frame.f_builtins:
        frame = frame.f_back
    if frame:
        return frame.f_builtins[KEY]
    starter = _starters.get(threading.current_thread())
    return starter if starter in _running else None


class Switchboard(types.ModuleType):
    """`otherwise` is the module for those to whom the name means nothing of their own."""

    def __init__(self, name: str, otherwise: types.ModuleType | None = None) -> None:
        super().__init__(name)
        _own(self)["otherwise"] = otherwise

    def __getattribute__(self, attribute: str) -> Any:
        module = _connected(self, attribute)
        return super().__getattribute__(attribute) if module is None else getattr(module, attribute)

    def __setattr__(self, attribute: str, value: object) -> None:
        if type(value) is not Switchboard and (module := _connected(self, attribute, value)):
            setattr(module, attribute, value)


def _own(board: Switchboard) -> dict[str, Any]:
    return object.__getattribute__(board, "__dict__")  # type: ignore[no-any-return]


@functools.cache
def _switchboard(name: str) -> Switchboard:
    return Switchboard(name)


def _connected(board: Switchboard, attribute: str, new_value: object = None) -> types.ModuleType | None:
    name, is_special = _own(board)["__name__"], attribute.startswith("__") and attribute.endswith("__")
    usual: types.ModuleType | None = _own(board)["otherwise"] or _lent.get(name, sys.modules.get(name))
    usual = None if usual is board else usual
    own: types.ModuleType | None = (owner := calling()) and owner.meaning(name)
    if own and usual and (name == "__main__" or name.startswith(PREFIX)):
        # These still stand for a script or another file, in all but the classes and functions of the asker.
        value = getattr(own, attribute, None) if new_value is None else new_value
        return own if callable(value) and not is_special else usual
    return own or usual or (None if is_special else _imported(name))


def _imported(name: str) -> types.ModuleType:
    """The import of somebody else, who found the name taken."""
    if name not in _lent:
        return importlib.import_module(name)
    parent = name.rpartition(".")[0]
    spec = importlib.machinery.PathFinder.find_spec(name, sys.modules[parent].__path__ if parent else None)
    if spec is None or spec.loader is None:
        raise AttributeError(f"the module {name!r} belongs to a strategy file, and only that file's code can use it")
    module = _lent[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@functools.cache
def follow_threads_and_forks() -> None:
    """Python has no hook for the start of a thread in all its versions, so the method is wrapped."""

    @functools.wraps(real_start := threading.Thread.start)
    def start(thread: threading.Thread) -> None:
        if owner := calling():
            _starters[thread] = owner
        real_start(thread)

    def renew_lock() -> None:
        global _lock
        _lock = threading.RLock()

    threading.Thread.start = start  # type: ignore[method-assign, assignment]
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=renew_lock)
