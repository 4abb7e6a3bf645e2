"""Agents with memory states. The Hypothesis tests of each engine draw such agents too."""

import json
import shutil
import sqlite3

import networkx as nx
import pytest
from support import SAMPLES, cli, cli_json, counting_moves, lines_of, long, verdict_on

from adversary import (
    STAY,
    STOP,
    InputError,
    Move,
    Strategy,
    Table,
    View,
    bound,
    check,
    game_graph,
    hunt,
    load_play,
    load_run,
    load_strategy,
    parse_rules,
    prove,
    repair,
    run,
    score,
    show,
    synthesize,
    verify,
)

ONE_BIT = str(load_strategy("one-bit")).split("\n")
ENGINES = ["plain", "compiled", "symbolic"]


def swapped():
    """With the rules for `head +head` and `head +neigh` in the other order."""
    lines = list(ONE_BIT)
    at = next(index for index, line in enumerate(lines) if line.split()[:2] == ["head", "+head"])
    lines[at : at + 2] = lines[at + 1], lines[at]
    return parse_rules("\n".join(lines), name="swapped")


def there_and_back(view):
    return STOP if view.memory == 2 else Move(0, 0, memory=view.memory + 1)


there_and_back.memory = 3


@pytest.mark.parametrize("engine", ["compiled", "symbolic"])
def test_one_bit_holds(engine):
    result = verify("one-bit", "all:..7", engine=engine)
    assert (result.verdict, result.cases, result.to_json()["memory_states"]) == ("holds", 6781, 2)


@pytest.mark.parametrize(("size", "failing"), [(4, 2), (5, 25), long(6, 298)])
def test_one_bit_with_two_rules_swapped(size, failing):
    assert verify(swapped(), f"all:{size}", all_cases=True).failing_cases == failing


def test_one_bit_is_proved_for_all_graphs():
    theorem = prove("one-bit", "all").theorem
    assert check(theorem).message.startswith("one-bit (recolor, 2 memory states, 4 colors) wins on every connected")
    assert prove(swapped(), "all").verdict == "refuted"


def test_spare_states_hide_no_strategy():
    assert synthesize("square-paths:..8", 3, memory_states=2, shorten=0, seconds=240).verdict == "found"


