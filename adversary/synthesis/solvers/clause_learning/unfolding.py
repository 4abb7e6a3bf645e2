"""Kernels that unfold the game into variables and clauses."""

from adversary.base.jit import Array, helper, inlined, kernel, mix, unsigned, wide
from adversary.base.jit.structs import Rows
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.clauses import add_clause, record
from adversary.synthesis.solvers.clause_learning.layout import Solver

# Rows of the scratch array: a state, its canonical form, and where each vertex of that came from.
RAW, BEST, ORIGIN, CLASH_ORIGIN, _TRIAL, _TRIAL_ORIGIN, _TALLY, SCRATCH_ROWS = range(8)
Link = tuple[int, int, int]  # the variables of a state, a choice, and a successor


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
def canonicalize(graph: L.GraphPlaces, data: Array, scratch: Array) -> bool:
    """Map the RAW state by an automorphism to its least form, comparing (coloring, position) first.

    True if an automorphism fixes the coloring and the position but moves the start; CLASH_ORIGIN is then
    like ORIGIN, with the start elsewhere. The state and its image have one future, so one must stop wrongly.
    """
    n, twins = graph.vertices, graph.twins
    raw, best, trial, origin = scratch[RAW], scratch[BEST], scratch[_TRIAL], scratch[_TRIAL_ORIGIN]
    clash = False
    for index in range(graph.map_count):
        for vertex in range(n):
            origin[vertex] = data[graph.maps + index * n + vertex]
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


@kernel
def retrace(
    graphs: Rows[L.GraphPlaces], variables: Rows[L.Variable], arena: Array, data: Array, scratch: Array, link: Link
) -> bool:
    """Whether the choice leads from the state to an image of the target. ORIGIN then has the automorphism."""
    state, choice, after = variables[link[0]], variables[link[1]], variables[link[2]]
    graph, cells, target = graphs[state.graph], arena[state.cells :], arena[after.cells :]
    here, raw = _find(cells, L.HERE), scratch[RAW]
    for option in data[data[graph.adjacency + here] : data[graph.adjacency + here + 1]]:
        if L.color_in(cells[option]) == choice.to:
            for vertex in range(graph.vertices):
                raw[vertex] = cells[vertex]
            raw[here], raw[option] = L.left_painted(cells[here], choice.effect), L.entered(cells[option], choice.effect)
            canonicalize(graph, data, scratch)
            if _compare(scratch[BEST], target, graph.vertices, 0) == 0:
                return True
    return False


@inlined
def _bucket(s: Solver, graph: int, cells: Array) -> int:
    hashed = wide(graph)
    for vertex in range(s.graph[graph].vertices):
        hashed = hashed * 1000003 + (cells[vertex] >> L.PLACE_SHIFT)
    return mix(hashed) & (len(s.buckets) - 1)


@kernel
def rehash(s: Solver) -> None:
    s.buckets[:] = -1
    for state in range(s.reg.variables):
        if s.variable[state].graph != L.IS_CHOICE:
            bucket = _bucket(s, s.variable[state].graph, s.cells[s.variable[state].cells :])
            s.variable[state].chain, s.buckets[bucket] = s.buckets[bucket], state


@helper
def _state_variable(s: Solver, graph: int) -> int:
    """The variable of the RAW state, which is made if it is new."""
    clashes = canonicalize(s.graph[graph], s.graph_data, s.scratch) and s.options.home_clashes
    s.reg.fuel -= 40 + 2 * s.graph[graph].vertices * s.graph[graph].map_count
    reg, n, best = s.reg, s.graph[graph].vertices, s.scratch[BEST]
    bucket = _bucket(s, graph, best)
    other = s.buckets[bucket]
    while other >= 0:
        if s.variable[other].graph == graph and _compare(s.cells[s.variable[other].cells :], best, n, 0) == 0:
            return wide(other)
        other = s.variable[other].chain
    state, at = reg.variables, reg.cells_end
    reg.variables, reg.cells_end = state + 1, at + n
    for vertex in range(n):
        s.cells[at + vertex] = s.scratch[RAW, vertex] = best[vertex]
    # A proof has to find the clash again from the stored form, which is no given with a part of the group.
    clashes = clashes and canonicalize(s.graph[graph], s.graph_data, s.scratch)
    best = s.cells[at : at + n]
    row = s.variable[state]
    row.graph, row.cells, row.links, row.clashes = graph, at, -1, clashes
    other = row.chain = s.buckets[bucket]
    s.buckets[bucket] = state
    home, left = _find(best, L.HOME), L.MOST_CLASHES if s.options.home_clashes and not clashes else 0
    while other >= 0 and left > 0:
        # The same coloring and position from two starts: the future is the same, so one stops wrongly.
        theirs = s.cells[s.variable[other].cells :]
        alike = s.variable[other].graph == graph and _compare(theirs, best, n, L.PLACE_SHIFT) == 0
        if alike and not theirs[home] & L.HOME and not s.variable[other].clashes:
            s.learned[0], s.learned[1] = L.negative(state), L.negative(other)
            _axiom(s, L.CLASH, 2, 2)
            left -= 1
        other = s.variable[other].chain
    return wide(state)


@inlined
def _axiom(s: Solver, kind: int, logged: int, stored: int) -> None:
    add_clause(s, record(s, wide(kind), s.learned, wide(logged), wide(0)), wide(stored), wide(0))


@kernel
def add_start(s: Solver, graph: int, start: int) -> None:
    s.scratch[RAW] = 0
    s.scratch[RAW, start] = L.HERE | L.HOME | L.VISITED
    s.learned[0] = L.positive(_state_variable(s, graph))
    _axiom(s, L.START, 1, 1)


