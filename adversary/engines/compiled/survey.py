"""Kernels that record a case's whole game, breadth first, and evaluate it."""

import math

from adversary.base.jit import helper, inlined, kernel, unsigned, wide
from adversary.base.jit.structs import Rows
from adversary.engines import lasso
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.layout import Board, Game, Graphs, Memo, Mode, Report, Trial
from adversary.engines.compiled.step import advance, has_room, intern, resume, run_trials

_LARGEST_DENOMINATOR = 1 << 31  # so that the product of two fits a word

shortest_lasso = kernel(lasso.shortest_lasso)


@kernel
def survey(
    graphs: Graphs, memo: Memo, board: Board, game: Game, mode: Mode, trials: Rows[Trial], reports: Rows[Report]
) -> int:
    """Record the game of each trial in turn; when counting colors, also score it."""
    while board.reg.trial < len(trials):
        at = board.reg.trial
        status = run_trials(_record, graphs, memo, board, game, mode, trials[: at + 1], reports)
        if status != L.DONE:
            return status
        if mode.count_colors and not _evaluate(board, game, reports[at]):
            return L.NEEDS_FRACTIONS
    return L.DONE


@inlined
def _add_edge(board: Board, game: Game, source: int, vertex: int, depth: int, share: int) -> None:
    edge = unsigned(board.reg.top)
    game.edges[edge].source, game.edges[edge].vertex = source, vertex
    game.edges[edge].depth, game.edges[edge].share = depth, share
    board.reg.top += 1


@inlined
def _record(graphs: Graphs, memo: Memo, board: Board, game: Game, mode: Mode, twins: bool, trial: Trial) -> int:
    """Follow the edges in order. Edge 0 leads from the start; those before `reg.edge` have their targets."""
    reg, edges = board.reg, game.edges
    if reg.top == 0:
        _add_edge(board, game, -1, trial.start, 0, 1)
    while True:
        if reg.fuel < 0:
            return L.PAUSE
        if not has_room(graphs, board, game) or reg.nodes + 2 > len(game.nodes):
            return L.FULL
        status = advance(graphs, memo, board, mode, twins)
        if L.needs_python(status) or status == L.GAVE_UP:
            return status
        reg.states += reg.depth - reg.stretch + 1
        edge = unsigned(reg.edge)
        edges[edge].target = -status
        edges[edge].moves = reg.depth - reg.stretch + (edge > 0)
        if mode.count_colors:
            _count_colors(board)
        if status == L.CHOICE:
            fresh = reg.nodes
            node = edges[edge].target = intern(board, game)
            if node == fresh:
                game.nodes[unsigned(node)].first_edge = reg.top
                for i in range(reg.options):
                    _add_edge(board, game, node, board.option[i], reg.depth + 1, board.share[i] if twins else 1)
        reg.edge += 1
        edge = unsigned(reg.edge)
        failed = mode.until_failure and L.is_loss(status)
        if failed or reg.edge == reg.top or edges[edge].depth > mode.horizon:
            game.nodes[reg.nodes].first_edge = reg.top
            return status if failed else L.WON
        if reg.states > mode.most_states:
            return L.GAVE_UP
        resume(board, game, mode, edges[edge].source, edges[edge].vertex, edges[edge].depth)


@inlined
def _count_colors(board: Board) -> None:
    count = -(board.key[board.cell_words] >> L.BLANK_NUMBER & 1)  # blank is no color
    for i in range(board.cell_words, board.memory_word if board.memory_word else len(board.key)):
        bits = board.key[i]
        while bits:
            bits &= bits - 1
            count += 1
    board.reg.colors_used = max(board.reg.colors_used, count)


