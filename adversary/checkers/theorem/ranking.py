"""No endless play: every move visits a new vertex, or lowers a measure."""

import math
from typing import Any

from adversary.checkers.rejection import require
from adversary.checkers.theorem.statement import number

Levels = list[tuple[int, int]]  # of a position: a rank and a potential, at each level
Change = tuple[int, int, bool, int]  # of a move: old color, new color, whether it is a first visit, levels gone down


def levels_of(entries: list[Any]) -> Levels:
    return [(number(rank, 0, math.inf), number(potential, -math.inf, math.inf)) for rank, potential in entries]


class Ranking:
    def __init__(self, colors: int) -> None:
        self._colors = colors
        self._weights: dict[int, list[int]] = {}  # by rank: one for each color, and one for the depth

    def declare(self, rank: Any, weights: list[Any]) -> None:
        require(len(weights) == self._colors + 2, "the weights do not fit the palette")
        self._weights[number(rank, 0, math.inf)] = [number(weight, -math.inf, math.inf) for weight in weights]

    def is_progress(self, before: Levels, after: Levels, change: Change) -> bool:
        old_color, new_color, is_first_visit, depth = change
        if is_first_visit:
            return True
        for (rank, potential), (next_rank, next_potential) in zip(before, after, strict=False):
            if next_rank != rank:
                return next_rank < rank
            rise = next_potential - potential
            if weights := self._weights.get(rank):
                rise += weights[new_color] - weights[old_color] + weights[-1] * depth
            if rise:
                return rise < 0
        return False
