"""Kernels that change the strategy a little, and take the change back."""

from adversary.base.jit import helper, inlined, kernel, mix, unsigned, wide
from adversary.synthesis.solvers.local_search import layout as L

_PRESENCE_COST, _COUNT_COST = 0.125, 0.375  # of a test; a rule costs 1


@inlined
def below(reg: L.AnnealerRegisters, limit: int) -> int:
    """A random number from 0 to the limit, which is left out."""
    reg.random += 1
    return (mix(mix(reg.random)) >> 20 & 0x7FFFFFFF) * limit >> 31


@inlined
def uniform(reg: L.AnnealerRegisters) -> float:
    return (below(reg, 1 << 30) + 1) / (1 << 30)


@inlined
def _allows(views: L.Views, slot: L.PackedSlot, action: int) -> bool:
    for at in range(slot.first, slot.first + slot.count):  # noqa: SIM110, since Numba has no `any`
        if views.choices[unsigned(at)] == action:
            return True
    return False


@inlined
def _any_choice(s: L.Annealer, slot: L.PackedSlot) -> int:
    return wide(s.views.choices[slot.first + below(s.reg, slot.count)])


@inlined
def _set(s: L.Annealer, number: int, action: int, legal: bool) -> None:
    slot, change = s.views.slot[number], s.change[s.reg.changes]
    change.slot, change.action, change.legal = number, slot.action, slot.legal
    slot.action, slot.legal = action, legal
    s.changed[number >> 6] |= 1 << (number & 63)
    s.reg.changes += 1


@helper
def forget_changes(s: L.Annealer) -> None:
    for at in range(s.reg.changes):
        s.changed[s.change[at].slot >> 6] = 0
    s.reg.changes = 0


@helper
def take_back(s: L.Annealer) -> None:
    for at in range(s.reg.changes):
        slot = s.views.slot[s.change[at].slot]
        slot.action, slot.legal = s.change[at].action, s.change[at].legal
    forget_changes(s)
    if s.settings.listed:
        lists, own = s.lists, s.reg.own
        lists.length[own] = lists.length[-1]
        for at in range(lists.length[own]):
            lists.line[own * lists.room + at] = lists.before[at]  # type: ignore[index]


@helper
def change_table(s: L.Annealer, focus: int) -> float:
    """Give one view another move, and sometimes the views that pass some of the same tests too. Returns the cost."""
    views, chosen = s.views, s.views.slot[focus]
    action = _any_choice(s, chosen)
    if action == chosen.action:
        return 0.0
    if uniform(s.reg) > s.settings.spread:
        cost = 0.0 + int(chosen.action == chosen.wish) - int(action == chosen.wish)
        _set(s, focus, action, True)
        return cost
    alike, cost = 0, 0.0
    for _ in range(1 + below(s.reg, len(s.lists.tests))):
        alike |= _any_test(s)
    number = views.first_alike[chosen.own]
    while number != L.NO_SLOT:
        slot = views.slot[unsigned(number)]
        is_alike = not (slot.holds ^ chosen.holds) & alike and slot.memory == chosen.memory
        if is_alike and slot.action != action and _allows(views, slot, action):
            cost += int(slot.action == slot.wish) - int(action == slot.wish)
            _set(s, wide(number), action, True)
        number = slot.next_alike
        s.reg.fuel -= 1
    return cost


@inlined
def _any_test(s: L.Annealer) -> int:
    """The earlier tests are the simpler ones, and come more often."""
    tests = s.lists.tests
    return wide(tests[below(s.reg, len(tests) if below(s.reg, 2) else min(len(tests), len(s.views.caps)))])


@inlined
def _goes(action: int) -> bool:
    return action >= 0 and L.to_of(action) != L.STAYS


@inlined
def _state_after(action: int, memory: int) -> int:
    return memory if L.memory_of(action) == L.KEEPS else L.memory_of(action)


@inlined
def _first_match(lists: L.Lists, own: int, holds: int, memory: int) -> int:
    """The place of the rule among those of its color; their number if none matches."""
    for at in range(lists.length[own]):
        line = lists.line[unsigned(own * lists.room + at)]
        needs = line.needs | 1 << L.to_of(line.action) if _goes(line.action) else line.needs
        if holds & needs == needs and not holds & line.forbids and (line.state < 0 or line.state == memory):
            return at
    return wide(lists.length[own])


@inlined
def _listed_action(lists: L.Lists, slot: L.PackedSlot) -> int:
    """With its stays folded in."""
    own, memory = wide(slot.own), wide(slot.memory)
    for _ in range(len(lists.kept_length) * lists.states):
        at = _first_match(lists, own, slot.holds, memory)
        action = wide(lists.line[own * lists.room + at].action) if at < lists.length[own] else L.NO_ACTION
        if action >= 0 and own != 0 and L.paint_of(action) != own and not lists.recolor:
            break
        if action < 0:
            return action
        own, memory = L.paint_of(action), _state_after(action, memory)
        if _goes(action):
            return L.with_memory(action, memory)
    return L.NO_ACTION


@inlined
def _has_stay(lists: L.Lists, own: int) -> bool:
    found = False
    for at in range(own * lists.room, own * lists.room + lists.length[own]):
        found |= lists.line[at].action >= 0 and not _goes(lists.line[at].action)
    return found


@inlined
def _any_action(s: L.Annealer, slot: L.PackedSlot) -> int:
    if s.lists.stays and below(s.reg, 6) == 0:
        paint = below(s.reg, len(s.lists.kept_length))
        action = L.action_of(paint, L.STAYS, below(s.reg, s.lists.states) if s.lists.states > 1 else 0)
    else:
        action = _any_choice(s, slot)
    return L.with_memory(action, L.KEEPS) if action >= 0 and s.lists.states > 1 and below(s.reg, 3) == 0 else action


