"""The solver's main loop."""

from adversary.jit import helper, inlined, kernel, unsigned, wide
from adversary.synthesis.solver import layout as L
from adversary.synthesis.solver.clauses import assign, backtrack, clean, visit_watches
from adversary.synthesis.solver.layout import Solver
from adversary.synthesis.solver.learning import learn, log_consequence
from adversary.synthesis.solver.unfolding import expand, find_loop, find_slot

_RESTART_GAP, _RESTART_MARGIN = 30, 1.1
_CLEANING_GAP, _CLEANING_GROWTH = 2000, 300


@kernel
def search(s: Solver) -> int:
    """Go on until there is an answer, or Python is needed. SOLVED: every view that arises has its choice."""
    reg = s.reg
    while reg[L.FUEL] > 0:
        if not has_room(s):
            return L.FULL
        status = _propagate(s)
        if status != L.RUNNING:
            return status
        if reg[L.DEPTH] == 0 and reg[L.UNITS_LOGGED] < reg[L.TRAIL]:
            literal = wide(s.trail[reg[L.UNITS_LOGGED]])
            s.variable[literal >> 1, L.UNIT] = log_consequence(s, wide(s.variable[literal >> 1, L.REASON]), literal)
            reg[L.UNITS_LOGGED] += 1
        elif reg[L.CONFLICT] != L.NO_CLAUSE:
            if reg[L.DEPTH] == 0:
                log_consequence(s, reg[L.CONFLICT], wide(-1))
                return L.REFUTED
            learn(s)
        elif reg[L.WATCHES_LOST] or reg[L.CONFLICTS] >= reg[L.NEXT_CLEANING]:
            backtrack(s, wide(0))
            if reg[L.WATCHES_LOST] == L.NEEDS_ROOM:
                return L.FULL
            _clean(s)
        elif find_loop(s):
            continue
        elif reg[L.CONFLICTS] >= reg[L.NEXT_RESTART] and s.real[L.FAST_GLUE] > _RESTART_MARGIN * s.real[L.SLOW_GLUE]:
            reg[L.NEXT_RESTART] = reg[L.CONFLICTS] + _RESTART_GAP
            backtrack(s, wide(0))
        else:
            status = _decide(s)
            if status != L.RUNNING:
                return status
    return L.PAUSE


@inlined
def has_room(s: Solver) -> bool:
    """Whether one expansion and one lemma fit."""
    reg = s.reg
    fresh, lemma = reg[L.HEADROOM], 8 * reg[L.VARIABLES] + 64
    return bool(
        reg[L.VARIABLES] + fresh <= len(s.variable)
        and reg[L.CELLS_END] + fresh * s.scratch.shape[1] <= len(s.cells)
        and reg[L.LINKS_END] + 2 * fresh <= len(s.links)
        and reg[L.CLAUSES_END] + fresh * L.WORDS_PER_STATE + lemma <= len(s.clauses)
        and reg[L.LOG_END] + fresh * L.WORDS_PER_STATE + lemma <= len(s.log)
    )


@inlined
def _clean(s: Solver) -> None:
    forget = s.reg[L.CONFLICTS] >= s.reg[L.NEXT_CLEANING]
    if forget:
        s.reg[L.CLEANINGS] += 1
        s.reg[L.NEXT_CLEANING] = s.reg[L.CONFLICTS] + _CLEANING_GAP + _CLEANING_GROWTH * s.reg[L.CLEANINGS]
    s.reg[L.FUEL] -= s.reg[L.CLAUSES_END]
    clean(s, forget)


@helper
def _propagate(s: Solver) -> int:
    reg = s.reg
    while reg[L.PROPAGATED] < reg[L.TRAIL] and reg[L.CONFLICT] == L.NO_CLAUSE:
        literal = s.trail[unsigned(reg[L.PROPAGATED])]
        if literal & 1 == 0:
            variable = wide(literal >> 1)
            row = s.variable[unsigned(variable)]
            if row[L.GRAPH] == L.IS_CHOICE:
                if s.slot[row[L.SLOT], L.CHOSEN] < 0:
                    s.slot[row[L.SLOT], L.CHOSEN] = s.slot[row[L.SLOT], L.SAVED] = variable
            elif row[L.LINKS] >= 0:
                row[L.NEXT_REACHED], s.slot[row[L.SLOT], L.REACHED] = s.slot[row[L.SLOT], L.REACHED], variable
            else:
                slot, reg[L.WAITING_STATE] = find_slot(s, variable), variable
                if slot < 0:
                    return L.NEW_VIEW
                expand(s, variable, slot)
                if reg[L.FUEL] <= 0 or not has_room(s):
                    return L.PAUSE if has_room(s) else L.FULL
                continue
        reg[L.PROPAGATED] += 1
        visit_watches(s, literal ^ 1)
    return L.RUNNING


@helper
def _decide(s: Solver) -> int:
    """Take the next assumption; or else a choice for the most pressing view."""
    reg, literal = s.reg, -1
    for i in range(reg[L.ASSUMPTIONS]):
        if s.value[s.assumptions[i]] < 0:
            return L.CONTRADICTED
        if s.value[s.assumptions[i]] == 0:
            literal = s.assumptions[i]
            break
    if literal < 0:
        slot = _most_pressing(s)
        if slot < 0:
            return L.SOLVED
        literal = 2 * _choice_for(s, slot)
    s.level_start[reg[L.DEPTH]] = reg[L.TRAIL]
    reg[L.DEPTH] += 1
    assign(s, literal, L.NO_CLAUSE)
    return L.RUNNING


@inlined
def _most_pressing(s: Solver) -> int:
    """Of the views that states wait on, one with few choices left, many states, and many past conflicts."""
    best, merit = -1, -1.0
    for slot in range(s.reg[L.SLOTS]):
        row = s.slot[unsigned(slot)]
        if row[L.REACHED] < 0 or row[L.CHOSEN] >= 0:
            continue
        left = waiting = 0
        for choice in range(row[L.FIRST], row[L.FIRST] + row[L.COUNT]):
            left += int(s.value[unsigned(2 * choice)] == 0)
        state = row[L.REACHED]
        while state >= 0:
            state = s.variable[unsigned(state), L.NEXT_REACHED]
            waiting += 1
        conflicts = s.slot_activity[unsigned(slot)] / s.real[L.BUMP] + 1
        pressure = conflicts**s.options.conflict_weight * waiting**s.options.state_weight / (left * left)
        if pressure > merit:
            best, merit = slot, pressure
        s.reg[L.FUEL] -= waiting + 20
    return best


@inlined
def _choice_for(s: Solver, slot: int) -> int:
    row = s.slot[slot]
    for choice in (row[L.PREFERRED], row[L.SAVED]):
        if choice >= 0 and s.value[2 * choice] == 0:
            return wide(choice)
    best = -1
    for choice in range(row[L.FIRST], row[L.FIRST] + row[L.COUNT]):
        if s.value[2 * choice] == 0 and (best < 0 or s.activity[choice] > s.activity[best]):
            best = choice
    return best
