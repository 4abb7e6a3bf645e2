"""TreeExploration: depth modulo 3 tells the way home."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Explanation
from strategies.published import wrap


def tree(view: View) -> Explanation:
    color = view.color or wrap(max(view.neighbors, default=BLANK) + 1, 3)
    if BLANK in view.neighbors:
        return Explanation(Move(color, BLANK), "explore")
    if color == 1 and 3 not in view.neighbors:
        return Explanation(STOP, "terminate")
    return Explanation(Move(color, wrap(color - 1, 3)), "backtrack")
