"""Kernels that record a case's whole game, breadth first, and evaluate it."""

import math

from adversary.engine import lasso
from adversary.engine import layout as L
from adversary.engine.layout import Board, Graphs, Memo, Mode, Store
from adversary.engine.step import advance, begin_case, has_room, intern, resume
from adversary.jit import Array, helper, inlined, kernel, unsigned, wide

_LARGEST_DENOMINATOR = 1 << 31  # so that the product of two fits a word

shortest_lasso = kernel(lasso.shortest_lasso)


@kernel
def survey(graphs: Graphs, memo: Memo, board: Board, store: Store, mode: Mode, jobs: Array, results: Array) -> int:
    """Record each job's game in the store; when counting colors, also score it."""
    reg = board.reg
    while reg[L.JOB] < len(jobs):
        job = reg[L.JOB]
        if not reg[L.RUNNING]:
            begin_case(graphs, board, store, mode, jobs[job, L.GRAPH], jobs[job, L.FROM])
            _add_edge(board, store, -1, jobs[job, L.FROM], 0, 1)
            reg[L.HORIZON] = mode.horizon
        status = _record(graphs, memo, board, store, mode, mode.twins and graphs.has_twins[jobs[job, L.GRAPH]] != 0)
        if status > L.GAVE_UP:
            return status
        results[job, L.OUTCOME], results[job, L.COUNT] = status, reg[L.STATES]
        reg[L.JOB], reg[L.RUNNING] = job + 1, 0
        if mode.count_colors and not _evaluate(board, store, results[job]):
            return L.NEEDS_FRACTIONS
    return L.DONE


@inlined
def _add_edge(board: Board, store: Store, source: int, vertex: int, depth: int, share: int) -> None:
    edge = unsigned(board.reg[L.TOP])
    store.edges[edge, L.SOURCE], store.edges[edge, L.VERTEX] = source, vertex
    store.edges[edge, L.AT_DEPTH], store.edges[edge, L.SHARE] = depth, share
    board.reg[L.TOP] += 1


@inlined
def _record(graphs: Graphs, memo: Memo, board: Board, store: Store, mode: Mode, twins: bool) -> int:
    """Follow the edges in order. Edge 0 leads from the start; those before EDGE have their targets."""
    reg, edges = board.reg, store.edges
    while True:
        if reg[L.FUEL] < 0:
            return L.PAUSE
        if not has_room(graphs, board, store) or reg[L.NODES] + 2 > len(store.values):
            return L.FULL
        status = advance(graphs, memo, board, mode, twins)
        if status > L.CHOICE or status == L.GAVE_UP:
            return status
        reg[L.STATES] += reg[L.DEPTH] - reg[L.STRETCH] + 1
        edge = unsigned(reg[L.EDGE])
        edges[edge, L.TARGET] = -status
        edges[edge, L.MOVES] = reg[L.DEPTH] - reg[L.STRETCH] + (edge > 0)
        if mode.count_colors:
            _count_colors(board)
        if status == L.CHOICE:
            fresh = reg[L.NODES]
            node = edges[edge, L.TARGET] = intern(board, store)
            if node == fresh:
                store.values[unsigned(node), L.FIRST_EDGE] = reg[L.TOP]
                for i in range(reg[L.OPTIONS]):
                    _add_edge(board, store, node, board.option[i], reg[L.DEPTH] + 1, board.share[i] if twins else 1)
        reg[L.EDGE] += 1
        edge = unsigned(reg[L.EDGE])
        failed = mode.until_failure and L.WON < status < L.GAVE_UP
        if failed or reg[L.EDGE] == reg[L.TOP] or edges[edge, L.AT_DEPTH] > reg[L.HORIZON]:
            store.values[reg[L.NODES], L.FIRST_EDGE] = reg[L.TOP]
            return status if failed else L.WON
        if reg[L.STATES] > mode.most_states:
            return L.GAVE_UP
        resume(board, store, mode, edges[edge, L.SOURCE], edges[edge, L.VERTEX], edges[edge, L.AT_DEPTH])


@inlined
def _count_colors(board: Board) -> None:
    count = -(board.key[board.cell_words] >> L.BLANK_NUMBER & 1)  # blank is no color
    for i in range(board.cell_words, len(board.key)):
        bits = board.key[i]
        while bits:
            bits &= bits - 1
            count += 1
    board.reg[L.COLORS_USED] = max(board.reg[L.COLORS_USED], count)


