"""Pajek's .net files."""

import itertools
import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, numbered, take_title
from games.files.matrix import add_entry
from games.files.sheet import Row, cut, is_number
from games.files.source import Evidence, Source, is_whole
from games.text import log

_OPENING = re.compile(r"^[ \t]*\*vertices\s+\+?\d", re.IGNORECASE | re.MULTILINE)
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_REMARK = re.compile(r'(^\d+\s+[#%]\S+|"[^"]*")|\s(?:[#%]|//).*')  # a label may begin like one
_RELATION = re.compile(r":(\d+)|(\d+):")
_MORE = "Save the network alone, without partitions, vectors or times."


def evidence(source: Source) -> Evidence:
    return Evidence.MARKED if _OPENING.search(source.head) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    network = None
    for (number, (keyword, *rest)), rows in _sections(source):
        keyword = keyword.lower()
        if keyword == "*vertices":
            if network:
                yield network.finished()
            network = _Network(number, rest, rows)
        elif keyword == "*network" or network is None:
            if network and rows:
                raise fault(rows[0].line, "a network begins with `*Vertices N`; add that line.")
            for line, cells in rows if keyword == "*network" else [Row(number, [keyword, *rest]), *rows]:
                take_title(line, " ".join(cells))
        elif keyword in _SECTIONS:
            network.add_section(keyword, number, rest, rows)
        else:
            raise fault(number, f"the section {excerpt(keyword)} is no part of a network. {_MORE}")
    if network is None:
        raise fault(1, "a Pajek file needs the line `*Vertices N`; add it.")
    yield network.finished()


def _sections(source: Source) -> list[tuple[Row, list[Row]]]:
    sections: list[tuple[Row, list[Row]]] = []
    for number, line in source.lines:
        if not any(cells := cut(_REMARK.sub(r"\1", line), " ", number)):
            raise fault(number, "this line holds nothing that can be read; remove it.")
        if line[0] == "*" or not sections:
            sections.append((Row(number, cells), []))
        else:
            sections[-1][1].append(Row(number, cells))
    return sections


class _Network:
    """`*Vertices N K` begins one with two modes, of which the first has K vertices."""

    def __init__(self, line: int, counts: list[str], rows: list[Row]) -> None:
        counts = [count.removeprefix("+") for count in counts]
        if not 1 <= len(counts) <= 2 or not all(map(is_whole, counts)) or int(counts[-1]) > int(counts[0]):
            raise fault(line, "write `*Vertices N`, or `*Vertices N K` if K of them are of a first mode.")
        self._size, self._first_mode = int(counts[0]), int(counts[1]) if counts[1:] else 0
        self._draft, self._relations = numbered(self._size, line), set[str]()
        self._unknown_words = 0  # the first line that has any
        for number, (first, *rest) in rows:
            if self._draft.labels[vertex := self._vertex(first, number)]:
                raise fault(number, f"vertex {vertex} has a second line; remove it, or put `*Edges` above the edges.")
            self._draft.labels[vertex] = rest[0] if rest else ""

    def _vertex(self, word: str, line: int) -> str:
        if not is_whole(digits := word.removeprefix("+")) or not 1 <= int(digits) <= self._size:
            raise fault(line, f"the vertices are 1 to {self._size}, and {excerpt(word)} is not listed; correct it.")
        return str(int(digits))

    def add_section(self, keyword: str, line: int, words: list[str], rows: list[Row]) -> None:
        """The keyword may have a count after it, or a relation, as in `*Edges :2 "rail"`."""
        relation = _RELATION.match("".join(words[:2]) if words[:1] == [":"] else "".join(words[:1]))
        if words and not relation and (len(words) > 1 or not is_whole(words[0])):
            raise fault(line, f"{excerpt(' '.join(words))} does not belong after {keyword}; give it a line of its own.")
        if words and not relation and int(words[0]) != len(rows):
            log.warning("Line %d promises %s rows, and %d follow.", line, words[0], len(rows))
        if keyword == "*matrix":
            self._relations.add(relation[1] if relation else "")
            return self._add_matrix(line, rows)
        for number, cells in rows:
            own = _RELATION.fullmatch(cells[0]) if len(cells) > 1 else None
            self._relations.add(own[2] if own else relation[1] if relation else "")
            self._add_row(keyword, number, cells[bool(own) :])
        return None

    def _add_row(self, keyword: str, line: int, cells: list[str]) -> None:
        if keyword.endswith("list"):
            ends = [cell.removeprefix("-") for cell in cells]  # a sign is that of the weight
        else:
            ends, style = cells[:2], cells[2 + is_number("".join(cells[2:3])) :]
            if len(ends) < 2 or (style and is_number(style[0])):
                raise fault(
                    line,
                    f"{excerpt(' '.join(cells))} does not belong under {keyword}, whose rows have two vertices and "
                    f"a weight; correct it, or write {keyword}list for lists of neighbors.",
                )
            if len(style) % 2:  # they come in pairs, as in `c Red`
                self._unknown_words = self._unknown_words or line
        first, *others = (self._vertex(end, line) for end in ends)
        for other in others:
            self._draft.edge(first, other, line, directed="arcs" in keyword)

    def _add_matrix(self, line: int, rows: list[Row]) -> None:
        """With two modes it has a row for each vertex of the first, and a column for each of the second."""
        offset = self._first_mode
        height, width = offset or self._size, self._size - offset
        misfits = (at for at, cells in rows if len(cells) != width or not all(map(is_number, cells)))
        if (misfit := next(misfits, None)) or len(rows) != height:
            raise fault(misfit or line, f"this matrix needs {height} rows of {width} numbers; correct it.")
        for row, (number, cells) in enumerate(rows, 1):
            for column, entry in zip(itertools.count(offset + 1), cells):
                add_entry(self._draft, str(row), str(column), entry, number, directed=not offset)

    def finished(self) -> Draft:
        if len(self._relations) > 1:
            log.warning("The network has %d relations, which are merged into one graph.", len(self._relations))
        if self._unknown_words:
            log.warning("In line %d, what follows the edge is not understood, and is passed over.", self._unknown_words)
        return self._draft
