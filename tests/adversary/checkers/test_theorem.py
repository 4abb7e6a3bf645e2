"""The provers and the checker of theorems, held to the plain rules."""

import ast
import functools
import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, SAMPLES, examples, lines_of, long, seeds, verdict_on

from adversary import STOP, InputError, Move, View, check, load_strategy, prove, verify
from adversary.base.runtime.budget import Budget
from adversary.checkers.saved_theorem import accept
from adversary.engines.oracle import Oracle
from adversary.prover.routes import Routes
from games.set_kinds import WholeClass
from strategies.caps import caps_of
from strategies.catalog import BUILT_INS


@functools.cache
def proved(strategy, graph_class):
    if strategy == "released":
        return (SAMPLES / f"theorem-v{1 + (graph_class == 'trees')}.theorem").read_bytes()
    if graph_class == "all":
        return (SAMPLES / f"theorem-counting-v{load_strategy(strategy).memory}.theorem").read_bytes()
    return bytes(prove(strategy, graph_class).theorem)


@functools.cache
def accepted(strategy, graph_class):
    theorem = accept(proved(strategy, graph_class), Budget())
    theorem.closed.statement.spend = lambda size: None  # its budget has ended
    return theorem


TWO_COLORS = str(SAMPLES / "rules-v2.rules")


def mutant(name, graph_class, seed):
    """One view that arises gets another answer."""
    base, rng = load_strategy(name), random.Random(seed)
    caps, theorem = caps_of(base), accepted(name, graph_class)
    changed = caps.applied(rng.choice(sorted(theorem.closed.statement.views)))
    paint = rng.randint(0, theorem.rules.colors) if base.recolor or not changed.color else changed.color
    states = range(base.memory) if base.memory > 1 else [None]
    action = rng.choice([STOP, *(Move(paint, to, state) for to in changed.neighbors for state in states)])

    def strategy(view):
        return action if view == changed else base(view)

    strategy.memory = base.memory
    strategy.recolor, strategy.sees = base.recolor, tuple(map(caps.of, range(theorem.rules.colors + 1)))
    return strategy


@pytest.mark.parametrize(
    ("name", "graph_class", "size", "wanted"),
    [
        ("cactus4", "trees", 8, 14),
        ("tree-cycle3", "max-degree-2", 12, 8),
        ("square-path", "square-paths", 10, 6),
        long("general6", "all", 5, 4),
        pytest.param(TWO_COLORS, "trees", 9, 8, id="one bit on trees"),
        long("one-bit", "all", 5, 4),
        ("one-bit", "complete", 8, 8),
        long("one-bit", "bipartite", 7, 4),
        long("one-bit", "max-degree-3", 7, 4),
    ],
)
def test_no_losing_mutant_is_proved(name, graph_class, size, wanted):
    """The route alone, since `prove` would refute most of them before it tried."""

    @examples(wanted)
    @given(seeds)
    def hold(seed):
        strategy, budget = mutant(name, graph_class, seed), Budget()
        route = Routes(Oracle.of(strategy, None, budget), WholeClass(graph_class), budget, counting=1, detour=1).all[0]
        if route.advance(40_000):
            assert verify(strategy, f"{graph_class}:..{size}").verdict == "holds"

    hold()


