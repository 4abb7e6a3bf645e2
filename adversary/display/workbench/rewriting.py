"""Repair and Synthesize. What they find is only proposed: the page leaves it to the user to take it."""

import difflib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import attrs

from adversary.base.runtime.budget import is_time_limit
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Proof
from adversary.base.wording import graphs_in_words
from adversary.display.show.proof import proof_page, read_proof
from adversary.display.workbench.outcomes import Files, Outcome, gallery_of, summary, theorem_files
from adversary.display.workbench.page_jobs import MAX_MEMORY, PageJob
from adversary.synthesis.api.repair import repair
from adversary.synthesis.api.synth import synthesize
from adversary.synthesis.result import Synthesis
from games.graph import Graph
from games.set_kinds import GraphSet, WholeClass
from games.text import notices_kept_in
from strategies.rules import Rules

_MOST_DRAWN = 24  # graphs of a proof
_SECONDS_TO_CHECK = 10.0  # a proof for its page, which must come within the time of a request


class Goal(NamedTuple):
    """Where the new rules are to win, and with what."""

    graphs: GraphSet | WholeClass
    colors: int
    recolor: bool
    states: int


def repair_for(rules: Rules, text: str, goal: Goal, job: PageJob) -> None:
    """`text` is that of the rules, as the editor has it."""
    _propose(partial(repair, rules), goal, job, text)


def synthesize_for(goal: Goal, job: PageJob) -> None:
    _propose(synthesize, goal, job, None)


def _propose(search: Callable[..., Synthesis], goal: Goal, job: PageJob, before: str | None) -> None:
    with notices_kept_in(job.notices):
        result = search(
            goal.graphs,
            goal.colors,
            recolor=goal.recolor,
            memory_states=goal.states,
            seconds=job.seconds,
            max_memory=MAX_MEMORY,
            progress=job.progress,
        )
    lines = summary(result)
    if result.verdict is Verdict.UNKNOWN and is_time_limit(result.limit or ""):
        lines.append("Give it more seconds, more colors, or fewer sizes.")
    outcome = Outcome(result.verdict, lines, files=theorem_files(result.theorem) if result.theorem else {})
    if result.strategy:
        text = str(result.strategy)
        rows = [(" ", line) for line in text.splitlines()] if before is None else list(diff(before, text))
        outcome = attrs.evolve(outcome, proposal={"text": text, "rows": rows})
    elif result.proof:
        outcome = _with_proof(outcome, result.proof)
    job.outcome = outcome


def _with_proof(outcome: Outcome, proof: Proof) -> Outcome:
    """Its graphs are drawn, so they need not be told in words."""
    told = {line.strip() for line in graphs_in_words(proof.graphs)}
    files: Files = {
        ".proof": lambda: bytes(proof),
        ".html": lambda: proof_page(read_proof(bytes(proof), _SECONDS_TO_CHECK)),
    }
    lines = [line for line in outcome.lines if line.strip() not in told]
    lines += [f"The first {_MOST_DRAWN} graphs are drawn."] * (len(proof.graphs) > _MOST_DRAWN)
    gallery = gallery_of(map(Graph.parse, proof.graphs[:_MOST_DRAWN]))
    return attrs.evolve(outcome, lines=lines, files=files, gallery=gallery)


def diff(before: str, after: str) -> Iterator[tuple[str, str]]:
    """Every line of both texts, after its sign: "-" if it goes, "+" if it comes, and a space if it stays."""
    old, new = before.splitlines(), after.splitlines()
    for change, old_from, old_to, new_from, new_to in difflib.SequenceMatcher(None, old, new).get_opcodes():
        yield from ((" " if change == "equal" else "-", line) for line in old[old_from:old_to])
        if change != "equal":
            yield from (("+", line) for line in new[new_from:new_to])
