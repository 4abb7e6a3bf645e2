"""The data of the solver, and the functions that pack and unpack its words.

literal   2 * variable, plus 1 if negated
cell      | memory | color (6 bits) | here (1) | start (1) | visited (1) |      one for each vertex of a state
effect    | memory | color (6 bits) |                              what a choice paints, and its next memory state
clause    | size | id | glue | literals ... |                      glue is 0 for a clause that is kept
watch     | clause | blocker |                                     ~clause if it has two literals
record    | literals ... | premises ... | their two counts | kind | id |      in the log, read backward

Only the cell of the agent's vertex holds the memory state, so automorphisms and clashes take it into account.
"""

from typing import NamedTuple

from adversary.base.jit import Array, shared
from adversary.base.jit.structs import Rows, Struct, float64, int16, int32, int64

VISITED, HOME, HERE = 1, 2, 4
PLACE_SHIFT = 2  # leaves a cell without the bits that the future of a play does not depend on

SIZE, ID, GLUE, HEAD = range(4)
RECENT = 1 << 20  # in the glue: used since the last cleaning
NO_CLAUSE = -1
NEEDS_ROOM, NEEDS_REBUILDING = 1, 2  # in `watches_lost`
MOST_CLASHES = 40  # clauses for one new state
WORDS_PER_STATE = 8 * (MOST_CLASHES + 2)  # that its clauses take at most
STOPS = -1  # as a choice's effect
IS_CHOICE = -1  # as a variable's graph

# Kinds of records. The premises of a lemma are ids; those of a loop are its states and choices in turn.
LEMMA, VIEW, START, STOP, MOVE, MOVE_INTO_CLASH, CLASH, LOOP, SYMMETRY, STATE_SYMMETRY, ASSUMED = range(11)

# Why the search returns.
SOLVED, REFUTED, CONTRADICTED, NEW_VIEW, FULL, PAUSE, RUNNING = range(7)


@shared
def positive(variable: int) -> int:
    return 2 * variable


@shared
def negated(literal: int) -> int:
    return literal ^ 1


@shared
def negative(variable: int) -> int:
    return 2 * variable + 1


@shared
def is_negative(literal: int) -> bool:
    return literal & 1 != 0


@shared
def variable_of(literal: int) -> int:
    return literal >> 1


@shared
def color_in(cell: int) -> int:
    return cell >> 3 & 63


@shared
def memory_in(cell: int) -> int:
    return cell >> 9


def effect_of(paint: int, memory: int) -> int:
    return memory << 6 | paint


@shared
def left_painted(cell: int, effect: int) -> int:
    return (effect & 63) << 3 | cell & (HOME | VISITED)


@shared
def entered(cell: int, effect: int) -> int:
    return effect >> 6 << 9 | cell | HERE | VISITED


class SolverRegisters(Struct):
    variables: int64  # in use
    slots: int64  # in use
    cells_end: int64  # where the unused part of this arena begins, and likewise for the next four
    links_end: int64
    clauses_end: int64
    watches_end: int64
    log_end: int64
    next_id: int64  # of a clause
    trail_size: int64  # how many literals are assigned
    propagated: int64  # how many of the trail have had their watches visited
    loop_checked: int64  # how many of the trail have been searched for a loop
    units_logged: int64  # how many of the trail's level 0 have a record in the log
    depth: int64  # the decision level
    conflict: int64  # a clause that is false, or NO_CLAUSE
    conflicts: int64  # so far
    next_restart: int64  # the number of conflicts before which there is no restart
    next_cleaning: int64  # the number of conflicts at which idle lemmas are next forgotten
    cleanings: int64  # so far
    watches_lost: int64  # 0, or what must be done because a watch found no room
    fuel: int64  # work until the next look at the clock
    epoch: int64  # of the search for loops; it rises by 2
    waiting_state: int64  # the one whose view Python is asked to declare
    headroom: int64  # the most new states that one expansion can make
    assumptions: int64  # how many there are
    bump: float64  # what a conflict adds to an activity; it grows, so that old conflicts fade
    fast_glue: float64  # the mean glue of the last few lemmas
    slow_glue: float64  # and of the last few thousand; a restart comes when the first is higher


class Variable(Struct):
    """It says that the strategy makes a certain choice, or that some play reaches a certain state."""

    level: int32  # at which it was assigned
    reason: int32  # the clause that forced it, or NO_CLAUSE
    unit: int32  # at level 0, the id of the clause that says just that
    slot: int32  # of its view
    graph: int32  # of a state, or IS_CHOICE
    cells: int32  # where a state's cells begin
    chain: int32  # the next state in its bucket
    links: int32  # where its successors begin, or -1 before it is expanded
    next_reached: int32  # the next true state with its view
    stamp: int32  # of the search for loops
    mark: int16  # scratch for conflict analysis; 0 between uses
    clashes: int16  # whether the state clashes with its own image, so that no winning strategy reaches it
    effect: int16  # of a choice
    to: int16


class SlotState(Struct):
    first: int32  # the variable of its first choice
    count: int32  # of its choices
    chosen: int32  # the true one, or -1
    reached: int32  # the first true state with this view, or -1
    saved: int32  # the one that was last true, or -1
    preferred: int32  # the one to try first, or -1
    activity: float64


class GraphPlaces(Struct):
    """Where a graph's data lie in `graph_data`."""

    vertices: int32  # how many
    adjacency: int32  # where the bounds of its lists of neighbors begin
    twins: int32  # for each vertex, the twin before it or -1
    maps: int32  # its automorphisms
    map_count: int32


class WatchList(Struct):
    begin: int32  # in `watches`
    used: int32
    room: int32


class Options(NamedTuple):
    logging: bool = True
    home_clashes: bool = True
    # Exponents in the order of views. Past conflicts lead to short proofs, waiting states to quick finds.
    conflict_weight: float = 1.0
    state_weight: float = 0.5
    # Whether to try the choice with the fewest past conflicts, not the last one. Its dead ends give stronger lemmas.
    calm_first: bool = False


class Solver(NamedTuple):
    reg: SolverRegisters
    options: Options
    variable: Rows[Variable]
    value: Array  # by literal: 1, -1, or 0 while it is unassigned
    activity: Array  # by variable
    watch_list: Rows[WatchList]  # by literal
    trail: Array  # the assigned literals, in order
    level_start: Array  # by level, where it begins on the trail
    learned: Array  # the clause that is being built
    premises: Array  # and what it follows from
    marked: Array  # the variables whose marks must be cleared
    stack: Array  # scratch
    clauses: Array
    watches: Array
    log: Array
    cells: Array
    links: Array  # for an expanded state: where each choice's successors begin, then those
    buckets: Array  # of states, by the hash of (graph, coloring, position)
    slot: Rows[SlotState]
    trie: Array  # from the memory state by own color and then sorted neighbors; the last column is a slot plus 1
    assumptions: Array
    graph: Rows[GraphPlaces]
    graph_data: Array
    scratch: Array
