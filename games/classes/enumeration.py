"""Connected graphs, one per isomorphism type: small ones from the catalog, larger ones from nauty's geng.

connected.g6 is the output of `geng -c N` for N = 1..8, so the numbering of vertices is geng's at all sizes.
"""

import contextlib
import functools
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO

from games.classes.programs import started
from games.errors import InputError
from games.graph import Graph

CATALOG_SIZE = 8
GENG_SIZE = 32


class GeneratorDiedError(Exception):
    """geng ended before its last graph, so the class was not covered."""


@functools.cache
def _catalog() -> list[bytes]:
    return Path(__file__).with_name("connected.g6").read_bytes().split()


def catalog(n: int) -> Iterator[Graph]:
    return (Graph.trusted(code) for code in _catalog() if code[0] == 63 + n)


def find_geng() -> str | None:
    return shutil.which("geng") or shutil.which("nauty-geng")


def require_geng(n: int) -> str:
    if n > GENG_SIZE:
        raise InputError(
            f"this class cannot be enumerated beyond {GENG_SIZE} vertices. Give smaller sizes, or use `hunt`."
        )
    program = find_geng()
    if program is None:
        raise InputError(
            f"enumerating this class beyond {CATALOG_SIZE} vertices needs nauty's geng on the PATH. "
            "Install it with `apt-get install nauty` or `brew install nauty`."
        )
    return program


def geng(
    n: int, flags: Sequence[str], most_edges: int, shard: tuple[int, int], tick: Callable[[], None]
) -> Iterator[Graph]:
    """The list is whole only if geng's closing report counts just these graphs; an exit status can get lost."""
    command = [require_geng(n), "-c", *flags, str(n), f"{n - 1}:{most_edges}", "{}/{}".format(*shard)]
    length, count = 1 + (n * (n - 1) // 2 + 5) // 6, 0
    with tempfile.TemporaryFile() as errors, _started(command, errors) as output:
        for line in _lines(output, tick):
            if len(line) != length or line[0] != 63 + n:
                raise GeneratorDiedError(f"geng broke off in a graph of {n} vertices")
            count += 1
            yield Graph.trusted(line)
        errors.seek(0)
        said = errors.read(2000).decode(errors="replace")
    if not re.search(rf"^>Z {count} graphs generated", said, re.MULTILINE):
        complaint = " ".join(line for line in said.splitlines() if not line.startswith(">A"))[:200]
        raise GeneratorDiedError(f"geng did not finish, at graph {count + 1:,} of {n} vertices {complaint}".strip())


@contextlib.contextmanager
def _started(command: list[str], errors: IO[bytes]) -> Iterator[IO[bytes]]:
    with contextlib.ExitStack() as stack:
        try:
            process = stack.enter_context(started(command, stdout=subprocess.PIPE, stderr=errors))
        except OSError as error:
            raise GeneratorDiedError(f"geng did not start: {error.strerror}") from None
        assert process.stdout is not None
        yield process.stdout


def _lines(output: IO[bytes], tick: Callable[[], None]) -> Iterator[bytes]:
    """Calls `tick` while it waits, since geng can be silent for hours. A thread reads, as Windows cannot poll pipes."""
    chunks, wanted, rest = queue.SimpleQueue[bytes](), queue.SimpleQueue[bool](), b""

    def read(descriptor: int) -> None:
        try:
            while wanted.get() and (chunk := os.read(descriptor, 1 << 16)):
                chunks.put(chunk)
        finally:
            os.close(descriptor)
            chunks.put(b"")

    threading.Thread(target=read, args=(os.dup(output.fileno()),), daemon=True).start()
    try:
        wanted.put(True)
        while True:
            try:
                chunk = chunks.get(timeout=0.05)
            except queue.Empty:
                tick()
                continue
            if not chunk:
                return
            wanted.put(True)
            *whole, rest = (rest + chunk).split(b"\n")
            yield from whole
    finally:
        wanted.put(False)