@pytest.mark.long
def test_two_colors_and_one_bit_explore_trees():
    found = synthesize("trees:2..10", 2, memory_states=2, shorten=0)
    assert (found.verdict, found.strategy.memory, found.strategy.recolor) == ("found", 2, False)
    assert verify(parse_rules(str(found.strategy)), "trees:2..9", engine="plain").verdict == "holds"
    general = synthesize("trees", 2, memory_states=2, shorten=0)
    assert (
        general.verdict == "found" and "2 memory states, 2 colors) wins on every tree" in check(general.theorem).message
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_a_loop_needs_the_state_to_repeat(engine):
    assert verify(there_and_back, "all:2", engine=engine).verdict == "holds"
    endless = counting_moves(parse_rules("colors: 0\n* -> keep blank"), 3)
    loss = verify(endless, "all:2", engine=engine).counterexample
    assert (loss.failure, loss.walk, loss.memory) == ("loop", (0, 1, 0, 1, 0, 1, 0), (0, 1, 2, 0, 1, 2, 0))


def test_a_stay_may_change_the_state_alone():
    rules = "colors: 0\nmemory: a b\n@a * -> keep stay @b\n@b * -> "
    assert verify(parse_rules(rules + "stop"), "all:1").verdict == "holds"
    assert verify(parse_rules(rules + "keep stay @a"), "all:1").counterexample.failure == "loop"


def test_many_states_and_many_colors_on_the_compiled_engine():
    counted = counting_moves(load_strategy("dfs"), 1024)
    assert verify(counted, "cycles:300", start=0, engine="compiled").verdict == "holds"
    assert "room for 1,022 colors" in verify(counted, "paths:1100", start=0, engine="compiled").limit


@pytest.mark.long
def test_a_hunt_finds_a_fault_that_only_a_long_count_shows():
    tree = counting_moves(load_strategy("tree"), 60)

    def tired(view):
        return STOP if view.memory == 59 else tree(view)

    tired.memory = 60
    loss = hunt(tired, "trees:..80", seconds=30).counterexample
    assert (len(loss.graph), loss.memory[-1], check(loss).verdict) == (31, 59, "valid")


def test_a_function_is_proved_with_its_states():
    rules = load_strategy(SAMPLES / "rules-v2.rules")

    def mine(view):
        return rules(view)

    mine.memory, mine.sees = ["even", "odd"], 1
    assert lines_of(prove(mine, "trees").theorem)[0]["memory_names"] == ["even", "odd"]


def test_a_table_has_the_states_that_it_names():
    table = Table({View(0, [0], state): there_and_back(View(0, [0], state)) for state in range(3)})
    assert (table.memory, verify(table, "all:2").verdict, score(table, "all:2").scores[0].memory_states) == (
        3,
        "holds",
        3,
    )


@pytest.mark.parametrize(
    ("declared", "state", "words"),
    [
        (None, 1, "mine.memory = 2"),
        ({}, 1, "declares no memory"),
        (2, 2, "only the states 0 to 1"),
        (2, -1, "whole number"),
        (2, "scan", "whole number"),
        (2, True, "whole number"),
        *((bad, 0, "number of states") for bad in (-1, True, 1.5, 10**9, ["a", "a"])),
        *((nothing, 1, "declares no memory") for nothing in (0, False, "none")),
    ],
)
def test_a_function_with_a_bad_state(declared, state, words):
    def mine(view):
        return Move(0, 0, memory=state)

    mine.memory = declared
    with pytest.raises(InputError, match=words):
        verify(mine, "all:2")


def test_a_users_class_with_a_cache_called_memory_or_too_few_states():
    class Cached(Strategy):
        name, inner = "cached", load_strategy("tree")

        def __init__(self):
            self.memory = {}

        def explain(self, view):
            return self.memory.setdefault(view, self.inner.explain(view))

    assert verify(Cached(), "trees:..5").verdict == "holds"
    assert verify(Cached(), "all:3").counterexample.to_json()["version"] == 1
    Cached.inner = load_strategy("one-bit")
    with pytest.raises(InputError, match="declares no memory"):
        verify(Cached(), "all:..3", recolor=True)


def test_rule_files_read_back_and_take_states_by_name_or_number():
    rules = load_strategy("one-bit")
    again = parse_rules(str(rules).replace("@scan", "@0").replace("@clean", "@CLEAN"))
    assert (again.rules, again.memory_names) == (rules.rules, ("scan", "clean"))
    assert str(rules).startswith("# format: adversary-rules, version: 2")
    assert rules(View(0, [3], 1)) == Move(3, 3, memory=1) and rules(View(0, [0])) == Move(3, STAY)
    exact = parse_rules("memory: 2\ncolors: 1\n@1 0 [0] -> stop\n0 [0] -> 1 0\n@0 0 [0] -> 0 0")
    assert [exact(View(0, [0], state)) for state in (0, 1)] == [Move(1, 0), STOP]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("@a * -> stop", "line 2.*no `memory:` line"),
        ("memory: 0\n* -> stop", "line 2.*from 1 to"),
        ("memory:\n* -> stop", "from 1 to"),
        ("memory: 99999\n* -> stop", "1,024"),
        ("memory: a A\n* -> stop", "cannot name a memory state"),
        ("memory: 2\nmemory: 2", "twice"),
        ("memroy: 2", "Did you mean 'memory'"),
        ("memory: scan clean\n@scna * -> stop", "line 3.*Did you mean 'scan'"),
        ("memory: 2\n* -> 1 0 @2", "@0 to @1"),
        ("memory: 2\n@0 @1 * -> stop", "two memory states"),
        ("memory: 2\n* -> stop @1", "takes no memory state"),
        ("memory: 2\n@1 -> stop", "not a rule"),
    ],
)
def test_a_bad_rule_file(text, words):
    with pytest.raises(InputError, match=words):
        parse_rules(f"colors: 1\n{text}")


