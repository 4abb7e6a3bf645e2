"""Trying a candidate on all graphs of a problem, to find those that refute it."""

from collections.abc import Callable, Sequence

import numpy as np

from adversary.base.runtime.budget import Budget
from adversary.engines.compiled import layout as L
from adversary.engines.compiled.batch import Batch, batches
from adversary.engines.compiled.machine import Machine
from adversary.engines.oracle import Oracle
from adversary.synthesis.solvers.problem import Solution
from adversary.synthesis.solvers.space import as_action
from games.graph import Graph
from games.rules import LegalAction, Model, View
from strategies.base import Algorithm, Explanation


class Examiner:
    """With `most_states`, a case whose search is cut off refutes nothing."""

    def __init__(self, graphs: Sequence[Graph], model: Model, most_states: int = L.UNLIMITED) -> None:
        self._groups, self._model, self._most_states = list(batches(graphs)), model, most_states
        self._batches: dict[int, Batch] = {}

    def add(self, graph: Graph) -> None:
        self._groups.append([graph])

    def examine(
        self, candidate: Callable[[View], LegalAction | None], most: int, budget: Budget
    ) -> tuple[list[Graph], Solution, int]:
        """Up to `most` refuting graphs of the least size; the choices that were used; and the states searched."""
        used: Solution = {}

        def answer(view: View) -> Explanation:
            if (choice := candidate(view)) is not None:
                used[view] = choice
            return Explanation(as_action(choice, view), "")

        mode = L.Mode(until_failure=most == 1, most_states=self._most_states)
        with budget.part() as part:
            machine = Machine(Oracle(Algorithm(answer), self._model, part), part)
            for index, group in enumerate(self._groups):
                if index not in self._batches:
                    self._batches[index] = Batch(group, orbits=True)
                trials, _ = self._batches[index].cases()
                reports = machine.run(self._batches[index], trials, mode)
                if lost := sorted(set(trials["graph"][np.isin(reports["ending"], list(L.FAILURES))].tolist())):
                    return [group[graph] for graph in lost[:most]], used, machine.states
        return [], used, machine.states
