"""Kernels that unfold the game into variables and clauses."""

from adversary.jit import Array, helper, inlined, kernel, mix, unsigned, wide
from adversary.synthesis.solver import layout as L
from adversary.synthesis.solver.clauses import record, store
from adversary.synthesis.solver.layout import Solver

# Rows of the scratch array: a state, its canonical form, and where each vertex of that came from.
RAW, BEST, ORIGIN, CLASH_ORIGIN, _TRIAL, _TRIAL_ORIGIN, _TALLY, SCRATCH_ROWS = range(8)


@inlined
def _compare(a: Array, b: Array, n: int, shift: int) -> int:
    for i in range(n):
        if a[i] >> shift != b[i] >> shift:
            return -1 if a[i] >> shift < b[i] >> shift else 1
    return 0


@inlined
def _find(cells: Array, flag: int) -> int:
    vertex = 0
    while not cells[vertex] & flag:
        vertex += 1
    return vertex


@kernel
def canonicalize(graph: Array, data: Array, scratch: Array) -> bool:
    """Map the RAW state by an automorphism to its least form, comparing (coloring, position) first.

    True if an automorphism fixes the coloring and the position but moves the start; CLASH_ORIGIN is then
    like ORIGIN, with the start elsewhere. The state and its image have one future, so one must stop wrongly.
    """
    n, twins = graph[L.VERTICES], graph[L.TWINS]
    raw, best, trial, origin = scratch[RAW], scratch[BEST], scratch[_TRIAL], scratch[_TRIAL_ORIGIN]
    clash = False
    for index in range(graph[L.MAP_COUNT]):
        for vertex in range(n):
            origin[vertex] = data[graph[L.MAPS] + index * n + vertex]
            trial[vertex] = raw[origin[vertex]]
            at, before = vertex, data[twins + vertex]  # the twin before it; sort each class by insertion
            while before >= 0 and trial[before] > trial[at]:
                trial[before], trial[at] = trial[at], trial[before]
                origin[before], origin[at] = origin[at], origin[before]
                at, before = before, data[twins + before]
        order = _compare(trial, best, n, L.PLACE_SHIFT) if index else -1
        if order < 0:
            clash = False
        elif order == 0:
            order = _compare(trial, best, n, 0)
            if _find(trial, L.HOME) != _find(best, L.HOME):
                clash = True
                for vertex in range(n):
                    scratch[CLASH_ORIGIN, vertex] = scratch[ORIGIN, vertex] if order < 0 else origin[vertex]
        if order < 0:
            for vertex in range(n):
                best[vertex], scratch[ORIGIN, vertex] = trial[vertex], origin[vertex]
    home = _find(best, L.HOME)  # sorting puts it last among its twins of the same color
    twin = data[twins + home]
    if twin >= 0 and best[twin] >> L.PLACE_SHIFT == best[home] >> L.PLACE_SHIFT:
        for vertex in range(n):
            scratch[CLASH_ORIGIN, vertex] = scratch[
                ORIGIN, twin if vertex == home else home if vertex == twin else vertex
            ]
        clash = True
    return clash


@inlined
def _bucket(s: Solver, graph: int, cells: Array) -> int:
    hashed = wide(graph)
    for vertex in range(s.graph[graph, L.VERTICES]):
        hashed = hashed * 1000003 + (cells[vertex] >> L.PLACE_SHIFT)
    return mix(hashed) & (len(s.buckets) - 1)


@kernel
def rehash(s: Solver) -> None:
    s.buckets[:] = -1
    for state in range(s.reg[L.VARIABLES]):
        if s.variable[state, L.GRAPH] != L.IS_CHOICE:
            bucket = _bucket(s, s.variable[state, L.GRAPH], s.cells[s.variable[state, L.CELLS] :])
            s.variable[state, L.CHAIN], s.buckets[bucket] = s.buckets[bucket], state


