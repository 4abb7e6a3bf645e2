"""Each strategy file has imports of its own, as if it ran alone in a new interpreter.

Python keeps one module of each name for the whole process, so two files would share one `helper`, and an
edit to it would go unseen. Here the user's modules become submodules of a package that is private to one
loading of one file, and are compiled from their source. They run with an `__import__` of their own, which
also serves an import in the middle of a function, and with their own `sys.path`, `sys.modules` and
`importlib`. Installed libraries are shared as usual.
"""

import builtins
import collections
import importlib
import importlib.util
import itertools
import os
import sys
import types
import weakref
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from strategies.libraries import PACKAGES, ROOT, is_installed, is_library
from strategies.reads import Reads

PREFIX = "_adversary_strategy_"
_numbers = itertools.count()
_by_package: weakref.WeakValueDictionary[str, "Imports"] = weakref.WeakValueDictionary()


class Imports:
    """`search` has folders to look in after the file's own. `reads` is told of every file that its code opens."""

    def __init__(self, search: Sequence[str] = (), reads: Reads | None = None) -> None:
        self.package = f"{PREFIX}{next(_numbers)}"
        self.homes: dict[str, None] = {}  # the folders in which the user's modules were found
        self.shared: set[str] = set()  # the places of the libraries that were imported
        self._reads, self._folder = reads, ""
        self._found: dict[str, ModuleSpec | None] = {}  # by top-level name; None for a library
        self._modules: dict[str, types.ModuleType] = {}  # what the user's code sees in `sys.modules`
        self._sys = _Variant(sys, path=list(search), modules=collections.ChainMap(self._modules, sys.modules))
        util = _Variant(importlib.util, find_spec=self._find_spec, module_from_spec=self._module_from_spec)
        own = _Variant(importlib, util=util, import_module=self._import_module, __import__=self._import)
        self._variants = {"sys": self._sys, "importlib": own, "importlib.util": util}
        self.builtins = vars(builtins) | {"__import__": self._import, Reads.KEY: reads}
        _by_package[self.package] = self
        if _Finder not in sys.meta_path:
            sys.meta_path.insert(0, _Finder)

    def run(self, path: str, source: bytes) -> types.ModuleType:
        """Run the strategy file itself."""
        module = sys.modules[self.package] = types.ModuleType(self.package)
        module.__file__, module.__path__ = os.path.abspath(path), []
        vars(module)["__builtins__"] = self.builtins
        self._folder, before = os.path.dirname(module.__file__), list(sys.path)
        self._sys.path = [self._folder, *self._sys.path, *before]
        importlib.invalidate_caches()
        try:
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        finally:  # a function such as site.addsitedir adds to the real path
            for entry in [entry for entry in sys.path if entry not in before and not self._serves_library(entry)]:
                sys.path.remove(entry)
                self._sys.path.append(entry)
        return module

    def forget(self) -> None:
        for name in [name for name in list(sys.modules) if name.partition(".")[0] == self.package]:
            sys.modules.pop(name, None)

    def _serves_library(self, entry: str) -> bool:
        return is_installed(os.path.join(entry, "_")) or entry in map(os.path.dirname, self.shared)

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Sequence[str] = (), level: int = 0
    ) -> types.ModuleType:
        if level:
            return builtins.__import__(name, globals, locals, fromlist, level)
        top = name.partition(".")[0]
        if name in self._modules and self._found.get(top) is None:  # the user's code has entered it there
            return self._modules[name if fromlist else top]
        if not self._is_own(top):
            module = builtins.__import__(name, globals, locals, fromlist, 0)
            return self._variants.get(getattr(module, "__name__", ""), module)
        module = builtins.__import__(f"{self.package}.{name}", globals, locals, fromlist, 0)
        self._modules[top] = sys.modules[f"{self.package}.{top}"]
        return module if fromlist else self._modules[top]

    def _import_module(self, name: str, package: str | None = None) -> types.ModuleType:
        return self._import(importlib.util.resolve_name(name, package), fromlist=["__name__"])

    def _find_spec(self, name: str, package: str | None = None) -> ModuleSpec | None:
        name = importlib.util.resolve_name(name, package)
        return importlib.util.find_spec(f"{self.package}.{name}" if self._is_own(name.partition(".")[0]) else name)

    def _module_from_spec(self, spec: ModuleSpec) -> types.ModuleType:
        """A module that is loaded by its path. It has a private name too, by which dataclasses look for it."""
        if not isinstance(spec.loader, SourceFileLoader):
            return importlib.util.module_from_spec(spec)
        spec.name = f"{self.package}.file{next(_numbers)}_{spec.name.rpartition('.')[2]}"
        spec.loader = _Loader(spec.name, spec.loader.path, self)
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        return module

    def _is_own(self, top: str) -> bool:
        if top in sys.stdlib_module_names or top in ("adversary", "__main__") or top.startswith(PREFIX):
            return False
        if top not in self._found and (spec := self._look_for(top)):
            place = next(iter(spec.submodule_search_locations or [spec.origin or ""]))
            home = os.path.dirname(os.path.abspath(place))
            beside = home == self._folder and not spec.submodule_search_locations
            if beside or not is_library(spec):
                self._found[top], self.homes[home] = spec, None
            else:
                self._found[top] = None
                self.shared.add(place)
                if home not in sys.path and home in map(os.path.abspath, self._sys.path):
                    sys.path.append(home)
        return self._found.get(top) is not None

    def _look_for(self, top: str) -> ModuleSpec | None:
        """As Python would, but the user's `games` or `strategies` comes before ours, even as a bare folder."""
        path = list(dict.fromkeys(map(os.path.abspath, [*self._sys.path, *sys.path])))
        if top in PACKAGES:
            path = [entry for entry in path if Path(entry).resolve() != ROOT]
        if self._reads:
            self._reads.note_search(top, path)
        spec = _search(top, path)
        if spec and (spec.has_location or top in PACKAGES):
            return spec
        hooks = (finder for finder in sys.meta_path if finder is not PathFinder)  # as of editable installs
        return next(filter(None, (finder.find_spec(top, None) for finder in hooks)), spec)

    def spec_for(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        """For a module in the private package."""
        inner = name.partition(".")[2]
        found = _search(inner.rpartition(".")[2], path or ()) if "." in inner else self._found.get(inner)
        if self._reads and "." in inner:
            self._reads.note_search(inner.rpartition(".")[2], path or ())
        if found is None:
            return None
        folders = found.submodule_search_locations
        if not (found.has_location and found.origin):
            spec = ModuleSpec(name, None)
            spec.submodule_search_locations = folders
            return spec
        if self._reads:
            self._reads.note(found.origin)
        loader = _Loader(name, found.origin, self) if found.origin.endswith(".py") else None
        return importlib.util.spec_from_file_location(
            name, found.origin, loader=loader, submodule_search_locations=folders
        )


def _search(name: str, path: Sequence[str]) -> ModuleSpec | None:
    spec = PathFinder.find_spec(name, list(path))
    if spec and not spec.has_location:  # a bare folder; Python's own list of its parts would follow sys.path
        spec.submodule_search_locations = [part for entry in path if os.path.isdir(part := os.path.join(entry, name))]
    return spec


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        imports = _by_package.get(name.partition(".")[0])
        return imports.spec_for(name, path) if imports else None


class _Loader(SourceFileLoader):
    """Never uses cached bytecode, which misses an edit that keeps the file's length within one second."""

    def __init__(self, name: str, path: str, imports: Imports) -> None:
        super().__init__(name, path)
        self._imports = imports

    def exec_module(self, module: types.ModuleType) -> None:
        vars(module)["__builtins__"] = self._imports.builtins
        exec(compile(self.get_data(self.path), self.path, "exec", dont_inherit=True), vars(module))


class _Variant(types.ModuleType):
    """A module with some attributes of its own. All others are read from the real one, and written to it."""

    def __init__(self, real: types.ModuleType, **own: object) -> None:
        super().__init__(real.__name__)
        vars(self).update(own, _real=real, __spec__=real.__spec__)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name in vars(self):
            vars(self)[name] = value
        else:
            setattr(self._real, name, value)
