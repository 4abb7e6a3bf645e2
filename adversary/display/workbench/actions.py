"""What the jobs do. They call the same functions as the command line, and put the results in the page's words."""

import contextlib
import threading
from collections.abc import Sequence
from random import Random

from adversary.base.drawing.figure import figure_of
from adversary.base.drawing.svg import to_svg
from adversary.base.drawing.tikz import to_tikz
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.base.verdict import Verdict
from adversary.base.witnesses.narration import ending_text, is_illegal_repaint
from adversary.base.witnesses.play import Play, file_text, parts
from adversary.base.wording import count
from adversary.display.show.replay import replay_data, replay_page
from adversary.display.show.theorem import theorem_page
from adversary.display.workbench.page_jobs import Files, Outcome, PageJob
from adversary.engines.oracle import Oracle
from adversary.engines.selection import FIRST_SYMBOLIC_SIZE
from adversary.judging.hunt.api import hunt
from adversary.judging.play.api import played_on
from adversary.judging.verify.api import verify
from adversary.judging.verify.result import Verification
from adversary.prover.api import prove
from games.description import outline
from games.graph import Graph
from games.set_kinds import ClassRange, GraphSet, WholeClass
from strategies.rules import Rules

SECONDS = {"verify": 5.0, "play": 10.0, "hunt": 60.0, "prove": 60.0}
_MAX_MEMORY, _MOST_MOVES = "2G", 50_000
_MORE_SIZES, _PLAIN_SIZE = 59, 4  # beyond the least one; up to here the plain engine is the quickest
_FIRST_TURNS, _LISTED_SIZE = [("symbolic", 0.2), ("compiled", 1.2)], 9  # with their seconds; up to these vertices
_SETTLING = 0.7  # seconds before the first `holds`, so that the page does not flash one on the way to a loss

_is_compiled = threading.Event()


def warm_up() -> None:
    """Load the engines, or compile them, before the first edit needs them."""
    with contextlib.suppress(LimitReached):
        verify("tree", "all:..3", engine="symbolic")
        loss = verify("tree", "g6:DQw", engine="compiled").counterexample
        if loss:
            replay_data(loss)
            _is_compiled.set()


def _engine(name: str, n: int) -> str:
    """No edit should wait for the compiler."""
    if name in FIRST_SYMBOLIC_SIZE and n >= (FIRST_SYMBOLIC_SIZE[name] if _is_compiled.is_set() else 6):
        return "symbolic"
    return "compiled" if _is_compiled.is_set() and n > _PLAIN_SIZE else "plain"


def _verify_size(rules: Rules, whole: WholeClass, n: int, engine: str, job: PageJob) -> Verification:
    """Where the symbolic engine is slow, the compiled one has a turn, since a loss is often among the first graphs."""
    members = GraphSet((ClassRange(whole.name, n, n, grammar=whole.grammar),), may_be_empty=True)
    turns = [(engine, job.seconds)]
    if engine == "symbolic" and _is_compiled.is_set() and n <= _LISTED_SIZE and whole.graph_class.can_list(n):
        turns = [*_FIRST_TURNS, *turns]
    results = []
    for name, most in turns:
        seconds = max(0, min(most, job.seconds - job.elapsed))
        results.append(verify(rules, members, engine=name, seconds=seconds, max_memory=_MAX_MEMORY))
        if not results[-1].limit:
            return results[-1]
        job.check()
    return max(results, key=lambda result: result.counterexample is not None)


def verify_growing(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    """Size after size, until one has a loss or the time is up."""
    graphs, held, why = 0, 0, "Larger ones were not tried."
    for n in range(whole.low, whole.low + _MORE_SIZES + 1):
        job.check()
        job.progress(f"verifying {count(n, 'vertex')}")
        engine = _engine(whole.name, n)
        if engine != "symbolic" and not whole.graph_class.can_list(n):
            why = f"Those of {n} vertices cannot be listed."
            break
        result = _verify_size(rules, whole, n, engine, job)
        if loss := result.counterexample:
            smallest = f"It loses on {outline(parts(loss)[0])}."
            smallest += f" It wins on {whole.up_to(held).label}." if graphs else ""
            job.outcome = _with_play(Verdict.REFUTED, [smallest], loss)
            return
        if result.limit:
            why = f"Those of {n} vertices were not finished."
            break
        graphs, held = graphs + (result.graphs or 0), n if result.graphs else held
        if graphs and job.elapsed > _SETTLING:
            job.outcome = _holds(whole, held, graphs, "")
    job.outcome = (
        _holds(whole, held, graphs, why) if graphs else Outcome(Verdict.UNKNOWN, [f"No graph was covered. {why}"])
    )


def _holds(whole: WholeClass, size: int, graphs: int, why: str) -> Outcome:
    covered = f"It wins on {whole.up_to(size).label} ({count(graphs, 'graph')})."
    return Outcome(Verdict.HOLDS, [covered, f"{why} Nothing is claimed for other graphs.".strip()])


def hunt_in(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    chosen = whole.up_to(whole.low + _MORE_SIZES)
    result = hunt(rules, chosen, seconds=job.seconds, max_memory=_MAX_MEMORY, progress=job.progress)
    job.outcome = _with_play(result.verdict, _summary(result), result.counterexample)


def prove_for(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    result = prove(rules, [whole], seconds=job.seconds, max_memory=_MAX_MEMORY, progress=job.progress)
    if theorem := result.theorem:
        files: Files = {".theorem": lambda: bytes(theorem), ".html": lambda: theorem_page(theorem)}
        job.outcome = Outcome(result.verdict, _summary(result)[1:], files=files)
    else:
        job.outcome = _with_play(result.verdict, _summary(result), result.counterexample)


def play_from(
    rules: Rules, graph: Graph, points: list[complex], beginning: Sequence[int], seed: int | None, job: PageJob
) -> None:
    """Without a seed, the adversary takes each first option, until the user picks another."""
    budget, rng, moves = Budget(job.seconds, _MAX_MEMORY), Random(seed), iter(range(len(beginning), _MOST_MOVES))

    def pick(options: Sequence[int]) -> int:
        if next(moves, None) is None:
            raise LimitReached(f"the page shows at most {_MOST_MOVES:,} moves")
        return options[0] if seed is None else rng.choice(options)

    try:
        played = played_on(Oracle(rules, None, budget), graph, beginning, pick, budget)
    except LimitReached as limit:
        raise LimitReached(f"{limit}; `adversary play` has no such limit") from None
    job.outcome = _with_play(Verdict.LOST if played.failure else Verdict.WON, [], played, points)


def _summary(result: object) -> list[str]:
    """The command's text without its trace, and without the verdict that the page shows beside it."""
    first, *rest = str(result).partition("\n\n")[0].split("\n")
    return [first.partition(": ")[2], *rest]


def _with_play(verdict: Verdict, lines: list[str], play: Play | None, points: list[complex] | None = None) -> Outcome:
    if play is None:
        return Outcome(verdict, lines)
    graph, trace, strategy = parts(play)
    lines = [*lines, ending_text(graph, trace, strategy)]
    lines += ["To allow that, write `recolor: yes` above the rules."] * is_illegal_repaint(trace)
    lines += ["To leave out the graph of one vertex, verify from 2 vertices."] * (graph.size == 1 and points is None)
    files = {
        ".json": lambda: file_text(play),
        ".svg": lambda: to_svg(figure_of(graph, trace, strategy, points)),
        ".tex": lambda: to_tikz(figure_of(graph, trace, strategy, points)),
        ".html": lambda: replay_page(play),
    }
    return Outcome(verdict, lines, replay_data(play, points, whole_game=False), files)
