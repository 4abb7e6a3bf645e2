"""`synthesize`."""

from collections.abc import Sequence
from functools import partial

import attrs

from adversary.budget import Budget, Progress, parse_seconds
from adversary.resources import worker_count
from adversary.synthesis import finishing
from adversary.synthesis.problem import Problem, Solution
from adversary.synthesis.proof import ProofPart, assemble
from adversary.synthesis.result import Synthesis
from adversary.synthesis.setting import confirm, describe, listed, make_space
from adversary.synthesis.space import SHORTEN_SECONDS, Space
from adversary.verdict import Verdict
from games.errors import InputError, excerpt, whole_number
from games.graph import Graph
from games.limits import MAX_VERTICES
from games.rules import decide
from games.sets import ClassRange, Graphs, GraphSet, graph_set
from strategies.catalog import StrategyLike
from strategies.rules import Rules

ENGINES = ("search", "cpsat")


def synthesize(
    graphs: Graphs,
    colors: int,
    *,
    recolor: bool | None = None,
    engine: str = "search",
    restrict: Sequence[str] = (),
    sketch: StrategyLike | None = None,
    shorten: float = SHORTEN_SECONDS,
    grow_to: int | None = None,
    seconds: float | None = None,
    max_memory: int | str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Synthesis:
    """Find a strategy with the palette 1..colors that wins on all the graphs, or prove that there is none.

    `restrict` and `sketch` narrow the strategies. `shorten` is the effort, in about seconds, for making the
    rule file short. `grow_to` goes on from the solution, size by size, up to that many vertices.
    """
    budget, chosen = Budget(seconds, max_memory, progress), graph_set(graphs)
    if engine not in ENGINES:
        raise InputError(f"there is no engine {excerpt(engine)}; use {' or '.join(ENGINES)}.")
    if grow_to is not None and whole_number("grow_to", grow_to, 1, MAX_VERTICES) and not finishing.classes_of(chosen):
        raise InputError("only a class can grow; give one, such as square-paths:..6.")
    job = Job(chosen, make_space(colors, recolor, restrict, sketch), engine, shorten, worker_count(workers), budget)
    with budget.running():
        job.run(Problem(listed(chosen, budget), job.space))
        if grow_to:
            job.grow(grow_to)
        job.look_beyond()
    if budget.limit:
        job.stopped(budget.limit)
    return attrs.evolve(job.result, read=chosen.receipts)


class Job:
    """`result` is always true to what has been shown so far."""

    def __init__(
        self, chosen: GraphSet, space: Space, engine: str, shorten: float, workers: int, budget: Budget
    ) -> None:
        self.chosen, self.space, self._workers, self._budget = chosen, space, workers, budget
        self._members: Sequence[Graph] = ()
        self._shorten = parse_seconds(shorten) or 0
        self.result = Synthesis(
            verdict=Verdict.UNKNOWN,
            on=chosen.label,
            colors=space.colors,
            recolor=space.recolor,
            restrictions=tuple(sorted(space.restrictions)),
            sketch=space.sketch.name if space.sketch else None,
            engine=engine,
            read=chosen.receipts,
        )

    def run(self, problem: Problem) -> None:
        outcome = self.search(problem)
        if isinstance(outcome, dict):
            self.accept(problem, outcome, self.chosen)
        else:
            self.refute(problem, outcome)

    def search(self, problem: Problem) -> Solution | list[ProofPart]:
        """A solution, or else the cases of a proof, of which CP-SAT gives none."""
        if self.result.engine == "cpsat":
            from adversary.synthesis import cpsat

            with self._budget.part() as part:
                return cpsat.solve(problem, part) or []
        from adversary.synthesis.portfolio import Portfolio

        with self._budget.part() as part:
            portfolio = Portfolio(problem, self._workers, part)
            try:
                while not portfolio.step():
                    pass
            finally:
                self.result = attrs.evolve(self.result, dead_ends=self.result.dead_ends + portfolio.conflicts)
            return (portfolio.winner and portfolio.winner.solution) or portfolio.parts

    def accept(self, problem: Problem, solution: Solution, chosen: GraphSet) -> None:
        sketch = self.space.sketch
        rules = list(sketch.rules) if isinstance(sketch, Rules) else []
        rules += finishing.short_rules(solution, self.space, self._shorten, self._budget)
        comment = f"Synthesized with {describe(self.space)}, and verified on {chosen.label}."
        strategy = finishing.verified_rules(rules, problem, sketch, comment, self._workers, self._budget)
        self.chosen, self._members = chosen, problem.graphs
        self.result = attrs.evolve(
            self.result, verdict=Verdict.FOUND, on=chosen.label, graphs=len(problem.graphs), strategy=strategy
        )

    def refute(self, problem: Problem, parts: Sequence[ProofPart]) -> None:
        proof = assemble(self.space, problem.order(), parts) if parts else None
        self.result = attrs.evolve(
            self.result, verdict=Verdict.IMPOSSIBLE, graphs=len(problem.graphs), proof=proof, proved=bool(proof)
        )
        if proof:
            self.result = attrs.evolve(self.result, checked=confirm(proof, self._budget))

    def grow(self, top: int) -> None:
        """Each size starts from the last solution, which mostly needs few changes or none."""
        for n in range(min(source.high for source in finishing.classes_of(self.chosen)) + 1, top + 1):
            if (last := self.result.strategy) is None:
                return
            self._budget.progress(f"growing to {n} vertices", None)
            sources, fresh = list(self.chosen.sources), list[Graph]()
            for index, source in enumerate(sources):
                if isinstance(source, ClassRange) and n > source.high:
                    at_n = list(finishing.at_size(source, n, self._budget))
                    sources[index] = attrs.evolve(source, high=n) if at_n else source
                    fresh += at_n
            larger = GraphSet(tuple(sources))
            members = sorted([*self._members, *fresh], key=lambda graph: graph.size)
            if finishing.first_loser(last, fresh, self._workers, self._budget) is None:
                last.comment = f"Synthesized with {describe(self.space)}, and verified on {larger.label}."
                self.chosen, self._members = larger, members
                self.result = attrs.evolve(self.result, on=larger.label, graphs=len(members))
                continue
            problem = Problem(members, self.space, prefer=partial(decide, last, recolor=self.space.recolor))
            outcome = self.search(problem)
            if isinstance(outcome, dict):
                self.accept(problem, outcome, larger)
                continue
            proof = assemble(self.space, problem.order(), outcome) if outcome else None
            remark = (
                f"It cannot grow: on {larger.label} the same question is impossible{'' if proof else ' (unproved)'}."
            )
            self.result = attrs.evolve(self.result, proof=proof, remark=remark)
            if proof:
                self.result = attrs.evolve(self.result, checked=confirm(proof, self._budget))
            return

    def look_beyond(self) -> None:
        if self.result.strategy:
            beyond = finishing.try_beyond(self.result.strategy, self.chosen, self._members, self._workers, self._budget)
            self.result = attrs.evolve(self.result, beyond=beyond)

    def stopped(self, limit: str) -> None:
        remark = None if self.result.verdict is Verdict.UNKNOWN else f"The work ended here: {limit}."
        self.result = attrs.evolve(self.result, limit=limit, remark=remark)
