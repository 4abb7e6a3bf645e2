"""A strategy in one model, with a memo from view to decision."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from adversary.base.runtime.budget import Budget
from games.errors import InputError, suggestion
from games.graph import Graph
from games.rules import BLANK, Action, Decision, LegalMove, Model, View, decide, options_at, view_at
from strategies.base import Strategy, model_of
from strategies.catalog import StrategyLike

_BYTES_PER_VIEW = 500


@attrs.frozen
class Reductions:
    """Which reductions are on. docs/engines.md argues that each is sound."""

    choice_points: bool = True
    orbits: bool = True
    twins: bool = True

    @classmethod
    def without(cls, names: Sequence[str]) -> "Reductions":
        known = {field.name.replace("_", "-"): field.name for field in attrs.fields(cls)}
        names = [names] if isinstance(names, str) else names
        for name in names:
            if name not in (*known, "all"):
                raise InputError(
                    f"there is no reduction {name!r}.{suggestion(name, known)} Use {', '.join(known)} or all."
                )
        return cls(**{field: "all" not in names and name not in names for name, field in known.items()})


class Oracle:
    """Asks the strategy about each view once. Threads may share it."""

    def __init__(self, strategy: Strategy, model: Model | None, budget: Budget) -> None:
        self.strategy = strategy
        self.model = model or model_of(strategy)
        self.answers: dict[View, Action] = {}
        self._decisions: dict[View, Decision] = {}
        self._budget = budget

    @classmethod
    def of(cls, given: StrategyLike, recolor: bool | None, budget: Budget) -> "Oracle":
        """From a user's arguments."""
        strategy = budget.loaded(given)
        return cls(strategy, model_of(strategy, recolor), budget)

    @property
    def described(self) -> dict[str, Any]:
        """As the fields of a result."""
        return {"strategy": self.strategy.name, "recolor": self.model.recolor, "memory_states": self.model.memory}

    def answer(self, view: View) -> Action:
        if view not in self.answers:
            self._budget.check()
            self._budget.claim(_BYTES_PER_VIEW + 8 * len(view.neighbors))
            self.answers[view] = self.strategy(view)
        return self.answers[view]

    def decide(self, view: View) -> Decision:
        decision = self._decisions.get(view)
        if decision is None:
            decision = self._decisions[view] = decide(self.answer, view, self.model)
        return decision

    def walk(self, graph: Graph, start: int, picks: Mapping[int, int], moves: int) -> list[int]:
        """So many moves of a play. `picks` has vertices by their places in the walk; all others are first options."""
        walk, coloring, memory = [start], [BLANK] * graph.size, 0
        while len(walk) <= moves:
            move = self.decide(view_at(graph, coloring, walk[-1], memory))
            assert isinstance(move, LegalMove)
            coloring[walk[-1]], memory = move.paint, move.memory
            walk.append(picks.get(len(walk), options_at(graph, coloring, walk[-1], move.to)[0]))
        return walk
