"""Kernels that number the states, and find their successors."""

from adversary.base.jit import Array, helper, inlined, kernel, mix, unsigned, wide
from adversary.synthesis.solvers.knowledge import layout as L


@inlined
def _compare(ours: Array, theirs: Array, size: int, shift: int) -> int:
    for vertex in range(size):
        if ours[vertex] >> shift != theirs[vertex] >> shift:
            return wide(ours[vertex] >> shift) - wide(theirs[vertex] >> shift)
    return 0


@inlined
def _marked(cells: Array, size: int, mark: int) -> int:
    found = 0
    for vertex in range(size):
        if cells[vertex] & mark:
            found = vertex
    return found


@helper
def _least_image(g: L.SetGame, graph: int) -> bool:
    """From the first row of the draft into the last. Returns whether the state is doomed."""
    arena, given, image, least = g.arena, g.draft[0], g.draft[1], g.draft[2]
    size, twin, is_doomed = wide(arena.size[graph]), arena.twin[graph], False
    for row in range(arena.first_map[graph], arena.first_map[graph + 1]):
        for vertex in range(size):
            cell, at = given[arena.maps[row, vertex]], vertex
            while twin[at] >= 0 and image[twin[at]] > cell:  # twins are sorted
                image[at], at = image[twin[at]], wide(twin[at])
            image[at] = cell
        order = -1 if row == arena.first_map[graph] else _compare(image, least, size, L.MARK_BITS)
        if order == 0:
            is_doomed |= _marked(image, size, L.START) != _marked(least, size, L.START)
            order = _compare(image, least, size, 0)
        for vertex in range(size if order < 0 else 0):
            least[vertex] = image[vertex]
        g.reg.fuel -= size
    for vertex in range(size):
        if twin[vertex] >= 0 and least[vertex] >> L.MARK_BITS == least[twin[vertex]] >> L.MARK_BITS:
            is_doomed |= (least[vertex] | least[twin[vertex]]) & L.START != 0
    return is_doomed


@inlined
def _view_number(g: L.SetGame, key: int) -> int:
    table, at = g.view_table, mix(key) & len(g.view_table) - 1
    while table[at, 1] and table[at, 0] != key:
        at = at + 1 & len(table) - 1
    if not table[at, 1] and g.reg.views < L.MOST_VIEWS:
        table[at, 0], table[at, 1] = key, g.reg.views
        g.reg.views += 1
    return wide(table[at, 1])


@helper
def _describe(g: L.SetGame, number: int) -> None:
    arena, state, cells = g.arena, g.state[number], g.cells[number]
    size, visited = wide(arena.size[state.graph]), 0
    state.here, state.start = _marked(cells, size, L.AGENT), _marked(cells, size, L.START)
    state.place = mix(state.graph + 1)
    for vertex in range(size):
        state.place = mix(state.place + (cells[vertex] >> L.MARK_BITS) + 1)
        state.used |= 1 << wide(cells[vertex] >> L.COLOR_SHIFT)
        visited += cells[vertex] & L.VISITED
    state.may_stop = visited == size and state.here == state.start
    key = mix(wide(cells[state.here] >> L.COLOR_SHIFT) + 1)
    for at in range(arena.first[state.graph, state.here], arena.first[state.graph, state.here + 1]):
        color = wide(cells[arena.neighbor[at]] >> L.COLOR_SHIFT)
        state.beside |= 1 << color
        key += arena.salt[color]
    state.rank = _view_number(g, key) << L.VIEW_SHIFT | (state.place >> 40 & 0x1FFFF) << L.PLACE_SHIFT | number


@helper
def _drafted(g: L.SetGame, graph: int) -> int:
    """The number of the state in the first row of the draft."""
    is_doomed, least, size, digest = _least_image(g, graph), g.draft[2], wide(g.arena.size[graph]), mix(graph + 1)
    for vertex in range(size):
        digest = mix(digest + least[vertex] + 1)
    bucket = digest & len(g.state_bucket) - 1
    number = wide(g.state_bucket[bucket])
    g.reg.fuel -= 40
    while number:
        state = g.state[number]
        if state.digest == digest and state.graph == graph and not _compare(g.cells[number], least, size, 0):
            return number
        number = wide(state.chain)
    number, state = g.reg.states, g.state[g.reg.states]
    g.reg.states += 1
    state.digest, state.graph, state.is_doomed, state.chain = digest, graph, is_doomed, g.state_bucket[bucket]
    g.state_bucket[bucket] = number
    for vertex in range(size):
        g.cells[number, vertex] = least[vertex]
    _describe(g, number)
    return number


@helper
def open_states(g: L.SetGame) -> None:
    at = 0
    for graph in range(len(g.arena.size)):
        for start in range(g.arena.size[graph]):
            for vertex in range(g.arena.size[graph]):
                g.draft[0, vertex] = (L.AGENT | L.START | L.VISITED) * (vertex == start)
            g.openings[at] = _drafted(g, graph)
            at += 1


@helper
def _find_successors(g: L.SetGame, number: int, move: int) -> int:
    arena, state, cells, draft = g.arena, g.state[number], g.cells[number], g.draft[0]
    graph, here, head, end = wide(state.graph), wide(state.here), g.reg.links, g.reg.links + 1
    for at in range(arena.first[graph, here], arena.first[graph, here + 1]):
        if cells[arena.neighbor[at]] >> L.COLOR_SHIFT == move % g.reg.palette:
            for vertex in range(arena.size[graph]):
                draft[vertex] = cells[vertex]
            draft[here] = move // g.reg.palette << L.COLOR_SHIFT | cells[here] & (L.START | L.VISITED)
            draft[arena.neighbor[at]] |= L.AGENT | L.VISITED
            g.link[end] = _drafted(g, graph)
            end += 1
    g.link[head], g.successors[number, move], g.reg.links = end - head - 1, head, end
    return head


@inlined
def successors_of(g: L.SetGame, number: int, move: int) -> int:
    """Their place in `link`."""
    head = wide(g.successors[unsigned(number), unsigned(move)])
    return head if head else _find_successors(g, number, move)


@inlined
def has_visited_no_more(g: L.SetGame, number: int, other: int) -> bool:
    """Of two states with one place and start."""
    extra = 0
    for vertex in range(g.arena.size[g.state[number].graph]):
        extra |= g.cells[number, vertex] & ~g.cells[other, vertex]
    return extra == 0


@kernel
def rechain(g: L.SetGame) -> None:
    """After the buckets have grown, and are empty."""
    if not g.state_bucket[g.state[1].digest & len(g.state_bucket) - 1]:
        for number in range(1, g.reg.states):
            bucket = g.state[number].digest & len(g.state_bucket) - 1
            g.state[number].chain, g.state_bucket[bucket] = g.state_bucket[bucket], number
    if not g.set_bucket[g.known[L.ROOT + 1].digest & len(g.set_bucket) - 1]:
        for number in range(L.ROOT + 1, g.reg.sets):
            bucket = g.known[number].digest & len(g.set_bucket) - 1
            g.known[number].chain, g.set_bucket[bucket] = g.set_bucket[bucket], number
