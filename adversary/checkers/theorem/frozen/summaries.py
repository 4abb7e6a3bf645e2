"""The closed set of positions for a class with a blueprint.

A position shows the agent's surroundings in the blueprint's tree, and keeps only summaries of what is farther away.
When the agent moves, a summary is unfolded into everything that the certificate lists for it.
"""

import collections
import functools
import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from adversary.checkers.rejection import require
from adversary.checkers.theorem.frozen.blueprints import BLUEPRINTS, FOLDED_ROLES, reaches
from adversary.checkers.theorem.ranking import Change, Levels, levels_of
from adversary.checkers.theorem.statement import MAX_COUNT, Statement, number
from games.rules import BLANK, STOP

UNVISITED, START = 1, 2  # the marks that a vertex can have, as bits


class Tree(NamedTuple):
    """A vertex and what hangs below it. A summary is a tree from which the deeper vertices are cut off."""

    role: str
    color: int
    marks: int
    all_marks: int  # of the vertex and all its descendants, also those that are cut off
    children: frozenset[tuple["Tree", int]]  # summaries, each with a count; one at its cap stands for more too


class Ancestor(NamedTuple):
    role: str
    color: int
    marks: int
    all_marks: int  # of all vertices outside the subtree of its child on the way to the agent


Outside = tuple[Ancestor, ...]  # the nearest ancestors of a vertex, from its parent on
Place = tuple[Outside, Tree]
Position = tuple[Outside, Tree, int]  # a place, and the memory state


