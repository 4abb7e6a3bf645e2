"""What each edit sets off: the rules are verified size after size, until one has a loss or the time is up."""

import contextlib
import itertools
import threading
from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from adversary.base.drawing.figure import fill_of
from adversary.base.runtime.budget import LIMITS, Budget, LimitReached
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Play, parts
from adversary.base.wording import count
from adversary.display.show.replay import replay_data
from adversary.display.workbench.actions import hunted_size
from adversary.display.workbench.idle_rules import IdleRule, WatchedRules, unreachable
from adversary.display.workbench.outcomes import Outcome, with_play
from adversary.display.workbench.page_jobs import MAX_MEMORY, PageJob
from adversary.engines.oracle import Oracle
from adversary.engines.recording import record
from adversary.engines.selection import FIRST_SYMBOLIC_SIZE
from adversary.judging.verify.api import verify
from adversary.judging.verify.result import Verification
from games.classes import families, inclusions
from games.description import outline
from games.graph import Graph
from games.play import Trace, play_on
from games.set_kinds import ClassRange, GraphSet, WholeClass
from strategies.rules import Rules

_SIZES, _PLAIN_SIZE = 60, 4  # how many are tried; up to these vertices the plain engine is the quickest
_FIRST_TURNS, _LISTED_SIZE = [("symbolic", 0.2), ("compiled", 2.2)], 9  # with their seconds; up to these vertices
_SETTLING = 0.7  # seconds before the first `holds`, so that the page does not flash one on the way to a loss
_SHOWN_SIZE, _SAMPLED = 7, 100  # for the winning play: vertices, and members to pick from
_SECONDS_TO_SAMPLE, _SECONDS_TO_PLAY = 0.25, 2.0
_MOST_TINTED = 200  # colors

_is_compiled = threading.Event()


def warm_up() -> None:
    """Load the engines, or compile them, before the first edit needs them."""
    with contextlib.suppress(LimitReached):
        verify("tree", "all:..3", engine="symbolic")
        loss = verify("tree", "g6:DQw", engine="compiled").counterexample
        if loss:
            replay_data(loss)
            _is_compiled.set()


def verify_growing(rules: Rules, whole: WholeClass, job: PageJob) -> None:
    _Growth(rules, whole, job).run()


