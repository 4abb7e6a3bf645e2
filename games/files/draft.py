"""A graph as a file describes it, and the checks that are the same for all formats."""

import collections
import itertools
import operator
import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from games.errors import InputError, excerpt
from games.graph import Graph
from games.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES, check_size
from games.text import located, log

_INTEGERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,17}),)*+")


def _are_integers(names: list[str]) -> bool:
    listed = ",".join([*names, ""])
    return listed.count(",") == len(names) and bool(_INTEGERS.fullmatch(listed))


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
        self._listed: list[tuple[str, str]] = []

    def vertex(self, identity: str, line: int, label: str = "") -> None:
        if self._declared and identity in self.labels:
            raise fault(line, f"the id {excerpt(identity)} is given to two vertices; rename one.")
        self.labels[identity] = label or self.labels.get(identity, "")
        check_size(len(self.labels))

    def edge(self, a: str, b: str, line: int, *, directed: bool = False) -> None:
        if a == b:
            raise fault(line, f"vertex {excerpt(a)} has a self-loop; remove it, the game needs simple graphs.")
        labels, known = self.labels, self._arcs if directed else self._edges
        if not self._declared:
            labels.setdefault(a, "")
            labels.setdefault(b, "")
        known.setdefault((a, b), line)
        if len(labels) > MAX_VERTICES or len(known) > 2 * MAX_EDGES:  # an edge may be listed both ways
            check_size(len(labels), len(known) // 2)

    def edges(self, pairs: list[tuple[str, str]], lines: Sequence[int]) -> None:
        """All the edges of a list at once, which is faster. Their ends are the vertices."""
        for at in itertools.compress(itertools.count(), itertools.starmap(operator.eq, pairs)):
            self.edge(*pairs[at], lines[at])  # refuses the loop
        self._listed, self.labels = pairs, dict.fromkeys(itertools.chain.from_iterable(pairs), "")
        check_size(len(self.labels))

    def graph(self) -> Graph:
        pairs = self._edges | self._arcs if self._arcs else self._edges
        ends = set(itertools.chain.from_iterable(pairs)) if self._declared or self.groups else set()
        if unlisted := ends - self.labels.keys():
            line, end = min((line, end) for pair, line in pairs.items() for end in pair if end in unlisted)
            raise fault(line, f"an edge names the vertex {excerpt(end)}, which is not listed; add it.")
        for (a, b), line in self._arcs.items():
            if (b, a) not in self._arcs and (a, b) not in self._edges and (b, a) not in self._edges:
                raise fault(
                    line,
                    f"the graph is directed: the arc {excerpt(a)} -> {excerpt(b)} is one-way. "
                    "Add its reverse, or save the graph as undirected.",
                )
        ids = [identity for identity in self.labels if identity in ends or identity not in self.groups]
        if _are_integers(ids):
            ids.sort(key=int)
        number = dict(zip(ids, itertools.count()))
        numbers = iter(list(map(number.__getitem__, itertools.chain.from_iterable(self._listed or pairs))))
        graph = Graph(len(ids), zip(numbers, numbers, strict=True), self._names(ids))
        check_size(0, graph.edge_count)
        graph.ids = tuple(ids)
        return graph

    def _names(self, ids: list[str]) -> list[Hashable]:
        """The labels, where there are any. One that several vertices share gets the id beside it."""
        names = ids
        if any(self.labels.values()):
            wanted = [self.labels[identity] or identity for identity in ids]
            uses = collections.Counter(wanted)
            unique = [name if uses[name] == 1 else f"{name} ({own})" for name, own in zip(wanted, ids, strict=True)]
            names = unique if len(set(unique)) == len(unique) else ids
        return list(map(int, names)) if _are_integers(names) else list(names)


def numbered(size: int, line: int) -> Draft:
    """A draft with the vertices 1 to `size`."""
    with located(f"line {line}"):
        check_size(size)
    draft = Draft(line, declared=True)
    draft.labels = dict.fromkeys(map(str, range(1, size + 1)), "")
    return draft
