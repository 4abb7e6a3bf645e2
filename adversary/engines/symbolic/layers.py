"""The search, layer by layer. Layer k has the states in which k vertices have been visited."""

import collections
import dataclasses
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from oxidd.util import DDMemoryError

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.engines.oracle import Oracle
from adversary.engines.shortest import TooLargeError
from adversary.engines.symbolic.diagrams import TABLE_IS_FULL, Diagrams, Set
from adversary.engines.symbolic.guesses import Guesses
from adversary.engines.symbolic.loops import Endless, endless_parts
from adversary.engines.symbolic.moves import Mover
from adversary.engines.symbolic.narrowing import Narrowing
from adversary.engines.symbolic.nodes import START, SymbolicNode, SymbolicStep
from games.rules import BLANK

_BYTES_PER_NODE, _BYTES_PER_ARRIVAL = 1200, 400
_SAMPLING, _NODES_PER_STEP = 7, 100


class Task(NamedTuple):
    oracle: Oracle
    bipartite: bool
    narrowing: Narrowing
    most: int  # vertices


class Arrival(NamedTuple):
    """How a search that keeps its history came to some states."""

    graphs: Set
    step: SymbolicStep
    source: SymbolicNode
    before: Set
    earlier: "list[Arrival]"  # the first of these that has a state of `before` leads on; none at the opening


class LostStates(NamedTuple):
    """Lost states. With no unvisited vertex their graphs have just the layer's size, and otherwise any more."""

    unvisited: int  # the fewest vertices that bear out their counters
    node: SymbolicNode
    graphs: Set
    arrivals: list[Arrival]
    endless: Endless | None  # if the play is lost by going on forever


@dataclasses.dataclass(slots=True)
class _Reached:
    graphs: Set
    fresh: Set  # those from which the inner moves are still to be made
    arrivals: list[Arrival]


_Stratum = dict[SymbolicNode, _Reached]  # the nodes of one layer that have the same number of seats


