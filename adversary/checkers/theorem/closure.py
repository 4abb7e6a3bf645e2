"""Checking a theorem: the listed positions include every opening, are closed under moves, and allow no loss."""

from collections.abc import Callable, Iterator
from typing import Any

from adversary.checkers.rejection import RejectedError, require
from adversary.checkers.theorem.counting import CLASSES, Counting
from adversary.checkers.theorem.derivations import Derivations
from adversary.checkers.theorem.frozen.summaries import Summaries
from adversary.checkers.theorem.ranking import Ranking
from adversary.checkers.theorem.statement import Statement
from games.errors import InputError

FORMAT, VERSION = "adversary-theorem", 3  # a theorem is written as the oldest version that can state it
Closed = Counting | Summaries | Derivations


def check_theorem(header: dict[str, Any], lines: Iterator[Any], spend: Callable[[int], None]) -> Closed:
    """The closed set, with its statement, if the lines are a certificate of it."""
    place = "line 1"
    try:
        statement = Statement(header, spend)
        by_shape = Derivations if header["version"] > 2 else Summaries
        method = Counting if CLASSES.fullmatch(statement.graph_class) else by_shape
        closed: Any = method(statement, header)
        ranking = Ranking(closed.unvisited - 1 if method is Counting else statement.colors)
        for number, (kind, *fields) in enumerate(lines, 2):
            place = f"line {number}"
            if kind == "weights":
                ranking.declare(*fields)
            else:
                closed.read(kind, *fields)
        place = "the openings"
        are_listed = {position in closed.positions for position in closed.openings()}
        require(all(are_listed), "a position is missing")
        require(are_listed or method is not Derivations, "there is none, since the class is empty")
        for number, (position, levels) in enumerate(closed.positions.items(), 1):
            place = f"position {number}"
            spend(0)
            for after, change in closed.moves(position):
                next_levels = closed.positions.get(after)
                require(next_levels is not None, "a move from there leads to a position that is missing")
                require(ranking.is_progress(levels, next_levels, change), "a move from there makes no progress")
    except RejectedError as error:
        raise RejectedError(f"{place}: {error}") from None
    except InputError as error:
        raise RejectedError(f"{place}: its class is refused: {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise RejectedError(f"{place}: it is malformed, or names something that is not there") from None
    return closed  # type: ignore[no-any-return]
