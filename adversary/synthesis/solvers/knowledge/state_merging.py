"""From a game that the agent has won to a strategy with few memory states.

Read off the game, a strategy has one state for each set that it reaches. Few views can arise in each, so most states
can be merged. That is done as in the red-blue method of learning automata, and changes no play.
"""

import functools

import numpy as np

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.knowledge import layout as L
from adversary.synthesis.solvers.knowledge.driver import KnowledgeGame
from adversary.synthesis.solvers.knowledge.search import onward_sets
from adversary.synthesis.solvers.problem import Solution
from games.limits import MAX_MEMORY
from games.rules import STOP, LegalMove, View, view_in

Answers = dict[int, tuple[int, int]]  # by the number of a view: the move, and the next state
_STOPPED = 0  # the next state after a stop
_MOST_SETS = 100 * MAX_MEMORY  # merging has not been seen to gain much more than this factor


def strategy_of(game: KnowledgeGame, budget: Budget) -> Solution | None:
    """None if it needs more states than a rule file can have."""
    answers, views = _read_off(game, budget)
    merger = _Merger(answers, budget)
    if len(answers) > _MOST_SETS or not merger.run():
        return None
    numbers = {state: number for number, state in enumerate(merger.kept)}
    return {
        View(views[view].color, views[view].neighbors, number): (
            STOP if move == L.STOPS else LegalMove(*divmod(move, game.colors + 1), numbers[merger.leader(onward)])
        )
        for state, number in numbers.items()
        for view, (move, onward) in answers[state].items()
    }


def _read_off(game: KnowledgeGame, budget: Budget) -> tuple[dict[int, Answers], dict[int, View]]:
    """The agent remembers the set from which it has just moved."""
    g, found, todo = game.g, np.zeros(L.MOST_VIEWS, np.int32), [L.ROOT]
    moves, firsts, states, ranks = g.known["move"], g.known["first"], g.member["state"], g.state["rank"]
    answers, views = dict[int, Answers](), dict[int, View]()
    while todo and len(answers) <= _MOST_SETS:
        if (number := todo.pop()) in answers:
            continue
        budget.spend(600)
        answers[number] = {}
        for onward in found[: onward_sets(g, number, found)].tolist():
            state, move = int(states[firsts[onward]]), int(moves[onward])
            if (view := int(ranks[state]) >> L.VIEW_SHIFT) not in views:
                graph, _, example = game.state(state)
                views[view] = view_in(graph, example)
            answers[number][view] = move, _STOPPED if move == L.STOPS else onward
            todo += [onward] * (move != L.STOPS)
    return answers, views


class _Merger:
    """Each state that a kept one leads to is merged into a kept one, or else is kept too."""

    def __init__(self, answers: dict[int, Answers], budget: Budget) -> None:
        self._answers, self._budget = answers, budget
        self.kept = {L.ROOT: None}  # in order
        self._merged_into: dict[int, int] = {}
        self._added: list[tuple[int, int]] = []  # the states and views that the last merger has given answers

    def leader(self, state: int) -> int:
        while state in self._merged_into:
            state = self._merged_into[state]
        return state

    def run(self) -> bool:
        while fringe := [to for state in self.kept for _, to in self._answers[state].values() if self._is_open(to)]:
            for state in filter(self._is_open, map(self.leader, fringe)):
                self._budget.check()
                agreement = functools.partial(self._agreement, state)
                if agreement(best := max(self.kept, key=agreement)):
                    self._merge(state, best)
                elif len(self.kept) < MAX_MEMORY:
                    self.kept[state] = None
                else:
                    return False
        return True

    def _is_open(self, state: int) -> bool:
        return state != _STOPPED and self.leader(state) not in self.kept

    def _agreement(self, state: int, kept: int) -> int:
        """One more than the answers that a merger would save, and 0 if two would differ."""
        mergers = len(self._merged_into)
        saved = self._merge(state, kept)
        while len(self._merged_into) > mergers:
            self._merged_into.popitem()
        for owner, view in self._added:
            del self._answers[owner][view]
        return saved

    def _merge(self, state: int, kept: int) -> int:
        """Where both answer a view, their next states are merged too."""
        self._added, pairs, saved = [], [(state, kept)], 1
        while pairs:
            gone, staying = sorted(map(self.leader, pairs.pop()), key=self.kept.__contains__)
            if gone == staying:
                continue
            if gone in self.kept:
                return 0
            self._merged_into[gone], answers = staying, self._answers[staying]
            for view, answer in self._answers[gone].items():
                if view not in answers:
                    answers[view] = answer
                    self._added.append((staying, view))
                elif answers[view][0] != answer[0]:
                    return 0
                else:
                    pairs.append((answer[1], answers[view][1]))
                    saved += 1
        return saved
