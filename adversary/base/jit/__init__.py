"""Compilation with Numba: cached where that is possible, and announced when it happens."""

import contextlib
import functools
import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching
from numba.extending import register_jitable
from numpy.typing import NDArray

from adversary.base.jit.compiler_client import Compiler
from adversary.base.runtime.budget import check_running_budget, compiling, uncached

Function = TypeVar("Function", bound=Callable[..., Any])
Array = NDArray[Any]

log = logging.getLogger("adversary")

# Kernels never allocate, so they need no reference counts (`_nrt`), which would cost more than a step does.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy"}


compiler = Compiler()


@functools.cache
def _digest(folder: Path) -> str:
    """Stands for all that the kernels of a package are compiled from: they call only each other and this package."""
    sources = b"".join(
        file.read_bytes() for place in (Path(__file__).parent, folder) for file in sorted(place.glob("*.py"))
    )
    return hashlib.sha256(numba.__version__.encode() + sources).hexdigest()


@functools.cache
def _announce() -> None:
    log.info("Compiling a part of the engine. This takes up to a minute, and is cached for later runs.")


@functools.cache
def _announce_no_cache() -> None:
    uncached.set()
    log.warning(
        "Compiling cannot be cached here, so every run does it anew, for up to a minute. "
        "To keep the compiled engine, set NUMBA_CACHE_DIR to a writable folder with free space."
    )


class _CacheFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code is stored with its key, and is used only for that key.

    Numba writes its index first and reuses file names. After a write that failed, or two at once, the
    index can name a file that holds other code.
    """

    def save(self, key: object, code: object) -> None:
        super().save(key, (key, code))

    def load(self, key: object) -> object:
        stored = super().load(key)
        return stored[1] if stored and stored[0] == key else None


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache, but it sees changes in the files that a kernel calls into, and never fails a search."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._digest = _digest(Path(function.__code__.co_filename).parent)
        self._cache_file = _CacheFiles(self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp())

    def _index_key(self, signature: object, codegen: object) -> object:
        return super()._index_key(signature, codegen), self._digest

    def load_overload(self, signature: object, context: object) -> object:
        if (loaded := self._load(signature, context)) is not None:
            return loaded
        if not uncached.is_set():
            _announce()
        if compiler.usable and self._py_func.__module__.startswith("adversary."):
            with compiling():
                compiler.compile(self._py_func, signature, check_running_budget)
            loaded = self._load(signature, context)
            compiler.usable = loaded is not None  # if the cache cannot be written, compile here from now on
        return loaded

    def _load(self, signature: object, context: object) -> object:
        try:
            # The public method would first import all of Numba's typing and lowering, which takes longer
            # than most searches do. Code without allocations links against none of it.
            return self._load_overload(signature, context)
        except Exception:  # a damaged cache is as good as none
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, result: object) -> None:
        try:
            super().save_overload(signature, result)
        except OSError:
            _announce_no_cache()


class _NoCache(caching.NullCache):  # type: ignore[misc]
    def load_overload(self, signature: object, context: object) -> None:
        _announce_no_cache()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    if numba.config.DISABLE_JIT:
        return np.errstate(over="ignore")(function)  # hashes wrap around on purpose
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._compiler.compile = compiling()(compiled._compiler.compile)
    try:
        compiled._cache = _Cache(function)
    except (RuntimeError, OSError):  # no folder is writable
        compiled._cache = _NoCache()
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A helper on a hot path."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options, **_OPTIONS)(function))


def shared(function: Function) -> Function:
    """A small function that both kernels and Python call."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


# In a kernel, an index of this type skips the test for negative indices.
unsigned: Callable[[Any], int] = int if numba.config.DISABLE_JIT else cast(Any, np.uint64)
wide: Callable[[Any], int] = cast(Any, np.int64)

_GOLDEN = -0x61C8864680B583EB


@inlined
def mix(value: int) -> int:
    """Scatter 64 bits."""
    value = wide(value) * _GOLDEN
    return value ^ ((value >> 32) & 0xFFFFFFFF)