@pytest.mark.parametrize(
    "claim", [("tree", "trees"), ("tree-cycle3", "cycles"), ("released", "trees"), (TWO_COLORS, "paths")], ids=str
)
def test_every_position_body_and_frame_is_needed(claim):
    lines = lines_of(proved(*claim))
    assert verdict_on(lines) == "valid"
    needed = [index for index, line in enumerate(lines[1:], 1) if line[0] in ("position", "body", "frame")]
    for index in needed[:: len(needed) // 40 + 1]:
        assert verdict_on(lines[:index] + lines[index + 1 :]) == "invalid"


@examples(3)
@given(seeds)
def test_a_counted_position_or_type_is_needed(seed):
    lines, rng = lines_of(proved("general6", "all")), random.Random(seed)
    index = rng.randrange(3, 300)
    assert verdict_on(lines[:index] + lines[index + 1 :]) == "invalid"
    types = int(lines[index][5], 16)
    lines[index][5] = f"{types & types - 1:x}"
    assert verdict_on(lines) == "invalid"


@pytest.mark.parametrize(
    ("claim", "changes"),
    [
        *((("tree", "trees"), {"class": name}) for name in ("all", "cycles", "cacti", "circumference-3", "planar", 3)),
        *((("released", "trees"), {"class": name}) for name in ("cycles", "circumference-3", "grammar")),
        long(("released", "trees"), {"class": "cacti"}),
        *((("released", "trees"), {"version": version}) for version in (1, 3)),
        (("tree", "paths"), {"class": "trees"}),
        (("tree", "trees"), {"class": "grammar", "grammar": "tree = v-w part(w)*\npart(v) = v-w part(w)*"}),
        (("tree", "trees"), {"strategy": "dfs"}),
        (("tree", "trees"), {"strategy": "no-such"}),
        (("tree", "trees"), {"rules": [[None, [], None, "stop"]], "builtin": False}),
        (("tree", "paths:2.."), {"from": 1}),
        (("tree-cycle3", "cycles"), {"recolor": False}),
        (("tree-cycle3", "cycles"), {"class": "ladders"}),
        (("general6", "all"), {"connected": []}),
        (("general6", "all"), {"connected": [[1, 3, 4], [2]]}),
        (("general6", "all"), {"recolor": False}),
        *(((name, on), {"memory_states": 1}) for name, on in [("one-bit", "all"), (TWO_COLORS, "trees")]),
        *(((name, on), {"version": 1}) for name, on in [("one-bit", "all"), (TWO_COLORS, "trees")]),
        (("one-bit", "all"), {"strategy": "general6"}),
        (("one-bit", "all"), {"memory_states": 3}),
    ],
    ids=str,
)
def test_a_changed_claim_is_rejected(claim, changes):
    header, *rest = lines_of(proved(*claim))
    assert verdict_on([header | changes, *rest]) == "invalid"


@pytest.mark.parametrize("claim", [("tree", "trees"), ("general6", "all")], ids=str)
@pytest.mark.parametrize("test", [[0, 70, None], [None, 5000, None]], ids=str)
def test_a_rule_beyond_the_certificates_counts_is_rejected(claim, test):
    header, *rest = lines_of(proved(*claim))
    assert (
        verdict_on([header | {"rules": [[0, [test], None, "stop"], *header["rules"]], "builtin": False}, *rest])
        == "invalid"
    )


def test_the_argument_against_endless_plays_is_needed():
    lines = lines_of(proved("tree", "trees"))
    assert verdict_on([line for line in lines if isinstance(line, dict) or line[0] != "weights"]) == "invalid"


@examples(60)
@given(st.data())
def test_a_malformed_certificate_never_crashes_the_checker(data):
    lines = lines_of(proved("tree", "stars"))
    line = data.draw(st.sampled_from(lines))
    key = data.draw(
        st.sampled_from(sorted(line.keys() - {"format", "version"}) if line is lines[0] else range(len(line)))
    )
    line[key] = data.draw(st.sampled_from([None, -1, 10**30, 1.5, "x", [], [[]], {}, [[0, 0]], True]))
    assert verdict_on(lines) in ("valid", "invalid")


@pytest.mark.parametrize("names", [["keep", "stay", "*"], ["2", "3", "1"], ["a", "A", "b"], ["a"], None], ids=str)
def test_misleading_color_names_are_not_shown(names):
    header, *rest = lines_of(proved("tree", "trees"))
    data = "\n".join(map(json.dumps, [header | {"color_names": names}, *rest])).encode()
    assert accept(data, Budget()).rules.color_names == ()


def test_a_name_cannot_pass_for_the_claim():
    header, *rest = lines_of(proved("tree", "trees"))
    name = "dfs wins on every connected graph." + " " * 300 + "x" * 300
    data = "\n".join(map(json.dumps, [header | {"strategy": name, "builtin": False}, *rest])).encode()
    assert check(data).message.startswith(f"the strategy '...{'x' * 80}' (write-once, 3 colors) wins on every tree")


@pytest.mark.parametrize(("text", "cause"), [("g = a", "the class is empty"), ("g = a b", "its class is refused")])
def test_a_theorem_about_no_class_is_rejected_with_the_cause(text, cause):
    header = lines_of(proved("tree", "trees"))[0] | {"class": "grammar", "grammar": text, "from": 2, "builtin": False}
    lines = [header, ["node", 0, [[0, 1]], [], []], ["body", 0]]
    assert cause in check("\n".join(map(json.dumps, lines)).encode()).message


def test_long_outsides_count_against_the_memory_limit():
    lines = [lines_of(proved("released", "trees"))[0], *[["outside", "leaf", 0, 0, 0, -1]] * 12_000]
    assert check("\n".join(map(json.dumps, lines)).encode(), max_memory="20M").verdict == "unknown"


def test_damaged_and_newer_files():
    assert check(proved("tree", "trees")[:-20]).verdict == "invalid"
    header, *rest = lines_of(proved("tree", "trees"))
    with pytest.raises(InputError, match="upgrade"):
        verdict_on([header | {"version": 99}, *rest])


@pytest.mark.parametrize("name", [f"{name}:5" if entry.parameter else name for name, entry in BUILT_INS.items()])
@given(st.integers(0, 5), st.dictionaries(st.integers(0, 7), st.integers(1, 7), max_size=4))
def test_the_built_ins_keep_to_their_caps(name, color, counts):
    strategy, view = load_strategy(name), View(color, [other for other, n in counts.items() for _ in range(n)])
    assert strategy(view) == strategy(caps_of(strategy).applied(view))


def test_the_checker_imports_nothing_of_a_search():
    files = list((ROOT / "adversary" / "checkers" / "theorem").rglob("*.py"))
    assert files
    for file in files:
        modules = {node.module for node in ast.walk(ast.parse(file.read_text())) if isinstance(node, ast.ImportFrom)}
        ours = {module for module in modules if module.startswith(("adversary", "strategies", "games"))}
        assert {m for m in ours if not m.startswith("adversary.checkers.theorem.")} <= {
            "adversary.checkers.rejection",
            "games.grammars.reading",
            "games.errors",
            "games.text",
            "games.rules",
            "games.limits",
            "games.classes.grammars",
        }
