"""Checking a proof that no agent wins, whatever it remembers: sets of states in which the adversary can keep it."""

from collections.abc import Callable, Iterator
from typing import Any

from adversary.checkers.rejection import RejectedError, numbers, require
from games.errors import InputError
from games.graph import Graph
from games.graph6 import decoded_bytes
from games.rules import BLANK, LegalMove, Model, State, judge_stop, legal_moves, opening, successors, view_in

Situation = tuple[Graph, int, State]  # with the start


class LostSets:
    """The claim: no agent with this palette and model wins on all of these graphs. A method read_* takes one line."""

    def __init__(self, header: dict[str, Any], spend: Callable[[int], None]) -> None:
        (self.colors,), self.model, self.spend = numbers([header["colors"]], 0, 60), Model(header["recolor"]), spend
        require(type(self.model.recolor) is bool and header["memory_states"] == "any", "the model is unknown")
        spend(sum(map(decoded_bytes, header["graphs"])))
        self.graphs = {code: Graph.parse(code).playable() for code in header["graphs"]}
        self.states: list[Situation] = []
        self.sources: dict[tuple[LegalMove, int], set[int]] = {}  # from which the move can lead to the state
        self.sets: list[frozenset[int]] = []
        self.answers: dict[int, list[int]] = {}  # by set, unless it is a clash: a set for each of its moves
        self.automorphisms: set[tuple[Any, ...]] = set()

    def read_state(self, code: str, start: int, position: int, coloring: list[int], visited: list[int]) -> None:
        require(len(coloring) == (graph := self.graphs[code]).size, "the coloring does not fit the graph")
        numbers([start, position, *visited], 0, graph.size - 1)
        state = State(tuple(numbers(coloring, 0, self.colors)), position, frozenset(visited))
        self.states.append((graph, start, state))

    def read_move(self, s: int, paint: int, t: int, mapping: list[int]) -> None:
        (graph, start, state), image = self.state(s), self.image(t, mapping)
        move = LegalMove(numbers([paint], 0, self.colors)[0], image[2].coloring[image[2].position])
        for after in successors(graph, state, move):
            self.spend(0)
            if (graph, start, after) == image:
                return self.sources.setdefault((move, t), set()).add(s)
        raise RejectedError("the move does not lead to that state")

    def read_clash(self, s: int, t: int, mapping: list[int]) -> None:
        (graph, start, state), (other_graph, other_start, other) = self.state(s), self.image(t, mapping)
        require(graph == other_graph and state.place == other.place and start != other_start, "the states do not clash")
        self.sets.append(frozenset([s, t]))

    def read_set(self, members: list[int], answers: list[int]) -> None:
        views = {view_in(graph, state) for graph, _, state in map(self.state, members)}
        require(len(views) == 1, "the states must have one view")
        stops = (judge_stop(graph, start, s.position, len(s.visited)) for graph, start, s in map(self.state, members))
        require(any(stops), "the agent may stop there")
        self.answers[len(self.sets)] = answers
        self.sets.append(frozenset(members))

    def state(self, number: int) -> Situation:
        self.spend(0)
        return self.states[numbers([number], 0, len(self.states) - 1)[0]]

    def image(self, number: int, mapping: list[int]) -> Situation:
        """A state under an automorphism that takes vertex v to mapping[v]."""
        graph, start, (coloring, position, visited, _) = self.state(number)
        require(sorted(numbers(mapping, 0, graph.size)) == list(range(graph.size)), "no permutation")
        if (graph, *mapping) not in self.automorphisms:
            images = {frozenset((mapping[a], mapping[b])) for a, b in graph.edges()}
            require(images == set(map(frozenset, graph.edges())), "no automorphism")
            self.automorphisms.add((graph, *mapping))
        moved = tuple(color for _, color in sorted(zip(mapping, coloring, strict=True)))
        return graph, mapping[start], State(moved, mapping[position], frozenset(mapping[v] for v in visited))

    def moves(self, members: frozenset[int]) -> list[LegalMove]:
        """The colors that are on no vertex in any of the states are alike, so the least stands for them all."""
        used = {BLANK, *(color for number in members for color in self.state(number)[2].coloring)}
        fresh, (graph, _, state) = min(set(range(self.colors + 2)) - used), self.states[min(members)]
        return [m for m in legal_moves(view_in(graph, state), self.colors, self.model) if m.paint in (*used, fresh)]

    def require_closed(self) -> None:
        require(self.sets, "there is no set")
        first = map(self.state, self.sets[0])
        require(all(state == opening(graph, start) for graph, start, state in first), "the first set is no opening")
        for number, answers in self.answers.items():
            moves = self.moves(members := self.sets[number])
            require(len(moves) == len(answers), f"set {number} has {len(answers)} answers for {len(moves)} moves")
            for move, answer in zip(moves, numbers(answers, 0, len(self.sets) - 1), strict=True):
                for t in self.sets[answer]:
                    self.spend(0)
                    is_reached = not members.isdisjoint(self.sources.get((move, t), ()))
                    require(is_reached, f"a move from set {number} does not lead to all of set {answer}")


def check_lost_sets(header: dict[str, Any], lines: Iterator[Any], spend: Callable[[int], None]) -> LostSets:
    """The claim, if the lines prove it."""
    place = "line 1"
    try:
        claim = LostSets(header, spend)
        for number, (kind, *fields) in enumerate(lines, 2):
            place = f"line {number}"
            spend(600)
            getattr(claim, "read_" + kind)(*fields)
        place = "the end"
        claim.require_closed()
    except (RejectedError, InputError) as error:
        raise RejectedError(f"{place}: {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise RejectedError(f"{place}: a line is malformed, or names something undeclared") from None
    return claim
