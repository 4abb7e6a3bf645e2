"""Closing a set of positions for a class with a grammar. docs/proofs.md describes the positions.

Nodes, summaries and contexts are numbered. A step down waits for every node with the child's summary, and a step up for
every frame of its context, so each pair of the two is combined once, whichever is found first.
"""

import collections
import functools
import itertools
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

from adversary.base.runtime.budget import Budget
from adversary.prover.capped_player import Player, StuckError, UnfinishedError
from adversary.prover.ranking import EndlessError, Measure, Transition
from games.grammars.grammar import Grammar
from games.rules import BLANK, STOP, View

_UNVISITED, _START = 1, 2
_BYTES_PER_STEP, _MOST_FILLINGS = 250, 20_000
Counts = tuple[tuple[int, int], ...]  # colors or summaries, each with its number, in order
Item = TypeVar("Item", bound=Hashable)


class Fineness(NamedTuple):
    depth: int  # levels that a summary keeps, and ancestors that a context keeps
    cap: int = 1  # every color is counted at least this far
    siblings: int = 1  # and so are equal summaries


class _TreeNode(NamedTuple):
    production: int
    cells: tuple[tuple[int, int], ...]  # colors and marks
    children: tuple[Counts, ...]


class _Gist(NamedTuple):
    part: int
    around: tuple[Counts, ...]
    marks: int
    top: _TreeNode | None


class _Setting(NamedTuple):
    part: int
    colors: tuple[int, ...]
    marks: int
    ancestors: tuple[object, ...]


class _Stage(NamedTuple):
    setting: int
    node: int
    kind: str
    vertex: int
    color: int
    memory: int


class _Numbered(Generic[Item]):
    def __init__(self) -> None:
        self.items: list[Item] = []
        self._numbers: dict[Item, int] = {}

    def __call__(self, item: Item) -> int:
        if (number := self._numbers.setdefault(item, len(self.items))) == len(self.items):
            self.items.append(item)
        return number

    def __getitem__(self, number: int) -> Item:
        return self.items[number]


