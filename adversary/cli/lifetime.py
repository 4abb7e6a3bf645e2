"""What concerns the command line's process as a whole, from its beginning to its end."""

import contextlib
import gc
import os
import sys
import threading
from typing import NoReturn

from adversary.base.runtime import budget, processes, watchdog
from adversary.cli.signals import signals
from adversary.cli.stdout_diversion import diversion
from strategies.imports import before_loading


class CommandProcess:
    def __init__(self) -> None:
        self._inherited: set[int] = set()

    def begin(self) -> None:
        signals.install()
        before_loading.extend([diversion.begin, signals.add_backstop])
        self._inherited = processes.children()

    def end(self, status: object) -> NoReturn:
        abruptly = threading.active_count() > 1  # a worker may still be in the compiler, or in a strategy that hangs
        abruptly |= budget.interrupted.is_set()  # a second signal would meet a Python that has no handlers left
        if abruptly:
            processes.close_pools()
        if budget.interrupted.is_set() or watchdog.broke_off.is_set():
            # After a time limit the compiler goes on, so that its work is there for the next run.
            processes.end_descendants(os.getpid(), compiler=budget.interrupted.is_set(), spared=self._inherited)
        if abruptly:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                with contextlib.suppress(OSError):
                    stream.flush()
            os._exit(status if isinstance(status, int) else 0)
        gc.freeze()
        sys.exit(status)  # type: ignore[arg-type]


process = CommandProcess()
