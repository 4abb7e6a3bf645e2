"""Kernels that turn a conflict into a lemma."""

from adversary.jit import helper, inlined, unsigned, wide
from adversary.synthesis.solver import layout as L
from adversary.synthesis.solver.clauses import backtrack, record, store
from adversary.synthesis.solver.layout import Solver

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
    s.variable[unsigned(variable), L.MARK], s.marked[unsigned(marked)] = mark, variable
    return marked + 1


@helper
def learn(s: Solver) -> None:
    """Resolve the conflict to its first unique implication point, jump back, and assert the lemma."""
    reg, clauses, variables = s.reg, s.clauses, s.variable
    clause, level = reg[L.CONFLICT], 0
    for i in range(clause + L.HEAD, clause + L.HEAD + clauses[clause + L.SIZE]):
        level = max(level, variables[clauses[i] >> 1, L.LEVEL])
    backtrack(s, wide(level))
    reg[L.CONFLICT] = clause
    if level == 0:
        return
    size, premises, marked, unresolved, at = 1, 0, 0, 0, reg[L.TRAIL]
    while True:
        premises = _use(s, clause, premises)
        for i in range(clause + L.HEAD, clause + L.HEAD + clauses[unsigned(clause + L.SIZE)]):
            literal = clauses[unsigned(i)]
            variable = unsigned(literal >> 1)
            if variables[variable, L.MARK]:
                continue
            marked = _mark(s, literal >> 1, _IN_LEMMA, marked)
            if variables[variable, L.LEVEL] == 0:
                s.premises[unsigned(premises)] = variables[variable, L.UNIT]
                premises += 1
                continue
            if variables[variable, L.GRAPH] == L.IS_CHOICE:
                s.activity[variable] += s.real[L.BUMP]
                s.slot_activity[variables[variable, L.SLOT]] += s.real[L.BUMP]
            if variables[variable, L.LEVEL] == level:
                unresolved += 1
            else:
                s.learned[unsigned(size)] = literal
                size += 1
        at -= 1
        while not variables[unsigned(s.trail[unsigned(at)] >> 1), L.MARK]:
            at -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        clause = wide(variables[unsigned(s.trail[unsigned(at)] >> 1), L.REASON])
    s.learned[0] = s.trail[at] ^ 1
    size, premises, marked = _minimize(s, size, premises, marked)
    for i in range(marked):
        variables[unsigned(s.marked[unsigned(i)]), L.MARK] = 0
    glue, jump = _levels(s, size)
    backtrack(s, jump)
    store(s, record(s, wide(L.LEMMA), s.learned, size, premises), size, glue | L.RECENT)
    _age(s, glue)


@inlined
def _minimize(s: Solver, size: int, premises: int, marked: int) -> tuple[int, int, int]:
    """Drop the literals that the others imply."""
    variables, clauses, stack, kept, levels = s.variable, s.clauses, s.stack, 1, wide(0)
    for i in range(1, size):
        levels |= wide(1) << (variables[s.learned[i] >> 1, L.LEVEL] & 63)
    for i in range(1, size):
        top, implied = 0, variables[s.learned[i] >> 1, L.REASON] != L.NO_CLAUSE
        stack[0], stack[1] = s.learned[i] >> 1, 0
        while implied and top >= 0:
            clause, place = variables[unsigned(stack[unsigned(top)]), L.REASON], stack[unsigned(top + 1)]
            if place == clauses[unsigned(clause + L.SIZE)]:
                premises = _use(s, clause, premises)
                top -= 2
                continue
            stack[unsigned(top + 1)] += 1
            variable = clauses[unsigned(clause + L.HEAD + place)] >> 1
            row = variables[unsigned(variable)]
            if _IN_LEMMA <= row[L.MARK] <= _IMPLIED:
                continue
            if row[L.LEVEL] == 0:
                marked = _mark(s, variable, _IMPLIED, marked)
                s.premises[unsigned(premises)] = row[L.UNIT]
                premises += 1
            elif row[L.MARK] == _NEEDED or row[L.REASON] == L.NO_CLAUSE or not levels >> (row[L.LEVEL] & 63) & 1:
                implied = False
                for open_entry in range(2, top + 2, 2):
                    variables[stack[open_entry], L.MARK] = _NEEDED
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
    seen[: s.reg[L.DEPTH] + 1] = 0
    for i in range(1, size):
        level = s.variable[s.learned[i] >> 1, L.LEVEL]
        glue += 1 - seen[level]
        seen[level], jump = 1, max(jump, level)
    return glue, jump


@inlined
def _age(s: Solver, glue: int) -> None:
    s.reg[L.CONFLICTS] += 1
    s.real[L.FAST_GLUE] += (glue - s.real[L.FAST_GLUE]) / 32
    s.real[L.SLOW_GLUE] += (glue - s.real[L.SLOW_GLUE]) / min(s.reg[L.CONFLICTS], 8192)
    s.real[L.BUMP] /= _DECAY
    if s.real[L.BUMP] > 1e100:
        s.real[L.BUMP] *= 1e-100
        for variable in range(s.reg[L.VARIABLES]):
            s.activity[variable] *= 1e-100
        for variable in range(s.reg[L.SLOTS]):
            s.slot_activity[variable] *= 1e-100


@helper
def log_consequence(s: Solver, clause: int, literal: int) -> int:
    """At level 0, log the literal that a clause has forced; for a false clause and -1, the empty lemma."""
    s.premises[0], premises = s.clauses[clause + L.ID], 1
    for i in range(clause + L.HEAD, clause + L.HEAD + s.clauses[clause + L.SIZE]):
        if s.clauses[i] != literal:
            s.premises[premises] = s.variable[s.clauses[i] >> 1, L.UNIT]
            premises += 1
    if premises == 1 and literal >= 0:
        return wide(s.premises[0])
    s.learned[0] = literal
    return record(s, wide(L.LEMMA), s.learned, wide(literal >= 0), premises)
