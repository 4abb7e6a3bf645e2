"""Ending a call of a user's code that outlasts the time limit.

A search looks at the clock between two calls. A `Watchdog` looks from a thread of its own at the calls that are open,
and has an exception raised in one that is overdue.
"""

import contextlib
import math
import signal
import sys
import threading
import time
import types
from collections.abc import Callable
from typing import Any

from games.collector import collector_paused
from strategies.calls import OpenCall, open_calls
from strategies.function import Function, note_broken_off

_GRACE = 1.0  # seconds past the limit in which a call may still return
_MOST_TRIES = 4  # at raising the exception
_INTERVAL, _BETWEEN_TRIES = 0.1, 0.4

broke_off = threading.Event()  # set once a call was left in the middle, perhaps with programs that it had started
_this_thread = threading.local()  # its `error` is what a call on it was last broken off with


def _all_frames() -> dict[int, types.FrameType]:
    """Python 3.11 holds a lock here. A collection could let in a thread that wants it too, and all would hang."""
    with collector_paused():
        return sys._current_frames()


class Watchdog:
    """Watches the thread that enters it, and those that are added to `threads`.

    `limit` makes the exception from a complaint, which may be empty. `give_up` gets that exception, on another
    thread, if the call does not yield to it.
    """

    def __init__(
        self,
        seconds: float | None,
        limit: Callable[[str], BaseException],
        give_up: Callable[[BaseException], None] = lambda error: None,
    ) -> None:
        self._looked = time.monotonic()
        self.deadline = math.inf if seconds is None else self._looked + seconds
        self.threads = [threading.current_thread()]
        self._owner, self._limit, self._give_up = threading.get_ident(), limit, give_up
        self._outer = len(open_calls(sys._getframe()))  # a strategy may itself run a search
        self._open: dict[int, tuple[OpenCall, float]] = {}  # by thread, each with the time when it began
        self._longest = 0.0  # of the calls that have returned
        self._due: BaseException | None = None
        self._tries = 0
        self._ended, self._lock = threading.Event(), threading.RLock()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._handler: Any = None  # the one that ours has displaced

    def __enter__(self) -> "Watchdog":
        # Only a signal wakes a thread that sleeps or reads. This one is ignored by default, and rarely used.
        can_signal = hasattr(signal, "pthread_kill") and threading.current_thread() is threading.main_thread()
        if can_signal and signal.getsignal(signal.SIGURG) is not None:
            self._handler = signal.signal(signal.SIGURG, self._on_signal)
        _this_thread.error = None
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._handler is not None:
            signal.signal(signal.SIGURG, self._handler)
        self._thread.join()
        self._open, self._due = {}, None

    @property
    def raised(self) -> BaseException | None:
        """In a call on the owner's thread, by whomever. A search may have caught it, and raised another."""
        return _this_thread.error  # type: ignore[no-any-return]

    def expire(self) -> None:
        self.deadline = min(self.deadline, time.monotonic())

    def complaint(self) -> str:
        """About a call that is taking far longer than any before it, and so is not open merely by chance."""
        self._look()
        least = max(_GRACE, 2 * self._longest)
        hung = [(began, call.complaint) for call, began in self._open.values() if self._looked - began >= least]
        return min((found for found in hung if found[1]), default=(0, ""))[1]

    def settle(self) -> str:
        """Wait for the calls that other threads have open, and abandon those that outlast the limit and its grace."""
        self._look()
        last, awaited = max(self.deadline, self._looked) + _GRACE, [call for call, _ in self._open.values()]
        while any(call in awaited for call, _ in self._open.values()):
            if self._looked > last:
                complaint = self.complaint()
                broke_off.set()
                for thread, (call, _) in self._open.items():
                    if call.strategy:
                        note_broken_off(call.strategy)
                    if isinstance(call.strategy, Function):
                        call.strategy.abandon()
                    self._raise_in(thread, self._limit(complaint))
                return complaint
            time.sleep(0.01)
            self._look()
        return ""

    def _look(self) -> None:
        with self._lock:
            frames, found, now = _all_frames(), {}, time.monotonic()
            for thread in [thread.ident for thread in self.threads if thread.is_alive() and thread.ident]:
                if calls := open_calls(frames.get(thread))[self._outer * (thread == self._owner) :]:
                    known = self._open.get(thread)
                    found[thread] = known if known and known[0].frame is calls[0].frame else (calls[0], self._looked)
            for thread, known in self._open.items():
                if found.get(thread) is not known and known[0].complaint and not self._due:
                    self._longest = max(self._longest, self._looked - known[1])
            self._open, self._looked = found, now

    def _watch(self) -> None:
        next_try = 0.0
        while not self._ended.wait(_INTERVAL):
            self._look()
            own = self._open.get(self._owner)
            if own and self._looked > max(self.deadline + _GRACE, own[1] + _GRACE, next_try):
                self._due = error = self._due or self._limit(self.complaint())
                self._tries, next_try = self._tries + 1, self._looked + _BETWEEN_TRIES
                if self._tries > _MOST_TRIES:
                    self._give_up(error)
                if self._handler is None:
                    self._raise_in(self._owner, error)
                else:
                    signal.pthread_kill(self._owner, signal.SIGURG)

    def _on_signal(self, number: int, frame: types.FrameType | None) -> None:
        if self._due and open_calls(frame)[self._outer :]:
            raise insisting(self._due, self._outer, firmly=self._tries > 1)
        if callable(self._handler):
            self._handler(number, frame)

    def _raise_in(self, thread: int, error: BaseException) -> None:
        """It takes effect when that thread next runs Python. Only a class can be sent, which is called there."""
        import ctypes

        outer = self._outer * (thread == self._owner)

        def begin(raised: BaseException) -> None:
            raised.args = error.args
            insisting(error, outer, firmly=self._tries > 1 or self._due is None)

        kind = type(type(error).__name__, (type(error),), {"__init__": begin})
        if open_calls(_all_frames().get(thread))[outer:]:
            send = ctypes.pythonapi.PyThreadState_SetAsyncExc
            with contextlib.suppress(InterruptedError):
                send(ctypes.c_ulong(thread), ctypes.py_object(kind))
                # Until some thread has taken one, Python 3.11 stalls every thread that is traced or profiled,
                # and that thread may sleep forever. So this one takes one at once.
                send(ctypes.c_ulong(threading.get_ident()), ctypes.py_object(InterruptedError))
                for _ in range(1000):
                    time.sleep(0)


