"""`play`, `list NAME`, and what traces and messages tell the user."""

import json

import networkx as nx
import pytest
from hypothesis import given
from support import cli, cli_json, connected_graphs, examples, random_strategies, seeds

from adversary import (
    InputError,
    Move,
    check,
    game_graph,
    hunt,
    load_play,
    load_strategy,
    parse_rules,
    play,
    prove,
    run,
    score,
    synthesize,
    verify,
)
from games.description import describe
from games.graph import Graph
from games.play import NotAPlayError, replay
from games.rules import Model
from strategies.catalog import BUILT_INS, source_of


@examples(100)
@given(random_strategies, connected_graphs(), seeds)
def test_a_play_is_a_valid_one_and_is_won_where_all_are(strategy, graph, seed):
    result = play(strategy, graph, seed=seed, start=seed % len(graph))
    assert check(result.play).verdict == "valid" and result.walk[0] == seed % len(graph)
    assert (result.verdict == "lost") == (result.failure is not None)
    assert result.verdict == "won" or verify(strategy, graph, start=result.walk[0], engine="plain").verdict == "refuted"


def test_the_seed_decides_the_picks_and_the_start_has_the_users_name():
    graph = nx.complete_graph("abcde")
    walks = [play("dfs", graph, start="c", seed=seed).walk for seed in (0, 0, 1, 2, 3)]
    assert walks[0] == walks[1] and len(set(walks)) > 2 and {walk[0] for walk in walks} == {"c"}


def test_the_command(tmp_path):
    status, result = cli_json("play", "tree", "paths:3", "--start", 2, "--save", tmp_path / "p.json")
    assert (status, result["verdict"], result["walk"]) == (0, "won", [2, 1, 0, 1, 2])
    (tmp_path / "printed.json").write_text(json.dumps(result))
    assert load_play(tmp_path / "p.json").walk == load_play(tmp_path / "printed.json").walk == (2, 1, 0, 1, 2)
    lost, several = cli("play", "tree", "cycles:3"), cli("play", "tree", "trees:5")
    assert (lost.returncode, lost.stdout[:5], several.returncode) == (1, "lost:", 2) and "one graph" in several.stderr


def test_a_limit_and_a_campaign(tmp_path):
    result = play("tree", "paths:5000", max_memory="1M")
    assert (result.verdict, result.to_json()["walk"]) == ("unknown", None)
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "play"\nstrategy = "dfs"\ngraphs = "cycles:4"\nexpect = "won"')
    done = run(tmp_path / "c.toml", tmp_path / "out", workers=1)
    assert (done.verdict, done.jobs[0].summary, len(done.jobs[0].witnesses)) == ("done", "won after 6 moves", 1)


def test_list_prints_rules_that_load_or_the_source():
    assert parse_rules(cli("list", "one-bit").stdout).rules == load_strategy("one-bit").rules
    assert "def small_dfs(" in cli_json("list", "small-dfs-printed:4")[1]["text"]
    assert "no rule file" in cli("list", "tree").stderr
    refused = cli("list", "genral6")
    assert refused.returncode == 2 and "Did you mean 'general6'" in refused.stderr


@pytest.mark.parametrize("name", BUILT_INS)
def test_every_built_in_has_its_source(name):
    is_rules = hasattr(load_strategy(f"{name}:5" if BUILT_INS[name].parameter else name), "rules")
    assert source_of(name).is_file() and (source_of(name).suffix == ".rules") == is_rules


def test_saving_nothing_is_said(tmp_path):
    (tmp_path / "old.json").write_text("old")
    done = cli("verify", "dfs", "all:3", "--save", tmp_path / "old.json")
    assert all(words in done.stderr for words in ("Nothing was saved", "does not belong", "adversary play"))
    assert (done.returncode, (tmp_path / "old.json").read_text()) == (0, "old")


def test_a_loss_names_the_way_out():
    repainted = str(verify("general6", "paths:2", recolor=False))
    assert "`recolor: yes`" in repainted and "--recolor" in repainted
    assert "recolor: yes" not in str(verify(lambda view: Move(1, 5), "paths:2"))
    eager = parse_rules("colors: 1\n* -> 1 blank")
    assert "give all:2..5" in str(verify(eager, "all:..5")) and "give trees:2..9" in str(hunt(eager, "trees:..9"))
    assert "give all:2..\n" in str(prove(eager, "all")) and "one vertex" not in str(verify(eager, "all:2..5"))


