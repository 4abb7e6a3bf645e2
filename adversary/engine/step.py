"""Kernels that play: the memo, one forced stretch, and the table of stored states."""

from adversary.engine import layout as L
from adversary.engine.layout import BITS, FIELD, Board, Graphs, Memo, Mode, Store
from adversary.jit import helper, inlined, kernel, mix, unsigned, wide

_FIRST_ALARM = 64
_LAST_EPOCH = (1 << 15) - 1
_SPREAD = 0x2545F4914F6CDD1D


@inlined
def _home_slot(memo: Memo, signature: int, own: int) -> int:
    return ((signature + (own << 44)) * _SPREAD >> 36) & (len(memo.place) - 1)


@kernel
def index_views(memo: Memo, at: int, end: int) -> None:
    """Give a slot to each view that lies between these places."""
    while at < end:
        answer, degree, signature = memo.views[at], memo.views[at + 1], wide(0)
        for i in range(degree):
            signature += memo.weight[2 * memo.views[at + 2 + i]]
        slot = _home_slot(memo, signature, answer & FIELD)
        while memo.slots[2 * slot + 1]:
            slot = (slot + 1) & (len(memo.place) - 1)
        memo.slots[2 * slot], memo.slots[2 * slot + 1], memo.place[slot] = signature, answer, at
        at += 2 + degree


@inlined
def _is_stored_view(graphs: Graphs, memo: Memo, board: Board, vertex: int, at: int) -> bool:
    low, high = graphs.first[unsigned(vertex)], graphs.first[unsigned(vertex + 1)]
    if memo.views[at + 1] != wide(high - low):
        return False
    for i in range(low, high):
        memo.tally[unsigned(board.cell[graphs.neighbor[i]] >> 1)] += 1
    same = True
    for i in range(at + 2, at + 2 + wide(high - low)):
        color = unsigned(memo.views[unsigned(i)])
        memo.tally[color] -= 1
        same &= memo.tally[color] >= 0
    if not same:
        memo.tally[:] = 0
    return same


@inlined
def _signature(graphs: Graphs, memo: Memo, board: Board, vertex: int) -> int:
    blocks, weight, cell = graphs.blocks, memo.weight, board.cell
    signature, at = wide(0), vertex * L.BLOCK
    while True:
        signature += weight[cell[blocks[unsigned(at)]]] + weight[cell[blocks[unsigned(at + 1)]]]
        signature += weight[cell[blocks[unsigned(at + 2)]]] + weight[cell[blocks[unsigned(at + 3)]]]
        at = wide(blocks[unsigned(at + 4)])
        if at == 0:
            return wide(signature)


@inlined
def _look_up(graphs: Graphs, memo: Memo, board: Board, vertex: int, own: int) -> int:
    """The answer to the view from a vertex of the batch, or 0."""
    signature = _signature(graphs, memo, board, vertex)
    slot = _home_slot(memo, signature, own)
    while True:
        answer: int = memo.slots[unsigned(2 * slot + 1)]
        alike = memo.slots[unsigned(2 * slot)] == signature and answer & FIELD == own
        if alike and (memo.exact or _is_stored_view(graphs, memo, board, vertex, memo.place[slot])):
            return answer
        if answer == 0:
            return 0
        slot = (slot + 1) & (len(memo.place) - 1)


@inlined
def _list_options(graphs: Graphs, board: Board, vertex: int, to: int) -> int:
    count, at = 0, vertex * L.BLOCK
    while True:
        for i in range(4):
            other = graphs.blocks[unsigned(at + i)]
            board.option[unsigned(count)] = other
            count += int(wide(board.cell[other]) >> 1 == to)
        at = wide(graphs.blocks[unsigned(at + 4)])
        if at == 0:
            return count


@inlined
def _merge_twins(graphs: Graphs, board: Board, count: int) -> int:
    """Keep the first of the options that are twins, alike in being visited, and not the start.

    Swapping two of those is an automorphism that fixes the whole state, so their futures are the same.
    """
    base, kept = board.reg[L.BASE], 0
    for i in range(count):
        vertex = board.option[i]
        group = unsigned(2 * wide(graphs.twin[base + vertex]) + (wide(board.cell[vertex]) & 1))
        if vertex != board.reg[L.START] and board.delegate[group]:
            board.share[board.delegate[group] - 1] += 1
            continue
        board.option[kept], board.share[kept] = vertex, 1
        kept += 1
        if vertex != board.reg[L.START]:
            board.delegate[group] = kept
    for i in range(kept):
        vertex = board.option[i]
        board.delegate[unsigned(2 * wide(graphs.twin[base + vertex]) + (wide(board.cell[vertex]) & 1))] = 0
    return kept


