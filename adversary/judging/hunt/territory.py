"""Where a hunt may go."""

import itertools
import math
import random
from collections.abc import Iterator

from adversary.engines.selection import symbolic_range
from games.classes.registry import Tick
from games.grammars.members import random_member
from games.graph import Graph
from games.set_kinds import ClassRange, GraphSet

_MOST_LISTED = 20_000  # graphs that are kept from streams
_SMALL = 9  # smaller graphs are left to the exhaustive search
_LARGEST_MADE = 3000
_DRAWS = 30  # of a grammar's members, for one size


class Territory:
    """An open class has a membership test, so graphs can be made up for it. Others only list their members."""

    def __init__(self, chosen: GraphSet, tick: Tick) -> None:
        self._tick = tick
        self._ranges, self.symbolic = chosen.classes, symbolic_range(chosen)
        self.open = [source for source in self._ranges if source.graph_class.contains]
        self._families = [source for source in self._ranges if not source.graph_class.contains]
        self._listed: list[Graph] = []
        self._unread: Iterator[Graph] = iter(())
        self.fully_read = True
        for source in chosen.sources:
            if isinstance(source, ClassRange):
                continue
            stream = source.members()
            for count, graph in enumerate(stream):
                tick()
                self._listed.append(graph)
                if count == _MOST_LISTED and not isinstance(source.graphs, tuple):
                    self._unread, self.fully_read = itertools.chain(self._unread, stream), False
                    break
        self._listed.sort(key=lambda graph: graph.size)
        spans = [range(source.low, source.high + 1) for source in self._ranges]
        self.sizes = sorted({graph.size for graph in self._listed}.union(*spans))

    @property
    def has_fixed_members(self) -> bool:
        return bool(self._families or self._listed)

    def can_list(self, n: int) -> bool:
        return all(part.graph_class.can_list(n) for part in self._at(n))

    def members(self, n: int, tick: Tick) -> Iterator[Graph]:
        for part in self._at(n):
            yield from part.members(tick)
        yield from (graph for graph in self._listed if graph.size == n)

    def admits(self, graph: Graph) -> bool:
        return graph.is_connected() and any(self.within(source, graph) for source in self.open)

    def within(self, source: ClassRange, graph: Graph) -> bool:
        """Whether a connected graph belongs to this open class."""
        known = source.graph_class
        test = known.surely_contains or known.contains
        fits = source.low <= graph.size <= source.high and graph.edge_count <= max(
            known.most_edges(graph.size), graph.size - 1
        )
        return fits and test is not None and test(graph) and source.passes(graph)

    def draw_size(self, source: ClassRange, rng: random.Random, below: float = math.inf) -> int:
        """Each doubling of the size is as likely as the next, and the largest size has a share of its own."""
        high = int(max(source.low, min(source.high, below - 1, _LARGEST_MADE)))
        low = max(source.low, min(high, _SMALL))
        if rng.random() < 0.1:
            return high
        return max(low, min(high, int(math.exp(rng.uniform(math.log(low), math.log(high + 1))))))

    def draw_fixed(self, rng: random.Random) -> Graph | None:
        if self._listed and (not self._families or rng.random() < 0.5):
            return next(self._unread, None) or rng.choice(self._listed)
        source = rng.choice(self._families)
        n = self.draw_size(source, rng)
        if source.grammar:
            return next(self._drawn(source, n, rng), None)
        members = list(itertools.islice(source.at(n).members(self._tick), 1000))
        return rng.choice(members) if members else None

    def fixed_below(self, size: int) -> Iterator[Graph]:
        """The members that are not made up, smallest first."""
        for n in itertools.takewhile(lambda n: n < size, self.sizes):
            for part in self._at(n):
                if part.grammar:  # it may have too many to list
                    yield from dict.fromkeys(self._drawn(part, n, random.Random(n)))
                elif not part.graph_class.contains:
                    yield from part.members(self._tick)
            yield from (graph for graph in self._listed if graph.size == n)

    def _drawn(self, source: ClassRange, n: int, rng: random.Random) -> Iterator[Graph]:
        for _ in range(_DRAWS):
            self._tick()
            graph = source.grammar and random_member(source.grammar, n, rng)
            if graph and source.low <= graph.size <= source.high and source.passes(graph):
                yield graph

    def _at(self, n: int) -> list[ClassRange]:
        return [source.at(n) for source in self._ranges if source.low <= n <= source.high]
