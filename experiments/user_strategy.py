"""A strategy as a user would write it, for the benchmark: depth-first search that spends a color on leaves."""

from adversary import STOP, Move


def mine(view):
    color = view.color or max(view.neighbors, default=0) + 1
    if 0 in view.neighbors:
        return Move(color, 0)
    return Move(color, color - 1) if color - 1 in view.neighbors else STOP
