"""From a file or a stream to graphs: by the extension, or else by the content."""

import itertools
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from games.errors import InputError, excerpt, suggestion
from games.files import dimacs, dot, edge_list, gml, graphml, matrix, nauty, node_link, table
from games.files.draft import Draft
from games.graph import Graph
from games.limits import MAX_FILE_BYTES
from games.text import GZIP_MAGIC, decode, located, read_bounded, read_text, unpack

FORMATS = ("graph6", "sparse6", "edges", "csv", "matrix", "graphml", "gml", "dot", "dimacs", "json")
_EXTENSIONS = {
    "graph6": "g6 graph6 s6 sparse6",
    "edges": "edgelist edge-list edges el",
    "csv": "csv tsv",
    "matrix": "mat adjacency",
    "graphml": "graphml",
    "gml": "gml",
    "dot": "dot gv",
    "dimacs": "col clq dimacs",
    "json": "json node-link",
}
_ALIASES = {alias: name for name, aliases in _EXTENSIONS.items() for alias in (name, *aliases.split())}
_PARSERS: dict[str, Callable[[str], Iterator[Draft]]] = {
    "graphml": graphml.read,
    "gml": gml.read,
    "dot": dot.read,
    "dimacs": dimacs.read,
    "json": node_link.read,
}
_SIGNS = {
    "graphml": re.compile(r"^\s*<[?!a-z]", re.IGNORECASE | re.MULTILINE),
    "dot": dot.OPENING,
    "json": node_link.OPENING,
    "gml": gml.OPENING,
    "dimacs": re.compile(r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+", re.IGNORECASE | re.MULTILINE),
}
_FOREIGN = re.compile(r"^[ \t]*(\*vertices|%%matrixmarket|dl +n *=|nodedef>|\(tlp )", re.IGNORECASE | re.MULTILINE)
_STDIN = "standard input"


def check_format(format: str) -> None:
    if format.lower() not in _ALIASES:
        raise InputError(
            f"there is no format {excerpt(format)}.{suggestion(format, FORMATS)} Use {', '.join(FORMATS)}."
        )


def read_file(path: str, format: str | None) -> Iterator[tuple[str, Graph]]:
    """Each graph, with the place where it begins. It may still be disconnected."""
    with located(path):
        text = read_text(path)
    extension = Path(path.lower().removesuffix(".gz")).suffix[1:]
    return _placed(path, _parse(text, _ALIASES.get((format or extension).lower()), forced=format is not None))


def read_stream(stream: IO[bytes], format: str | None) -> Iterator[tuple[str, Graph]]:
    """Plain graph6 and sparse6 are streamed; anything else is read whole."""
    return _placed(_STDIN, _parse_stream(stream, format and _ALIASES[format.lower()]))


def _placed(source: str, found: Iterator[tuple[int, Graph]]) -> Iterator[tuple[str, Graph]]:
    count = 0
    with located(source):
        for count, (line, graph) in enumerate(found, 1):
            yield f"{source}, line {line}" + (f" (graph {count})" if count > 1 else ""), graph
        if count == 0:
            raise InputError("it is empty; it needs at least one graph.")


def _parse_stream(stream: IO[bytes], format: str | None) -> Iterator[tuple[int, Graph]]:
    lines = iter(lambda: stream.readline(MAX_FILE_BYTES), b"")
    head = []
    for line in lines:
        head.append(line)
        if nauty.cleaned(line.decode("latin-1")) or len(head) > 1000:
            break
    first = nauty.cleaned(head[-1].decode("latin-1")) if head else ""
    if format in (None, "graph6") and nauty.is_whole_code(first) and not head[0].startswith(GZIP_MAGIC):
        yield from nauty.read_lines(line.decode("latin-1") for line in itertools.chain(head, lines))
    else:
        data = unpack(b"".join(head) + read_bounded(stream))
        yield from _parse(decode(data, _STDIN), format, forced=format is not None)


def _parse(text: str, format: str | None, *, forced: bool) -> Iterator[tuple[int, Graph]]:
    if not text.strip():
        return
    if format is None or (format == "csv" and not forced):  # a spreadsheet may hold a column of codes
        detected = _detect(text)
        format = detected if format is None or detected == "graph6" else format
    if format == "graph6":
        yield from nauty.read(text)
        return
    if format in _PARSERS:
        drafts = _PARSERS[format](text)
    else:
        rows = table.split(text)
        is_matrix = format == "matrix" or (format == "csv" and matrix.looks_like(rows))
        drafts = matrix.read(rows) if is_matrix else edge_list.read(rows, text, forced=forced and format == "edges")
    for draft in drafts:
        yield draft.line, draft.graph()


def _detect(text: str) -> str:
    head = text[:100_000]
    if foreign := _FOREIGN.search(head):
        raise InputError(f"this format ({foreign[1]} ...) is not read; export the graph as GraphML or an edge list.")
    lines = [code for line in head.split("\n") if (code := nauty.cleaned(line))]
    if any(map(nauty.is_whole_code, lines[:3])) and all(map(nauty.is_code, lines[-2:][len(lines) == 2 :])):
        return "graph6"
    uncommented = re.sub(r"(?m)^[ \t]*[#%].*", "", head)
    signs = [(found.start(), name) for name, sign in _SIGNS.items() if (found := sign.search(uncommented))]
    if signs:
        return min(signs)[1]
    return "graph6" if lines and all(map(nauty.is_code, lines)) else "csv"
