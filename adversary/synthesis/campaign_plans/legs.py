"""Work that goes in legs, of which each begins where the last has ended: growing, and narrowing an interval."""

from collections.abc import Iterator, Mapping, Sequence

import attrs

from adversary.base.plan import Call, Plan
from adversary.base.runtime.budget import Budget
from adversary.base.verdict import Verdict
from adversary.synthesis.api.bound import no_bound
from adversary.synthesis.finite_sets.growing import grow, grown, sizes_to_grow
from adversary.synthesis.finite_sets.search import Synthesizer, ended
from adversary.synthesis.request import listed, make_request
from adversary.synthesis.result import Bound, Synthesis
from strategies.rule_file import parse_rules

LEAST_ROUNDS = 4  # so that the quick steps of `bound` share a leg


@attrs.frozen
class Solved:
    """Up to this size. The first leg has neither."""

    size: int = 0
    rules: str = ""


@attrs.frozen
class Growth:
    result: Synthesis
    next: Solved | None  # None if this is the end

    @property
    def limit(self) -> str | None:
        return self.result.limit


class GrowthPlan(Plan[Solved, Growth, Synthesis]):
    """A leg ends with the first size that needs a search."""

    part_type = Growth

    def __init__(self, call: Call) -> None:
        self._call = call

    def pieces(self, done: Mapping[Solved, Growth]) -> Iterator[Solved]:
        piece: Solved | None = Solved()
        while piece:
            yield piece
            piece = done[piece].next if piece in done else None

    def run(self, piece: Solved, seconds: float | None) -> Growth:
        given = self._call.others
        work = Synthesizer(self._call.graphs, make_request(**given), Budget(seconds, given.get("max_memory")))
        with work.budget.running():
            if size := self._leg(work, piece, sizes_to_grow(self._call.graphs, given["grow_to"])):
                return Growth(work.result, Solved(size, str(work.result.strategy)))
            work.look_beyond()
        return Growth(work.final(), None)

    def _leg(self, work: Synthesizer, piece: Solved, sizes: range) -> int | None:
        """The size that is solved, if another leg follows."""
        if not piece.rules:
            work.conclude(problem := work.problem(), work.search(problem))
            return sizes.start - 1 if sizes and work.result.strategy else None
        chosen, strategy = work.chosen, parse_rules(piece.rules, name="synthesized")
        for n in range(sizes.start, piece.size + 1):
            chosen = grown(chosen, n, work.budget.check)[0]
        strategy.comment = work.comment(chosen)
        work.accept(strategy, listed(chosen, work.budget), chosen)
        for n in range(piece.size + 1, sizes.stop):
            if not grow(work, n):
                break
            if work.result.strategy is not strategy and n + 1 in sizes:
                return n
        return None

    def merge(self, parts: Sequence[Growth], limit: str | None) -> Synthesis:
        results = [part.result for part in parts]
        last = next((result for result in reversed(results) if result.strategy), results[0])
        return ended(attrs.evolve(last, dead_ends=sum(result.dead_ends for result in results)), limit)


@attrs.frozen
class Interval:
    lower: int = 0
    upper: int | None = None


class BoundPlan(Plan[Interval, Bound, Bound]):
    """A leg ends when its interval has narrowed. It has only the witnesses that it has found itself."""

    part_type = Bound

    def __init__(self, call: Call) -> None:
        self._call = call

    def pieces(self, done: Mapping[Interval, Bound]) -> Iterator[Interval]:
        yield (piece := Interval())
        while (part := done.get(piece)) is not None and part.verdict is Verdict.UNKNOWN and not part.limit:
            yield (piece := Interval(part.lower, part.upper))

    def run(self, piece: Interval, seconds: float | None) -> Bound:
        from adversary.synthesis.fewest_colors.palettes import narrowed

        request, chosen = make_request(**self._call.others), self._call.whole or self._call.graphs
        start = attrs.evolve(no_bound(request, chosen.label), lower=piece.lower, upper=piece.upper)
        return narrowed(chosen, start, request, Budget(seconds, self._call.others.get("max_memory")), LEAST_ROUNDS)

    def merge(self, parts: Sequence[Bound], limit: str | None) -> Bound:
        below = next((part for part in reversed(parts) if part.proof), parts[-1])
        above = next((part for part in reversed(parts) if part.strategy), parts[-1])
        whole = attrs.evolve(parts[-1], limit=limit, proof=below.proof, checked=below.checked)
        return attrs.evolve(whole, strategy=above.strategy, theorem=above.theorem)
