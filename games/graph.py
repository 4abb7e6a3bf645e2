"""Graphs as the game needs them: vertices 0..n-1, with the user's names beside them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from games import graph6
from games.errors import InputError, as_integer, excerpt
from games.library_graphs import vertices_and_edges
from games.limits import check_size

if TYPE_CHECKING:
    import networkx as nx

Adjacency = tuple[tuple[int, ...], ...]


class DisconnectedError(InputError):
    """A graph that no agent can explore."""


class Graph:
    """A simple undirected graph. One made from a trusted graph6 code is decoded only when needed."""

    __slots__ = ("_adjacency", "code", "ids", "names", "size")

    def __init__(
        self, size: int, edges: Iterable[tuple[int, int]] = (), names: Sequence[Hashable] | None = None
    ) -> None:
        self.size = size
        self.names = None if names is None or list(names) == list(range(size)) else tuple(names)
        self.code: bytes | None = None
        self.ids: tuple[str, ...] = ()  # of a file whose labels are the names
        self._adjacency: Adjacency | None = _adjacency(size, edges)

    @classmethod
    def trusted(cls, code: bytes) -> Graph:
        """The graph of a well-formed graph6 code of at most 62 vertices."""
        graph = cls.__new__(cls)
        graph.size, graph.names, graph.ids, graph.code, graph._adjacency = code[0] - 63, None, (), code, None
        return graph

    @classmethod
    def parse(cls, code: str) -> Graph:
        """The graph of a graph6 or sparse6 code."""
        return cls.trusted(code.encode()) if graph6.is_short(code) else cls(*graph6.decode(code))

    @classmethod
    def named(cls, names: Iterable[Hashable], edges: Iterable[tuple[Hashable, Hashable]]) -> Graph:
        """Vertices are numbered in the order given; by value if every name is an integer."""
        order: list[Any] = [_plain(name) for name in names]
        check_size(len(order))
        if all(type(name) is int for name in order):
            order.sort()
        number = {name: index for index, name in enumerate(order)}
        return cls(len(order), ((number[a], number[b]) for a, b in edges), order)

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any]) -> Graph:
        """Or from a graph of Sage or igraph."""
        return cls.named(*vertices_and_edges(graph))

    @property
    def adjacency(self) -> Adjacency:
        if self._adjacency is None:
            assert self.code is not None
            self._adjacency = _adjacency(*graph6.decode(self.code.decode()))
        return self._adjacency

    @property
    def graph6(self) -> str:
        return self.code.decode() if self.code else graph6.encode(self.size, self.edges())

    @property
    def edge_count(self) -> int:
        if self.code:
            return sum((byte - 63).bit_count() for byte in self.code[1:])
        return sum(map(len, self.adjacency)) // 2

    def edges(self) -> Iterator[tuple[int, int]]:
        return ((a, b) for b, others in enumerate(self.adjacency) for a in others if a < b)

    def name(self, vertex: int) -> Hashable:
        return vertex if self.names is None else self.names[vertex]

    def vertex(self, name: Hashable) -> int:
        """The number of the vertex that the user calls `name`."""
        names = self.names or range(self.size)
        for spell in (lambda value: value, str):
            wanted = spell(name)
            for vertex, known in enumerate(names):
                if spell(known) == wanted:
                    return vertex
        if str(name) in self.ids:
            return self.ids.index(str(name))
        some = ", ".join(map(str, names[:8])) + (", ..." if self.size > 8 else "")
        raise InputError(f"a graph of size {self.size} has no vertex {excerpt(name)}; choose among {some}.")

    def reach(self, start: int) -> list[int]:
        """The component of `start`, in breadth-first order."""
        order, seen, adjacency = [start], {start}, self.adjacency
        for vertex in order:
            for other in adjacency[vertex]:
                if other not in seen:
                    seen.add(other)
                    order.append(other)
        return order

    def is_connected(self) -> bool:
        if self.code:
            return graph6.is_connected(self.code)
        return self.size > 0 and len(self.reach(0)) == self.size

    def playable(self) -> Graph:
        """This graph, if the game can be played on it."""
        if self.size == 0:
            raise InputError("the graph is empty; it needs at least one vertex.")
        if not self.is_connected():
            reached = set(self.reach(0))
            apart = next(vertex for vertex in range(self.size) if vertex not in reached)
            raise DisconnectedError(
                f"the graph is not connected: no path joins {excerpt(self.name(0))} and "
                f"{excerpt(self.name(apart))}. Connect it, or pass over the disconnected graphs of a "
                "collection with --skip-disconnected."
            )
        return self

    def to_networkx(self) -> nx.Graph[Any]:
        import networkx as nx

        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(self.names or range(self.size))
        graph.add_edges_from((self.name(a), self.name(b)) for a, b in self.edges())
        return graph

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and (self.adjacency, self.names) == (other.adjacency, other.names)

    def __hash__(self) -> int:
        return hash(self.adjacency)

    def __repr__(self) -> str:
        return f"Graph.parse({excerpt(self.graph6)})"


def _plain(name: Hashable) -> Hashable:
    """An integer of NumPy or Sage becomes one of Python, which is equal to it and can be stored."""
    is_foreign = not isinstance(name, int) and hasattr(name, "__index__")
    return number if is_foreign and (number := as_integer(name)) is not None and {name} == {number} else name


def _adjacency(size: int, edges: Iterable[tuple[int, int]]) -> Adjacency:
    around: list[list[int]] = [[] for _ in range(size)]
    for a, b in edges:
        around[a].append(b)
        around[b].append(a)
    return tuple([tuple(sorted(set(others))) for others in around])
