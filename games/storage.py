"""Paths as users mean them, and writing files so that each is either whole or untouched."""

import contextlib
import itertools
import os
import re
import stat
import sys
from collections.abc import Iterable
from pathlib import Path

from games.errors import InputError

PathLike = str | os.PathLike[str]
_DESCRIPTOR = re.compile(r"/(dev|proc/\d+(/task/\d+)?)/fd/\d+")
_MOST_LINKS = 40


def to_write(path: PathLike) -> Path:
    """With `~` as the home folder. A shell leaves it as it is in `--save=~/lost.json`, and so does Python."""
    first, *rest = Path(path).parts or ("",)
    if not first.startswith("~") or not (rest or first == "~"):
        return Path(path)
    if os.fspath(path).startswith(os.curdir):  # ./~/ is a folder of that name
        return Path(path).absolute()
    if (home := os.path.expanduser(first)) == first and not os.path.isdir(first):
        raise InputError(f"cannot write {path}: the home folder {first} is unknown. Give the whole path.")
    return Path(home, *rest)


def to_read(path: PathLike) -> str:
    """The same, unless the file is only in a folder that is really called `~`."""
    given = os.fspath(path)
    at_home = os.path.expanduser(given) if Path(given).parts[1:] else given
    return given if os.path.exists(given) and not os.path.exists(at_home) else at_home


def is_same_file(one: PathLike, other: PathLike) -> bool:
    """Also through links, and if neither exists yet."""
    with contextlib.suppress(OSError):
        return os.path.samefile(one, other)
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def require_apart(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    """Refuse to replace a file that is needed."""
    for target, needed in itertools.product(filter(os.path.isfile, outputs), inputs):
        if is_same_file(target, needed):
            raise InputError(f"writing {target} would destroy the input {needed}. Choose another place for the output.")


def check_writable(path: PathLike) -> None:
    """Refuse a hopeless destination before a long search, not after it."""
    target = to_write(path)
    if os.path.isdir(target):
        raise InputError(f"cannot write {target}: it is a folder. Give a file name.")
    folder = next(parent for parent in target.absolute().parents if os.path.exists(parent))
    if not is_stream(target) and not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise InputError(f"cannot write {target}: {folder} is not a writable folder. Choose another place.")


def write_atomically(path: PathLike, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    path = to_write(path)
    try:
        if is_stream(path):
            _append(path, data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Free some space or choose another place.") from error


def is_stream(path: PathLike) -> bool:
    """Whether this is a device, a pipe or an open descriptor, which must be written to and never replaced."""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


def _descriptor(path: PathLike) -> Path | None:
    """The entry in /dev/fd or /proc/N/fd that a path such as /dev/stdout leads through, or that is the same file."""
    step = Path(path).absolute()
    with contextlib.suppress(OSError):  # which ends the chain of links
        for _ in range(_MOST_LINKS):
            step = Path(os.path.realpath(step.parent), step.name)
            if _DESCRIPTOR.fullmatch(str(step)):
                return step
            step = step.parent / os.readlink(step)
    for number in (1, 2):  # replacing the file that the output goes to would lose both its past and that output
        with contextlib.suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(number)):
                return Path("/dev/fd", str(number))
    return None


def _append(path: PathLike, data: bytes) -> None:
    entry = _descriptor(path)
    ours = entry is not None and entry.parts[2] in ("fd", str(os.getpid()))
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    # Our own descriptor is shared, and not opened anew, so that later output goes on behind this.
    with open(os.dup(int(entry.name)), "wb") if entry and ours else open(path, "ab") as file:
        file.write(data)


def _replace(target: Path, data: bytes) -> None:
    temporary = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
