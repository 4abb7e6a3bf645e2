"""The files that a job depends on: taken down when the campaign is read, and carried to the workers."""

import ast
import contextlib
import dataclasses
import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs

from games.errors import InputError
from games.grammars.reading import read_grammar
from games.set_kinds import GraphSet, Listed, WholeClass
from games.sets import from_grammar, grammar_parts, graphs
from games.text import located, notices_kept_in, read_bytes
from strategies.base import Strategy
from strategies.catalog import load_strategy, python_parts
from strategies.function import load_function
from strategies.imports import Imports
from strategies.libraries import is_installed, stamp
from strategies.reads import Reads, digest

_LARGEST_CARRIED = 64 * 2**20  # bytes of one file that a strategy opens; a worker needs its own copy of a larger one

Digests = dict[str, str | None]  # by absolute path; None for a file that is not there


@attrs.frozen
class Snapshot:
    """A file that a job names. For Python, also all that loading it has read."""

    path: str
    digests: Digests
    contents: dict[str, bytes] = attrs.field(repr=False)  # also of the modules that it may import later
    function: str | None = None
    search: tuple[str, ...] = ()  # folders of the user's modules
    libraries: str = ""  # changes when an installed library that it imports does
    added: tuple[str, ...] = ()  # the folders that it has put on its path, where it may import from later

    @property
    def fingerprint(self) -> Digests:
        """The same wherever the folder is moved."""
        folder = os.path.dirname(self.path)
        named = {Path(os.path.relpath(path, folder)).as_posix(): found for path, found in self.digests.items()}
        if added := [os.path.relpath(path, folder) for path in self.added if path != folder]:
            named["sys.path"] = _sha256(repr(added).encode())
        return named | ({"installed libraries": self.libraries} if self.libraries else {})

    @property
    def known(self) -> Digests:
        return {path: _sha256(data) for path, data in self.contents.items()} | self.digests


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def snapshot(spec: str, folder: Path) -> Snapshot:
    name, function = python_parts(spec) or (spec, None)
    path = os.path.realpath(folder / name) if ".." in (folder / name).parts else os.path.abspath(folder / name)
    with located(folder / name):
        data = read_bytes(path)
    if function is None:
        return Snapshot(path, {path: _sha256(data)}, {path: data})
    imports = Imports(reads=(reads := Reads()))
    reads.note(path)
    with _named_as_given([os.path.dirname(path)]):
        load_function(path, function, imports)
    digests: Digests = {path: digest(path)} | {file: found for file, found in reads.digests.items() if found}
    own_path = [os.path.abspath(entry) for entry in sys.path if not is_installed(os.path.join(entry, "_"))]
    search = tuple(dict.fromkeys([*imports.homes, *own_path]))
    contents = _carried(list(digests), [os.path.dirname(path), *imports.homes])
    return Snapshot(path, digests, contents, function, search, stamp(*imports.shared), tuple(imports.added))


def _carried(files: list[str], folders: list[str]) -> dict[str, bytes]:
    """These files, and the modules in the folders that their import statements name, wherever those stand."""
    contents: dict[str, bytes] = {}
    for file in files:
        if file not in contents and os.path.isfile(file) and os.path.getsize(file) <= _LARGEST_CARRIED:
            contents[file] = Path(file).read_bytes()
            for module in _imported_names(contents[file]) if file.endswith(".py") else ():
                for place in (Path(folder, module) for folder in folders):
                    files += map(str, [place.with_suffix(".py"), *sorted(place.rglob("*.py"))])
    return contents


def _imported_names(source: bytes) -> list[str]:
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):  # importing the file will report it
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    return sorted({name.partition(".")[0] for name in names} - {"adversary"})


@contextlib.contextmanager
def _named_as_given(folders: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(_without(folders, str(error))) from None


def _without(folders: list[str], message: str) -> str:
    for folder in sorted(folders, key=len, reverse=True):
        message = message.replace(folder + os.sep, "")
    return message


@contextlib.contextmanager
def opened(snapshots: dict[str, Snapshot], file_options: dict[str, object]) -> Iterator["Inputs"]:
    with tempfile.TemporaryDirectory() as root:
        inputs = Inputs(snapshots, os.path.realpath(root), file_options)
        with _named_as_given(inputs.folders):
            yield inputs


class Inputs:
    """A job's strategies and graphs, as they were when the campaign was read.

    A Python file runs where it lies, if all that it needs is there unchanged. Otherwise, as on another machine,
    the snapshot is laid out under `root`, with each file at its own absolute path.
    """

    def __init__(self, snapshots: dict[str, Snapshot], root: str, file_options: dict[str, object]) -> None:
        self._snapshots, self._root, self._file_options = snapshots, root, file_options
        self._reads: list[tuple[Reads, set[str]]] = []  # each with the paths that the job's key accounts for
        self._notices: list[str] = []
        self.folders: list[str] = []

    @property
    def notices(self) -> list[str]:
        """On how the files were read. They are not logged here, since every shard reads them again."""
        return [_without(self.folders, notice) for notice in self._notices]

    def strategy(self, spec: str) -> Strategy:
        if (saved := self._snapshots.get(spec)) is None:
            return load_strategy(spec)
        if saved.function is None:
            with notices_kept_in(self._notices):
                strategy = load_strategy(Path(self._laid_out(saved)))
        else:
            in_place = all(digest(path) == known for path, known in saved.known.items() if not os.path.isdir(path))
            path = saved.path if in_place else self._laid_out(saved)
            self.folders.append(os.path.dirname(path))
            search = saved.search if in_place else [self._below_root(folder) for folder in saved.search]
            (reads := Reads()).note(path)
            strategy = load_function(path, saved.function, Imports(search, reads))
            keyed = {file for file, found in reads.digests.items() if found in (None, *saved.digests.values())}
            self._reads.append((reads, keyed))
        strategy.name = spec
        return strategy

    def with_grammar(self, spec: str) -> str | WholeClass | GraphSet:
        """The class or the set, if the spec names a grammar. Any other stays as it is."""
        if not (named := grammar_parts(spec)):
            return spec
        with notices_kept_in(self._notices):
            return from_grammar(*named, read_grammar(self._laid_out(self._snapshots[spec])))

    def graphs(self, specs: list[Any]) -> GraphSet:
        sources = []
        for spec in specs:
            saved = self._snapshots.get(spec) if isinstance(spec, str) else None
            with notices_kept_in(self._notices):
                (source,) = graphs(Path(self._laid_out(saved)) if saved else spec, **self._file_options).sources  # type: ignore[arg-type]
            if isinstance(source, Listed) and source.receipt:
                source = attrs.evolve(source, label=spec, receipt=dataclasses.replace(source.receipt, source=spec))
            sources.append(source)
        return GraphSet(tuple(sources))

    def further_reads(self) -> Digests:
        """What the strategies have read beyond what the job's key stands for, such as a module imported late."""
        return {
            path.removeprefix(self._root): found
            for reads, keyed in self._reads
            for path, found in list(reads.digests.items())
            if path not in keyed and path not in reads.written
        }

    def _laid_out(self, saved: Snapshot) -> str:
        for path, data in saved.contents.items():
            (file := Path(self._below_root(path))).parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)
        self.folders.append(os.path.dirname(self._below_root(saved.path)))
        return self._below_root(saved.path)

    def _below_root(self, path: str) -> str:
        """A drive, as in `C:`, cannot stand in the middle of a path."""
        return self._root + os.path.splitdrive(path)[1]
