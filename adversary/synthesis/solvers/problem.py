"""A question for the synthesis engines, and the ways to cut it down."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import attrs

from adversary.synthesis.solvers.space import Assumption, Space
from games.graph import Graph
from games.rules import BLANK, STOP, Decision, LegalAction, LegalMove, View

Solution = dict[View, LegalAction]  # for every view that arises


@attrs.frozen
class Pruning:
    """Each rule can be switched off, so that tests can hold it against the others."""

    home_clashes: bool = True
    automorphisms: bool = True
    color_symmetry: bool = True
    lazy_graphs: bool = True
    restricted_spaces: bool = True


class Precedence(NamedTuple):
    """A choice that brings in a new color or memory state, and the earlier choices of which it needs one."""

    is_of_states: bool
    choice: Assumption
    needed: Sequence[Assumption]


class Engines(NamedTuple):
    """Which searches take part."""

    proving: bool = True  # clause learning on all strategies
    finding: bool = True  # and in restricted spaces
    local: bool = True
    knowing: bool = True  # the game on knowledge sets, which takes part in proving


ENGINES = {"search": Engines(), "local": Engines(proving=False, finding=False), "cpsat": Engines()}


@attrs.frozen
class Problem:
    graphs: Sequence[Graph]  # smallest first
    space: Space
    assumed: tuple[Assumption, ...] = ()  # the branch to search
    prefer: Callable[[View], Decision] | None = None
    close: bool = False  # whether the solution should stay close to what is preferred, or may start afresh
    pruning: Pruning = attrs.Factory(Pruning)
    engines: Engines = ENGINES["search"]
    seed: int = 0
    # If the graphs stand for a whole class: those that the local search is to win, which need not be members.
    specimens: Sequence[Graph] = ()

    def early_views(self) -> list[View]:
        """A blank vertex with at most one painted neighbor, by that neighbor's color. One view to a slot.

        Beside a painted neighbor it comes in the first two memory states, since the first move can enter the second.
        """
        degrees = sorted({len(around) for graph in self.graphs for around in graph.adjacency} - {0})[:8]
        views = (
            View(BLANK, [BLANK] * (degree - 1) + [color], state)
            for color in range(self.space.colors + 1)
            for state in range(1 if color == BLANK else min(2, self.space.model.memory))
            for degree in degrees
        )
        first: dict[object, View] = {}
        for view in views:
            first.setdefault(self.space.slot(view), view)
        return list(first.values())

    def order(self) -> list[View]:
        """The views on which a new color or state must be the least unused one. A preference tells them apart."""
        if not self.space.treats_colors_alike or self.prefer or not self.pruning.color_symmetry:
            return []
        colors = 4 if self.space.model.memory > 2 else min(self.space.colors - 1, 4)
        return [view for view in self.early_views() if view.neighbors[-1] < colors]

    def symmetry_breaking(self) -> Iterator[Precedence]:
        earlier: list[tuple[View, LegalMove]] = []
        top_state = 0
        for view in self.order():
            top_state = max(top_state, view.memory)
            moves = [choice for choice in self.space.choices(self.space.slot(view)) if choice is not STOP]
            for move in moves:
                if move.paint - 1 > view.neighbors[-1]:
                    yield Precedence(False, (view, move), [one for one in earlier if one[1].paint == move.paint - 1])
                if move.memory - 1 > top_state:
                    yield Precedence(True, (view, move), [one for one in earlier if one[1].memory == move.memory - 1])
            earlier += [(view, move) for move in moves]

    def branches(self, least: int) -> list[tuple[Assumption, ...]]:
        """Branches that together cover this problem; at least `least` of them open, if there are that many."""
        branches = [self.assumed]
        for view in self.early_views():
            if sum(map(self._is_open, branches)) >= least:
                break
            choices = self.space.choices(self.space.slot(view))
            split = []
            for branch in branches:
                undecided = self._is_open(branch) and all(view != seen for seen, _ in branch)
                split += [(*branch, (view, choice)) for choice in choices] if undecided else [branch]
            branches = split
        return branches

    def _is_open(self, branch: tuple[Assumption, ...]) -> bool:
        """False for a branch that is not worth splitting, since it will be refuted at once."""
        for view, choice in branch:
            if choice is STOP or (choice.paint == BLANK and not any(view.neighbors) and not choice.memory):
                return False
        return not any(
            choice in branch and not set(needed) & set(branch) for _, choice, needed in self.symmetry_breaking()
        )
