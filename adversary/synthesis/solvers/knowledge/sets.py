"""Kernels that store knowledge sets, and compare them. A set in the making is a sorted run of ranks."""

from adversary.base.jit import Array, helper, inlined, mix, unsigned, wide
from adversary.synthesis.solvers.knowledge import layout as L


@inlined
def state_at(g: L.SetGame, at: int) -> L.KnownState:
    return g.state[unsigned(g.ranks[unsigned(at)] & L.NUMBER_MASK)]


@helper
def sort(ranks: Array, count: int) -> None:
    """Shell's method, which needs no memory."""
    gap = 1
    while 4 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for at in range(gap, count):
            rank, place = ranks[unsigned(at)], at
            while place >= gap and ranks[unsigned(place - gap)] > rank:
                ranks[unsigned(place)] = ranks[unsigned(place - gap)]
                place -= gap
            ranks[unsigned(place)] = rank
        gap //= 3


@inlined
def _digest(g: L.SetGame, low: int, high: int) -> int:
    digest = 0
    for at in range(low, high):
        digest = mix(digest + g.ranks[unsigned(at)])
    return digest


@inlined
def _signature(g: L.SetGame, low: int, high: int) -> int:
    signature = 0
    for at in range(low, high):
        signature |= 1 << (g.ranks[unsigned(at)] & 63)
    return signature


@helper
def stored(g: L.SetGame, low: int, high: int) -> int:
    """The set with just these states, or 0."""
    digest = _digest(g, low, high)
    number = wide(g.set_bucket[digest & len(g.set_bucket) - 1])
    g.reg.fuel -= 20
    while number:
        known = g.known[unsigned(number)]
        is_equal = known.digest == digest and known.count == high - low
        for at in range(high - low if is_equal else 0):
            is_equal &= g.member[unsigned(known.first + at)].state == g.ranks[unsigned(low + at)] & L.NUMBER_MASK
        if is_equal:
            break
        number = wide(known.chain)
    return number


@helper
def store(g: L.SetGame, low: int, high: int) -> int:
    reg, number, known, newest = g.reg, g.reg.sets, g.known[g.reg.sets], 0
    known.first, known.count = reg.members, high - low
    known.digest, known.signature = _digest(g, low, high), _signature(g, low, high)
    for at in range(low, high):
        member = g.member[reg.members + at - low]
        member.state, member.owner = g.ranks[at] & L.NUMBER_MASK, number
        newest = max(newest, member.state)
    bucket = known.digest & len(g.set_bucket) - 1
    known.chain, g.set_bucket[bucket] = g.set_bucket[bucket], number
    known.next_open, g.state[newest].open_sets = g.state[newest].open_sets, number
    reg.sets, reg.members = number + 1, reg.members + high - low
    return number


@inlined
def _mark(g: L.SetGame, low: int, high: int) -> None:
    g.reg.stamp += 1
    for at in range(low, high):
        state_at(g, at).stamp = g.reg.stamp


@inlined
def _count_marked(g: L.SetGame, known: L.KnowledgeSet, most_unmarked: int) -> int:
    marked = 0
    for at in range(known.count):
        marked += g.state[unsigned(g.member[unsigned(known.first + at)].state)].stamp == g.reg.stamp
        g.reg.fuel -= 1
        if at + 1 - marked > most_unmarked:
            break
    return marked


@helper
def open_subset(g: L.SetGame, low: int, high: int) -> int:
    """The smallest set within these states that is not won, or 0. Those that are won leave the lists here."""
    _mark(g, low, high)
    signature, best, most = _signature(g, low, high), 0, high - low
    for at in range(low, high):
        state, before = state_at(g, at), 0
        number = wide(state.open_sets)
        while number:
            known = g.known[unsigned(number)]
            g.reg.fuel -= 3
            if not known.won:
                may_fit = known.count <= most and not known.signature & ~signature
                if may_fit and _count_marked(g, known, 0) == known.count:
                    best, most = number, known.count - 1
                before = number
            elif before:
                g.known[before].next_open = known.next_open
            else:
                state.open_sets = known.next_open
            number = wide(known.next_open)
    return best


@helper
def won_superset(g: L.SetGame, low: int, high: int, before: int) -> int:
    """A set that has all these states, and was won before this many were; or 0."""
    rarest = state_at(g, low)
    for at in range(low + 1, high):
        if state_at(g, at).won_count < rarest.won_count:
            rarest = state_at(g, at)
    _mark(g, low, high)
    signature, entry, size = _signature(g, low, high), wide(rarest.won_member), high - low
    while entry:
        member = g.member[unsigned(entry)]
        known = g.known[unsigned(member.owner)]
        g.reg.fuel -= 5
        may_fit = known.count >= size and known.won < before and not signature & ~known.signature
        if may_fit and _count_marked(g, known, known.count - size) == size:
            return wide(member.owner)
        entry = wide(member.next_won)
    return 0


@helper
def list_as_won(g: L.SetGame, number: int) -> None:
    known = g.known[number]
    for entry in range(known.first, known.first + known.count):
        state = g.state[g.member[entry].state]
        g.member[entry].next_won, state.won_member = state.won_member, entry
        state.won_count += 1
