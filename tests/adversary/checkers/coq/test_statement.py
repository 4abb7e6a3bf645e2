"""What a referee must trust in Coq says what `games` and the Python strategies say."""

import itertools
import random
import re

import networkx as nx
import pytest
from support import ROOT, long

from adversary import graphs, load_strategy, parse_grammar
from adversary.base.runtime.budget import Budget
from adversary.checkers.coq.project import CLOSED, theories
from adversary.checkers.coq.running import Coq, CoqFailedError
from adversary.checkers.coq.terms import choice_term, graph_term, listed, rule_term
from adversary.checkers.saved_theorem import rule_entry
from adversary.checkers.theorem.statement import StatedRule
from games.classes.grammars import TEXTS
from games.grammars.members import members
from games.graph import Graph
from games.rules import STAY, STOP, Failure, Model, State, decide, judge_stop, opening, successors, view_in
from strategies.rules import COMPARISONS, Count, Exactly, Rule, Rules

pytestmark = pytest.mark.coq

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


def printed(modules, text):
    head = f"From Coq Require Import Arith List Permutation.\nFrom Adversary Require Import {modules}.\n"
    return Coq(Budget()).output({"Test.v": f"{head}Import ListNotations.\n{text}"})


@pytest.mark.parametrize("folders", ["guards", long(r"\w+")])
def test_no_theorem_has_an_assumption(folders):
    """Those at the top of a file rest on all that are within its sections."""
    texts = {
        found[1]: text for path, text in theories().items() if (found := re.fullmatch(rf"{folders}/(\w+).v", path))
    }
    names = [f"{module}.{name}" for module, text in texts.items() for name in re.findall(r"(?m)^Theorem (\w+)", text)]
    said = printed(" ".join(texts), "".join(f"Print Assumptions {name}.\n" for name in names))
    assert names and said.splitlines() == [CLOSED] * len(names)


@pytest.mark.long
def test_a_false_claim_is_refused():
    claim = "Goal wins two_colors for_trees {}. now apply (wins_by_search 10). Qed."
    assert printed("Game Plays Examples", claim.format("path")) == ""
    with pytest.raises(CoqFailedError):
        printed("Game Plays Examples", claim.format("triangle"))


def term(value):
    if isinstance(value, list):
        return f"[{'; '.join(map(term, value))}]"
    return f"({', '.join(map(term, value))})" if isinstance(value, tuple) else str(value)


def optional(value):
    return "None" if value is None else f"(Some {term(value)})"


def random_rule(rng, colors, states):
    color, state = (lambda: rng.choice([None, *range(colors + 1)])), (lambda: rng.choice([None, *range(states)]))
    tests = tuple(Count(color(), rng.choice(list(COMPARISONS)), rng.randrange(3)) for _ in range(rng.randrange(3)))
    if rng.random() < 0.1:
        tests = (Exactly(tuple(sorted(rng.choices(range(colors + 1), k=rng.randrange(3))))),)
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
    stated = (StatedRule(*rule_entry(rule, colors), rule.state, rule.next_state) for rule in rules.rules)
    given = (
        f"(Build_model {colors} {str(model.recolor).lower()}) (following {listed(map(rule_term, stated))}) "
        f"({graph_term(graph)}) {start} "
        f"(Build_state nat (fun v => nth v {term(list(state.coloring))} 0) "
        f"{here} {term(sorted(visited))} {state.memory})"
    )
    return f"Goal turn 20 {given} = {optional(expected)}. now vm_compute. Qed.\n", kind


def test_the_step_is_that_of_the_plain_rules():
    examples, kinds = zip(*map(random_case, itertools.repeat(random.Random(0), 400)), strict=True)
    assert set(kinds) == {"won", "move", *Failure}
    assert printed("Game", TURN + "".join(examples)) == ""


