"""Edges as traces print them: `edges  0-1 0-2 1-2`, alone or within whole traces."""

import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.doubts import doubt
from games.files.draft import Draft, fault, take_titles
from games.files.source import Evidence, Source
from games.text import log

_NAME = r'"(?:[^"]|"")*+"|\((?:[^()]|\([^()]*+\))*+\)|[^\s,"(-][^\s,"-]*+'  # a line may break within the first two
_EDGE = re.compile(rf"[\s,]*+({_NAME})-({_NAME})(?![^\s,])")
_LABEL = re.compile(r"^[ \t]*edges:?[ \t]+(?=none[ \t]*$|[\"(]|[^\s-]*+-)", re.MULTILINE)
_WALK = re.compile(r"^[ \t]*walk\s+(\S+)", re.MULTILINE)
_COUNTS = re.compile(r"graph\s+(?:\S+\s+)?\(([\d,]+) vert\w+, ([\d,]+) edges?\)")
_BARE = re.compile(r"\w+-\w+")


def evidence(source: Source) -> Evidence:
    """An edge list too can have a row `edges a-b`, but not as its only row, nor with a further name."""
    if not (label := _LABEL.search(source.head)):
        return Evidence.NONE
    line, _, below = source.head[label.end() :].partition("\n")
    alone = len(source.first_lines) == 1
    return Evidence.MARKED if alone or len(_EDGE.findall(line)) > 1 or _WALK.search(below) else Evidence.NONE


def is_bare(source: Source) -> bool:
    """Whether it is such edges without the label. Lines of two such words are left alone: they join names."""
    rows = [line.replace(",", " ").split() for _, line in source.first_lines]
    words = [word for row in rows for word in row]
    distinct = len(set(words)) == len(words) > 0
    return distinct and all(map(_BARE.fullmatch, words)) and (len(rows) == 1 or max(map(len, rows)) != 2)


def bare_evidence(source: Source) -> Evidence:
    return Evidence.FITS if is_bare(source) and doubt(source) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    text = re.sub(r"(?m)^[ \t]*[#%].*", "", source.text) if not _WALK.search(source.text) else source.text
    begins = [label.end() for label in _LABEL.finditer(text)] or [0]
    if is_trace := bool(_WALK.search(text, begins[0])):
        log.warning("Only the edges of the trace are read; its other lines are passed over.")
    else:
        take_titles(text[: begins[0]].rpartition("\n")[0])
    line, counted = 1, 0
    for begin, end in zip(begins, [*begins[1:], len(text)], strict=True):
        line, counted = line + text.count("\n", counted, begin), begin
        walk = _WALK.search(text, begin, end) if is_trace else None
        stop = walk.start() if walk else end if end == len(text) else text.rfind("\n", 0, end)
        draft = _draft(text[begin:stop], line, walk[1] if walk else "0")
        if above := _COUNTS.fullmatch("".join(text[max(begin - 200, 0) : begin].split("\n")[-2:-1]).strip()):
            graph, promised = draft.graph(), [int(count.replace(",", "") or 0) for count in above.groups()]
            if promised != [graph.size, graph.edge_count]:
                raise fault(
                    line,
                    f"the line above promises {above[1]} vertices and {above[2]} edges, but the list has "
                    f"{graph.size} and {graph.edge_count}; copy all of it.",
                )
        yield draft


def _draft(listed: str, line: int, only_vertex: str) -> Draft:
    draft, at = Draft(line), 0
    if listed.strip() == "none":
        draft.vertex(only_vertex, line)
        return draft
    while edge := _EDGE.match(listed, at):
        line += edge[0].count("\n")
        draft.edge(_name(edge[1]), _name(edge[2]), line)
        at = edge.end()
    if stray := re.compile(r"[^\s,]+").search(listed, at):
        line += listed.count("\n", at, stray.start())
        if stray[0] in ("...", "\u2026"):
            raise fault(
                line, "the list of edges is cut short at `...`. Save the play with --save, and give that file instead."
            )
        raise fault(line, f"{excerpt(stray[0])} is not an edge such as a-b; quote names that have hyphens or spaces.")
    return draft


def _name(word: str) -> str:
    word = re.sub(r" *\n *", " ", word)
    return word[1:-1].replace('""', '"') if word[0] == '"' else word
