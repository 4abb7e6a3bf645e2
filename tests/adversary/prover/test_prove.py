"""`prove` as users meet it."""

import json

import pytest
from support import SAMPLES, cli, cli_json

import adversary
from adversary import (
    STAY,
    STOP,
    InputError,
    Move,
    Rules,
    Table,
    View,
    check,
    load_strategy,
    parse_rules,
    prove,
    run,
    show,
    verify,
)
from adversary.base.runtime.budget import Budget
from adversary.display.show.explaining.invariant import _shades
from adversary.engines.oracle import Oracle
from adversary.prover.api import Prover
from adversary.prover.routes import Routes
from games.set_kinds import WholeClass
from strategies.base import Algorithm, Caps, Explanation

TREE_RULES = """colors: 3
blank +1 -> 2 stay
blank +2 -> 3 stay
blank    -> 1 stay
* +blank -> keep blank
1 +3     -> keep 3
2 +1     -> keep 1
3 +2     -> keep 2
*        -> stop
"""


def tree_function():
    tree = load_strategy("tree")
    return lambda view: STOP if len(view.neighbors) >= 5000 else tree(view)


@pytest.mark.parametrize(
    ("strategy", "graph_class", "through"),
    [
        *(
            (name, "trees", "trees")
            for name in ("tree", "small-dfs:3", "tree-cycle3", "cactus4", "blocks5", "recolorer")
        ),
        ("tree-cycle3", "cycles", "cycles"),
        ("blocks5", "ladders", "ladders"),
        ("tree", "paths:2..", "paths:2.."),
        ("tree", "circumference-2", "trees"),
        ("cactus4", "joined-caterpillars", "cacti:2.."),
    ],
)
def test_known_theorems(strategy, graph_class, through):
    result = prove(strategy, graph_class)
    assert (result.verdict, result.on, result.theorem.on, result.limit) == ("proved", graph_class, through, None)


def test_the_command_line(tmp_path):
    code, result = cli_json("prove", "general6", "all", "--save", tmp_path / "t")
    assert (code, result["verdict"], result["theorem"]["bytes"]) == (0, "proved", (tmp_path / "t").stat().st_size)
    code, checked = cli_json("check", tmp_path / "t")
    sentence = "general6 (recolor, 5 colors) wins on every connected graph, from every start, against every adversary."
    assert (code, checked) == (0, {"verdict": "valid", "kind": "theorem", "message": sentence})
    show(tmp_path / "t", tmp_path / "t.html")
    page = (tmp_path / "t.html").read_text()
    assert (
        sentence in page and "The path, head1 and head2 vertices are connected." in page and "-&gt; neigh head1" in page
    )


def test_a_wrong_strategy_is_refuted_on_the_smallest_graph(tmp_path):
    code, result = cli_json("prove", "square-path-printed", "square-paths", "--save", tmp_path / "lost.json")
    assert (code, result["counterexample"]["graph6"], result["smallest"]) == (1, "EzKW", True)
    assert check(tmp_path / "lost.json").verdict == "valid"


def test_a_rule_that_counts_far():
    rules = parse_rules(TREE_RULES.replace("\n", "\nblank blank>=70 -> stop\n", 1))
    assert prove(rules, "paths").verdict == "proved"
    result = prove(rules, "stars")
    assert (result.verdict, len(result.counterexample.graph)) == ("refuted", 71)


def test_a_function_without_caps_is_proved_only_at_bounded_degree():
    assert prove(tree_function(), "paths").verdict == "proved"
    result = prove(tree_function(), "trees", seconds=0.5)
    assert (result.verdict, result.theorem) == ("unknown", None) and "mine.sees = 2" in str(result)


def test_a_function_with_caps_is_shown_capped_views_by_every_engine():
    function = tree_function()
    assert verify(function, "stars:5001", start=0, engine="plain").verdict == "refuted"
    function.sees = 1
    assert prove(function, "trees").verdict == "proved"
    seen = set()

    def watching(view):
        seen.update(map(view.neighbors.count, view.neighbors))
        return function(view)

    watching.sees = (2, 1, 1, 1)
    for engine in ("plain", "compiled"):
        assert verify(watching, "stars:6", engine=engine).verdict == "holds"
    assert seen == {1, 2}


@pytest.mark.parametrize(
    ("sees", "message"), [("2", "whole number"), ((1, 1), "no cap for it"), ((1, 0, 1, 1), "hides")]
)
def test_bad_caps(sees, message):
    def function(view):
        return Move(1, 0) if 0 in view.neighbors else Move(2, 1)

    function.sees = sees
    with pytest.raises(InputError, match=message):
        verify(function, "paths:2")


def test_a_function_that_was_capped_for_a_larger_class_is_named_so():
    routes = Routes(Oracle.of(tree_function(), None, Budget()), WholeClass("paths"), Budget(), counting=1, detour=1)
    route = next(route for route in routes.all if route.graph_class == "trees")
    assert "with counts capped at 2' (write-once, 3 colors) wins on every tree" in str(route.advance(10**5))


def test_only_a_built_in_is_believed_about_its_caps():
    copied = Algorithm(lambda view: Explanation(tree_function()(view), ""), caps=Caps((), 1))
    assert prove(copied, "trees", seconds=0.3).verdict == "unknown"


@pytest.mark.long
def test_a_color_that_occurs_only_between_stays():
    general6 = load_strategy("general6")

    def detour(view):
        return Move(6, STAY) if view.color == 0 else general6(View(view.color % 6, view.neighbors))

    detour.recolor, detour.sees = True, (1, 1, 0, 1, 1, 1, 0)
    assert "(recolor, 6 colors) wins on every connected graph" in str(prove(detour, "all").theorem)


