"""From a walk that an engine has found to a witness."""

from collections.abc import Sequence
from typing import Any

from adversary.base.witnesses.play import SMALL_GRAPH, Counterexample, Recorded
from adversary.engines.oracle import Oracle
from games.graph import Graph
from games.play import Trace, replay
from games.rules import Action, LegalMove, Model, View, deliberate, opening, successors, view_in
from strategies.base import Explanation
from strategies.function import two_answers

SMALL_GAME = 3000  # states; up to here a saved play answers for the whole game, so a reader can play on


def record(oracle: Oracle, graph: Graph, walk: Sequence[int]) -> tuple[Graph, Trace, Recorded]:
    """Replay a walk on the plain rules, asking the strategy itself and not its memo."""
    strategy = oracle.strategy
    answers: dict[View, Explanation] = {}

    def policy(view: View) -> Action:
        if view not in answers:
            answer = strategy.explain(view)
            if oracle.answers.get(view, answer.action) != answer.action:
                raise two_answers(strategy.name, view, oracle.answers[view], answer.action)
            answers[view] = answer
        return answers[view].action

    trace = replay(policy, graph, walk, oracle.model)
    needed = dict(answers)
    if graph.size > SMALL_GRAPH or not _answers_whole_game(policy, graph, walk[0], oracle.model):
        answers = needed
    names = strategy.color_names, strategy.memory_names
    return graph, trace, Recorded(strategy.name, oracle.model, *names, strategy.builtin, answers)


def counterexample(oracle: Oracle, graph: Graph, walk: Sequence[int], *, shortest: bool) -> Counterexample:
    found = Counterexample(*record(oracle, graph, walk), shortest=shortest)
    if found.failure is None:
        raise AssertionError(f"the engine took a won play for a lost one, on {graph.graph6}; please report this")
    return found


def _answers_whole_game(policy: Any, graph: Graph, start: int, model: Model) -> bool:
    states = [opening(graph, start)]
    seen = {states[0].place}
    for state in states:
        try:
            _, decision = deliberate(policy, view_in(graph, state), model)
        except ValueError:  # the strategy breaks elsewhere, which takes nothing from this play
            return False
        for after in successors(graph, state, decision) if isinstance(decision, LegalMove) else ():
            if after.place not in seen:
                seen.add(after.place)
                states.append(after)
        if len(states) > SMALL_GAME:
            return False
    return True