@inlined
def _judge_stop(board: Board, position: int) -> int:
    for i in range(board.cell_words):
        if ~board.key[i] & board.visited_bits:
            return L.PREMATURE_STOP
    return L.WON if position == board.reg[L.START] else L.WRONG_STOP


@inlined
def _matches_snapshot(board: Board) -> bool:
    i = 0
    while i < len(board.key) and board.key[i] == board.snapshot[i]:
        i += 1
    return i == len(board.key)


@inlined
def _move(board: Board, mode: Mode, position: int, paint: int, vertex: int, depth: int) -> None:
    board.cell[unsigned(position)] = paint << 1 | mode.visit
    board.cell[unsigned(vertex)] |= mode.visit
    if mode.count_colors:
        board.key[board.cell_words + (paint >> 6)] |= wide(1) << (paint & 63)
    if depth < len(board.trail):
        board.trail[unsigned(depth)] = vertex


@inlined
def _sprint(graphs: Graphs, memo: Memo, board: Board, base: int, position: int, most: int) -> tuple[int, int]:
    """The commonest step of `advance`, in a loop of its own: a forced move, guessed right, that paints nothing."""
    left = most
    while left > 0:
        own, vertex = wide(board.cell[unsigned(position)]) >> 1, wide(board.guess[unsigned(position)])
        signature, there = _signature(graphs, memo, board, base + position), wide(board.cell[unsigned(vertex)])
        slot = _home_slot(memo, signature, own)
        unchanged = ((L.FORCED << BITS | there >> 1) << BITS | own) << BITS | own
        if (
            (memo.slots[unsigned(2 * slot)] ^ signature)
            | (memo.slots[unsigned(2 * slot + 1)] ^ unchanged)
            | (~there & 1)
        ):
            break
        position, left = vertex, left - 1
    return position, most - left


@inlined
def advance(graphs: Graphs, memo: Memo, board: Board, mode: Mode, twins: bool) -> int:
    """Play on while the adversary has no choice.

    Nothing is stored on the way: a cycle of forced moves is caught by Brent's test, and any other cycle
    passes through a choice point, which the caller stores.
    """
    reg = board.reg
    position, depth, fuel, base = reg[L.POSITION], reg[L.DEPTH], reg[L.FUEL], reg[L.BASE]
    marked, alarm = reg[L.MARKED], reg[L.ALARM]
    plain = memo.exact and not (mode.every_state or mode.count_colors or len(board.trail)) and mode.visit == 1
    while True:
        if plain and marked < 0:
            position, moves = _sprint(graphs, memo, board, base, position, alarm - depth - 1)
            depth, fuel = depth + moves, fuel - moves
        answer = _look_up(graphs, memo, board, base + position, wide(board.cell[unsigned(position)] >> 1))
        status, paint, to = answer >> 3 * BITS, answer >> BITS & FIELD, answer >> 2 * BITS & FIELD
        # Where just one neighbor has the color, a guess that has it is right. The processor can then go on
        # to the next vertex while it is still looking up this one.
        vertex = wide(board.guess[unsigned(position)])
        if status != L.FORCED or wide(board.cell[unsigned(vertex)]) >> 1 != to or mode.every_state:
            if status != L.FORCED and status != L.FORKED:
                status = L.MISS if answer == 0 else _judge_stop(board, position) if status == L.WON else status
                break
            count = _list_options(graphs, board, base + position, to)
            if twins and (count > 1 or mode.every_state):
                count = _merge_twins(graphs, board, count)
            if count > 1 or mode.every_state:
                reg[L.PAINT], reg[L.OPTIONS], status = paint, count, L.CHOICE
                break
            vertex = wide(board.option[0])
            if to == L.BLANK_NUMBER:  # a vertex is entered as blank once, but left for its parent often
                board.guess[unsigned(vertex)] = position
            else:
                board.guess[unsigned(position)] = vertex
        depth += 1
        _move(board, mode, position, paint, vertex, depth)
        position = vertex
        if position == marked and _matches_snapshot(board):
            status = L.LOOP
            break
        if depth == alarm:
            if depth - reg[L.STRETCH] > mode.most_states:
                status = L.GAVE_UP
                break
            for i in range(len(board.key)):
                board.snapshot[i] = board.key[i]
            marked, alarm = position, 2 * depth - reg[L.STRETCH]
        fuel -= 1
        if fuel < 0:
            status = L.PAUSE
            break
    reg[L.POSITION], reg[L.DEPTH], reg[L.FUEL] = position, depth, fuel - 1
    reg[L.MARKED], reg[L.ALARM] = marked, alarm
    return status


