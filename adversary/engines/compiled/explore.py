"""The kernel that settles cases: a depth-first search over the adversary's choice points."""

from adversary.base.jit import helper, inlined, kernel, mix, unsigned, wide
from adversary.base.jit.structs import Rows
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.layout import Board, Game, Graphs, Memo, Mode, Report, Trial
from adversary.engines.compiled.step import advance, has_room, intern, resume, run_trials

_CLOSE = -1  # on the stack in place of a vertex: every play from this state has been won


@kernel
def explore(
    graphs: Graphs, memo: Memo, board: Board, game: Game, mode: Mode, trials: Rows[Trial], reports: Rows[Report]
) -> int:
    return run_trials(_search, graphs, memo, board, game, mode, trials, reports)


@inlined
def _search(graphs: Graphs, memo: Memo, board: Board, game: Game, mode: Mode, twins: bool, trial: Trial) -> int:
    reg, stack, stride = board.reg, game.edges, len(board.key) + 1
    while True:
        if reg.fuel < 0:
            return L.PAUSE
        if not has_room(graphs, board, game):
            return L.FULL
        status = advance(graphs, memo, board, mode, twins)
        if L.needs_python(status):
            return status
        reg.states += reg.depth - reg.stretch + 1
        top = reg.top
        if status == L.CHOICE:
            fresh = reg.nodes
            node = intern(board, game)
            if node == fresh:
                if trial.habit != L.EVERY_PLAY:
                    _pick(graphs, board, trial)
                stack[unsigned(top)].source, stack[unsigned(top)].vertex = node, _CLOSE
                for i in range(reg.options):
                    entry = unsigned(top + reg.options - i)
                    stack[entry].source, stack[entry].vertex = node, board.option[i]
                    stack[entry].depth = reg.depth + 1
                top += reg.options + 1
            elif game.rows[node * stride] & L.OPEN:
                return L.LOOP
            else:
                reg.states -= 1  # counted when it was stored
        elif status != L.WON:
            return status
        elif mode.every_state:
            fresh = reg.nodes
            reg.states -= int(intern(board, game) != fresh)
        while top > 0 and stack[unsigned(top - 1)].vertex == _CLOSE:
            top -= 1
            game.rows[unsigned(stack[unsigned(top)].source * stride)] &= ~L.OPEN
        if top == 0:
            return L.WON
        if reg.states > mode.most_states:
            return L.GAVE_UP
        reg.top, entry = top - 1, unsigned(top - 1)
        resume(board, game, mode, stack[entry].source, stack[entry].vertex, stack[entry].depth)


@helper
def _pick(graphs: Graphs, board: Board, trial: Trial) -> None:
    """Leave one option, by a habit."""
    reg = board.reg
    reg.random = mix(reg.random + 1)
    lapse = (reg.random >> 20 & 31) < trial.lapses
    habit = L.AT_RANDOM if lapse else trial.habit
    best, chosen = -L.UNLIMITED, board.option[0]
    for i in range(reg.options):
        vertex = board.option[i]
        ahead = 0
        if habit >= L.DEEPEST:
            for k in range(graphs.first[reg.offset + vertex], graphs.first[reg.offset + vertex + 1]):
                ahead += 1 - L.visited_in(wide(board.cell[graphs.neighbor[k]]))
        if habit == L.DEEPEST:  # Warnsdorff's rule, with dead ends last
            merit = -ahead if ahead else -graphs.size
        else:
            merit = -i if habit == L.LOWEST else -ahead if habit == L.NARROWEST else ahead
        merit = merit * 1024 + (mix(reg.random + i) >> 20 & 1023)
        if merit > best:
            best, chosen = merit, vertex
    board.option[0], reg.options = chosen, 1