@helper
def _evaluate(board: Board, game: Game, report: Report) -> bool:
    """Score the recorded game. False if its chance is left to exact arithmetic in Python."""
    edges, known, nodes = game.edges, game.nodes, board.reg.nodes
    endings = 0
    for edge in range(board.reg.top):
        if edges[edge].target < 0:
            endings |= 1 << -edges[edge].target
    acyclic = _sort(game, nodes, board.reg.top)
    if not acyclic:
        endings |= 1 << L.LOOP
    _measure(game, nodes, acyclic)
    best, worst = _span(game, 0)
    report.endings, report.colors_used = endings, board.reg.colors_used
    report.best = best if best < L.UNLIMITED else -1
    report.worst = -1 if endings >> L.LOOP & 1 else worst
    report.numerator, report.denominator = endings >> L.WON & 1, 1
    if endings == 1 << L.WON or not endings >> L.WON & 1:
        return True
    if not acyclic or not _weigh(game, nodes):
        return False
    report.numerator, report.denominator = known[0].chance, known[0].out_of
    return True


@inlined
def _sort(game: Game, nodes: int, edge_count: int) -> bool:
    """Put the states in topological order into `queue`; if there is a cycle, in the order found."""
    edges, known = game.edges, game.nodes
    for node in range(nodes):
        known[node].waiting = 0
    for edge in range(1, edge_count):
        if edges[edge].target >= 0:
            known[unsigned(edges[edge].target)].waiting += 1
    known[0].queue = 0
    done, queued = 0, int(nodes > 0 and known[0].waiting == 0)
    while done < queued:
        node = known[unsigned(done)].queue
        done += 1
        for edge in range(known[node].first_edge, known[node + 1].first_edge):
            target = edges[unsigned(edge)].target
            if target >= 0:
                known[target].waiting -= 1
                if known[target].waiting == 0:
                    known[unsigned(queued)].queue = target
                    queued += 1
    if queued < nodes:
        for node in range(nodes):
            known[node].queue = node
    return queued == nodes


@inlined
def _span(game: Game, edge: int) -> tuple[int, int]:
    """The fewest and the most moves from this edge to an end."""
    target, moves = game.edges[unsigned(edge)].target, game.edges[unsigned(edge)].moves
    if target < 0:
        return L.UNLIMITED if target == -L.LOOP else moves, moves
    return moves + game.nodes[target].nearest, moves + game.nodes[target].farthest


@inlined
def _measure(game: Game, nodes: int, acyclic: bool) -> None:
    known = game.nodes
    for node in range(nodes):
        known[node].nearest, known[node].farthest = L.UNLIMITED, 0
    changed = True
    while changed:  # one pass if there is no cycle; otherwise Bellman and Ford's
        changed = False
        for rank in range(nodes - 1, -1, -1):
            node = known[unsigned(rank)].queue
            for edge in range(known[node].first_edge, known[node + 1].first_edge):
                near, far = _span(game, edge)
                if near < known[node].nearest:
                    known[node].nearest, changed = near, not acyclic
                if acyclic:
                    known[node].farthest = max(known[node].farthest, far)


@inlined
def _weigh(game: Game, nodes: int) -> bool:
    """Each state's chance of winning as a fraction; False if one does not fit."""
    edges, known = game.edges, game.nodes
    for rank in range(nodes - 1, -1, -1):
        node = known[rank].queue
        chance, out_of, options = wide(0), wide(1), 0
        for edge in range(known[node].first_edge, known[node + 1].first_edge):
            target, share = edges[edge].target, edges[edge].share
            above = known[target].chance if target >= 0 else wide(target == -L.WON)
            below = known[target].out_of if target >= 0 else wide(1)
            common = out_of // math.gcd(out_of, below) * below
            if common > _LARGEST_DENOMINATOR:
                return False
            chance, out_of = chance * (common // out_of) + share * above * (common // below), common
            options += share
        divisor = math.gcd(chance, out_of * options)
        known[node].chance, known[node].out_of = chance // divisor, out_of * options // divisor
        if known[node].out_of > _LARGEST_DENOMINATOR:
            return False
    return True
