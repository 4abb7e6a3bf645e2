"""Closing a set of positions for a class with a blueprint. docs/proofs.md describes the positions.

Trees and outsides are numbered as they appear, and a position is a pair of such numbers with the memory state. A move
of several levels goes through stops on the way, so that each step can wait for more bodies or frames to turn up.
"""

import collections
import functools
import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.prover.capped_player import Player, StuckError, UnfinishedError
from adversary.prover.ranking import EndlessError, Measure, Transition
from adversary.prover.surroundings import START, UNVISITED, Children, Narrator, TreeVertex
from games.classes.blueprints import BLUEPRINTS, FOLDED_ROLES, reaches
from games.rules import BLANK, STOP, View

_BYTES_PER_STEP = 250


class Detail(NamedTuple):
    """How much the positions keep."""

    depth: int
    folds_blocks: bool = False
    cap: int = 1  # equal branches are counted at least this far, if they show one of these colors:
    counted: frozenset[int] | None = None  # None for any color

    def cap_of(self, color: int) -> int:
        return self.cap if self.counted is None or color in self.counted else 1


class Errand(NamedTuple):
    """What is left of a move: the agent has gone `depth` levels down so far, or up if that is negative."""

    to: int
    memory: int  # the state in which it will arrive
    depth: int
    climb: int = 0  # levels still to go up; 0 on the way down

    def climbed(self) -> "Errand":
        return Errand(self.to, self.memory, self.depth - 1, self.climb - 1)


Position = tuple[int, int, int]  # an outside, a tree and a memory state
Stop = Position | tuple[int, int, Errand]


