"""What nauty's showg and listg print: lists, matrices, their upper triangles, edges, and dreadnaut's input."""

import re
from collections.abc import Iterator

from games.errors import InputError, excerpt
from games.files import counted
from games.files.adjacency import draft_of
from games.files.draft import Draft, fault, take_title
from games.files.sheet import Row
from games.files.source import Evidence, Source, is_whole
from games.limits import check_size

Lines = list[tuple[int, str]]
_HEADER = re.compile(r"Graph \d+, order (\d{1,9})\.|n=(\d{1,9}) \$=\d+ g|;n(\d{1,9})g([\d ;.]*)", re.IGNORECASE)
_DREADNAUT = re.compile(r"!Graph \d+\.|\$\$")
_LIST = re.compile(r"\s*(\d+) :([\d\s]*)")


def evidence(source: Source) -> Evidence:
    if any(_HEADER.fullmatch(line) for _, line in source.first_lines[:4]):
        return Evidence.MARKED
    if len(source.first_lines) < 2 or not is_whole(source.first_lines[0][1]):
        return Evidence.NONE
    try:  # with -q, the order alone heads each graph
        return Evidence.MARKED if [draft.graph() for draft in read(source)] else Evidence.NONE
    except InputError:
        return Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    lines = [(number, line) for number, line in source.lines if not _DREADNAUT.fullmatch(line)]
    starts = [at for at, (_, line) in enumerate(lines) if _HEADER.fullmatch(line)]
    if not starts:
        yield from _quiet(lines)
        return
    for title in lines[: starts[0]]:
        take_title(*title)
    for begin, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        number, header = lines[begin][0], _HEADER.fullmatch(lines[begin][1])
        assert header is not None
        size, body = int(header[1] or header[2] or header[3]), lines[begin + 1 : end]
        check_size(size)
        yield _compact(number, size, [(number, header[4]), *body]) if header[3] else _graph(number, size, body)


def _quiet(lines: Lines) -> Iterator[Draft]:
    at = 0
    while at < len(lines):
        (number, order), end = lines[at], at + 1
        if not is_whole(order):
            raise fault(number, f"found {excerpt(order)} where `Graph 1, order N.` should be; copy the whole output.")
        check_size(size := int(order))
        first = lines[end][1] if end < len(lines) else ""
        if ":" in first:
            for _ in range(size):  # a list may be wrapped, and ends with a semicolon
                end = next((i + 1 for i in range(end, len(lines)) if lines[i][1].endswith(";")), len(lines))
        else:
            end += len(first.replace(" ", ""))  # a matrix or a triangle has as many rows as its first has entries
        yield _graph(number, size, lines[at + 1 : end])
        at = end


def _misfit(number: int, size: int) -> InputError:
    return fault(number, f"what follows is not the whole of a graph of order {size}; copy the output again.")


def _graph(number: int, size: int, body: Lines) -> Draft:
    if body and ":" in body[0][1]:
        *lists, rest = " ".join(line for _, line in body).split(";")
        found = list(filter(None, map(_LIST.fullmatch, lists)))
        starts = [at for at, line in body if ":" in line]
        if rest.strip() or not len(found) == len(lists) == len(starts) == size:
            raise _misfit(number, size)
        return _sized(draft_of([Row(at, [m[1], *m[2].split()]) for at, m in zip(starts, found, strict=True)]), size)
    bits = [line.replace(" ", "") for _, line in body]
    lengths = list(map(len, bits))
    if lengths in ([size] * size, list(range(size - 1, 0, -1))) and not "".join(bits).strip("01"):
        draft = Draft(number)
        for vertex in range(size):
            draft.vertex(str(vertex), number)
        for vertex, ((at, _), row) in enumerate(zip(body, bits, strict=True)):
            for other in (other for other, bit in enumerate(row, size - len(row)) if bit == "1"):
                draft.edge(str(vertex), str(other), at, directed=len(row) == size)
        return draft
    rows = [Row(at, line.split()) for at, line in body]
    if not rows or rows[0].cells[:-1] != [str(size)] or len(drafts := list(counted.drafts(rows))) != 1:
        raise _misfit(number, size)
    return drafts[0]


def _compact(number: int, size: int, body: Lines) -> Draft:
    """As in `;n3g1 2;2.`, which has the later neighbors of each vertex in turn."""
    text = " ".join(line for _, line in body).strip()
    lists = [part.split() for part in text.removesuffix(".").split(";")]
    if not text.endswith(".") or len(lists) > size or not all(is_whole(word) for words in lists for word in words):
        raise _misfit(number, size)
    first = max([0, *(int(word) + 1 - size for words in lists for word in words)])  # as set by -o
    lists += [[]] * (size - len(lists))
    return _sized(draft_of([Row(number, [str(vertex), *words]) for vertex, words in enumerate(lists, first)]), size)


def _sized(draft: Draft, size: int) -> Draft:
    if len(draft.labels) != size:
        raise _misfit(draft.line, size)
    return draft
