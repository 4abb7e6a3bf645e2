"""Ctrl-C, and the signals by which a scheduler or a closed terminal ends a job: each is a limit of the search."""

import contextlib
import os
import signal
import threading
import time
import types
from collections.abc import Callable, Iterator

from adversary.base.runtime import budget
from adversary.base.runtime.processes import ENDING_SIGNALS
from adversary.base.runtime.watchdog import Watchdog, insisting

_GRACE = 2.0  # seconds past the limit, after which a command that is stuck reading or waiting is woken
_PATIENCE = 5.0  # seconds after the first signal in which further ones change nothing


class Signals:
    """The handlers of the process. Outside of `limits` they only set `budget.interrupted`."""

    def __init__(self) -> None:
        self._first = 0.0  # when the first one came
        self._watchdog: Watchdog | None = None

    def install(self) -> None:
        # One that is ignored, as under nohup, stays so.
        handled = {signal.SIGINT, *(number for number in ENDING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL)}
        for number in handled:
            signal.signal(number, self._receive)
        if hasattr(os, "register_at_fork"):
            _spare_forks(handled)

    def _receive(self, number: int, _: types.FrameType | None) -> None:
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
