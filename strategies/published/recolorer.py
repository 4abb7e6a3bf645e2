"""Recolorer: breadth-first search with seven colors. A label is the depth modulo 3; red and green take turns."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Explanation
from strategies.published import wrap

COLOR_NAMES = ("red1", "red2", "red3", "green1", "green2", "green3", "deleted")
GREEN, DELETED = 3, 7  # a green color is its label plus GREEN


def recolorer(view: View, *, printed: bool) -> Explanation:
    living = [color for color in view.neighbors if color not in (BLANK, DELETED)]
    label = wrap(view.color or _least_label(living, printed) + 1, 3)
    parents = [color for color in living if wrap(color + 1, 3) == label]
    children = [color for color in living if wrap(color - 1, 3) == label]

    if not children and BLANK not in view.neighbors:
        return Explanation(Move(DELETED, parents[0]), "delete") if parents else Explanation(STOP, "terminate")
    if view.color == BLANK:
        color = label + GREEN if any(map(_is_red, parents)) else label
        return Explanation(Move(color, (parents or view.neighbors)[0]), "label")
    if BLANK in view.neighbors:
        return Explanation(Move(view.color, BLANK), "to an unlabeled child")
    if alike := [child for child in children if _is_red(child) == _is_red(view.color)]:
        return Explanation(Move(view.color, alike[0]), "to a child of the same color")
    color = label + GREEN if _is_red(view.color) else label
    return Explanation(Move(color, (parents or children)[0]), "agree with the children")


def _is_red(color: int) -> bool:
    return color <= GREEN


def _least_label(colors: list[int], printed: bool) -> int:
    labels = {wrap(color, 3) for color in colors}
    if not printed and labels == {3, 1}:  # as printed, the plain minimum forgets that 3 comes before 1
        return 3
    return min(labels, default=0)
