"""Kernels that play: the memo, one forced stretch, and the table of stored states."""

from collections.abc import Callable

from adversary.base.jit import helper, inlined, kernel, mix, unsigned, wide
from adversary.base.jit.structs import Rows
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.layout import Board, Game, Graphs, Memo, Mode, Report, Trial

_FIRST_ALARM = 64
_LAST_EPOCH = (1 << 15) - 1
_SPREAD, _OWN_SPREAD = 0x2545F4914F6CDD1D, 0x5851F42D4C957F2D


@inlined
def _home_slot(memo: Memo, signature: int, own: int) -> int:
    return ((signature * _SPREAD + own * _OWN_SPREAD) >> 36) & (len(memo.place) - 1)


@kernel
def index_views(memo: Memo, at: int, end: int) -> None:
    """Give a slot to each view that lies between these places."""
    while at < end:
        answer, degree, signature = memo.views[at], memo.views[at + 1], wide(0)
        for i in range(degree):
            signature += memo.weight[L.cell_of(memo.views[at + 2 + i], 0)]
        slot = _home_slot(memo, signature, L.parts_of_answer(answer)[3])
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
        memo.tally[unsigned(L.color_in(wide(board.cell[graphs.neighbor[i]])))] += 1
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
        alike = memo.slots[unsigned(2 * slot)] == signature and L.parts_of_answer(answer)[3] == own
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
            count += int(L.color_in(wide(board.cell[other])) == to)
        at = wide(graphs.blocks[unsigned(at + 4)])
        if at == 0:
            return count


@inlined
def _merge_twins(graphs: Graphs, board: Board, count: int) -> int:
    """Keep the first of the options that are twins, alike in being visited, and not the start.

    Swapping two of those is an automorphism that fixes the whole state, so their futures are the same.
    """
    base, kept = board.reg.offset, 0
    for i in range(count):
        vertex = board.option[i]
        group = unsigned(2 * wide(graphs.twin[base + vertex]) + L.visited_in(wide(board.cell[vertex])))
        if vertex != board.reg.start and board.delegate[group]:
            board.share[board.delegate[group] - 1] += 1
            continue
        board.option[kept], board.share[kept] = vertex, 1
        kept += 1
        if vertex != board.reg.start:
            board.delegate[group] = kept
    for i in range(kept):
        vertex = board.option[i]
        board.delegate[unsigned(2 * wide(graphs.twin[base + vertex]) + L.visited_in(wide(board.cell[vertex])))] = 0
    return kept


@inlined
def _judge_stop(board: Board, position: int) -> int:
    for i in range(board.cell_words):
        if ~board.key[i] & board.visited_bits:
            return L.PREMATURE_STOP
    return L.WON if position == board.reg.start else L.WRONG_STOP


@inlined
def _matches_snapshot(board: Board) -> bool:
    i = 0
    while i < len(board.key) and board.key[i] == board.snapshot[i]:
        i += 1
    return i == len(board.key)


@inlined
def _memory_bits(board: Board) -> int:
    """The agent's memory state, in its place beside a color."""
    return wide(board.key[unsigned(board.memory_word)] if board.memory_word else 0)


@inlined
def _move(board: Board, mode: Mode, position: int, paint: int, vertex: int, depth: int) -> None:
    if board.memory_word:
        board.key[unsigned(board.memory_word)], paint = paint & ~board.color_mask, paint & board.color_mask
    board.cell[unsigned(position)] = L.cell_of(paint, mode.visit)
    board.cell[unsigned(vertex)] |= mode.visit
    if mode.count_colors:
        board.key[board.cell_words + (paint >> 6)] |= wide(1) << (paint & 63)
    if depth < len(board.trail):
        board.trail[unsigned(depth)] = vertex


