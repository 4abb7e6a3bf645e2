"""How each kind of job is cut into shards, and put together again.

The result is decided by the shards in their order, never by which of them finished first.
"""

import base64
import collections
import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import attrs

from adversary.budget import Budget, time_limit
from adversary.campaign.job import Job
from adversary.campaign.shards import WHOLE, Outcome, failed, outcome_of, stopped, synthesis_of
from adversary.scoring.result import Score, Scores
from adversary.scoring.score import ranked, summed
from adversary.scoring.tally import Sums
from adversary.synthesis.proof import ProofPart
from adversary.verdict import Verdict
from adversary.verification.result import Verification
from adversary.witness.play import parts
from adversary.witness.reading import play_from_json
from games.classes.enumeration import CATALOG_SIZE
from games.receipt import Receipt
from games.rules import View
from games.sets import ClassRange, graph_set

_MOST_PIECES, _MOST_RANGES = 4096, 16


def verdict_of(outcome: Outcome) -> str | None:
    verdict: str | None = outcome.get("result", {}).get("verdict")
    return verdict


def limit_of(outcome: Outcome) -> str | None:
    limit: str | None = outcome.get("result", {}).get("limit")
    return limit


class Plan:
    """A job that is one shard."""

    def __init__(self, job: Job, done: dict[str, Outcome]) -> None:
        self.job, self.done = job, done

    def labels(self) -> Iterator[str]:
        """The shards that the result needs, as far as is known."""
        yield WHOLE

    def pending(self) -> Iterator[str]:
        return (label for label in self.labels() if label not in self.done)

    def outcome(self, limit: str | None) -> Outcome:
        """When nothing is pending; or with a limit, from the shards that there was time for."""
        outcomes = [self.done[label] for label in self.labels() if label in self.done]
        error = next((outcome for outcome in outcomes if verdict_of(outcome) == "error"), None)
        limit = next(filter(None, map(limit_of, outcomes)), limit)
        if limit and limit.startswith("the time limit"):  # a shard only knows its own share
            compiled = max((outcome.get("compiling", 0) for outcome in self.done.values()), default=0)
            limit = time_limit(self.job.limits[0] or 0, compiled)
        return error or self._merged(outcomes, limit)

    def _merged(self, outcomes: list[Outcome], limit: str | None) -> Outcome:
        return outcomes[0] if outcomes else stopped(limit or "")


