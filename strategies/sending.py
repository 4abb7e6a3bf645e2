"""What a strategy file defines, on its way to another process.

Pickle sends a function or a class by the name of its module, and that of a strategy file means nothing elsewhere.
So an `Origin` goes with it, by which the other process runs the same file once, and refuses one that has changed.
"""

import contextlib
import functools
import importlib
import operator
import os
import types
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, NoReturn

from games.errors import InputError
from games.rules import View
from games.text import located, read_bytes
from strategies.base import Strategy
from strategies.imports import Imports, loadings


class Origin(NamedTuple):
    identity: str
    path: str
    search: tuple[str, ...]
    digests: dict[str, str | None]

    @classmethod
    def of(cls, imports: Imports, *, with_data: bool) -> "Origin":
        """A strategy may well change its own data while its pool is at work, so there only its code counts."""
        digests = {
            path: found
            for path, found in list(imports.reads.digests.items())
            if path not in imports.reads.written and (path.endswith(".py") or (with_data and os.path.isfile(path)))
        }
        return cls(imports.identity, imports.path, tuple(imports.homes), digests)

    def imports(self) -> Imports:
        """The loading that this process has of it, or else a new one."""
        for imports in loadings():
            if imports.identity == self.identity:
                return imports
        imports = Imports(self.search)
        for path, expected in self.digests.items():
            if imports.reads.digest(path) != expected:
                raise InputError(f"{path} has changed since the strategy was loaded. Load the strategy again.")
        with located(self.path):
            source = read_bytes(self.path)
        imports.identity = self.identity
        teach_multiprocessing()
        try:
            with _pools_of_threads():
                imports.run(self.path, source)
        except BaseException:
            imports.forget()
            raise
        imports.keep_for(Origin)  # for good, since the next task will need it again
        return imports


@contextlib.contextmanager
def _pools_of_threads() -> Iterator[None]:
    """If a file starts a pool as it loads, then each of that pool's workers would start another, without end."""
    import concurrent.futures.process
    import multiprocessing.pool

    loading = True

    def replaced(real: Any, on_threads: Callable[..., object]) -> Any:
        def new(kind: type, *positional: Any, **keywords: Any) -> object:
            return on_threads(*positional, **keywords) if loading else object.__new__(kind)

        return type(real.__name__, (real,), {"__new__": new})

    def pool(processes: Any = None, initializer: Any = None, initargs: Any = (), *_: Any, **__: Any) -> object:
        return multiprocessing.pool.ThreadPool(processes, initializer, initargs)

    def executor(
        max_workers: Any = None, mp_context: Any = None, initializer: Any = None, initargs: Any = (), **_: Any
    ) -> object:
        return concurrent.futures.ThreadPoolExecutor(max_workers, "", initializer, initargs)

    with contextlib.ExitStack() as stack:
        for module, name, on_threads in (
            (multiprocessing.pool, "Pool", pool),
            (concurrent.futures, "ProcessPoolExecutor", executor),
            (concurrent.futures.process, "ProcessPoolExecutor", executor),
        ):
            stack.callback(setattr, module, name, real := getattr(module, name))
            setattr(module, name, replaced(real, on_threads))
        try:
            yield
        finally:
            loading = False


@functools.cache
def teach_multiprocessing() -> None:
    from multiprocessing.reduction import ForkingPickler

    before = getattr(ForkingPickler, "reducer_override", lambda pickler, value: NotImplemented)

    def reducer_override(pickler: object, value: object) -> Any:
        return _reduced(value) or before(pickler, value)

    ForkingPickler.reducer_override = reducer_override  # type: ignore[method-assign]


class _Later:
    """A call that is made when this is unpickled."""

    def __init__(self, function: Callable[..., object], arguments: tuple[object, ...]) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call


def _reduced(value: object) -> tuple[Any, ...] | None:
    if not callable(value) or not isinstance(name := getattr(value, "__qualname__", None), str):
        return None
    for imports in loadings():
        for key, module in list(imports.modules.items()):
            if module.__name__ == getattr(value, "__module__", None) and _within(module, name, None) is value:
                is_strategy = isinstance(value, type) and issubclass(value, Strategy)
                # The package adversary is imported first, since it keeps a user's strategies.py from hiding this one.
                first = _Later(importlib.import_module, ("adversary",))
                second = _Later(_definition, (Origin.of(imports, with_data=is_strategy), key, name))
                return operator.getitem, ((first, second), 1)
    return None


def _within(module: types.ModuleType, name: str, *default: None) -> Any:
    return functools.reduce(lambda outer, part: getattr(outer, part, *default), name.split("."), module)


def _definition(origin: Origin, key: str, name: str) -> Any:
    try:
        imports = origin.imports()
        if imports.identity != imports.package:
            imports.stay_running()
        with _pools_of_threads() if key not in imports.modules else contextlib.nullcontext():
            return _within(imports.modules.get(key) or imports.import_module(key), name)
    except (Exception, SystemExit) as error:
        return unavailable(origin, error)


def unavailable(origin: Origin, error: BaseException) -> Any:
    """Stands for a function or a class, and raises the error when it is used.

    A pool's worker dies of an error in unpickling, and the pool then waits for its answer forever.
    """
    message = str(error) if isinstance(error, InputError) else f"{origin.path} failed in another process: {error!r}"

    class Unavailable(Strategy):
        def __init__(self, *_: object, **__: object) -> None:
            raise InputError(message)

        def explain(self, view: View) -> NoReturn:
            raise InputError(message)

    return Unavailable
