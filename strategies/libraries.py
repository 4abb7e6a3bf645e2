"""Telling installed libraries, which all strategies share, from a user's own modules."""

import functools
import hashlib
import importlib.machinery
import os
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]  # where our packages lie
PACKAGES = ("adversary", "games", "strategies")
_stamps: dict[str, str] = {}  # of the libraries that are not installed, when each was first imported


def is_ours(path: str) -> bool:
    return any(Path(os.path.realpath(path)).is_relative_to(ROOT / package) for package in PACKAGES)


def is_installed(path: str) -> bool:
    """Whether a file belongs to Python, to this project, or to a folder that pip installs into."""
    return is_ours(path) or any(map(_holds_libraries, Path(path).parents))


@functools.cache
def _holds_libraries(folder: Path) -> bool:
    return folder.name in ("site-packages", "dist-packages") or str(folder) == sysconfig.get_path("stdlib")


def is_library(spec: importlib.machinery.ModuleSpec) -> bool:
    """Whether a top-level module is installed, or is of a kind that cannot be loaded twice."""
    folders = list(spec.submodule_search_locations or ())
    place = Path(folders[0] if folders else spec.origin or "")
    if not (spec.has_location or folders) or not place.exists() or is_installed(str(place)):
        return True
    if str(place.parent) in sys.path and any(place.parent.glob("*.dist-info")):  # as after `pip install --target`
        return True
    compiled = tuple(importlib.machinery.EXTENSION_SUFFIXES)
    return spec.has_location and any(file.name.endswith(compiled) for file in place.rglob("*"))


def stamp(*places: str) -> str:
    """Libraries can be huge, so the sizes and times of their files stand in for the content."""
    files = (file for place in sorted(places) for file in (Path(place), *sorted(Path(place).rglob("*"))))
    stats = [file.stat() for file in files if file.is_file() and "__pycache__" not in file.parts]
    return (
        hashlib.sha256(repr([(stat.st_size, stat.st_mtime_ns) for stat in stats]).encode()).hexdigest() if stats else ""
    )


def require_unchanged(name: str, place: str) -> None:
    """A package with compiled code is loaded once for the whole process, so it must be the one that is meant."""
    if is_installed(place) or not os.path.isdir(place):
        return
    spec = getattr(sys.modules.get(name), "__spec__", None) or importlib.machinery.PathFinder.find_spec(name)
    loaded = [os.path.realpath(folder) for folder in (spec and spec.submodule_search_locations) or [place]]
    if os.path.realpath(place) not in loaded or _stamps.setdefault(place, now := stamp(place)) != now:
        raise ImportError(
            f"{place} has compiled code, and another {name} or an older one is already loaded. "
            "Use each in a process of its own."
        )
