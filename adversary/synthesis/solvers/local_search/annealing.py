"""The main loop of the local search."""

import math

from adversary.base.jit import Array, helper, inlined, kernel, unsigned, wide
from adversary.synthesis.solvers.local_search import layout as L
from adversary.synthesis.solvers.local_search.play import play
from adversary.synthesis.solvers.local_search.proposals import (
    below,
    change_lists,
    change_table,
    follow_lists,
    forget_changes,
    take_back,
    uniform,
)

_INTAKE = 3  # lost cases that join the suite at a time
_REWEIGHING, _GAIN, _DECAY = 256, 0.05, 0.998  # proposals between two; what a lost case gains; what a surplus keeps


@kernel
def anneal(s: L.Annealer) -> int:
    """Go on until the whole pool is won, or Python is needed."""
    reg = s.reg
    while reg.fuel > 0:
        if reg.cursor >= 0:
            status = _scan(s)
        elif not reg.lost and (not s.settings.shortening or reg.cost < reg.kept_cost):
            status = _begin_scan(s)
        else:
            status = _try_a_change(s)
        if status != L.RUNNING:
            return status
    return L.PAUSE


@inlined
def _is_needed(s: L.Annealer, slot: int) -> bool:
    return bool(s.suite.needed[slot >> 6] >> (slot & 63) & 1)


@helper
def _begin_scan(s: L.Annealer) -> int:
    """Shorter rules need none if they make the same moves as the kept ones."""
    reg, same = s.reg, s.settings.shortening and s.reg.scans > 0
    for number in range(reg.slots):
        if _is_needed(s, number):
            same = same and s.views.slot[number].action == s.views.slot[number].kept
    if same:
        _keep(s)
    else:
        reg.cursor, reg.taken, reg.scans = 0, 0, reg.scans + 1
        s.suite.scanned[:] = 0
    return L.RUNNING


@helper
def _scan(s: L.Annealer) -> int:
    """Try the next case of the pool. The suite takes it in if it is lost."""
    reg, suite = s.reg, s.suite
    if reg.cursor == len(s.pool.order) or reg.taken == _INTAKE:
        return _end_scan(s)
    if reg.members == len(suite.member):
        return L.FULL
    number, row = wide(s.pool.order[reg.cursor]), 2 * reg.members
    if not s.pool.case[number].in_suite:
        ending = play(s, number, row)
        if ending == L.NEW_VIEW:
            return ending
        _unite(suite.scanned, suite.uses[row])
        if ending == L.LOST and not reg.taken and reg.cursor > reg.frontier and not s.settings.shortening:
            reg.frontier = reg.cursor
            _keep(s)
        if ending == L.LOST or reg.members < s.settings.ballast:
            member = suite.member[reg.members]
            member.case, member.row, member.weight = number, row, 1
            s.pool.case[number].in_suite, suite.turn[reg.members] = 1, reg.members
            reg.members += 1
            reg.taken += ending == L.LOST
    reg.cursor += 1
    return L.RUNNING


@helper
def _end_scan(s: L.Annealer) -> int:
    reg, suite = s.reg, s.suite
    if reg.taken and s.settings.shortening:
        if _return_to_kept(s) == L.NEW_VIEW:
            return L.NEW_VIEW
    elif not reg.taken:
        for member in range(reg.members):
            _unite(suite.scanned, suite.uses[suite.member[member].row])
        for word in range(len(suite.needed)):
            suite.needed[word] = suite.scanned[word]
        reg.frontier = reg.cursor
        _keep(s)
    reg.cursor = -1
    _list_losers(s)
    return L.RUNNING if reg.taken or s.settings.shortening else L.SOLVED


@inlined
def _unite(whole: Array, part: Array) -> None:
    for word in range(len(whole)):
        whole[word] |= part[word]


@helper
def _keep(s: L.Annealer) -> None:
    lists, s.reg.kept_cost = s.lists, s.reg.cost
    for number in range(s.reg.slots):
        s.views.slot[number].kept = s.views.slot[number].action
    for own in range(len(lists.kept_length)):
        lists.kept_length[own] = lists.length[own]
        for at in range(own * lists.room, own * lists.room + lists.length[own]):
            lists.kept[at] = lists.line[at]  # type: ignore[index]


