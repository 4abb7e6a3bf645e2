"""Keep the packages `games` and `strategies` usable when the user has modules of the same names.

A script beside its own strategies.py finds that file first. Then all of our modules are imported here,
once, and the user's name is given back. This works because the project imports only from submodules,
as in `from strategies.base import ...`, and Python finds those without asking their parent.
"""

import importlib
import importlib.util
import sys
from pathlib import Path


def secure(name: str) -> None:
    ours = Path(__file__).parents[1] / name / "__init__.py"
    theirs = sys.modules.get(name)
    origin = getattr(theirs, "__file__", None) if theirs else getattr(importlib.util.find_spec(name), "origin", None)
    if not ours.exists() or (origin and Path(origin).resolve() == ours.resolve()):
        return
    spec = importlib.util.spec_from_file_location(name, ours)
    assert spec is not None
    sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        for file in sorted(ours.parent.rglob("[!_]*.py")):
            importlib.import_module(".".join(file.relative_to(ours.parents[1]).with_suffix("").parts))
    finally:
        del sys.modules[name]
        if theirs:
            sys.modules[name] = theirs


secure("games")
secure("strategies")
