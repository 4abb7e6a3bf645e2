"""Kernels for the assignment and the clauses, and the log that a proof is cut from."""

from adversary.base.jit import Array, helper, inlined, kernel, unsigned, wide
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.layout import Solver

_KEPT_GLUE, _MOST_GLUE = 4, 60


@inlined
def assign(s: Solver, literal: int, reason: int) -> None:
    variable = unsigned(L.variable_of(literal))
    s.value[unsigned(literal)], s.value[unsigned(L.negated(literal))] = 1, -1
    s.variable[variable].level, s.variable[variable].reason = s.reg.depth, reason
    s.trail[unsigned(s.reg.trail_size)] = literal
    s.reg.trail_size += 1


@kernel
def backtrack(s: Solver, level: int) -> None:
    reg = s.reg
    if reg.depth <= level:
        return
    keep = s.level_start[level]
    for at in range(reg.trail_size - 1, keep - 1, -1):
        literal = s.trail[unsigned(at)]
        s.value[unsigned(literal)] = s.value[unsigned(L.negated(literal))] = 0
        if not L.is_negative(literal) and at < reg.propagated:
            variable = unsigned(L.variable_of(literal))
            slot = unsigned(s.variable[variable].slot)
            if s.variable[variable].graph != L.IS_CHOICE:
                s.slot[slot].reached = s.variable[variable].next_reached
            elif s.slot[slot].chosen == L.variable_of(literal):
                s.slot[slot].chosen = -1
    reg.depth, reg.trail_size, reg.conflict = level, keep, L.NO_CLAUSE
    reg.propagated, reg.loop_checked = min(reg.propagated, keep), min(reg.loop_checked, keep)


@helper
def record(s: Solver, kind: int, literals: Array, size: int, premises: int) -> int:
    """Give a clause its id, and log it with the first entries of `s.premises`."""
    reg = s.reg
    if s.options.logging:
        at = reg.log_end
        for i in range(size):
            s.log[at + i] = literals[i]
        for i in range(premises):
            s.log[at + size + i] = s.premises[i]
        at += size + premises
        s.log[at], s.log[at + 1], s.log[at + 2], s.log[at + 3] = size, premises, kind, reg.next_id
        reg.log_end = at + 4
    reg.next_id += 1
    return wide(reg.next_id - 1)


@inlined
def watch(s: Solver, literal: int, clause: int, blocker: int) -> None:
    """Without room the watch is lost, and the search rebuilds all lists before it concludes anything."""
    row = unsigned(literal)
    begin, used = s.watch_list[row].begin, s.watch_list[row].used
    if used == s.watch_list[row].room:
        room, end = 2 * used + 4, s.reg.watches_end
        if end + room > len(s.watches):
            s.reg.watches_lost = L.NEEDS_ROOM
            return
        for i in range(used):
            s.watches[unsigned(end + i)] = s.watches[unsigned(begin + i)]
        s.watch_list[row].begin, s.watch_list[row].room, s.reg.watches_end = end, room, end + room
        begin = end
    s.watches[unsigned(begin + used)], s.watches[unsigned(begin + used + 1)] = clause, blocker
    s.watch_list[row].used = used + 2


@inlined
def _rank(s: Solver, literal: int) -> int:
    return (
        wide(s.variable[L.variable_of(literal)].level) if s.value[literal] < 0 else (1 << 30) + wide(s.value[literal])
    )


@helper
def _attach(s: Solver, clause: int) -> None:
    """Watch the two literals that are last to be false, and act on a clause that is unit or false."""
    size, first = s.clauses[clause + L.SIZE], clause + L.HEAD
    for place in range(first, first + min(size, 2)):
        for i in range(place + 1, first + size):
            if _rank(s, s.clauses[i]) > _rank(s, s.clauses[place]):
                s.clauses[i], s.clauses[place] = s.clauses[place], s.clauses[i]
    a = s.clauses[first]
    if size > 1:
        b = s.clauses[first + 1]
        watch(s, a, ~clause if size == 2 else clause, b)
        watch(s, b, ~clause if size == 2 else clause, a)
    if s.value[a] < 0:
        s.reg.conflict = clause
    elif s.value[a] == 0 and (size == 1 or s.value[s.clauses[first + 1]] < 0):
        assign(s, a, clause)


