"""The closed set of positions for a class with a grammar.

A member is a tree of productions, and the agent is always in the node that made its vertex. A position shows that node,
and keeps only summaries of the others. An edge may span many levels, so a move travels one level at a time.
"""

import collections
import functools
import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from adversary.checkers.rejection import require
from adversary.checkers.theorem.ranking import Change, Levels, levels_of
from adversary.checkers.theorem.statement import MAX_COUNT, Statement, number
from games.classes.grammars import begins_anywhere, grammar_of
from games.grammars.reading import parse_grammar
from games.rules import BLANK, STOP
from games.text import notices_kept_in

UNVISITED, START = 1, 2  # the marks that a vertex can have, as bits
AT, UP, DOWN = "at", "up", "down"
Cells = tuple[tuple[int, int], ...]  # the color and the marks of each new vertex
Children = tuple[frozenset[tuple["Digest", int]], ...]  # by call: summaries with counts; one at its cap stands for more


class Body(NamedTuple):
    """A node of the tree."""

    production: int
    cells: Cells
    children: Children
    left: tuple[
        int, ...
    ] = ()  # if `tied`, and the agent has gone up from here: the colors that the parameters had then


class Digest(NamedTuple):
    """The summary of a node and all below it."""

    part: int
    around: tuple[tuple[int, ...], ...]  # for each parameter, its neighbors in there by color, capped
    marks: int
    top: Body | None  # the node itself, as far down as the depth allows
    left: tuple[int, ...]


class Context(NamedTuple):
    """The outside of a node."""

    part: int
    colors: tuple[int, ...]  # of the parameters
    marks: int  # of all vertices that are made outside
    ancestors: tuple[tuple[int, Cells, int, int], ...]  # the nearest: production, cells, the call to here, and marks
    around: tuple[tuple[int, ...], ...]  # if `tied`: for each parameter, its neighbors out there by color, capped


class Phase(NamedTuple):
    """AT: the agent is on the vertex. UP: it is going to that parameter. DOWN: to its neighbor of that color."""

    kind: str
    vertex: int
    color: int
    memory: int


Spot = tuple[Context, Body | Digest, Phase]  # a position; it has a body just if the agent is AT a vertex
ROOT = Context(0, (), 0, (), ())


