"""The solver's main loop."""

from adversary.base.jit import helper, inlined, kernel, unsigned, wide
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.clauses import assign, backtrack, clean, visit_watches
from adversary.synthesis.solvers.clause_learning.conflicts import learn, log_consequence
from adversary.synthesis.solvers.clause_learning.layout import Solver
from adversary.synthesis.solvers.clause_learning.unfolding import expand, find_loop, find_slot

_RESTART_GAP, _RESTART_MARGIN = 30, 1.1
_CLEANING_GAP, _CLEANING_GROWTH = 2000, 300


@kernel
def search(s: Solver) -> int:
    """Go on until there is an answer, or Python is needed. SOLVED: every view that arises has its choice."""
    reg = s.reg
    while reg.fuel > 0:
        if not has_room(s):
            return L.FULL
        status = _propagate(s)
        if status != L.RUNNING:
            return status
        if reg.depth == 0 and reg.units_logged < reg.trail_size:
            literal = wide(s.trail[reg.units_logged])
            s.variable[L.variable_of(literal)].unit = log_consequence(
                s, wide(s.variable[L.variable_of(literal)].reason), literal
            )
            reg.units_logged += 1
        elif reg.conflict != L.NO_CLAUSE:
            if reg.depth == 0:
                log_consequence(s, reg.conflict, wide(-1))
                return L.REFUTED
            learn(s)
        elif reg.watches_lost or reg.conflicts >= reg.next_cleaning:
            backtrack(s, wide(0))
            if reg.watches_lost == L.NEEDS_ROOM:
                return L.FULL
            _clean(s)
        elif find_loop(s):
            continue
        elif reg.conflicts >= reg.next_restart and s.reg.fast_glue > _RESTART_MARGIN * s.reg.slow_glue:
            reg.next_restart = reg.conflicts + _RESTART_GAP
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
    fresh, lemma = reg.headroom, 8 * reg.variables + 64
    return bool(
        reg.variables + fresh <= len(s.variable)
        and reg.cells_end + fresh * s.scratch.shape[1] <= len(s.cells)
        and reg.links_end + 2 * fresh <= len(s.links)
        and reg.clauses_end + fresh * L.WORDS_PER_STATE + lemma <= len(s.clauses)
        and reg.log_end + fresh * L.WORDS_PER_STATE + lemma <= len(s.log)
    )


@inlined
def _clean(s: Solver) -> None:
    forget = s.reg.conflicts >= s.reg.next_cleaning
    if forget:
        s.reg.cleanings += 1
        s.reg.next_cleaning = s.reg.conflicts + _CLEANING_GAP + _CLEANING_GROWTH * s.reg.cleanings
    s.reg.fuel -= s.reg.clauses_end
    clean(s, forget)


@helper
def _propagate(s: Solver) -> int:
    reg = s.reg
    while reg.propagated < reg.trail_size and reg.conflict == L.NO_CLAUSE:
        literal = s.trail[unsigned(reg.propagated)]
        if not L.is_negative(literal):
            variable = wide(L.variable_of(literal))
            row = s.variable[unsigned(variable)]
            if row.graph == L.IS_CHOICE:
                if s.slot[row.slot].chosen < 0:
                    s.slot[row.slot].chosen = s.slot[row.slot].saved = variable
            elif row.links >= 0:
                row.next_reached, s.slot[row.slot].reached = s.slot[row.slot].reached, variable
            else:
                slot, reg.waiting_state = find_slot(s, variable), variable
                if slot < 0:
                    return L.NEW_VIEW
                expand(s, variable, slot)
                if reg.fuel <= 0 or not has_room(s):
                    return L.PAUSE if has_room(s) else L.FULL
                continue
        reg.propagated += 1
        visit_watches(s, L.negated(literal))
    return L.RUNNING


@helper
def _decide(s: Solver) -> int:
    """Take the next assumption; or else a choice for the most pressing view."""
    reg, literal = s.reg, -1
    for i in range(reg.assumptions):
        if s.value[s.assumptions[i]] < 0:
            return L.CONTRADICTED
        if s.value[s.assumptions[i]] == 0:
            literal = s.assumptions[i]
            break
    if literal < 0:
        slot = _most_pressing(s)
        if slot < 0:
            return L.SOLVED
        literal = L.positive(_choice_for(s, slot))
    s.level_start[reg.depth] = reg.trail_size
    reg.depth += 1
    assign(s, literal, L.NO_CLAUSE)
    return L.RUNNING


@inlined
def _most_pressing(s: Solver) -> int:
    """Of the views that states wait on, one with few choices left, many states, and many past conflicts."""
    best, merit = -1, -1.0
    for slot in range(s.reg.slots):
        row = s.slot[unsigned(slot)]
        if row.reached < 0 or row.chosen >= 0:
            continue
        left = waiting = 0
        for choice in range(row.first, row.first + row.count):
            left += int(s.value[unsigned(L.positive(choice))] == 0)
        state = row.reached
        while state >= 0:
            state = s.variable[unsigned(state)].next_reached
            waiting += 1
        conflicts = s.slot[unsigned(slot)].activity / s.reg.bump + 1
        pressure = conflicts**s.options.conflict_weight * waiting**s.options.state_weight / (left * left)
        if pressure > merit:
            best, merit = slot, pressure
        s.reg.fuel -= waiting + 20
    return best


@inlined
def _choice_for(s: Solver, slot: int) -> int:
    row = s.slot[slot]
    for choice in (row.preferred, row.preferred if s.options.calm_first else row.saved):
        if choice >= 0 and s.value[L.positive(choice)] == 0:
            return wide(choice)
    best, sign = -1, -1 if s.options.calm_first and row.activity > 0 else 1
    for choice in range(row.first, row.first + row.count):
        if s.value[L.positive(choice)] == 0 and (best < 0 or sign * s.activity[choice] > sign * s.activity[best]):
            best = choice
    return best
