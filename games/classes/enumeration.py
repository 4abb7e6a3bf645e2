"""Connected graphs, one per isomorphism type: small ones from the catalog, larger ones from nauty's geng.

connected.g6 is the output of `geng -c N` for N = 1..8, so the numbering of vertices is geng's at all sizes.
"""

import contextlib
import functools
import os
import re
import selectors
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO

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
    """The output of a program that ends with this block, or with this process, even on kill -9.

    A shell waits for our end of its input to close, and then kills its process group, which the program has
    joined. That group is not the terminal's, so Ctrl-C reaches the search and not the program.
    """
    with contextlib.ExitStack() as stack:
        try:
            guard = stack.enter_context(
                subprocess.Popen(["/bin/sh", "-c", "read _; kill -9 0"], stdin=subprocess.PIPE, process_group=0)
            )
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, process_group=guard.pid
            )
        except OSError as error:
            raise GeneratorDiedError(f"geng did not start: {error.strerror}") from None
        stack.enter_context(process)
        stack.callback(guard.kill)
        stack.callback(process.kill)
        assert process.stdout is not None
        yield process.stdout


def _lines(output: IO[bytes], tick: Callable[[], None]) -> Iterator[bytes]:
    """Calls `tick` while it waits, since geng can be silent for hours."""
    rest = b""
    with selectors.DefaultSelector() as selector:
        selector.register(output, selectors.EVENT_READ)
        while True:
            while not selector.select(0.05):
                tick()
            if not (chunk := os.read(output.fileno(), 1 << 16)):
                return
            *whole, rest = (rest + chunk).split(b"\n")
            yield from whole