def insisting(error: BaseException, outer: int = 0, *, firmly: bool = False) -> BaseException:
    """The error, for raising on this thread. A user's code may catch it, but its call then ends with it all the same.

    What a call answers after it was broken off is not the strategy's answer, and must never reach a search.
    `firmly` raises it once more on the user's next line, which is outside of the `try` that has caught it.
    """
    if not (calls := open_calls(sys._getframe())[outer:]):
        return error
    broke_off.set()
    _this_thread.error = error
    for strategy in filter(None, (call.strategy for call in calls)):
        note_broken_off(strategy)
    traces = firmly and sys.gettrace() in (None, _trace_nothing)  # unless a debugger does

    def on_line(frame: types.FrameType, event: str, _: object) -> Any:
        if event == "line":
            raise error
        return on_line

    def on_return(frame: types.FrameType, event: str, _: object) -> None:
        if event == "return" and frame is calls[0].frame:
            if sys.gettrace() is _trace_nothing:
                sys.settrace(None)
            raise error  # which also removes this function

    sys.setprofile(on_return)
    if traces:
        sys.settrace(_trace_nothing)
        for frame in calls[0].users_frames(sys._getframe()):
            frame.f_trace = on_line
    return error


def _trace_nothing(*_: object) -> None:
    """A frame's own `f_trace` is called only while the thread has some trace function."""
