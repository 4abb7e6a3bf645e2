"""`prove`: attempts at a proof and a hunt take turns."""

import time
from typing import Annotated

from adversary.base import options as o
from adversary.base.options import Kind, Option
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.runtime.resources import worker_count
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Theorem
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS
from adversary.engines.oracle import Oracle
from adversary.engines.question import Question
from adversary.judging.hunt.api import DEFAULT_SECONDS, Hunter
from adversary.prover.result import Proving
from adversary.prover.routes import Routes, announce
from games.classes.inclusions import has_method
from games.set_kinds import WholeClass
from games.sets import Graphs, require_whole_class
from strategies.caps import caps_of

_CLASS_HELP = "A class without sizes, as in `trees` or `mine.grammar`; `all:2..` leaves out the single vertex."
_CLASS = Option(Kind.GRAPHS, _CLASS_HELP, "CLASS", python_type="str, path or Grammar")
_HEAD_START = 8.0  # seconds for a promising proof, before the hunt loads its compiled engine
_HUNTED_SIZE, _HUNTED_FAMILY_SIZE, _GREATEST_HUNTED_SIZE = 60, 200, 3000
_SHORT_HUNT = 5.0  # seconds, where there is no method of proof


@o.checked
def prove(
    strategy: o.Strategy,
    graphs: Annotated[Graphs, _CLASS],
    *,
    recolor: o.Recolor = None,
    seconds: o.Seconds = DEFAULT_SECONDS,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Proving:
    """Prove that a strategy wins on every member of a class, at every size, or find a play that it loses.

    The result's `verdict` is "proved" with a `theorem`, "refuted" with a `counterexample`, or "unknown".
    """
    budget = Budget(seconds, max_memory, progress)
    prover = Prover(Oracle.of(strategy, recolor, budget), require_whole_class(graphs), worker_count(workers), budget)
    with budget.running():
        prover.run()
    return prover.result(budget.limit)


class Prover:
    def __init__(self, oracle: Oracle, whole: WholeClass, workers: int, budget: Budget) -> None:
        self._oracle, self._whole, self._budget = oracle, whole, budget
        self._routes = Routes(oracle, whole, budget, counting=1, detour=1 / 8)  # counting is quick if it succeeds
        self._hunted = whole.up_to(self._hunted_size())
        self._hunter = Hunter(Question(oracle, workers=workers), 0, budget)
        self._theorem: Theorem | None = None

    def _hunted_size(self) -> int:
        """Large enough for a vertex to have more neighbors of a color than the strategy counts."""
        caps = caps_of(self._oracle.strategy)
        counted = max([*caps.listed, caps.rest or 0]) if caps else 0
        usual = _HUNTED_SIZE if self._whole.graph_class.contains else _HUNTED_FAMILY_SIZE
        return max(usual, min(2 * counted + 10, _GREATEST_HUNTED_SIZE), self._whole.low + 10)

    def run(self) -> None:
        announce(self._whole)
        self._hunter.begin(self._hunted)
        if self._hunter.glance():
            return
        while self._routes.open:
            began, self._theorem = time.monotonic(), self._routes.round()
            if self._theorem:
                return
            head_start = 0 if self._routes.all[0].is_over else min(_HEAD_START, self._budget.remaining / 2)
            if self._budget.elapsed > head_start and self._hunter.take_turn(max(time.monotonic() - began, 1)):
                return
        seconds = self._budget.seconds or DEFAULT_SECONDS
        is_hopeless = seconds == DEFAULT_SECONDS and not has_method(self._whole.name)
        self._only_hunt(_SHORT_HUNT if is_hopeless or not self._routes.all else seconds)

    def _only_hunt(self, seconds: float) -> None:
        until, turn = self._budget.elapsed + seconds, 1.0
        while not self._hunter.is_settled and (left := until - self._budget.elapsed) > 0:
            if self._hunter.take_turn(min(turn, left)):
                return
            turn *= 2

    def result(self, limit: str | None) -> Proving:
        hunt, theorem = self._hunter.result(self._hunted, limit), self._theorem
        verdict = Verdict.REFUTED if hunt.counterexample else Verdict.PROVED if theorem else Verdict.UNKNOWN
        obstacle, situation = self._obstacle() if verdict is Verdict.UNKNOWN else (None, ())
        return Proving(
            verdict=verdict,
            **self._oracle.described,
            on=self._whole.label,
            theorem=theorem,
            counterexample=hunt.counterexample,
            smallest=hunt.smallest,
            reach=None if theorem else hunt.exhausted_up_to,
            obstacle=obstacle,
            situation=situation,
            limit=limit or ("no way to a proof is left" if verdict is Verdict.UNKNOWN else None),
            direct=None if theorem else self._direct_theorem(),
        )

    def _direct_theorem(self) -> str | None:
        strategy = self._oracle.strategy
        name = strategy.name.partition(":")[0].lower()
        return name if strategy.builtin and name in DIRECT_THEOREMS else None

    def _obstacle(self) -> tuple[str | None, tuple[str, ...]]:
        if not self._routes.all:
            return (
                "Degrees may be unbounded here, so a proof must know how far the function counts the neighbors of one "
                "color. Declare that, as in `mine.sees = 2`, or give a number for blank and for each color. The "
                "function is then shown only capped views.",
                (),
            )
        for route in self._routes.all:
            if stuck := route.stuck:
                through = f" through the class {route.graph_class}" * route.is_detour
                if not stuck.situation:
                    return f"There is no proof{through}: {stuck.trouble}.", ()
                broke = f"The proof{through} could not exclude this situation, in which {stuck.trouble}."
                return f"{broke} It need not arise in any play.", tuple(stuck.situation)
        return None, ()
