"""Telling installed libraries, which all strategies share, from a user's own modules."""

import functools
import importlib.machinery
import os
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]  # where our packages lie
PACKAGES = ("adversary", "games", "strategies")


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
    if any(place.parent.glob("*.dist-info")):  # the folder of `pip install --target`
        return True
    compiled = tuple(importlib.machinery.EXTENSION_SUFFIXES)
    return spec.has_location and any(file.name.endswith(compiled) for file in place.rglob("*"))
