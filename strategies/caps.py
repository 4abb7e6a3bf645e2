"""How far a strategy counts the neighbors of each color."""

import collections

from strategies.base import Algorithm, Caps, Strategy, Table
from strategies.function import Function
from strategies.rules import Exactly, Rules


def caps_of(strategy: Strategy) -> Caps | None:
    """Caps beyond which the strategy cannot tell counts apart, if any are known. They are never taken on trust.

    Those of rules and tables follow from their content, a function is shown only capped views, and the tests hold
    the built-ins to theirs.
    """
    if type(strategy) is Rules:
        return _of_rules(strategy)
    if type(strategy) is Table:
        counts = (view.neighbors.count(color) for view in strategy.moves for color in set(view.neighbors))
        return Caps((), max(counts, default=0) + 1)
    if isinstance(strategy, Function) or (isinstance(strategy, Algorithm) and strategy.built_in_as):
        return strategy.caps
    return None


def _of_rules(strategy: Rules) -> Caps:
    caps, least = collections.defaultdict[int, int](int), 0
    for rule in strategy.rules:
        if isinstance(rule.to, int):
            caps[rule.to] = max(caps[rule.to], 1)
        for test in rule.tests:
            if isinstance(test, Exactly):
                least = max(least, 1)
                for color in test.neighbors:
                    caps[color] = max(caps[color], test.neighbors.count(color) + 1)
            elif test.color is None:
                least = max(least, test.number + (test.comparison != ">="))
            else:
                caps[test.color] = max(caps[test.color], test.number + (test.comparison != ">="))
    return Caps(tuple(max(caps[color], least) for color in range(max(caps, default=0) + 1)), least)
