"""The rule file that the page edits, and that other programs may edit too."""

import hashlib
import os
import stat
import threading
from pathlib import Path

from games.errors import InputError
from games.storage import check_writable, is_stream, write_atomically
from games.text import decode, located, read_bytes

MOST_BYTES = 2**20
ABSENT = "absent"


class ChangedError(InputError):
    """The file is no longer the one that the page has seen."""


class WatchedFile:
    """A stamp stands for one content of the file. Saving needs the stamp of what it would replace."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, threading.Lock()
        self._last = ABSENT, ""
        if path.suffix.lower() == ".py" or ".py:" in path.name.lower():
            raise InputError("the workbench edits rule files and runs no Python; give a file such as mine.rules.")
        if not os.path.exists(path) or os.path.isdir(path):
            check_writable(path)
        self.read()

    def read(self) -> tuple[str, str]:
        """The stamp and the text."""
        data = self._bytes()
        if (stamp := _stamp(data)) != self._last[0]:
            with located(self.path):
                self._last = stamp, decode(data or b"", str(self.path), keep_odd_breaks=True)
        return self._last

    def save(self, text: str, seen: str) -> str:
        """Returns the new stamp. The file keeps its kind of line ends."""
        with self._lock:
            old = self._bytes()
            if old is not None and _stamp(old) != seen:
                raise ChangedError(f"{self.path} has changed outside the page, and was not overwritten.")
            data = (text.replace("\n", "\r\n") if b"\r\n" in (old or b"") else text).encode(errors="replace")
            if len(data) > MOST_BYTES:
                raise InputError(f"the rules are over the page's limit of {MOST_BYTES // 2**20} MiB; download them.")
            decode(data, str(self.path))  # refuses a text that could not be opened again
            if old is not None and not (os.access(self.path, os.W_OK) and os.stat(self.path).st_mode & stat.S_IWUSR):
                raise InputError(f"{self.path} is read-only; download the rules, or make it writable.")
            write_atomically(self.path, data)
            return _stamp(data)

    def _bytes(self) -> bytes | None:
        if not os.path.exists(self.path):
            return None
        with located(self.path):
            if is_stream(self.path) or os.path.getsize(self.path) > MOST_BYTES:
                raise InputError(f"the page edits plain files of up to {MOST_BYTES // 2**20} MiB; give another.")
            return read_bytes(self.path, MOST_BYTES)


def _stamp(data: bytes | None) -> str:
    return ABSENT if data is None else hashlib.sha256(data).hexdigest()
