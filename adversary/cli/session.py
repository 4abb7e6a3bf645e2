"""What surrounds every command: signals, errors, output and the exit code."""

import contextlib
import json
import os
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn, TextIO

import typer

from adversary.cli.terminal import Terminal
from adversary.results.result import Result
from adversary.results.verdict import Verdict
from adversary.results.wording import printable
from adversary.runtime import budget
from games.errors import InputError
from games.storage import check_writable, write_atomically

_GRACE = 2.0  # seconds past the limit, after which a command that is stuck reading or waiting is woken
_CLOSED_PIPE = 141  # as for a program that SIGPIPE ends


class Session:
    def __init__(self, as_json: bool, out: TextIO, progress: budget.Progress) -> None:
        self.as_json, self.out, self.progress = as_json, out, progress
        self.while_searching = contextlib.ExitStack()
        self.notes: list[str] = []
        self._faults: list[str] = []

    def save(self, what: str, path: Path, content: bytes) -> None:
        """If that fails, the result is printed all the same."""
        try:
            write_atomically(path, content)
            self.notes.append(f"Saved {what} to {path}")
        except InputError as error:
            self._faults.append(str(error))

    def finish(self, result: Result, *, text: str | None = None) -> NoReturn:
        self.emit(result.to_json() if self.as_json else {}, text or str(result))
        for line in self.notes:
            print(printable(line), file=sys.stderr)
        for fault in self._faults:
            _complain(fault)
        verdict: Verdict = getattr(result, "verdict", Verdict.DONE)
        raise typer.Exit(2 if self._faults else verdict.exit_code)

    def emit(self, fields: dict[str, Any], text: str) -> None:
        self.while_searching.close()
        self.write(json.dumps(fields) if self.as_json else text, flush=True)

    def write(self, line: str, *, end: str = "\n", flush: bool = False) -> None:
        try:
            print(line, end=end, file=self.out, flush=flush)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.out.fileno())  # or leaving would flush again
            if isinstance(error, BrokenPipeError):
                raise typer.Exit(_CLOSED_PIPE) from None
            _complain(f"cannot write the output: {error.strerror}. Free some space or send it elsewhere.")
            raise typer.Exit(2) from None


@contextlib.contextmanager
def session(as_json: bool, seconds: float | None = None, *outputs: Path) -> Iterator[Session]:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    terminal = Terminal(seconds)
    running = Session(as_json, sys.stdout, terminal.progress)
    try:
        with running.while_searching as stack:
            stack.enter_context(terminal)
            stack.enter_context(contextlib.redirect_stdout(sys.stderr))  # a strategy may print
            stack.enter_context(_signals(budget.parse_seconds(seconds)))
            for path in outputs:
                check_writable(path)
            yield running
    except InputError as error:
        _complain(str(error))
        if as_json:
            running.emit({"verdict": "error", "error": str(error)}, "")
        raise typer.Exit(2) from None
    except budget.LIMITS as error:
        limit = budget.describe_limit(error)
        running.emit({"verdict": "unknown", "limit": limit}, f"unknown: {limit}, before any result.")
        raise typer.Exit(3) from None


def _complain(message: str) -> None:
    print("error: " + "\n".join(map(printable, message.split("\n"))), file=sys.stderr)


@contextlib.contextmanager
def _signals(seconds: float | None) -> Iterator[None]:
    """Turn Ctrl-C and a time limit that went unnoticed into limits, which the searches report."""

    def interrupt(*_: object) -> None:
        budget.interrupted.set()
        raise budget.LimitReached("interrupted")

    def overdue(*_: object) -> None:
        raise budget.LimitReached(budget.time_limit(seconds or 0, budget.compiling_since(began)))

    began = time.monotonic()
    before = signal.signal(signal.SIGINT, interrupt)
    timed = seconds is not None and hasattr(signal, "setitimer")
    if timed:
        signal.signal(signal.SIGALRM, overdue)
        signal.setitimer(signal.ITIMER_REAL, min((seconds or 0) + _GRACE, 1e8))
    try:
        yield
    finally:
        if timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGINT, before)
        budget.interrupted.clear()
