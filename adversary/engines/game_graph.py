"""The game graph, for researchers to hold."""

from __future__ import annotations

import itertools
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from adversary.base.runtime.budget import Budget
from adversary.engines.oracle import Oracle
from games.errors import InputError, whole_number
from games.game_graph import build
from games.limits import MAX_MEMORY
from games.rules import STOP, Decision, Model, View, legal_moves
from games.sets import Graphs, graph_set
from strategies.catalog import StrategyLike

if TYPE_CHECKING:
    import networkx as nx


def game_graph(
    graph: Graphs,
    strategy: StrategyLike | None = None,
    *,
    colors: int | None = None,
    recolor: bool | None = None,
    memory_states: int | None = None,
    start: Hashable | None = None,
    max_nodes: int = 1_000_000,
) -> nx.DiGraph[Any]:
    """The two-player game on one graph, for a strategy or for all moves of a palette of `colors`.

    Nodes are tuples (coloring, position, to), with `to` None where the agent decides. They have the
    attributes `player`, `coloring` and `position`; the agent's also `view`, and `end` where a play can end.
    With memory, the state is a fourth part and the attribute `memory`.

    Args:
        graph (str, path or networkx graph): One graph, as in "cycles:4".
        strategy (str, path, function, dict or Strategy): The agent makes only its moves. Give this or `colors`.
        colors (int): The agent makes every legal move with the colors from 1 to this number.
        recolor (bool): Whether the agent may paint over a color; by default only if the strategy says so.
        memory_states (int): How many memory states go with `colors`; by default 1. A strategy has its own.
        start (vertex): Allow only this vertex as the start.
        max_nodes (int): Raise `InputError` if the game has more nodes than this.
    """
    if (strategy is None) == (colors is None):
        raise InputError("give either a strategy or a number of colors.")
    if strategy is not None and memory_states is not None:
        raise InputError("a strategy has its own memory states; give memory_states only with a number of colors.")
    board, *others = itertools.islice(graph_set(graph).members(), 2)
    if others:
        raise InputError("a game graph belongs to one graph; give a single one, as in 'paths:4'.")
    oracle = None if strategy is None else Oracle.of(strategy, recolor, Budget())
    palette = 0 if colors is None else whole_number("colors", colors, 0, 1000)
    states = 1 if memory_states is None else whole_number("memory_states", memory_states, 1, MAX_MEMORY)
    model = oracle.model if oracle else Model(bool(recolor), states)

    def decisions(view: View) -> list[Decision]:
        return [oracle.decide(view)] if oracle else [STOP, *legal_moves(view, palette, model)]

    return build(board, range(board.size) if start is None else [board.vertex(start)], decisions, model, max_nodes)
