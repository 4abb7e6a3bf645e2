"""The shortest loop in a recorded game. Small games run this as it stands, large ones compiled."""

from typing import Any

NO_LASSO, TOO_HARD = -1, -2


def shortest_lasso(
    first: Any, target: Any, depth: Any, bound: int, fuel: int, entering: Any, queue: Any, via: Any, far: Any
) -> tuple[int, int]:
    """The first state on a shortest lasso of at most `bound` moves, and its length.

    States are in breadth-first order, and state s has the edges first[s] to first[s + 1]; a negative
    target is an end. The other arguments are scratch, one zero for each state.
    """
    nodes = len(depth)
    for edge in range(first[0], first[nodes]):
        if target[edge] >= 0:
            entering[target[edge]] += 1
    entry = NO_LASSO
    for state in range(nodes):
        if depth[state] >= bound:
            break
        if entering[state] > 0:  # it may lie on a cycle of states that are still there
            done, queued, length = 0, 1, 0
            queue[0], far[state] = state, 0
            while done < queued and not length and depth[state] + far[queue[done]] < bound:
                node = queue[done]
                done += 1
                for edge in range(first[node], first[node + 1]):
                    other = target[edge]
                    if other == state:
                        length = far[node] + 1
                    elif other > state and entering[other] > 0 and via[other] != state + 1:
                        via[other], far[other], queue[queued] = state + 1, far[node] + 1, other
                        queued += 1
            if length:
                entry, bound = state, depth[state] + length - 1
            fuel -= queued
            if fuel < 0:
                return TOO_HARD, 0
        # A lasso through this state is best entered here, so remove it, and all that only it leads to.
        if entering[state] >= 0:
            queued, queue[0], entering[state] = 1, state, -1
            while queued:
                queued -= 1
                node = queue[queued]
                for edge in range(first[node], first[node + 1]):
                    other = target[edge]
                    if other >= 0 and entering[other] > 0:
                        entering[other] -= 1
                        if entering[other] == 0:
                            entering[other], queue[queued] = -1, other
                            queued += 1
    return entry, bound + 1
