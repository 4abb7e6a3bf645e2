"""The game in Coq: it builds without assumptions, and its step is that of `games`. `make coq` runs this."""

import itertools
import random
import re
import shutil
import subprocess

import networkx as nx
import pytest
from support import ROOT

from games.graph import Graph
from games.rules import STAY, STOP, Failure, Model, State, decide, judge_stop, successors, view_in
from strategies.rules import COMPARISONS, Count, Rule, Rules

pytestmark = [pytest.mark.long, pytest.mark.skipif(not shutil.which("coqc"), reason="needs coqc")]
SOURCES = [ROOT / "adversary" / "checkers" / "coq" / f"{name}.v" for name in ("Game", "Plays", "Examples")]
HEAD = (
    "From Coq Require Import Arith List.\nFrom Adversary Require Import Game Plays Examples.\nImport ListNotations.\n"
)

# A turn as `games` has it, with stays folded in. A won stop is Some [], and any loss None.
TURN = """
Definition shown (G : graph) (s : state nat) :=
  (map (coloring s) (vertices G), here s, filter (fun v => existsb (Nat.eqb v) (visited s)) (vertices G), memory s).
Fixpoint turn fuel m agent G start s := match fuel, step m agent G start s with
  | _, Won => Some []
  | S fewer, AdversaryPicks (t :: ts) =>
      if here t =? here s then turn fewer m agent G start t else Some (map (shown G) (t :: ts))
  | _, _ => None
  end.
"""


def coqc(folder, name):
    return subprocess.run(["coqc", "-Q", ".", "Adversary", name], cwd=folder, capture_output=True, text=True)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("coq")
    for source in SOURCES:
        shutil.copy(source, folder)
        assert (done := coqc(folder, source.name)).returncode == 0, done.stderr
    return folder


def run_in(library, text):
    (library / "Test.v").write_text(HEAD + text)
    return coqc(library, "Test.v")


def test_no_theorem_has_an_assumption(library):
    text = "".join(source.read_text() for source in SOURCES)
    names = re.findall(r"(?m)^\s*Theorem (\w+)", text)
    printed = run_in(library, "".join(f"Print Assumptions {name}.\n" for name in names)).stdout
    assert names and printed.splitlines() == ["Closed under the global context"] * len(names)
    assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Unset)\b", text)


def test_a_false_claim_is_refused(library):
    claim = "Goal wins two_colors for_trees {}. now apply (wins_by_search 10). Qed."
    assert [run_in(library, claim.format(graph)).returncode for graph in ("path", "triangle")] == [0, 1]


def term(value):
    if isinstance(value, list):
        return f"[{'; '.join(map(term, value))}]"
    return f"({', '.join(map(term, value))})" if isinstance(value, tuple) else str(value)


def optional(value):
    return "None" if value is None else f"(Some {term(value)})"


def rule_term(rule):
    bounds = [
        (test.color, 0 if test.comparison == "<=" else test.number, None if test.comparison == ">=" else test.number)
        for test in rule.tests
    ]
    tests = [f"Build_test {optional(color)} {least} {optional(most)}" for color, least, most in bounds]
    way = "stop" if rule.to == "stop" else "stay" if rule.to is STAY else f"(go {rule.to})"
    condition = f"{optional(rule.state)} {optional(rule.own)} {term(tests)}"
    return f"Build_rule {condition} {optional(rule.paint)} {way} {optional(rule.next_state)}"


def random_rule(rng, colors, states):
    color, state = (lambda: rng.choice([None, *range(colors + 1)])), (lambda: rng.choice([None, *range(states)]))
    tests = tuple(Count(color(), rng.choice(list(COMPARISONS)), rng.randrange(3)) for _ in range(rng.randrange(3)))
    to = rng.choice(["stop", STAY, *range(colors + 1), *range(colors + 1)])
    return Rule(rng.choice([None, color()]), tests, color(), to, state=state(), next_state=state())


def random_case(rng):
    """An example for Coq, and what kind of turn it is."""
    n, colors, model = rng.randint(1, 6), rng.randint(0, 3), Model(rng.random() < 0.6, rng.randint(1, 2))
    graph = Graph(n, nx.gnp_random_graph(n, 0.6, seed=rng).edges)
    rules = Rules([random_rule(rng, colors, model.memory) for _ in range(8)], colors=colors, memory=model.memory)
    here, start = rng.randrange(n), rng.randrange(n)
    visited = frozenset(v for v in range(n) if v in (here, start) or rng.random() < 0.8)
    state = State(tuple(rng.randint(0, colors) for _ in range(n)), here, visited, rng.randrange(model.memory))
    kind = decision = decide(rules, view_in(graph, state), model)
    if decision is STOP:
        kind = judge_stop(graph, start, here, len(visited)) or "won"
        expected = [] if kind == "won" else None
    elif isinstance(decision, Failure):
        expected = None
    else:
        after = sorted(successors(graph, state, decision), key=lambda other: other.position)
        kind, expected = "move", [(list(s.coloring), s.position, sorted(s.visited), s.memory) for s in after]
    given = (
        f"(Build_model {colors} {str(model.recolor).lower()}) (following {term(list(map(rule_term, rules.rules)))}) "
        f"(of_edges {n} {term(list(graph.edges()))}) {start} "
        f"(Build_state nat (fun v => nth v {term(list(state.coloring))} 0) "
        f"{here} {term(sorted(visited))} {state.memory})"
    )
    return f"Goal turn 20 {given} = {optional(expected)}. now vm_compute. Qed.\n", kind


def test_the_step_is_that_of_the_plain_rules(library):
    examples, kinds = zip(*map(random_case, itertools.repeat(random.Random(0), 400)), strict=True)
    assert set(kinds) == {"won", "move", *Failure}
    assert (done := run_in(library, TURN + "".join(examples))).returncode == 0, done.stderr
