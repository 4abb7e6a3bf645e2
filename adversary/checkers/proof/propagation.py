"""Checking lemmas by unit propagation. In the search, literal 2v is variable v, and 2v + 1 its negation."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

COMPILE_ABOVE = 5000  # clauses; for fewer, compiling takes longer than checking


def _run(literals: Any, start: Any, expiry: Any, is_lemma: Any, work: Any, begin: int, end: int) -> int:
    """Check and add the clauses from begin to end. Returns a lemma that does not follow, or -1."""
    value, trail, first, last, watches, state = work  # state: the trail's length, and whether it conflicts
    for clause in range(begin, end):
        low, high = start[clause], start[clause + 1]
        for testing in range(int(is_lemma[clause]), -1, -1):
            done = size = settled = state[0]
            conflict, free = state[1] != 0, low
            for at in range(low, high):
                literal = literals[at]
                if testing:  # suppose that the lemma is false
                    conflict |= value[literal] > 0
                    if value[literal] == 0:
                        value[literal], value[literal ^ 1], trail[size] = -1, 1, literal ^ 1
                        size += 1
                elif value[literal] >= 0:  # watch two literals that are not false
                    literals[at], literals[free] = literals[free], literal
                    free += 1
            if not testing and free == low:
                conflict = True
            elif not testing and free > low + 1:
                for side in range(2):
                    literal = literals[low + side]
                    watches[last[literal]], watches[last[literal] + 1] = clause, literals[low + 1 - side]
                    last[literal] += 2
            elif not testing and value[literals[low]] == 0:
                value[literals[low]], value[literals[low] ^ 1], trail[size] = 1, -1, literals[low]
                size += 1
            while done < size and not conflict:
                false = trail[done] ^ 1
                done += 1
                at, stop = first[false], last[false]
                while at < stop and not conflict:
                    other, partner = watches[at], watches[at + 1]
                    if value[partner] <= 0:
                        head, spare = start[other], start[other] + 2
                        partner = literals[head] ^ literals[head + 1] ^ false
                        alive = expiry[other] >= clause
                        while alive and value[partner] <= 0 and spare < start[other + 1] and value[literals[spare]] < 0:
                            spare += 1
                        if not alive or (value[partner] <= 0 and spare < start[other + 1]):
                            if alive:
                                moved = literals[spare]
                                literals[head], literals[head + 1], literals[spare] = partner, moved, false
                                watches[last[moved]], watches[last[moved] + 1] = other, partner
                                last[moved] += 2
                            stop -= 2
                            watches[at], watches[at + 1] = watches[stop], watches[stop + 1]
                            continue
                        watches[at + 1], conflict = partner, value[partner] < 0
                        if value[partner] == 0:
                            value[partner], value[partner ^ 1], trail[size] = 1, -1, partner
                            size += 1
                    at += 2
                last[false] = stop
            if not testing:
                state[0], state[1] = size, conflict
            elif not conflict:
                return clause
            else:
                for at in range(settled, size):
                    value[trail[at]] = value[trail[at] ^ 1] = 0
    return -1


def first_unproved(clauses: tuple[Any, Any, Any, Any], variables: int, tick: Callable[[float], None]) -> int:
    """The first lemma that does not follow from the clauses before it, or -1. No clause repeats a literal."""
    signed, start, expiry, is_lemma = map(np.array, clauses)
    literals = (2 * np.abs(signed) + (signed < 0)).astype(np.uint32)  # an index without a sign is quicker
    room = 2 * np.bincount(literals, minlength=2 * variables + 2)
    first = np.cumsum(room) - room
    value, trail = np.zeros(len(room), np.int8), np.zeros(variables + 1, np.uint32)
    work = value, trail, first, first.copy(), np.zeros(room.sum(), np.uint32), np.zeros(2, np.int64)
    run = _compiled() if len(expiry) > COMPILE_ABOVE else _run
    step = 50 if run is _run else 2000
    for begin in range(0, len(expiry), step):
        tick(begin / len(expiry))
        if (failed := run(literals, start, expiry, is_lemma, work, begin, min(begin + step, len(expiry)))) >= 0:
            return failed
    return -1


@functools.cache
def _compiled() -> Callable[..., int]:
    from adversary.base.jit import kernel  # Numba, with a cache

    return kernel(_run)