@inlined
def _begin_stretch(board: Board, position: int, depth: int) -> None:
    reg = board.reg
    reg[L.POSITION], reg[L.DEPTH], reg[L.STRETCH] = position, depth, depth
    reg[L.MARKED], reg[L.ALARM] = -1, depth + _FIRST_ALARM


@helper
def begin_case(graphs: Graphs, board: Board, store: Store, mode: Mode, graph: int, start: int) -> None:
    reg = board.reg
    if reg[L.EPOCH] == _LAST_EPOCH:
        store.slots[:] = 0
        reg[L.EPOCH] = 0
    reg[L.EPOCH] += 1  # which empties the index
    reg[L.RUNNING], reg[L.BASE], reg[L.START] = 1, graph * graphs.size, start
    reg[L.STATES] = reg[L.NODES] = reg[L.TOP] = reg[L.EDGE] = reg[L.COLORS_USED] = 0
    for i in range(len(board.key)):
        board.key[i] = board.blank[i]
    board.guess[:] = graphs.size
    board.cell[start] |= mode.visit
    if len(board.trail):
        board.trail[0] = start
    _begin_stretch(board, start, 0)


@inlined
def resume(board: Board, store: Store, mode: Mode, node: int, vertex: int, depth: int) -> None:
    """Go back to a stored state, and make its move to `vertex`."""
    at = node * (len(board.key) + 1)
    for i in range(len(board.key)):
        board.key[i] = store.rows[unsigned(at + 1 + i)]
    head = store.rows[unsigned(at)]
    _move(board, mode, head & FIELD, head >> BITS & FIELD, vertex, depth)
    board.guess[unsigned(vertex)] = head & FIELD
    _begin_stretch(board, vertex, depth)


@inlined
def has_room(graphs: Graphs, board: Board, store: Store) -> bool:
    """Whether one more state fits, with all its options."""
    nodes = board.reg[L.NODES] + 1
    return bool(
        nodes * (len(board.key) + 1) <= len(store.rows)
        and 2 * nodes <= len(store.slots)
        and board.reg[L.TOP] + graphs.size + 2 <= len(store.edges)
    )


@inlined
def _label(board: Board, hashed: int) -> int:
    return wide(board.reg[L.EPOCH] << 16 | hashed >> 48 & 0xFFFF)


@inlined
def intern(board: Board, store: Store) -> int:
    """The row of the current state. It is new if it equals the count of rows before the call."""
    reg, width = board.reg, len(board.key)
    hashed = mix(reg[L.POSITION])
    for i in range(width):
        hashed = mix(hashed ^ board.key[i])
    label, slot = _label(board, hashed), hashed & (len(store.slots) - 1)
    while store.slots[unsigned(slot)] >> 48 == reg[L.EPOCH]:
        if store.slots[unsigned(slot)] >> 32 == label:
            node = store.slots[unsigned(slot)] & 0xFFFFFFFF
            at = node * (width + 1)
            difference = (store.rows[unsigned(at)] & FIELD) ^ reg[L.POSITION]
            for i in range(width):
                difference |= store.rows[unsigned(at + 1 + i)] ^ board.key[i]
            if difference == 0:
                return wide(node)
        slot = (slot + 1) & (len(store.slots) - 1)
    node = reg[L.NODES]
    reg[L.NODES] += 1
    store.slots[unsigned(slot)] = label << 32 | node
    store.rows[unsigned(node * (width + 1))] = L.OPEN | reg[L.PAINT] << BITS | reg[L.POSITION]
    for i in range(width):
        store.rows[unsigned(node * (width + 1) + 1 + i)] = board.key[i]
    return wide(node)


@kernel
def index_rows(board: Board, store: Store, begin: int, end: int) -> None:
    """Enter stored states into a new, larger index."""
    width = len(board.key)
    for node in range(begin, end):
        hashed = mix(store.rows[node * (width + 1)] & FIELD)
        for i in range(width):
            hashed = mix(hashed ^ store.rows[node * (width + 1) + 1 + i])
        slot = hashed & (len(store.slots) - 1)
        while store.slots[slot]:
            slot = (slot + 1) & (len(store.slots) - 1)
        store.slots[slot] = _label(board, hashed) << 32 | node
