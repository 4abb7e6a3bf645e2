"""`hunt`."""

from typing import TYPE_CHECKING, Annotated

import attrs

from adversary.base import options as o
from adversary.base.result import Judgment
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.runtime.resources import worker_count
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Counterexample, single_vertex_hint
from adversary.base.wording import count, printable
from adversary.engines.oracle import Oracle
from adversary.engines.question import Question
from adversary.engines.recording import counterexample
from adversary.judging.hunt.exhaustion import Exhaustion
from adversary.judging.hunt.territory import Territory
from games.receipt import Receipt
from games.set_kinds import GraphSet
from games.sets import graph_set

if TYPE_CHECKING:
    from adversary.judging.hunt.chase import Chase

DEFAULT_SECONDS = 60.0


@attrs.frozen(kw_only=True)
class Hunt(Judgment):
    seed: int
    graphs: int
    cases: int
    states: int
    exhausted_up_to: int  # every graph of the set with at most this many vertices is won
    tried: dict[str, int]  # larger graphs, by what made them
    counterexample: Counterexample | None
    smallest: bool  # whether every graph of the set with fewer vertices is won
    found_by: str | None
    found_size: int | None  # before shrinking
    limit: str | None
    read: tuple[Receipt, ...] = ()  # what was read from files

    def __str__(self) -> str:
        effort = f"{count(self.graphs, 'graph')}, {count(self.cases, 'case')}, {count(self.states, 'state')}"
        exhausted = (
            f"Every size up to {self.exhausted_up_to} was exhausted."
            if self.exhausted_up_to
            else "No size was exhausted."
        )
        if self.verdict is Verdict.HOLDS:
            lines = [
                f"holds: {self._subject} wins on {self.on}; the whole set was exhausted.",
                f"Covered: {effort}. Nothing is claimed for other graphs.",
            ]
        elif self.counterexample is None:
            kinds = ", ".join(f"{origin} {graphs:,}" for origin, graphs in self.tried.items())
            lines = [
                f"unknown: no loss of {self._subject} was found on {self.on}, and {self.limit}.",
                f"{exhausted} Tried with seed {self.seed}: {effort}.",
                f"Larger graphs, on some schedules only: {kinds or 'none'}.",
            ]
        else:
            size = (
                "No graph of the set with fewer vertices fails."
                if self.smallest
                else f"A smaller one may exist. {exhausted}"
            )
            lines = [
                f"refuted: {self._subject} loses on {self.on}.",
                f"Found on {count(self.found_size or 0, 'vertex')} ({self.found_by}, seed {self.seed}). {size}",
                *single_vertex_hint(self.counterexample, self.on),
            ]
            if self.limit:
                lines.append(f"Shrinking ended early: {self.limit}.")
        text = "\n".join(map(printable, [*lines, *map(str, self.read)]))
        return f"{text}\n\n{self.counterexample}" if self.counterexample else text


@o.checked
def hunt(
    strategy: o.Strategy,
    graphs: o.Graphs,
    *,
    seed: Annotated[int, o.seeds("The same seed tries the same graphs in the same order.")] = 0,
    recolor: o.Recolor = None,
    seconds: o.Seconds = DEFAULT_SECONDS,
    max_memory: o.MaxMemory = None,
    workers: o.Workers = None,
    progress: Progress | None = None,
) -> Hunt:
    """Look for a lost case in a set that is too large to exhaust, and shrink it within the set.

    The result's `verdict` is "refuted" with a `counterexample`, "holds" if the set was exhausted after all, or else
    "unknown".
    """
    budget = Budget(seconds, max_memory, progress)
    oracle, chosen = Oracle.of(strategy, recolor, budget), graph_set(graphs)
    hunter = Hunter(Question(oracle, workers=worker_count(workers)), seed, budget)
    with budget.running():
        hunter.run(chosen)
    return hunter.result(chosen, budget.limit)


