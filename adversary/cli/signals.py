"""Ctrl-C, and the signals by which a scheduler or a closed terminal ends a job: each is a limit of the search."""

import contextlib
import os
import signal
import sys
import threading
import time
import types
from collections.abc import Callable, Iterator

from adversary.base.runtime import budget
from adversary.base.runtime.processes import ENDING_SIGNALS
from adversary.base.runtime.watchdog import Watchdog, insisting

_GRACE = 2.0  # seconds past the limit, after which a command that is stuck reading or waiting is woken
_PATIENCE = 5.0  # seconds after the first signal in which further ones change nothing
_BACKSTOP = """
import os, select, sys
while came := os.read(0, 1):
    if str(came[0]) in sys.argv[2:]:
        while came not in (b"", b"\\0"):
            came = os.read(0, 1) if select.select([0], [], [], 5)[0] else os.kill(int(sys.argv[1]), 9) or b""
"""


class Signals:
    """The handlers of the process. Outside of `limits` they only set `budget.interrupted`."""

    def __init__(self) -> None:
        self._first = 0.0  # when the first one came
        self._watchdog: Watchdog | None = None
        self._backstop: int | None = None  # the pipe to it

    def add_backstop(self) -> None:
        """A handler never runs while a user's compiled code holds Python's lock, and the job could not be ended then.

        So a small process is told of each signal, and kills this one unless the handler reports within five seconds.
        """
        if self._backstop is None and os.name == "posix" and threading.current_thread() is threading.main_thread():
            heard, self._backstop = os.pipe()
            command = [sys.executable, "-IS", "-c", _BACKSTOP, *map(str, (os.getpid(), *map(int, ENDING_SIGNALS)))]
            files = [(os.POSIX_SPAWN_DUP2, heard, 0), (os.POSIX_SPAWN_CLOSE, 1), (os.POSIX_SPAWN_CLOSE, 2)]
            os.posix_spawn(sys.executable, command, os.environ, file_actions=files, setpgroup=0)
            os.close(heard)
            os.set_blocking(self._backstop, False)
            signal.set_wakeup_fd(self._backstop, warn_on_full_buffer=False)

    def install(self) -> None:
        # One that is ignored, as under nohup, stays so.
        handled = {signal.SIGINT, *(number for number in ENDING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL)}
        for number in handled:
            signal.signal(number, self._receive)
        if hasattr(os, "register_at_fork"):
            _spare_forks(handled)

    def _receive(self, number: int, _: types.FrameType | None) -> None:
        if self._backstop is not None:
            with contextlib.suppress(OSError):
                os.write(self._backstop, b"\0")
        if not budget.interrupted.is_set():
            self._first = time.monotonic()
            budget.interrupted.set()
            if self._watchdog:
                self._watchdog.expire()
                if not budget.concluding.is_set():
                    raise insisting(budget.LimitReached("interrupted"))
        elif self._watchdog and time.monotonic() > self._first + _PATIENCE and number != getattr(signal, "SIGXCPU", 0):
            raise insisting(budget.LimitReached("interrupted"))  # SIGXCPU repeats of itself; others mean impatience

    @contextlib.contextmanager
    def limits(self, seconds: float | None, give_up: Callable[[BaseException], None]) -> Iterator[None]:
        """In this block a signal, and a time limit that went unnoticed, raise `LimitReached`."""
        overdue = budget.overdue(seconds or 0, time.monotonic())

        def limit(complaint: str) -> budget.LimitReached:
            return budget.LimitReached("interrupted") if budget.interrupted.is_set() else overdue(complaint)

        def wake(*_: object) -> None:
            if not budget.concluding.is_set():
                raise insisting(limit(watchdog.complaint()))

        budget.concluding.clear()
        try:
            with Watchdog(seconds, limit, give_up) as watchdog, _alarm(seconds, wake):
                self._watchdog = watchdog
                try:
                    if budget.interrupted.is_set():
                        raise budget.LimitReached("interrupted")
                    yield
                finally:
                    self._watchdog = None
        finally:
            budget.concluding.set()


@contextlib.contextmanager
def _alarm(seconds: float | None, wake: Callable[..., None]) -> Iterator[None]:
    if seconds is None or not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGALRM, wake)
    signal.setitimer(signal.ITIMER_REAL, min(seconds + _GRACE, 1e8), _GRACE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _spare_forks(handled: set[signal.Signals]) -> None:
    """A strategy's pool ends its workers by SIGTERM. Signals wait until a forked one has the usual handlers again."""
    saved = threading.local()

    def block() -> None:
        saved.mask = signal.pthread_sigmask(signal.SIG_BLOCK, handled)

    def unblock() -> None:
        signal.pthread_sigmask(signal.SIG_SETMASK, saved.mask)

    def reset() -> None:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        unblock()

    os.register_at_fork(before=block, after_in_parent=unblock, after_in_child=reset)


signals = Signals()
