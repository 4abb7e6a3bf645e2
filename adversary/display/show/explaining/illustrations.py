"""A few members of a theorem's class, and a winning play that shows much of its strategy."""

import contextlib
import itertools
from random import Random

from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.witnesses.play import Play, parts
from adversary.checkers.saved_theorem import Accepted
from adversary.engines.oracle import Oracle
from adversary.judging.play.api import played_on
from games.graph import Graph
from games.set_kinds import ClassRange

_SHOWN, _LEAST_OF_MANY, _LARGEST, _SECONDS = 6, 4, 60, 3.0
_PLAYS, _GOOD_SIZE = 4, 6  # on each graph; the vertices that a play should have


def some_members(accepted: Accepted) -> list[Graph]:
    """Small ones of several sizes. There may be none that is small enough to draw."""
    closed, found = accepted.closed, list[Graph]()
    name, grammar = closed.statement.graph_class, accepted.own_grammar
    budget, sizes = Budget(_SECONDS), [*range(_LEAST_OF_MANY, _LARGEST + 1), *range(_LEAST_OF_MANY - 1, 0, -1)]
    with contextlib.suppress(*LIMITS):
        for n in (n for n in sizes if n >= closed.statement.least_size):
            of_size = ClassRange(grammar.name if grammar else name, n, n, grammar=grammar)
            if len(found) >= _SHOWN or not of_size.graph_class.can_list(n):
                break
            members = sorted(itertools.islice(of_size.members(budget.check), 200), key=lambda graph: graph.edge_count)
            found += dict.fromkeys(members[len(members) * k // 5] for k in (1, 3) if members)
    return sorted(found[:_SHOWN], key=lambda graph: graph.size)


def telling_play(accepted: Accepted, members: list[Graph]) -> Play | None:
    """Of some random plays, one in which the most rules fire."""
    rules, rng, budget, plays = accepted.rules, Random(0), Budget(_SECONDS), []
    oracle = Oracle(rules, accepted.closed.statement.model, budget)
    with contextlib.suppress(*LIMITS):
        for graph, _ in itertools.product(members, range(_PLAYS)):
            plays.append(played_on(oracle, graph, [rng.randrange(graph.size)], rng.choice, budget))

    def merit(play: Play) -> tuple[int, int, int]:
        graph, trace, _ = parts(play)
        fired = {(rules.first_match(view), view.color) for step in trace.steps for view, _ in step.chain}
        return len(fired), -abs(graph.size - _GOOD_SIZE), -len(trace.walk)

    return max(plays, key=merit, default=None)
