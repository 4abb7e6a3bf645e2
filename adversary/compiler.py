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
from pathlib import Path
from typing import Any

_IDLE = 20  # seconds without a request, after which the compiler leaves


def python_command(module: str) -> list[str]:
    """Runs the `main` of one of our modules, from this copy of the project, whatever lies in the working folder."""
    start = f"import sys; sys.path.insert(0, sys.argv[1]); from {module} import main; main()"
    return [sys.executable, "-P", "-c", start, str(Path(__file__).parents[1])]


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
                    python_command(__name__),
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


def main() -> None:
    import fcntl
    import importlib

    from adversary import jit

    jit.compiler.usable = False  # this is the compiler
    while select.select([sys.stdin], [], [], _IDLE)[0] and sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        module, name, signature = pickle.load(sys.stdin.buffer)
        function = getattr(importlib.import_module(module), name)
        kernel: Any = function if hasattr(function, "py_func") else jit.kernel(function)
        with open(Path(kernel.stats.cache_path, f"{name}.lock"), "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # if another run's compiler is at it, wait and take its result
            kernel.compile(signature)
        os.write(1, b".")
