"""From a file or a stream to graphs, with a record of what was read."""

import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from games.collector import collector_paused
from games.errors import InputError
from games.files import formats, long_list, nauty, printed
from games.files.choosing import choose, is_left_to_sheets
from games.files.draft import Draft, Finished
from games.files.source import Source
from games.graph import Graph
from games.limits import MAX_FILE_BYTES
from games.receipt import Receipt
from games.text import GZIP_MAGIC, decode, located, log, read_bounded, read_text, unpack

FORMATS = formats.NAMES
STDIN = "standard input"

Reading = tuple[formats.Format, Iterable[Draft | Finished]]


def read_file(path: str, format: str | None, receipt: Receipt | None = None) -> Iterator[tuple[str, Graph]]:
    """Each graph, with the place where it begins. It may still be disconnected."""
    with located(path):
        text = read_text(path)
    extension = Path(re.sub(r"\.(gz|bz2|xz)$", "", path.lower())).suffix[1:]
    return _placed(path, _read(path, text, format, extension), receipt)


def read_pasted(text: str, name: str, receipt: Receipt) -> Iterator[tuple[str, Graph]]:
    """Here a line such as `a-b b-c` has two edges, where in a file it has two names."""
    with located(name):
        text = decode(text.encode(errors="replace"), name)
    format = formats.TRACE.name if printed.is_bare(Source(text)) else None
    return _placed(name, _read(name, text, format, ""), receipt)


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
        is_streamed = may_be_codes and nauty.is_whole_code(first) and not head[0].startswith(GZIP_MAGIC)
        text = "" if is_streamed else decode(unpack(b"".join(head) + read_bounded(stream)), STDIN)
    codes = nauty.read_lines(line.decode("latin-1") for line in itertools.chain(head, lines))
    yield from _placed(STDIN, (formats.GRAPH6, codes) if is_streamed else _read(STDIN, text, format, ""), receipt)


def _read(name: str, text: str, format: str | None, extension: str) -> Reading:
    with collector_paused():
        with located(name):
            if not text.strip():
                raise InputError("it is empty; it needs at least one graph.")
            forced = formats.named(format) if format else ()
            source = Source(text, is_table=formats.EDGES in (forced or formats.BY_NAME.get(extension, ())))
            is_long = len(text) > long_list.LONG and is_left_to_sheets(source, forced, extension)
        with located(_read_as(name, formats.EDGES)):
            if is_long and (graph := long_list.read(text)):
                return formats.EDGES, [graph]
        with located(name):
            chosen = choose(source, forced, extension)
            if chosen not in formats.SHEETS:
                return chosen, chosen.read(source)
        with located(_read_as(name, chosen)):
            for notice in () if chosen.name in ("metis", "tgf") else source.sheet.notices:
                log.warning("%s", notice)
            finished = [Finished(draft.line, draft.graph()) for draft in chosen.read(source)]
        del source  # so that the collector does not find its rows
    return chosen, finished


def _read_as(name: str, chosen: formats.Format) -> str:
    """A fault in a sheet may only mean that it is something else."""
    return f"{name} (read as {chosen.title})" if chosen in formats.SHEETS else name


def _placed(name: str, reading: Reading, receipt: Receipt | None) -> Iterator[tuple[str, Graph]]:
    (chosen, drafts), count = reading, 0
    if receipt:
        receipt.format, receipt.title = chosen.name, chosen.title
    name = _read_as(name, chosen)
    with located(name):
        for count, draft in enumerate(drafts, 1):
            yield f"{name}, line {draft.line}" + (f" (graph {count})" if count > 1 else ""), draft.graph()
        if count == 0:
            raise InputError("it is empty; it needs at least one graph.")
