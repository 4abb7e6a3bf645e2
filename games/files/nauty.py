"""Files and streams of graph6 and sparse6."""

import re
from collections.abc import Iterable, Iterator

from games import graph6
from games.files.draft import Finished, fault
from games.files.source import Evidence, Source
from games.graph import Graph
from games.text import located, log

_HEADER = re.compile(r">>(graph6|sparse6|digraph6)<<", re.IGNORECASE)
_CODE = re.compile(r"[:;&]?[?-~]+")
_REMARK = re.compile(r"#|%|//|>[AZ] |(graph6|sparse6|g6)$", re.IGNORECASE)  # >A and >Z are nauty's reports
_WITH_COUNTS = re.compile(r"([?-~]+)[ \t,;]+(\d{1,4})[ \t,;]+(\d{1,4})")  # of its vertices and edges
_PRINTED = re.compile(r"[gs]6: ?(:?[?-~]+)[.,]?|graph +([?-~]+) +\(\d+ vert\w+, \d+ edges?\)")  # in our own messages
_WORD = re.compile(r"[A-Za-z][a-z]*")
_TITLE = re.compile(r"\w[^ ]* .*[a-z]{3}.*|[A-Za-z][a-z]{3,}:? .*")


def cleaned(line: str) -> str:
    """The code on a line; nothing for a blank line or a remark."""
    line = _HEADER.sub("", line).strip()
    if printed := _PRINTED.fullmatch(line):
        return printed[1] or printed[2]
    if (counted := _WITH_COUNTS.fullmatch(line)) and graph6.is_short(counted[1]):
        graph = Graph.parse(counted[1])
        return counted[1] if (graph.size, graph.edge_count) == (int(counted[2]), int(counted[3])) else line
    return "" if _REMARK.match(line) else re.split(r"\s+#(?!\d)", line)[0].strip('"')


def is_code(line: str) -> bool:
    return bool(_CODE.fullmatch(line))


def is_whole_code(line: str) -> bool:
    """Whether it also has the length that its size calls for, which few words do."""
    if not is_code(line):
        return False
    size = ord(line[0]) - 63
    return not 0 <= size < 63 or len(line) == 1 + (size * (size - 1) // 2 + 5) // 6


def _is_title(line: str) -> bool:
    """Words, and not a code with a remark after it or a space in it."""
    return bool(_TITLE.fullmatch(line)) and not any(map(is_whole_code, (line.split()[0], line.replace(" ", ""))))


def evidence(source: Source) -> Evidence:
    lines = [code for line in source.head.split("\n") if (code := cleaned(line))]
    if any(map(is_whole_code, lines[:3])) and all(map(is_code, lines[-2:][len(lines) == 2 :])):
        return Evidence.MARKED
    damaged = lines and all(map(is_code, lines)) and not all(map(_WORD.fullmatch, lines))
    return Evidence.FITS if damaged else Evidence.NONE


def read_lines(lines: Iterable[str]) -> Iterator[Finished]:
    previous: Graph | None = None
    for number, line in enumerate(lines, 1):
        code = line.strip() if is_code(line.strip()) else cleaned(line)
        if not code:
            continue
        if previous is None and _is_title(code):
            log.warning("Line %d is taken as a title.", number)
            continue
        if previous is None and code[0] == ";":
            raise fault(number, "an incremental sparse6 code has no graph before it; give the whole file.")
        with located(f"line {number}"):
            if previous and code[0] == ";":
                previous = Graph(previous.size, graph6.decode_change(code, previous.size, list(previous.edges())))
            else:
                previous = Graph.parse(code)
        yield Finished(number, previous)


def read(source: Source) -> Iterator[Finished]:
    return read_lines(source.text.split("\n"))