@pytest.mark.parametrize(
    "title", ["Memory: none needed", "memory: 0", "Memoryless: my try", "Memory free walk", "memo: a"]
)
def test_a_title_about_memory_is_still_a_title(title):
    assert str(parse_rules(f"{title}\ncolors: a@b\n* -> a@b 0")) == str(parse_rules("colors: a@b\n* -> a@b 0"))


def test_without_memory_nothing_speaks_of_it(tmp_path):
    results = [verify("tree", "all:3"), score("tree", "all:3"), prove("tree", "stars"), bound("paths:..4")]
    results += [synthesize("paths:3", 2, memory_states=1), repair("tree", "all:..3", 3), hunt("tree", "all:..9")]
    assert not [result for result in results if "memory" in json.dumps(result.to_json()) + str(result)]
    assert (repr(View(1, [0])), repr(Move(1, 0))) == ("View(color=1, neighbors=(0,))", "Move(paint=1, to=0)")
    assert {len(node) for node in game_graph("paths:3", "tree")} == {3}


def test_traces_figures_and_replays_show_the_state(tmp_path):
    loss = verify(swapped(), "all:4").counterexample
    assert "@scan head [" in str(loss) and "go to head @clean" in str(loss)
    for ending in ("svg", "tex", "html", "dot"):
        show(loss, tmp_path / f"a.{ending}")
        assert ("@1" if ending == "dot" else "@clean") in (tmp_path / f"a.{ending}").read_text()
    show(SAMPLES / "theorem-v2.theorem", tmp_path / "t.html")
    assert "In the memory state 1" in (tmp_path / "t.html").read_text()


def test_the_game_graph():
    game = game_graph("paths:2", there_and_back, start=0)
    assert nx.is_path(game, list(nx.topological_sort(game))) and len(game) == 5
    assert [data["memory"] for _, data in game.nodes(data=True) if data["player"] == "agent"] == [0, 1, 2]
    assert {node[3] for node in game_graph("paths:2", colors=0, memory_states=3)} == {0, 1, 2}


@pytest.mark.parametrize(
    "changes",
    [
        {"memory_states": 1},
        {"memory_states": 0},
        {"version": 1},
        {"memory": [0]},
        {"strategy": "one-bit", "builtin": True},
    ],
)
def test_a_changed_counterexample_is_invalid(tmp_path, changes):
    fields = json.loads((SAMPLES / "counterexample-v2.json").read_text())
    (tmp_path / "a.json").write_text(json.dumps(fields | changes))
    assert check(tmp_path / "a.json").verdict == "invalid"


def test_the_samples_open(tmp_path):
    for name in ("counterexample-v2.json", "play-v2.json", "proof-v3.proof", "theorem-v2.theorem"):
        assert (result := check(SAMPLES / name)).verdict == "valid" and "memory states" in result.message
    assert 1 in load_play(SAMPLES / "counterexample-v2.json").memory
    assert verify(SAMPLES / "rules-v2.rules", "trees:..7").verdict == "holds"
    stored = load_run(shutil.copytree(SAMPLES / "results-v2", tmp_path / "old"))
    assert [job.summary for job in stored.jobs] == ["2 colors and 2 memory states", "138 cases"]


def test_a_campaign_with_memory_has_results_of_version_2(tmp_path):
    done = run(SAMPLES / "campaign-v2.toml", tmp_path, workers=1)
    assert (done.verdict, json.loads((tmp_path / "results.json").read_text())["version"]) == ("done", 2)
    assert ("version", "2") in sqlite3.connect(tmp_path / "results.sqlite").execute("SELECT * FROM meta").fetchall()
    show(tmp_path, tmp_path / "a.md")
    assert "write-once, 2 memory states | 2 |" in (tmp_path / "a.md").read_text()


@pytest.mark.parametrize(
    ("spec", "states", "fewest"), [("paths:2", 2, 1), ("paths:2", 3, 0), ("paths:..5", 2, 2), ("cycles:..6", 4, 2)]
)
def test_fewest_colors(spec, states, fewest):
    result = bound(spec, memory_states=states)
    assert (result.lower, result.upper, result.memory_states) == (fewest, fewest, states)
    assert not fewest or f"{states} memory states" in check(result.proof).message


