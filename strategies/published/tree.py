"""TreeExploration: depth modulo 3 tells the way home."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Answer
from strategies.published import wrap


def tree(view: View) -> Answer:
    color = view.color or wrap(max(view.neighbors, default=BLANK) + 1, 3)
    if BLANK in view.neighbors:
        return Answer(Move(color, BLANK), "explore")
    if color == 1 and 3 not in view.neighbors:
        return Answer(STOP, "terminate")
    return Answer(Move(color, wrap(color - 1, 3)), "backtrack")
