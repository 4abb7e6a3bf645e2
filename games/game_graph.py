"""The two-player game graph, as a networkx DiGraph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from games.errors import InputError
from games.graph import Graph
from games.rules import BLANK, STOP, Decision, LegalMove, View, options_at, view_at

if TYPE_CHECKING:
    import networkx as nx


class Node(NamedTuple):
    """A turn of the agent, or with `to`, of the adversary, who then picks a neighbor of that color."""

    coloring: tuple[int, ...]
    position: int
    to: int | None = None


def build(
    graph: Graph, starts: Iterable[int], decisions: Callable[[View], Sequence[Decision]], max_nodes: int
) -> nx.DiGraph[Any]:
    """All that is reachable from the starts, when the agent may take any of `decisions(view)`."""
    import networkx as nx

    game: nx.DiGraph[Any] = nx.DiGraph()
    waiting = [Node((BLANK,) * graph.size, start) for start in starts]
    game.graph["starts"] = tuple(waiting)
    game.add_nodes_from(waiting)
    for node in waiting:
        coloring, position, _ = node
        view = view_at(graph, coloring, position)
        game.add_node(node, player="agent", coloring=coloring, position=position, view=view)
        for decision in decisions(view):
            if not isinstance(decision, LegalMove):
                game.nodes[node]["end"] = "stop" if decision is STOP else decision.value
                continue
            painted = (*coloring[:position], decision.paint, *coloring[position + 1 :])
            turn = Node(painted, position, decision.to)
            game.add_node(turn, player="adversary", coloring=painted, position=position)
            game.add_edge(node, turn, paint=decision.paint, to=decision.to)
            for option in options_at(graph, coloring, position, decision.to):
                after = Node(painted, option)
                if after not in game:
                    waiting.append(after)
                game.add_edge(turn, after)
        if len(game) > max_nodes:
            raise InputError(f"the game graph has over {max_nodes:,} nodes; use a smaller graph, or raise max_nodes.")
    return game