class _Growth:
    def __init__(self, rules: Rules, whole: WholeClass, job: PageJob) -> None:
        self._rules, self._whole, self._job = WatchedRules(rules), whole, job
        self._unwatched = rules  # the symbolic engine reads these as rules, and must ask the watched ones view by view
        self._unreachable = list(unreachable(rules))
        self._won: dict[int, int] = {}  # by size, the number of graphs
        self._first_symbolic: int | None = None  # from this size on, it is not known which rules fire
        self._shown: Outcome | None = None  # with the winning play, which stays the same while the sizes grow

    def run(self) -> None:
        whole, job, why = self._whole, self._job, "Larger ones were not tried."
        job.review = self._review([])
        for n in range(whole.low, whole.low + _SIZES):
            job.check()
            job.progress(f"verifying {count(n, 'vertex')}")
            engine = _engine(whole.name, n)
            if n > whole.graph_class.greatest_size:
                why = f"The class has no member of {n} or more vertices."
                break
            if engine == "symbolic":
                self._first_symbolic = self._first_symbolic or n
            elif not whole.graph_class.can_list(n):
                why = f"Those of {n} vertices cannot be listed."
                break
            result = _verify_size(self._unwatched if self._first_symbolic else self._rules, whole, n, engine, job)
            if result.counterexample:
                return self._report_loss(result.counterexample)
            if result.limit:
                why = f"Those of {n} vertices were not finished."
                break
            if result.graphs:
                self._won[n] = result.graphs
            if self._won and job.elapsed > _SETTLING:
                self._report_wins("")
        if self._won:
            self._report_wins(why, _advice(whole, max(self._won)))
        else:
            job.outcome = Outcome(Verdict.UNKNOWN, [f"No graph was covered. {why}"], advice=_advice(whole, 0))

    def _report_loss(self, loss: Play) -> None:
        smallest = f"It loses on {outline(parts(loss)[0])}."
        smallest += f" It wins on {self._whole.up_to(max(self._won)).label}." if self._won else ""
        self._job.review = self._review([])
        self._job.outcome = with_play(Outcome(Verdict.REFUTED, [smallest]), self._rules, loss)

    def _report_wins(self, why: str, advice: str = "") -> None:
        whole, sizes = self._whole, list(self._won)
        covered = f"It wins on {whole.up_to(sizes[-1]).label} ({count(sum(self._won.values()), 'graph')})."
        lines = [covered, f"{why} Nothing is claimed for other graphs.".strip()]
        if self._shown is None:
            play = _winning_play(self._rules, whole, max([n for n in sizes if n <= _SHOWN_SIZE] or sizes[:1]))
            self._shown = with_play(Outcome(Verdict.HOLDS, lines), self._rules, play)
        if watched := [n for n in sizes if self._first_symbolic is None or n < self._first_symbolic]:
            self._job.review = self._review(self._rules.unused(whole.up_to(watched[-1]).label))
        self._job.outcome = attrs.evolve(self._shown, lines=lines, advice=advice)

    def _review(self, unused: Iterable[IdleRule]) -> dict[str, Any]:
        """What the editor shows of the rules, and the model that a repair begins with."""
        rules, idle = self._rules, {rule.line: rule for rule in (*unused, *self._unreachable)}
        palette = range(1, min(rules.colors, _MOST_TINTED) + 1)
        words = ((word, color) for color in palette for word in (str(color), rules.color_name(color).lower()))
        return {
            "idle": [idle[line]._asdict() for line in sorted(idle)],
            "fills": [(word, f"#{fill_of(rules, color)}") for word, color in words],
            "model": {"colors": rules.colors, "recolor": rules.recolor, "states": rules.memory},
        }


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
        results.append(verify(rules, members, engine=name, seconds=seconds, max_memory=MAX_MEMORY))
        if not results[-1].limit:
            return results[-1]
        job.check()
    return max(results, key=lambda result: result.counterexample is not None)


def _winning_play(rules: Rules, whole: WholeClass, n: int) -> Play | None:
    """Of the plays on a few members of this size, all of which are won, the one that shows most of the rules."""
    for_all, for_first = Budget(_SECONDS_TO_SAMPLE), Budget(_SECONDS_TO_PLAY)
    oracle, plays = Oracle(rules, None, Budget()), list[tuple[Graph, Trace]]()

    def first(options: Sequence[int]) -> int:
        (for_all if plays else for_first).check()
        return options[0]

    def interest(graph: Graph, trace: Trace) -> tuple[int, int, bool]:
        fired = {rules.first_match(view) for step in trace.steps for view, _ in step.chain}
        has_choice = any(len(step.options) > 1 for step in trace.steps)
        return len(fired) + has_choice, -abs(graph.edge_count - n - 1), max(map(len, graph.adjacency)) == 3

    # Only the symbolic engine covers a size that cannot be listed, and its classes have all paths.
    members = whole.graph_class.members(n) if whole.graph_class.can_list(n) else families.paths(n)
    with contextlib.suppress(*LIMITS):
        for graph in itertools.islice(members, _SAMPLED):
            plays.append((graph, play_on(oracle.answer, graph, [0], oracle.model, first)))
    if not plays:
        return None
    graph, trace = max(plays, key=lambda play: interest(*play))
    return Play(*record(oracle, graph, trace.walk))


def _advice(whole: WholeClass, covered: int) -> str:
    """Only what could tell more than is known."""
    greatest = whole.graph_class.greatest_size
    if max(covered, whole.low - 1) >= greatest:
        return ""
    hunting = f"Hunt tries graphs of up to {min(hunted_size(whole), greatest):.0f} vertices. "
    proving = "Prove tries all sizes."
    if not inclusions.has_method(whole.name):
        proving = f"Prove needs rules that also win on the larger class {inclusions.provable(whole.name)[0]}."
    return hunting * (hunted_size(whole) > covered) + proving
