"""The exact chance of winning in a Markov chain with loops."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import networkx as nx

Row = dict[int, Fraction]  # x = sum of coefficient * x[key], where x[WIN] is 1
WIN = -1


def chance_from_first(rows: Sequence[Row], tick: Callable[[], None]) -> Fraction:
    """The chance of reaching WIN from state 0, solved one strongly connected component at a time."""
    chain: Any = nx.DiGraph()
    chain.add_nodes_from(range(len(rows)))
    chain.add_edges_from((state, other) for state, row in enumerate(rows) for other in row if other != WIN)
    components = nx.condensation(chain)
    value = {WIN: Fraction(1)}
    for component in reversed(list(nx.topological_sort(components))):
        system: dict[int, Row] = {}
        for state in sorted(components.nodes[component]["members"], reverse=True):
            tick()
            known = sum((share * value[other] for other, share in rows[state].items() if other in value), Fraction())
            system[state] = {other: share for other, share in rows[state].items() if other not in value} | {WIN: known}
        if any(row[WIN] for row in system.values()):
            _solve(system, value, tick)
        else:
            value |= dict.fromkeys(system, Fraction())
    return value[0]


def _solve(system: dict[int, Row], value: Row, tick: Callable[[], None]) -> None:
    """Gaussian elimination. The component can be left, so no state returns to itself for certain."""
    users: dict[int, set[int]] = {state: set() for state in (*system, WIN)}
    for state, row in system.items():
        for other in row:
            users[other].add(state)
    done = set()
    for state, row in system.items():
        done.add(state)
        leaving = 1 - row.pop(state, Fraction())
        for other in row:
            row[other] /= leaving
        for user in users[state] - done:
            tick()
            weight = system[user].pop(state)
            for other, share in row.items():
                system[user][other] = system[user].get(other, 0) + weight * share
                users[other].add(user)
    for state, row in reversed(system.items()):
        value[state] = sum((share * value[other] for other, share in row.items()), Fraction())
