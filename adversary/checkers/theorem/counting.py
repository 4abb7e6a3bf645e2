"""The closed set of positions for all graphs, or for those with a property, by counting.

A position describes the agent's vertex, and says roughly how many other vertices have each shade. Beside it stands
the set of the types that those other vertices may have.
"""

import functools
import itertools
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from adversary.checkers.rejection import require
from adversary.checkers.theorem.ranking import Change, Levels, levels_of
from adversary.checkers.theorem.statement import MAX_COUNT, Statement, number
from games.rules import BLANK, STOP

# The shades are the colors, then the splits, and last: unvisited. A type has a count of its neighbors for each shade,
# and these fields. ACROSS is 1 on the side of a bipartite graph that the agent is not on, and else always 0.
BESIDE_AGENT, IS_START, SHADE, ACROSS = -4, -3, -2, -1
MAX_TYPES = 2**22
CLASSES = re.compile(r"all|complete|bipartite|triangle-free|max-degree-(?P<degree>[3-9]|[1-9][0-9]{1,5})")


class Position(NamedTuple):
    shade: int
    is_start: int
    neighbors: tuple[int, ...]  # by shade; a count at its cap stands for more too
    others: tuple[int, ...]  # the same for all vertices but the agent's
    memory: int


class Types:
    """A set of types is an integer. A type's bit has the number whose digits are its fields, lowest first."""

    def __init__(self, sizes: list[int]) -> None:
        self.sizes, self.count = sizes, math.prod(sizes)
        require(self.count <= MAX_TYPES, "there are too many types")
        self.strides = [math.prod(sizes[:field]) for field in range(len(sizes))]
        self.all, self.where = (1 << self.count) - 1, functools.cache(self._where)

    def _where(self, field: int, least: int, most: int | None = None) -> int:
        """The types in which this field has a value from `least` to `most`."""
        most = self.sizes[field] if most is None else most
        period = "".join("01"[least <= value <= most] * self.strides[field] for value in range(self.sizes[field]))
        return int((period * (self.count // len(period)))[::-1], 2)

    def only(self, fields: list[int]) -> int:
        return 1 << sum(value * stride for value, stride in zip(fields, self.strides, strict=True))

    def members(self, types: int) -> Iterator[list[int]]:
        while types:
            bit = types.bit_length() - 1
            yield [bit // stride % size for size, stride in zip(self.sizes, self.strides, strict=True)]
            types ^= 1 << bit

    def with_field(self, types: int, field: int, value: int) -> int:
        """The same types, with a field of 0 or 1 set to this value."""
        cleared = types & self.where(field, 0, 0) | (types & self.where(field, 1)) >> self.strides[field]
        return cleared << value * self.strides[field]

    def across_swapped(self, types: int) -> int:
        """The same types, seen from the other side."""
        half = self.strides[ACROSS]
        return (types >> half | types << half) & self.all if self.sizes[ACROSS] == 2 else types

    def recounted(self, types: int, old: int, new: int) -> int:
        """What they become when one neighbor changes its shade. One less than a cap is the cap, or one less."""
        if old == new:
            return types
        fewer = (types & self.where(old, 1)) >> self.strides[old] | types & self.where(old, self.sizes[old] - 1)
        full = fewer & self.where(new, self.sizes[new] - 1)
        return (fewer ^ full) << self.strides[new] | full


class Counting:
    def __init__(self, statement: Statement, header: dict[str, Any]) -> None:
        named = CLASSES.fullmatch(statement.graph_class)
        assert named
        self.statement, self.degree = statement, int(named["degree"] or 0) or math.inf
        self.across = int(statement.graph_class == "bipartite")  # that field of the agent's neighbors
        splits = header["splits"] if header["version"] >= 3 else []
        self.splits = [(number(old, 0, statement.colors), number(new, 1, statement.colors)) for old, new in splits]
        require(len(set(self.splits)) == len(self.splits), "a split is listed twice")
        self.color_of = [*range(statement.colors + 1), *(new for _, new in self.splits), BLANK]
        self.unvisited, self.shades = len(self.color_of) - 1, range(len(self.color_of))
        needed = [statement.caps[color] for color in self.color_of]
        self.caps = [number(cap, least, MAX_COUNT) for cap, least in zip(header["caps"], needed, strict=True)]
        self.totals = [number(cap, 1, MAX_COUNT) for cap, _ in zip(header["totals"], needed, strict=True)]
        self.connected = [{number(shade, 1, self.unvisited - 1) for shade in shades} for shades in header["connected"]]
        require(2 ** len(needed) <= MAX_TYPES, "there are too many types")
        statement.spend(min(math.prod(cap + 1 for cap in self.caps), MAX_TYPES) * len(needed) * sum(self.caps))
        self.types = Types([*(cap + 1 for cap in self.caps), 2, 2, len(self.shades), 1 + self.across])
        self.in_class = self._in_class()
        self.positions: dict[Position, Levels] = {}
        self.beside: dict[Position, int] = {}  # the types that the other vertices may have
        self.possible = functools.cache(self._possible)

    def read(self, kind: str, *fields: Any) -> None:
        require(kind == "position", "there is no such kind of line")
        (shade, is_start, neighbors, others, types, levels), memory = fields[:6], self.statement.memory_in(fields[6:])
        near, total = (
            tuple(number(count, 0, cap) for count, cap in zip(listed, caps, strict=True))
            for listed, caps in ((neighbors, self.caps), (others, self.totals))
        )
        position = Position(number(shade, 0, self.unvisited - 1), number(is_start, 0, 1), near, total, memory)
        self.positions[position], self.beside[position] = levels_of(levels), int(types, 16) & self.types.all

    def _in_class(self) -> int:
        """The types that do not contradict the class."""
        where, near = self.types.where, self.types.where(BESIDE_AGENT, 1)
        if self.statement.graph_class == "complete":
            return near
        if self.degree >= sum(self.caps):
            return where(BESIDE_AGENT, 0, 0) | near & where(ACROSS, self.across)
        by_sum = {0: self.types.all}  # of the counts so far
        for shade, cap in enumerate(self.caps):
            earlier, by_sum = by_sum, {}
            for (total, types), count in itertools.product(earlier.items(), range(cap + 1)):
                if total + count <= self.degree:
                    self.statement.spend(0 if total + count in by_sum else self.types.count // 8)
                    by_sum[total + count] = by_sum.get(total + count, 0) | types & where(shade, count, count)
        return sum(by_sum.values())

    def shade_after(self, shade: int, paint: int) -> int:
        """Of a vertex that the agent leaves with this color."""
        change = self.color_of[shade], paint
        return self.statement.colors + 1 + self.splits.index(change) if change in self.splits else paint

    def _possible(self, position: Position) -> int:
        """The types that do not contradict a position."""
        self.statement.spend(self.types.count // 8)
        where, (own, is_start, neighbors, others, _) = self.types.where, position
        near, far = where(BESIDE_AGENT, 1), where(BESIDE_AGENT, 0, 0)
        types = self.in_class & (far | where(own, 1)) & where(IS_START, 0, 1 - is_start)
        for shade in self.shades:
            alike = where(SHADE, shade, shade)
            if not neighbors[shade]:
                types &= ~(alike & near)
            if others[shade] < self.totals[shade]:  # the number is exact
                if neighbors[shade] >= others[shade]:
                    types &= ~(alike & far) if others[shade] else ~alike
                for itself, group in ((1, alike), (0, ~alike)):
                    for agent, side in ((int(own == shade), near), (0, far)):
                        types &= ~(group & side & where(shade, others[shade] - itself + agent + 1))
        for colors in self.connected:
            members = sum(where(SHADE, color, color) for color in colors)
            if own in colors and not any(neighbors[color] for color in colors):  # then it is the only member
                types &= ~members
            if (own in colors) + sum(others[color] for color in colors) > 1:  # then each has a neighbor in the set
                types &= ~functools.reduce(int.__and__, (where(color, 0, 0) for color in colors), members)
        return types

    def is_borne_out(self, position: Position, types: int) -> bool:
        """Whether every vertex that the position speaks of can have one of these types."""
        where = self.types.where
        for shade, (near, total) in enumerate(zip(position.neighbors, position.others, strict=True)):
            alike = types & where(SHADE, shade, shade)
            if (total and not alike) or (near and not alike & where(BESIDE_AGENT, 1)):
                return False
            if total < min(near, self.totals[shade]):
                return False
        return sum(position.neighbors) <= self.degree and bool(position.is_start or types & where(IS_START, 1))

    def require_connected(self, position: Position, paint: int) -> None:
        own, _, neighbors, others, _ = position
        for colors in self.connected:
            beside = sum(neighbors[color] for color in colors)
            if own not in colors and paint in colors:
                require(beside or not any(others[color] for color in colors), "a vertex joins a connected set apart")
            elif own in colors and paint not in colors:
                exact = all(neighbors[color] < self.caps[color] for color in colors)
                require(exact and beside <= 1, "a vertex may leave a connected set and split it")

    def moves(self, position: Position) -> Iterator[tuple[Position, Change]]:
        where, types = self.types.where, self.beside[position]
        counts = [0] * (self.statement.colors + 1)
        for color, count in zip(self.color_of, position.neighbors, strict=True):
            counts[color] += count
        action = self.statement.decide(self.color_of[position.shade], counts, position.memory)
        if action is STOP:
            # In a connected graph, if any vertex is unvisited, then one of those has a visited neighbor.
            unvisited = types & where(SHADE, self.unvisited)
            stranded = any(unvisited & where(color, 1) for color in range(self.unvisited))
            require(position.is_start and not stranded, "the strategy may stop wrongly there")
            return
        paint = self.shade_after(position.shade, action.paint)
        self.require_connected(position, paint)
        near, painted = where(BESIDE_AGENT, 1), position._replace(shade=paint, memory=action.memory)
        types = types & ~near | self.types.recounted(types & near, position.shade, paint)
        types &= self.possible(painted)
        wanted = sum(where(SHADE, shade, shade) for shade in self.shades if self.color_of[shade] == action.to)
        for target in self.types.members(types & near & wanted):
            self.statement.spend(0)
            for after, beside in self.arrivals(painted, types, target):
                self.require_listed(after, beside)
                yield after, (position.shade, paint, target[SHADE] == self.unvisited, 0)

    def arrivals(self, position: Position, types: int, target: list[int]) -> Iterator[tuple[Position, int]]:
        """The agent, who has painted and taken its next memory state, goes to a vertex of the target's type."""
        where, caps, own, entered = self.types.where, self.caps, position.shade, target[SHADE]
        arrived, near = BLANK if entered == self.unvisited else entered, where(BESIDE_AGENT, 1)
        # The types of a third vertex, and of one that is joined to the target.
        third = types & where(IS_START, 0, 1 - target[IS_START])
        if position.neighbors[entered] < min(2, caps[entered]):
            third &= ~(near & where(SHADE, entered, entered))
        joined = third & where(entered, 1)
        if self.statement.graph_class == "triangle-free":
            joined &= ~near
        if own == entered:
            joined &= ~near | where(entered, min(2, caps[entered]))
        for shade in self.shades:
            if target[shade] < min(1 + (shade == own), caps[shade]):
                joined &= ~where(SHADE, shade, shade)
        left = self.types.only([*position.neighbors, 1, position.is_start, own, self.across])
        left = self.types.recounted(left, entered, arrived)
        joined = self.types.recounted(self.types.with_field(joined, BESIDE_AGENT, 1), entered, arrived)
        beside = self.types.across_swapped(self.types.with_field(third, BESIDE_AGENT, 0) | joined) | left
        total = position.others[entered]
        for remaining in (total - 1, total) if total == self.totals[entered] else (total - 1,):
            others = [remaining if shade == entered else count for shade, count in enumerate(position.others)]
            others[own] = min(others[own] + 1, self.totals[own])
            after = Position(arrived, target[IS_START], tuple(target[:BESIDE_AGENT]), tuple(others), position.memory)
            if left & self.possible(after) and self.is_borne_out(after, beside & self.possible(after)):
                yield after, beside & self.possible(after)

    def require_listed(self, position: Position, types: int) -> None:
        require(not types & ~self.beside.get(position, self.types.all), "a type is missing")

    def openings(self) -> Iterator[Position]:
        where, none = self.types.where, (0,) * self.unvisited
        types = where(SHADE, self.unvisited) & where(IS_START, 0, 0)
        types &= where(BESIDE_AGENT, 1) & where(BLANK, 1, 1) | where(BESIDE_AGENT, 0, 0) & where(BLANK, 0, 0)
        for color in range(1, self.unvisited):
            types &= where(color, 0, 0)
        counts = itertools.product(range(1, self.caps[-1] + 1), range(1, self.totals[-1] + 1))
        for near, total in itertools.chain([(0, 0)] * (self.statement.least_size == 1), counts):
            position = Position(BLANK, 1, (*none, near), (*none, total), 0)
            if self.is_borne_out(position, types & self.possible(position)):
                self.require_listed(position, types & self.possible(position))
                yield position