def derivation(grammar, calls, fresh, rng):
    """A random one, as Coq's proof of `builds`, and its edges. The vertices are drawn from `fresh`."""
    if not calls:
        return "apply builds_nothing", []
    (part, arguments, repeated), *rest = calls
    is_late = len(fresh) < 40
    if repeated and (is_late or rng.random() < 0.5):
        proof, edges = derivation(grammar, rest, fresh, rng)
        return f"apply builds_no_more; [reflexivity | {proof}]", edges
    choice = grammar.smallest[part][1] if is_late else rng.choice(grammar.choices(part))
    names = [*arguments, *(fresh.pop(0) for _ in choice.new)]
    below = [(call.part, [names[i] for i in call.arguments], call.repeated) for call in choice.calls]
    inner, inner_edges = derivation(grammar, below, fresh, rng)
    later, later_edges = derivation(grammar, calls if repeated else rest, fresh, rng)
    step = f"eapply (builds_by_choice _ _ _ ({choice_term(choice)}) {listed(names[choice.parameters :])})"
    proof = f"{step}; [simpl; tauto | easy | easy | easy | {inner} | {later}]"
    return proof, [*((names[a], names[b]) for a, b in choice.edges), *inner_edges, *later_edges]


MEMBERSHIP = """
Ltac same_members := apply NoDup_Permutation; [now apply distinct_true .. | intro; cbn; lia].
Ltac is_member derivation :=
  do 2 eexists; split; [derivation | split; [same_members |]];
  setoid_rewrite <- in_vertices; apply Forall_forall; repeat (constructor; [same_members |]); constructor.
"""
GRAMMARS = {**TEXTS, **{path.stem: path.read_text() for path in (ROOT / "experiments").glob("grammars/*.grammar")}}


@pytest.mark.long
def test_the_members_of_a_grammar_are_members_in_coq():
    rng, goals = random.Random(0), MEMBERSHIP
    for grammar in (parse_grammar(GRAMMARS[name]) for name in sorted(GRAMMARS) for _ in range(3)):
        proof, edges = derivation(grammar, [(0, [], False)], fresh := list(range(44)), rng)
        graph = Graph(fresh[0], edges)
        known = members(grammar, graph.size, lambda: None) if graph.size <= 8 else [graph]
        assert any(nx.is_isomorphic(graph.to_networkx(), other.to_networkx()) for other in known)
        goals += f"Goal built_by {listed(map(choice_term, grammar.productions))} ({graph_term(graph)}).\n"
        goals += f"is_member ltac:({proof}). Qed.\n"
    assert printed("Views Grammars", goals) == ""


def reached_views(strategy, on):
    model, views = Model(strategy.recolor), set()
    for graph in (Graph(len(member), member.edges) for member in graphs(on)):
        seen = set(states := [opening(graph, start) for start in range(graph.size)])
        for state in states:
            views.add(view := view_in(graph, state))
            if (move := decide(strategy, view, model)) is not STOP:
                states += (fresh := set(successors(graph, state, move)) - seen)
                seen |= fresh
    return sorted(views)


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "algorithm", "sets"),
    [
        ("dfs", "dfs", ["all:..6"]),
        *((f"dfs-n:{n}", f"(dfs_n {n})", [f"all:{n}"]) for n in (5, 6, 7)),
        ("recolorer", "recolorer", ["all:..6", "cycles:..12", "ladders:12", "square-paths:14"]),
        ("small-dfs:3", "(small_dfs 3)", ["circumference-3:..8", "paths:12"]),
        ("small-dfs:4", "(small_dfs 4)", ["circumference-4:..7", "paths:16"]),
        ("small-dfs:6", "(small_dfs 6)", ["all:..6", "paths:24"]),
    ],
)
def test_an_algorithm_answers_as_its_python_form_on_all_views_that_plays_reach(name, algorithm, sets):
    strategy = load_strategy(name)
    views = sorted({view for on in sets for view in reached_views(strategy, on)})
    goals = ""
    for some in (views[at : at + 200] for at in range(0, len(views), 200)):
        asked = listed(f"Build_view {view.color} (tally {listed(reversed(view.neighbors))})" for view in some)
        answers = listed("Stop" if move is STOP else f"Move {move.paint} {move.to}" for move in map(strategy, some))
        goals += f"Goal map (decide (running {algorithm}) tt) {asked} = {answers}. now vm_compute. Qed.\n"
    assert len(views) > 20 and printed("Game Algorithms", goals) == ""
