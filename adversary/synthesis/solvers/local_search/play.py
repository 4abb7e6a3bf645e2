"""Kernels that play one case against every adversary."""

from adversary.base.jit import Array, helper, inlined, kernel, mix, unsigned, wide
from adversary.synthesis.solvers.local_search import layout as L

_LOST_SHARE = 0.3  # what a lost case earns at most
_MEMORY_SALT = 0x2545F4914F6CDD1D


@inlined
def _place_of(views: L.Views, key: int) -> int:
    """Where this key is in the table of views, or would go."""
    mask = len(views.entry) - 1
    at = key >> 20 & mask
    while views.entry[unsigned(at)].key != key and views.entry[unsigned(at)].key != 0:
        at = at + 1 & mask
    return at


@inlined
def _tallied_key(views: L.Views, reg: L.AnnealerRegisters) -> int:
    key = views.salt[reg.waiting_color, 0] + reg.waiting_memory * _MEMORY_SALT
    for color in range(len(views.tally)):
        key += views.tally[color] * views.salt[color, 1]
    return wide(key)


@kernel
def enter_view(reg: L.AnnealerRegisters, views: L.Views, slot: int) -> None:
    """Lead the view that the search waits for to this slot."""
    key = _tallied_key(views, reg)
    entry = views.entry[_place_of(views, key)]
    entry.key, entry.slot = key, slot
    reg.entries += 1


@helper
def _slot_of_capped(reg: L.AnnealerRegisters, views: L.Views, cell: Array, around: Array, key: int) -> int:
    """For the waiting view, which is not in the table. It is entered, as long as that leaves room for Python's."""
    views.tally[:] = 0
    for other in around:
        color = L.color_in(cell[other])
        views.tally[color] = min(views.tally[color] + 1, views.caps[color])
    capped = views.entry[_place_of(views, _tallied_key(views, reg))]
    if capped.key == 0:
        return L.NO_SLOT
    if 4 * reg.entries < len(views.entry):
        entry = views.entry[_place_of(views, key)]
        entry.key, entry.slot = key, capped.slot
        reg.entries += 1
    return capped.slot


@inlined
def _next_option(pool: L.PackedPool, cell: Array, case: L.Case, here: int, at: int, to: int) -> int:
    """The place of the next neighbor of this color, or -1. Of two twins that look alike, the first stands for both."""
    for place in range(at, pool.first[unsigned(case.offset + here + 1)]):
        other = pool.neighbor[unsigned(place)]
        if L.color_in(cell[unsigned(other)]) == to:
            twin = pool.twin[unsigned(case.offset + other)]
            if twin < 0 or cell[twin] != cell[other] or twin == here or twin == case.start or other == case.start:
                return place
    return -1


@inlined
def _find_state(board: L.PlayBoard, key: int, epoch: int) -> int:
    mask = len(board.seen) - 1
    at = mix(key) & mask & 1023  # small searches stay in the processor's cache
    stride = key >> 32 | 1
    while board.seen[unsigned(at)].stamp >= epoch and board.seen[unsigned(at)].key != key:
        at = at + stride & mask
    return at


@helper
def _lose(s: L.Annealer, row: int, depth: int, share: float) -> int:
    blamed = 0
    for at in range(depth + 1):
        number = s.board.frame[unsigned(at)].slot
        slot = s.views.slot[unsigned(number)]
        if slot.stamp != s.reg.epoch and (slot.count > 1 or s.settings.listed):
            slot.stamp, s.suite.blame[row, blamed % L.BLAMED] = s.reg.epoch, number
            blamed += 1
    s.suite.outcome[row].score, s.suite.outcome[row].blamed = _LOST_SHARE * share, min(blamed, L.BLAMED)
    return L.LOST