class _GraphsPlan(Plan):
    def __init__(self, job: Job, done: dict[str, Outcome]) -> None:
        super().__init__(job, done)
        shards = [shard for index in range(len(job.options["graphs"])) for shard in self._cut(index)]
        self._shards = [
            (shard[1], "graphs " + " ".join(map(str, shard))) for shard in sorted(shards, key=lambda s: s[1])
        ]
        self._label = " ".join(job.options["graphs"])

    def _cut(self, index: int) -> Iterator[tuple[int, ...]]:
        spec = self.job.options["graphs"][index]
        source = None if spec in self.job.files else graph_set(spec).sources[0]
        if not isinstance(source, ClassRange):
            yield index, 0, 0, 0, 1
            return
        wanted, low = self.job.options.get("shards"), source.low
        if not source.graph_class.contains:  # a family, with few graphs of each size
            step = -(-(source.high - low + 1) // (wanted or _MOST_RANGES))
            yield from ((index, n, min(n + step - 1, source.high), 0, 1) for n in range(low, source.high + 1, step))
            return
        small = source.high - 1 if wanted else CATALOG_SIZE - 1 if source.name in ("all", "planar") else 10
        if low <= (small := min(small, source.high, 10)):
            yield index, low, small, 0, 1
        for n in range(max(low, small + 1), source.high + 1):
            usual = 4 * 16 ** (n - CATALOG_SIZE) if source.name in ("all", "planar") else 2 ** min(n - 10, 20)
            pieces = wanted or min(usual, 16 if source.graph_class.build else _MOST_PIECES)
            yield from ((index, n, n, piece, pieces) for piece in range(pieces))

    def labels(self) -> Iterator[str]:
        failing = None  # the least size at which a shard fails; only smaller graphs still matter then
        for low, label in self._shards:
            if failing is not None and low >= failing:
                return
            yield label
            result = self.done.get(label, {}).get("result", {})
            if result.get("verdict") == "error":
                return
            if result.get("counterexample") and not self.job.options.get("all_cases"):
                failing = min(failing or 2**62, max(map(int, result["by_size"]), default=low))

    def _receipts(self) -> tuple[Receipt, ...]:
        with self.job.unpacked() as inputs:
            return inputs.graphs(self.job.options["graphs"]).receipts

    def _empty(self) -> Outcome:
        return failed(f"{self._label} is empty: it holds no connected graph. Give other graphs or sizes.")


class VerifyPlan(_GraphsPlan):
    def _merged(self, outcomes: list[Outcome], limit: str | None) -> Outcome:
        results = [outcome["result"] for outcome in outcomes if "cases" in outcome["result"]]
        if not results:
            return stopped(limit or "")
        by_size = sum(
            (collections.Counter({int(n): k for n, k in r["by_size"].items()}) for r in results),
            collections.Counter[int](),
        )
        plays: list[Any] = [play_from_json(result["counterexample"]) for result in results if result["counterexample"]]
        found = min(plays, key=lambda play: parts(play)[0].size, default=None)
        if not by_size and not limit:
            return self._empty()
        sums: dict[str, Any] = {key: sum(result[key] for result in results) for key in ("graphs", "cases", "states")}
        merged = Verification(
            verdict=Verdict.REFUTED if found else Verdict.UNKNOWN if limit else Verdict.HOLDS,
            **{key: results[0][key] for key in ("strategy", "recolor", "start")},
            **sums,
            on=self._label,
            by_size=dict(sorted(by_size.items())),
            counterexample=found,
            failing_cases=sum(r["failing_cases"] for r in results) if self.job.options.get("all_cases") else None,
            limit=limit,
            read=self._receipts(),
        )
        return outcome_of(merged)


class ScorePlan(_GraphsPlan):
    def _merged(self, outcomes: list[Outcome], limit: str | None) -> Outcome:
        rows = [
            [
                score | {"chances": chances}
                for score, chances in zip(outcome["result"]["scores"], outcome["chances"], strict=True)
            ]
            for outcome in outcomes
            if "scores" in outcome["result"]
        ]
        if not rows:
            return stopped(limit or "")
        scores = ranked([_merged_score(pieces) for pieces in zip(*rows, strict=True)])
        if not scores[0].cases and not limit:
            return self._empty()
        return outcome_of(
            Scores(
                verdict=Verdict.UNKNOWN if limit else Verdict.DONE,
                on=self._label,
                scores=scores,
                limit=limit,
                read=self._receipts(),
            )
        )


def _merged_score(pieces: tuple[dict[str, Any], ...]) -> Score:
    by_size: dict[int, Sums] = collections.defaultdict(Sums)
    sized = [(size, part, piece["chances"][size]) for piece in pieces for size, part in piece["by_size"].items()]
    for size, part, ratio in sized:
        chance = Fraction(*(int(number, 16) for number in ratio)) * part["cases"]
        worst = -1 if part["worst_moves"] is None else part["worst_moves"]
        failures = collections.Counter(part["failures"])
        by_size[int(size)].add(
            Sums(part["cases"], part["won"], failures, part["colors_used"], worst, part["best_moves"], chance)
        )
    longest = max(pieces, key=lambda piece: len((piece["longest_play"] or {}).get("walk", ())))["longest_play"]
    unused = [rule for rule in pieces[0]["unused_rules"] if all(rule in piece["unused_rules"] for piece in pieces)]
    score = summed(pieces[0]["strategy"], pieces[0]["recolor"], by_size, unused, None)
    whole = longest and len(longest["walk"]) - 1 == score.worst_moves
    return attrs.evolve(score, longest_play=play_from_json(longest)) if whole else score


class SynthesisPlan(Plan):
    def labels(self) -> Iterator[str]:
        yield "opening"
        for index in range(self.done.get("opening", {}).get("subtrees", 0)):
            yield f"subtree {index}"
            if verdict_of(self.done.get(f"subtree {index}", {})) in ("found", "error"):
                return

    def _merged(self, outcomes: list[Outcome], limit: str | None) -> Outcome:
        if decided := [outcome for outcome in outcomes if verdict_of(outcome) in ("found", "impossible")]:
            return decided[0]
        closed = [outcome for outcome in outcomes if "parts" in outcome]
        with self.job.unpacked() as inputs:
            options: dict[str, Any] = self.job.options | {"graphs": inputs.graphs(self.job.options["graphs"])}
            options |= {"sketch": inputs.strategy(options["sketch"])} if "sketch" in options else {}
            work, problem = synthesis_of(options, Budget())
        work.result = attrs.evolve(work.result, dead_ends=sum(outcome["dead_ends"] for outcome in closed))
        if limit:
            total = self.done.get("opening", {}).get("subtrees")
            remark = f"{len(closed)} of {total} subtrees are refuted, and are kept." if total else None
            return outcome_of(attrs.evolve(work.result, limit=limit, remark=remark))
        stored = itertools.chain.from_iterable(outcome["parts"] for outcome in closed)
        work.refute(
            problem,
            [
                ProofPart(base64.b64decode(data), tuple(graphs), tuple(View(*v) for v in views), lemmas)
                for data, graphs, views, lemmas in stored
            ],
        )
        return outcome_of(work.result)


def plan_for(job: Job, done: dict[str, Outcome]) -> Plan:
    options = job.options
    if options.get("shards") == 1 or options.get("engine") == "cpsat" or "grow_to" in options:
        return Plan(job, done)
    return {"verify": VerifyPlan, "score": ScorePlan, "synth": SynthesisPlan}.get(job.command, Plan)(job, done)
