"""Each strategy file has imports of its own, as if it ran alone in a new interpreter.

Python keeps one module of each name for the whole process, so two files would share one `helper`, and an
edit to it would go unseen. Here the user's modules become submodules of a package that is private to one
loading of one file, and are compiled from their source. They run with an `__import__` of their own, which
also serves an import in the middle of a function, and with their own `sys.path`, `sys.modules` and
`importlib`. Installed libraries are shared as usual.

Libraries such as pickle import by the plain name, past all of this; `lending` serves them.
"""

import builtins
import collections
import importlib
import importlib.abc
import importlib.util
import os
import sys
import types
import weakref
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from strategies.lending import (
    KEY,
    PREFIX,
    SharedModules,
    Switchboard,
    Variant,
    calling,
    enter,
    follow_threads_and_forks,
    leave,
    lend,
    shared_modules,
)
from strategies.libraries import PACKAGES, ROOT, is_installed, is_library, require_unchanged
from strategies.reads import Reads

_LARGEST_HASHED = 64 * 2**20  # bytes
_by_package: weakref.WeakValueDictionary[str, "Imports"] = weakref.WeakValueDictionary()
before_loading: list[Callable[[], None]] = []  # called before any strategy file is run


def loadings() -> list["Imports"]:
    return [imports for reference in _by_package.valuerefs() if (imports := reference()) and imports.modules]


