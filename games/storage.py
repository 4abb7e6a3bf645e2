"""Writing files so that each is either whole or untouched."""

import contextlib
import os
import stat
from pathlib import Path

from games.errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike) -> None:
    """Refuse a hopeless destination before a long search, not after it."""
    target = Path(path)
    if os.path.isdir(target):
        raise InputError(f"cannot write {target}: it is a folder. Give a file name.")
    folder = next(parent for parent in target.absolute().parents if os.path.exists(parent))
    if not _is_special(target) and not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise InputError(f"cannot write {target}: {folder} is not a writable folder. Choose another place.")


def write_atomically(path: PathLike, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        if _is_special(Path(path)):  # a device or a pipe must be written to, not replaced
            Path(path).write_bytes(data)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Free some space or choose another place.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _is_special(path: Path) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)
