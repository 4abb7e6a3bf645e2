"""SmallDFS_k: depth modulo 2k - 1, for graphs without a cycle longer than k."""

from games.rules import BLANK, STOP, Move, View
from strategies.base import Explanation
from strategies.published import wrap


def small_dfs(view: View, *, k: int, printed: bool) -> Explanation:
    color = view.color or wrap(_cyclic_maximum(set(view.neighbors) - {BLANK}, k, printed) + 1, 2 * k - 1)
    if BLANK in view.neighbors:
        return Explanation(Move(color, BLANK), "explore")
    if (parent := wrap(color - 1, 2 * k - 1)) in view.neighbors:
        return Explanation(Move(color, parent), "backtrack")
    return Explanation(STOP, "terminate")


def _cyclic_maximum(colors: set[int], k: int, printed: bool) -> int:
    """The color that all others precede by less than k; failing that, the plain maximum."""
    sign = -1 if printed else 1  # as printed, the two cases of max^k are swapped
    for color in colors:
        if all(sign * (color - other) % (2 * k - 1) < k for other in colors):
            return color
    return max(colors, default=BLANK)
