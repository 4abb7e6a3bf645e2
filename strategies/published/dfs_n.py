"""DFS_n: depth-first search that knows the size n, and saves a color on the last two vertices."""

import itertools

from games.rules import BLANK, Move, View
from strategies.base import Explanation
from strategies.published.dfs import dfs


def dfs_n(view: View, *, n: int, printed: bool) -> Explanation:
    color, around, top = view.color, view.neighbors, n - 2
    if color == BLANK and around.count(top) in (1, 2):
        unproblematic = next(paint for paint in itertools.count(1) if paint + 1 not in around)
        if around.count(top) == 1:
            return Explanation(Move(unproblematic, BLANK if BLANK in around else top), "rule 1")
        return Explanation(Move(unproblematic, min(around)), "rule 2")
    if color > 1 and around and BLANK not in around and color - 1 not in around:
        return Explanation(Move(color, max(around)), "rule 3")
    # As printed, rule 3 skips color 1, so a late vertex that was painted 1 passes for the start.
    if not printed and color == 1 and BLANK not in around and 2 not in around and top in around:
        return Explanation(Move(color, top), "rule 3, on color 1")
    return dfs(view)
