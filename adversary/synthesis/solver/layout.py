"""The data of the solver.

literal   2 * variable, plus 1 if negated
cell      | color | here (1 bit) | start (1) | visited (1) |       one for each vertex of a state
clause    | size | id | glue | literals ... |                      glue is 0 for a clause that is kept
watch     | clause | blocker |                                     ~clause if it has two literals
record    | literals ... | premises ... | their two counts | kind | id |      in the log, read backward
"""

from typing import NamedTuple

from adversary.jit import Array

VISITED, HOME, HERE, COLOR_SHIFT = 1, 2, 4, 3
PLACE_SHIFT = 2  # a cell without the bits that the future of a play does not depend on

SIZE, ID, GLUE, HEAD = range(4)
RECENT = 1 << 20  # in the glue: used since the last cleaning
NO_CLAUSE = -1
NEEDS_ROOM, NEEDS_REBUILDING = 1, 2  # in WATCHES_LOST
MOST_CLASHES = 40  # clauses for one new state
WORDS_PER_STATE = 8 * (MOST_CLASHES + 2)  # that its clauses take at most
STOPS = -1  # as a choice's paint

# Kinds of records. The premises of a lemma are ids; those of a loop are its states and choices in turn.
LEMMA, VIEW, START, STOP, MOVE, DOOMED_MOVE, CLASH, LOOP, SYMMETRY, ASSUMED = range(10)

# Why the search returns.
SOLVED, REFUTED, CONTRADICTED, NEW_VIEW, FULL, PAUSE, RUNNING = range(7)

# Columns of a variable. A state has the first group, a choice the second.
LEVEL, REASON, MARK, UNIT, SLOT = range(5)
GRAPH, CELLS, CHAIN, LINKS, NEXT_REACHED, STAMP, DOOMED, VARIABLE_COLUMNS = range(5, 13)
PAINT, TO = CELLS, CHAIN
IS_CHOICE = -1  # in GRAPH
# Columns of a slot, of a graph, and of a literal's watch list.
FIRST, COUNT, CHOSEN, REACHED, SAVED, PREFERRED, SLOT_COLUMNS = range(7)
VERTICES, ADJACENCY, TWINS, MAPS, MAP_COUNT, GRAPH_COLUMNS = range(6)
BEGIN, USED, ROOM = range(3)

# Registers.
(
    VARIABLES,
    SLOTS,
    CELLS_END,
    LINKS_END,
    CLAUSES_END,
    WATCHES_END,
    LOG_END,
    NEXT_ID,
    TRAIL,
    PROPAGATED,
    LOOP_CHECKED,
    UNITS_LOGGED,
    DEPTH,
    CONFLICT,
    CONFLICTS,
    NEXT_RESTART,
    NEXT_CLEANING,
    CLEANINGS,
    WATCHES_LOST,
    FUEL,
    EPOCH,
    WAITING_STATE,
    HEADROOM,
    ASSUMPTIONS,
    REGISTERS,
) = range(25)
BUMP, FAST_GLUE, SLOW_GLUE = range(3)


class Options(NamedTuple):
    logging: bool = True
    home_clashes: bool = True
    # Exponents in the order of views. Past conflicts lead to short proofs, waiting states to quick finds.
    conflict_weight: float = 1.0
    state_weight: float = 0.5


class Solver(NamedTuple):
    reg: Array
    real: Array
    options: Options
    # By variable or literal.
    variable: Array
    value: Array
    activity: Array
    slot_activity: Array
    marked: Array
    watch_list: Array
    trail: Array
    level_start: Array
    learned: Array
    premises: Array
    stack: Array
    # Arenas.
    clauses: Array
    watches: Array
    log: Array
    cells: Array
    links: Array  # for an expanded state: where each choice's successors begin, then those
    buckets: Array  # of states, by the hash of (graph, coloring, position)
    slot: Array
    trie: Array  # by own color and then sorted neighbors; the last column is a slot plus 1
    assumptions: Array
    graph: Array
    graph_data: Array  # adjacency, twins and automorphisms
    scratch: Array
