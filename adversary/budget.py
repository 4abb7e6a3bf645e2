"""Limits on time and memory. A search that reaches one says `unknown`."""

import contextlib
import math
import os
import re
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from games.classes.enumeration import GeneratorDiedError
from games.errors import InputError, excerpt, whole_number

Progress = Callable[[str, float | None], None]  # what is going on, and the share that is done if it is known

MAX_WORKERS = 1024
_RESERVE = 200 * 2**20  # bytes that are left to the rest of the machine
_UNITS = {"": 1, "k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}

interrupted = threading.Event()  # set by the command line on Ctrl-C


class LimitReached(BaseException):
    """Not an `Exception`, so that no user's `except Exception` can swallow it."""


LIMITS = (LimitReached, MemoryError, GeneratorDiedError)


def describe_limit(error: BaseException) -> str:
    return "out of memory" if isinstance(error, MemoryError) else str(error)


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
        self._parent: Budget | None = None
        self._claimed = 0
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
    def memory_share(self) -> float:
        """How much of the job's memory is in use."""
        if self._parent:
            return self._parent.memory_share
        return self._claimed / (self.max_memory or self._claimed + max(free_memory(), 1))

    @contextlib.contextmanager
    def part(self, seconds: float | None = None) -> Iterator["Budget"]:
        """A budget within this one. At its end its memory is given back, and its workers stop."""
        part = Budget(progress=self.progress)
        part.seconds, part._parent = seconds, self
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
            self._next_look = time.monotonic() + 0.25
            _require_free(0)
        if self.canceled:
            raise LimitReached("canceled")
        if self.seconds is not None and self.elapsed > self.seconds:
            raise LimitReached(time_limit(self.seconds))

    def claim(self, size: int) -> None:
        with self._lock:
            if self.canceled:
                raise LimitReached("canceled")
            if self._parent:
                self._parent.claim(size)
            elif self.max_memory is not None and self._claimed + size > self.max_memory:
                raise LimitReached(f"the memory limit of {self.max_memory / 2**20:.4g} MiB was reached")
            elif size > 2**24:
                _require_free(size)
            self._claimed += size

    def release(self, size: int) -> None:
        with self._lock:
            if not self.canceled:
                self._claimed -= size
                if self._parent:
                    self._parent.release(size)


def time_limit(seconds: float) -> str:
    return f"the time limit of {seconds:g} s was reached"


def parse_seconds(value: object) -> float | None:
    if value is None or value == math.inf:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not value >= 0:
        raise InputError(f"seconds is {excerpt(value)}; give a number that is not negative, such as 60.")
    return float(min(value, 1e9))


def parse_memory(value: object) -> int | None:
    if value is None:
        return None
    parts = re.fullmatch(r"(\d{1,18}(?:\.\d+)?) ?([kmgt]?)(?:i?b)?", str(value).strip().lower())
    if not parts or not float(parts[1]):
        raise InputError(f"the memory limit is {excerpt(value)}; write a size such as 500M or 2G.")
    return int(float(parts[1]) * _UNITS[parts[2]])


def worker_count(workers: int | None) -> int:
    if workers is not None:
        return whole_number("workers", workers, 1, MAX_WORKERS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def free_memory() -> int:
    """Bytes that the machine, and the container if there is one, can still give."""
    import psutil

    free = psutil.virtual_memory().available
    for folder, limit, used, cache in _control_groups():
        with contextlib.suppress(OSError, ValueError, KeyError):
            stat = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
            in_use = int((folder / used).read_text()) - int(stat[cache])
            free = min(free, int((folder / limit).read_text()) - in_use)
    return free


def _control_groups() -> Iterator[tuple[Path, str, str, str]]:
    """This process's control groups and those above them, with the names of their memory files."""
    try:
        lines = Path("/proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for _, controller, path in (line.split(":", 2) for line in lines):
        own = Path(path.lstrip("/"))
        for group in (own, *own.parents):
            if not controller:
                yield "/sys/fs/cgroup" / group, "memory.max", "memory.current", "inactive_file"
            elif controller == "memory":
                folder = "/sys/fs/cgroup/memory" / group
                yield folder, "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"


def _require_free(size: int) -> None:
    if free_memory() < size + _RESERVE:
        raise LimitReached("the machine's memory ran out")