class LayerSearch:
    """Use it in a `with` block."""

    def __init__(
        self,
        task: Task,
        guesses: Guesses,
        budget: Budget,
        *,
        most_effort: float = math.inf,
        keeps_history: bool = False,
    ) -> None:
        self._most, self._guesses, self._budget, self._keeps_history = task.most, guesses, budget, keeps_history
        unvisited_columns = max(1, min(guesses.cap(BLANK), task.most - 1))
        self.diagrams = Diagrams(task.most, unvisited_columns, guesses.columns, budget)
        self._mover = Mover(task.oracle, self.diagrams, guesses, task.narrowing, bipartite=task.bipartite)
        self.size, self.steps, self.effort, self._most_effort = 0, 0, 0, most_effort
        opening = self._mover.newcomer((), 0, task.most - 1)
        self._layer: dict[int, _Stratum] = {}
        self._next = {1: {SymbolicNode((BLANK,), (0,), START): _Reached(opening, opening, [])}}
        self._searched: dict[SymbolicNode, Set] = {}  # in earlier layers

    def __enter__(self) -> "LayerSearch":
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        """The caches refer to their owners. Left to Python's collector, the table and its threads would stay long."""
        self._mover.close()
        vars(self.diagrams).clear()
        self._layer, self._next, self._searched = {}, {}, {}
        if isinstance(error, DDMemoryError):
            raise LimitReached(TABLE_IS_FULL) from None

    def advance(self) -> list[LostStates]:
        """Search the next layer, and give its first loss for each number of unvisited vertices.

        Raises WrongGuessError.
        """
        self.size += 1
        self._layer, self._next, losses = self._next, {}, dict[int, LostStates]()
        for seats in range(self.size, 0, -1):
            self._budget.progress(f"all graphs of {self.size} vertices at once, {self.steps:,} steps", None)
            self._close(stratum := self._layer.setdefault(seats, {}))
            for loss in itertools.chain(self._loops(stratum), self._leave(stratum)):
                losses.setdefault(loss.unvisited, loss)
            del self._layer[seats]
        return [losses[unvisited] for unvisited in sorted(losses)]

    def _take(self, source: SymbolicNode, at: _Reached, before: Set, step: SymbolicStep) -> bool:
        """Make a step from these graphs. Says whether that reaches anything new."""
        if not before.satisfiable():
            return False
        self.diagrams.tend()
        self.steps += 1
        if self._most_effort < math.inf:
            self._weigh(before)
        graphs, layer = step.forward(self.diagrams, before), self._layer if step.newcomer is None else self._next
        stratum = layer.setdefault(len(step.order), {})
        if (searched := self._searched.get(step.target)) is not None:
            graphs = searched.imp_strict(graphs)
        if there := stratum.get(step.target):
            graphs = there.graphs.imp_strict(graphs)
        if not graphs.satisfiable():
            return False
        if there:
            all_fresh, there.graphs = there.fresh == there.graphs, there.graphs | graphs
            there.fresh = there.graphs if all_fresh else there.fresh | graphs
        else:
            there = stratum[step.target] = _Reached(graphs, graphs, [])
        if self._keeps_history:
            self._budget.claim(_BYTES_PER_ARRIVAL)
            there.arrivals.append(Arrival(graphs, step, source, before, at.arrivals))
        return True

    def _weigh(self, graphs: Set) -> None:
        """A step on a large diagram counts for several. Sizes are only sampled, since that takes time too."""
        self.effort += 1 if self.steps % _SAMPLING else 1 + _SAMPLING * graphs.node_count() // _NODES_PER_STEP
        if self.effort > self._most_effort:
            raise TooLargeError

    def _close(self, stratum: _Stratum) -> None:
        waiting = collections.OrderedDict.fromkeys(stratum)
        while waiting:
            node, _ = waiting.popitem(last=False)
            at = stratum[node]
            fresh, at.fresh = at.fresh, self.diagrams.false
            for guard, step in self._mover.inner(node, fresh):
                if self._take(node, at, fresh & guard, step):
                    waiting[step.target] = None

    def _loops(self, stratum: _Stratum) -> Iterator[LostStates]:
        """No loop leaves a stratum, since visits and forgetting cannot be undone."""
        moves = {node: list(self._mover.inner(node, self.diagrams.false)) for node in stratum}
        for endless in endless_parts(self.diagrams, {node: at.graphs for node, at in stratum.items()}, moves):
            for node, (graphs, _) in endless.items():
                yield from self._losses(node, graphs, stratum[node], endless)

    def _leave(self, stratum: _Stratum) -> Iterator[LostStates]:
        """All that leads out of a stratum is done once, when its nodes have all their graphs."""
        for node, at in stratum.items():
            if self._guesses.sooner_is_enough:
                self._budget.claim(_BYTES_PER_NODE * (node not in self._searched))
                self._searched[node] = self._searched.get(node, self.diagrams.false) | at.graphs
            yield from self._losses(node, at.graphs & self._mover.losing(node), at, None)
            for before, step in self._mover.outer(node, at.graphs, self._most - self.size):
                self._take(node, at, before, step)

    def _losses(self, node: SymbolicNode, graphs: Set, at: _Reached, endless: Endless | None) -> Iterator[LostStates]:
        """Those with no unvisited vertex, and those with the fewest. A side needs as many as its greatest count."""
        for unvisited in range(self._most - self.size + 1):
            if not graphs.satisfiable():
                return
            splits = ((left, unvisited - left) for left in range(unvisited + 1))
            limits = (tuple(split[side] for side in node.sides) for split in splits)
            if (fitting := graphs & self.diagrams.union(map(self.diagrams.counts_at_most, limits))).satisfiable():
                yield LostStates(unvisited, node, fitting, at.arrivals, endless)
                graphs = self.diagrams.false if unvisited else graphs & ~fitting
