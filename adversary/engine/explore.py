"""The kernel that settles cases: a depth-first search over the adversary's choice points."""

from adversary.engine import layout as L
from adversary.engine.layout import Board, Graphs, Memo, Mode, Store
from adversary.engine.step import advance, begin_case, has_room, intern, resume
from adversary.jit import Array, helper, inlined, kernel, mix, unsigned, wide

_CLOSE = -1  # on the stack in place of a vertex: every play from this state has been won


@kernel
def explore(graphs: Graphs, memo: Memo, board: Board, store: Store, mode: Mode, jobs: Array, results: Array) -> int:
    reg = board.reg
    while reg[L.JOB] < len(jobs):
        job = reg[L.JOB]
        if not reg[L.RUNNING]:
            begin_case(graphs, board, store, mode, jobs[job, L.GRAPH], jobs[job, L.FROM])
            reg[L.RANDOM] = mix(jobs[job, L.SEED] + 1)
        twins = mode.twins and graphs.has_twins[jobs[job, L.GRAPH]] != 0
        status = _search(graphs, memo, board, store, mode, twins, jobs[job, L.SCHEDULE])
        if status > L.GAVE_UP:
            return status
        results[job, L.OUTCOME], results[job, L.COUNT], results[job, L.LENGTH] = (status, reg[L.STATES], reg[L.DEPTH])
        reg[L.JOB], reg[L.RUNNING] = job + 1, 0
        if mode.until_failure and L.WON < status < L.GAVE_UP:
            break
    return L.DONE


@inlined
def _search(graphs: Graphs, memo: Memo, board: Board, store: Store, mode: Mode, twins: bool, schedule: int) -> int:
    reg, stack, stride = board.reg, store.edges, len(board.key) + 1
    while True:
        if reg[L.FUEL] < 0:
            return L.PAUSE
        if not has_room(graphs, board, store):
            return L.FULL
        status = advance(graphs, memo, board, mode, twins)
        if status > L.CHOICE:
            return status
        reg[L.STATES] += reg[L.DEPTH] - reg[L.STRETCH] + 1
        top = reg[L.TOP]
        if status == L.CHOICE:
            fresh = reg[L.NODES]
            node = intern(board, store)
            if node == fresh:
                if schedule != L.EVERY_PLAY:
                    _pick(graphs, board, schedule)
                stack[unsigned(top), L.SOURCE], stack[unsigned(top), L.VERTEX] = node, _CLOSE
                for i in range(reg[L.OPTIONS]):
                    entry = unsigned(top + reg[L.OPTIONS] - i)
                    stack[entry, L.SOURCE], stack[entry, L.VERTEX] = node, board.option[i]
                    stack[entry, L.AT_DEPTH] = reg[L.DEPTH] + 1
                top += reg[L.OPTIONS] + 1
            elif store.rows[node * stride] & L.OPEN:
                return L.LOOP
            else:
                reg[L.STATES] -= 1  # counted when it was stored
        elif status != L.WON:
            return status
        elif mode.every_state:
            fresh = reg[L.NODES]
            reg[L.STATES] -= int(intern(board, store) != fresh)
        while top > 0 and stack[unsigned(top - 1), L.VERTEX] == _CLOSE:
            top -= 1
            store.rows[unsigned(stack[unsigned(top), L.SOURCE] * stride)] &= ~L.OPEN
        if top == 0:
            return L.WON
        if reg[L.STATES] > mode.most_states:
            return L.GAVE_UP
        reg[L.TOP], entry = top - 1, unsigned(top - 1)
        resume(board, store, mode, stack[entry, L.SOURCE], stack[entry, L.VERTEX], stack[entry, L.AT_DEPTH])


@helper
def _pick(graphs: Graphs, board: Board, schedule: int) -> None:
    """Leave one option, by a habit. The bits above the habit say how many picks in 32 are random instead."""
    reg = board.reg
    reg[L.RANDOM] = mix(reg[L.RANDOM] + 1)
    lapse = (reg[L.RANDOM] >> 20 & 31) < (schedule >> 3)
    habit = L.AT_RANDOM if lapse else schedule & 7
    best, chosen = -L.UNLIMITED, board.option[0]
    for i in range(reg[L.OPTIONS]):
        vertex = board.option[i]
        ahead = 0
        if habit >= L.DEEPEST:
            for k in range(graphs.first[reg[L.BASE] + vertex], graphs.first[reg[L.BASE] + vertex + 1]):
                ahead += 1 - wide(board.cell[graphs.neighbor[k]] & 1)
        if habit == L.DEEPEST:  # Warnsdorff's rule, with dead ends last
            merit = -ahead if ahead else -graphs.size
        else:
            merit = -i if habit == L.LOWEST else -ahead if habit == L.NARROWEST else ahead
        merit = merit * 1024 + (mix(reg[L.RANDOM] + i) >> 20 & 1023)
        if merit > best:
            best, chosen = merit, vertex
    board.option[0], reg[L.OPTIONS] = chosen, 1
