"""The two-player game graph, as a networkx DiGraph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from games.description import met_on
from games.errors import InputError
from games.graph import Graph
from games.rules import BLANK, STOP, Decision, LegalMove, Model, View, options_at, view_at

if TYPE_CHECKING:
    import networkx as nx


class Node(NamedTuple):
    """A turn of the agent, or with `to`, of the adversary, who then picks a neighbor of that color."""

    coloring: tuple[int, ...]
    position: int
    to: int | None = None


class NodeWithMemory(NamedTuple):
    """The same in a game with memory. At the adversary's turn, the agent has already changed its state."""

    coloring: tuple[int, ...]
    position: int
    to: int | None
    memory: int


def build(
    graph: Graph, starts: Iterable[int], decisions: Callable[[View], Sequence[Decision]], model: Model, max_nodes: int
) -> nx.DiGraph[Any]:
    """All that is reachable from the starts, when the agent may take any of `decisions(view)`."""
    import networkx as nx

    def node_of(coloring: tuple[int, ...], position: int, to: int | None, memory: int) -> Node | NodeWithMemory:
        return NodeWithMemory(coloring, position, to, memory) if model.memory > 1 else Node(coloring, position, to)

    def shown(memory: int) -> dict[str, int]:
        return {"memory": memory} if model.memory > 1 else {}

    game: nx.DiGraph[Any] = nx.DiGraph()
    waiting = [node_of((BLANK,) * graph.size, start, None, 0) for start in starts]
    game.graph["starts"] = tuple(waiting)
    game.add_nodes_from(waiting)
    for node in waiting:
        coloring, position = node.coloring, node.position
        view = view_at(graph, coloring, position, node.memory if isinstance(node, NodeWithMemory) else 0)
        game.add_node(node, player="agent", coloring=coloring, position=position, view=view, **shown(view.memory))
        try:
            decided = decisions(view)
        except InputError as error:
            met_on(error, graph, _walk_to(game, node))
            raise
        for decision in decided:
            if not isinstance(decision, LegalMove):
                game.nodes[node]["end"] = "stop" if decision is STOP else decision.value
                continue
            painted = (*coloring[:position], decision.paint, *coloring[position + 1 :])
            turn = node_of(painted, position, decision.to, decision.memory)
            game.add_node(turn, player="adversary", coloring=painted, position=position, **shown(decision.memory))
            game.add_edge(node, turn, paint=decision.paint, to=decision.to, **shown(decision.memory))
            for option in options_at(graph, coloring, position, decision.to):
                after = node_of(painted, option, None, decision.memory)
                if after not in game:
                    waiting.append(after)
                game.add_edge(turn, after)
        if len(game) > max_nodes:
            raise InputError(f"the game graph has over {max_nodes:,} nodes; use a smaller graph, or raise max_nodes.")
    return game


def _walk_to(game: nx.DiGraph[Any], node: Node | NodeWithMemory) -> list[int]:
    import networkx as nx

    _, turns = nx.multi_source_dijkstra(game, game.graph["starts"], node)
    return [turn.position for turn in turns if turn.to is None]
