"""The data of the compiled engine, and the functions that pack and unpack its words.

A state is one cell per vertex, and the agent's position:

    cell    | color | visited (1 bit) |        8 bits; 32 once a strategy shows more than 128 colors

The same memory, read as 64-bit words, is the state's key, so keys are exact and of any length. If the
agent has memory states, its state is one more word at the end of the key. A stored state is a row of words,
which an open-addressing index finds:

    row     | head | key ... |
    head    | open (1 bit) | paint (20) | position (20) |
    entry   | epoch (15 bits) | tag from the hash (16) | number of the row (32) |

The memo maps a view to its answer. Colors are renumbered in order of appearance, with 0 for the padding
and 1 for blank. A view's signature is the sum of its neighbors' weights.
While the weights are powers of a radix above the degree, the signature is the multiset itself; beyond that
they are random, and a hit is confirmed against the stored view.

    slot    | signature | answer |
    answer  | kind (3 bits) | to, or the failure (20) | paint (20) | own color (20) |
    views   | answer | degree | neighbors' colors ... | answer | ...

With memory states, the highest bits of the own color hold the agent's state, and those of a paint hold
its next one:

    own, paint    | memory state | color |     the key's last word is the same without the color

Neighbors are stored twice: as plain lists, and in linked blocks of four, which are summed without a loop.
Block v is the first of vertex v, and a spare place names the padding cell n, which weighs nothing.

    block   | neighbor | neighbor | neighbor | neighbor | next block, or 0 |
"""

from typing import NamedTuple

from adversary.base.jit import Array, shared
from adversary.base.jit.structs import Rows, Struct, int64
from games.rules import Failure

_BITS = 20
_FIELD = (1 << _BITS) - 1
OPEN = 1 << 2 * _BITS  # in a head: the depth-first search has not yet left this state for good
BLOCK = 5
BLANK_NUMBER = 1
UNLIMITED = 1 << 62

# The kinds of an answer. A move is forced if one neighbor has the color, and forks if several have.
UNKNOWN_VIEW, STOPS, FORCED, FORKS, LOSES = range(5)
# How a stretch of play ends, and then why a kernel returns to Python. Each call goes on where the last left off.
WON, LOOP, PREMATURE_STOP, WRONG_STOP, ILLEGAL_MOVE, UNDEFINED, GAVE_UP, CHOICE = range(1, 9)
MISS, PAUSE, FULL, NEEDS_FRACTIONS, DONE = range(10, 15)
# How a trial's adversary picks: it tries every option, or makes one play by a habit.
EVERY_PLAY, AT_RANDOM, LOWEST, DEEPEST, WIDEST, NARROWEST = range(6)

FAILURES = {
    LOOP: Failure.LOOP,
    PREMATURE_STOP: Failure.PREMATURE_STOP,
    WRONG_STOP: Failure.WRONG_STOP,
    ILLEGAL_MOVE: Failure.ILLEGAL_MOVE,
    UNDEFINED: Failure.UNDEFINED,
}


def color_bits(memory_states: int) -> int:
    """How many bits of a paint are left for the color."""
    return _BITS - (memory_states - 1).bit_length()


@shared
def is_loss(status: int) -> bool:
    return WON < status < GAVE_UP


@shared
def needs_python(status: int) -> bool:
    return status >= MISS


@shared
def cell_of(color: int, visited: int) -> int:
    return color << 1 | visited


@shared
def color_in(cell: int) -> int:
    return cell >> 1


@shared
def visited_in(cell: int) -> int:
    return cell & 1


@shared
def answer_of(kind: int, to: int, paint: int, own: int) -> int:
    return ((kind << _BITS | to) << _BITS | paint) << _BITS | own


@shared
def parts_of_answer(answer: int) -> tuple[int, int, int, int]:
    return answer >> 3 * _BITS, answer >> 2 * _BITS & _FIELD, answer >> _BITS & _FIELD, answer & _FIELD


@shared
def head_of(paint: int, position: int) -> int:
    return OPEN | paint << _BITS | position


@shared
def parts_of_head(head: int) -> tuple[int, int]:
    return head >> _BITS & _FIELD, head & _FIELD


@shared
def entry_of(epoch: int, hashed: int, row: int) -> int:
    return (epoch << 16 | hashed >> 48 & 0xFFFF) << 32 | row


@shared
def parts_of_entry(entry: int) -> tuple[int, int]:
    """Its epoch and its row."""
    return entry >> 48, entry & 0xFFFFFFFF


class Registers(Struct):
    trial: int64  # the one that is being run
    begun: int64  # whether it has begun
    offset: int64  # of its graph's vertices in `first` and `twin`
    start: int64
    position: int64
    paint: int64  # at a choice point, what the agent paints before it leaves
    options: int64  # at a choice point, how many the adversary has
    depth: int64  # moves since the start
    alarm: int64  # the depth at which Brent's test takes its next snapshot
    marked: int64  # the position in that snapshot, or -1
    stretch: int64  # the depth at which the forced stretch began
    states: int64  # played through in this trial
    nodes: int64  # rows in use
    top: int64  # edges in use
    edge: int64  # the one that a survey is following
    epoch: int64  # entries of any other epoch are empty
    fuel: int64  # steps until the next look at the clock
    random: int64  # the state of the generator behind the habits
    colors_used: int64  # the most in one play of this trial


class Trial(Struct):
    """One case, to be searched in one way."""

    graph: int64
    start: int64
    habit: int64
    lapses: int64  # how many picks in 32 are random instead
    seed: int64


class Report(Struct):
    """What came of a trial. From `endings` on, it is filled only when scoring."""

    ending: int64  # 0 for a trial that did not run
    states: int64
    moves: int64  # of the losing play
    endings: int64  # one bit for each way in which some play ends
    best: int64  # the fewest moves to an end, or -1
    worst: int64  # the most, or -1 if a play loops
    colors_used: int64
    numerator: int64  # of the chance of winning
    denominator: int64


class Edge(Struct):
    """One pick of the adversary, and the forced stretch after it. The depth-first stack uses the first three."""

    source: int64  # a row
    vertex: int64
    depth: int64
    share: int64  # how many twins the pick stands for
    target: int64  # a row, or minus the way in which the stretch ends
    moves: int64


class SurveyNode(Struct):
    """What a survey knows of the state in the row of the same number."""

    first_edge: int64
    waiting: int64  # edges into it that the topological sort has not passed
    queue: int64  # the state that has this place in the sort
    nearest: int64  # moves to an end
    farthest: int64
    chance: int64  # of winning, out of the next field
    out_of: int64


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
    reg: Registers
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
    memory_word: int  # its place in the key, or 0 if the agent has no memory
    color_mask: int  # of a paint


class Game(NamedTuple):
    """The part of a case's game that has been met."""

    rows: Array
    entries: Array
    edges: Rows[Edge]
    nodes: Rows[SurveyNode]


class Mode(NamedTuple):
    every_state: bool = False
    twins: bool = True
    visit: int = 1  # 0 leaves visits out of the state
    count_colors: bool = False
    until_failure: bool = False
    most_states: int = UNLIMITED
    horizon: int = UNLIMITED  # the greatest depth to survey
