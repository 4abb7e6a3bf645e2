"""Standard error during a command: notices, and a progress bar if it is a terminal."""

import contextlib
import logging
import sys
import time
from typing import Any

from adversary.base.wording import printable


def tell(line: str) -> None:
    """A terminal that has been closed must not keep a result from being saved."""
    with contextlib.suppress(OSError):
        if sys.stderr:
            print(line, file=sys.stderr, flush=True)


class Terminal(logging.Handler):
    def __init__(self, seconds: float | None) -> None:
        super().__init__()
        self._seconds, self._began = seconds, time.monotonic()
        self._live = sys.stderr is not None and sys.stderr.isatty()
        self._bar: Any = None

    def __enter__(self) -> "Terminal":
        log = logging.getLogger("adversary")
        log.setLevel(logging.INFO)
        log.addHandler(self)
        return self

    def __exit__(self, *_: object) -> None:
        logging.getLogger("adversary").removeHandler(self)
        self.end_bar()

    def end_bar(self) -> None:
        self._live = False
        with contextlib.suppress(OSError):
            if self._bar:
                self._bar.stop()

    def emit(self, record: logging.LogRecord) -> None:
        tell(printable(record.getMessage()))

    def progress(self, text: str, share: float | None) -> None:
        elapsed = time.monotonic() - self._began
        if not self._live or elapsed < 0.3:
            return
        if self._bar is None:
            self._bar = _start_bar()
        if share is None and self._seconds:
            share = elapsed / self._seconds
        total = None if share is None else 1
        self._bar.update(
            self._bar.task_ids[0], description=printable(text), total=total, completed=min(share or 0, 0.999)
        )


def _start_bar() -> Any:
    from rich import console, progress

    bar = progress.Progress(
        progress.BarColumn(20),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task("", total=None)
    bar.start()
    return bar
