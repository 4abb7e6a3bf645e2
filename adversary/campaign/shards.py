"""What a worker does: one shard of one job."""

import base64
import time
import traceback
from typing import Any, NamedTuple

import attrs

import adversary
from adversary.budget import LIMITS, Budget, compiling_since, describe_limit
from adversary.campaign.inputs import Inputs
from adversary.campaign.job import Job
from adversary.result import Result
from adversary.synthesis import synthesize
from adversary.synthesis.problem import Problem
from adversary.synthesis.setting import listed, make_space
from adversary.synthesis.space import SHORTEN_SECONDS
from adversary.version import VERSION
from adversary.witness.play import file_text
from games.errors import InputError
from games.sets import ClassRange, GraphSet

WHOLE = "whole"
Outcome = dict[str, Any]  # plain JSON, as it is stored: `result`, `text` and `files`, or a shard's own keys


class Task(NamedTuple):
    job: Job
    label: str  # "whole", "graphs SOURCE LOW HIGH INDEX COUNT", "opening", or "subtree INDEX"
    seconds: float | None
    version: str = VERSION


def failed(message: str) -> Outcome:
    return {"result": {"verdict": "error", "error": message}, "text": f"error: {message}", "files": {}}


def stopped(limit: str) -> Outcome:
    return {"result": {"verdict": "unknown", "limit": limit}, "text": f"unknown: {limit}.", "files": {}}


def outcome_of(result: Result) -> Outcome:
    """With the witnesses, by the ending of their files' names."""
    files: dict[str, bytes] = {}
    if found := getattr(result, "counterexample", None):
        files[".json"] = file_text(found).encode()
    if isinstance(rules := getattr(result, "strategy", None), adversary.Rules):
        files[".rules"] = str(rules).encode()
    if proof := getattr(result, "proof", None):
        files[".proof"] = bytes(proof)
    for number, entry in enumerate(getattr(result, "scores", ()), 1):
        if entry.longest_play:
            files[f"-longest-{number}.json"] = file_text(entry.longest_play).encode()
    return {
        "result": result.to_json(),
        "text": str(result),
        # In hexadecimal, since Python neither prints nor reads a decimal number of over 4,300 digits.
        "chances": [
            {str(size): list(map(hex, part.win_probability.as_integer_ratio())) for size, part in entry.by_size.items()}
            for entry in getattr(result, "scores", ())
        ],
        "files": {end: packed(data) for end, data in files.items()},
    }


def packed(data: bytes) -> str:
    return base64.b64encode(data).decode()


def run_shard(task: Task) -> Outcome:
    began = time.monotonic()
    try:
        if task.version != VERSION:
            raise InputError(f"the worker has version {VERSION}, and the campaign {task.version}; install the same.")
        with task.job.unpacked() as inputs:
            outcome = _run(task, inputs) | {"read": inputs.further_reads()}
    except InputError as error:
        outcome = failed(str(error))
    except LIMITS as error:
        outcome = stopped(describe_limit(error))
    except Exception:
        outcome = failed(traceback.format_exc())
    return outcome | {"seconds": time.monotonic() - began, "compiling": compiling_since(began)}


def _run(task: Task, inputs: Inputs) -> Outcome:
    job, (kind, *numbers) = task.job, task.label.split()
    options = {key: value for key, value in job.options.items() if key not in ("format", "skip_disconnected", "shards")}
    options |= {"seconds": task.seconds, "workers": options.get("workers", 1)}
    specs = options.pop("graphs")
    if kind == "graphs":
        index, low, high, *shard = map(int, numbers)
        (source,) = inputs.graphs([specs[index]]).sources
        if isinstance(source, ClassRange):
            source = attrs.evolve(source, low=low, high=high, shard=(shard[0], shard[1]))
        options["graphs"] = GraphSet((source,), may_be_empty=True)
    else:
        options["graphs"] = inputs.graphs(specs)
    for key in options.keys() & {"strategy", "sketch"}:
        options[key] = inputs.strategy(options[key])
    if "strategies" in options:
        options["strategies"] = list(map(inputs.strategy, options["strategies"]))
    if kind in ("opening", "subtree"):
        budget = Budget(options["seconds"], options.get("max_memory"))
        with budget.running():
            return _synthesis_shard(job, options, int(numbers[0]) if numbers else None, budget)
        return stopped(budget.limit or "")
    return outcome_of(getattr(adversary, "synthesize" if job.command == "synth" else job.command)(**options))


def synthesis_of(options: dict[str, Any], budget: Budget) -> tuple[synthesize.Job, Problem]:
    space = make_space(options["colors"], options.get("recolor"), options.get("restrict", ()), options.get("sketch"))
    shorten = options.get("shorten", SHORTEN_SECONDS)
    work = synthesize.Job(options["graphs"], space, "search", shorten, options.get("workers", 1), budget)
    return work, Problem(listed(options["graphs"], budget), space)


def _synthesis_shard(job: Job, options: dict[str, Any], subtree: int | None, budget: Budget) -> Outcome:
    """The opening tries the whole problem briefly, and otherwise says how many subtrees it has."""
    from adversary.synthesis.portfolio import SPLIT_AFTER, Portfolio

    work, whole = synthesis_of(options, budget)
    cases = whole.subtrees(job.options.get("shards", 8))
    portfolio = Portfolio(
        whole if subtree is None else attrs.evolve(whole, assumed=cases[subtree]), options["workers"], budget
    )
    rounds = 0 if "shards" in job.options else SPLIT_AFTER - 1
    while True:
        if subtree is None and portfolio.rounds == rounds:
            return {"subtrees": len(cases)}
        if portfolio.step():
            break
    if portfolio.winner and portfolio.winner.solution:
        work.accept(whole, portfolio.winner.solution, work.chosen)
        work.look_beyond()
    elif subtree is None:
        work.refute(whole, portfolio.parts)
    else:
        parts = [
            [packed(p.data), p.graphs, [[v.color, v.neighbors] for v in p.views], p.lemmas] for p in portfolio.parts
        ]
        return {"parts": parts, "dead_ends": portfolio.conflicts}
    return outcome_of(attrs.evolve(work.result, dead_ends=portfolio.conflicts))
