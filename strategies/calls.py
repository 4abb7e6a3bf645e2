"""Reading from a thread's stack what it is asking of a user's code. So the asking itself keeps no record."""

import functools
import types
from collections.abc import Iterator
from typing import NamedTuple

from games.rules import View
from strategies.base import Strategy
from strategies.function import Function
from strategies.imports import Imports
from strategies.libraries import is_installed, is_ours

_is_ours = functools.cache(is_ours)


class OpenCall(NamedTuple):
    frame: types.FrameType
    complaint: str  # if it should never end; empty if it only waits for another thread's call
    strategy: Strategy | None = None

    def users_frames(self, innermost: types.FrameType | None) -> Iterator[types.FrameType]:
        frame = innermost
        while frame and frame is not self.frame.f_back:
            if not is_installed(frame.f_code.co_filename):
                yield frame
            frame = frame.f_back


def open_calls(innermost: types.FrameType | None) -> list[OpenCall]:
    """The outermost first."""
    calls: list[OpenCall] = []
    frame = innermost
    while frame:
        code = frame.f_code
        if code is Imports.run.__code__:
            calls.append(OpenCall(frame, f"{frame.f_locals['path']} did not finish loading"))
        elif code is Function.ask.__code__:
            calls.append(OpenCall(frame, _no_answer(function := frame.f_locals["self"], frame), function))
        elif code is Function.__call__.__code__:
            if not calls or calls[-1].frame.f_back is not frame:
                calls.append(OpenCall(frame, ""))
        elif code.co_name in ("explain", "__call__") and code.co_argcount and not _is_ours(code.co_filename):
            owner = frame.f_locals.get(code.co_varnames[0])
            if isinstance(owner, Strategy):
                calls.append(OpenCall(frame, _no_answer(owner, frame), owner))
        frame = frame.f_back
    return calls[::-1]


def _no_answer(strategy: Strategy, innermost: types.FrameType) -> str:
    """The view is taken from our own code, since the user's may have changed its variable."""
    name = getattr(strategy, "name", type(strategy).__name__)
    frame: types.FrameType | None = innermost
    while frame:
        if _is_ours(frame.f_code.co_filename) and isinstance(view := frame.f_locals.get("view"), View):
            return f"strategy {name} hung: it did not return for {view}"
        frame = frame.f_back
    return f"strategy {name} hung"
