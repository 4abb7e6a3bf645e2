"""A certificate for counting, in the form that CountingFile.v reads."""

import functools
from collections.abc import Iterable
from typing import Any

from adversary.checkers.coq.packing import Numbering, ShiftedRanking
from adversary.checkers.coq.terms import Data
from adversary.checkers.theorem.counting import ACROSS, BESIDE_AGENT, IS_START, SHADE, Counting, Types
from adversary.checkers.theorem.statement import Statement

_EMPTY, _LEAF = 0, 1


def counted_data(statement: Statement, header: dict[str, Any], lines: Iterable[Any]) -> Data:
    counting, shifted = Counting(statement, header), ShiftedRanking()
    for line in shifted.others_among(lines):
        counting.read(*line)
    ranking, diagrams = shifted.ranking(counting.positions.values()), _Diagrams(counting.types)
    entries: list[Data] = []
    for position, levels in counting.positions.items():
        statement.spend(200 * counting.beside[position].bit_count())
        entries.append([*position, diagrams.of(counting.beside[position]), shifted.levels(levels)])
    paints = range(statement.colors + 1)
    return [
        counting.color_of,
        counting.caps,
        counting.totals,
        list(map(sorted, counting.connected)),
        [[counting.shade_after(shade, paint) for paint in paints] for shade in counting.shades],
        ranking,
        list(diagrams.nodes),
        entries,
    ]


class _Diagrams:
    """Sets of types as in TypeSets.v. They have so much in common that few nodes hold them all."""

    def __init__(self, types: Types) -> None:
        self._types, self.nodes = types, Numbering[int | tuple[int, int]]({_EMPTY: _EMPTY, _LEAF: _LEAF})
        self.of = functools.cache(self._of)

    def _of(self, types: int) -> int:
        fields = self._types.members(types)
        return self._node([[t[SHADE], t[BESIDE_AGENT], t[IS_START], t[ACROSS], *t[:BESIDE_AGENT]] for t in fields], 0)

    def _node(self, keys: list[list[int]], at: int) -> int:
        """Of what these keys have from this place on."""
        if not keys or at == len(keys[0]):
            return _LEAF if keys else _EMPTY
        more = _EMPTY
        for value in reversed(range(max(key[at] for key in keys) + 1)):
            more = self.nodes[self._node([key for key in keys if key[at] == value], at + 1), more]
        return more
