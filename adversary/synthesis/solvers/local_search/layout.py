"""The data of the local search, and the functions that pack and unpack its words.

action    | memory | paint (8 bits) | to (8) |  or STOPS, or NO_ACTION; a rule may have STAYS, and KEEPS for memory
cell      | color | visited (1 bit) |           one for each vertex of a state
tests     one bit for each test "at least so many neighbors of this color"; bit c is the presence of color c
"""

from typing import NamedTuple

from adversary.base.jit import Array, shared
from adversary.base.jit.structs import Rows, Struct, float64, int16, int32, int64

STOPS, NO_ACTION = -1, -2
STAYS = KEEPS = 255
ANY_STATE = -1
NO_SLOT = -1
MOST_TESTS = 63
BLAMED = 24  # how many views of a losing play are kept, to choose a change among

# How a case ends.
WON, LOST = range(2)
# Why the search returns. It waits for Python to declare a view, or for room in the suite.
SOLVED, NEW_VIEW, FULL, PAUSE, RUNNING = range(2, 7)


@shared
def action_of(paint: int, to: int, memory: int) -> int:
    return memory << 16 | paint << 8 | to


@shared
def memory_of(action: int) -> int:
    return action >> 16


@shared
def with_memory(action: int, memory: int) -> int:
    return memory << 16 | action & 0xFFFF


@shared
def paint_of(action: int) -> int:
    return action >> 8 & 255


@shared
def to_of(action: int) -> int:
    return action & 255


@shared
def color_in(cell: int) -> int:
    return cell >> 1


@shared
def is_visited(cell: int) -> bool:
    return cell & 1 != 0


@shared
def visited_cell(color: int) -> int:
    return color << 1 | 1


class AnnealerRegisters(Struct):
    random: int64  # the state of the generator
    fuel: int64  # work until the next look at the clock
    slots: int64  # in use
    entries: int64  # of the table of views, in use
    waiting_color: int64  # of the vertex whose view Python is asked to declare; its neighbors are in `tally`
    waiting_memory: int64
    epoch: int64  # of the last play; it rises by 2
    most_steps: int64  # after this many a case counts as won, which only verification can correct
    members: int64  # of the suite
    lost: int64  # how many of them are lost
    cursor: int64  # the place in `order` that the scan of the pool has reached, or -1 between scans
    taken: int64  # lost cases that this scan has added to the suite
    frontier: int64  # the most cases at the head of `order` that one strategy has won; it is the kept one
    scans: int64  # so far
    proposals: int64  # so far
    changes: int64  # slots that the current proposal has changed
    own: int64  # the color whose rules the current proposal has changed
    cost: float64  # of the rules
    kept_cost: float64  # and of the kept ones


class Settings(Struct):
    temperature: float64
    listed: int64  # whether the strategy is a list of rules for each color, and not a table
    shortening: int64  # whether to go on once all is won, toward fewer rules
    frozen: int64  # whether shortening must leave the moves that arise as they are
    price: float64  # of a rule, or in a table of a view that departs from the wish; a won case earns 1
    spread: float64  # the chance that a change to a table also goes to similar views
    ballast: int64  # this many cases join the suite even if they are won


class PackedSlot(Struct):
    """One decision of the strategy."""

    own: int32  # the color of the agent's vertex
    next_alike: int32  # the next slot with that color, or NO_SLOT
    first: int32  # where its choices begin
    count: int32
    action: int32
    legal: int16  # whether the action is among its choices
    memory: int16  # the state of its view
    kept: int32  # the action of the best strategy so far
    wish: int32  # the action of the strategy that the search starts from
    stamp: int64  # the epoch in which it was last blamed
    holds: int64  # the tests that are true of its view


class ViewEntry(Struct):
    """Of the hash table that leads from a view to its slot."""

    key: int64  # 0 if it is free
    slot: int64


class PackedLine(Struct):
    """A rule. It also needs the color that it goes to."""

    needs: int64  # tests that must be true
    forbids: int64  # and false
    action: int32
    state: int32  # the memory state that it is for, or ANY_STATE


class Case(Struct):
    offset: int32  # the number of its graph's first vertex, among those of all graphs
    vertices: int32
    start: int32
    in_suite: int32


class Member(Struct):
    """A case of the suite. It has two rows in `outcome`, `uses` and `blame`: the valid one, and one for a trial."""

    case: int32
    row: int32
    weight: float64


class CaseScore(Struct):
    score: float64  # 1 if it is won
    blamed: int64  # how many slots stand in its row of `blame`


class Frame(Struct):
    """A state of the current play."""

    here: int32
    cell: int32  # of this vertex before the agent came
    slot: int32
    option: int32  # where the search for the adversary's next option goes on
    idle: int32  # moves since the last first visit
    seen: int32  # its place in `seen` if the adversary has a choice here, or else -1
    anchor: int64  # the hash of an earlier state, which a loop comes back to


class Seen(Struct):
    key: int64
    stamp: int64  # the epoch while the state is on the current play, and then one more


class Undo(Struct):
    slot: int32
    action: int32  # before the change
    legal: int32


class PackedPool(NamedTuple):
    """The graphs, and the cases that the suite is drawn from."""

    case: Rows[Case]
    order: Array  # in which they are offered
    first: Array  # by vertex, where its neighbors begin
    neighbor: Array
    twin: Array  # by vertex, the one before it that has the same neighbors, or -1


class PlayBoard(NamedTuple):
    cell: Array
    salt: Array  # random numbers for hashing: by vertex, one for its cell and one for the agent
    frame: Rows[Frame]
    seen: Rows[Seen]


class Views(NamedTuple):
    entry: Rows[ViewEntry]
    salt: Array  # by color, one for the agent's vertex and one for a neighbor
    caps: Array
    tally: Array  # scratch, by color
    slot: Rows[PackedSlot]
    first_alike: Array  # by color, a slot or NO_SLOT
    choices: Array


class Suite(NamedTuple):
    member: Rows[Member]
    outcome: Rows[CaseScore]
    uses: Array  # by row, a set of slots
    blame: Array  # by row, the slots that the losing play met last
    turn: Array  # the members; those that have recently spoiled a change come first
    losers: Array
    replayed: Array  # scratch: the members whose other row holds the outcome of the current proposal
    needed: Array  # the set of slots that the kept strategy uses on the pool
    scanned: Array  # and that the current scan has met


class Lists(NamedTuple):
    line: Rows[PackedLine]  # `room` for each color
    kept: Rows[PackedLine]
    before: Rows[PackedLine]  # those of one color, before the current proposal
    length: Array  # by color; the last is that of `before`
    kept_length: Array
    tests: Array  # the bits of those that a rule may use
    room: int
    stays: bool  # whether a rule may stay
    recolor: bool
    states: int  # of the memory


class Annealer(NamedTuple):
    reg: AnnealerRegisters
    settings: Settings
    pool: PackedPool
    board: PlayBoard
    views: Views
    suite: Suite
    lists: Lists
    change: Rows[Undo]
    changed: Array  # the same slots, as a set
