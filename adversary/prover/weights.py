"""Weights under which none of some closed walks raises a sum, and some lowers it: a small linear program.

It is solved in fractions, so no rounding can spoil the answer. A library's solver would use floats, and would tie
`prove` to the platforms for which that library is built.
"""

import math
import operator
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction

Vector = tuple[int, ...]


def best_weights(walks: Collection[Vector], width: int, tick: Callable[[], None]) -> Vector | None:
    """Whole numbers under which none of the walks raises the sum, and some lowers it. None if there are none."""
    units = [tuple(sign * (other == index) for other in range(width)) for index in range(width) for sign in (1, -1)]
    for index in range(width):  # mostly one number does it
        for sign, unit in ((1, units[2 * index]), (-1, units[2 * index + 1])):
            if all(sign * walk[index] <= 0 for walk in walks) and any(walk[index] for walk in walks):
                return unit
    weights = _steepest(sorted(walks), units, tick)
    return weights if any(_dot(walk, weights) for walk in walks) else None


def _steepest(walks: list[Vector], units: list[Vector], tick: Callable[[], None]) -> Vector:
    """A multiple of the weights from -1 to 1 that raise no walk, and lower all walks together the most.

    The simplex method solves the dual program: write minus the sum of the walks as a combination of walks, which are
    free, and of unit vectors, which cost 1. Its prices are the weights. Bland's rule keeps it from going in circles.
    """
    columns = [*((walk, 0) for walk in walks), *((unit, 1) for unit in units)]
    wanted = [-sum(walk[index] for walk in walks) for index in range(len(units) // 2)]
    first = [2 * index + (amount < 0) for index, amount in enumerate(wanted)]
    basis = [len(walks) + unit for unit in first]
    # Each row is one of the basis's inverse, and then the amount of that column.
    rows = [list(map(Fraction, (*units[unit], abs(amount)))) for unit, amount in zip(first, wanted, strict=True)]
    while True:
        tick()
        paid = [row for row, column in zip(rows, basis, strict=True) if columns[column][1]]
        prices = [sum((row[index] for row in paid), Fraction(0)) for index in range(len(wanted))]
        scale = math.lcm(*(price.denominator for price in prices))
        weights = tuple(int(price * scale) for price in prices)
        gains = (at for at, (column, cost) in enumerate(columns) if _dot(column, weights) > cost * scale)
        if (entering := next(gains, None)) is None:
            return weights
        shares = [_dot(row, columns[entering][0]) for row in rows]
        *_, leaving = min((rows[at][-1] / share, basis[at], at) for at, share in enumerate(shares) if share > 0)
        pivot = [value / shares[leaving] for value in rows[leaving]]
        rows = [
            [a - share * b for a, b in zip(row, pivot, strict=True)] for row, share in zip(rows, shares, strict=True)
        ]
        rows[leaving], basis[leaving] = pivot, entering


def _dot(one: Iterable[int | Fraction], other: Iterable[int]) -> int | Fraction:
    return sum(map(operator.mul, one, other))  # type: ignore[no-any-return]