class Hunter:
    """Either `run` it; or `begin`, and let it `glance` and `take_turn` between other work."""

    def __init__(self, question: Question, seed: int, budget: Budget) -> None:
        self._question, self._seed, self._budget = question, seed, budget
        self._exhaustion: Exhaustion | None = None
        self._chase: Chase | None = None
        self._fully_read = False

    def begin(self, chosen: GraphSet) -> Exhaustion:
        territory = Territory(chosen, self._budget.check)
        self._fully_read = territory.fully_read
        self._exhaustion = Exhaustion(self._question, territory, self._budget)
        return self._exhaustion

    def run(self, chosen: GraphSet) -> None:
        """A tenth of the time goes to small sizes; half more if that may finish the set."""
        budget, exhaustion = self._budget, self.begin(chosen)
        total = DEFAULT_SECONDS if budget.seconds is None else budget.seconds
        exhaustion.run(max(total / 10, min(total / 2, 1)))
        if exhaustion.found_no_graph:
            raise chosen.emptiness()
        if self.is_settled or self.chase(total / 5):
            return
        if exhaustion.may_finish:
            exhaustion.run(total / 2)
        if not self.is_settled:
            self.chase(float("inf"))

    def glance(self) -> bool:
        """Whether one of the very smallest members is lost."""
        assert self._exhaustion is not None
        self._exhaustion.glance()
        return self._exhaustion.lost is not None

    def take_turn(self, seconds: float) -> bool:
        """Whether a loss was found in about this time. Shrinking it may take longer."""
        assert self._exhaustion is not None
        self._exhaustion.run(seconds / 2)
        return self._exhaustion.lost is not None or (not self.is_settled and self.chase(seconds / 2))

    def chase(self, seconds: float) -> bool:
        """Whether a loss was found on larger graphs in this time. Shrinking it may take longer."""
        from adversary.judging.hunt.chase import Chase

        assert self._exhaustion is not None
        self._chase = self._chase or Chase(self._question.oracle, self._exhaustion.territory, self._seed, self._budget)
        self._chase.search(until=self._budget.elapsed + seconds)
        if self._chase.loss:
            self._chase.shrink(floor=min(self._exhaustion.sizes_left, default=0))
        return self._chase.loss is not None

    @property
    def is_settled(self) -> bool:
        exhaustion = self._exhaustion
        return exhaustion is not None and bool(exhaustion.lost or (self._fully_read and not exhaustion.sizes_left))

    def result(self, chosen: GraphSet, limit: str | None) -> Hunt:
        oracle, chase, exhaustion = self._question.oracle, self._chase, self._exhaustion
        done, lost = (exhaustion.done, exhaustion.lost) if exhaustion else ([], None)
        tallies = [*done, lost] if lost else done
        found, origin, size, smallest = None, None, None, False
        if lost and lost.loser:
            found = counterexample(oracle, lost.loser, lost.walk, shortest=lost.shortest)
            origin, size, smallest = "exhaustive search", lost.loser.size, True
        elif chase and chase.loss and exhaustion:
            found = counterexample(oracle, *chase.loss, shortest=chase.shortest)
            origin, size = chase.origin, chase.found_size
            smallest = chase.loss.graph.size <= min(exhaustion.sizes_left, default=0)
        return Hunt(
            verdict=Verdict.REFUTED if found else Verdict.HOLDS if self.is_settled else Verdict.UNKNOWN,
            **oracle.described,
            on=chosen.label,
            seed=self._seed,
            graphs=sum(tally.by_size.total() for tally in tallies) + (chase.prober.graphs if chase else 0),
            cases=sum(tally.cases for tally in tallies) + (chase.prober.cases if chase else 0),
            states=sum(tally.states for tally in tallies) + (chase.prober.states if chase else 0),
            exhausted_up_to=max((n for tally in done for n in tally.by_size if self._fully_read), default=0),
            tried=dict(chase.fuzzer.tried.most_common()) if chase else {},
            counterexample=found,
            smallest=smallest and self._fully_read,
            found_by=origin,
            found_size=size,
            limit=limit,
            read=chosen.receipts,
        )
