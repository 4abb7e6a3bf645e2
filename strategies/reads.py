"""Noting the files that a strategy's code reads, so that a stored result can be tied to them."""

import contextlib
import functools
import hashlib
import importlib.util
import math
import os
import sys
import types
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from strategies.libraries import is_installed, stamp

_SYSTEM = ("/dev/", "/proc/", "/sys/")
_loading: list["Reads"] = []


class Reads:
    """It hears from every call that has a function on its stack whose builtins hold it under KEY."""

    KEY = "__adversary_reads__"

    def __init__(self, largest: float = math.inf) -> None:
        self._largest = largest
        self.digests: dict[str, str | None] = {}  # by absolute path; None for a file that was sought in vain
        self.written: set[str] = set()
        _listen()

    def note(self, name: str, *, writing: bool = False) -> None:
        """What the strategy wrote itself is no input."""
        path = os.path.realpath(name) if ".." in Path(name).parts else os.path.abspath(name)
        if "__pycache__" in Path(path).parts:
            with contextlib.suppress(ValueError):
                path = importlib.util.source_from_cache(path)
        if writing:
            self.written.add(path)
            if self.digests.get(path) is None:
                self.digests.pop(path, None)
        elif path not in self.digests and path not in self.written and _is_input(path):
            self.digests[path] = None  # first, since taking the digest opens the file again
            self.digests[path] = self.digest(path)

    def digest(self, path: str) -> str | None:
        """For a file of more than `largest` bytes, its size and time stand in for the content."""
        return stamp(path) if os.path.isfile(path) and os.path.getsize(path) > self._largest else digest(path)

    @contextlib.contextmanager
    def from_all_threads(self) -> Iterator[None]:
        """While a file loads, since the threads of a pool have none of the user's functions on their stacks."""
        _loading.append(self)
        try:
            yield
        finally:
            _loading.remove(self)

    def note_search(self, module: str, folders: Sequence[str]) -> None:
        """A file that later appears in front of the one that was found would be imported in its place."""
        for folder in folders:
            for name in (os.path.join(folder, module, "__init__.py"), os.path.join(folder, f"{module}.py")):
                self.note(name)
                if os.path.exists(name):
                    return


def digest(path: str) -> str | None:
    """Of a file's content, or of the names in a folder."""
    with contextlib.suppress(OSError):
        if os.path.isdir(path):
            return hashlib.sha256(repr(sorted(set(os.listdir(path)) - {"__pycache__"})).encode()).hexdigest()
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def _is_input(path: str) -> bool:
    system = path.startswith(_SYSTEM) and not path.startswith("/dev/shm/")
    return not (system or is_installed(path) or "__pycache__" in Path(path).parts)


@functools.cache
def _listen() -> None:
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in ("open", "sqlite3.connect", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
        return
    frame: types.FrameType | None = sys._getframe(1)
    while frame and Reads.KEY not in frame.f_builtins:
        if event != "open" and frame.f_globals.get("__name__", "").startswith(("importlib", "_frozen", "strategies.")):
            return  # a folder that is searched for modules
        frame = frame.f_back
    if reads := frame.f_builtins[Reads.KEY] if frame else _loading and _loading[-1]:
        name = os.fsdecode(arguments[0] or ".")
        if event == "sqlite3.connect" and name.startswith("file:"):
            name = unquote(urlsplit(name).path)
        writing = event == "open" and bool(arguments[2] & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL))
        reads.note(name, writing=writing)
