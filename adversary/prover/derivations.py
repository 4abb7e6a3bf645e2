"""Closing a set of positions for a class with a grammar. docs/proofs.md describes the positions.

A step down waits for every body with the child's summary, and a step up for every frame of its context, so each pair of
the two is combined once, whichever is found first.
"""

import collections
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.prover.capped_player import Player, StuckError, UnfinishedError
from adversary.prover.ranking import EndlessError, Measure, Transition
from adversary.prover.summaries import START, UNVISITED, Counts, Fineness, Numbered, Summarizer, TreeNode
from games.classes.grammars import begins_anywhere
from games.grammars.grammar import Grammar
from games.rules import BLANK, STOP, View

_BYTES_PER_STEP, _MOST_FILLINGS = 250, 20_000
_TOO_MANY_WAYS = "the grammar's parts can be put together in too many ways"

Frame = tuple[int, int, int]  # a setting, a node without one child, and the call of that child


class _Stage(NamedTuple):
    """A position."""

    setting: int
    inside: int  # a node if the agent is at a vertex, and a gist while it is on its way
    kind: str
    vertex: int
    color: int
    memory: int


class Saturation:
    def __init__(
        self, player: Player, budget: Budget, *, grammar: Grammar, least_size: int, fineness: Fineness
    ) -> None:
        self.player, self.least_palette, self._budget = player, player.least_palette, budget
        self._grammar, self._productions, self._least_size = grammar, grammar.productions, least_size
        self._trees = Summarizer(grammar, fineness, player.cap)
        self._nodes, self._gists, self._settings = self._trees.nodes, self._trees.gists, self._trees.settings
        self._stages = Numbered[_Stage]()
        self._bodies: dict[int, dict[int, None]] = collections.defaultdict(dict)  # by gist
        self._frames: dict[int, dict[Frame, None]] = collections.defaultdict(dict)  # by the child's setting
        self._descents: dict[int, list[int]] = collections.defaultdict(list)  # by gist
        self._ascents: dict[int, list[int]] = collections.defaultdict(list)  # by setting
        self._pending: list[tuple[Callable[[int, Any], None], int, Any]] = []  # steps with a late body or frame
        self._frame_lines: list[tuple[Frame, int]] = []
        self._moves: set[Transition] = set()
        self.work, self._played, self._is_opened = 0, 0, False
        self._settings_below = functools.cache(self._leave_for_child)

    def close(self, work: int) -> None:
        """Raises StuckError; or UnfinishedError after this much more work, and can then be called again."""
        allowed = self.work + work
        if not self._is_opened:
            self._open()
        while self._pending or self._played < len(self._stages.items):
            if self.work > allowed:
                raise UnfinishedError
            if self._pending:
                step, source, found = self._pending.pop()
                step(source, found)
                continue
            try:
                self._play(self._played)
            except StuckError as stuck:
                raise StuckError(stuck.trouble, self._described(self._played)) from None
            self._played += 1

    def _charge(self) -> None:
        self.work += 1
        if self.work % 1024 == 0:
            self._budget.spend(1024 * _BYTES_PER_STEP)

    def _play(self, source: int) -> None:
        setting, inside, kind, vertex, _, _ = self._stages[source]
        if kind == "up":
            self._ascents[setting].append(source)
            for frame in list(self._frames[setting]):
                self._climb(source, frame)
        elif kind == "down":
            self._descents[inside].append(source)
            for body in list(self._bodies[inside]):
                self._descend(source, body)
        else:
            at = vertex - len(self._settings[setting].colors)
            (old, marks), decision = self._nodes[inside].cells[at], self.player.decide(self._view(source))
            if decision is not STOP:
                paint, to, memory = decision
                painted = self._trees.with_cell(inside, at, paint, marks)
                self._set_out(source, painted, to, memory, (old, paint))
            elif (self._settings[setting].marks | self._trees.marks(inside)) & UNVISITED:
                raise StuckError("the agent stops with a vertex unvisited")
            elif not marks & START:
                raise StuckError("the agent stops away from the start")

    def _view(self, source: int) -> View:
        setting, node, _, vertex, _, memory = self._stages[source]
        choice, above = self._productions[self._nodes[node].production], self._settings[setting].colors
        neighbors = [color for color, n in self._trees.around(node, vertex) for _ in range(n)]
        neighbors += [above[other] for other in choice.beside(vertex) if other < len(above)]
        return View(self._nodes[node].cells[vertex - len(above)][0], neighbors, memory)

    def _set_out(self, source: int, node: int, to: int, memory: int, paint: tuple[int, int]) -> None:
        """From the stage's vertex toward each neighbor of that color that is in this node's choice, or below."""
        setting, _, _, vertex, _, _ = self._stages[source]
        index, cells, children, _ = self._nodes[node]
        choice, above = self._productions[index], self._settings[setting].colors
        for other in choice.beside(vertex):
            if (above[other] if other < len(above) else cells[other - len(above)][0]) == to:
                self._go(source, setting, node, other, memory, (*paint, 0))
        for call, (_, ends, _) in enumerate(choice.calls):
            for gist, _ in children[call] if vertex in ends else ():
                if any(color == to for color, _ in self._gists[gist].around[ends.index(vertex)]):
                    for below in self._settings_below(setting, node, call, gist):
                        self._link(source, _Stage(below, gist, "down", ends.index(vertex), to, memory), (*paint, 1))

    def _descend(self, source: int, body: int) -> None:
        stage = self._stages[source]
        self._set_out(source, self._trees.left_at(body, ()), stage.color, stage.memory, (BLANK, BLANK))

    def _climb(self, source: int, frame: Frame) -> None:
        stage, (setting, rest, call) = self._stages[source], frame
        vertex = self._productions[self._nodes[rest].production].calls[call].arguments[stage.vertex]
        node = self._trees.with_child(rest, call, stage.inside, 1)
        self._go(source, setting, node, vertex, stage.memory, (BLANK, BLANK, -1))

    def _go(self, source: int, setting: int, node: int, vertex: int, memory: int, change: tuple[int, int, int]) -> None:
        if (at := vertex - len(self._settings[setting].colors)) < 0:
            self._add_body(node := self._trees.left_at(node, self._settings[setting].colors))
            return self._link(source, _Stage(setting, self._trees.summary(node), "up", vertex, BLANK, memory), change)
        color, marks = self._nodes[node].cells[at]
        after = _Stage(setting, self._trees.with_cell(node, at, color, marks & START), "at", vertex, BLANK, memory)
        self._link(source, after, None if marks & UNVISITED else change)

    def _link(self, source: int, after: _Stage, change: tuple[int, int, int] | None) -> None:
        """A first visit has no change, since the measure need not fall."""
        self._charge()
        target = self._stages(after)
        if change:
            self._moves.add(Transition(source, target, *change))

    def _add_body(self, node: int) -> None:
        if node not in self._bodies[gist := self._trees.summary(node)]:
            self._bodies[gist][node] = None
            self._pending += [(self._descend, source, node) for source in self._descents[gist]]

    def _leave_for_child(self, setting: int, node: int, call: int, gist: int) -> list[int]:
        """The settings that a child with this summary may have. Its frames are noted."""
        index, _, children, _ = self._nodes[node]
        may_be_more = self._productions[index].calls[call].repeated and (gist, self._trees.cap(gist)) in children[call]
        found = []
        for gone in (1, 0) if may_be_more else (1,):
            frame = setting, self._trees.with_child(node, call, gist, -gone), call
            found.append(below := self._trees.setting_below(*frame))
            if frame not in self._frames[below]:
                self._frames[below][frame] = None
                self._frame_lines.append((frame, below))
                self._pending += [(self._climb, source, frame) for source in self._ascents[below]]
        return found

    def _open(self) -> None:
        self._add_untouched_bodies()
        is_rooted = begins_anywhere(self._grammar)
        places = [(0, node) for gist, nodes in self._bodies.items() if self._gists[gist].part == 0 for node in nodes]
        seen = set(places)
        for setting, node in places:
            index, _, children, _ = self._nodes[node]
            choice = self._productions[index]
            for at, vertex in enumerate(choice.new[:1] if is_rooted else choice.new):
                if self._least_size == 1 or choice.beside(vertex) or self._trees.around(node, vertex):
                    self._stages(_Stage(setting, self._trees.with_cell(node, at, BLANK, START), "at", vertex, BLANK, 0))
            for call, gist in () if is_rooted else ((call, g) for call, some in enumerate(children) for g, _ in some):
                for place in itertools.product(self._settings_below(setting, node, call, gist), self._bodies[gist]):
                    self._charge()
                    places += [place] * (place not in seen)
                    seen.add(place)
        self._is_opened = True

    def _add_untouched_bodies(self) -> None:
        before = -1
        while before < (before := len(self._nodes.items)):
            if before > _MOST_FILLINGS:
                raise StuckError(_TOO_MANY_WAYS)
            for index, choice in enumerate(self._productions):
                cells, calls = ((BLANK, UNVISITED),) * len(choice.new), choice.calls
                for children in self._limited(itertools.product(*(self._fillings(c.part, c.repeated) for c in calls))):
                    self._add_body(self._nodes(TreeNode(index, cells, children)))

    def _fillings(self, part: int, repeated: bool) -> list[Counts]:
        gists = sorted(gist for gist, bodies in self._bodies.items() if bodies and self._gists[gist].part == part)
        if not repeated:
            return [((gist, 1),) for gist in gists]
        counts = itertools.product(*(range(self._trees.cap(gist) + 1) for gist in gists))
        return [tuple((g, n) for g, n in zip(gists, some, strict=True) if n) for some in self._limited(counts)]

    def _limited(self, items: Iterable[Any]) -> Iterator[Any]:
        for number, item in enumerate(items):
            self._charge()
            if number == _MOST_FILLINGS:
                raise StuckError(_TOO_MANY_WAYS)
            yield item

    def certificate(self, colors: int) -> tuple[dict[str, Any], list[Any]]:
        """The further keys of the file's first line, and its other lines."""
        try:
            measure = Measure(len(self._stages.items), sorted(self._moves), colors, self._budget)
        except EndlessError as endless:
            raise StuckError("the play may go on forever", self._described(endless.position)) from None
        # The file names a summary by its first body, which is older than any node that has it as a child.
        shown = {gist: next(iter(nodes)) for gist, nodes in self._bodies.items() if nodes}
        lines: list[Any] = [
            ["node", index, cells, [[[shown[gist], n] for gist, n in call] for call in children], left]
            for index, cells, children, left in self._nodes.items
        ]
        lines += [["body", node] for node in sorted(itertools.chain(*self._bodies.values()))]
        numbers = {0: 0}
        for number, ((setting, rest, call), below) in enumerate(self._frame_lines, 1):
            lines.append(["frame", numbers[setting], rest, call])
            numbers.setdefault(below, number)
        for (setting, inside, *phase), levels in zip(self._stages.items, measure.levels, strict=True):
            lines.append(["position", numbers[setting], inside if phase[0] == "at" else shown[inside], phase, levels])
        lines += [["weights", *entry] for entry in measure.weights.items()]
        return {"grammar": self._grammar.text, **self._trees.keys(colors)}, lines

    def _described(self, source: int) -> list[str]:
        setting, node, kind, vertex, _, memory = self._stages[source]
        if kind != "at":
            return [f"The agent is on its way through a part `{self._grammar.parts[self._gists[node].part]}`."]
        choice, player = self._productions[self._nodes[node].production], self.player
        place = f"in `{self._grammar.parts[choice.part]}`, as line {choice.line} of the class's grammar builds it"
        colors = [*self._settings[setting].colors, *(None if m & UNVISITED else c for c, m in self._nodes[node].cells)]
        cells = ", ".join(
            f"{name} is {player.shade_text(color)}" for name, color in zip(choice.names, colors, strict=True)
        )
        counts = collections.Counter(self._view(source).neighbors)
        seen = ", ".join(
            f"{n}{' or more' * (n >= self._trees.color_cap(color))} {player.strategy.color_name(color)}"
            for color, n in counts.items()
        )
        here = f"The agent is on `{choice.names[vertex]}` {place}."
        return [here, *player.memory_lines(memory), f"There, {cells}.", f"Its neighbors: {seen or 'none'}."]
