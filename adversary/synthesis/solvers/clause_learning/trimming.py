"""Cutting the solver's log down to what its last lemma depends on."""

from collections.abc import Iterator

import numpy as np

from adversary.base.jit import Array, kernel, unsigned
from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.clause_learning import layout as L

FIRST_USE, LAST_USE, CHUNK, END = range(4)  # columns by id; a use is the id of a lemma, or 0 for none


@kernel
def _mark(log: Array, chunk: int, uses: Array) -> None:
    end = len(log)
    while end > 0:
        size, premises, kind, identity = log[end - 4], log[end - 3], log[end - 2], log[end - 1]
        uses[identity, CHUNK], uses[identity, END] = chunk, end
        if kind == L.LEMMA and uses[identity, LAST_USE]:
            uses[identity, FIRST_USE] = identity
            for premise in log[end - 4 - premises : end - 4]:
                uses[unsigned(premise), FIRST_USE] = identity
                uses[unsigned(premise), LAST_USE] = max(uses[unsigned(premise), LAST_USE], identity)
        end -= size + premises + 4


def needed_records(log: list[Array], ids: int, budget: Budget) -> Iterator[tuple[int, int, int, list[int], list[int]]]:
    """Id, last use, kind, literals, and an axiom's premises. Each axiom comes just before its first use."""
    budget.claim(32 * ids)
    uses = np.zeros((ids, 4), np.int32)
    uses[-1, LAST_USE] = ids
    for chunk in reversed(range(len(log))):
        budget.check()
        _mark(log[chunk], chunk, uses)
    needed = np.flatnonzero(uses[:, LAST_USE])
    ordered, chunks = needed[np.argsort(uses[needed, FIRST_USE], kind="stable")], [words.data for words in log]
    for some in np.array_split(ordered, len(ordered) // 10_000 + 1):
        for identity, (_, last, chunk, end) in zip(some.tolist(), uses[some].tolist(), strict=True):
            size, premises, kind = (words := chunks[chunk])[end - 4 : end - 1]
            middle = end - 4 - premises
            given = [] if kind == L.LEMMA else words[middle : end - 4].tolist()
            yield identity, last, kind, words[middle - size : middle].tolist(), given