class Imports:
    """`search` has folders to look in after the file's own. `reads` is told of every file that its code opens."""

    def __init__(self, search: Sequence[str] = (), reads: Reads | None = None) -> None:
        # Pickles keep this name, so no other loading may ever have it, in any process.
        self.package = f"{PREFIX}{int.from_bytes(os.urandom(8))}"
        self.identity = self.package  # the loadings of it in other processes share this
        self.path = ""
        self.modules: dict[str, types.ModuleType] = {}  # by their plain names; the file itself has the empty one
        self.homes: dict[str, None] = {}  # the folders in which the user's modules were found
        self.added: list[str] = []  # the folders on its path that are not on the real one
        self.shared: set[str] = set()  # the places of the libraries that were imported
        outer = calling()  # a strategy file may load another
        self.reads: Reads = reads or (outer.reads if outer else Reads(_LARGEST_HASHED))
        self._folder, self._stays, self._users = "", False, 0
        self.namesakes = ["__main__"]  # the shared modules whose names mean others here
        self._modules_seen = 0  # how many there were when that was last worked out
        self._found: dict[str, ModuleSpec | None] = {}  # by top-level name; None for a library
        self._imported: set[str] = set()
        self._modules: dict[str, types.ModuleType] = {}  # what the user's code sees in `sys.modules`
        shared: Any = SharedModules(self)
        self._sys = Variant(sys, path=list(search), modules=collections.ChainMap(self._modules, shared))
        util = Variant(importlib.util, find_spec=self.find_spec, module_from_spec=self._module_from_spec)
        own = Variant(importlib, util=util, import_module=self.import_module, __import__=self._import)
        self._variants = {"sys": self._sys, "importlib": own, "importlib.util": util}
        self.builtins = vars(builtins) | {"__import__": self._import, KEY: self, Reads.KEY: self.reads}
        _by_package[self.package] = self
        follow_threads_and_forks()
        if _Finder not in sys.meta_path:
            sys.meta_path.insert(0, _Finder)

    def run(self, path: str, source: bytes) -> types.ModuleType:
        """Run the strategy file itself."""
        for prepare in before_loading:
            prepare()
        module = self.modules[""] = types.ModuleType(self.package)
        sys.modules[self.package] = Switchboard(self.package, module)
        self.path = module.__file__ = os.path.abspath(path)
        module.__path__ = []
        self.reads.note(self.path)
        vars(module)["__builtins__"] = self.builtins
        self._folder, before = os.path.dirname(module.__file__), list(sys.path)
        self._sys.path = [self._folder, *self._sys.path, *before]
        importlib.invalidate_caches()
        try:
            with self, self.reads.from_all_threads():
                exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        finally:  # a function such as site.addsitedir adds to the real path
            for entry in [entry for entry in sys.path if entry not in before and not self._serves_library(entry)]:
                sys.path.remove(entry)
                self._sys.path.append(entry)
        self.added = [os.path.abspath(entry) for entry in self._sys.path if entry not in before]
        self._modules_seen = 0
        return module

    def __enter__(self) -> None:
        """Around the user's code."""
        if len(sys.modules) != self._modules_seen:
            self._note_namesakes()
        enter(self, self.namesakes)

    def __exit__(self, *_: object) -> None:
        leave(self)

    def stay_running(self) -> None:
        """In a pool's worker, which calls the user's functions directly."""
        if not self._stays:
            self._stays = True
            self.__enter__()

    def meaning(self, name: str) -> types.ModuleType | None:
        """A pickle may call the file itself `__main__`, by its name, or by the private package of any loading."""
        if name in self._modules and type(self._modules[name]) is not Switchboard:
            return self._modules[name]
        plain = _plain(name)
        if plain in self.modules:
            return self.modules[plain]
        if not plain or not self.is_own(plain.partition(".")[0]):
            return None
        spec = self._found.get(plain)
        return self.modules[""] if spec and spec.origin == self.path else self.import_module(plain)

    def _note_namesakes(self) -> None:
        self._modules_seen, modules = len(sys.modules), shared_modules()
        files = {
            name: vars(module).get("__file__")
            for name, module in modules.items()
            if "." not in name and isinstance(module, types.ModuleType)
        }
        path = [entry for entry in self._sys.path if not is_installed(os.path.join(entry, "_"))]
        listed = {entry.partition(".")[0] for folder in path for entry in _listing(folder)}
        found = {name: _search(name, path) for name in listed & files.keys() if files[name] and _may_be_own(name)}
        other = {
            name
            for name, spec in found.items()
            if spec and spec.has_location and spec.origin != files[name] and not is_library(spec)
        }
        other = other.difference(PACKAGES) | {"__main__"}
        self.namesakes = [name for name in modules if name.partition(".")[0] in other]

    def keep_for(self, strategy: object) -> None:
        """Its modules are forgotten with the last strategy that uses them."""

        def release() -> None:
            self._users -= 1
            if not self._users and not self._stays:
                self.forget()

        self._users += 1
        weakref.finalize(strategy, release).atexit = False

    def forget(self, package: str | None = None) -> None:
        if package is None:
            _by_package.pop(self.package, None)
        for name in [name for name in list(sys.modules) if f"{name}.".startswith(f"{package or self.package}.")]:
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
            if fromlist == []:
                lend(name)
            return self._modules[name if fromlist else top]
        if top in self._imported and top not in self._modules:  # the user's code has removed it, to import it anew
            self._imported.remove(top)
            self._found.pop(top, None)
            self.forget(f"{self.package}.{top}")
            self.modules = {name: module for name, module in self.modules.items() if name.partition(".")[0] != top}
        if not self.is_own(top):
            module = builtins.__import__(name, globals, locals, fromlist, 0)
            return self._variants.get(getattr(module, "__name__", ""), module)
        module = builtins.__import__(f"{self.package}.{name}", globals, locals, fromlist, 0)
        self._modules[top] = sys.modules[f"{self.package}.{top}"]
        self._imported.add(top)
        if fromlist == []:  # a call from C, as by pickle, which then takes the module from the real sys.modules
            lend(name)
        return module if fromlist else self._modules[top]

    def import_module(self, name: str, package: str | None = None) -> types.ModuleType:
        return self._import(importlib.util.resolve_name(name, package), fromlist=["__name__"])

    def find_spec(self, name: str, package: str | None = None) -> ModuleSpec | None:
        name = importlib.util.resolve_name(name, package)
        return importlib.util.find_spec(f"{self.package}.{name}" if self.is_own(name.partition(".")[0]) else name)

    def _module_from_spec(self, spec: ModuleSpec) -> types.ModuleType:
        if isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(spec.loader.name, spec.loader.path, self)
        return importlib.util.module_from_spec(spec)

    def is_own(self, top: str) -> bool:
        if not _may_be_own(top):
            return False
        if top not in self._found and (spec := self._look_for(top)):
            place = next(iter(spec.submodule_search_locations or [spec.origin or ""]))
            home = os.path.dirname(os.path.abspath(place))
            beside = home == self._folder and not spec.submodule_search_locations
            if beside or not is_library(spec):
                self._found[top], self.homes[home] = spec, None
            else:
                if home not in sys.path and home in map(os.path.abspath, self._sys.path):
                    sys.path.append(home)
                require_unchanged(top, place)
                self._found[top] = None
                self.shared.add(place)
        return self._found.get(top) is not None

    def _look_for(self, top: str) -> ModuleSpec | None:
        """As Python would, but the user's `games` or `strategies` comes before ours, even as a bare folder."""
        path = list(dict.fromkeys(map(os.path.abspath, [*self._sys.path, *sys.path])))
        if top in PACKAGES:
            path = [entry for entry in path if Path(entry).resolve() != ROOT]
        self.reads.note_search(top, path)
        spec = _search(top, path)
        if spec and (spec.has_location or top in PACKAGES):
            return spec
        hooks = (finder for finder in sys.meta_path if finder not in (PathFinder, _Finder))  # as of editable installs
        return next(filter(None, (finder.find_spec(top, None) for finder in hooks)), spec)

    def spec_for(self, name: str, path: Sequence[str] | None, again: bool) -> ModuleSpec | None:
        """For a module in the private package. A reload looks for it `again`."""
        inner = name.partition(".")[2]
        if again and "." not in inner:
            self._found[inner] = self._look_for(inner)
        found = _search(inner.rpartition(".")[2], path or ()) if "." in inner else self._found.get(inner)
        if "." in inner:
            self.reads.note_search(inner.rpartition(".")[2], path or ())
        if found is None:
            return None
        folders = found.submodule_search_locations
        if not (found.has_location and found.origin):
            return PathFinder.find_spec(name, [os.path.dirname(folder) for folder in folders or ()])
        self.reads.note(found.origin)
        loader = _Loader(name, found.origin, self) if found.origin.endswith(".py") else None
        return importlib.util.spec_from_file_location(
            name, found.origin, loader=loader, submodule_search_locations=folders
        )


