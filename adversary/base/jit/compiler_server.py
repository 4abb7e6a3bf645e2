"""The compiler's process. It takes pickled requests on standard input, and answers each with a dot."""

import fcntl
import gc
import importlib
import os
import pickle
import select
import sys
from pathlib import Path
from typing import Any

from adversary.base.jit import compiler, kernel

_IDLE = 20  # seconds without a request, after which it leaves


def main() -> None:
    compiler.usable = False  # this is the compiler
    gc.set_threshold(1_000_000)  # Numba keeps most of what it makes, so looking for garbage only takes time
    while select.select([sys.stdin], [], [], _IDLE)[0] and sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        module, name, signature = pickle.load(sys.stdin.buffer)
        function = getattr(importlib.import_module(module), name)
        compiled: Any = function if hasattr(function, "py_func") else kernel(function)
        with open(Path(compiled.stats.cache_path, f"{name}.lock"), "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)  # if another run's compiler is at it, wait and take its result
            compiled.compile(signature)
        os.write(1, b".")
