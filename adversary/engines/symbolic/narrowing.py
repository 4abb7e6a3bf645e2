"""Conditions on the agent's surroundings that every member of a class meets. They keep the search near that class.

The diagram of all members would be far too large: that of the triangle-free graphs fills gigabytes at 8 vertices.
"""

from adversary.engines.symbolic.diagrams import Diagrams, Set
from games.classes.inclusions import greatest_degree


class Narrowing:
    """No condition. In each method, so many `seats` are in use."""

    def on_vertex(self, diagrams: Diagrams, seat: int, seats: int) -> Set:
        """Of a vertex that the agent enters, or starts on."""
        return diagrams.true

    def on_edge(self, diagrams: Diagrams, one: int, other: int, seats: int) -> Set:
        """Of an edge that the agent crosses."""
        return diagrams.true


class _NoTriangle(Narrowing):
    def on_edge(self, diagrams: Diagrams, one: int, other: int, seats: int) -> Set:
        thirds = (seat for seat in reversed(range(seats)) if seat not in (one, other))
        return ~diagrams.union(diagrams.cube((diagrams.edge(one, seat), diagrams.edge(other, seat))) for seat in thirds)


class _FewNeighbors(Narrowing):
    def __init__(self, degree: int) -> None:
        self._degree = degree

    def on_vertex(self, diagrams: Diagrams, seat: int, seats: int) -> Set:
        """Each true variable of a row stands for another neighbor."""
        row = tuple(sorted(diagrams.row(seat, seats)))
        return ~diagrams.at_least(row, self._degree + 1) if self._degree < len(row) else diagrams.true


def narrowing_of(name: str) -> Narrowing:
    degree = greatest_degree(name)
    return _NoTriangle() if name == "triangle-free" else Narrowing() if degree is None else _FewNeighbors(degree)
