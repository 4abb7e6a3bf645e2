"""The files that a command will write. None may replace another, or anything that the command reads."""

import contextlib
import itertools
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from games.errors import InputError
from games.storage import check_writable, is_same_file, is_stream


class Destination(NamedTuple):
    flag: str
    path: Path


class _NeededError(BaseException):
    """Not an `Exception`, so that it passes through a user's code."""


def _require_distinct(destinations: Sequence[Destination]) -> None:
    files = [found for found in destinations if not is_stream(found.path)]
    for one, other in itertools.permutations(files, 2):
        if is_same_file(one.path, other.path):
            raise InputError(f"{one.flag} and {other.flag} would both write {other.path}. Give each a file of its own.")
        if any(is_same_file(one.path, folder) for folder in other.path.absolute().parents):
            raise InputError(
                f"{one.flag} would write the file {one.path}, which {other.flag} needs as a folder. Rename one."
            )


@contextlib.contextmanager
def protecting_inputs(destinations: Sequence[Destination], *, reads_stdin: bool) -> Iterator[None]:
    """Ends the block as soon as it opens one of the destinations.

    Which files a command needs cannot be told from its arguments, since a Python strategy may import or open any.
    """
    for found in destinations:
        check_writable(found.path)
        if found.path.suffix == ".py" and os.path.isfile(found.path):  # a strategy may import it on another run
            raise InputError(f"{found.flag} would destroy the Python file {found.path}. Choose another name.")
    _require_distinct(destinations)
    at_risk = [(found, os.stat(found.path)) for found in destinations if os.path.isfile(found.path)]

    def refuse(file: Any) -> None:
        with contextlib.suppress(OSError, ValueError, TypeError):
            for found, identity in at_risk:
                if os.path.samestat(identity, os.stat(file)):
                    raise _NeededError(found)

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("open", "sqlite3.connect") and not isinstance(arguments[0], int):
            refuse(arguments[0])
        elif event == "subprocess.Popen":
            for word in arguments[1]:
                refuse(word)

    if at_risk:
        sys.addaudithook(hear)
    try:
        if reads_stdin:
            refuse(0)
        yield
    except _NeededError as error:
        flag, path = error.args[0]
        raise InputError(f"{flag} would destroy {path}, which this command reads. Choose another name.") from None
    finally:
        at_risk.clear()  # a hook cannot be taken away
