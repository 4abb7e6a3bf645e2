"""The steps that lead on from a node, each with the graphs on which it can be taken."""

import functools
from collections.abc import Iterator

from adversary.engines.oracle import Oracle
from adversary.engines.symbolic.diagrams import Counter, Diagrams, Set
from adversary.engines.symbolic.guards import Guardian
from adversary.engines.symbolic.guesses import Guesses, WrongGuessError
from adversary.engines.symbolic.narrowing import Narrowing
from adversary.engines.symbolic.nodes import START, SymbolicNode, SymbolicStep, arranged
from games.rules import BLANK, STOP, LegalMove

Moves = list[tuple[Set, SymbolicStep]]  # each with its guard

_BYTES_PER_STEP = 700


class Mover:
    def __init__(
        self, oracle: Oracle, diagrams: Diagrams, guesses: Guesses, narrowing: Narrowing, *, bipartite: bool
    ) -> None:
        self._diagrams, self._guesses, self._bipartite = diagrams, guesses, bipartite
        self._guardian = Guardian(oracle, guesses, diagrams)
        self._narrowing = narrowing
        for name in ("newcomer", "_crossing", "_to_seats"):
            setattr(self, name, functools.cache(getattr(self, name)))

    def close(self) -> None:
        vars(self._guardian).clear()
        vars(self).clear()

    def inner(self, node: SymbolicNode, graphs: Set) -> Iterator[tuple[Set, SymbolicStep]]:
        """The moves that neither visit a new vertex nor forget one. They cover these graphs, and all earlier ones."""
        for move, guard in self._guardian.guards(node, graphs).items():
            if isinstance(move, LegalMove) and (kept := guard & ~self._forgettable(node, move)).satisfiable():
                for edge, step in self._to_seats(node, move, None):
                    yield kept & edge, step

    def outer(self, node: SymbolicNode, graphs: Set, room: int) -> Iterator[tuple[Set, SymbolicStep]]:
        """All other moves from these graphs, each with those that take it. So many more vertices may be visited."""
        diagrams, agent = self._diagrams, node.agent
        for decision, guard in self._guardian.guards(node, diagrams.false).items():
            if not isinstance(decision, LegalMove):
                continue
            self._require_none_entered(node, graphs, guard, decision.to)
            if (leaving := graphs & (guard & self._forgettable(node, decision))).satisfiable():
                for edge, step in self._to_seats(node, decision, self._counter_for(node, leaving, decision.paint)):
                    yield leaving & edge, step
            if decision.to == BLANK and room:
                yield graphs & (guard & self._has_unvisited(agent)), self._to_unvisited(node, decision, room)

    def losing(self, node: SymbolicNode) -> Set:
        """The graphs on which the strategy fails at this node, or stops wrongly."""
        diagrams, guards = self._diagrams, self._guardian.guards(node, self._diagrams.false)
        lost = diagrams.union(guard for decision, guard in guards.items() if not isinstance(decision, LegalMove))
        if STOP in guards and node.agent == START:
            lost &= ~(guards[STOP] & diagrams.counts_at_most((0,) * len(node.colors)))
        return lost

    def newcomer(self, sides: tuple[int, ...], side: int, room: int) -> Set:
        """It is joined to no forgotten vertex. No counter may promise more vertices than there is room for."""
        diagrams, seat = self._diagrams, len(sides)
        absent = [diagrams.cell(seat, column) for column in range(len(diagrams.unvisited), diagrams.columns)]
        absent += [diagrams.edge(seat, other) for other in range(seat) if self._bipartite and sides[other] == side]
        fitting = diagrams.counts_at_most((min(room, len(diagrams.unvisited)),) * (seat + 1))
        return diagrams.cube(tuple(absent), False) & fitting & self._narrowing.on_vertex(diagrams, seat, seat + 1)

    def _crossing(self, agent: int, target: int, seats: int) -> Set:
        diagrams, narrowing = self._diagrams, self._narrowing
        joined = diagrams.var[diagrams.edge(agent, target)]
        return joined & narrowing.on_edge(diagrams, agent, target, seats) & narrowing.on_vertex(diagrams, target, seats)

    def _has_unvisited(self, seat: int) -> Set:
        return self._diagrams.var[self._diagrams.cell(seat, 0)]

    def _forgettable(self, node: SymbolicNode, move: LegalMove) -> Set:
        """The graphs on which the agent's vertex is forgotten as it leaves."""
        if node.agent == START or move.paint in self._guesses.reentered:
            return self._diagrams.false
        return ~self._has_unvisited(node.agent)

    def _to_seats(self, node: SymbolicNode, move: LegalMove, counter: Counter | None) -> Moves:
        """With a counter, the vertex that is left is forgotten."""
        (colors, sides, agent, _), (painted, changed), moves = node, _painted(node, move), []
        gone, forgotten = (None, None) if counter is None else (agent, (agent, counter))
        for seat, color in enumerate(colors):
            if color == move.to and seat != agent:
                target, order = arranged(SymbolicNode(painted, sides, seat, move.memory), painted=changed, without=gone)
                edge = self._crossing(agent, seat, len(colors))
                moves.append((edge, SymbolicStep(target, order, len(colors), None, forgotten)))
        self._diagrams.budget.claim(_BYTES_PER_STEP * (len(moves) + 1))
        return moves

    def _to_unvisited(self, node: SymbolicNode, move: LegalMove, room: int) -> SymbolicStep:
        (painted, changed), seat = _painted(node, move), len(node.colors)
        side = 1 - node.sides[node.agent] if self._bipartite else 0
        target, order = arranged(
            SymbolicNode((*painted, BLANK), (*node.sides, side), seat, move.memory), painted=changed
        )
        joined = self._crossing(node.agent, seat, seat + 1)
        return SymbolicStep(target, order, seat, self.newcomer(node.sides, side, room - 1) & joined)

    def _require_none_entered(self, node: SymbolicNode, graphs: Set, guard: Set, color: int) -> None:
        if counter := self._guardian.forgotten.get(color):
            beside = self._diagrams.var[self._diagrams.cell(node.agent, counter[0])]
            if (graphs & (guard & beside)).satisfiable():
                self._guesses.reentered.add(color)
                self._guesses.columns -= len(counter)
                raise WrongGuessError

    def _counter_for(self, node: SymbolicNode, graphs: Set, color: int) -> Counter:
        """It gets one more column if it would overflow below the cap."""
        diagrams, counter = self._diagrams, self._guardian.forgotten.get(color, ())
        others = (seat for seat in range(len(node.colors)) if seat != node.agent)
        overflows = (diagrams.cube((diagrams.edge(node.agent, s), diagrams.cell(s, counter[-1]))) for s in others)
        if len(counter) >= self._guesses.cap(color) or (
            counter and not any((graphs & o).satisfiable() for o in overflows)
        ):
            return counter
        if not self._guardian.free_columns:
            columns = self._guesses.columns
            self._guesses.columns = columns + 1 if columns < 3 else max(2 * columns, min(diagrams.seats, 20))
            raise WrongGuessError
        self._guardian.forgotten[color] = (*counter, self._guardian.free_columns[0])
        return self._guardian.forgotten[color]


def _painted(node: SymbolicNode, move: LegalMove) -> tuple[tuple[int, ...], int | None]:
    """The colors after the move, and the seat that has changed, if any."""
    colors, _, agent, _ = node
    return (*colors[:agent], move.paint, *colors[agent + 1 :]), None if move.paint == colors[agent] else agent
