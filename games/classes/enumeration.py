"""Connected graphs, one per isomorphism type: small ones from the catalog, larger ones from nauty's geng.

connected.g6 is the output of `geng -c N` for N = 1..8, so the numbering of vertices is geng's at all sizes.
"""

import functools
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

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


def geng(n: int, flags: Sequence[str], most_edges: int, shard: tuple[int, int]) -> Iterator[Graph]:
    command = [require_geng(n), "-cq", *flags, str(n), f"{n - 1}:{most_edges}", "{}/{}".format(*shard)]
    length = 2 + (n * (n - 1) // 2 + 5) // 6
    with tempfile.TemporaryFile() as errors:
        try:  # in its own process group, so that Ctrl-C reaches the search and not geng
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, process_group=0)
        except OSError as error:
            raise GeneratorDiedError(f"geng did not start: {error.strerror}") from None
        with process:
            assert process.stdout is not None
            try:
                for line in process.stdout:
                    if len(line) != length or line[0] != 63 + n:
                        raise GeneratorDiedError(f"geng broke off in a graph of {n} vertices")
                    yield Graph.trusted(line[:-1])
                if process.wait() != 0:
                    errors.seek(0)
                    said = errors.read(200).decode(errors="replace").strip()
                    raise GeneratorDiedError(
                        f"geng died with status {process.returncode} at {n} vertices {said}".strip()
                    )
            finally:
                process.kill()
