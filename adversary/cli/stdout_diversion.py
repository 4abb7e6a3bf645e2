"""Keeping standard output for the result, whatever a strategy prints, from C or from a program that it starts."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from games.storage import is_stream


class Diversion:
    """Once it has begun, descriptor 1 leads to standard error for good, and `out` is the real standard output."""

    def __init__(self) -> None:
        self.out: TextIO | None = None

    def begin(self) -> None:
        if self.out is None and (real := sys.__stdout__):
            real.flush()
            elsewhere = os.dup(2) if sys.__stderr__ else os.open(os.devnull, os.O_WRONLY)
            self.out = os.fdopen(os.dup(1), "w", encoding=real.encoding, errors="backslashreplace")
            os.dup2(elsewhere, 1)
            os.close(elsewhere)

    @contextlib.contextmanager
    def lifted_for(self, path: Path) -> Iterator[None]:
        """While writing to a path such as /dev/stdout, or to the file that standard output goes to."""
        if self.out is None or not (is_stream(path) or _is_open_as(path, self.out)):
            yield
            return
        if sys.__stdout__:
            sys.__stdout__.flush()
        elsewhere = os.dup(1)
        os.dup2(self.out.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(elsewhere, 1)
            os.close(elsewhere)


def _is_open_as(path: Path, stream: TextIO) -> bool:
    return os.path.exists(path) and os.path.samestat(os.stat(path), os.fstat(stream.fileno()))


diversion = Diversion()