class Derivations:
    def __init__(self, statement: Statement, header: dict[str, Any]) -> None:
        text, name = header["grammar"], statement.graph_class
        require(name == "grammar" or text == grammar_of(name).text, "the grammar is not that of the class")
        with notices_kept_in([]):
            self.grammar = parse_grammar(text)
        self.statement, self.productions = statement, self.grammar.productions
        self.depth, self.is_tied = number(header["depth"], 0, 50), bool(header["tied"])
        self.folded = {choice.part for choice in self.productions if header["folded"] and choice.parameters == 1}
        raised = zip(statement.caps, header["caps"], strict=True)
        self.caps = [max(needed, number(cap, 1, MAX_COUNT)) for needed, cap in raised]
        self.nodes: list[Body] = []  # as the file numbers them
        self.contexts = [ROOT]
        self.bodies: dict[Digest, set[Body]] = collections.defaultdict(set)
        self.frames: dict[Context, set[tuple[Context, Body, int]]] = collections.defaultdict(set)
        self.positions: dict[Spot, Levels] = {}
        for name in ("summary", "cut", "cap", "with_child", "step_down", "around", "marks_in"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def read(self, kind: str, *fields: Any) -> None:
        """What the file lists need not be true of any graph. It only has to include all that is."""
        if kind == "node":
            production = number(fields[0], 0, len(self.productions) - 1)
            cells = tuple((number(color, 0, self.statement.colors), number(marks, 0, 3)) for color, marks in fields[1])
            children = tuple(
                frozenset((self.summary(self.nodes[node]), number(n, 1, MAX_COUNT)) for node, n in call)
                for call in fields[2]
            )
            left = tuple(number(color, 0, self.statement.colors) for color in fields[3])
            self.nodes.append(Body(production, cells, children, left))
        elif kind == "body":
            self.bodies[self.summary(body := self.nodes[fields[0]])].add(body)
        elif kind == "frame":
            frame = self.contexts[fields[0]], self.nodes[fields[1]], number(fields[2], 0, MAX_COUNT)
            self.contexts.append(self.seen_from_below(*frame))
            self.frames[self.contexts[-1]].add(frame)
        else:
            require(kind == "position", "there is no such kind of line")
            context, node, (step, vertex, color, memory), levels = fields
            require(step in (AT, UP, DOWN), "there is no such phase")
            state = number(memory, 0, self.statement.model.memory - 1)
            phase = Phase(step, number(vertex, 0, MAX_COUNT), number(color, 0, self.statement.colors), state)
            inside = self.nodes[node] if step == AT else self.summary(self.nodes[node])
            self.positions[self.contexts[context], inside, phase] = levels_of(levels)

    def cap(self, summary: Digest) -> int:
        """How far equal summaries are counted: as far as any color that they show to a parameter, or keep."""
        caps = [cap for counts in summary.around for cap, n in zip(self.caps, counts, strict=True) if n]
        if top := summary.top:
            caps += [self.caps[color] for color, _ in top.cells]
            caps += [self.cap(child) for call in top.children for child, _ in call]
        return max(caps, default=1)

    def counted(self, children: Iterable[tuple[Digest, int]]) -> frozenset[tuple[Digest, int]]:
        counts: collections.Counter[Digest] = collections.Counter()
        for child, n in children:
            counts[child] += n
        return frozenset((child, min(n, self.cap(child))) for child, n in counts.items() if n)

    def marks_in(self, body: Body) -> int:
        own = (marks for _, marks in body.cells)
        return functools.reduce(int.__or__, [*own, *(child.marks for call in body.children for child, _ in call)], 0)

    def around(self, body: Body, vertex: int) -> tuple[int, ...]:
        """The vertex's neighbors that are made in this node or below it, by color."""
        production, counts = self.productions[body.production], [0] * len(self.caps)
        for other in production.beside(vertex):
            if other in production.new:
                counts[body.cells[other - production.parameters][0]] += 1
        for call, children in zip(production.calls, body.children, strict=True):
            for child, n in children if vertex in call.arguments else ():
                for color, m in enumerate(child.around[call.arguments.index(vertex)]):
                    counts[color] += n * m
        return tuple(map(min, counts, self.caps))

    def summary(self, body: Body) -> Digest:
        self.statement.spend(600)
        production = self.productions[body.production]
        around = tuple(self.around(body, parameter) for parameter in range(production.parameters))
        top = None if production.part in self.folded else self.cut(body, self.depth)
        return Digest(production.part, around, self.marks_in(body), top, body.left)

    def cut(self, body: Body | None, depth: int) -> Body | None:
        if body is None or depth == 0:
            return None
        children = []
        for call in body.children:
            shallower = ((Digest(c.part, (), c.marks, self.cut(c.top, depth - 1), ()), n) for c, n in call)
            children.append(self.counted((child, n) for child, n in shallower if child.top))
        return Body(body.production, body.cells, tuple(children))

    def with_child(self, body: Body, call: int, child: Digest, more: int) -> Body:
        self.statement.spend(500)
        changed = self.counted([*body.children[call], (child, more)])
        return body._replace(children=(*body.children[:call], changed, *body.children[call + 1 :]))

    def with_cell(self, body: Body, vertex: int, color: int, marks: int) -> Body:
        at = vertex - self.productions[body.production].parameters
        return body._replace(cells=(*body.cells[:at], (color, marks), *body.cells[at + 1 :]))

    def seen_from_below(self, context: Context, rest: Body, call: int) -> Context:
        """A frame is a context, and a body without one child of a call. This is the context of that child."""
        part, arguments, _ = self.productions[rest.production].calls[call]
        colors, marks = (*context.colors, *(color for color, _ in rest.cells)), context.marks | self.marks_in(rest)
        ancestors = ((rest.production, rest.cells, call, marks), *context.ancestors)[: self.depth]
        around = tuple(self.neighbors(context, rest, v) for v in arguments) if self.is_tied else ()
        return Context(part, tuple(colors[v] for v in arguments), marks, ancestors, around)

    def neighbors(self, context: Context, body: Body, vertex: int) -> tuple[int, ...]:
        """All that the context and the body show, by color."""
        production, counts = self.productions[body.production], list(self.around(body, vertex))
        if vertex not in production.new:
            counts = [inside + outside for inside, outside in zip(counts, context.around[vertex], strict=True)]
        for parameter in (other for other in production.beside(vertex) if other not in production.new):
            counts[context.colors[parameter]] += 1
        return tuple(map(min, counts, self.caps))

    def frames_below(self, context: Context, body: Body, call: int, child: Digest) -> list[tuple[Context, Body, int]]:
        """Taking one from a count at its cap leaves one less, or under a star also the cap."""
        may_be_more = self.productions[body.production].calls[call].repeated
        is_at_cap = may_be_more and (child, self.cap(child)) in body.children[call]
        return [(context, self.with_child(body, call, child, -gone), call) for gone in ((1, 0) if is_at_cap else (1,))]

    def step_down(self, context: Context, body: Body, call: int, child: Digest) -> list[Context]:
        reached = []
        for frame in self.frames_below(context, body, call, child):
            reached.append(below := self.seen_from_below(*frame))
            require(frame in self.frames[below], "a frame is missing")
        self.statement.spend(500)
        return reached

    def toward(self, context: Context, body: Body, vertex: int, memory: int) -> tuple[Spot, bool]:
        """The agent goes to a vertex of this node's production. Also, whether that is a first visit."""
        if vertex < len(context.colors):
            body = body._replace(left=context.colors if self.is_tied else ())
            require(body in self.bodies[summary := self.summary(body)], "a body is missing")
            return (context, summary, Phase(UP, vertex, BLANK, memory)), False
        color, marks = body.cells[vertex - len(context.colors)]
        arrived = self.with_cell(body, vertex, color, marks & START)
        return (context, arrived, Phase(AT, vertex, BLANK, memory)), bool(marks & UNVISITED)

    def moves(self, position: Spot) -> Iterator[tuple[Spot, Change]]:
        context, inside, (kind, vertex, to, memory) = position
        if isinstance(inside, Body):
            yield from self.turn(context, inside, vertex, memory)
        elif kind == DOWN:
            for body in self.bodies[inside]:
                yield from self.onward(context, body._replace(left=()), vertex, (BLANK, to, memory), BLANK)
        else:
            for above, rest, call in self.frames[context]:
                argument = self.productions[rest.production].calls[call].arguments[vertex]
                after, is_first = self.toward(above, self.with_child(rest, call, inside, 1), argument, memory)
                yield after, (BLANK, BLANK, is_first, -1)

    def turn(self, context: Context, body: Body, vertex: int, memory: int) -> Iterator[tuple[Spot, Change]]:
        production = self.productions[body.production]
        require(vertex in production.new, "the agent's vertex is not made here")
        (color, marks), counts = body.cells[vertex - production.parameters], self.neighbors(context, body, vertex)
        if (action := self.statement.decide(color, list(counts), memory)) is STOP:
            is_done = not (context.marks | self.marks_in(body)) & UNVISITED
            require(marks & START and is_done, "the strategy may stop wrongly there")
        else:
            yield from self.onward(context, self.with_cell(body, vertex, action.paint, marks), vertex, action, color)

    def onward(
        self, context: Context, body: Body, vertex: int, action: tuple[int, int, int], old: int
    ) -> Iterator[tuple[Spot, Change]]:
        """The first step toward each neighbor with the wanted color that is in this node's production, or below."""
        production, (new, to, memory) = self.productions[body.production], action
        colors = (*context.colors, *(color for color, _ in body.cells))
        for other in (other for other in production.beside(vertex) if colors[other] == to):
            after, is_first = self.toward(context, body, other, memory)
            yield after, (old, new, is_first, 0)
        for call, (_, arguments, _) in enumerate(production.calls):
            for child, _ in body.children[call] if vertex in arguments else ():
                if child.around[parameter := arguments.index(vertex)][to]:
                    for below in self.step_down(context, body, call, child):
                        yield (below, child, Phase(DOWN, parameter, to, memory)), (old, new, False, 1)

    def untouched(self) -> set[Body]:
        """The body of every node in every member, before the play begins."""
        bodies: set[Body] = set()
        while True:
            summaries, before = {self.summary(body) for body in bodies}, len(bodies)
            for index, production in enumerate(self.productions):
                calls = [list(self.fillings(summaries, part, repeated)) for part, _, repeated in production.calls]
                for children in itertools.product(*calls):
                    self.statement.spend(300)
                    bodies.add(Body(index, ((BLANK, UNVISITED),) * len(production.new), children))
            if len(bodies) == before:
                return bodies

    def fillings(self, summaries: set[Digest], part: int, repeated: bool) -> Iterator[frozenset[tuple[Digest, int]]]:
        fitting = [summary for summary in summaries if summary.part == part]
        self.statement.spend(100 * sum(map(self.cap, fitting)) * repeated)
        counts = ([(child, n) for n in range(self.cap(child) + 1)] for child in fitting)
        for children in itertools.product(*counts) if repeated else (((child, 1),) for child in fitting):
            self.statement.spend(300)
            yield self.counted(children)

    def openings(self) -> Iterator[Spot]:
        bodies = self.untouched()
        require(all(body in self.bodies[self.summary(body)] for body in bodies), "a body is missing")
        places = [(ROOT, body) for body in bodies if self.productions[body.production].part == 0]
        seen, is_rooted = set(places), begins_anywhere(self.grammar)
        for context, body in places:
            production = self.productions[body.production]
            for vertex in production.new[:1] if is_rooted else production.new:
                # In a connected graph, a vertex without neighbors is the only one.
                if self.statement.least_size == 1 or production.beside(vertex) or any(self.around(body, vertex)):
                    yield context, self.with_cell(body, vertex, BLANK, START), Phase(AT, vertex, BLANK, 0)
            children = ((call, child) for call, some in enumerate(body.children) for child, _ in some)
            for call, child in () if is_rooted else children:
                below = itertools.product(self.step_down(context, body, call, child), self.bodies[child] & bodies)
                self.statement.spend(100 * len(fresh := set(below) - seen))
                seen |= fresh
                places += fresh