@helper
def add_clause(s: Solver, identity: int, size: int, glue: int) -> None:
    """Add the first literals of `s.learned` as a clause. One of a single literal needs level 0."""
    clause = s.reg.clauses_end
    s.reg.clauses_end += L.HEAD + size
    s.clauses[clause + L.SIZE], s.clauses[clause + L.ID], s.clauses[clause + L.GLUE] = size, identity, glue
    for i in range(size):
        s.clauses[clause + L.HEAD + i] = s.learned[i]
    _attach(s, clause)


@kernel
def add_axiom(s: Solver, kind: int, size: int) -> None:
    add_clause(s, record(s, kind, s.learned, size, wide(0)), size, wide(0))


@kernel
def add_exactly_one(s: Solver, first: int, count: int) -> None:
    for i in range(count):
        s.learned[i] = L.positive(first + i)
    add_axiom(s, wide(L.VIEW), count)
    for a in range(first, first + count):
        for b in range(first, a):
            s.learned[0], s.learned[1] = L.negative(a), L.negative(b)
            add_axiom(s, wide(L.VIEW), wide(2))


@inlined
def visit_watches(s: Solver, false: int) -> None:
    """Unit propagation from one literal that has become false."""
    watches, clauses, value = s.watches, s.clauses, s.value
    begin = s.watch_list[unsigned(false)].begin
    at = kept = wide(begin)
    end = at + s.watch_list[unsigned(false)].used
    s.reg.fuel -= 4 + end - at
    while at < end:
        clause, blocker = watches[unsigned(at)], watches[unsigned(at + 1)]
        at += 2
        if value[unsigned(blocker)] <= 0:
            if clause >= 0:
                first = clause + L.HEAD
                blocker = clauses[unsigned(first)] ^ clauses[unsigned(first + 1)] ^ false
                if value[unsigned(blocker)] <= 0:
                    i, stop = first + 2, first + clauses[unsigned(clause)]
                    while i < stop and value[unsigned(clauses[unsigned(i)])] < 0:
                        i += 1
                    if i < stop:
                        other = clauses[unsigned(i)]
                        clauses[unsigned(first)], clauses[unsigned(first + 1)], clauses[unsigned(i)] = (
                            blocker,
                            other,
                            false,
                        )
                        watch(s, other, clause, blocker)
                        continue
            if value[unsigned(blocker)] == 0:
                assign(s, blocker, max(clause, ~clause))
            elif value[unsigned(blocker)] < 0:
                s.reg.conflict = max(clause, ~clause)
                at -= 2
                break
        watches[unsigned(kept)], watches[unsigned(kept + 1)] = clause, blocker
        kept += 2
    while at < end:
        watches[unsigned(kept)] = watches[unsigned(at)]
        kept, at = kept + 1, at + 1
    s.watch_list[unsigned(false)].used = kept - begin


@helper
def clean(s: Solver, forget: bool) -> None:
    """At level 0: drop satisfied clauses, forget the worse half of the idle lemmas, and rebuild the watches."""
    clauses, end, by_glue = s.clauses, s.reg.clauses_end, s.stack
    by_glue[: _MOST_GLUE + 1] = 0
    at = idle = 0
    while at < end:
        if _KEPT_GLUE < clauses[at + L.GLUE] < L.RECENT:
            by_glue[min(clauses[at + L.GLUE], _MOST_GLUE)] += 1
            idle += 1
        at += L.HEAD + clauses[at + L.SIZE]
    cutoff, to_forget = _MOST_GLUE + 1, idle // 2 if forget else 0
    while to_forget > 0 and to_forget >= by_glue[cutoff - 1]:
        cutoff -= 1
        to_forget -= by_glue[cutoff]
    for literal in range(2 * s.reg.variables):
        s.watch_list[literal].used = s.watch_list[literal].room = 0
    s.reg.watches_end = s.reg.watches_lost = 0
    at = kept = 0
    while at < end:
        length, glue = L.HEAD + clauses[at + L.SIZE], clauses[at + L.GLUE]
        is_idle = _KEPT_GLUE < glue < L.RECENT
        drop = is_idle and min(glue, _MOST_GLUE) >= cutoff
        if is_idle and min(glue, _MOST_GLUE) == cutoff - 1 and to_forget > 0:  # the oldest go first
            drop, to_forget = True, to_forget - 1
        for i in range(at + L.HEAD, at + length):
            drop |= s.value[clauses[i]] > 0
        if not drop:
            for i in range(length):
                clauses[kept + i] = clauses[at + i]
            if forget:
                clauses[kept + L.GLUE] &= ~L.RECENT
            _attach(s, kept)
            kept += length
        at += length
    s.reg.clauses_end = kept
