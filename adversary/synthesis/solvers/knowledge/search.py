"""The search: every set counts as lost until some move of it has no answer left."""

from adversary.base.jit import Array, helper, inlined, kernel, unsigned, wide
from adversary.synthesis.solvers.knowledge import layout as L
from adversary.synthesis.solvers.knowledge.sets import (
    list_as_won,
    open_subset,
    sort,
    state_at,
    store,
    stored,
    won_superset,
)
from adversary.synthesis.solvers.knowledge.states import has_visited_no_more, open_states, successors_of


@kernel
def solve(g: L.SetGame) -> int:
    reg = g.reg
    if reg.states == 1:
        open_states(g)
    while reg.pending and not g.known[L.ROOT].won:
        if reg.views == L.MOST_VIEWS:
            return L.TOO_MANY_VIEWS
        if reg.fuel <= 0:
            return L.PAUSE
        number, duty = reg.pending, g.duty[reg.pending]
        if not _has_room(g, duty):
            return L.FULL
        reg.pending = duty.chain
        if not g.known[duty.owner].won:
            duty.answer = _answer(g, duty)
            if duty.answer and g.known[duty.answer].won:  # the agent may stop there
                duty.chain, reg.pending = reg.pending, number
            elif duty.answer:
                duty.chain, g.known[duty.answer].watcher = g.known[duty.answer].watcher, number
            else:
                _win(g, wide(duty.owner), wide(duty.move))
    return L.WON if g.known[L.ROOT].won else L.LOST


@inlined
def _has_room(g: L.SetGame, duty: L.Duty) -> bool:
    reg = g.reg
    reg.wanted = max(len(g.openings) * (duty.move == L.OPENS), g.known[duty.owner].count * g.cells.shape[1])
    reg.wanted += 2 + reg.palette**2
    least = min(len(g.state) - reg.states, len(g.link) - reg.links, len(g.member) - reg.members, len(g.ranks))
    return least > reg.wanted and len(g.known) > reg.sets + 2 and len(g.duty) > reg.duties + reg.palette**2


@helper
def _win(g: L.SetGame, number: int, move: int) -> None:
    known = g.known[number]
    g.reg.wins += 1
    known.won, known.move = g.reg.wins, move
    list_as_won(g, number)
    while known.watcher:
        duty = g.duty[known.watcher]
        known.watcher, duty.chain, g.reg.pending = duty.chain, g.reg.pending, known.watcher


@helper
def _gather(g: L.SetGame, known: L.KnowledgeSet, move: int) -> int:
    """Sorts the successors into `ranks`, and returns their number."""
    count = 0
    for at in range(len(g.openings) if move == L.OPENS else 0):
        g.ranks[at] = g.state[g.openings[at]].rank
        count += 1
    for entry in range(known.first, known.first + known.count):
        head = successors_of(g, wide(g.member[unsigned(entry)].state), move)
        for at in range(head + 1, head + 1 + g.link[head]):
            g.ranks[unsigned(count)] = g.state[unsigned(g.link[unsigned(at)])].rank
            count += 1
    sort(g.ranks, count)
    g.reg.fuel -= 30 + 15 * count
    return count


@inlined
def _is_implied(g: L.SetGame, at: int, other: int) -> bool:
    """Whether whatever wins from the other state does from this one."""
    ours, theirs = state_at(g, at), state_at(g, other)
    if ours.place != theirs.place or ours.start != theirs.start or ours.rank == theirs.rank:
        return False
    return has_visited_no_more(g, theirs.rank & L.NUMBER_MASK, ours.rank & L.NUMBER_MASK)


@helper
def _clash(g: L.SetGame, count: int) -> int:
    """A set of successors that differ in their starts alone, or 0."""
    for at in range(count):
        state, before = state_at(g, at), state_at(g, max(at - 1, 0))
        if state.is_doomed or (before.place == state.place and before.start != state.start):
            low = at if state.is_doomed else at - 1
            return stored(g, low, at + 1) or store(g, low, at + 1)
    return 0


@helper
def _thin_out(g: L.SetGame, count: int) -> int:
    """Leaves out repeated and implied states, and returns how many remain."""
    kept = 0
    for at in range(count):
        rank = g.ranks[at]
        is_needed, other = at + 1 == count or g.ranks[at + 1] != rank, at + 1
        while is_needed and other < count and g.ranks[other] >> L.PLACE_SHIFT == rank >> L.PLACE_SHIFT:
            is_needed, other = not _is_implied(g, at, other), other + 1
        other = kept - 1
        while is_needed and other >= 0 and g.ranks[other] >> L.PLACE_SHIFT == rank >> L.PLACE_SHIFT:
            is_needed, other = not _is_implied(g, at, other), other - 1
        if is_needed:
            g.ranks[kept] = rank
            kept += 1
    return kept


@inlined
def _end_of_part(g: L.SetGame, low: int, count: int) -> int:
    high = low + 1
    while high < count and g.ranks[high] >> L.VIEW_SHIFT == g.ranks[low] >> L.VIEW_SHIFT:
        high += 1
    return high


@helper
def _open(g: L.SetGame, low: int, high: int) -> int:
    """A new set with its duties. It is won at once if the agent may stop there."""
    reg, number, may_stop, used = g.reg, store(g, low, high), True, 1
    for at in range(low, high):
        may_stop &= state_at(g, at).may_stop != 0
        used |= state_at(g, at).used
    if may_stop:
        _win(g, number, L.STOPS)
        return number
    state = state_at(g, low)
    own, paints = wide(g.cells[state.rank & L.NUMBER_MASK, state.here] >> L.COLOR_SHIFT), used | used + 1  # and one new
    g.known[number].duty = reg.duties
    for to in range(reg.palette - 1, -1, -1):  # the last duty is taken first: paint, and go to a blank neighbor
        for paint in range(reg.palette if state.beside >> to & 1 else 0):
            if paints >> paint & 1 and (reg.recolor or own in (0, paint)):
                duty = g.duty[reg.duties]
                duty.owner, duty.move, duty.chain = number, paint * reg.palette + to, reg.pending
                reg.pending, reg.duties = reg.duties, reg.duties + 1
                g.known[number].duties += 1
    return number


@helper
def _answer(g: L.SetGame, duty: L.Duty) -> int:
    """A set within the successors that is not won, or 0. Small parts come first, since they are settled sooner."""
    count = _gather(g, g.known[duty.owner], wide(duty.move))
    number = _clash(g, count)
    if number:
        return number
    count = _thin_out(g, count)
    number, low, best, least = open_subset(g, 0, count), 0, -1, count + 1
    while low < count and not number:
        high = _end_of_part(g, low, count)
        if high - low < least and not _won_cover(g, low, high, g.reg.wins + 1):
            best, least = low, high - low
        low = high
    return number if best < 0 else _open(g, best, best + least)


@inlined
def _won_cover(g: L.SetGame, low: int, high: int, before: int) -> int:
    number = stored(g, low, high)
    return number if 0 < g.known[number].won < before else won_superset(g, low, high, before)


@kernel
def onward_sets(g: L.SetGame, number: int, found: Array) -> int:
    """For each view after the move of a set that is won, a set that was won earlier. Returns their number."""
    known = g.known[number]
    count, low, parts = _thin_out(g, _gather(g, known, wide(known.move))), 0, 0
    while low < count:
        high = _end_of_part(g, low, count)
        found[parts] = _won_cover(g, low, high, wide(known.won))
        low, parts = high, parts + 1
    return parts
