"""The result of `score`."""

from fractions import Fraction
from typing import Any

import attrs

from adversary.base.result import Result
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Play
from adversary.base.wording import aligned, csv_text, printable
from games.receipt import Receipt
from games.rules import Failure


@attrs.frozen(kw_only=True)
class Figures(Result):
    cases: int
    won: int
    failures: dict[str, int]  # by kind, the cases in which some play ends that way
    colors_used: int
    worst_moves: int | None  # None if a play loops
    best_moves: int | None  # None if no play ends
    win_probability: Fraction

    def to_json(self) -> dict[str, Any]:
        chance = self.win_probability
        exact = str(chance) if chance.denominator.bit_length() < 14_000 else None  # Python prints no longer number
        fields = Result.to_json(attrs.evolve(self, win_probability=Fraction()))
        return fields | {"win_probability": float(chance), "win_probability_exact": exact}

    def cells(self) -> list[str]:
        chance = self.win_probability
        rounded = f"{min(float(chance), 0.999999):.6g}"
        shown = (
            str(chance)
            if chance.denominator == 1
            else f"{chance} = {rounded}"
            if chance.denominator < 10**4
            else rounded
        )
        moves = [
            "loops" if moves is None and self.cases else str(moves or 0)
            for moves in (self.worst_moves, self.best_moves)
        ]
        kinds = ", ".join(f"{kind} {cases:,}" for kind, cases in self.failures.items())
        return [f"{self.won:,} of {self.cases:,}", shown, str(self.colors_used), *moves, kinds or "none"]


@attrs.frozen(kw_only=True)
class Score(Figures):
    strategy: str
    recolor: bool
    memory_states: int = 1
    rank: int
    smallest_failing_size: int | None
    by_size: dict[int, Figures]
    unused_rules: tuple[str, ...]  # of a rule file
    longest_play: Play | None

    def total_cells(self) -> list[str]:
        best = self.by_size[max(self.by_size)].best_moves if self.by_size else None
        return [*attrs.evolve(self, best_moves=best).cells(), str(self.smallest_failing_size or "-")]


def with_states(strategy: str, states: int) -> str:
    """Memory saves colors, so a table of colors must not hide it."""
    return strategy if states == 1 else f"{strategy} ({states} memory states)"


HEADS = ["cases won", "chance", "colors", "worst moves", "best moves", "failing cases"]
BEST_OF_THE_LARGEST = "best moves, largest size"  # over all sizes, they would only be those of the smallest graph


@attrs.frozen(kw_only=True)
class Scores(Result):
    verdict: Verdict  # done, or unknown at a limit
    on: str
    scores: tuple[Score, ...]  # in the order given
    limit: str | None
    read: tuple[Receipt, ...] = ()  # what was read from files

    def to_csv(self) -> str:
        keys = ["cases", "won", "colors_used", "worst_moves", "best_moves", "win_probability", "win_probability_exact"]
        has_memory = any(score.memory_states > 1 for score in self.scores)
        heads = ["strategy", "size", "rank", *keys, "smallest_failing_size", *Failure]
        rows: list[list[object]] = [heads + ["memory_states"] * has_memory]
        for score in self.scores:
            parts: dict[object, Figures] = {"total": score}
            for size, part in (*parts.items(), *score.by_size.items()):
                fields = part.to_json()
                kinds = (part.failures.get(kind, 0) for kind in Failure)
                values = (*map(fields.get, ("rank", *keys, "smallest_failing_size")), *kinds)
                rows.append([score.strategy, size, *values, *[score.memory_states] * has_memory])
        return csv_text(rows)

    def __str__(self) -> str:
        ranked = sorted(self.scores, key=lambda score: score.rank)
        heads = [BEST_OF_THE_LARGEST if head == "best moves" and len(ranked[0].by_size) > 1 else head for head in HEADS]
        totals = [[str(s.rank), with_states(s.strategy, s.memory_states), *s.total_cells()] for s in ranked]
        title = (
            f"unknown: {self.limit}. Scores on the part of {self.on} that was covered:"
            if self.limit
            else f"Scores on {self.on}:"
        )
        blocks = [
            "\n".join(map(printable, [*map(str, self.read), title])),
            aligned([["rank", "strategy", *heads, "fails from size"], *totals]),
        ]
        if len(ranked[0].by_size) > 1:
            sizes = [[s.strategy, str(size), *part.cells()] for s in ranked for size, part in s.by_size.items()]
            blocks.append(aligned([["strategy", "size", *HEADS], *sizes]))
        for score in ranked:
            if score.unused_rules:
                lines = [f"Rules of {score.strategy} that never fired:", *(f"  {rule}" for rule in score.unused_rules)]
                blocks.append("\n".join(map(printable, lines)))
        return "\n\n".join(blocks)
