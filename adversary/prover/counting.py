"""Closing a set of positions by counting. docs/proofs.md describes the positions and the types.

A set of types is an integer with one bit for each type, so a move is a few shifts and masks.
"""

import collections
import functools
import itertools
import math
import operator
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.prover.capped_player import Player, StuckError, UnfinishedError
from adversary.prover.ranking import EndlessError, Measure, Transition
from games.classes.inclusions import greatest_degree
from games.rules import BLANK, STOP, View

_MOST_TYPES = 2**22
_MORE_COLORS = "the strategy uses more colors than it did on small graphs"


Split = tuple[int, int]  # a color, and the one that replaces it


class Shading(NamedTuple):
    """The shades of visited vertices: the colors, and then one for each split."""

    colors: int
    splits: tuple[Split, ...] = ()

    def color_of(self, shade: int) -> int:
        return shade if shade <= self.colors else self.splits[shade - self.colors - 1][1]

    def after(self, shade: int, paint: int) -> int:
        change = self.color_of(shade), paint
        return self.colors + 1 + self.splits.index(change) if change in self.splits else paint


class Guess(NamedTuple):
    """The caps are by shade, with unvisited last."""

    caps: tuple[int, ...]  # on a vertex's neighbors
    totals: tuple[int, ...]  # on all vertices
    connected: tuple[tuple[int, ...], ...]  # sets of shades whose vertices always hang together
    splits: tuple[Split, ...] = ()


class Position(NamedTuple):
    shade: int
    is_start: int
    neighbors: tuple[int, ...]
    others: tuple[int, ...]
    memory: int = 0


class SplitError(StuckError):
    """A set of colors cannot be shown to stay connected."""

    colors: tuple[int, ...]


def _union(sets: Iterable[int]) -> int:
    return functools.reduce(operator.or_, sets, 0)


