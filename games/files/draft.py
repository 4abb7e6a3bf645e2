"""A graph as a file describes it, and the checks that are the same for all formats."""

import collections
import re
from collections.abc import Hashable
from typing import NamedTuple

from games.errors import InputError, excerpt
from games.graph import Graph
from games.limits import MAX_NESTING, check_size
from games.text import located, log

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def fault(line: int, message: str) -> InputError:
    return InputError(f"line {line}: {message}")


def truncated(line: int, detail: str) -> InputError:
    return fault(line, f"the file is truncated: {detail}. Save or copy it again.")


def check_nesting(depth: int, line: int) -> None:
    if depth > MAX_NESTING:
        raise fault(line, f"the nesting is over the limit of {MAX_NESTING} levels; flatten it.")


def take_title(number: int, line: str) -> None:
    """Words above a graph are passed over with a notice. Anything else there could be a part of it."""
    if not re.search(r"[^\W\d_]{3}", line):
        raise fault(number, f"{excerpt(line)} stands before the graph and is no title; remove it, or put # before it.")
    log.warning("Line %d is taken as a title.", number)


def take_titles(text: str) -> None:
    """The same for all the text before a graph, apart from its comments."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith(("#", "%", "//")):
            take_title(number, line.strip())


def last_line(text: str) -> int:
    return text.rstrip().count("\n") + 1


class Finished(NamedTuple):
    """In place of a draft, for a format that gives a graph as a whole."""

    line: int
    whole: Graph

    def graph(self) -> Graph:
        return self.whole


class Draft:
    """With `declared`, an edge may only name vertices that the file lists."""

    def __init__(self, line: int = 1, *, declared: bool = False) -> None:
        self.line, self._declared = line, declared
        self.labels: dict[str, str] = {}  # by id, in the file's order
        self.groups: set[str] = set()  # frames in a drawing, which are vertices only if an edge says so
        self._edges: dict[tuple[str, str], int] = {}
        self._arcs: dict[tuple[str, str], int] = {}

    def vertex(self, identity: str, line: int, label: str = "") -> None:
        if self._declared and identity in self.labels:
            raise fault(line, f"the id {excerpt(identity)} is given to two vertices; rename one.")
        self.labels[identity] = label or self.labels.get(identity, "")
        check_size(len(self.labels))

    def edge(self, a: str, b: str, line: int, *, directed: bool = False) -> None:
        if a == b:
            raise fault(line, f"vertex {excerpt(a)} has a self-loop; remove it, the game needs simple graphs.")
        if not self._declared:
            self.vertex(a, line)
            self.vertex(b, line)
        (self._arcs if directed else self._edges).setdefault((a, b), line)
        check_size(0, max(len(self._edges), len(self._arcs)) // 2)

    def graph(self) -> Graph:
        ends = {end: line for pair, line in reversed((self._edges | self._arcs).items()) for end in pair}
        if unlisted := ends.keys() - self.labels.keys():
            line, end = min((ends[end], end) for end in unlisted)
            raise fault(line, f"an edge names the vertex {excerpt(end)}, which is not listed; add it.")
        for (a, b), line in self._arcs.items():
            if (b, a) not in self._arcs and (a, b) not in self._edges and (b, a) not in self._edges:
                raise fault(
                    line,
                    f"the graph is directed: the arc {excerpt(a)} -> {excerpt(b)} is one-way. "
                    "Add its reverse, or save the graph as undirected.",
                )
        ids = [identity for identity in self.labels if identity in ends or identity not in self.groups]
        if all(map(_INTEGER.fullmatch, ids)):
            ids.sort(key=int)
        number = {identity: index for index, identity in enumerate(ids)}
        graph = Graph(len(ids), ((number[a], number[b]) for a, b in self._edges | self._arcs), self._names(ids))
        graph.ids = tuple(ids)
        return graph

    def _names(self, ids: list[str]) -> list[Hashable]:
        """The labels, where there are any. One that several vertices share gets the id beside it."""
        wanted = [self.labels[identity] or identity for identity in ids]
        uses = collections.Counter(wanted)
        names = [
            name if uses[name] == 1 else f"{name} ({identity})" for name, identity in zip(wanted, ids, strict=True)
        ]
        names = names if len(set(names)) == len(names) else ids
        return list(map(int, names)) if all(map(_INTEGER.fullmatch, names)) else list(names)


def numbered(size: int, line: int) -> Draft:
    """A draft with the vertices 1 to `size`."""
    with located(f"line {line}"):
        check_size(size)
    draft = Draft(line, declared=True)
    draft.labels = dict.fromkeys(map(str, range(1, size + 1)), "")
    return draft