def _may_be_own(top: str) -> bool:
    return not (top in sys.stdlib_module_names or top in ("adversary", "__main__") or top.startswith(PREFIX))


def _plain(name: str) -> str:
    return name.partition(".")[2] if name == "__main__" or name.startswith(PREFIX) else name


def _listing(folder: str) -> list[str]:
    try:
        return os.listdir(folder or ".")
    except OSError:
        return []


def _search(name: str, path: Sequence[str]) -> ModuleSpec | None:
    spec = PathFinder.find_spec(name, list(path))
    if spec and not spec.has_location:  # a bare folder; Python's own list of its parts would follow sys.path
        spec.submodule_search_locations = [part for entry in path if os.path.isdir(part := os.path.join(entry, name))]
    return spec


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if imports := _by_package.get(top):
            return imports.spec_for(name, path, again=target is not None)
        if top in PACKAGES or not (imports := calling()):
            return None
        if top.startswith(PREFIX) or name in imports._modules or imports.is_own(top):
            return ModuleSpec(name, _Lender(imports))
        return None


class _Lender(importlib.abc.Loader):
    def __init__(self, imports: Imports) -> None:
        self._imports = imports

    def get_code(self, name: str) -> types.CodeType:
        """For runpy."""
        spec: Any = self._imports.find_spec(name)
        return compile(spec.loader.get_data(spec.origin), spec.origin, "exec", dont_inherit=True)

    def exec_module(self, module: types.ModuleType) -> None:
        del sys.modules[module.__name__]  # an import gives whatever stands there at its end
        self._imports.meaning(module.__name__)
        lend(module.__name__)


class _Loader(SourceFileLoader):
    """Never uses cached bytecode, which misses an edit that keeps the file's length within one second."""

    def __init__(self, name: str, path: str, imports: Imports) -> None:
        super().__init__(name, path)
        self._imports = imports

    def exec_module(self, module: types.ModuleType) -> None:
        vars(module)["__builtins__"] = self._imports.builtins
        plain = module.__name__.removeprefix(f"{self._imports.package}.")
        self._imports.modules[plain] = module
        with self._imports:
            if not hasattr(module, "__path__") and plain.partition(".")[0] not in PACKAGES:
                module.__name__ = plain  # which pickles and Numba's cache keep, and dataclasses look up
                lend(plain)
            try:
                exec(compile(self.get_data(self.path), self.path, "exec", dont_inherit=True), vars(module))
            except BaseException:
                self._imports.modules.pop(plain, None)
                raise
