"""What `synthesize`, `bound` and `repair` do alike before and after the search."""

from collections.abc import Sequence
from typing import Annotated

from adversary.interface.options import Kind, Option, whole
from adversary.results.verdict import Verdict
from adversary.results.wording import count
from adversary.runtime.budget import Budget
from adversary.synthesis.proof import Proof
from adversary.synthesis.space import MAX_PALETTE, RESTRICTIONS, Space, restrictions_named
from adversary.witness.check import check_proof_data
from games.errors import InputError
from games.graph import Graph
from games.sets import GraphSet
from strategies.base import model_of
from strategies.catalog import StrategyLike, load_strategy
from strategies.rules import Rules

_CHECKED_AT_ONCE = 50_000  # lemmas
_PALETTE, _RESTRICT = (
    "The palette is 1..K. Blank is not counted.",
    f"{', '.join(RESTRICTIONS)}; may be given several times.",
)
Colors = Annotated[int, Option(Kind.WHOLE, _PALETTE, "K", check=whole("colors", 0, MAX_PALETTE))]
Restrict = Annotated[Sequence[str], Option(Kind.TEXTS, _RESTRICT, "NAME", check=restrictions_named)]


def make_space(colors: int, recolor: bool | None, restrict: Sequence[str], sketch: StrategyLike | None) -> Space:
    rules = None if sketch is None else load_strategy(sketch)
    if rules is not None and not isinstance(rules, Rules):
        raise InputError("a sketch is a rule file; write its fixed moves as rules.")
    if rules is not None and rules.colors > colors:
        raise InputError(f"the sketch has {count(rules.colors, 'color')}, more than the palette; raise --colors.")
    return Space(colors, model_of(rules, recolor), restrictions_named(restrict), rules)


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
    return f"{count(space.colors, 'color')} ({space.model})"
