"""Sums over cases, which can be added up in any grouping."""

import collections
from fractions import Fraction
from typing import Any

import attrs

from adversary.judging.score.result import Figures
from games.graph import Graph
from games.rules import Failure


@attrs.define
class Sums:
    cases: int = 0
    won: int = 0
    failures: collections.Counter[str] = attrs.Factory(collections.Counter)
    colors_used: int = 0
    worst: int = -1  # over the cases that cannot loop
    best: int | None = None
    chance: Fraction = Fraction()
    longest: tuple[Graph, int] | None = None  # the first case that takes `worst` moves

    @classmethod
    def of(cls, figures: Figures) -> "Sums":
        worst, chance = (
            -1 if figures.worst_moves is None else figures.worst_moves,
            figures.win_probability * figures.cases,
        )
        failures = collections.Counter(figures.failures)
        return cls(figures.cases, figures.won, failures, figures.colors_used, worst, figures.best_moves, chance)

    def add(self, later: "Sums") -> None:
        self.cases += later.cases
        self.won += later.won
        self.failures += later.failures
        self.colors_used = max(self.colors_used, later.colors_used)
        if later.worst > self.worst:
            self.worst, self.longest = later.worst, later.longest
        self.best = min((moves for moves in (self.best, later.best) if moves is not None), default=None)
        self.chance += later.chance

    @property
    def bounded(self) -> bool:
        return self.cases > 0 and not self.failures[Failure.LOOP]

    def figures(self) -> dict[str, Any]:
        return {
            "cases": self.cases,
            "won": self.won,
            "failures": {kind.value: self.failures[kind] for kind in Failure if self.failures[kind]},
            "colors_used": self.colors_used,
            "worst_moves": self.worst if self.bounded else None,
            "best_moves": self.best,
            "win_probability": self.chance / max(self.cases, 1),
        }