def fragile(view):
    if view.color == 3 and view.neighbors.count(4) == 2:
        raise ZeroDivisionError
    return load_strategy("dfs")(view)


@pytest.mark.parametrize(
    "search",
    [
        *(
            lambda engine=engine: verify(fragile, "all:6", engine=engine)
            for engine in ("plain", "compiled", "symbolic")
        ),
        lambda: verify(fragile, "all:9", engine="symbolic"),
        lambda: score(fragile, "all:6"),
        lambda: game_graph(nx.Graph([(0, 1), (1, 2), (2, 3), (2, 4), (3, 5), (4, 6)]), fragile),
        lambda: hunt(fragile, "trees:40..50", seconds=60),
        lambda: play(fragile, nx.Graph([(0, 1), (1, 2), (2, 3), (2, 4), (3, 5), (4, 6)])),
    ],
)
def test_an_exception_comes_with_the_graph_and_the_walk(search):
    with pytest.raises(InputError, match="ZeroDivisionError") as raised:
        search()
    *_, where, _, walked = str(raised.value).split("\n")
    graph, walk = Graph.parse(where.partition("g6:")[2][:-1]), list(map(int, walked.split()[1:]))
    assert str(raised.value).count("The view arises") == 1
    with pytest.raises(InputError, match="ZeroDivisionError"):
        replay(load_strategy(fragile), graph, walk, Model())
    with pytest.raises(NotAPlayError, match="ends before"):
        replay(load_strategy(fragile), graph, walk[:-1], Model())


def test_an_exception_that_does_not_recur_keeps_its_walk():
    def fault_of(strategy):
        with pytest.raises(InputError, match="ZeroDivisionError") as raised:
            verify(strategy, "all:6", engine="compiled", workers=1)
        return str(raised.value).split("\n")[-3:]

    asked = []

    def once(view):
        asked.append(view)
        return fragile(view) if asked.count(view) == 1 else load_strategy("dfs")(view)

    assert fault_of(once) == fault_of(fragile)


def test_a_hunt_blames_no_view_from_outside_its_class():
    def for_paths(view):
        assert len(view.neighbors) <= 2
        return load_strategy("tree")(view)

    assert hunt(for_paths, "max-degree-2:30..40", seconds=60).counterexample.failure


def test_a_function_names_its_colors():
    def mine(view):
        return load_strategy("tree")(view)

    mine.colors = ["red", "green", "blue"]
    loss = verify(mine, "cycles:3").counterexample
    assert "paint green" in str(loss) and loss.to_json()["color_names"] == mine.colors
    mine.colors = 3
    assert "paint 2" in str(verify(mine, "cycles:3"))


@pytest.mark.parametrize(
    ("strategy", "graph"),
    [
        ("one-bit", "complete:12"),
        ("recolorer", "grids:25"),
        ("square-path", "square-paths:70"),
        ("general6", nx.star_graph(["a name of some length " * 3 + str(n) for n in range(9)])),
    ],
)
def test_a_trace_keeps_to_100_columns(strategy, graph):
    assert max(map(len, str(play(strategy, graph).play).split("\n"))) <= 100


def test_a_trace_has_each_rule_that_fired_once():
    text = str(play("one-bit", "cycles:4").play)
    assert text.count("line 12 ") > 1 and text.count("head +head -> path head @scan") == 1


def test_a_hunt_on_trees_reports_trees():
    tried = hunt("tree", "trees:30..60", seconds=2).tried
    assert "tree" in tried and tried.keys() <= {"tree", "mutation"}


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (nx.path_graph(1), "a single vertex"),
        (nx.path_graph(3), "a path of 3 vertices"),
        (nx.cycle_graph(3), "a triangle"),
        (nx.cycle_graph(4), "a cycle of 4 vertices"),
        (nx.star_graph(3), "a star of 4 vertices"),
        (nx.complete_graph(4), "a clique of 4 vertices"),
        (nx.lollipop_graph(3, 1), "a graph of 4 vertices and 4 edges (0-1 0-2 1-2 2-3)"),
        (nx.balanced_tree(2, 3), "a tree of 15 vertices"),
    ],
)
def test_graphs_in_words(graph, words):
    assert describe(Graph.from_networkx(graph)) == words


def test_a_proofs_graphs_are_described():
    result = synthesize("paths:..5", 2)
    assert "DhC  a path of 5 vertices" in str(result) and "DhC  a path of 5 vertices" in str(check(result.proof))
