"""Limits on time and memory. A search that reaches one says `unknown`."""

import contextlib
import math
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NoReturn

from adversary.base.runtime.resources import free_memory
from adversary.base.runtime.watchdog import Watchdog
from games.classes.enumeration import GeneratorDiedError
from games.errors import InputError, excerpt
from games.rules import View
from strategies.base import Strategy
from strategies.catalog import StrategyLike, load_strategy

Progress = Callable[[str, float | None], None]  # what is going on, and the share that is done if it is known

WENT_TO_COMPILING = "went to compiling the engine"
_SINCE = ", because "  # between a time limit and the complaint about a strategy
_BATCH_BYTES, _BATCH_SECONDS = 2**15, 0.002
_RESERVE = 200 * 2**20  # bytes that are left to the rest of the machine
_UNITS = {"": 1, "k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}

interrupted = threading.Event()  # set by the command line on Ctrl-C, or another signal to end
concluding = threading.Event()  # set once the main thread's search is over, and only its result is left to make
uncached = threading.Event()  # set once compiled code turns out to have no folder to be cached in
# Whoever runs searches for others may set this. It is told the bytes that a search wants, and may raise a limit.
supervisor: ContextVar[Callable[[int], None]] = ContextVar("supervisor", default=lambda size: None)
_running: ContextVar["Budget | None"] = ContextVar("running", default=None)
_compilations: list[list[float]] = []  # when each began and ended


class LimitReached(BaseException):
    """Not an `Exception`, so that no user's `except Exception` can swallow it."""


LIMITS = (LimitReached, MemoryError, GeneratorDiedError)


def describe_limit(error: BaseException) -> str:
    if isinstance(error, GeneratorDiedError) and interrupted.is_set():  # the signal has reached geng too
        return "interrupted"
    return "out of memory" if isinstance(error, MemoryError) else str(error)


class _Unloaded(Strategy):
    def __init__(self, name: str, limit: str) -> None:
        self.name, self._limit = name, limit

    def explain(self, view: View) -> NoReturn:
        raise LimitReached(self._limit)


class Budget:
    """What one job may still spend. Searches call `check` often, and `claim` before they allocate."""

    def __init__(
        self, seconds: float | None = None, max_memory: int | str | None = None, progress: Progress | None = None
    ) -> None:
        self.began = time.monotonic()
        self.seconds = parse_seconds(seconds)
        self.max_memory = parse_memory(max_memory)
        self.progress: Progress = progress or (lambda text, share: None)
        self.canceled = False
        self.limit: str | None = None  # what ended the block under `running`
        self._supervise = supervisor.get()
        self._parent: Budget | None = None
        self._watchdog: Watchdog | None = None
        self._spent = ""  # the limit, if it was reached before the search
        self._claimed = self._unbooked = 0
        self._batch, self._next_booking = min(_BATCH_BYTES, (self.max_memory or math.inf) / 64), 0.0
        self._next_look = self.began + 0.25
        self._lock = threading.RLock()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.began

    @property
    def remaining(self) -> float:
        own = math.inf if self.seconds is None else self.seconds - self.elapsed
        return min(own, self._parent.remaining) if self._parent else own

    @property
    def is_limited_by_memory_alone(self) -> bool:
        if self._parent:
            return self.seconds is None and self._parent.is_limited_by_memory_alone
        return self.seconds is None and self.max_memory is not None

    @property
    def memory_share(self) -> float:
        """How much of the job's memory is in use."""
        if self._parent:
            return self._parent.memory_share
        return self._claimed / (self.max_memory or self._claimed + max(free_memory(), 1))

    @property
    def memory_left(self) -> int:
        if self._parent:
            return self._parent.memory_left
        free = free_memory() - _RESERVE
        return max(0, free if self.max_memory is None else min(free, self.max_memory - self._claimed))

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        """A limit ends this block, and is then described in `limit`."""
        is_outermost = _running.get() is None and threading.current_thread() is threading.main_thread()
        before = _running.set(self)
        try:
            with self._watched():
                try:
                    if is_outermost:
                        concluding.clear()
                    yield
                finally:
                    if is_outermost:
                        concluding.set()
        except LIMITS as error:
            self.limit = describe_limit(error)
        finally:
            _running.reset(before)

    @contextlib.contextmanager
    def _watched(self) -> Iterator[None]:
        """The time limit also ends a strategy that hangs, and then says where."""
        if self.seconds is None or self._watchdog:
            yield
            return
        try:
            with Watchdog(self.remaining, overdue(self.seconds, self.began)) as self._watchdog:
                try:
                    yield
                except LimitReached as error:
                    self._watchdog.expire()
                    complaint = self._watchdog.settle() or complaint_in(str(self._watchdog.raised))
                    if complaint and is_time_limit(str(error)) and not complaint_in(str(error)):
                        raise overdue(self.seconds, self.began)(complaint) from None
                    raise
                self._watchdog.settle()
        finally:
            self._watchdog = None

    def loaded(self, given: StrategyLike) -> Strategy:
        """If its file hangs while loading, a stand-in is returned, and the search then ends at its first `check`."""
        try:
            with self._watched():
                return load_strategy(given)
        except LimitReached as error:
            if not complaint_in(str(error)):
                raise
            self._spent = str(error)
            return _Unloaded(str(given), self._spent)

    def enlist(self, thread: threading.Thread) -> None:
        """A thread that may ask the strategy."""
        if self._watchdog:
            self._watchdog.threads = [*filter(threading.Thread.is_alive, self._watchdog.threads), thread]
        elif self._parent:
            self._parent.enlist(thread)

    @contextlib.contextmanager
    def part(self, seconds: float | None = None) -> Iterator["Budget"]:
        """A budget within this one. At its end its memory is given back, and its workers stop."""
        part = Budget(progress=self.progress)
        part.seconds, part._parent, part._batch = seconds, self, self._batch
        try:
            yield part
        finally:
            with part._lock:
                part.canceled = True
                self.release(part._claimed)

    def check(self) -> None:
        if self._parent:
            self._parent.check()
        elif interrupted.is_set():
            raise LimitReached("interrupted")
        elif time.monotonic() > self._next_look:
            self._require_free(0)  # as long as this raises, every check looks again
            self._next_look = time.monotonic() + 0.25
        if self.canceled:
            raise LimitReached("canceled")
        if self.seconds is not None and self.elapsed > self.seconds:
            raise LimitReached(self._spent or time_limit(self.seconds, compiling_since(self.began)))

    def claim(self, size: int) -> None:
        with self._lock:
            if self.canceled:
                raise LimitReached("canceled")
            if self._parent:
                self._parent.claim(size)
            elif self.max_memory is not None and self._claimed + size > self.max_memory:
                raise LimitReached(f"the memory limit of {self.max_memory / 2**20:.4g} MiB was reached")
            elif size > 2**24:
                self._require_free(size)
            self._claimed += size

    def spend(self, size: int) -> None:
        """One step of work that keeps this many bytes. Steps can be tiny, so they are booked in batches."""
        self._unbooked += size
        if self._unbooked > self._batch or time.monotonic() > self._next_booking:
            size, self._unbooked = self._unbooked, 0
            self.check()
            self.claim(size)
            self._next_booking = time.monotonic() + _BATCH_SECONDS

    def release(self, size: int) -> None:
        with self._lock:
            if not self.canceled:
                self._claimed -= size
                if self._parent:
                    self._parent.release(size)

    def _require_free(self, size: int) -> None:
        self._supervise(size)
        if free_memory() < size + _RESERVE:
            raise LimitReached("the machine's memory ran out")


def check_running_budget() -> None:
    """For code that waits where no budget can be handed to it."""
    if budget := _running.get():
        budget.check()


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Notes the time that goes to compiling, so that a time limit can say so."""
    if _compilations and _compilations[-1][1] == math.inf:  # a kernel within another
        yield
        return
    _compilations.append(span := [time.monotonic(), math.inf])
    try:
        yield
    finally:
        span[1] = time.monotonic()


def compiling_since(moment: float) -> float:
    return sum(max(0, min(end, time.monotonic()) - max(begin, moment)) for begin, end in _compilations)


def overdue(seconds: float, began: float) -> Callable[[str], LimitReached]:
    """What a watchdog raises."""
    return lambda complaint: LimitReached(time_limit(seconds, compiling_since(began), complaint))


def time_limit(seconds: float, compiled: float = 0, complaint: str = "") -> str:
    text = f"the time limit of {seconds:g} s was reached"
    if complaint:
        return f"{text}{_SINCE}{complaint}"
    if compiled > seconds / 10:
        text += f"; {min(compiled, seconds):.3g} s of it {WENT_TO_COMPILING}. "
        if uncached.is_set():
            text += "Compiled code cannot be cached here; set NUMBA_CACHE_DIR to a folder that you can write to"
        else:
            text += "That is done only once, so try again"
    return text


def is_time_limit(limit: str) -> bool:
    return limit.startswith("the time limit")


def complaint_in(limit: str) -> str:
    found = re.match(rf"the time limit of \S+ s was reached{_SINCE}(.*)", limit, re.DOTALL)
    return found[1] if found else ""


def _real(value: Any) -> float:
    """A number of any kind, such as NumPy's or Sage's, or else NaN."""
    is_number = hasattr(value, "__float__") or hasattr(value, "__index__")
    kind = getattr(getattr(value, "dtype", None), "kind", "f")  # NumPy's texts and truth values convert too
    if not is_number or isinstance(value, bool | str | bytes) or kind not in "iuf" or getattr(value, "shape", ()) != ():
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return sys.float_info.max if value > 0 else -math.inf
    except (TypeError, ValueError):
        return math.nan


def parse_seconds(value: object) -> float | None:
    if value is None or (seconds := _real(value)) == math.inf:
        return None
    if not seconds >= 0:
        raise InputError(f"seconds is {excerpt(value)}; give a number that is not negative, such as 60.")
    return min(seconds, 1e9)


def parse_memory(value: object) -> int | None:
    if value is None:
        return None
    if 1 <= (size := _real(value)) < 1e18:
        return int(size)
    parts = re.fullmatch(r"(\d{1,18}(?:\.\d+)?) ?([kmgt]?)(?:i?b)?", str(value).strip().lower())
    if not parts or not float(parts[1]):
        raise InputError(f"the memory limit is {excerpt(value)}; write a size such as 500M or 2G.")
    return int(float(parts[1]) * _UNITS[parts[2]])
