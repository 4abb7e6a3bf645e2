"""One job of a campaign, with the content of every file that it names."""

import ast
import contextlib
import hashlib
import importlib
import json
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs

from adversary.budget import parse_memory, parse_seconds
from adversary.version import VERSION
from games import sets
from games.errors import InputError
from games.text import located, read_bytes
from strategies import catalog
from strategies.base import Strategy

_NOT_IN_KEY = ("seconds", "max_memory", "workers")
_python_path = threading.RLock()


@attrs.frozen
class Job:
    name: str
    command: str
    options: dict[str, Any]
    files: dict[str, dict[str, bytes]] = attrs.field(repr=False)  # by spec: its file, and the modules that it imports
    expect: str | None = None
    expect_fields: dict[str, Any] = attrs.Factory(dict)
    note: str = ""

    @property
    def inputs(self) -> dict[str, Any]:
        digests = {
            spec: {name: hashlib.sha256(data).hexdigest() for name, data in group.items()}
            for spec, group in self.files.items()
        }
        return {"command": self.command, "options": self.options, "sha256": digests}

    @property
    def key(self) -> str:
        """Stands for all that the result depends on, apart from the limits."""
        options = {key: value for key, value in self.options.items() if key not in _NOT_IN_KEY}
        content = json.dumps([VERSION, self.inputs | {"options": options}], sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()

    @property
    def limits(self) -> tuple[float | None, int | None]:
        return parse_seconds(self.options.get("seconds")), parse_memory(self.options.get("max_memory"))

    @contextlib.contextmanager
    def unpacked(self) -> Iterator["Inputs"]:
        """The job's files in a folder of their own, which is all that a worker on another machine has."""
        has_python = any(map(catalog.python_parts, self.files))
        with tempfile.TemporaryDirectory() as name, _python_path if has_python else contextlib.nullcontext():
            folders = {spec: Path(name, str(number)) for number, spec in enumerate(self.files)}
            for spec, group in self.files.items():
                for relative, data in group.items():
                    (folders[spec] / relative).parent.mkdir(parents=True, exist_ok=True)
                    (folders[spec] / relative).write_bytes(data)
            try:
                yield Inputs(self, folders)
            except InputError as error:
                message = str(error)
                for folder in folders.values():
                    message = message.replace(str(folder / "_")[:-1], "")
                raise InputError(message) from None
            finally:
                if has_python:
                    _forget_modules(name)


def _forget_modules(folder: str) -> None:
    """The next job may bring other modules of the same names."""
    sys.path[:] = [entry for entry in sys.path if not entry.startswith(folder)]
    for key, module in list(sys.modules.items()):
        attributes = getattr(module, "__dict__", {})
        if str(attributes.get("__file__") or attributes.get("__path__")).count(folder):
            del sys.modules[key]
    importlib.invalidate_caches()


@attrs.frozen
class Inputs:
    job: Job
    folders: dict[str, Path]

    def _local(self, spec: str) -> str:
        return str(self.folders[spec] / next(iter(self.job.files[spec])))

    def strategy(self, spec: str) -> Strategy:
        if spec not in self.folders:
            return catalog.load_strategy(spec)
        parts = catalog.python_parts(spec)
        if parts:
            _forget_modules(str(self.folders[spec].parent))
        strategy = catalog.load_strategy(self._local(spec) + (f":{parts[1]}" if parts else ""))
        strategy.name = spec
        return strategy

    def graphs(self, specs: list[str]) -> sets.GraphSet:
        options = {key: self.job.options[key] for key in ("format", "skip_disconnected") if key in self.job.options}
        sources = []
        for spec in specs:
            (source,) = sets.graphs(self._local(spec) if spec in self.folders else spec, **options).sources
            sources.append(sets.Listed(spec, tuple(source.members())) if spec in self.folders else source)
        return sets.GraphSet(tuple(sources))


def gather(spec: str, base: Path) -> dict[str, bytes]:
    """The file that a spec names, first; and for Python, the modules beside it that it imports."""
    parts = catalog.python_parts(spec)
    path = base / (parts[0] if parts else spec)
    with located(path):
        files = {path.name: read_bytes(path)}
    todo = [path.name] if parts else []
    for name in todo:
        for module in _imports(files[name]):
            for other in [path.with_name(f"{module}.py"), *sorted((path.parent / module).rglob("*.py"))]:
                relative = other.relative_to(path.parent).as_posix()
                if relative not in files and other.is_file():
                    files[relative] = read_bytes(other)
                    todo.append(relative)
    return files


def _imports(source: bytes) -> list[str]:
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError):  # loading the file will report it
        return []
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    return sorted({name.partition(".")[0] for name in names} - {"adversary"})