@helper
def _return_to_kept(s: L.Annealer) -> int:
    lists, s.reg.cost = s.lists, s.reg.kept_cost
    for own in range(len(lists.kept_length)):
        lists.length[own] = lists.kept_length[own]
        for at in range(own * lists.room, own * lists.room + lists.length[own]):
            lists.line[at] = lists.kept[at]  # type: ignore[index]
    for number in range(s.reg.slots):
        follow_lists(s.views, lists, number)
    for member in range(s.reg.members):
        if play(s, wide(s.suite.member[member].case), wide(s.suite.member[member].row)) == L.NEW_VIEW:
            return L.NEW_VIEW
    return L.RUNNING


@helper
def _list_losers(s: L.Annealer) -> None:
    s.reg.lost = 0
    for member in range(s.reg.members):
        if s.suite.outcome[s.suite.member[member].row].score < 1:
            s.suite.losers[s.reg.lost] = member
            s.reg.lost += 1


@inlined
def _is_affected(s: L.Annealer, row: int) -> bool:
    uses = s.suite.uses[unsigned(row)]
    if s.reg.changes == 1:
        word = s.change[0].slot >> 6
        return bool(uses[word] & s.changed[word])
    met = 0
    for word in range((s.reg.slots >> 6) + 1):
        met |= uses[word] & s.changed[word]
    return met != 0


@inlined
def _focus(s: L.Annealer) -> int:
    """A slot that a losing play has met; if there is none, any."""
    if s.reg.lost:
        row = s.suite.member[s.suite.losers[below(s.reg, s.reg.lost)]].row
        blamed = s.suite.outcome[row].blamed
        if blamed:
            return wide(s.suite.blame[row, below(s.reg, blamed)])
    return below(s.reg, s.reg.slots)


@helper
def _try_a_change(s: L.Annealer) -> int:
    reg, suite = s.reg, s.suite
    reg.fuel -= 20
    reg.proposals += 1
    if reg.proposals % _REWEIGHING == 0:
        for number in range(reg.members):
            member = suite.member[number]
            member.weight = 1 + _DECAY * (member.weight - 1) + _GAIN * (suite.outcome[member.row].score < 1)
    cost = change_lists(s, _focus(s)) if s.settings.listed else change_table(s, _focus(s))
    allowance = -s.settings.temperature * math.log(uniform(reg)) - s.settings.price * cost
    for at in range(reg.changes if s.settings.frozen else 0):
        if _is_needed(s, wide(s.change[at].slot)):
            allowance = -1.0
    replayed = _replay(s, allowance)
    if replayed < 0:
        take_back(s)
        return -replayed
    forget_changes(s)
    reg.cost += cost
    for at in range(replayed):
        suite.member[suite.replayed[at]].row ^= 1
    if replayed:
        _list_losers(s)
    return L.RUNNING


@helper
def _replay(s: L.Annealer, allowance: float) -> int:
    """Play the cases that the change bears on, and give up once they must lose more than the allowance.

    Returns how many were played; or, negated, the status with which to go on without the change.
    """
    reg, suite, replayed = s.reg, s.suite, 0
    for at in range(reg.lost):  # suppose that the lost ones will be won
        member = suite.member[suite.losers[at]]
        if _is_affected(s, member.row):
            allowance += member.weight * (1 - suite.outcome[member.row].score)
    for at in range(reg.lost + reg.members if reg.changes else 0):
        if allowance < 0:
            break
        number = suite.losers[at] if at < reg.lost else suite.turn[unsigned(at - reg.lost)]
        member = suite.member[unsigned(number)]
        reg.fuel -= 1
        if not _is_affected(s, member.row) or (at >= reg.lost and suite.outcome[member.row].score < 1):
            continue
        ending = play(s, wide(member.case), wide(member.row ^ 1))
        if ending == L.NEW_VIEW:
            return -ending
        suite.replayed[replayed] = number
        replayed += 1
        if ending == L.LOST:
            allowance -= (
                math.inf if s.settings.shortening else member.weight * (1 - suite.outcome[member.row ^ 1].score)
            )
            if at >= reg.lost:
                place = at - reg.lost
                suite.turn[place], suite.turn[place // 2] = suite.turn[place // 2], number
    return replayed if allowance >= 0 else -L.RUNNING