@kernel
def follow_lists(views: L.Views, lists: L.Lists, number: int) -> None:
    """Give a slot the action of its rule. One that the sketch fixes has no color, and keeps its action."""
    slot = views.slot[number]
    if slot.own >= 0:
        slot.action = _listed_action(lists, slot)
        slot.legal = _allows(views, slot, slot.action)


@kernel
def cost_of(lists: L.Lists, own: int) -> float:
    cost, presence = 0.0, (1 << len(lists.kept_length)) - 1
    for at in range(own * lists.room, own * lists.room + lists.length[own]):
        tests = lists.line[at].needs | lists.line[at].forbids
        cost += 1 + _PRESENCE_COST * (lists.line[at].state != L.ANY_STATE)
        while tests:
            cost += _PRESENCE_COST if tests & -tests & presence else _COUNT_COST
            tests &= tests - 1
    return cost


@inlined
def _add_test(line: L.PackedLine, test: int, truth: bool) -> None:
    line.needs, line.forbids = line.needs & ~test | test * truth, line.forbids & ~test | test * (not truth)


@inlined
def _drop_test(s: L.Annealer, line: L.PackedLine) -> None:
    tests, seen, dropped = line.needs | line.forbids, 0, 0
    while tests:
        seen += 1
        if below(s.reg, seen) == 0:
            dropped = tests & -tests
        tests &= tests - 1
    line.needs, line.forbids = line.needs & ~dropped, line.forbids & ~dropped


@inlined
def _shift(lists: L.Lists, source: int, target: int) -> None:
    """Move a rule to another place. The last line of `before` is scratch."""
    lines, step = lists.line, 1 if target > source else -1
    lists.before[lists.room] = lines[source]  # type: ignore[index]
    for at in range(source, target, step):
        lines[at] = lines[at + step]  # type: ignore[index]
    lines[target] = lists.before[lists.room]  # type: ignore[index]


@helper
def _edit(s: L.Annealer, own: int, slot: L.PackedSlot, memory: int) -> None:
    """One random edit of the rules of a color, mostly one that bears on this slot's view in this memory state."""
    reg, lists = s.reg, s.lists
    first, length, match = own * lists.room, wide(lists.length[own]), _first_match(lists, own, slot.holds, memory)
    kind = below(reg, 10 if lists.states == 1 else 12) if length else 0
    line = first + (match if match < length else below(reg, length))
    if kind < 3:
        if length < lists.room:
            fresh = lists.line[first + length]
            fresh.needs, fresh.forbids = 0, 0
            fresh.state = memory if lists.states > 1 and below(reg, 2) else L.ANY_STATE
            fresh.action = slot.action if s.settings.shortening and slot.legal and kind else _any_action(s, slot)
            for _ in range(below(reg, 4)):
                test = _any_test(s)
                _add_test(fresh, test, slot.holds & test != 0)
            _shift(lists, first + length, first + below(reg, match + 1))
            lists.length[own] += 1
    elif kind < 5:
        lists.line[line].action = _any_action(s, slot)
    elif kind == 5:
        test = _any_test(s)
        _add_test(lists.line[line], test, (slot.holds & test == 0) != (below(reg, 4) == 0))
    elif kind == 6:
        _drop_test(s, lists.line[first + below(reg, length)])
    elif kind == 7:
        _shift(lists, first + below(reg, length), first + below(reg, length))
    elif kind == 10:
        lists.line[line].state = below(reg, lists.states) if below(reg, 2) else L.ANY_STATE
    elif kind == 11:
        if lists.line[line].action >= 0:
            after = below(reg, lists.states + 1)
            lists.line[line].action = L.with_memory(lists.line[line].action, after if after < lists.states else L.KEEPS)
    else:
        _shift(lists, line if kind == 8 else first + below(reg, length), first + length - 1)
        lists.length[own] -= 1


@helper
def change_lists(s: L.Annealer, focus: int) -> float:
    """Edit the rules of one color once or a few times. Returns the cost."""
    reg, lists, views, chosen = s.reg, s.lists, s.views, s.views.slot[focus]
    own, memory = max(wide(chosen.own), 0), wide(chosen.memory)
    match = _first_match(lists, own, chosen.holds, memory)
    if match < lists.length[own] and below(reg, 2):  # a stay hands the view on to another color
        action = wide(lists.line[own * lists.room + match].action)
        if action >= 0 and not _goes(action):
            own, memory = L.paint_of(action), _state_after(action, memory)
    reg.own = own
    lists.length[-1] = lists.length[own]
    for at in range(lists.length[own]):
        lists.before[at] = lists.line[own * lists.room + at]  # type: ignore[index]
    if chosen.own < 0:
        return 0.0
    cost = cost_of(lists, own)
    _edit(s, own, chosen, memory)
    while below(reg, 3) == 0:
        _edit(s, own, chosen, memory)
    for color in range(len(lists.kept_length)):
        number = views.first_alike[color] if color == own or _has_stay(lists, color) else L.NO_SLOT
        while number != L.NO_SLOT:
            slot = views.slot[unsigned(number)]
            action = _listed_action(lists, slot)
            if action != slot.action:
                _set(s, wide(number), action, _allows(views, slot, action))
            number = slot.next_alike
            reg.fuel -= 1 + lists.length[color] // 2
    return cost_of(lists, own) - cost
