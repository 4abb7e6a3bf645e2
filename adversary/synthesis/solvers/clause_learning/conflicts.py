"""Kernels that turn a conflict into a lemma."""

from adversary.base.jit import helper, inlined, unsigned, wide
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.clauses import add_clause, backtrack, record
from adversary.synthesis.solvers.clause_learning.layout import Solver

_IN_LEMMA, _IMPLIED, _NEEDED = 1, 2, 3  # marks of variables
_DECAY = 0.99995  # far slower than in a general solver: there are few views, and they keep their importance


@inlined
def _use(s: Solver, clause: int, premises: int) -> int:
    s.premises[unsigned(premises)] = s.clauses[unsigned(clause + L.ID)]
    if s.clauses[unsigned(clause + L.GLUE)]:
        s.clauses[unsigned(clause + L.GLUE)] |= L.RECENT
    return premises + 1


@inlined
def _mark(s: Solver, variable: int, mark: int, marked: int) -> int:
    s.variable[unsigned(variable)].mark, s.marked[unsigned(marked)] = mark, variable
    return marked + 1


@helper
def learn(s: Solver) -> None:
    """Resolve the conflict to its first unique implication point, jump back, and assert the lemma."""
    reg, clauses, variables = s.reg, s.clauses, s.variable
    clause, level = reg.conflict, 0
    for i in range(clause + L.HEAD, clause + L.HEAD + clauses[clause + L.SIZE]):
        level = max(level, variables[L.variable_of(clauses[i])].level)
    backtrack(s, wide(level))
    reg.conflict = clause
    if level == 0:
        return
    size, premises, marked, unresolved, at = 1, 0, 0, 0, reg.trail_size
    while True:
        premises = _use(s, clause, premises)
        for i in range(clause + L.HEAD, clause + L.HEAD + clauses[unsigned(clause + L.SIZE)]):
            literal = clauses[unsigned(i)]
            variable = unsigned(L.variable_of(literal))
            if variables[variable].mark:
                continue
            marked = _mark(s, L.variable_of(literal), _IN_LEMMA, marked)
            if variables[variable].level == 0:
                s.premises[unsigned(premises)] = variables[variable].unit
                premises += 1
                continue
            if variables[variable].graph == L.IS_CHOICE:
                s.activity[variable] += s.reg.bump
                s.slot[variables[variable].slot].activity += s.reg.bump
            if variables[variable].level == level:
                unresolved += 1
            else:
                s.learned[unsigned(size)] = literal
                size += 1
        at -= 1
        while not variables[unsigned(L.variable_of(s.trail[unsigned(at)]))].mark:
            at -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        clause = wide(variables[unsigned(L.variable_of(s.trail[unsigned(at)]))].reason)
    s.learned[0] = L.negated(s.trail[at])
    size, premises, marked = _minimize(s, size, premises, marked)
    for i in range(marked):
        variables[unsigned(s.marked[unsigned(i)])].mark = 0
    glue, jump = _levels(s, size)
    backtrack(s, jump)
    add_clause(s, record(s, wide(L.LEMMA), s.learned, size, premises), size, glue | L.RECENT)
    _age(s, glue)


@inlined
def _minimize(s: Solver, size: int, premises: int, marked: int) -> tuple[int, int, int]:
    """Drop the literals that the others imply."""
    variables, clauses, stack, kept, levels = s.variable, s.clauses, s.stack, 1, wide(0)
    for i in range(1, size):
        levels |= wide(1) << (variables[L.variable_of(s.learned[i])].level & 63)
    for i in range(1, size):
        top, implied = 0, variables[L.variable_of(s.learned[i])].reason != L.NO_CLAUSE
        stack[0], stack[1] = L.variable_of(s.learned[i]), 0
        while implied and top >= 0:
            clause, place = variables[unsigned(stack[unsigned(top)])].reason, stack[unsigned(top + 1)]
            if place == clauses[unsigned(clause + L.SIZE)]:
                premises = _use(s, clause, premises)
                top -= 2
                continue
            stack[unsigned(top + 1)] += 1
            variable = L.variable_of(clauses[unsigned(clause + L.HEAD + place)])
            row = variables[unsigned(variable)]
            if _IN_LEMMA <= row.mark <= _IMPLIED:
                continue
            if row.level == 0:
                marked = _mark(s, variable, _IMPLIED, marked)
                s.premises[unsigned(premises)] = row.unit
                premises += 1
            elif row.mark == _NEEDED or row.reason == L.NO_CLAUSE or not levels >> (row.level & 63) & 1:
                implied = False
                for open_entry in range(2, top + 2, 2):
                    variables[stack[open_entry]].mark = _NEEDED
            else:
                marked = _mark(s, variable, _IMPLIED, marked)  # unless it turns out to be needed
                top += 2
                stack[unsigned(top)], stack[unsigned(top + 1)] = variable, 0
        if not implied:
            s.learned[kept] = s.learned[i]
            kept += 1
    return kept, premises, marked


@inlined
def _levels(s: Solver, size: int) -> tuple[int, int]:
    """How many levels the lemma spans, and the one to jump back to."""
    seen, glue, jump = s.stack, 1, wide(0)
    seen[: s.reg.depth + 1] = 0
    for i in range(1, size):
        level = s.variable[L.variable_of(s.learned[i])].level
        glue += 1 - seen[level]
        seen[level], jump = 1, max(jump, level)
    return glue, jump


@inlined
def _age(s: Solver, glue: int) -> None:
    s.reg.conflicts += 1
    s.reg.fast_glue += (glue - s.reg.fast_glue) / 32
    s.reg.slow_glue += (glue - s.reg.slow_glue) / min(s.reg.conflicts, 8192)
    s.reg.bump /= _DECAY
    if s.reg.bump > 1e100:
        s.reg.bump *= 1e-100
        for variable in range(s.reg.variables):
            s.activity[variable] *= 1e-100
        for slot in range(s.reg.slots):
            s.slot[slot].activity *= 1e-100


@helper
def log_consequence(s: Solver, clause: int, literal: int) -> int:
    """At level 0, log the literal that a clause has forced; for a false clause and -1, the empty lemma."""
    s.premises[0], premises = s.clauses[clause + L.ID], 1
    for i in range(clause + L.HEAD, clause + L.HEAD + s.clauses[clause + L.SIZE]):
        if s.clauses[i] != literal:
            s.premises[premises] = s.variable[L.variable_of(s.clauses[i])].unit
            premises += 1
    if premises == 1 and literal >= 0:
        return wide(s.premises[0])
    s.learned[0] = literal
    return record(s, wide(L.LEMMA), s.learned, wide(literal >= 0), premises)
