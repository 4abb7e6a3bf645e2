"""The constraints, and the loop that takes in each graph on which a solution loses."""

import collections
import itertools
from typing import Any

import networkx as nx
from ortools.sat.python import cp_model

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.engines.plain import explore as plain
from adversary.engines.plain.search import Meter
from adversary.synthesis.solvers.cpsat import running
from adversary.synthesis.solvers.problem import Problem, Solution
from adversary.synthesis.solvers.space import Slot, Space
from games.graph import Graph
from games.rules import STOP, Decision, Failure, LegalAction, State, View, judge_stop, opening, successors, view_in

Node = tuple[tuple[int, ...], int, int, tuple[int, ...], int]  # coloring, position, start, visited, memory
_BYTES_PER_STATE = 20_000


def solve(problem: Problem, budget: Budget) -> Solution | None:
    """A solution, or None if CP-SAT finds the model infeasible."""
    encoding, taken = _Encoding(problem.space, budget), list[Graph]()
    while True:
        status, solver = running.solve(encoding.model, budget)
        if status == cp_model.INFEASIBLE:
            return None
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise LimitReached("CP-SAT gave up")
        chosen = {slot: choice for slot, row in encoding.chooses.items() for choice in row if solver.value(row[choice])}
        refuting, used = _examine(problem, chosen, budget)
        if refuting is None:
            return used
        taken.append(refuting)
        budget.progress(f"CP-SAT: {len(taken)} of {len(problem.graphs):,} graphs taken in", None)
        encoding.add_graph(refuting)
        encoding.model.clear_hints()
        for slot, choice in chosen.items():
            encoding.model.add_hint(encoding.chooses[slot][choice], True)


def _examine(problem: Problem, chosen: dict[Slot, LegalAction], budget: Budget) -> tuple[Graph | None, Solution]:
    used: Solution = {}

    def decide(view: View) -> Decision:
        choice = chosen.get(problem.space.slot(view))
        return Failure.UNDEFINED if choice is None else used.setdefault(view, choice)

    with budget.part() as part:
        meter = Meter(part, small_only=False)
        for graph in problem.graphs:
            for start in range(graph.size):
                meter.begin(graph)
                if plain.explore(decide, graph, start, meter.tick).failure:
                    return graph, used
    return None, used


class _Encoding:
    def __init__(self, space: Space, budget: Budget) -> None:
        self._space, self._budget = space, budget
        self.model: Any = cp_model.CpModel()
        self.chooses: dict[Slot, dict[LegalAction, Any]] = {}

    def _choices(self, view: View) -> dict[LegalAction, Any]:
        """Each view has exactly one choice."""
        slot = self._space.slot(view)
        if slot not in self.chooses:
            self.chooses[slot] = {choice: self.model.new_bool_var("") for choice in self._space.choices(slot)}
            self.model.add_exactly_one(self.chooses[slot].values())
        return self.chooses[slot]

    def add_graph(self, graph: Graph) -> None:
        model, shape = self.model, Graph(graph.size, graph.edges()).to_networkx()
        maps = list(itertools.islice(nx.vf2pp_all_isomorphisms(shape, shape), 48))
        reached: dict[Node, Any] = {}
        todo: list[Node] = []

        def node_of(state: State, start: int) -> Node:
            vertices = range(graph.size)
            node = min(
                (
                    tuple(state.coloring[v] for v in sorted(vertices, key=m.__getitem__)),
                    m[state.position],
                    m[start],
                    tuple(sorted(m[v] for v in state.visited)),
                    state.memory,
                )
                for m in maps
            )
            if node not in reached:
                self._budget.check()
                self._budget.claim(_BYTES_PER_STATE)
                reached[node] = model.new_bool_var("")
                todo.append(node)
            return node

        # Every start is reached.
        for start in range(graph.size):
            model.add_bool_or([reached[node_of(opening(graph, start), start)]])
        # A state that is reached does not stop badly, and all that its move leads to is reached.
        arcs: dict[tuple[Node, Node], list[Any]] = collections.defaultdict(list)
        for node in todo:
            coloring, position, start, visited, memory = node
            here = State(coloring, position, frozenset(visited), memory)
            for choice, chosen in self._choices(view_in(graph, here)).items():
                if choice is STOP:
                    if judge_stop(graph, start, position, len(visited)):
                        model.add_bool_or([~reached[node], ~chosen])
                    continue
                for state in successors(graph, here, choice):
                    after = node_of(state, start)
                    model.add_bool_or([~reached[node], ~chosen, reached[after]])
                    arcs[node, after].append(chosen)
        # No play loops: a rank falls with each move, where a cycle is possible at all.
        rank: dict[Node, tuple[int, Any]] = {}
        components: Any = nx.strongly_connected_components(nx.DiGraph(list(arcs)))
        for number, component in enumerate(components):
            rank |= {node: (number, model.new_int_var(0, len(component), "")) for node in sorted(component)}
        for (node, after), choices in arcs.items():
            for chosen in choices if rank[node][0] == rank[after][0] else ():
                model.add(rank[after][1] < rank[node][1]).only_enforce_if(reached[node], chosen)
