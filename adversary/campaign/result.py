"""The result of `run`."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import attrs

from adversary.base.result import Result
from adversary.base.verdict import Verdict
from adversary.base.wording import ANY_MEMORY, aligned, count, csv_text, printable
from adversary.command_list import command_named

FORMAT, VERSION = "adversary-results", 3


def version_for(result: dict[str, Any]) -> int:
    """A reader of version 1 would take a result with memory for one without, and one of version 2 expects a number."""
    if result.get("memory_states") == ANY_MEMORY:
        return 3
    return 2 if any("memory_states" in part for part in (result, *result.get("scores", ()))) else 1


@attrs.frozen(kw_only=True)
class JobResult(Result):
    name: str
    command: str
    verdict: Verdict
    cached: bool
    expect: str | None
    mismatches: tuple[str, ...]
    note: str
    result: dict[str, Any]  # what the command prints with --json
    text: str  # and without
    witnesses: tuple[str, ...]  # relative to the folder
    key: str
    inputs: dict[str, Any]
    seed: int | None
    versions: dict[str, str]
    seconds: float | None  # of all its shards together
    finished: str | None

    @classmethod
    def of(cls, *, expect_fields: dict[str, Any], witnesses: list[str], **fields: Any) -> "JobResult":
        wanted = ({"verdict": fields["expect"]} if fields["expect"] else {}) | expect_fields
        mismatches = tuple(_mismatches(wanted, fields["result"], ""))
        return cls(
            verdict=Verdict(fields["result"]["verdict"]), mismatches=mismatches, witnesses=tuple(witnesses), **fields
        )

    @property
    def summary(self) -> str:
        result = self.result
        if "error" in result:
            return str(result["error"]).strip().split("\n")[0][:100]
        if result.keys() <= {"verdict", "limit"}:
            return str(result.get("limit") or "not finished")
        return command_named(self.command).summary(result)

    def __str__(self) -> str:
        return self.text


def _mismatches(wanted: Any, actual: Any, path: str) -> Iterator[str]:
    """Tables are compared on the wanted keys only, and lists item by item."""
    if isinstance(wanted, dict) and isinstance(actual, dict):
        for key, value in wanted.items():
            found = actual.get(key, 1 if key == "memory_states" else None)
            yield from _mismatches(value, found, f"{path}.{key}".lstrip("."))
    elif isinstance(wanted, list) and isinstance(actual, list) and len(wanted) == len(actual):
        for index, pair in enumerate(zip(wanted, actual, strict=True)):
            yield from _mismatches(*pair, f"{path}[{index}]")
    elif wanted != actual:
        yield f"expected {path} {wanted}, got {str(actual)[:80]}"


@attrs.frozen(kw_only=True)
class Run(Result):
    verdict: Verdict  # refuted if an expectation is missed; else error or unknown if a job ends so unasked; else done
    title: str
    folder: Path
    jobs: tuple[JobResult, ...]
    limit: str | None

    @classmethod
    def of(cls, title: str, folder: Path, jobs: Sequence[JobResult], limit: str | None) -> "Run":
        judged = [job for job in jobs if job.finished]
        unasked = {job.verdict for job in jobs if job.expect is None or not job.finished}
        verdict = next(
            (v for v in (Verdict.ERROR, Verdict.UNKNOWN) if v in unasked), Verdict.UNKNOWN if limit else Verdict.DONE
        )
        missed = any(job.mismatches for job in judged)
        return cls(
            verdict=Verdict.REFUTED if missed else verdict, title=title, folder=folder, jobs=tuple(jobs), limit=limit
        )

    @property
    def _version(self) -> int:
        return max((version_for(job.result) for job in self.jobs), default=1)

    def to_csv(self) -> str:
        heads = ["name", "command", "verdict", "expect", "summary", "seconds", "seed", "finished", "key"]
        stamp = FORMAT, self._version
        rows = [[*(getattr(job, head) for head in heads), " ".join(job.witnesses), *stamp] for job in self.jobs]
        return csv_text([[*heads, "witnesses", "format", "version"], *rows])

    def json_text(self) -> str:
        """The content of results.json, with one line to a job."""
        jobs = [{key: value for key, value in job.to_json().items() if key != "cached"} for job in self.jobs]
        head = json.dumps({"format": FORMAT, "version": self._version, "title": self.title})[:-1]
        return head + ', "jobs": [\n' + ",\n".join(map(json.dumps, jobs)) + "\n]}\n"

    def __str__(self) -> str:
        rows = [
            [
                job.name,
                job.verdict,
                job.summary,
                "cached" if job.cached else f"{job.seconds or 0:.1f} s",
                "; ".join(job.mismatches if job.finished else ()),
            ]
            for job in self.jobs
        ]
        missed = sum(bool(job.mismatches and job.finished) for job in self.jobs)
        lines = [aligned([["job", "verdict", "result", "time", ""], *rows]), ""]
        lines += [
            "\n".join(map(printable, f"{job.name}: {job.text}".split("\n")))
            for job in self.jobs
            if job.verdict is Verdict.ERROR
        ]
        if self.limit:
            lines.append(f"The run ended early: {self.limit}. The same command goes on from here.")
        state = f"{missed} not as expected" if missed else "none against its expectation"
        return "\n".join(
            [*lines, printable(f"{count(len(self.jobs), 'job')}, {state}. The results are in {self.folder}")]
        )
