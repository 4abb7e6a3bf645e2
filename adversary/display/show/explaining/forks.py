"""A lower bound as a tree: the adversary's answer to each choice of the agent."""

import collections
from collections.abc import Iterator
from typing import NamedTuple

from adversary.base.drawing.figure import Figure, figure_of, framed, marked, plain_vertices, points_of
from adversary.base.witnesses.narration import action_text, ending_text, view_text
from adversary.base.wording import count
from adversary.checkers.proof import clauses
from adversary.checkers.proof.lost_sets import LostSets
from adversary.engines.plain.explore import explore
from games.graph import Graph
from games.play import replay
from games.rules import BLANK, STOP, Action, Decision, LegalMove, Move, State, View, judge_stop, view_in
from strategies.rules import Rules

MOST_NODES, _MOST_PICTURES, _MOST_STATES = 250, 1500, 300_000


class Fork(NamedTuple):
    """A point of the argument. Each branch is a choice of the agent, and what follows."""

    text: str
    pictures: list[Figure]
    branches: "list[tuple[str, Fork]]"
    number: int | None = None  # by which others refer to it
    same_as: int | None = None


def argument_of(claim: clauses.Claim | LostSets) -> Fork | None:
    """None if it is too large to draw."""
    claim.spend = lambda size: None  # the budget of its check has ended
    if isinstance(claim, LostSets):
        is_small = len(claim.sets) <= MOST_NODES and sum(map(len, claim.sets)) <= _MOST_PICTURES
        return _of_sets(claim) if is_small else None
    try:
        return _Cases(claim).fork({})
    except _TooLargeToDrawError:
        return None


def _naming(claim: clauses.Claim | LostSets) -> Rules:
    return Rules((), colors=claim.colors, recolor=claim.model.recolor, memory=claim.model.memory, name="the agent")


def _as_action(choice: LegalMove, view: View) -> Action:
    return (
        STOP
        if choice == clauses.STOP
        else Move(choice.paint, choice.to, choice.memory if choice.memory != view.memory else None)
    )


def _picture(naming: Rules, graph: Graph, start: int, state: State) -> Figure:
    plain = [
        vertex._replace(name="", name_at=vertex.at) for vertex in plain_vertices(graph, points_of(graph, spread=0.8))
    ]
    return framed(graph, marked(plain, naming, state.coloring, [start, *state.visited, state.position]), [], [])


def _of_sets(claim: LostSets) -> Fork:
    """Each set stands where it is first reached, by the fewest moves."""
    naming, order, parent = _naming(claim), [0], {0: (-1, -1)}
    for at in order:
        for place, answer in enumerate(claim.answers.get(at, ())):
            if answer not in parent:
                parent[answer] = at, place
                order.append(answer)
    forks: dict[int, Fork] = {}
    for number, at in reversed(list(enumerate(order, 1))):
        states = [claim.states[member] for member in sorted(claim.sets[at])]
        pictures = [_picture(naming, *state) for state in states]
        if at not in claim.answers:
            text = "Either of two vertices could be the start, and nothing will tell which. So any stop can be wrong."
            text += " A symmetry of the graph gives the other start." * (len(states) == 1)
            forks[at] = Fork(text, pictures, [], number)
            continue
        view = view_in(states[0][0], states[0][2])
        lost = next(filter(None, (judge_stop(g, start, s.position, len(s.visited)) for g, start, s in states)))
        where = "this state" if len(states) == 1 else f"any of these {len(states)} states"
        text = f"The agent may be in {where}, and sees {view_text(naming, view)}. A stop can lose ({lost})."
        branches = [
            (
                action_text(naming, view, _as_action(move, view)),
                forks[to] if parent[to] == (at, place) else Fork("", [], [], same_as=order.index(to) + 1),
            )
            for place, (move, to) in enumerate(zip(claim.moves(claim.sets[at]), claim.answers[at], strict=True))
        ]
        forks[at] = Fork(text, pictures, branches, number)
    return forks[0]


class _TooLargeToDrawError(Exception):
    pass


class _UnansweredError(Exception):
    pass


Table = dict[clauses.Slot, LegalMove]


class _Cases:
    """A proof by clauses is no tree. So one is searched anew on its graphs, and each leaf is a replayed loss."""

    def __init__(self, claim: clauses.Claim) -> None:
        self._claim, self._naming, self._used = claim, _naming(claim), collections.Counter[str]()
        graphs = sorted(claim.graphs.values(), key=lambda graph: graph.size)
        self._cases = [(graph, start) for graph in graphs for start in range(graph.size)]

    def _spend(self, what: str, most: int) -> None:
        self._used[what] += 1
        if self._used[what] > most:
            raise _TooLargeToDrawError

    def fork(self, table: Table) -> Fork:
        self._spend("nodes", MOST_NODES)
        if isinstance(waiting := self._played(table), tuple):
            return self._loss(table, *waiting)

        def survivors(view: View) -> int:
            return sum(not isinstance(self._played(more), tuple) for _, more in self._choices(table, view))

        view = min(waiting, key=survivors)
        is_capped = self._claim.sees or "presence-only" in self._claim.restrictions
        alike = ", or one that counts as the same" * bool(is_capped)
        branches = [
            (action_text(self._naming, view, _as_action(choice, view)), self.fork(more))
            for choice, more in self._choices(table, view)
        ]
        return Fork(
            f"Some play reaches the view {view_text(self._naming, view)}{alike}. What does the agent do there?",
            [],
            branches,
        )

    def _choices(self, table: Table, view: View) -> Iterator[tuple[LegalMove, Table]]:
        """Of the colors that are not painted so far, the least stands for all, unless the claim tells them apart."""
        claim, slot = self._claim, self._claim.slot(view)
        are_alike = not claim.sketch and len(set((claim.sees or [])[1:])) <= 1
        top = max([BLANK, *(choice.paint for choice in table.values())]) + 1 if are_alike else claim.colors
        return ((choice, table | {slot: choice}) for choice in claim.choices(slot) if choice.paint <= top)

    def _played(self, table: Table) -> tuple[Graph, list[int]] | list[View]:
        """A lost play; or else the views at which plays wait for an answer."""
        waiting: dict[View, None] = {}

        def decision(view: View) -> Decision:
            if (choice := table.get(self._claim.slot(view))) is None:
                waiting[view] = None
                raise _UnansweredError
            return STOP if choice == clauses.STOP else choice

        for graph, start in self._cases:
            try:
                if (found := explore(decision, graph, start, lambda: self._spend("states", _MOST_STATES))).failure:
                    return graph, found.walk
            except _UnansweredError:
                continue
        return list(waiting)

    def _loss(self, table: Table, graph: Graph, walk: list[int]) -> Fork:
        trace = replay(lambda view: _as_action(table[self._claim.slot(view)], view), graph, walk, self._claim.model)
        text = f"It loses after {count(len(trace.walk) - 1, 'move')}, by {ending_text(graph, trace, self._naming)}"
        return Fork(text, [figure_of(graph, trace, self._naming)._replace(caption=[])], [])
