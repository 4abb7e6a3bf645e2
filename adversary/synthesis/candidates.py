"""Trying a candidate on all graphs of a problem, to find those that refute it."""

from collections.abc import Callable, Sequence

from adversary.budget import Budget
from adversary.engine import layout as L
from adversary.engine.batch import Batch, batches
from adversary.engine.machine import Machine
from adversary.engine.oracle import Oracle
from adversary.synthesis.problem import Solution
from adversary.synthesis.space import Choice, as_action
from games.graph import Graph
from games.rules import View
from strategies.base import Algorithm, Answer


class Examiner:
    def __init__(self, graphs: Sequence[Graph], recolor: bool) -> None:
        self._groups, self._recolor = list(batches(graphs)), recolor
        self._batches: dict[int, Batch] = {}

    def examine(
        self, candidate: Callable[[View], Choice | None], most: int, budget: Budget
    ) -> tuple[list[Graph], Solution, int]:
        """Up to `most` refuting graphs of the least size; the choices that were used; and the states searched."""
        used: Solution = {}

        def answer(view: View) -> Answer:
            if (choice := candidate(view)) is not None:
                used[view] = choice
            return Answer(as_action(choice), "")

        with budget.part() as part:
            machine = Machine(Oracle(Algorithm(answer), self._recolor, part), part)
            for index, group in enumerate(self._groups):
                if index not in self._batches:
                    self._batches[index] = Batch(group, orbits=True)
                jobs, _ = self._batches[index].cases()
                results = machine.run(self._batches[index], jobs, L.Mode(until_failure=most == 1))
                if lost := sorted(set(jobs[results[:, L.OUTCOME] > L.WON, L.GRAPH].tolist())):
                    return [group[graph] for graph in lost[:most]], used, machine.states
        return [], used, machine.states