@helper
def play(s: L.Annealer, number: int, row: int) -> int:
    """Search the plays of a case depth first, until one loses, and fill a row of the suite. WON, LOST or NEW_VIEW."""
    reg, pool, board, views, case = s.reg, s.pool, s.board, s.views, s.pool.case[number]
    cell, frames, uses = board.cell, board.frame, s.suite.uses[row]
    for vertex in range(case.vertices):
        cell[vertex] = 0
    for word in range((reg.slots >> 6) + 1):
        uses[word] = 0
    reg.epoch += 2
    here, depth, visited, hashed, anchor, idle, stored = wide(case.start), 0, 0, 0, 0, 0, 0
    ending, steps, memory = L.WON, 0, 0
    while steps < reg.most_steps and 2 * stored < len(board.seen):
        # The agent arrives.
        steps += 1
        frame, before = frames[unsigned(depth)], cell[unsigned(here)]
        frame.here, frame.cell, frame.seen, frame.option = here, before, -1, -1
        if not L.is_visited(before):
            cell[unsigned(here)], visited, idle = before | 1, visited + 1, 0
            hashed += board.salt[unsigned(here), 0]
        begin, end = pool.first[unsigned(case.offset + here)], pool.first[unsigned(case.offset + here + 1)]
        key = views.salt[unsigned(L.color_in(before)), 0] + memory * _MEMORY_SALT
        for place in range(begin, end):
            key += views.salt[unsigned(L.color_in(cell[unsigned(pool.neighbor[unsigned(place)])])), 1]
        entry = views.entry[unsigned(_place_of(views, key))]
        slot = entry.slot
        if not entry.key:
            reg.waiting_color, reg.waiting_memory = L.color_in(before), memory
            slot = _slot_of_capped(reg, views, cell, pool.neighbor[begin:end], key)
        if slot == L.NO_SLOT:
            ending = L.NEW_VIEW
            break
        frame.slot = slot
        uses[unsigned(slot >> 6)] |= 1 << (slot & 63)
        action = views.slot[unsigned(slot)].action
        state = hashed + board.salt[unsigned(here), 1] + memory * _MEMORY_SALT

        # It decides. A loop without a choice of the adversary is found as in Brent's algorithm.
        lost = not views.slot[unsigned(slot)].legal or (idle > 0 and state == anchor) or depth + 1 == len(frames)
        option = -1
        if action == L.STOPS:
            lost |= here != case.start or visited < case.vertices
        elif not lost:
            option = _next_option(pool, cell, case, here, begin, L.to_of(action))
            frame.option = _next_option(pool, cell, case, here, option + 1, L.to_of(action))
            if frame.option >= 0:
                at = _find_state(board, state, reg.epoch)
                if board.seen[at].stamp < reg.epoch:
                    board.seen[at].key, board.seen[at].stamp, frame.seen = state, reg.epoch, at
                    stored += 1
                else:
                    lost, option, frame.option = board.seen[at].stamp == reg.epoch, -1, -1
        if lost:
            ending = _lose(s, row, depth, visited / case.vertices)
            break
        frame.idle, frame.anchor = idle + 1, state if idle & idle - 1 == 0 else anchor

        # Where the play has ended well, go back to the last state at which the adversary has another option.
        while option < 0 and depth >= 0:
            if frame.seen >= 0:
                board.seen[frame.seen].stamp += 1
            hashed += (frame.cell - cell[unsigned(frame.here)]) * board.salt[unsigned(frame.here), 0]
            cell[unsigned(frame.here)] = frame.cell
            visited -= not L.is_visited(frame.cell)
            depth -= 1
            if depth >= 0:
                frame = frames[unsigned(depth)]
                here, option, action = wide(frame.here), frame.option, views.slot[unsigned(frame.slot)].action
                if option >= 0:
                    frame.option = _next_option(pool, cell, case, here, option + 1, L.to_of(action))
        if depth < 0:
            break

        # It paints and moves.
        painted, memory = L.visited_cell(L.paint_of(action)), L.memory_of(action)
        hashed += (painted - cell[unsigned(here)]) * board.salt[unsigned(here), 0]
        cell[unsigned(here)] = painted
        here, depth, idle, anchor = wide(pool.neighbor[unsigned(option)]), depth + 1, wide(frame.idle), frame.anchor
    reg.fuel -= 10 + 4 * steps
    if ending == L.WON:
        s.suite.outcome[row].score = 1
    return ending