@helper
def find_slot(s: Solver, state: int) -> int:
    """The slot of a state's view, or -1."""
    cells, tally = s.cells[s.variable[state].cells :], s.scratch[_TALLY]
    here, colors = _find(cells, L.HERE), s.trie.shape[1] - 1
    tally[:colors] = 0
    bounds = s.graph[s.variable[state].graph].adjacency + here
    for other in s.graph_data[s.graph_data[bounds] : s.graph_data[bounds + 1]]:
        tally[L.color_in(cells[other])] += 1
    node = s.trie[L.memory_in(cells[here]), L.color_in(cells[here])]
    for color in range(colors):
        for _ in range(tally[color]):
            node = s.trie[node, color] if node else node
    return wide(s.trie[node, colors] - 1)


@helper
def expand(s: Solver, state: int, slot: int) -> None:
    """Add what each choice of its view would make of a state."""
    graph, first, count = wide(s.variable[state].graph), s.slot[slot].first, s.slot[slot].count
    n, raw, table = s.graph[graph].vertices, s.scratch[RAW], s.reg.links_end
    cells = s.cells[s.variable[state].cells :]
    here, end = _find(cells, L.HERE), table + count + 1
    bounds = s.graph[graph].adjacency + here
    may_stop = cells[here] & L.HOME != 0
    for vertex in range(n):
        may_stop &= cells[vertex] & L.VISITED != 0
    for choice in range(first, first + count):
        s.links[table + choice - first] = begin = end
        effect, to = s.variable[choice].effect, s.variable[choice].to
        if effect == L.STOPS and not may_stop:
            s.learned[0], s.learned[1] = L.negative(state), L.negative(choice)
            _axiom(s, L.STOP, 2, 2)
        for option in s.graph_data[s.graph_data[bounds] : s.graph_data[bounds + 1]]:
            if L.color_in(cells[option]) != to:
                continue
            for vertex in range(n):
                raw[vertex] = cells[vertex]
            raw[here] = L.left_painted(cells[here], effect)
            raw[option] = L.entered(cells[option], effect)
            after, known = _state_variable(s, graph), False
            for i in range(begin, end):
                known |= s.links[i] == after
            if not known:
                s.links[end] = after
                end += 1
                s.learned[0], s.learned[1], s.learned[2] = L.negative(state), L.negative(choice), L.positive(after)
                if s.variable[after].clashes:  # then the clause needs no literal for it
                    _axiom(s, L.MOVE_INTO_CLASH, 3, 2)
                else:
                    _axiom(s, L.MOVE, 3, 3)
    s.links[table + count] = s.reg.links_end = end
    s.variable[state].slot, s.variable[state].links = slot, table


@inlined
def _choice_at(s: Solver, state: int) -> int:
    return wide(s.slot[unsigned(s.variable[unsigned(state)].slot)].chosen)


@inlined
def _links_at(s: Solver, state: int) -> int:
    """Where the bounds of the successors under the chosen move are."""
    slot = unsigned(s.variable[unsigned(state)].slot)
    return wide(s.variable[unsigned(state)].links + s.slot[slot].chosen - s.slot[slot].first)


@inlined
def _loop_from(s: Solver, root: int) -> bool:
    """Depth-first search along chosen moves. A state's stamp is the epoch while it is open, and then one more."""
    epoch, stack, top = s.reg.epoch, s.stack, 0
    stack[0], stack[1], s.variable[root].stamp = root, s.links[_links_at(s, root)], epoch
    while top >= 0:
        state, link = stack[unsigned(top)], stack[unsigned(top + 1)]
        if link == s.links[unsigned(_links_at(s, state) + 1)]:
            s.variable[unsigned(state)].stamp = epoch + 1
            top -= 2
            continue
        stack[unsigned(top + 1)] += 1
        s.reg.fuel -= 4
        after = s.links[unsigned(link)]
        if s.variable[unsigned(after)].stamp == epoch:
            _add_loop(s, wide(after), top)
            return True
        if (
            s.variable[unsigned(after)].stamp < epoch
            and s.value[unsigned(L.positive(after))] > 0
            and _choice_at(s, after) >= 0
        ):
            top += 2
            stack[unsigned(top)], stack[unsigned(top + 1)] = after, s.links[unsigned(_links_at(s, after))]
            s.variable[unsigned(after)].stamp = epoch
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
        if s.variable[state].level < s.variable[entry].level:
            entry = wide(state)
        if not s.variable[choice].mark:
            s.variable[choice].mark, s.learned[size] = 1, L.negative(choice)
            size += 1
    s.learned[0] = L.negative(entry)
    for i in range(1, size):
        s.variable[L.variable_of(s.learned[i])].mark = 0
    add_clause(s, record(s, wide(L.LOOP), s.learned, size, top + 2 - bottom), size, size | L.RECENT)


@helper
def find_loop(s: Solver) -> bool:
    """Look for a cycle through what was assigned since the last look. One that is found is a conflict."""
    reg = s.reg
    if reg.epoch > 1 << 30:
        reg.epoch = 0
        for variable in range(reg.variables):
            s.variable[variable].stamp = 0
    reg.epoch += 2
    for at in range(reg.loop_checked, reg.trail_size):
        literal = s.trail[unsigned(at)]
        if L.is_negative(literal):
            continue
        state = wide(L.variable_of(literal))
        is_choice = s.variable[state].graph == L.IS_CHOICE
        if is_choice:
            state = wide(s.slot[s.variable[state].slot].reached)
        while state >= 0:
            if s.variable[state].stamp < reg.epoch and _choice_at(s, state) >= 0 and _loop_from(s, state):
                return True
            state = wide(s.variable[state].next_reached) if is_choice else -1
    reg.loop_checked = reg.trail_size
    return False
