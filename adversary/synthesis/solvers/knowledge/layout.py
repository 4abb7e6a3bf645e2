"""The data of the game on knowledge sets. Rows are numbered from 1, and 0 ends a list.

cell    | color | is the agent's (1 bit) | is the start (1) | is visited (1) |     one for each vertex of a state
rank    | view (15 bits) | a hash of the place (17) | the state's number (31) |    sets are sorted by it
move    paint * (colors + 1) + direction
"""

from typing import NamedTuple

from adversary.base.jit import Array
from adversary.base.jit.structs import Rows, Struct, int16, int32, int64

VISITED, START, AGENT, COLOR_SHIFT, MARK_BITS = 1, 2, 4, 3, 2
VIEW_SHIFT, PLACE_SHIFT, NUMBER_MASK, MOST_VIEWS = 48, 31, (1 << 31) - 1, 1 << 15
STOPS, OPENS = -1, -2  # in place of a move. The root has no states, and its one move leads to the openings
ROOT = 1
WON, LOST, FULL, PAUSE, TOO_MANY_VIEWS = range(5)  # why the search returns


class GameRegisters(Struct):
    fuel: int64  # work until the next look at the clock
    palette: int64  # the colors, and blank
    recolor: int64
    states: int64  # the next free row of each array
    sets: int64
    members: int64
    duties: int64
    links: int64
    views: int64
    wins: int64  # sets that are won
    pending: int64  # the first of the duties that have no answer
    stamp: int64
    wanted: int64  # the room that the next step may need


class KnownState(Struct):
    """Of all images of a state under its graph's automorphisms, the one with the least cells."""

    rank: int64
    stamp: int64  # when it was last marked
    place: int64  # a hash of all but the start and the visited vertices
    digest: int64  # and of all
    used: int64  # colors, as bits: on the graph
    beside: int64  # and beside the agent
    chain: int32  # the next state in its bucket
    graph: int32
    here: int32
    start: int32
    open_sets: int32  # the first of those that are not won, and have this as their newest state
    won_member: int32  # its first entry among the members of sets that are won
    won_count: int32
    may_stop: int16
    is_doomed: int16  # whether an automorphism keeps its place, and moves its start


class KnowledgeSet(Struct):
    signature: int64  # one bit for each state, so that a subset has a subset of the bits
    digest: int64
    won: int32  # 0, or how many sets were won once it was
    count: int32  # of its members
    first: int32
    chain: int32  # the next set in its bucket
    next_open: int32
    watcher: int32  # the first of the duties that it answers
    duty: int32  # the first of its own, which stand in a row. A clash has none
    move: int16  # with which it is won
    duties: int16  # how many


class SetMember(Struct):
    state: int32
    owner: int32
    next_won: int32  # the next entry of this state in a set that is won


class Duty(Struct):
    """The adversary must answer this move from this set, with a set that is not won."""

    owner: int32
    move: int32
    answer: int32
    chain: int32  # the next duty that is pending, or has the same answer


class Arena(NamedTuple):
    """The graphs."""

    size: Array
    first: Array  # by graph and vertex, where its neighbors begin
    neighbor: Array
    twin: Array  # by graph and vertex, the twin before it, or -1
    first_map: Array  # by graph
    maps: Array  # automorphisms
    salt: Array  # by color, for the hash of a view


class SetGame(NamedTuple):
    reg: GameRegisters
    arena: Arena
    state: Rows[KnownState]
    cells: Array  # by state
    successors: Array  # by state and move, the place in `link` of their number, which they follow; or 0
    link: Array
    known: Rows[KnowledgeSet]
    member: Rows[SetMember]
    duty: Rows[Duty]
    state_bucket: Array
    set_bucket: Array
    view_table: Array  # rows of a hash and a number
    openings: Array  # states
    ranks: Array  # scratch: the successors of a set
    draft: Array  # scratch: the cells of a state, of an image, and of the least image
