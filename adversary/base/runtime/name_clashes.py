"""Keep the packages `games` and `strategies` usable when the user has modules of the same names.

A script beside its own strategies.py, or its own folder of that name, must get its own. Then all of our
modules are imported here, once, and the user's name is given back. This works because the project imports only
from submodules, as in `from strategies.base import ...`, and Python finds those without asking their parent.
Where the user's folder has a submodule of the same name as one of ours, both cannot be had, and using theirs
is an error.
"""

import importlib
import importlib.util
import itertools
import sys
import types
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[3]


def _theirs(name: str) -> ModuleSpec | None:
    """The user's module of this name, if it comes before ours. A bare folder counts if there is Python in it."""
    loaded = getattr(sys.modules.get(name), "__spec__", None)
    if loaded and loaded.origin and Path(loaded.origin).resolve().parents[1] != _ROOT:
        return loaded  # type: ignore[no-any-return]
    path = list(itertools.takewhile(lambda entry: Path(entry).resolve() != _ROOT, sys.path))
    spec = PathFinder.find_spec(name, path)
    if spec and not spec.has_location:
        folders = [Path(entry, name).absolute() for entry in path]
        spec.submodule_search_locations = [str(folder) for folder in folders if any(folder.rglob("*.py"))]
        return spec if spec.submodule_search_locations else None
    return spec


def _submodules(folder: Path) -> set[str]:
    files = folder.rglob("[!_]*.py")
    return {file.relative_to(folder).parts[0].removesuffix(".py") for file in files}


def _clash(module: str, folder: Path) -> ImportError:
    return ImportError(
        f"{module} in your folder {folder} clashes with a module of adversary. Rename it, or the folder."
    )


class _Guarded(types.ModuleType):
    """One of our modules that stands in the place of the user's. Only our own code may use it."""

    def __init__(self, ours: types.ModuleType, folder: Path) -> None:
        super().__init__(ours.__name__)
        self.__spec__, self._ours, self._folder = ours.__spec__, ours, folder

    def __getattr__(self, name: str) -> object:
        caller = Path(sys._getframe(1).f_code.co_filename).resolve()
        is_ours = any(caller.is_relative_to(_ROOT / package) for package in ("adversary", "games", "strategies"))
        if is_ours or "site-packages" in caller.parts or (name.startswith("_") and name != "__all__"):
            return getattr(self._ours, name)
        raise _clash(self.__name__, self._folder)


def secure(name: str) -> None:
    if not (_ROOT / name).is_dir() or (theirs := _theirs(name)) is None:
        return
    # `python -m adversary` runs no script of the user's, and a strategy file has imports of its own.
    for_a_script = sys.argv[:1] != ["-m"] or sys.orig_argv[-len(sys.argv)] not in ("adversary", "-madversary")
    folders = [Path(folder) for folder in theirs.submodule_search_locations or () if for_a_script]
    clashes = {
        f"{name}.{module}": folder for folder in folders for module in _submodules(folder) & _submodules(_ROOT / name)
    }
    for module in clashes.keys() & sys.modules.keys():
        if not Path(getattr(sys.modules[module], "__file__", None) or "").is_relative_to(_ROOT / name):
            raise _clash(module, clashes[module])
    before = sys.modules.get(name)
    ours = importlib.util.spec_from_file_location(name, _ROOT / name / "__init__.py")
    assert ours is not None
    sys.modules[name] = importlib.util.module_from_spec(ours)
    for file in sorted((_ROOT / name).rglob("[!_]*.py")):
        importlib.import_module(".".join(file.relative_to(_ROOT).with_suffix("").parts))
    if not for_a_script:
        return
    for module in list(sys.modules):
        if folder := clashes.get(".".join(module.split(".")[:2])):
            sys.modules[module] = _Guarded(sys.modules[module], folder)
    if before and before.__spec__ is theirs:
        sys.modules[name] = before
    elif not theirs.has_location:  # Python would prefer our package to a bare folder
        sys.modules[name] = importlib.util.module_from_spec(theirs)
    else:
        del sys.modules[name]


secure("games")
secure("strategies")
