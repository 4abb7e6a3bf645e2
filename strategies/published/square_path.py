"""SquarePathExploration as printed. Its repair is square-path.rules."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Explanation
from strategies.published import wrap

_PAINTED_NEIGHBORS: dict[int, list[tuple[int, ...]]] = {
    1: [(1, 3), (3, 3), (3, 4), (1, 1, 3), (1, 3, 3)],
    2: [(1, 1), (1, 2), (1, 4), (1, 1, 2), (1, 2, 2), (1, 2, 4), (1, 1, 4), (1, 4, 4)],
    3: [(2, 2), (2, 3), (2, 4), (2, 2, 3), (2, 2, 4), (2, 3, 4), (2, 4, 4)],
    4: [(1, 2, 3)],
}
_PAINT = {seen: paint for paint, cases in _PAINTED_NEIGHBORS.items() for seen in cases}


def square_path_printed(view: View) -> Explanation:
    color, around = view.color, view.neighbors
    if color != BLANK or not around:
        if BLANK in around:
            return Explanation(Move(color, BLANK), "explore")
        if wrap(color - 1, 3) in around:
            return Explanation(Move(color, wrap(color - 1, 3)), "backtrack")
        return Explanation(STOP, "terminate")

    painted = tuple(other for other in around if other != BLANK)
    if not painted:
        return Explanation(Move(1, BLANK), "start")
    if len(painted) == 1:
        return Explanation(Move(wrap(painted[0] + 1, 3), painted[0]), "one painted neighbor")
    if around == (0, 0, 1, 2):
        return Explanation(Move(2, 2), "special case at the start")
    if painted not in _PAINT:
        return Explanation(None, "no case applies")
    color = _PAINT[painted]
    return Explanation(
        Move(color, BLANK if BLANK in around else wrap(color - 1, 3)), f"{len(painted)} painted neighbors"
    )
