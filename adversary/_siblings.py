"""Keep the packages `games` and `strategies` usable when the user has modules of the same names.

A script beside its own strategies.py, or its own folder of that name, must get its own. Then all of our
modules are imported here, once, and the user's name is given back. This works because the project imports only
from submodules, as in `from strategies.base import ...`, and Python finds those without asking their parent.
Where the user's folder has a submodule of the same name as one of ours, both cannot be had, and that is an error.
"""

import importlib
import importlib.util
import itertools
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]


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


def secure(name: str) -> None:
    if not (_ROOT / name).is_dir() or (theirs := _theirs(name)) is None:
        return
    # `python -m adversary` runs no script of the user's, and a strategy file has imports of its own.
    for_a_script = sys.argv[:1] != ["-m"] or sys.orig_argv[-len(sys.argv)] not in ("adversary", "-madversary")
    for folder in map(Path, theirs.submodule_search_locations or ()):
        if for_a_script and (clashes := sorted(_submodules(folder) & _submodules(_ROOT / name))):
            raise ImportError(
                f"your {folder / clashes[0]} clashes with the module {name}.{clashes[0]} of adversary. "
                f"Rename it, or rename the folder {name}."
            )
    before = sys.modules.get(name)
    ours = importlib.util.spec_from_file_location(name, _ROOT / name / "__init__.py")
    assert ours is not None
    sys.modules[name] = importlib.util.module_from_spec(ours)
    for file in sorted((_ROOT / name).rglob("[!_]*.py")):
        importlib.import_module(".".join(file.relative_to(_ROOT).with_suffix("").parts))
    if not for_a_script:
        return
    if before and before.__spec__ is theirs:
        sys.modules[name] = before
    elif not theirs.has_location:  # Python would prefer our package to a bare folder
        sys.modules[name] = importlib.util.module_from_spec(theirs)
    else:
        del sys.modules[name]


secure("games")
secure("strategies")
