"""What surrounds every command: signals, errors, output and the exit code."""

import contextlib
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn, TextIO

import typer

from adversary.base.result import Result
from adversary.base.runtime import budget
from adversary.base.verdict import Verdict
from adversary.base.wording import printable
from adversary.cli.lifetime import process
from adversary.cli.signals import signals
from adversary.cli.stdout_diversion import diversion
from adversary.cli.terminal import Terminal, tell
from games.errors import InputError
from games.storage import write_atomically

_CLOSED_PIPE = 141  # as for a program that SIGPIPE ends


class Session:
    def __init__(self, as_json: bool, out: TextIO, progress: budget.Progress) -> None:
        self.as_json, self._out, self.progress = as_json, out, progress
        self.while_searching = contextlib.ExitStack()
        self.notes: list[str] = []
        self._faults: list[str] = []

    @property
    def out(self) -> TextIO:
        return diversion.out or self._out

    def save(self, what: str, path: Path, content: bytes) -> None:
        """If that fails, the result is printed all the same."""
        budget.concluding.set()
        try:
            with diversion.lifted_for(path):
                write_atomically(path, content)
            self.notes.append(f"Saved {what} to {path}")
        except InputError as error:
            self._faults.append(str(error))

    def finish(self, result: Result, *, text: str | None = None) -> NoReturn:
        budget.concluding.set()
        self.emit(result.to_json() if self.as_json else {}, text or str(result))
        for line in self.notes:
            tell(printable(line))
        for fault in self._faults:
            _complain(fault)
        verdict: Verdict = getattr(result, "verdict", Verdict.DONE)
        raise typer.Exit(2 if self._faults else verdict.exit_code)

    def emit(self, fields: dict[str, Any], text: str) -> None:
        budget.concluding.set()
        self.while_searching.close()
        self.write(json.dumps(fields) if self.as_json else text, flush=True)

    def report_limit(self, error: BaseException) -> None:
        limit = budget.describe_limit(error)
        text = printable(f"unknown: {limit}, before any result.")
        self.write(json.dumps({"verdict": "unknown", "limit": limit}) if self.as_json else text, flush=True)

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
def session(as_json: bool, seconds: float | None = None) -> Iterator[Session]:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    terminal = Terminal(seconds)
    running = Session(as_json, sys.stdout, terminal.progress)

    def give_up(error: BaseException) -> None:
        """On the watchdog's thread, while the main one is in a strategy that yields to nothing."""
        try:
            terminal.end_bar()
            running.report_limit(error)
        finally:
            process.end(3)

    try:
        with signals.limits(budget.parse_seconds(seconds), give_up), running.while_searching as stack:
            stack.enter_context(terminal)
            stack.enter_context(contextlib.redirect_stdout(sys.stderr))  # a strategy may print
            yield running
    except InputError as error:
        _complain(str(error))
        if as_json:
            running.emit({"verdict": "error", "error": str(error)}, "")
        raise typer.Exit(2) from None
    except budget.LIMITS as error:
        running.report_limit(error)
        raise typer.Exit(3) from None


def _complain(message: str) -> None:
    tell("error: " + "\n".join(map(printable, message.split("\n"))))
