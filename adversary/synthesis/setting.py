"""What `synthesize`, `bound` and `repair` do alike before and after the search."""

from collections.abc import Sequence

from adversary.budget import Budget
from adversary.synthesis.proof import Proof
from adversary.synthesis.space import MAX_PALETTE, Space, restrictions_named
from adversary.verdict import Verdict
from adversary.witness.check import check_proof_data
from adversary.wording import count, model_name
from games.errors import InputError, whole_number
from games.graph import Graph
from games.sets import GraphSet
from strategies.catalog import StrategyLike, load_strategy
from strategies.rules import Rules

_CHECKED_AT_ONCE = 50_000  # lemmas


def make_space(colors: int, recolor: bool | None, restrict: Sequence[str], sketch: StrategyLike | None) -> Space:
    whole_number("colors", colors, 0, MAX_PALETTE)
    rules = None if sketch is None else load_strategy(sketch)
    if rules is not None and not isinstance(rules, Rules):
        raise InputError("a sketch is a rule file; write its fixed moves as rules.")
    if rules is not None and rules.colors > colors:
        raise InputError(f"the sketch has {count(rules.colors, 'color')}, more than the palette; raise --colors.")
    model = bool(rules and rules.recolor) if recolor is None else recolor
    return Space(colors, model, restrictions_named(restrict), rules)


def listed(chosen: GraphSet, budget: Budget) -> list[Graph]:
    members = []
    for graph in chosen.members(budget.check):
        budget.check()
        budget.claim(200 * graph.size + 40 * graph.edge_count)
        members.append(graph)
    return sorted(members, key=lambda graph: graph.size)


def confirm(proof: Proof, budget: Budget) -> bool:
    """Check a proof, unless that would take about as long as the search did. Says whether it was checked."""
    if proof.lemmas > _CHECKED_AT_ONCE:
        return False
    result = check_proof_data(bytes(proof), budget)
    if result.verdict is not Verdict.VALID:
        raise AssertionError(f"the checker rejects the solver's proof ({result.message}); please report this")
    return True


def describe(space: Space) -> str:
    return f"{count(space.colors, 'color')} ({model_name(space.recolor)})"
