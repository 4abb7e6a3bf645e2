"""A published algorithm that happens to win gives `bound` a first upper bound."""

import contextlib
from collections.abc import Iterator, Sequence
from random import Random

import attrs

from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.checkers.saved_theorem import accept
from adversary.synthesis.solvers.candidates import Examiner
from adversary.synthesis.solvers.rule_lines import Find
from adversary.synthesis.solvers.space import MAX_PALETTE, Space
from adversary.synthesis.whole_classes.appraisal import hunted_loss, theorem_for
from games.graph import Graph
from games.rules import STOP, Failure, LegalAction, View, decide
from games.set_kinds import WholeClass
from strategies.base import Strategy
from strategies.catalog import load_strategy
from strategies.rules import Rules

_FEW_COLORS = ("tree-cycle3", "tree", "small-dfs:3", "cactus4", "square-path", "blocks5", "one-bit", "general6")
_HUNT, _PROOF = 100_000, 1_500_000


def published_find(members: Sequence[Graph], space: Space, budget: Budget) -> Find | None:
    """The one with the fewest colors that wins on the members and obeys the restrictions."""
    if space.caps:
        return None
    examiner, wins = Examiner(members, space.model), []
    with contextlib.suppress(*LIMITS), budget.part(min(budget.remaining / 4, 20)) as part:
        for name in (*_FEW_COLORS, "dfs", f"dfs-n:{max(members[-1].size, 5)}"):
            if (strategy := load_strategy(name)).memory > space.model.memory:
                continue

            def candidate(view: View, strategy: Strategy = strategy) -> LegalAction | None:
                move = decide(strategy, view, space.model)
                if isinstance(move, Failure) or (move is not STOP and move.paint > MAX_PALETTE):
                    return None
                palette = attrs.evolve(space, colors=0 if move is STOP else move.paint)
                return move if move in palette.choices(palette.slot(view)) else None

            refuting, table, _ = examiner.examine(candidate, 1, part)
            if not refuting:
                colors = max((move.paint for move in table.values() if move is not STOP), default=0)
                wins.append(Find(attrs.evolve(space, colors=colors), table))
    return min(wins, key=lambda find: find.space.colors, default=None)


def published_theorems(whole: WholeClass, space: Space, budget: Budget) -> Iterator[tuple[Rules, Theorem]]:
    """Those that can be proved for the class, roughly by their colors. Restrictions rule them all out."""
    for name in () if space.caps or space.restrictions else _FEW_COLORS:
        strategy = load_strategy(name)
        is_allowed = strategy.recolor <= space.model.recolor and strategy.memory <= space.model.memory
        if not is_allowed or hunted_loss(strategy, whole, _HUNT, Random(0), budget):
            continue
        if theorem := theorem_for(strategy, whole, _PROOF, budget)[0]:
            rules = accept(bytes(theorem), budget).rules
            rules.comment = f"The built-in {name}, proved for {whole.label}."
            yield rules, theorem
