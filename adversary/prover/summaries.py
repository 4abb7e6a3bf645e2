"""What the prover keeps of a grammar's tree: its nodes, their gists and their settings, each with a number.

docs/proofs.md calls them bodies, summaries and contexts, and so does the checker.
"""

import collections
import functools
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

from games.grammars.grammar import Grammar

UNVISITED, START = 1, 2  # a vertex's marks, as bits
Counts = tuple[tuple[int, int], ...]  # colors or gists, each with its number, in order
Item = TypeVar("Item", bound=Hashable)


class Fineness(NamedTuple):
    """How much the positions keep."""

    depth: int  # levels that a gist keeps, and ancestors that a setting keeps
    cap: int = 1  # these colors are counted at least this far:
    counted: frozenset[int] | None = None  # None for all
    is_folded: bool = False  # whether a part with one parameter keeps no level
    is_tied: bool = False  # whether gists and settings each keep something of the other side of their parameters


class TreeNode(NamedTuple):
    production: int
    cells: tuple[tuple[int, int], ...]  # colors and marks
    children: tuple[Counts, ...]
    left: tuple[int, ...] = ()  # the colors of the parameters when the agent went up from it


class Gist(NamedTuple):
    part: int
    around: tuple[Counts, ...]
    marks: int
    top: TreeNode | None
    left: tuple[int, ...] = ()


class Setting(NamedTuple):
    part: int
    colors: tuple[int, ...]
    marks: int
    ancestors: tuple[object, ...]
    around: tuple[Counts, ...] = ()  # the neighbors that each parameter has outside


class Numbered(Generic[Item]):
    def __init__(self) -> None:
        self.items: list[Item] = []
        self._numbers: dict[Item, int] = {}

    def __call__(self, item: Item) -> int:
        if (number := self._numbers.setdefault(item, len(self.items))) == len(self.items):
            self.items.append(item)
        return number

    def __getitem__(self, number: int) -> Item:
        return self.items[number]


class Summarizer:
    def __init__(self, grammar: Grammar, fineness: Fineness, needed_cap: Callable[[int], int]) -> None:
        self._productions, self._fine, self._needed_cap = grammar.productions, fineness, needed_cap
        self.nodes, self.gists, self.settings = Numbered[TreeNode](), Numbered[Gist](), Numbered[Setting]()
        self.settings(Setting(0, (), 0, ()))
        self._folded = {choice.part for choice in self._productions if fineness.is_folded and choice.parameters == 1}
        for name in ("summary", "_inner", "cap", "color_cap", "around", "marks", "with_child", "with_cell", "left_at"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def keys(self, colors: int) -> dict[str, Any]:
        """For the first line of the theorem's file."""
        fine, caps = self._fine, [self.color_cap(color) for color in range(colors + 1)]
        return {"depth": fine.depth, "caps": caps, "folded": fine.is_folded, "tied": fine.is_tied}

    def color_cap(self, color: int) -> int:
        is_counted = self._fine.counted is None or color in self._fine.counted
        return max(self._needed_cap(color), self._fine.cap if is_counted else 1)

    def cap(self, gist: int) -> int:
        """How far equal gists are counted."""
        _, around, _, top, _ = self.gists[gist]
        caps = [self.color_cap(color) for counts in around for color, _ in counts]
        if top:
            caps += [self.color_cap(color) for color, _ in top.cells]
            caps += [self.cap(child) for call in top.children for child, _ in call]
        return max(caps, default=1)

    def marks(self, node: int) -> int:
        _, cells, children, _ = self.nodes[node]
        below = (self.gists[gist].marks for call in children for gist, _ in call)
        return functools.reduce(int.__or__, [*(marks for _, marks in cells), *below], 0)

    def around(self, node: int, vertex: int) -> Counts:
        """The vertex's neighbors that are made in this node or below it."""
        index, cells, children, _ = self.nodes[node]
        choice = self._productions[index]
        found = [(cells[other - choice.parameters][0], 1) for other in choice.beside(vertex) if other in choice.new]
        for (_, ends, _), call in zip(choice.calls, children, strict=True):
            if vertex in ends:
                found += [(c, n * m) for gist, n in call for c, m in self.gists[gist].around[ends.index(vertex)]]
        return _added(found, self.color_cap)

    def summary(self, node: int) -> int:
        choice = self._productions[self.nodes[node].production]
        around = tuple(self.around(node, parameter) for parameter in range(choice.parameters))
        top = None if choice.part in self._folded else self._cut(self.nodes[node], self._fine.depth)
        return self.gists(Gist(choice.part, around, self.marks(node), top, self.nodes[node].left))

    def _cut(self, top: TreeNode | None, depth: int) -> TreeNode | None:
        if top is None or depth == 0:
            return None
        calls = (((self._inner(child, depth - 1), n) for child, n in call) for call in top.children)
        kept = (_added(((child, n) for child, n in call if child is not None), self.cap) for call in calls)
        return TreeNode(top.production, top.cells, tuple(kept))

    def _inner(self, gist: int, depth: int) -> int | None:
        """What another gist keeps of it."""
        part, _, marks, top, _ = self.gists[gist]
        return self.gists(Gist(part, (), marks, kept)) if (kept := self._cut(top, depth)) else None

    def with_child(self, node: int, call: int, gist: int, more: int) -> int:
        index, cells, children, _ = self.nodes[node]
        changed = _added([*children[call], (gist, more)], self.cap)
        return self.nodes(TreeNode(index, cells, (*children[:call], changed, *children[call + 1 :])))

    def with_cell(self, node: int, at: int, color: int, marks: int) -> int:
        index, cells, children, _ = self.nodes[node]
        return self.nodes(TreeNode(index, (*cells[:at], (color, marks), *cells[at + 1 :]), children))

    def left_at(self, node: int, colors: tuple[int, ...]) -> int:
        return self.nodes(self.nodes[node]._replace(left=colors)) if self._fine.is_tied else node

    def setting_below(self, setting: int, rest: int, call: int) -> int:
        """That of the child which this node lacks."""
        (index, cells, *_), above = self.nodes[rest], self.settings[setting]
        part, ends, _ = self._productions[index].calls[call]
        colors, marks = (*above.colors, *(color for color, _ in cells)), above.marks | self.marks(rest)
        ancestors = ((index, cells, call, marks), *above.ancestors)[: self._fine.depth]
        around = tuple(self._outside(above, rest, end) for end in ends) if self._fine.is_tied else ()
        return self.settings(Setting(part, tuple(colors[end] for end in ends), marks, ancestors, around))

    def _outside(self, above: Setting, rest: int, vertex: int) -> Counts:
        """All neighbors of the vertex but those in the child that this node lacks."""
        choice = self._productions[self.nodes[rest].production]
        if vertex < choice.parameters:
            further = above.around[vertex]
        else:
            further = tuple((above.colors[other], 1) for other in choice.beside(vertex) if other < choice.parameters)
        return _added([*self.around(rest, vertex), *further], self.color_cap)


def _added(counts: Iterable[tuple[int, int]], cap: Callable[[int], int]) -> Counts:
    total: dict[int, int] = collections.defaultdict(int)
    for key, n in counts:
        total[key] += n
    return tuple(sorted((key, min(n, cap(key))) for key, n in total.items() if n))