def test_the_page_tells_unvisited_from_blank():
    said = [_shades(["blank", "path"], shades) for shades in ([0, 1], [0, 2], [2])]
    assert said == ["path or visited and blank", "blank", "unvisited"]


def test_a_table_has_no_answer_beyond_its_views():
    table = Table({View(0, [0] * k): Move(1, 0) for k in (1, 2, 3)} | {View(0, []): STOP})
    assert prove(table, "stars").verdict == "refuted"


@pytest.mark.long
def test_unknown_shows_the_situation_in_the_users_colors():
    rules = parse_rules(TREE_RULES.replace("colors: 3", "colors: red green blue\nred green>=300 -> keep red"))
    prover = Prover(Oracle.of(rules, None, budget := Budget()), WholeClass("stars"), 1, budget)
    prover._routes.all[0].advance(100_000)
    text = str(prover.result("the time is up"))
    assert "in which the strategy's move is illegal" in text and "300 or more green" in text


def test_a_loss_in_a_larger_class_refutes_nothing(monkeypatch):
    monkeypatch.setattr("games.classes.inclusions.is_counted", "all".__eq__)  # as if `complete` had no method
    cliques = parse_rules("colors: 2\nblank -1 -> 1 stay\n1 +blank -> keep blank\n1 -> stop\nblank -> 2 1")
    result = prove(cliques, "complete", seconds=1.5)
    assert (result.verdict, result.counterexample) == ("unknown", None)
    assert result.obstacle.startswith("There is no proof through the class all: the strategy loses there")


@pytest.mark.parametrize("limits", [{"seconds": 0.05}, {"max_memory": "300k", "seconds": 2}])
def test_a_limit_is_unknown(limits):
    result = prove("general6", "all", **limits)
    assert (result.verdict, result.theorem) == ("unknown", None) and result.limit


def test_sizes_and_their_lack_point_to_the_other_command(tmp_path):
    (tmp_path / "trees").mkdir()
    assert "adversary prove STRATEGY trees" in cli("verify", "tree", "trees", cwd=tmp_path).stderr
    with pytest.raises(InputError, match="adversary prove STRATEGY all:2"):
        verify("dfs", "all:2..")
    for given in ("trees:..8", "g6:Bw", ["trees", "paths"]):
        with pytest.raises(InputError, match="use `verify`"):
            prove("tree", given)
    with pytest.raises(InputError, match="Did you mean"):
        prove("tree", "tres")
    assert "adversary prove tree trees" in str(verify("tree", "trees:..4"))
    assert "prove" not in str(verify("tree", "g6:Bg"))


def test_a_campaign(tmp_path):
    (tmp_path / "mine.rules").write_text(TREE_RULES)
    job = '[[job]]\ncommand = "prove"\nstrategy = "mine.rules"\ngraphs = "{}"\nexpect = "{}"\n'
    (tmp_path / "c.toml").write_text(job.format("trees", "proved") + job.format("all", "refuted"))
    done = run(tmp_path / "c.toml", tmp_path / "out", workers=1)
    assert done.verdict == "done" and "every size of trees" in str(done)
    assert [check(done.folder / job.witnesses[0]).kind for job in done.jobs] == ["theorem", "counterexample"]
    show(done, tmp_path / "report.html")
    assert ">theorem</a>" in (tmp_path / "report.html").read_text()


def test_names_stay_text(tmp_path):
    rules = parse_rules(TREE_RULES)
    theorem = prove(Rules(rules.rules, colors=3, color_names=("i&lt;", "b", "c"), name="<script>\x1b"), "trees").theorem
    show(theorem, tmp_path / "t.html")
    page = (tmp_path / "t.html").read_text()
    assert page.count("<script>") == 1 and "&lt;script&gt;" in page  # one is the replay's own
    assert "\x1b" not in str(check(theorem))


@pytest.mark.parametrize("name", ["theorem-v1.theorem", "theorem-counting-v1.theorem"])
def test_the_released_format(name):
    assert check(SAMPLES / name).verdict == "valid"


def test_the_same_input_gives_the_same_file(tmp_path):
    for seed in "12":
        cli("prove", "cactus4", "trees", "--save", tmp_path / seed, env={"PYTHONHASHSEED": seed})
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert json.loads(cli("check", tmp_path / "1", "--json").stdout)["verdict"] == "valid"


@pytest.mark.parametrize(("name", "colors"), [("max-degree-0", 0), ("max-degree-1", 1), ("max-degree-1:2..", 1)])
def test_a_finite_class_is_settled(name, colors):
    fewest = adversary.bound(name)
    assert (fewest.verdict, fewest.lower, check(fewest.theorem).verdict) == ("found", colors, "valid")
    assert prove(fewest.strategy, name).theorem.on == name
    assert prove("dfs", name).verdict == "proved"


def test_an_empty_class_has_no_theorem():
    with pytest.raises(InputError, match="is empty"):
        prove("dfs", "max-degree-1:3..")


def test_a_class_without_a_method(caplog):
    assert prove("tree", "grids").verdict == "refuted"
    assert "no method of proof for grids" in caplog.text
    for name, has_method in ("grids", False), ("ladders", True):
        with pytest.raises(InputError) as refusal:
            adversary.verify("dfs", name)
        assert ("prove" in str(refusal.value)) == ("prove" in str(adversary.verify("dfs", f"{name}:4"))) == has_method