class Unfolding:
    def __init__(self, player: Player, budget: Budget, *, graph_class: str, least_size: int, detail: Detail) -> None:
        self.player, self.least_palette, self._budget = player, player.least_palette, budget
        self._blueprint, self._least_size = BLUEPRINTS[graph_class], least_size
        self._roles, self._reach = {**self._blueprint.roles, **FOLDED_ROLES}, reaches(self._blueprint)
        self._detail, self._depth = detail, detail.depth
        self._repeatable = {child for role in self._roles.values() for child in role.any_of} | set(FOLDED_ROLES)
        self.trees: list[tuple[TreeVertex, Children]] = []
        self.outsides: list[tuple[TreeVertex, ...]] = [()]
        self._tree_numbers: dict[tuple[TreeVertex, Children], int] = {}
        self._outside_numbers: dict[tuple[TreeVertex, ...], int] = {(): 0}
        self.bodies: dict[int, dict[int, None]] = collections.defaultdict(dict)  # by summary
        self.frames: dict[tuple[int, str], dict[tuple[int, int], None]] = collections.defaultdict(dict)
        self._waiting_below: dict[int, list[tuple[Stop, int, Errand]]] = collections.defaultdict(list)
        self._waiting_above: dict[tuple[int, str], list[tuple[Stop, int, Errand]]] = collections.defaultdict(list)
        # With each step, the depth of the move if the step ends one that is no first visit.
        self.onward: dict[Stop, list[tuple[Stop, int | None]]] = {}
        self._painted: dict[Stop, int] = {}
        self._queue: collections.deque[Stop] = collections.deque()
        self.work, self._allowed, self._opened = 0, 0, False
        for name in ("_summary", "_cap", "_color_cap", "_joined", "_with_child", "_with_marks", "_under"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def _charge(self) -> None:
        self.work += 1
        if self.work % 1024 == 0:
            self._budget.spend(1024 * _BYTES_PER_STEP)

    def _number(self, vertex: TreeVertex, children: Children) -> int:
        number = self._tree_numbers.setdefault((vertex, children), len(self.trees))
        if number == len(self.trees):
            self.trees.append((vertex, children))
            self._charge()
        return number

    def _outside(self, ancestors: tuple[TreeVertex, ...]) -> int:
        if ancestors not in self._outside_numbers:
            self._outside(ancestors[1:])
            self._outside_numbers[ancestors] = len(self.outsides)
            self.outsides.append(ancestors)
        return self._outside_numbers[ancestors]

    def _color_cap(self, tree: int) -> int:
        vertex, children = self.trees[tree]
        below = (self._color_cap(child) for child, _ in children)
        return max([self.player.cap(vertex.color), self._detail.cap_of(vertex.color), *below])

    def _cap(self, summary: int) -> int:
        return self._color_cap(summary) if self.trees[summary][0].role in self._repeatable else 2

    def _capped(self, children: Iterable[tuple[int, int]]) -> Children:
        counts: dict[int, int] = {}
        for child, count in children:
            counts[child] = min(counts.get(child, 0) + count, self._cap(child))
        return tuple(sorted(entry for entry in counts.items() if entry[1]))

    def _tree(self, role: str, color: int, marks: int, children: Iterable[tuple[int, int]]) -> int:
        capped = self._capped(children)
        all_marks = functools.reduce(int.__or__, (self.trees[child][0].all_marks for child, _ in capped), marks)
        return self._number(TreeVertex(role, color, marks, all_marks), capped)

    def _with_child(self, tree: int, child: int, more: int) -> int:
        vertex, children = self.trees[tree]
        return self._tree(*vertex[:3], [*children, (child, more)])

    def _with_marks(self, tree: int, marks: int) -> int:
        vertex, children = self.trees[tree]
        return self._tree(vertex.role, vertex.color, marks, children)

    def _summary(self, tree: int, level: int = 0) -> int:
        vertex, children = self.trees[tree]
        if self._detail.folds_blocks and vertex.role in self._blueprint.blocks:
            spokes = ((self._number(TreeVertex("spoke", color, 0, 0), ()), 1) for color in self._joined(tree, 1))
            return self._number(TreeVertex("block", BLANK, 0, vertex.all_marks), self._capped(spokes))
        kept = []
        for child, count in children:
            if (role := self.trees[child][0].role) != "block" and level + 1 < max(self._depth, self._reach[role]):
                kept.append((self._summary(child, level + 1), count))
        return self._number(vertex, self._capped(kept))

    def _joined(self, summary: int, distance: int) -> tuple[int, ...]:
        """The colors of its vertices that are joined to the vertex this many levels above it."""
        vertex, children = self.trees[summary]
        deeper = (color for child, count in children for color in self._joined(child, distance + 1) * count)
        return (*[vertex.color] * (distance in self._roles[vertex.role].up), *deeper)

    def _under(self, outside: int, parent: TreeVertex, role: str) -> int:
        ancestors = self.outsides[outside]
        parent = parent._replace(all_marks=parent.all_marks | (ancestors[0].all_marks if ancestors else 0))
        return self._outside((parent, *ancestors)[: max(self._depth, self._reach[role])])

    def view_at(self, outside: int, tree: int, memory: int) -> View:
        (vertex, children), ancestors = self.trees[tree], self.outsides[outside]
        around = [
            ancestors[distance - 1].color for distance in self._roles[vertex.role].up if distance <= len(ancestors)
        ]
        around += [color for child, n in children for color in self._joined(child, 1) * n]
        return View(vertex.color, around, memory)

    def _reach_stop(self, source: Stop | None, stop: Stop, depth: int | None = None) -> None:
        self._charge()
        if source:
            self.onward[source].append((stop, depth))
        if stop not in self.onward:
            self.onward[stop] = []
            self._queue.append(stop)

    def _arrive(self, source: Stop, outside: int, tree: int, errand: Errand) -> None:
        marks = self.trees[tree][0].marks
        position = outside, self._with_marks(tree, marks & START), errand.memory
        self._reach_stop(source, position, None if marks & UNVISITED else errand.depth)

    def _add_body(self, tree: int) -> None:
        if tree not in self.bodies[summary := self._summary(tree)]:
            self.bodies[summary][tree] = None
            for waiting in self._waiting_below[summary]:
                self._enter_body(*waiting, tree)

    def _add_frames(self, outside: int, tree: int, child: int) -> Iterator[int]:
        """Leave a tree for one of its children. Gives the outsides that the child may have."""
        role, is_at_cap = self.trees[child][0].role, dict(self.trees[tree][1])[child] == self._cap(child)
        for rest in [self._with_child(tree, child, -1), *[tree] * is_at_cap]:
            key = self._under(outside, self.trees[rest][0], role), role
            if (outside, rest) not in self.frames[key]:
                self.frames[key][outside, rest] = None
                for waiting in self._waiting_above[key]:
                    self._enter_frame(*waiting, outside, rest)
            yield key[0]

    def _enter_body(self, source: Stop, outside: int, errand: Errand, tree: int) -> None:
        vertex, children = self.trees[tree]
        if vertex.color == errand.to and errand.depth in self._roles[vertex.role].up:
            self._arrive(source, outside, tree, errand)
        if any(errand.to in self._joined(child, errand.depth + 1) for child, _ in children):
            self._reach_stop(source, (outside, tree, errand))

    def _enter_frame(self, source: Stop, summary: int, errand: Errand, outside: int, rest: int) -> None:
        tree = self._with_child(rest, summary, 1)
        if errand.climb:
            self._reach_stop(source, (outside, tree, errand))
        else:
            self._arrive(source, outside, tree, errand)

    def _go_down(self, source: Stop, outside: int, tree: int, errand: Errand) -> None:
        errand = errand._replace(depth=errand.depth + 1)
        for child, _ in self.trees[tree][1]:
            if errand.to in self._joined(child, errand.depth):
                for below in set(self._add_frames(outside, tree, child)):
                    self._waiting_below[child].append((source, below, errand))
                    for body in self.bodies[child]:
                        self._enter_body(source, below, errand, body)

    def _go_up(self, source: Stop, outside: int, tree: int, errand: Errand) -> None:
        self._add_body(tree)
        summary = self._summary(tree)
        key, waiting = (outside, self.trees[summary][0].role), (source, summary, errand.climbed())
        self._waiting_above[key].append(waiting)
        for frame in self.frames[key]:
            self._enter_frame(*waiting, *frame)

    def _play(self, position: Position) -> None:
        outside, tree, memory = position
        (vertex, children), ancestors = self.trees[tree], self.outsides[outside]
        action = self.player.decide(self.view_at(outside, tree, memory))
        if action is STOP:
            if any(part.all_marks & UNVISITED for part in (vertex, *ancestors[:1])):
                raise StuckError("the agent stops, and some vertex may be unvisited")
            if not vertex.marks & START:
                raise StuckError("the agent stops away from the start")
            return
        self._painted[position], tree = action.paint, self._number(vertex._replace(color=action.paint), children)
        for distance in self._roles[vertex.role].up:
            if distance <= len(ancestors) and ancestors[distance - 1].color == action.to:
                self._go_up(position, outside, tree, Errand(action.to, action.memory, 0, distance))
        self._go_down(position, outside, tree, Errand(action.to, action.memory, 0))

    def _untouched_trees(self) -> list[int]:
        trees: dict[int, None] = {}
        summaries: list[int] = []
        while True:
            for name, role in self._blueprint.roles.items():
                next_ones = [((s, 1),) for s in summaries if self.trees[s][0].role in role.one_of]
                repeated = [s for s in summaries if self.trees[s][0].role in (*role.any_of, "block")]
                for counts in itertools.product(*(range(self._cap(s) + 1) for s in repeated)):
                    for one in next_ones + [()] * (None in role.one_of):
                        trees[self._tree(name, BLANK, UNVISITED, [*one, *zip(repeated, counts, strict=True)])] = None
                    if self.work > self._allowed:
                        raise UnfinishedError
            if len(found := sorted(set(map(self._summary, trees)))) == len(summaries):
                return list(trees)
            summaries = found

    def _open(self) -> None:
        trees = self._untouched_trees()
        places = [(0, tree) for tree in trees if self.trees[tree][0].role == "root"]
        for tree in trees:
            if self.trees[tree][0].role != "root":
                self._add_body(tree)
        seen = set(places)
        for outside, tree in places:
            if outside or self.trees[tree][1] or self._least_size == 1:
                self._reach_stop(None, (outside, self._with_marks(tree, START), 0))
            for child, _ in () if self._blueprint.starts_at_root else self.trees[tree][1]:
                for place in itertools.product(list(self._add_frames(outside, tree, child)), self.bodies[child]):
                    places += [place] * (place not in seen)
                    seen.add(place)
        self._opened = True

    def close(self, work: int) -> None:
        """Raises StuckError; or UnfinishedError after this much more work, and can then be called again."""
        self._allowed = self.work + work
        if not self._opened:
            self._open()
        while self._queue:
            if self.work > self._allowed:
                raise UnfinishedError
            outside, tree, errand = stop = self._queue.popleft()
            if isinstance(errand, Errand):
                (self._go_up if errand.climb else self._go_down)(stop, outside, tree, errand)
                continue
            try:
                self._play(position := (outside, tree, errand))
            except StuckError as stuck:
                raise StuckError(stuck.trouble, self._described(position)) from None

    def _ends(self, stop: Stop) -> Iterator[tuple[Stop, int]]:
        for after, depth in self.onward[stop]:
            if isinstance(after[2], Errand):
                yield from self._ends(after)
            elif depth is not None:
                yield after, depth

    def certificate(self, colors: int) -> tuple[dict[str, Any], list[Any]]:
        """The further keys of the file's first line, and its other lines."""
        listed = sorted((outside, tree, last) for outside, tree, last in self.onward if isinstance(last, int))
        positions: dict[Stop, int] = {position: number for number, position in enumerate(listed)}
        moves = []
        for stop, paint in self._painted.items():
            self._budget.spend(100 * len(ends := set(self._ends(stop))))
            color = self.trees[stop[1]][0].color
            moves += [Transition(positions[stop], positions[after], color, paint, depth) for after, depth in ends]
        try:
            measure = Measure(len(positions), sorted(moves), colors, self._budget)
        except EndlessError as endless:
            raise StuckError("the play may go on forever", self._described(listed[endless.position])) from None
        lines: list[Any] = [["tree", *vertex, children] for vertex, children in self.trees]
        lines += [["outside", *ancestors[0], self._outside(ancestors[1:])] for ancestors in self.outsides[1:]]
        lines += [["body", tree] for tree in sorted(itertools.chain(*self.bodies.values()))]
        lines += sorted(["frame", *frame, role] for (_, role), frames in self.frames.items() for frame in frames)
        for (outside, tree, memory), levels in zip(listed, measure.levels, strict=True):
            lines.append(["position", outside, tree, levels, *self.player.memory_fields(memory)])
        lines += [["weights", *entry] for entry in measure.weights.items()]
        caps = [self._detail.cap_of(color) for color in range(colors + 1)]
        return {"depth": self._depth, "folded": self._detail.folds_blocks, "caps": caps}, lines

    def _described(self, position: Position) -> list[str]:
        (outside, tree, memory), narrator = position, Narrator(self.player, self._roles, self.trees, self._cap)
        here, *around = narrator.lines(self.outsides[outside], tree)
        return [here, *self.player.memory_lines(memory), *around]
