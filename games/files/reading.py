"""From a file or a stream to graphs, with a record of what was read."""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from games.errors import InputError
from games.files import formats, nauty
from games.files.choosing import choose
from games.files.draft import Draft, Finished
from games.files.source import Source
from games.graph import Graph
from games.limits import MAX_FILE_BYTES
from games.receipt import Receipt
from games.text import GZIP_MAGIC, decode, located, read_bounded, read_text, unpack

FORMATS = formats.NAMES
STDIN = "standard input"

Reading = tuple[formats.Format, Iterable[Draft | Finished]]


def read_file(path: str, format: str | None, receipt: Receipt | None = None) -> Iterator[tuple[str, Graph]]:
    """Each graph, with the place where it begins. It may still be disconnected."""
    with located(path):
        reading = _read(read_text(path), format, Path(path.lower().removesuffix(".gz")).suffix[1:])
    return _placed(path, reading, receipt)


def read_pasted(text: str, name: str, receipt: Receipt) -> Iterator[tuple[str, Graph]]:
    with located(name):
        reading = _read(decode(text.encode(errors="replace"), name), None, "")
    return _placed(name, reading, receipt)


def read_stream(stream: IO[bytes], format: str | None, receipt: Receipt | None = None) -> Iterator[tuple[str, Graph]]:
    """Plain graph6 and sparse6 are streamed; anything else is read whole."""
    lines = iter(lambda: stream.readline(MAX_FILE_BYTES), b"")
    head = []
    for line in lines:
        head.append(line)
        if nauty.cleaned(line.decode("latin-1")) or len(head) > 1000:
            break
    first = nauty.cleaned(head[-1].decode("latin-1")) if head else ""
    may_be_codes = format is None or formats.named(format) == (formats.GRAPH6,)
    with located(STDIN):
        if may_be_codes and nauty.is_whole_code(first) and not head[0].startswith(GZIP_MAGIC):
            rest = (line.decode("latin-1") for line in itertools.chain(head, lines))
            reading: Reading = formats.GRAPH6, nauty.read_lines(rest)
        else:
            reading = _read(decode(unpack(b"".join(head) + read_bounded(stream)), STDIN), format, "")
    yield from _placed(STDIN, reading, receipt)


def _read(text: str, format: str | None, extension: str) -> Reading:
    if not text.strip():
        raise InputError("it is empty; it needs at least one graph.")
    source = Source(text)
    chosen = choose(source, formats.named(format) if format else (), formats.BY_NAME.get(extension, ()))
    return chosen, chosen.read(source)


def _placed(name: str, reading: Reading, receipt: Receipt | None) -> Iterator[tuple[str, Graph]]:
    (chosen, drafts), count = reading, 0
    if receipt:
        receipt.format, receipt.title = chosen.name, chosen.title
    if chosen in formats.SHEETS:  # a fault may only mean that it is something else
        name = f"{name} (read as {chosen.title})"
    with located(name):
        for count, draft in enumerate(drafts, 1):
            yield f"{name}, line {draft.line}" + (f" (graph {count})" if count > 1 else ""), draft.graph()
        if count == 0:
            raise InputError("it is empty; it needs at least one graph.")
