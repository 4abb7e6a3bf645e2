"""Reading graph files."""

from collections.abc import Iterator
from typing import IO

from games.graph import Graph
from games.text import located, read_text


def check_format(format: str | None) -> None:
    pass


def read_file(path: str, format: str | None) -> Iterator[tuple[str, Graph]]:
    with located(path):
        lines = read_text(path).split("\n")
    for number, line in enumerate(lines, 1):
        if line.strip():
            with located(f"{path}, line {number}"):
                yield f"{path}, line {number}", Graph.parse(line.strip())


def read_stream(stream: IO[bytes], format: str | None) -> Iterator[tuple[str, Graph]]:
    for number, line in enumerate(stream, 1):
        yield f"standard input, line {number}", Graph.parse(line.decode().strip())
