"""DepthFirstSearch: a vertex's color is its depth."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Answer


def dfs(view: View) -> Answer:
    highest = max(view.neighbors, default=BLANK)
    if view.color == BLANK and view.neighbors and BLANK not in view.neighbors:
        return Answer(Move(highest, highest), "dead end")
    color = view.color or highest + 1
    if BLANK in view.neighbors:
        return Answer(Move(color, BLANK), "explore")
    if color - 1 in view.neighbors:
        return Answer(Move(color, color - 1), "backtrack")
    return Answer(STOP, "terminate")
