"""The nodes of the search, and the steps between them."""

from typing import NamedTuple

from adversary.engines.symbolic.diagrams import Counter, Diagrams, Set
from games.rules import BLANK

START = 0  # its seat


class SymbolicNode(NamedTuple):
    """The kept vertices, seat by seat. Beside a node, a diagram holds the graphs on which a play reaches it."""

    colors: tuple[int, ...]
    sides: tuple[int, ...]  # in a bipartite graph; otherwise all 0
    agent: int
    memory: int = 0


class SymbolicStep(NamedTuple):
    """A step may add a vertex in the first free seat, or forget one. Then the seats are renumbered."""

    target: SymbolicNode
    order: tuple[int, ...]  # by new seat, the old one
    seats: int  # in use before the step
    newcomer: Set | None = None  # what is required of the graphs once the new vertex is there
    forgotten: tuple[int, Counter] | None = None  # its seat, and the counter that takes it

    def forward(self, diagrams: Diagrams, graphs: Set) -> Set:
        if self.newcomer is not None:
            graphs = diagrams.emitted(graphs, self.seats, self.seats + 1, diagrams.unvisited) & self.newcomer
        elif self.forgotten:
            graphs = diagrams.absorbed(graphs, self.forgotten[0], self.seats, self.forgotten[1])
        return diagrams.renumbered(graphs, self.order)

    def back(self, diagrams: Diagrams, graphs: Set) -> Set:
        graphs = diagrams.numbered_back(graphs, self.order)
        if self.newcomer is not None:
            return diagrams.absorbed(graphs & self.newcomer, self.seats, self.seats + 1, diagrams.unvisited)
        if self.forgotten:
            return diagrams.emitted(graphs, self.forgotten[0], self.seats, self.forgotten[1])
        return graphs


def arranged(
    node: SymbolicNode, *, painted: int | None = None, without: int | None = None
) -> tuple[SymbolicNode, tuple[int, ...]]:
    """The node with its seats in their standard order, and that order. Many plays then share one node.

    After the start come the colors, and blank last. Within a color the agent's vertex is first, and one that was just
    painted goes to the end. Any order is right, but the size of the diagrams depends much on it.
    """
    colors, sides, agent, memory = node
    keys = [(color == BLANK, color, sides[seat], seat != agent, seat == painted) for seat, color in enumerate(colors)]
    order = (START, *sorted([seat for seat in range(1, len(colors)) if seat != without], key=keys.__getitem__))
    colors, sides = tuple([colors[seat] for seat in order]), tuple([sides[seat] for seat in order])
    return SymbolicNode(colors, sides, order.index(agent), memory), order