@helper
def _state_variable(s: Solver, graph: int) -> int:
    """The variable of the RAW state, which is made if it is new."""
    doomed = canonicalize(s.graph[graph], s.graph_data, s.scratch) and s.options.home_clashes
    s.reg[L.FUEL] -= 40 + 2 * s.graph[graph, L.VERTICES] * s.graph[graph, L.MAP_COUNT]
    reg, n, best = s.reg, s.graph[graph, L.VERTICES], s.scratch[BEST]
    bucket = _bucket(s, graph, best)
    other = s.buckets[bucket]
    while other >= 0:
        if s.variable[other, L.GRAPH] == graph and _compare(s.cells[s.variable[other, L.CELLS] :], best, n, 0) == 0:
            return wide(other)
        other = s.variable[other, L.CHAIN]
    state, at = reg[L.VARIABLES], reg[L.CELLS_END]
    reg[L.VARIABLES], reg[L.CELLS_END] = state + 1, at + n
    for vertex in range(n):
        s.cells[at + vertex] = s.scratch[RAW, vertex] = best[vertex]
    # A proof has to find the clash again from the stored form, which is no given with a part of the group.
    doomed = doomed and canonicalize(s.graph[graph], s.graph_data, s.scratch)
    best = s.cells[at : at + n]
    row = s.variable[state]
    row[L.GRAPH], row[L.CELLS], row[L.LINKS], row[L.DOOMED] = graph, at, -1, doomed
    other = row[L.CHAIN] = s.buckets[bucket]
    s.buckets[bucket] = state
    home, left = _find(best, L.HOME), L.MOST_CLASHES if s.options.home_clashes and not doomed else 0
    while other >= 0 and left > 0:
        # The same coloring and position from two starts: the future is the same, so one stops wrongly.
        theirs = s.cells[s.variable[other, L.CELLS] :]
        alike = s.variable[other, L.GRAPH] == graph and _compare(theirs, best, n, L.PLACE_SHIFT) == 0
        if alike and not theirs[home] & L.HOME and not s.variable[other, L.DOOMED]:
            s.learned[0], s.learned[1] = 2 * state + 1, 2 * other + 1
            _axiom(s, L.CLASH, 2, 2)
            left -= 1
        other = s.variable[other, L.CHAIN]
    return wide(state)


@inlined
def _axiom(s: Solver, kind: int, logged: int, stored: int) -> None:
    store(s, record(s, wide(kind), s.learned, wide(logged), wide(0)), wide(stored), wide(0))


@kernel
def add_start(s: Solver, graph: int, start: int) -> None:
    s.scratch[RAW] = 0
    s.scratch[RAW, start] = L.HERE | L.HOME | L.VISITED
    s.learned[0] = 2 * _state_variable(s, graph)
    _axiom(s, L.START, 1, 1)


@helper
def find_slot(s: Solver, state: int) -> int:
    """The slot of a state's view, or -1."""
    cells, tally = s.cells[s.variable[state, L.CELLS] :], s.scratch[_TALLY]
    here, colors = _find(cells, L.HERE), s.trie.shape[1] - 1
    tally[:colors] = 0
    bounds = s.graph[s.variable[state, L.GRAPH], L.ADJACENCY] + here
    for other in s.graph_data[s.graph_data[bounds] : s.graph_data[bounds + 1]]:
        tally[cells[other] >> L.COLOR_SHIFT] += 1
    node = s.trie[0, cells[here] >> L.COLOR_SHIFT]
    for color in range(colors):
        for _ in range(tally[color]):
            node = s.trie[node, color] if node else node
    return wide(s.trie[node, colors] - 1)


@helper
def expand(s: Solver, state: int, slot: int) -> None:
    """Add what each choice of its view would make of a state."""
    graph, first, count = wide(s.variable[state, L.GRAPH]), s.slot[slot, L.FIRST], s.slot[slot, L.COUNT]
    n, raw, table = s.graph[graph, L.VERTICES], s.scratch[RAW], s.reg[L.LINKS_END]
    cells = s.cells[s.variable[state, L.CELLS] :]
    here, end = _find(cells, L.HERE), table + count + 1
    bounds = s.graph[graph, L.ADJACENCY] + here
    may_stop = cells[here] & L.HOME != 0
    for vertex in range(n):
        may_stop &= cells[vertex] & L.VISITED != 0
    for choice in range(first, first + count):
        s.links[table + choice - first] = begin = end
        paint, to = s.variable[choice, L.PAINT], s.variable[choice, L.TO]
        if paint == L.STOPS and not may_stop:
            s.learned[0], s.learned[1] = 2 * state + 1, 2 * choice + 1
            _axiom(s, L.STOP, 2, 2)
        for option in s.graph_data[s.graph_data[bounds] : s.graph_data[bounds + 1]]:
            if cells[option] >> L.COLOR_SHIFT != to:
                continue
            for vertex in range(n):
                raw[vertex] = cells[vertex]
            raw[here] = paint << L.COLOR_SHIFT | cells[here] & (L.HOME | L.VISITED)
            raw[option] |= L.HERE | L.VISITED
            after, known = _state_variable(s, graph), False
            for i in range(begin, end):
                known |= s.links[i] == after
            if not known:
                s.links[end] = after
                end += 1
                s.learned[0], s.learned[1], s.learned[2] = 2 * state + 1, 2 * choice + 1, 2 * after
                doomed = s.variable[after, L.DOOMED]
                _axiom(s, L.DOOMED_MOVE if doomed else L.MOVE, 3, 3 - doomed)
    s.links[table + count] = s.reg[L.LINKS_END] = end
    s.variable[state, L.SLOT], s.variable[state, L.LINKS] = slot, table


