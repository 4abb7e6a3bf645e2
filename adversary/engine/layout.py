"""The data of the compiled engine.

A state is one cell per vertex, and the agent's position:

    cell    | color | visited (1 bit) |        8 bits; 32 once a strategy shows more than 128 colors

The same memory, read as 64-bit words, is the state's key, so keys are exact and of any length. A stored
state is a row of words:

    row     | head | key ... |
    head    | open (1 bit) | paint (20) | position (20) |

The memo maps a view to its answer. Colors are renumbered in order of appearance, with 0 for the padding
and 1 for blank. A view's signature is the sum of its neighbors' weights.
While the weights are powers of a radix above the degree, the signature is the multiset itself; beyond that
they are random, and a hit is confirmed against the stored view.

    slot    | signature | answer |
    answer  | kind (3 bits) | to (20) | paint (20) | own color (20) |
    views   | answer | degree | neighbors' colors ... | answer | ...

Neighbors are stored twice: as plain lists, and in linked blocks of four, which are summed without a loop.
Block v is the first of vertex v, and a spare place names the padding cell n, which weighs nothing.

    block   | neighbor | neighbor | neighbor | neighbor | next block, or 0 |
"""

from typing import NamedTuple

from adversary.jit import Array
from games.rules import Failure

BITS = 20
FIELD = (1 << BITS) - 1
OPEN = 1 << 2 * BITS
BLOCK = 5
BLANK_NUMBER = 1

# How a stretch of play ends.
WON, LOOP, PREMATURE_STOP, WRONG_STOP, ILLEGAL_MOVE, UNDEFINED, GAVE_UP, CHOICE = range(1, 9)
# The kinds of an answer are WON for a stop, the failures, and these two, for a move with one or more options.
# They reuse the numbers of the bad stops, which no answer has.
FORCED, FORKED = PREMATURE_STOP, WRONG_STOP
# Why a kernel returns before it is done. Each call goes on where the last one left off.
MISS, PAUSE, FULL, NEEDS_FRACTIONS, DONE = range(10, 15)

FAILURES = {
    LOOP: Failure.LOOP,
    PREMATURE_STOP: Failure.PREMATURE_STOP,
    WRONG_STOP: Failure.WRONG_STOP,
    ILLEGAL_MOVE: Failure.ILLEGAL_MOVE,
    UNDEFINED: Failure.UNDEFINED,
}

# Registers.
(
    JOB,
    RUNNING,  # whether the job has begun
    BASE,  # of the graph's vertices in `first` and `twin`
    START,
    POSITION,
    PAINT,
    OPTIONS,  # how many the adversary has
    DEPTH,  # moves since the start
    ALARM,  # the depth at which Brent's test takes its next snapshot
    MARKED,  # the position in that snapshot
    STRETCH,  # the depth at which the forced stretch began
    STATES,
    NODES,  # rows in use
    TOP,  # entries on the stack, or edges
    EDGE,  # the edge being followed
    HORIZON,  # the greatest depth to survey
    EPOCH,
    FUEL,
    RANDOM,
    COLORS_USED,
    REGISTERS,
) = range(21)

# Columns of a job, and its schedules: every play, or one play with the adversary's picks made by a habit.
GRAPH, FROM, SCHEDULE, SEED = range(4)
EVERY_PLAY, AT_RANDOM, LOWEST, DEEPEST, WIDEST, NARROWEST = range(6)
# Columns of a job's result.
OUTCOME, COUNT, LENGTH, KINDS, BEST, WORST, USED, NUMERATOR, DENOMINATOR, RESULT_COLUMNS = range(10)
# Columns of an edge, which is one pick of the adversary and the forced stretch after it. Its target is a
# row, or minus the way it ends. The depth-first stack uses the first three.
SOURCE, VERTEX, AT_DEPTH, SHARE, TARGET, MOVES, EDGE_COLUMNS = range(7)
# Columns of a stored state's values.
FIRST_EDGE, WAITING, QUEUE, NEAREST, FARTHEST, CHANCE, OUT_OF, VALUE_COLUMNS = range(8)

UNLIMITED = 1 << 62


class Graphs(NamedTuple):
    """Graphs of one size, end to end."""

    size: int
    first: Array  # where each vertex's neighbors begin
    neighbor: Array
    blocks: Array
    twin: Array  # the least twin of each vertex
    has_twins: Array


class Memo(NamedTuple):
    weight: Array  # by cell
    slots: Array
    place: Array  # by slot, where its view lies in `views`
    views: Array
    tally: Array  # scratch, by color; all zero between calls
    exact: bool


class Board(NamedTuple):
    reg: Array
    cell: Array
    key: Array  # the cells' memory; when scoring, followed by one bit for each color used
    blank: Array  # the key at the start; padding counts as visited
    snapshot: Array
    option: Array
    share: Array  # by option, how many twins it stands for
    delegate: Array  # scratch for twins, all zero between calls
    guess: Array  # by vertex, a neighbor that a forced move probably goes to
    trail: Array  # the walk, as far as it fits
    cell_words: int
    visited_bits: int  # of a whole word of cells


class Store(NamedTuple):
    rows: Array
    slots: Array  # open addressing: | epoch (15 bits) | tag (16) | row (32) |
    edges: Array
    values: Array


class Mode(NamedTuple):
    every_state: bool = False
    twins: bool = True
    visit: int = 1  # 0 leaves visits out of the state
    count_colors: bool = False
    until_failure: bool = False
    most_states: int = UNLIMITED
    horizon: int = UNLIMITED