class Census:
    def __init__(self, player: Player, budget: Budget, *, graph_class: str, least_size: int, guess: Guess) -> None:
        self.player, self._least_size, self._budget, self.guess = player, least_size, budget, guess
        self._caps, self._totals, self._unvisited = guess.caps, guess.totals, len(guess.caps) - 1
        self.least_palette = self._unvisited - 1 - len(guess.splits)
        self._class, self._degree = graph_class, greatest_degree(graph_class) or math.inf
        self._shading = Shading(self.least_palette, guess.splits)
        self._colors = [*map(self._shading.color_of, range(self._unvisited)), BLANK]
        self._shades = range(len(guess.caps))
        # A type's number has these digits, lowest first: its counts, beside the agent, the start, its shade,
        # and in a bipartite graph whether it is on the other side than the agent.
        *self._steps, self._counts = itertools.accumulate((cap + 1 for cap in guess.caps), operator.mul, initial=1)
        one_side = 4 * self._counts * len(self._shades)
        self._across = one_side if graph_class == "bipartite" else 0
        self._size = one_side + self._across
        if self._size > _MOST_TYPES:
            raise StuckError("the strategy has too many colors, or counts too far, for a proof by counting")
        self._all = (1 << self._size) - 1
        self._near, self._start = self._from_digit(self._counts, 2, 1), self._from_digit(2 * self._counts, 2, 1)
        self._of_shade = [((1 << 4 * self._counts) - 1) << 4 * self._counts * shade for shade in self._shades]
        self._of_shade = [types | types << self._across for types in self._of_shade]
        self.types: dict[Position, int] = {}
        self._moves: dict[Position, set[Position]] = {}  # without first visits
        self._queue: collections.OrderedDict[Position, None] = collections.OrderedDict()
        self.work = 0
        for name in ("_at_least", "_allowed", "_demands", "_target", "_after"):
            setattr(self, name, functools.cache(getattr(self, name)))
        self._outside_class = self._against_class()
        self.culprit: Position | None = None  # at which the attempt broke
        self._open()

    def _from_digit(self, step: int, base: int, least: int) -> int:
        pattern, length = (1 << step * base) - (1 << step * min(max(least, 0), base)), step * base
        while length < self._size:
            pattern, length = pattern | pattern << length, 2 * length
        return pattern & self._all

    def _at_least(self, shade: int, count: int) -> int:
        self._budget.spend(self._size // 8)
        return self._from_digit(self._steps[shade], self._caps[shade] + 1, count)

    def _against_class(self) -> int:
        if self._class == "complete":
            return self._all & ~self._near
        if self._degree >= sum(self._caps):
            return self._near & (1 << self._across) - 1
        reaching = [self._all] + [0] * (int(self._degree) + 1)  # the types with at least so many neighbors
        for shade in self._shades:
            self._budget.check()
            reaching = [
                _union(self._at_least(shade, n) & reaching[total - n] for n in range(min(total, self._caps[shade]) + 1))
                for total in range(len(reaching))
            ]
        return reaching[-1]

    def _neighbor_changes(self, types: int, old: int, new: int) -> int:
        if old != new:
            types = (types & self._at_least(old, 1)) >> self._steps[old] | types & self._at_least(old, self._caps[old])
            full = self._at_least(new, self._caps[new])
            types = (types & ~full) << self._steps[new] | types & full
        return types

    def _allowed(self, position: Position) -> int:
        self._budget.spend(self._size // 8 + 400)
        own, is_start, neighbors, others, _ = position
        ruled_out = self._outside_class | self._near & ~self._at_least(own, 1) | self._start * is_start
        for shade, alike in enumerate(self._of_shade):
            exact = others[shade] < self._totals[shade]
            if exact and neighbors[shade] > others[shade]:
                return 0
            ruled_out |= alike & self._near * (neighbors[shade] == 0)
            if exact:
                ruled_out |= alike & ~self._near if neighbors[shade] == others[shade] else 0
                with_agent = self._near if own == shade else 0
                for group, most in ((alike, others[shade] - 1), (~alike, others[shade])):
                    ruled_out |= group & (
                        ~with_agent & self._at_least(shade, most + 1) | self._at_least(shade, most + 2)
                    )
        for colors in self.guess.connected:
            members = _union(self._of_shade[color] for color in colors)
            if own in colors and not any(neighbors[color] for color in colors):
                ruled_out |= members
            elif sum(others[color] for color in colors) + (own in colors) >= 2:
                ruled_out |= members & ~_union(self._at_least(color, 1) for color in colors)
        return self._all & ~ruled_out

    def _demands(self, position: Position) -> list[int]:
        """Sets of types, each of which some other vertex must have."""
        demands = [] if position.is_start else [self._start]
        for alike, near, total in zip(self._of_shade, position.neighbors, position.others, strict=True):
            demands += [alike & self._near] if near else [alike] * bool(total)
        return demands

    def _include(self, position: Position, types: int) -> bool:
        types &= self._allowed(position)
        if not all(types & demand for demand in self._demands(position)):
            return False
        if types | self.types.get(position, 0) != self.types.get(position):
            self.types[position] = types | self.types.get(position, 0)
            self._queue[position] = None
        return True

    def _open(self) -> None:
        painted = _union(self._at_least(color, 1) for color in range(1, self._unvisited))
        beside_blank = self._at_least(BLANK, 1)
        types = self._of_shade[-1] & ~(self._start | painted | self._at_least(BLANK, 2) | self._near ^ beside_blank)
        none = (0,) * self._unvisited
        if self._least_size == 1:
            self._include(Position(BLANK, 1, (*none, 0), (*none, 0)), 0)
        for near, total in itertools.product(range(1, self._caps[-1] + 1), range(1, self._totals[-1] + 1)):
            if near <= self._degree:
                self._include(Position(BLANK, 1, (*none, near), (*none, total)), types)

    def view_at(self, position: Position) -> View:
        around = [color for color, count in zip(self._colors, position.neighbors, strict=True) for _ in range(count)]
        return View(self._colors[position.shade], around, position.memory)

    def _keep_connected(self, position: Position, paint: int) -> None:
        for colors in self.guess.connected:
            counts = [(position.neighbors[color], self._caps[color]) for color in colors]
            if paint in colors:
                apart = position.shade not in colors and not any(count for count, _ in counts)
                splits = apart and any(position.others[color] for color in colors)
            else:
                splits = position.shade in colors and sum(count + (count == cap) for count, cap in counts) > 1
            if splits:
                error = SplitError("a set of colors may fall apart")
                error.colors = colors
                raise error

    def _target(self, number: int, own: int) -> tuple[int, tuple[int, ...], int]:
        """Of a type that the agent enters: whether it is the start, its counts, and who else can be its neighbor."""
        self._budget.spend(self._size // 8)
        counts = tuple(number // step % (cap + 1) for step, cap in zip(self._steps, self._caps, strict=True))
        spare = (
            shade for shade in self._shades if counts[shade] > (shade == own) or counts[shade] == self._caps[shade]
        )
        return number // (2 * self._counts) % 2, counts, _union(self._of_shade[shade] for shade in spare)

    def _after(self, others: tuple[int, ...], entered: int, left: int) -> set[tuple[int, ...]]:
        found = set()
        for gone in (1, 0) if others[entered] == self._totals[entered] else (1,):
            counts = [count - gone * (shade == entered) + (shade == left) for shade, count in enumerate(others)]
            found.add(tuple(map(min, counts, self._totals)))
        return found

    def _play(self, position: Position) -> None:
        types, action = self.types[position], self.player.decide(self.view_at(position))
        if action is STOP:
            if types & self._of_shade[-1] & _union(self._at_least(color, 1) for color in range(self._unvisited)):
                raise StuckError("the agent stops, and some vertex may be unvisited")
            if not position.is_start:
                raise StuckError("the agent stops away from the start")
            return
        if action.paint > self.least_palette:
            raise StuckError(_MORE_COLORS)
        paint = self._shading.after(position.shade, action.paint)
        self._keep_connected(position, paint)
        types = types & ~self._near | self._neighbor_changes(types & self._near, position.shade, paint)
        painted, self._moves[position] = position._replace(shade=paint, memory=action.memory), set()
        for entered in (shade for shade in self._shades if self._colors[shade] == action.to):
            reached = self._go(painted, types & self._allowed(painted), entered)
            if entered != self._unvisited:
                self._moves[position] |= reached

    def _go(self, position: Position, types: int, entered: int) -> set[Position]:
        own, near, arrived = position.shade, self._near, entered % self._unvisited
        targets, two = types & near & self._of_shade[entered], min(2, self._caps[entered])
        if position.neighbors[entered] < two:
            types &= ~(near & self._of_shade[entered])
        joined = types & (self._at_least(entered, 1) & ~near | self._at_least(entered, two if own == entered else 1))
        if self._class == "triangle-free":
            joined &= ~near
        joined = self._neighbor_changes(joined & near | (joined & ~near) << self._counts, entered, arrived)
        apart = types & ~near | (types & near) >> self._counts
        if self._across:  # the sides change their roles
            joined, apart = ((side >> self._across | side << self._across) & self._all for side in (joined, apart))
        number = self._across + (
            sum(map(operator.mul, position.neighbors, self._steps))
            + (4 * own + 2 * position.is_start + 1) * self._counts
        )
        left, reached = self._neighbor_changes(1 << number, entered, arrived), set()
        while targets:
            number = targets.bit_length() - 1
            targets ^= 1 << number
            self.work += 1 + self._size // 20_000
            is_start, counts, may_touch = self._target(number, own)
            beside = apart | joined & may_touch | left
            for others in self._after(position.others, entered, own):
                after = Position(arrived, is_start, counts, others, position.memory)
                if left & self._allowed(after) and self._include(after, beside):
                    reached.add(after)
        return reached

    def close(self, work: int) -> None:
        """Raises StuckError; or UnfinishedError after this much more work, and can then be called again."""
        allowed = self.work + work
        while self._queue:
            self._budget.check()
            if self.work > allowed:
                raise UnfinishedError
            position, _ = self._queue.popitem(last=False)
            try:
                self._play(position)
            except StuckError as stuck:
                stuck.situation, self.culprit = self._described(position), position
                raise

    def certificate(self, colors: int) -> tuple[dict[str, Any], list[Any]]:
        """The further keys of the file's first line, and its other lines."""
        if colors > self.least_palette:
            raise StuckError(_MORE_COLORS)
        numbers = {position: number for number, position in enumerate(sorted(self.types))}
        moves = []
        for position, reached in self._moves.items():
            action = self.player.decide(self.view_at(position))
            assert action is not STOP
            paint = self._shading.after(position.shade, action.paint)
            moves += [Transition(numbers[position], numbers[after], position.shade, paint) for after in reached]
        try:
            measure = Measure(len(numbers), sorted(moves), self._unvisited - 1, self._budget)
        except EndlessError as endless:
            self.culprit = list(numbers)[endless.position]
            raise StuckError("the play may go on forever", self._described(self.culprit)) from None
        keys = self.guess._asdict()
        if self._class == "all" and not self.guess.splits:  # an older version of the format can state it
            del keys["splits"]
        has_memory = "splits" in keys or self.player.model.memory > 1
        lines = [
            ["position", *at[:-1], f"{self.types[at]:x}", levels, *[at.memory] * has_memory]
            for at, levels in zip(numbers, measure.levels, strict=True)
        ]
        return keys, lines + [["weights", *entry] for entry in measure.weights.items()]

    def _described(self, position: Position) -> tuple[str, ...]:
        return (
            f"The agent is on {self.player.vertex_text(self._colors[position.shade], bool(position.is_start))}.",
            *self.player.memory_lines(position.memory),
            f"Its neighbors: {', '.join(self._counted(position.neighbors, self._caps)) or 'none'}.",
            f"All other vertices: {', '.join(self._counted(position.others, self._totals)) or 'none'}.",
        )

    def _counted(self, counts: tuple[int, ...], caps: tuple[int, ...]) -> Iterator[str]:
        for shade, (count, cap) in enumerate(zip(counts, caps, strict=True)):
            if count:
                text = self.player.shade_text(None if shade == self._unvisited else self._colors[shade])
                if self.least_palette < shade < self._unvisited:
                    old, _ = self.guess.splits[shade - self.least_palette - 1]
                    text += f" that was just {self.player.strategy.color_name(old)}"
                yield f"{count}{' or more' * (count == cap)} {text}"