@inlined
def _choice_at(s: Solver, state: int) -> int:
    return wide(s.slot[unsigned(s.variable[unsigned(state), L.SLOT]), L.CHOSEN])


@inlined
def _links_at(s: Solver, state: int) -> int:
    """Where the bounds of the successors under the chosen move are."""
    slot = unsigned(s.variable[unsigned(state), L.SLOT])
    return wide(s.variable[unsigned(state), L.LINKS] + s.slot[slot, L.CHOSEN] - s.slot[slot, L.FIRST])


@inlined
def _loop_from(s: Solver, root: int) -> bool:
    """Depth-first search along chosen moves. A state's stamp is the epoch while it is open, and then one more."""
    epoch, stack, top = s.reg[L.EPOCH], s.stack, 0
    stack[0], stack[1], s.variable[root, L.STAMP] = root, s.links[_links_at(s, root)], epoch
    while top >= 0:
        state, link = stack[unsigned(top)], stack[unsigned(top + 1)]
        if link == s.links[unsigned(_links_at(s, state) + 1)]:
            s.variable[unsigned(state), L.STAMP] = epoch + 1
            top -= 2
            continue
        stack[unsigned(top + 1)] += 1
        s.reg[L.FUEL] -= 4
        after = s.links[unsigned(link)]
        if s.variable[unsigned(after), L.STAMP] == epoch:
            _add_loop(s, wide(after), top)
            return True
        if (
            s.variable[unsigned(after), L.STAMP] < epoch
            and s.value[unsigned(2 * after)] > 0
            and _choice_at(s, after) >= 0
        ):
            top += 2
            stack[unsigned(top)], stack[unsigned(top + 1)] = after, s.links[unsigned(_links_at(s, after))]
            s.variable[unsigned(after), L.STAMP] = epoch
    return False


@helper
def _add_loop(s: Solver, entry: int, top: int) -> None:
    """With these choices, no state of the cycle may be reached. Name the one that was reached first."""
    bottom = top
    while s.stack[bottom] != entry:
        bottom -= 2
    size = 1
    for at in range(bottom, top + 2, 2):
        state, choice = s.stack[at], _choice_at(s, s.stack[at])
        s.premises[at - bottom], s.premises[at - bottom + 1] = state, choice
        if s.variable[state, L.LEVEL] < s.variable[entry, L.LEVEL]:
            entry = wide(state)
        if not s.variable[choice, L.MARK]:
            s.variable[choice, L.MARK], s.learned[size] = 1, 2 * choice + 1
            size += 1
    s.learned[0] = 2 * entry + 1
    for i in range(1, size):
        s.variable[s.learned[i] >> 1, L.MARK] = 0
    store(s, record(s, wide(L.LOOP), s.learned, size, top + 2 - bottom), size, size | L.RECENT)


@helper
def find_loop(s: Solver) -> bool:
    """Look for a cycle through what was assigned since the last look. One that is found is a conflict."""
    reg = s.reg
    if reg[L.EPOCH] > 1 << 30:
        s.variable[:, L.STAMP] = reg[L.EPOCH] = 0
    reg[L.EPOCH] += 2
    for at in range(reg[L.LOOP_CHECKED], reg[L.TRAIL]):
        literal = s.trail[unsigned(at)]
        if literal & 1:
            continue
        state = wide(literal >> 1)
        is_choice = s.variable[state, L.GRAPH] == L.IS_CHOICE
        if is_choice:
            state = wide(s.slot[s.variable[state, L.SLOT], L.REACHED])
        while state >= 0:
            if s.variable[state, L.STAMP] < reg[L.EPOCH] and _choice_at(s, state) >= 0 and _loop_from(s, state):
                return True
            state = wide(s.variable[state, L.NEXT_REACHED]) if is_choice else -1
    reg[L.LOOP_CHECKED] = reg[L.TRAIL]
    return False
