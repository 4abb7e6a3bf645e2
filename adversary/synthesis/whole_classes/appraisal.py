"""Judging a candidate for a whole class: a graph that it loses on, or a theorem, or how far it holds."""

from random import Random

import attrs

from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.engines.oracle import Oracle
from adversary.engines.question import Question
from adversary.judging.hunt.exhaustion import Exhaustion
from adversary.judging.hunt.fuzzer import Fuzzer
from adversary.judging.hunt.probe import Prober
from adversary.judging.hunt.shrinker import Shrinker
from adversary.judging.hunt.territory import Territory
from adversary.prover.routes import Routes
from adversary.synthesis.finishing import Beyond
from games.classes import inclusions
from games.graph import Graph
from games.set_kinds import WholeClass
from strategies.base import Strategy

_HUNTED_SIZE, _HUNTED_FAMILY_SIZE = 40, 100


def _territory(whole: WholeClass, budget: Budget) -> Territory:
    usual = _HUNTED_SIZE if whole.graph_class.contains else _HUNTED_FAMILY_SIZE
    return Territory(whole.up_to(max(usual, whole.low + 20)), budget.check)


def provable_around(whole: WholeClass) -> WholeClass:
    """A theorem is about a grammar or a class that is counted, and it can leave out only the single vertex."""
    return attrs.evolve(whole, name=inclusions.provable(whole.name)[0], low=2 - whole.has_single_vertex)


def hunted_loss(strategy: Strategy, whole: WholeClass, effort: int, rng: Random, budget: Budget) -> Graph | None:
    """A small member on which the strategy loses. A unit of effort takes about a microsecond."""
    with budget.part() as part:
        oracle, territory = Oracle(strategy, None, part), _territory(whole, part)
        prober = Prober(oracle, rng, part)

        def go_on() -> bool:
            part.check()
            return prober.effort < effort

        if (found := Fuzzer(oracle, territory, prober, rng).run(go_on)) is None:
            return None
        shrinker = Shrinker(found[1], territory, prober, rng, part.check)
        shrinker.shrink(wander=False)
        return Graph(shrinker.best.graph.size, shrinker.best.graph.edges())


def theorem_for(strategy: Strategy, whole: WholeClass, work: int, budget: Budget) -> tuple[Theorem | None, bool]:
    """The theorem if about this much work gives one; and whether more work might."""
    with budget.part() as part:
        routes, theorem = Routes(Oracle(strategy, None, part), whole, part, counting=1 / 4, detour=1 / 4), None
        while not theorem and routes.open and routes.work < work:
            theorem = routes.round()
        return theorem, not theorem and bool(routes.open)


def reach_of(
    strategy: Strategy, whole: WholeClass, seconds: float, workers: int, budget: Budget
) -> tuple[Beyond, Graph | None]:
    """The sizes that can be verified in this time, and the smallest member that is lost, if there is one among them."""
    with budget.part() as part:
        question = Question(Oracle(strategy, None, part), workers=workers, shorten=False)
        exhaustion = Exhaustion(question, _territory(whole, part), part)
        exhaustion.run(seconds)
    held = max((n for tally in exhaustion.done for n in tally.by_size), default=whole.low - 1)
    loser = exhaustion.lost.loser if exhaustion.lost else None
    return Beyond(held, loser.size if loser else None, whole.low), loser