class Saturation:
    def __init__(
        self, player: Player, budget: Budget, *, grammar: Grammar, least_size: int, fineness: Fineness
    ) -> None:
        self.player, self.least_palette, self._budget = player, player.least_palette, budget
        self._grammar, self._productions, self._least_size, self._fine = (
            grammar,
            grammar.productions,
            least_size,
            fineness,
        )
        self._nodes, self._gists, self._stages = _Numbered[_TreeNode](), _Numbered[_Gist](), _Numbered[_Stage]()
        self._settings = _Numbered[_Setting]()
        self._settings(_Setting(0, (), 0, ()))
        self._bodies: dict[int, dict[int, None]] = collections.defaultdict(dict)  # by summary
        self._frames: dict[int, dict[tuple[int, int, int], None]] = collections.defaultdict(
            dict
        )  # by the child's setting
        self._descents: dict[int, list[tuple[int, _Stage, int, int]]] = collections.defaultdict(list)  # by summary
        self._ascents: dict[int, list[int]] = collections.defaultdict(list)  # by setting
        self._frame_lines: list[tuple[int, int, int, int]] = []
        self._moves: set[Transition] = set()
        self.work, self._played, self._is_opened = 0, 0, False
        for name in ("_summary", "_cut", "_cap", "_around", "_marks", "_with_child", "_with_cell", "_settings_below"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def _charge(self) -> None:
        self.work += 1
        if self.work % 1024 == 0:
            self._budget.spend(1024 * _BYTES_PER_STEP)

    def _color_cap(self, color: int) -> int:
        return max(self.player.cap(color), self._fine.cap)

    def _cap(self, gist: int) -> int:
        return max(
            [self._fine.siblings, *(self._color_cap(c) for counts in self._gists[gist].around for c, _ in counts)]
        )

    def _added(self, counts: Iterable[tuple[int, int]], cap: Any) -> Counts:
        total: dict[int, int] = collections.defaultdict(int)
        for key, n in counts:
            total[key] += n
        return tuple(sorted((key, min(n, cap(key))) for key, n in total.items() if n))

    def _marks(self, node: int) -> int:
        _, cells, children = self._nodes[node]
        marks = [*(mark for _, mark in cells), *(self._gists[gist].marks for call in children for gist, _ in call)]
        return functools.reduce(int.__or__, marks, 0)

    def _around(self, node: int, vertex: int) -> Counts:
        index, cells, children = self._nodes[node]
        choice = self._productions[index]
        found = [(cells[other - choice.parameters][0], 1) for other in choice.beside(vertex) if other in choice.new]
        for (_, ends, _), call in zip(choice.calls, children, strict=True):
            if vertex in ends:
                found += [(c, n * m) for gist, n in call for c, m in self._gists[gist].around[ends.index(vertex)]]
        return self._added(found, self._color_cap)

    def _summary(self, node: int) -> int:
        choice = self._productions[self._nodes[node].production]
        around = tuple(self._around(node, parameter) for parameter in range(choice.parameters))
        return self._cut(
            self._gists(_Gist(choice.part, around, self._marks(node), self._nodes[node])), self._fine.depth
        )

    def _cut(self, gist: int, depth: int) -> int:
        if (top := self._gists[gist].top if depth else None) is not None:
            calls = (
                self._added(((self._cut(child, depth - 1), n) for child, n in call), self._cap) for call in top.children
            )
            top = top._replace(children=tuple(calls))
        return self._gists(self._gists[gist]._replace(top=top))

    def _with_child(self, node: int, call: int, gist: int, more: int) -> int:
        children = list(self._nodes[node].children)
        children[call] = self._added([*children[call], (gist, more)], self._cap)
        return self._nodes(self._nodes[node]._replace(children=tuple(children)))

    def _with_cell(self, node: int, at: int, color: int, marks: int) -> int:
        cells = list(self._nodes[node].cells)
        cells[at] = color, marks
        return self._nodes(self._nodes[node]._replace(cells=tuple(cells)))

    def _link(
        self, source: int, after: _Stage, old: int, new: int, depth: int, *, is_first_visit: bool = False
    ) -> None:
        self._charge()
        target = self._stages(after)
        if not is_first_visit:
            self._moves.add(Transition(source, target, old, new, depth))

    def _go(self, source: int, setting: int, node: int, vertex: int, memory: int, change: tuple[int, int, int]) -> None:
        if (at := vertex - len(self._settings[setting].colors)) < 0:
            return self._link(source, _Stage(setting, node, "up", vertex, BLANK, memory), *change)
        color, marks = self._nodes[node].cells[at]
        after = _Stage(setting, self._with_cell(node, at, color, marks & _START), "at", vertex, BLANK, memory)
        self._link(source, after, *change, is_first_visit=bool(marks & _UNVISITED))

    def _add_body(self, node: int) -> None:
        if node not in self._bodies[gist := self._summary(node)]:
            self._bodies[gist][node] = None
            for source, stage, old, new in self._descents[gist]:
                self._link(source, stage._replace(node=node), old, new, 1)

    def _settings_below(self, setting: int, node: int, call: int, gist: int) -> list[int]:
        """Those that a child with this summary may have. Its frames are noted."""
        index, cells, children = self._nodes[node]
        (part, ends, repeated), above, found = self._productions[index].calls[call], self._settings[setting], []
        colors = (*above.colors, *(color for color, _ in cells))
        ancestors = ((index, cells, call), *above.ancestors)[: self._fine.depth]
        for gone in (1, 0) if repeated and (gist, self._cap(gist)) in children[call] else (1,):
            rest = self._with_child(node, call, gist, -gone)
            marks = above.marks | self._marks(rest)
            found.append(below := self._settings(_Setting(part, tuple(colors[end] for end in ends), marks, ancestors)))
            if (frame := (setting, rest, call)) not in self._frames[below]:
                self._frames[below][frame] = None
                self._frame_lines.append((*frame, below))
                for source in self._ascents[below]:
                    self._climb(source, frame)
        return found

    def _climb(self, source: int, frame: tuple[int, int, int]) -> None:
        stage, (setting, rest, call) = self._stages[source], frame
        vertex = self._productions[self._nodes[rest].production].calls[call].arguments[stage.vertex]
        node = self._with_child(rest, call, self._summary(stage.node), 1)
        self._go(source, setting, node, vertex, stage.memory, (BLANK, BLANK, -1))

    def _play(self, source: int) -> None:
        setting, node, kind, vertex, to, memory = self._stages[source]
        if kind == "up":
            self._add_body(node)
            self._ascents[setting].append(source)
            for frame in list(self._frames[setting]):
                self._climb(source, frame)
            return
        index, cells, children = self._nodes[node]
        choice, outside, old, new = self._productions[index], self._settings[setting], BLANK, BLANK
        colors = (*outside.colors, *(color for color, _ in cells))
        if kind == "at":
            (old, marks), decision = cells[vertex - choice.parameters], self.player.decide(self._view(source))
            if decision is STOP:
                if (outside.marks | self._marks(node)) & _UNVISITED:
                    raise StuckError("the agent stops with a vertex unvisited")
                if not marks & _START:
                    raise StuckError("the agent stops away from the start")
                return
            new, to, memory = decision
            node = self._with_cell(node, vertex - choice.parameters, new, marks)
        for other in choice.beside(vertex):
            if colors[other] == to:
                self._go(source, setting, node, other, memory, (old, new, 0))
        for call, (_, ends, _) in enumerate(choice.calls):
            for gist, _ in children[call] if vertex in ends else ():
                if to in dict(self._gists[gist].around[ends.index(vertex)]):
                    for below in self._settings_below(setting, node, call, gist):
                        stage = _Stage(below, -1, "down", ends.index(vertex), to, memory)
                        self._descents[gist].append((source, stage, old, new))
                        for body in self._bodies[gist]:
                            self._link(source, stage._replace(node=body), old, new, 1)

    def _view(self, source: int) -> View:
        setting, node, _, vertex, _, memory = self._stages[source]
        choice, above = self._productions[self._nodes[node].production], self._settings[setting].colors
        neighbors = [color for color, n in self._around(node, vertex) for _ in range(n)]
        neighbors += [above[other] for other in choice.beside(vertex) if other < len(above)]
        return View(self._nodes[node].cells[vertex - len(above)][0], neighbors, memory)

    def _fillings(self, part: int, repeated: bool) -> list[Counts]:
        gists = sorted(gist for gist, bodies in self._bodies.items() if bodies and self._gists[gist].part == part)
        if not repeated:
            return [((gist, 1),) for gist in gists]
        counts = itertools.product(*(range(self._cap(gist) + 1) for gist in gists))
        return [tuple((g, n) for g, n in zip(gists, some, strict=True) if n) for some in self._limited(counts)]

    def _limited(self, items: Iterable[Any]) -> Iterator[Any]:
        for number, item in enumerate(items):
            self._charge()
            if number == _MOST_FILLINGS:
                raise StuckError("the grammar's parts can be put together in too many ways")
            yield item

    def _open(self) -> None:
        before = -1
        while before < (before := len(self._nodes.items)):
            if before > _MOST_FILLINGS:
                raise StuckError("the grammar's parts can be put together in too many ways")
            for index, choice in enumerate(self._productions):
                cells, calls = ((BLANK, _UNVISITED),) * len(choice.new), choice.calls
                for children in self._limited(itertools.product(*(self._fillings(c.part, c.repeated) for c in calls))):
                    self._add_body(self._nodes(_TreeNode(index, cells, children)))
        places = [(0, node) for gist, nodes in self._bodies.items() if self._gists[gist].part == 0 for node in nodes]
        seen = set(places)
        for setting, node in places:
            index, _, children = self._nodes[node]
            for at, vertex in enumerate((choice := self._productions[index]).new):
                if self._least_size == 1 or choice.beside(vertex) or self._around(node, vertex):
                    self._stages(_Stage(setting, self._with_cell(node, at, BLANK, _START), "at", vertex, BLANK, 0))
            for call, gist in ((call, gist) for call, some in enumerate(children) for gist, _ in some):
                for place in itertools.product(self._settings_below(setting, node, call, gist), self._bodies[gist]):
                    self._charge()
                    places += [place] * (place not in seen)
                    seen.add(place)
        self._is_opened = True

    def close(self, work: int) -> None:
        """Raises StuckError; or UnfinishedError after this much more work, and can then be called again."""
        allowed = self.work + work
        if not self._is_opened:
            self._open()
        while self._played < len(self._stages.items):
            if self.work > allowed:
                raise UnfinishedError
            try:
                self._play(self._played)
            except StuckError as stuck:
                raise StuckError(stuck.trouble, self._described(self._played)) from None
            self._played += 1

    def certificate(self, colors: int) -> tuple[dict[str, Any], list[Any]]:
        """The further keys of the file's first line, and its other lines."""
        try:
            measure = Measure(len(self._stages.items), sorted(self._moves), colors, self._budget)
        except EndlessError as endless:
            raise StuckError("the play may go on forever", self._described(endless.position)) from None
        # The file names a summary by its first body, which is older than any node that has it as a child.
        shown = {gist: next(iter(nodes)) for gist, nodes in self._bodies.items() if nodes}
        lines: list[Any] = [
            ["node", index, cells, [[[shown[gist], n] for gist, n in call] for call in children]]
            for index, cells, children in self._nodes.items
        ]
        lines += [["body", node] for node in sorted(itertools.chain(*self._bodies.values()))]
        numbers = {0: 0}
        for number, (setting, rest, call, below) in enumerate(self._frame_lines, 1):
            lines.append(["frame", numbers[setting], rest, call])
            numbers.setdefault(below, number)
        for (setting, node, *phase), levels in zip(self._stages.items, measure.levels, strict=True):
            lines.append(["position", numbers[setting], node, phase, levels])
        lines += [["weights", *entry] for entry in measure.weights.items()]
        caps = [self._color_cap(color) for color in range(colors + 1)]
        keys = {"grammar": self._grammar.text, "depth": self._fine.depth, "caps": caps, "count": self._fine.siblings}
        return keys, lines

    def _described(self, source: int) -> list[str]:
        setting, node, kind, vertex, _, memory = self._stages[source]
        choice, player = self._productions[self._nodes[node].production], self.player
        place = f"in `{self._grammar.parts[choice.part]}`, as line {choice.line} of the grammar builds it"
        colors = [*self._settings[setting].colors, *(None if m & _UNVISITED else c for c, m in self._nodes[node].cells)]
        cells = ", ".join(
            f"{name} is {player.shade_text(color)}" for name, color in zip(choice.names, colors, strict=True)
        )
        if kind != "at":
            return [f"The agent is passing by `{choice.names[vertex]}` {place}.", f"There, {cells}."]
        seen = " ".join(map(player.strategy.color_name, self._view(source).neighbors)) or "none"
        here = f"The agent is on `{choice.names[vertex]}` {place}."
        return [here, *player.memory_lines(memory), f"There, {cells}.", f"Its neighbors, as far as it counts: {seen}."]