@inlined
def _sprint(graphs: Graphs, memo: Memo, board: Board, base: int, position: int, most: int) -> tuple[int, int]:
    """The commonest step of `advance`, in a loop of its own: a forced move, guessed right, that changes nothing."""
    left, memory = most, _memory_bits(board)
    while left > 0:
        own, vertex = L.color_in(wide(board.cell[unsigned(position)])) | memory, wide(board.guess[unsigned(position)])
        signature, there = _signature(graphs, memo, board, base + position), wide(board.cell[unsigned(vertex)])
        slot = _home_slot(memo, signature, own)
        unchanged = L.answer_of(L.FORCED, L.color_in(there), own, own)
        if (
            (memo.slots[unsigned(2 * slot)] ^ signature)
            | (memo.slots[unsigned(2 * slot + 1)] ^ unchanged)
            | (1 - L.visited_in(there))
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
    position, depth, fuel, base = reg.position, reg.depth, reg.fuel, reg.offset
    marked, alarm = reg.marked, reg.alarm
    plain = memo.exact and not (mode.every_state or mode.count_colors or len(board.trail)) and mode.visit == 1
    while True:
        if plain and marked < 0:
            position, moves = _sprint(graphs, memo, board, base, position, alarm - depth - 1)
            depth, fuel = depth + moves, fuel - moves
        own = L.color_in(wide(board.cell[unsigned(position)])) | _memory_bits(board)
        answer = _look_up(graphs, memo, board, base + position, own)
        kind, to, paint, _ = L.parts_of_answer(answer)
        # Where just one neighbor has the color, a guess that has it is right. The processor can then go on
        # to the next vertex while it is still looking up this one.
        vertex = wide(board.guess[unsigned(position)])
        if kind != L.FORCED or L.color_in(wide(board.cell[unsigned(vertex)])) != to or mode.every_state:
            if kind != L.FORCED and kind != L.FORKS:
                status = L.MISS if kind == L.UNKNOWN_VIEW else _judge_stop(board, position) if kind == L.STOPS else to
                break
            count = _list_options(graphs, board, base + position, to)
            if twins and (count > 1 or mode.every_state):
                count = _merge_twins(graphs, board, count)
            if count > 1 or mode.every_state:
                reg.paint, reg.options, status = paint, count, L.CHOICE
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
            if depth - reg.stretch > mode.most_states:
                status = L.GAVE_UP
                break
            for i in range(len(board.key)):
                board.snapshot[i] = board.key[i]
            marked, alarm = position, 2 * depth - reg.stretch
        fuel -= 1
        if fuel < 0:
            status = L.PAUSE
            break
    reg.position, reg.depth, reg.fuel = position, depth, fuel - 1
    reg.marked, reg.alarm = marked, alarm
    return status


@inlined
def _begin_stretch(board: Board, position: int, depth: int) -> None:
    reg = board.reg
    reg.position, reg.depth, reg.stretch = position, depth, depth
    reg.marked, reg.alarm = -1, depth + _FIRST_ALARM


@inlined
def run_trials(
    search: Callable[..., int],
    graphs: Graphs,
    memo: Memo,
    board: Board,
    game: Game,
    mode: Mode,
    trials: Rows[Trial],
    reports: Rows[Report],
) -> int:
    """The loop of `explore` and `survey`. It goes on with the trial in the registers."""
    reg = board.reg
    while reg.trial < len(trials):
        trial, report = trials[reg.trial], reports[reg.trial]
        if not reg.begun:
            _begin_trial(graphs, board, game, mode, trial)
        status = search(graphs, memo, board, game, mode, mode.twins and graphs.has_twins[trial.graph] != 0, trial)
        if L.needs_python(status):
            return status
        report.ending, report.states, report.moves = status, reg.states, reg.depth
        reg.trial, reg.begun = reg.trial + 1, 0
        if mode.until_failure and L.is_loss(status):
            break
    return L.DONE


@helper
def _begin_trial(graphs: Graphs, board: Board, game: Game, mode: Mode, trial: Trial) -> None:
    reg, graph, start = board.reg, trial.graph, trial.start
    reg.random = mix(trial.seed + 1)
    if reg.epoch == _LAST_EPOCH:
        game.entries[:] = 0
        reg.epoch = 0
    reg.epoch += 1  # which empties the index
    reg.begun, reg.offset, reg.start = 1, graph * graphs.size, start
    reg.states = reg.nodes = reg.top = reg.edge = reg.colors_used = 0
    for i in range(len(board.key)):
        board.key[i] = board.blank[i]
    board.guess[:] = graphs.size
    board.cell[start] |= mode.visit
    if len(board.trail):
        board.trail[0] = start
    _begin_stretch(board, start, 0)


@inlined
def resume(board: Board, game: Game, mode: Mode, node: int, vertex: int, depth: int) -> None:
    """Go back to a stored state, and make its move to `vertex`."""
    at = node * (len(board.key) + 1)
    for i in range(len(board.key)):
        board.key[i] = game.rows[unsigned(at + 1 + i)]
    paint, position = L.parts_of_head(game.rows[unsigned(at)])
    _move(board, mode, position, paint, vertex, depth)
    board.guess[unsigned(vertex)] = position
    _begin_stretch(board, vertex, depth)


@inlined
def has_room(graphs: Graphs, board: Board, game: Game) -> bool:
    """Whether one more state fits, with all its options."""
    nodes = board.reg.nodes + 1
    return bool(
        nodes * (len(board.key) + 1) <= len(game.rows)
        and 2 * nodes <= len(game.entries)
        and board.reg.top + graphs.size + 2 <= len(game.edges)
    )


@inlined
def intern(board: Board, game: Game) -> int:
    """The row of the current state. It is new if it equals the count of rows before the call."""
    reg, width = board.reg, len(board.key)
    hashed = mix(reg.position)
    for i in range(width):
        hashed = mix(hashed ^ board.key[i])
    slot = hashed & (len(game.entries) - 1)
    while True:
        epoch, node = L.parts_of_entry(game.entries[unsigned(slot)])
        if epoch != reg.epoch:
            break
        if game.entries[unsigned(slot)] == L.entry_of(epoch, hashed, node):
            at = node * (width + 1)
            difference = L.parts_of_head(game.rows[unsigned(at)])[1] ^ reg.position
            for i in range(width):
                difference |= game.rows[unsigned(at + 1 + i)] ^ board.key[i]
            if difference == 0:
                return wide(node)
        slot = (slot + 1) & (len(game.entries) - 1)
    node = reg.nodes
    reg.nodes += 1
    game.entries[unsigned(slot)] = L.entry_of(reg.epoch, hashed, node)
    game.rows[unsigned(node * (width + 1))] = L.head_of(reg.paint, reg.position)
    for i in range(width):
        game.rows[unsigned(node * (width + 1) + 1 + i)] = board.key[i]
    return wide(node)


@kernel
def index_rows(board: Board, game: Game, begin: int, end: int) -> None:
    """Enter stored states into a new, larger index."""
    width = len(board.key)
    for node in range(begin, end):
        hashed = mix(L.parts_of_head(game.rows[node * (width + 1)])[1])
        for i in range(width):
            hashed = mix(hashed ^ game.rows[node * (width + 1) + 1 + i])
        slot = hashed & (len(game.entries) - 1)
        while game.entries[slot]:
            slot = (slot + 1) & (len(game.entries) - 1)
        game.entries[slot] = L.entry_of(board.reg.epoch, hashed, node)
