"""The jobs that judge the rules at a click. They call the same functions as the command line."""

from collections.abc import Sequence
from random import Random

import attrs

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Play
from adversary.base.wording import count
from adversary.display.workbench.outcomes import Outcome, summary, theorem_files, theorem_in_words, with_play
from adversary.display.workbench.page_jobs import MAX_MEMORY, PageJob
from adversary.engines.oracle import Oracle
from adversary.judging.hunt.api import hunt
from adversary.judging.play.api import played_on
from adversary.judging.verify.api import verify
from adversary.prover.api import prove
from games.description import vertex_text
from games.graph import Graph
from games.set_kinds import WholeClass
from strategies.rules import Rules

_MOST_MOVES = 50_000
_HUNTED_SIZES, _HUNTED_FAMILY_SIZES = 60, 200


def hunted_size(whole: WholeClass) -> int:
    """A family has few members of each size, so that an edit has often covered its first 60 sizes already."""
    is_family = whole.graph_class.contains is None
    return whole.low - 1 + (_HUNTED_FAMILY_SIZES if is_family else _HUNTED_SIZES)


def hunt_in(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    chosen = whole.up_to(hunted_size(whole))
    result = hunt(rules, chosen, seconds=job.seconds, max_memory=MAX_MEMORY, progress=job.progress)
    job.outcome = with_play(Outcome(result.verdict, summary(result)), rules, result.counterexample)


def prove_for(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    result = prove(rules, [whole], seconds=job.seconds, max_memory=MAX_MEMORY, progress=job.progress)
    if not (theorem := result.theorem):
        job.outcome = with_play(Outcome(result.verdict, summary(result)), rules, result.counterexample)
        return
    # The bare statement comes first, so that a limit on the rest takes nothing from the verdict.
    bare = {"statement": theorem.statement}
    job.outcome = Outcome(result.verdict, summary(result)[1:], files=theorem_files(theorem), theorem=bare)
    job.progress("putting the theorem into words")
    job.outcome = attrs.evolve(job.outcome, theorem=theorem_in_words(theorem))


def play_from(
    rules: Rules, graph: Graph, points: list[complex], beginning: Sequence[int], seed: int | None, job: PageJob
) -> None:
    played = _played(rules, graph, beginning, seed, job.seconds)
    job.outcome = with_play(Outcome(Verdict.LOST if played.failure else Verdict.WON, []), rules, played, points)


def verify_drawn(
    rules: Rules, graph: Graph, points: list[complex], start: int, every_start: bool, job: PageJob
) -> None:
    """If nothing loses, a play from `start` is shown."""
    allowed = None if every_start else graph.name(start)
    result = verify(rules, graph, start=allowed, seconds=job.seconds, max_memory=MAX_MEMORY)
    starts = "every start" if every_start else f"vertex {vertex_text(graph, start)}"
    if loss := result.counterexample:
        lost = Outcome(result.verdict, [f"An adversary beats it on this graph, from vertex {loss.start}."])
        job.outcome = with_play(lost, rules, loss, points)
    elif result.limit:
        job.outcome = Outcome(result.verdict, [f"No loss was found, but not every play was tried: {result.limit}."])
    else:
        won = f"It wins on this graph, from {starts}, against every adversary ({count(result.states, 'state')})."
        job.outcome = Outcome(result.verdict, [won])
        played = _played(rules, graph, [start], None, max(0, job.seconds - job.elapsed))
        job.outcome = with_play(job.outcome, rules, played, points)


def _played(rules: Rules, graph: Graph, beginning: Sequence[int], seed: int | None, seconds: float) -> Play:
    """Without a seed, the adversary takes each first option, until the user picks another."""
    budget, rng, moves = Budget(seconds, MAX_MEMORY), Random(seed), iter(range(len(beginning), _MOST_MOVES))

    def pick(options: Sequence[int]) -> int:
        if next(moves, None) is None:
            raise LimitReached(f"the page shows at most {_MOST_MOVES:,} moves")
        return options[0] if seed is None else rng.choice(options)

    try:
        return played_on(Oracle(rules, None, budget), graph, beginning, pick, budget)
    except LimitReached as limit:
        raise LimitReached(f"{limit}; `adversary play` has no such limit") from None
