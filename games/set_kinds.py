"""The kinds of sets of graphs: a range of a class, a whole class, listed graphs, and a union."""

from __future__ import annotations

import copy
import heapq
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

import attrs

from games.classes import enumeration, inclusions, registry
from games.errors import InputError
from games.grammars.grammar import Grammar
from games.graph import Graph
from games.receipt import Receipt
from games.text import located

if TYPE_CHECKING:
    import networkx as nx

Predicate: TypeAlias = "Callable[[nx.Graph[Any]], object]"


@attrs.frozen
class ClassRange:
    """The members of a class with `low` to `high` vertices that pass the user's predicates."""

    name: str
    low: int
    high: int
    where: tuple[Predicate, ...] = ()
    shard: tuple[int, int] = registry.WHOLE
    grammar: Grammar | None = attrs.field(default=None, kw_only=True)

    @property
    def graph_class(self) -> registry.GraphClass:
        return registry.lookup(self.name, self.grammar)

    @property
    def label(self) -> str:
        sizes = self.high if self.low == self.high else f"{self.low if self.low > 1 else ''}..{self.high}"
        return f"{self.name}:{sizes}" + "".join(where_label(test) for test in self.where)

    def at(self, n: int) -> ClassRange:
        return attrs.evolve(self, low=n, high=n)

    def passes(self, graph: Graph) -> bool:
        return all(test(graph.to_networkx()) for test in self.where)

    def members(self, tick: registry.Tick = registry.no_tick) -> Iterator[Graph]:
        for n in range(self.low, self.high + 1):
            for graph in self.graph_class.members(n, self.shard, tick):
                if not self.where or self.passes(graph):
                    yield graph
                else:
                    tick()


@attrs.frozen
class WholeClass:
    """The members of a class with at least `low` vertices. They cannot be listed."""

    name: str
    low: int = 1
    grammar: Grammar | None = attrs.field(default=None, kw_only=True)

    @property
    def graph_class(self) -> registry.GraphClass:
        return registry.lookup(self.name, self.grammar)

    @property
    def label(self) -> str:
        return self.name if self.low == 1 else f"{self.name}:{self.low}.."

    @property
    def has_single_vertex(self) -> bool:
        return self.low == 1 and next(self.graph_class.members(1), None) is not None

    def up_to(self, n: int) -> GraphSet:
        return GraphSet((ClassRange(self.name, self.low, n, grammar=self.grammar),))

    def needs_sizes(self) -> InputError:
        name = self.name
        proving = f" For all sizes, use `adversary prove STRATEGY {self.label}`." * inclusions.has_method(name)
        return InputError(f"the class {self.label} needs sizes, as in {name}:7, {name}:3..7 or {name}:..7.{proving}")

    def require_member(self) -> None:
        """Nothing is to be proved of an empty class."""
        if self.low > self.graph_class.greatest_size:
            raise InputError(f"{self.label} is empty: no member has {self.low} or more vertices. Give {self.name}.")


@attrs.frozen
class Listed:
    """Graphs given one by one: a tuple in order of size, or a function that reads them from their beginning."""

    label: str
    graphs: tuple[Graph, ...] | Callable[[registry.Tick], Iterator[Graph]]
    receipt: Receipt | None = None  # of a file; that of a stream fills as it is read

    def members(self, tick: registry.Tick = registry.no_tick) -> Iterator[Graph]:
        return iter(self.graphs) if isinstance(self.graphs, tuple) else self.graphs(tick)


@attrs.frozen
class GraphSet:
    """A lazy set of graphs. Iterating it gives networkx graphs, smallest first."""

    sources: tuple[ClassRange | Listed, ...]
    may_be_empty: bool = False  # as a shard of a larger set may

    @property
    def label(self) -> str:
        labels = [source.label for source in self.sources]
        return " ".join(labels if len(labels) <= 12 else [*labels[:10], f"and {len(labels) - 10} more"])

    @property
    def classes(self) -> list[ClassRange]:
        return [source for source in self.sources if isinstance(source, ClassRange)]

    def require_listable(self) -> None:
        for source in self.classes:
            if not source.graph_class.can_list(source.high):
                with located(source.label):
                    enumeration.require_geng(source.high)

    def members(self, tick: registry.Tick = registry.no_tick) -> Iterator[Graph]:
        """Every graph; an input error if there is none, so that nothing holds vacuously."""
        self.require_listable()
        empty = not self.may_be_empty
        for graph in heapq.merge(*(source.members(tick) for source in self.sources), key=lambda graph: graph.size):
            empty = False
            yield graph
        if empty:
            raise self.emptiness()

    @property
    def receipts(self) -> tuple[Receipt, ...]:
        """What has been read from files so far."""
        listed = (source.receipt for source in self.sources if isinstance(source, Listed))
        return tuple(copy.copy(receipt) for receipt in listed if receipt and receipt.graphs)

    def emptiness(self) -> InputError:
        return InputError(f"{self.label} is empty: it holds no connected graph. Give other graphs or sizes.")

    def __iter__(self) -> Iterator[nx.Graph[Any]]:
        return (graph.to_networkx() for graph in self.members())


def where_label(test: Predicate) -> str:
    return f" where {getattr(test, '__name__', 'a predicate')}"
