"""Starting a part of this project in a process of its own, and leaving no processes behind."""

import atexit
import contextlib
import os
import signal
import sys
import threading
from collections.abc import Collection
from pathlib import Path

# What schedulers, terminals and limits on processor time send, as far as this system has them.
ENDING_SIGNALS: list[signal.Signals] = [
    getattr(signal, name)
    for name in ("SIGTERM", "SIGHUP", "SIGXCPU", "SIGUSR1", "SIGUSR2", "SIGBREAK")
    if hasattr(signal, name)
]
_START = "import sys; sys.path.insert(0, sys.argv[1]); "


def python_command(module: str) -> list[str]:
    """Runs the module's `main`, from this copy of the project, whatever lies in the working folder."""
    return [sys.executable, "-P", "-c", f"{_START}from {module} import main; main()", str(Path(__file__).parents[3])]


def children() -> set[int]:
    """At the start of a program there are none, unless its shell has left it some, as for `> >(tee log)`."""
    if not _may_have_children():
        return set()
    import psutil

    return {child.pid for child in psutil.Process().children()}


def _may_have_children() -> bool:
    try:
        if hasattr(os, "waitid"):
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def end_descendants(pid: int, *, compiler: bool, spared: Collection[int] = ()) -> None:
    """One that has left for a session of its own, such as a browser, is meant to stay. The compiler is one of them."""
    import psutil

    def belongs(process: psutil.Process) -> bool:
        if not hasattr(os, "getsid") or os.getsid(process.pid) == os.getsid(0):
            return process.pid not in spared
        return compiler and any(word.startswith(_START) for word in process.cmdline())

    found = []
    with contextlib.suppress(psutil.Error):
        found = psutil.Process(pid).children()
    for process in found:
        with contextlib.suppress(psutil.Error, OSError):
            if belongs(process):
                found += process.children()
                process.kill()


def close_pools() -> None:
    """Before leaving without Python's own clean-up, after which a strategy's pool would wait for work forever."""
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing and (workers := multiprocessing.active_children()):
        for worker in workers:
            if not worker.daemon:  # those are ended by their pool, which would otherwise replace them
                worker.kill()
        (closing := threading.Thread(target=atexit._run_exitfuncs, daemon=True)).start()
        closing.join(2)
