"""A proof for any memory, in the form that LostSetsFile.v reads."""

import collections
from collections.abc import Iterable
from typing import Any

from adversary.checkers.coq.packing import Numbering
from adversary.checkers.coq.terms import Data
from adversary.checkers.proof.lost_sets import LostSets


def lost_set_data(claim: LostSets, lines: Iterable[Any]) -> Data:
    arenas, mappings = {graph: at for at, graph in enumerate(claim.graphs.values())}, Numbering[tuple[int, Any]]()
    sources: dict[tuple[int, int], dict[int, int]] = collections.defaultdict(dict)  # by paint and target, the mappings
    sets: list[tuple[list[int], int | list[int]]] = []  # with a clash's mapping, or the answers

    def mapping_on(state: int, images: list[int]) -> int:
        return mappings[arenas[claim.state(state)[0]], tuple(images)]

    for kind, *fields in lines:
        claim.spend(600)
        match kind, fields:
            case "move", [s, paint, t, images]:
                sources[paint, t][s] = mapping_on(t, images)
            case "clash", [s, t, images]:
                sets.append(([s, t], mapping_on(t, images)))
            case "set", [members, list(answers)]:
                sets.append((members, answers))
            case "state", _:
                claim.read_state(*fields)
            case _:
                raise ValueError(kind)

    def link(members: list[int], paint: int, t: int) -> Data:
        """If the file has no such move, any link will do for Coq to reject."""
        return next(((at, sources[paint, t][s]) for at, s in enumerate(members) if s in sources[paint, t]), (0, 0))

    def replies(members: list[int], answers: list[int]) -> Data:
        moves = zip(claim.moves(frozenset(members)), answers, strict=False)
        return [(paint, to, n, [link(members, paint, t) for t in sets[n][0]]) for (paint, to, _), n in moves]

    return [
        [(arenas[graph], start, s.position, s.coloring, sorted(s.visited)) for graph, start, s in claim.states],
        list(mappings),
        [(members, why if isinstance(why, int) else replies(members, why)) for members, why in sets],
    ]
