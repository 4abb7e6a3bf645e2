"""What the three kinds of certificate share on their way into Coq: numbering things, and the measure."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, TypeVar

from adversary.checkers.coq.terms import Data
from adversary.checkers.theorem.ranking import Levels

Key = TypeVar("Key", bound=Hashable)


class Numbering(dict[Key, int]):
    """Gives each key the next number when it is first asked for."""

    def __missing__(self, key: Key) -> int:
        return self.setdefault(key, len(self))


class ShiftedRanking:
    """Coq's checkers take ranks without gaps, and no negative potential or weight of a color.

    A move's change of value has only differences of these, so shifting them changes nothing.
    """

    def __init__(self) -> None:
        self._weights: dict[int, list[int]] = {}
        self._ranks: dict[int, int] = {}
        self._lowest = 0

    def others_among(self, lines: Iterable[Any]) -> Iterator[Any]:
        """Takes in the lines with weights, and passes on the rest."""
        for line in lines:
            if line[0] == "weights":
                self._weights[line[1]] = line[2]
            else:
                yield line

    def ranking(self, all_levels: Iterable[Levels]) -> Data:
        """This must come before `levels`."""
        listed = list(all_levels)
        self._ranks = {rank: at for at, rank in enumerate(sorted({rank for some in listed for rank, _ in some}))}
        self._lowest = min((potential for some in listed for _, potential in some), default=0)
        weights = [_shifted(*self._weights[rank]) if rank in self._weights else [] for rank in self._ranks]
        return [weights, max(map(len, listed), default=0)]

    def levels(self, levels: Levels) -> Data:
        return [(self._ranks[rank], potential - self._lowest) for rank, potential in levels]


def _shifted(*weights: int) -> Data:
    *for_colors, for_depth = weights
    return [[weight - min(for_colors) for weight in for_colors], max(for_depth, 0), max(-for_depth, 0)]