class Summaries:
    def __init__(self, statement: Statement, header: dict[str, Any]) -> None:
        self.statement, self.blueprint = statement, BLUEPRINTS[statement.graph_class]
        self.roles, self.reach = {**self.blueprint.roles, **FOLDED_ROLES}, reaches(self.blueprint)
        self.depth, self.folded = number(header["depth"], 1, 50), self.blueprint.blocks if header["folded"] else ()
        raised = zip(statement.caps, header["caps"], strict=True)
        self.caps = [max(needed, number(cap, 1, MAX_COUNT)) for needed, cap in raised]
        self.repeatable = {child for role in self.roles.values() for child in role.any_of} | set(FOLDED_ROLES)
        self.trees: list[Tree] = []  # as the file numbers them
        self.outsides: list[Outside] = [()]
        self.bodies: dict[Tree, set[Tree]] = collections.defaultdict(set)  # by summary
        self.frames: dict[tuple[Outside, str], set[Place]] = collections.defaultdict(set)  # by a child's view of it
        self.positions: dict[Position, Levels] = {}
        for name in ("shared", "cap", "cut", "shown", "with_child", "arrived", "step_down", "step_up"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def read(self, kind: str, *fields: Any) -> None:
        """What the file lists need not be true of any graph. It only has to include all that is."""
        if kind in ("tree", "outside"):
            role, color, marks, all_marks, rest = fields
            require(role in self.roles, "there is no such role")
            vertex = role, number(color, 0, self.statement.colors), number(marks, 0, 3), number(all_marks, 0, 3)
            if kind == "tree":
                children = frozenset((self.trees[i], number(n, 1, MAX_COUNT)) for i, n in rest)
                self.trees.append(self.shared(Tree(*vertex, children)))
            else:
                self.statement.spend(8 * len(self.outsides[rest]))
                self.outsides.append((Ancestor(*vertex), *self.outsides[rest]))
        elif kind == "body":
            self.bodies[self.cut(self.trees[fields[0]], 0)].add(self.trees[fields[0]])
        elif kind == "frame":
            frame, role = (self.outsides[fields[0]], self.trees[fields[1]]), fields[2]
            self.frames[self.seen_from_below(frame, role), role].add(frame)
        else:
            require(kind == "position", "there is no such kind of line")
            memory = self.statement.memory_in(fields[3:])
            self.positions[self.outsides[fields[0]], self.trees[fields[1]], memory] = levels_of(fields[2])

    def shared(self, tree: Tree) -> Tree:
        """The same tree. Through the cache, equal trees become one object, which is quick to compare."""
        return tree

    def cap(self, summary: Tree) -> int:
        """How far equal summaries are counted. A child that cannot be repeated has the exact count 1."""
        return self._color_cap(summary) if summary.role in self.repeatable else 2

    def _color_cap(self, tree: Tree) -> int:
        return max([self.caps[tree.color], *(self._color_cap(child) for child, _ in tree.children)])

    def counted(self, children: Iterable[tuple[Tree, int]]) -> frozenset[tuple[Tree, int]]:
        counts: collections.Counter[Tree] = collections.Counter()
        for child, count in children:
            counts[child] += count
        return frozenset((child, min(count, self.cap(child))) for child, count in counts.items() if count)

    def cut(self, tree: Tree, level: int) -> Tree:
        """Keeps `depth` levels, and beyond that the vertices from whose subtrees an edge may lead out at the top."""
        self.statement.spend(500)
        if tree.role in self.folded:
            spokes = ((Tree("spoke", color, 0, 0, frozenset()), n) for color, n in self.shown(tree, 1))
            return self.shared(Tree("block", BLANK, 0, tree.all_marks, self.counted(spokes)))
        unfolded = (entry for entry in tree.children if entry[0].role != "block")
        kept = [(child, n) for child, n in unfolded if level + 1 < max(self.depth, self.reach[child.role])]
        return self.shared(tree._replace(children=self.counted((self.cut(child, level + 1), n) for child, n in kept)))

    def made(self, role: str, color: int, marks: int, children: Iterable[tuple[Tree, int]]) -> Tree:
        counted, all_marks = self.counted(children), marks
        for child, _ in counted:
            all_marks |= child.all_marks
        return self.shared(Tree(role, color, marks, all_marks, counted))

    def with_child(self, tree: Tree, child: Tree, more: int) -> Tree:
        self.statement.spend(500)
        return self.made(tree.role, tree.color, tree.marks, [*tree.children, (child, more)])

    def arrived(self, tree: Tree) -> Tree:
        self.statement.spend(500)
        return self.made(tree.role, tree.color, tree.marks & START, tree.children)

    def seen_from_below(self, frame: Place, role: str) -> Outside:
        """A frame is a place without one child. This is the outside of that child, which has this role."""
        outside, (parent_role, color, marks, all_marks, _) = frame
        parent = Ancestor(parent_role, color, marks, all_marks | (outside[0].all_marks if outside else 0))
        return (parent, *outside)[: max(self.depth, self.reach[role])]

    def shown(self, summary: Tree, distance: int) -> list[tuple[int, int]]:
        """The colors and numbers of its vertices that are joined to the vertex this many levels above its top."""
        own = [(summary.color, 1)] if distance in self.roles[summary.role].up else []
        return own + [(color, n * m) for child, n in summary.children for color, m in self.shown(child, distance + 1)]

    def step_down(self, place: Place, child: Tree) -> list[Place]:
        (outside, tree), reached = place, []
        for gone in (1, 0) if (child, self.cap(child)) in tree.children else (1,):
            frame = outside, self.with_child(tree, child, -gone)
            above = self.seen_from_below(frame, child.role)
            require(frame in self.frames[above, child.role], "a frame is missing")
            reached += [(above, body) for body in self.bodies[child]]
        self.statement.spend(100 * len(reached))
        return reached

    def step_up(self, place: Place) -> list[Place]:
        outside, tree = place
        summary = self.cut(tree, 0)
        require(tree in self.bodies[summary], "a body is missing")
        self.statement.spend(100 * len(frames := self.frames[outside, summary.role]))
        return [(above, self.with_child(rest, summary, 1)) for above, rest in frames]

    def below(self, place: Place, color: int, distance: int) -> Iterator[tuple[Place, int]]:
        """The descendants of this color that are joined to the agent, who is `distance` levels above the children."""
        for child, _ in place[1].children:
            if any(color == shown for shown, _ in self.shown(child, distance)):
                for there in self.step_down(place, child):
                    if there[1].color == color and distance in self.roles[there[1].role].up:
                        yield there, distance
                    yield from self.below(there, color, distance + 1)

    def above(self, place: Place, color: int) -> Iterator[tuple[Place, int]]:
        outside, tree = place
        for distance in self.roles[tree.role].up:
            if distance <= len(outside) and outside[distance - 1].color == color:
                reached = {place}
                for _ in range(distance):
                    reached = {there for here in reached for there in self.step_up(here)}
                yield from ((there, -distance) for there in reached)

    def moves(self, position: Position) -> Iterator[tuple[Position, Change]]:
        outside, tree, memory = position
        counts = [0] * (self.statement.colors + 1)
        for distance in self.roles[tree.role].up:
            if distance <= len(outside):
                counts[outside[distance - 1].color] += 1
        for child, n in tree.children:
            for color, m in self.shown(child, 1):
                counts[color] += n * m
        action = self.statement.decide(tree.color, counts, memory)
        if action is STOP:
            all_marks = tree.all_marks | (outside[0].all_marks if outside else 0)
            require(tree.marks & START and not all_marks & UNVISITED, "the strategy may stop wrongly there")
            return
        painted = outside, tree._replace(color=action.paint)
        for (above, there), depth in itertools.chain(self.above(painted, action.to), self.below(painted, action.to, 1)):
            change = tree.color, action.paint, bool(there.marks & UNVISITED), depth
            yield (above, self.arrived(there), action.memory), change

    def untouched(self) -> set[Tree]:
        """The tree of every vertex in every member, before the play begins."""
        trees: set[Tree] = set()
        while True:
            summaries, before = {self.cut(tree, 0) for tree in trees}, len(trees)
            for name, role in self.blueprint.roles.items():
                single = [[(s, 1)] for s in summaries if s.role in role.one_of] + [[]] * (None in role.one_of)
                repeated = [s for s in summaries if s.role in (*role.any_of, "block")]
                many = [[(s, n) for n in range(self.cap(s) + 1)] for s in repeated]
                for one, others in ((one, others) for one in single for others in itertools.product(*many)):
                    self.statement.spend(300)
                    trees.add(self.made(name, BLANK, UNVISITED, [*one, *others]))
            if len(trees) == before:
                return trees

    def openings(self) -> Iterator[Position]:
        trees = self.untouched()
        require(
            all(tree.role == "root" or tree in self.bodies[self.cut(tree, 0)] for tree in trees), "a body is missing"
        )
        places: list[Place] = [((), tree) for tree in trees if tree.role == "root"]
        seen = set(places)
        for outside, tree in places:
            if outside or tree.children or self.statement.least_size == 1:
                yield outside, self.made(tree.role, BLANK, START, tree.children), 0
            for child, _ in () if self.blueprint.starts_at_root else tree.children:
                fresh = {there for there in self.step_down((outside, tree), child) if there[1] in trees} - seen
                seen |= fresh
                places += fresh