def test_a_proof_does_not_hold_for_other_states_or_another_order():
    header, *steps = lines_of(synthesize("paths:2", 0, memory_states=2).proof)
    assert [verdict_on([header | {"memory_states": n}, *steps]) for n in (2, 3)] == ["valid", "invalid"]
    header, *steps = lines_of((SAMPLES / "proof-v3.proof").read_bytes())
    assert "memory" in {step[0] for step in steps}
    for change in ({"version": 2}, {"order": []}, {"order": [[0, [0], 1], *header["order"]]}):
        assert verdict_on([header | change, *steps]) == "invalid"


def test_the_first_state_cannot_be_renamed():
    """Without state 1 nothing wins on one edge, so a step that rules it out would prove a falsehood."""
    header = lines_of(synthesize("paths:2", 0, memory_states=2).proof)[0] | {"memory_states": 3, "order": [[0, [0], 0]]}
    for variable, accepted in ((3, False), (4, True)):
        lines = [header, ["case", []], ["view", 0, [0], 0], ["memory", 0, variable], ["qed"]]
        assert ("line 5" in check("\n".join(map(json.dumps, lines)).encode()).message) == accepted


def test_a_repair_keeps_the_states_or_adds_some():
    mended = repair(swapped(), "all:..4", 4)
    assert (mended.verdict, mended.strategy.memory_names) == ("found", ("scan", "clean"))
    assert "memory" in mended.changes[0].to_json() and verify(mended.strategy, "all:..4").verdict == "holds"
    short = parse_rules("colors: 0\n* -> keep blank")
    assert [repair(short, "paths:2", 0, memory_states=n).verdict for n in (None, 3)] == ["impossible", "found"]
    assert repair("one-bit", "all:..3", 4, memory_states=1).strategy.memory == 1


def test_a_sketch_or_a_start_brings_its_states():
    assert synthesize("all:..4", 4, start_from="one-bit", shorten=0).memory_states == 2
    assert synthesize("all:..3", 4, start_from="one-bit", memory_states=1, shorten=0).strategy.memory == 1
    sketch = parse_rules("colors: 1\nmemory: out back\n@out blank +blank -> 1 blank @back")
    assert synthesize("paths:2", 1, sketch=sketch, shorten=0).strategy.memory_names == ("out", "back")
    with pytest.raises(InputError, match="raise --memory-states"):
        synthesize("paths:2", 1, sketch=sketch, memory_states=1)


def test_the_command_line():
    status, result = cli_json("synth", "paths:..5", "--colors", 1, "--memory-states", 2)
    assert (status, result["memory_states"], result["checked"]) == (1, 2, True)
    refused = cli("bound", "paths:3", "--memory-states", 0)
    assert refused.returncode == 2 and "from 1 to 64" in refused.stderr


@pytest.mark.parametrize("spec", ["all:..5", "trees:..9", "all"])
def test_a_proof_whose_order_has_views_that_never_arise(spec):
    assert synthesize(spec, 1, memory_states=3).checked


def test_a_sketch_of_one_state_binds_only_that_state():
    sketch = parse_rules("colors: 1\nmemory: 1\n@0 blank +1 -> 1 1")
    assert synthesize("paths:..3", 1, memory_states=3, sketch=sketch, shorten=0).verdict == "found"
    assert "@" not in str(sketch) and check(verify(sketch, "paths:2").counterexample).verdict == "valid"


def test_what_was_valid_without_memory_still_is():
    def mine(view):
        return STOP

    for mine.memory in (0, False, "none"):
        assert verify(mine, "all:1").verdict == "holds"
    assert parse_rules("colors: memory\nmemory => stop")(View(1, [])) is STOP


def test_scores_show_who_has_memory():
    result = score(["general6", "one-bit"], "all:3")
    assert "one-bit (2 memory states)" in str(result)
    assert [line.split(",")[-1] for line in result.to_csv().split()] == ["memory_states", "1", "1", "2", "2"]
