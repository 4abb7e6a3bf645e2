"""The Trivial Graph Format: a line for each vertex, a line with #, and a line for each edge. Labels may follow."""

import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault
from games.files.source import Evidence, Source

Lines = list[tuple[int, list[str]]]
_DIVIDER = re.compile(r"^[ \t]*#[ \t]*$", re.MULTILINE)


def _parts(source: Source) -> tuple[Lines, Lines] | None:
    if "#" not in source.text:
        return None
    dividers = (source.text.count("\n", 0, found.start()) + 1 for found in _DIVIDER.finditer(source.text))
    if (divider := next((at for at in dividers if source.lines and at > source.lines[0][0]), None)) is None:
        return None
    lines = [(number, line.split()) for number, line in source.lines]
    return [line for line in lines if line[0] < divider], [line for line in lines if line[0] > divider]


def evidence(source: Source) -> Evidence:
    vertices, edges = _parts(source) or ([], [])
    ids = {words[0] for _, words in vertices}
    if not ids or len(ids) < len(vertices) or not (edges or len(vertices[0][1]) == 1):
        return Evidence.NONE
    # An edge list with a bare # in it has rows of two names of one kind above it too.
    like_edges = all(len(words) > 1 and words[0].isdigit() == words[1].isdigit() for _, words in vertices)
    if like_edges:
        return (
            Evidence.FITS if all(len(words) > 1 and ids.issuperset(words[:2]) for _, words in edges) else Evidence.NONE
        )
    return Evidence.AGREES if not edges or ids.issuperset(edges[0][1][:2]) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    if not (parts := _parts(source)):
        raise fault(1, "TGF needs a line with only # between its vertices and its edges; add it.")
    draft = Draft(parts[0][0][0], declared=True)
    for number, (identity, *label) in parts[0]:
        draft.vertex(identity, number, " ".join(label))
    for number, words in parts[1]:
        if len(words) < 2:
            raise fault(number, f"{excerpt(words[0])} is not an edge, which has two vertices; correct it.")
        draft.edge(words[0], words[1], number)
    yield draft