@helper
def _evaluate(board: Board, store: Store, result: Array) -> bool:
    """Score the recorded game. False if its chance is left to exact arithmetic in Python."""
    edges, values, nodes = store.edges, store.values, board.reg[L.NODES]
    kinds = 0
    for edge in range(board.reg[L.TOP]):
        if edges[edge, L.TARGET] < 0:
            kinds |= 1 << -edges[edge, L.TARGET]
    acyclic = _sort(store, nodes, board.reg[L.TOP])
    if not acyclic:
        kinds |= 1 << L.LOOP
    _measure(store, nodes, acyclic)
    best, worst = _span(store, 0)
    result[L.KINDS], result[L.USED] = kinds, board.reg[L.COLORS_USED]
    result[L.BEST] = best if best < L.UNLIMITED else -1
    result[L.WORST] = -1 if kinds >> L.LOOP & 1 else worst
    result[L.NUMERATOR], result[L.DENOMINATOR] = kinds >> L.WON & 1, 1
    if kinds == 1 << L.WON or not kinds >> L.WON & 1:
        return True
    if not acyclic or not _weigh(store, nodes):
        return False
    result[L.NUMERATOR], result[L.DENOMINATOR] = values[0, L.CHANCE], values[0, L.OUT_OF]
    return True


@inlined
def _sort(store: Store, nodes: int, edge_count: int) -> bool:
    """Put the states in topological order into QUEUE; if there is a cycle, in the order found."""
    edges, values = store.edges, store.values
    for node in range(nodes):
        values[node, L.WAITING] = 0
    for edge in range(1, edge_count):
        if edges[edge, L.TARGET] >= 0:
            values[unsigned(edges[edge, L.TARGET]), L.WAITING] += 1
    values[0, L.QUEUE] = 0
    done, queued = 0, int(nodes > 0 and values[0, L.WAITING] == 0)
    while done < queued:
        node = values[unsigned(done), L.QUEUE]
        done += 1
        for edge in range(values[node, L.FIRST_EDGE], values[node + 1, L.FIRST_EDGE]):
            target = edges[unsigned(edge), L.TARGET]
            if target >= 0:
                values[target, L.WAITING] -= 1
                if values[target, L.WAITING] == 0:
                    values[unsigned(queued), L.QUEUE] = target
                    queued += 1
    if queued < nodes:
        for node in range(nodes):
            values[node, L.QUEUE] = node
    return queued == nodes


@inlined
def _span(store: Store, edge: int) -> tuple[int, int]:
    """The fewest and the most moves from this edge to an end."""
    target, moves = store.edges[unsigned(edge), L.TARGET], store.edges[unsigned(edge), L.MOVES]
    if target < 0:
        return L.UNLIMITED if target == -L.LOOP else moves, moves
    return moves + store.values[target, L.NEAREST], moves + store.values[target, L.FARTHEST]


@inlined
def _measure(store: Store, nodes: int, acyclic: bool) -> None:
    values = store.values
    for node in range(nodes):
        values[node, L.NEAREST], values[node, L.FARTHEST] = L.UNLIMITED, 0
    changed = True
    while changed:  # one pass if there is no cycle; otherwise Bellman and Ford's
        changed = False
        for rank in range(nodes - 1, -1, -1):
            node = values[unsigned(rank), L.QUEUE]
            for edge in range(values[node, L.FIRST_EDGE], values[node + 1, L.FIRST_EDGE]):
                near, far = _span(store, edge)
                if near < values[node, L.NEAREST]:
                    values[node, L.NEAREST], changed = near, not acyclic
                if acyclic:
                    values[node, L.FARTHEST] = max(values[node, L.FARTHEST], far)


@inlined
def _weigh(store: Store, nodes: int) -> bool:
    """Each state's chance of winning as a fraction; False if one does not fit."""
    edges, values = store.edges, store.values
    for rank in range(nodes - 1, -1, -1):
        node = values[rank, L.QUEUE]
        chance, out_of, options = wide(0), wide(1), 0
        for edge in range(values[node, L.FIRST_EDGE], values[node + 1, L.FIRST_EDGE]):
            target, share = edges[edge, L.TARGET], edges[edge, L.SHARE]
            above = values[target, L.CHANCE] if target >= 0 else wide(target == -L.WON)
            below = values[target, L.OUT_OF] if target >= 0 else wide(1)
            common = out_of // math.gcd(out_of, below) * below
            if common > _LARGEST_DENOMINATOR:
                return False
            chance, out_of = chance * (common // out_of) + share * above * (common // below), common
            options += share
        divisor = math.gcd(chance, out_of * options)
        values[node, L.CHANCE], values[node, L.OUT_OF] = chance // divisor, out_of * options // divisor
        if values[node, L.OUT_OF] > _LARGEST_DENOMINATOR:
            return False
    return True
