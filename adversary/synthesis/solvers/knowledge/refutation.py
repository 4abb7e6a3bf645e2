"""From a game that the agent has lost to a proof. docs/proofs.md specifies the file."""

import bz2
import collections
import functools
import heapq
import itertools
import json
from collections.abc import Iterator
from typing import Any

from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Proof
from adversary.base.wording import ANY_MEMORY
from adversary.checkers.container import ANY_MEMORY_VERSION, FORMAT
from adversary.synthesis.solvers.clause_learning.automorphisms import symmetries, twin_classes
from adversary.synthesis.solvers.knowledge import layout as L
from adversary.synthesis.solvers.knowledge.driver import KnowledgeGame
from games.graph import Graph
from games.rules import LegalMove, State, successors


class Family:
    """The sets that the adversary needs, each cut down to the states that he needs."""

    def __init__(self, game: KnowledgeGame, budget: Budget) -> None:
        self._game, self._g, self._budget = game, game.g, budget
        self._state = functools.cache(game.state)
        self._answers: dict[int, dict[int, int]] = {}  # by set and move; a clash has none
        self._needs: dict[int, set[int]] = collections.defaultdict(set)
        self._source: dict[tuple[int, int, int], int] = {}  # by set, move and a state of the answer
        self._first = int(self._g.duty[self._g.known[L.ROOT].duty].answer)
        self._collect()
        self._find_needs()
        self._by_state: dict[int, list[int]] = collections.defaultdict(list)
        for number in sorted(self._answers, key=lambda number: (len(self._needs[number]), len(self._answers[number]))):
            self._by_state[max(self._needs[number])].append(number)
        self._least_within = functools.cache(self._least_set_within)
        self.sets = self._reached()

    @property
    def graphs(self) -> list[Graph]:
        used = {self._state(state)[0] for state in self._needs[next(iter(self.sets))]}
        return [graph for graph in self._game.graphs if graph in used]

    def _collect(self) -> None:
        moves, answers, todo = self._g.duty["move"], self._g.duty["answer"], [self._first]
        while todo:
            if (number := todo.pop()) not in self._answers:
                self._budget.spend(1000)
                known = self._g.known[number]
                own = slice(known.duty, known.duty + known.duties)
                self._answers[number] = dict(zip(moves[own].tolist(), answers[own].tolist(), strict=True))
                todo += self._answers[number].values()

    def _find_needs(self) -> None:
        """A set needs a state that forbids a stop, and a source for each state that its answers need."""
        askers = collections.defaultdict(list)
        for number, answers in self._answers.items():
            for answer in answers.values():
                askers[answer].append(number)
        may_stop = self._g.state["may_stop"]
        for clash in (number for number in self._answers if not self._g.known[number].duty):
            self._needs[clash].update(self._game.members(clash))
        is_waiting = {number for number in self._answers if self._g.known[number].duty}
        heapq.heapify(waiting := [-number for number in is_waiting])  # the newest first: it mostly answers older ones
        while waiting:
            self._budget.check()
            is_waiting.remove(number := -heapq.heappop(waiting))
            needs, members = self._needs[number], self._game.members(number)
            before = len(needs)
            for move, answer in self._answers[number].items():
                self._cover(number, members, move, self._needs[answer])
            if all(may_stop[state] for state in needs):
                needs.add(min(state for state in members if not may_stop[state]))
            for asker in set(askers[number]) - is_waiting if len(needs) > before else ():
                is_waiting.add(asker)
                heapq.heappush(waiting, -asker)

    def _cover(self, number: int, members: list[int], move: int, targets: set[int]) -> None:
        if not (missing := {target for target in targets if (number, move, target) not in self._source}):
            return
        self._budget.claim(200 * len(missing))
        needs, link = self._needs[number], self._g.link
        for state in [*sorted(needs), *sorted(members)]:
            head = self._g.successors[state, move]
            if found := missing.intersection(link[head + 1 : head + 1 + link[head]].tolist()):
                needs.add(state)
                self._source.update(((number, move, target), state) for target in found)
                if not (missing := missing - found):
                    return

    def _least_set_within(self, number: int) -> int:
        needs = self._needs[number]
        found = (next((o for o in self._by_state[state] if self._needs[o] <= needs), number) for state in sorted(needs))
        return min(found, key=lambda other: (len(self._needs[other]), len(self._answers[other])))

    def _moves(self, number: int) -> list[int]:
        """Fewer states may show fewer colors, and then need fewer moves."""
        used = {0}.union(*(self._state(state)[2].coloring for state in self._needs[number]))
        used.add(next(color for color in itertools.count() if color not in used))
        return sorted(move for move in self._answers[number] if move // (self._game.colors + 1) in used)

    def _reached(self) -> dict[int, dict[int, int]]:
        """Each answer is replaced by the least set within it."""
        found, todo = dict[int, dict[int, int]](), collections.deque([self._least_within(self._first)])
        while todo:
            self._budget.check()
            if (number := todo.popleft()) not in found:
                found[number] = {move: self._least_within(self._answers[number][move]) for move in self._moves(number)}
                todo += found[number].values()
        return found

    def proof(self) -> Proof:
        codes = tuple(graph.graph6 for graph in self.graphs)
        header = {"format": FORMAT, "version": ANY_MEMORY_VERSION, "colors": self._game.colors}
        header |= {"recolor": self._game.recolor, "memory_states": ANY_MEMORY, "graphs": codes}
        text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in (header, *self._lines()))
        return Proof(codes, len(self.sets), bz2.compress(text.encode()), any_memory=True)

    def _lines(self) -> Iterator[list[Any]]:
        needed = sorted(set[int]().union(*(self._needs[number] for number in self.sets)))
        states, sets = {s: at for at, s in enumerate(needed)}, {number: at for at, number in enumerate(self.sets)}
        for graph, start, (coloring, position, visited, _) in map(self._state, needed):
            yield ["state", graph.graph6, start, position, coloring, sorted(visited)]
        steps = {
            (self._source[number, move, target], move, target)
            for number, answers in self.sets.items()
            for move, answer in answers.items()
            for target in self._needs[answer]
        }
        for source, move, target in sorted(steps):
            self._budget.spend(300)
            paint, to = divmod(move, self._game.colors + 1)
            yield ["move", states[source], paint, states[target], self._mapping(source, LegalMove(paint, to), target)]
        for number, answers in self.sets.items():
            members = sorted(self._needs[number])
            if self._g.known[number].duty:
                yield ["set", [states[state] for state in members], [sets[answer] for answer in answers.values()]]
            else:
                yield ["clash", states[members[0]], states[members[-1]], self._mirror(members[0], members[-1])]

    def _mapping(self, source: int, move: LegalMove, target: int) -> list[int]:
        """An automorphism that takes the target to a successor of the source."""
        (graph, start, state), wanted = self._state(source), _cells(*self._state(target)[1:])
        options = (_cells(start, after) for after in successors(graph, state, move))
        return next(m for cells in options for m in _orders(graph, cells) if [cells[v] for v in m] == wanted)

    def _mirror(self, state: int, other: int) -> list[int]:
        """An automorphism that keeps the place of the other state, and takes its start off that of the first."""
        (graph, start, _), (_, other_start, theirs) = self._state(state), self._state(other)
        if start != other_start:
            return list(range(graph.size))
        place = [cell >> L.MARK_BITS for cell in _cells(start, theirs)]
        candidates = (
            mapping
            for sign in (1, -1)  # among twins that look alike, the start goes last, and then first
            for mapping in _orders(graph, [3 * cell + sign * (v == start) for v, cell in enumerate(place)])
        )
        return next(m for m in candidates if m[start] != start and [place[v] for v in m] == place)


def _cells(start: int, state: State) -> list[int]:
    return [
        color << L.COLOR_SHIFT
        | L.AGENT * (v == state.position)
        | L.START * (v == start)
        | L.VISITED * (v in state.visited)
        for v, color in enumerate(state.coloring)
    ]


def _orders(graph: Graph, cells: list[int]) -> Iterator[list[int]]:
    """The automorphisms among which the kernel chooses: each that is listed, with twins sorted by their cells."""
    twins = [members for members in twin_classes(graph)[1].values() if len(members) > 1]
    for listed in symmetries(graph)[1]:
        mapping = list(listed)
        for members in twins:
            for vertex, image in zip(members, sorted((listed[v] for v in members), key=cells.__getitem__), strict=True):
                mapping[vertex] = image
        yield mapping
