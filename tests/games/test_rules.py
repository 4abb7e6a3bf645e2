import networkx as nx
import pytest

from adversary import STAY, STOP, Failure, InputError, Move, View, game_graph
from games.graph import Graph
from games.play import NotAPlayError, replay
from games.rules import LegalMove, Model, decide

VIEW = View(0, (1, 0))


@pytest.mark.parametrize(
    ("by_color", "recolor", "decision"),
    [
        ({0: Move(2, 1)}, False, LegalMove(2, 1)),
        ({0: Move(0, 0)}, False, LegalMove(0, 0)),
        ({0: Move(2, 2)}, False, Failure.ILLEGAL_MOVE),
        ({}, False, Failure.UNDEFINED),
        ({0: Move(1, STAY), 1: Move(1, 0)}, False, LegalMove(1, 0)),
        ({0: Move(1, STAY), 1: Move(2, 0)}, False, Failure.ILLEGAL_MOVE),
        ({0: Move(1, STAY), 1: Move(2, 0)}, True, LegalMove(2, 0)),
        ({0: Move(1, STAY), 1: STOP}, False, STOP),
        ({0: Move(0, STAY)}, False, Failure.LOOP),
        ({0: Move(1, STAY), 1: Move(0, STAY)}, True, Failure.LOOP),
    ],
)
def test_one_turn(by_color, recolor, decision):
    assert decide(lambda view: by_color.get(view.color), VIEW, Model(recolor)) == decision


def test_a_loop_ends_where_coloring_and_position_first_repeat():
    trace = replay(lambda view: Move(0, 0), Graph(3, [(0, 1), (1, 2)]), [0, 1, 0, 1, 0], Model())
    assert (trace.failure, trace.walk, trace.loop_from) == (Failure.LOOP, (0, 1, 0), 0)


@pytest.mark.parametrize("walk", [[], [3], [0, 2], [0, 1]])
def test_replay_refuses_what_is_no_play(walk):
    with pytest.raises(NotAPlayError):
        replay(lambda view: Move(0, 0), Graph(3, [(0, 1), (1, 2)]), walk, Model())


def test_the_game_graph_of_a_strategy():
    game = game_graph("paths:2", "dfs", start=0)
    assert [game.nodes[node]["player"] for node in nx.topological_sort(game)] == ["agent", "adversary"] * 2 + ["agent"]
    assert nx.get_node_attributes(game, "end") == {((1, 1), 0, None): "stop"}
    assert not nx.is_directed_acyclic_graph(game_graph("cycles:3", "tree"))


def test_the_game_graph_of_a_palette():
    game = game_graph("paths:2", colors=1, recolor=True)
    assert sum(player == "agent" for _, player in game.nodes(data="player")) == 2**2 * 2
    assert all(game.nodes[a]["player"] != game.nodes[b]["player"] for a, b in game.edges)
    with pytest.raises(InputError, match="max_nodes"):
        game_graph("paths:6", colors=3, max_nodes=50)
