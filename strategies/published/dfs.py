"""DepthFirstSearch: a vertex's color is its depth."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Explanation


def dfs(view: View) -> Explanation:
    highest = max(view.neighbors, default=BLANK)
    if view.color == BLANK and view.neighbors and BLANK not in view.neighbors:
        return Explanation(Move(highest, highest), "dead end")
    color = view.color or highest + 1
    if BLANK in view.neighbors:
        return Explanation(Move(color, BLANK), "explore")
    if color - 1 in view.neighbors:
        return Explanation(Move(color, color - 1), "backtrack")
    return Explanation(STOP, "terminate")
