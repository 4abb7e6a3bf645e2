"""Compiling kernels in a process of their own, which writes them to Numba's cache.

Numba cannot be interrupted, and what it has half compiled is lost when its process ends. So a search only
waits for the compiler. It can give up at its time limit, and the kernel is still there for the next run.
"""

import contextlib
import os
import pickle
import select
import subprocess
import sys
from collections.abc import Callable
from typing import Any

from adversary.base.runtime.processes import python_command


class Compiler:
    """Numba's own lock lets one thread in at a time."""

    def __init__(self) -> None:
        self.usable = os.name == "posix" and bool(sys.executable)
        self._process: subprocess.Popen[bytes] | None = None

    def compile(self, function: Callable[..., Any], signature: object, tick: Callable[[], None]) -> None:
        """Returns when the compiler is done or has failed; the cache tells which."""
        process, self._process = self._process, None
        request = pickle.dumps((function.__module__, function.__name__, signature))
        with contextlib.suppress(OSError):
            if process is None or not _ask(process, request, tick):  # it may have left meanwhile
                process = subprocess.Popen(
                    python_command("adversary.base.jit.compiler_server"),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    bufsize=0,
                    start_new_session=True,
                )
                _ask(process, request, tick)
            self._process = process


def _ask(process: subprocess.Popen[bytes], request: bytes, tick: Callable[[], None]) -> bool:
    assert process.stdin and process.stdout
    try:
        process.stdin.write(request)
    except BrokenPipeError:
        return False
    while not select.select([process.stdout], [], [], 0.05)[0]:
        tick()
    return bool(process.stdout.read(1))
