"""`run`."""

import contextlib
import itertools
import math
import time

import attrs

from adversary.budget import Budget, Progress, parse_memory, time_limit
from adversary.campaign.cluster import DaskPool
from adversary.campaign.file import Campaign, read_campaign
from adversary.campaign.job import Job
from adversary.campaign.plans import limit_of, plan_for, verdict_of
from adversary.campaign.pools import LocalPool, Pool, Running
from adversary.campaign.result import Run
from adversary.campaign.shards import Outcome, Task, failed
from adversary.campaign.store import Store, open_store
from adversary.resources import worker_count
from games.errors import InputError
from games.storage import PathLike, write_atomically

_GRACE = 60.0  # seconds past a job's limit, after which a shard that hangs is given up


def run(
    campaign: PathLike,
    out: PathLike,
    *,
    scheduler: str | None = None,
    seconds: float | None = None,
    max_memory: int | str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Run:
    """Run the jobs of a campaign file whose results the folder `out` does not hold yet.

    `scheduler` is the address of a Dask scheduler; without one, `workers` local processes do the work.
    `seconds` limits this run, and `max_memory` each shard of the jobs that set no limit of their own.
    """
    budget, workers, memory = Budget(seconds, None, progress), worker_count(workers), parse_memory(max_memory)
    title, jobs = read_campaign(campaign)
    if memory:
        jobs = [attrs.evolve(job, options={"max_memory": memory} | job.options) for job in jobs]
    with open_store(out, budget) as store:
        store.begin(Campaign(title, jobs))
        todo: dict[str, Job] = {}
        for job in jobs:  # jobs that ask the same thing run once, with the most time
            if not store.has_result(job):
                todo[job.key] = max(todo.get(job.key, job), job, key=lambda job: job.limits[0] or math.inf)
        with budget.running():
            if todo:
                with contextlib.closing(DaskPool(scheduler) if scheduler else LocalPool(workers)) as pool:
                    _dispatch([_Active(job, store) for job in todo.values()], pool, budget)
        result = store.run(set(todo), budget.limit)
        write_atomically(result.folder / "results.json", result.json_text())
        write_atomically(result.folder / "results.csv", result.to_csv())
    return result


def _dispatch(active: list["_Active"], pool: Pool, budget: Budget) -> None:
    total = len(active)
    try:
        while active:
            budget.check()
            free = pool.capacity() - sum(len(job.running) for job in active)
            moved = False
            for job in list(active):
                before = len(job.running)
                if before or free > 0:
                    moved |= job.collect()
                    if job.launch(pool, free + before - len(job.running)):
                        active.remove(job)
                    free += before - len(job.running)
            names = ", ".join(job.job.name for job in active if job.running)
            budget.progress(f"{total - len(active)} of {total} jobs done; running {names}", 1 - len(active) / total)
            time.sleep(0 if moved else 0.01)
    finally:
        for job in active:
            job.cancel(keep=set())


class _Active:
    """A job's clock runs while one of its shards is at work, and each shard gets the time that is left."""

    def __init__(self, job: Job, store: Store) -> None:
        self.job, self._store = job, store
        self._plan = plan_for(job, store.shards(job))
        self.running: dict[str, Running] = {}
        self._elapsed, self._looked = 0.0, time.monotonic()
        self._submitted: dict[str, float] = {}  # by shard, the job's clock at that moment

    @property
    def _left(self) -> float:
        return math.inf if self.job.limits[0] is None else self.job.limits[0] - self._elapsed

    def collect(self) -> bool:
        """Take in the shards that have ended; True if there were any."""
        before, self._looked = self._looked, time.monotonic()
        if any(shard.working for shard in self.running.values()):
            self._elapsed += self._looked - before
        overdue = self._left < -_GRACE
        ended = {label: outcome for label, shard in self.running.items() if (outcome := shard.poll())}
        for label, outcome in ended.items():
            del self.running[label]
            self._elapsed = max(self._elapsed, self._submitted[label] + outcome.get("seconds", 0))
            self._plan.done[label] = self._kept(label, outcome)
        if ended or overdue:
            self.cancel(keep=set() if overdue else set(self._plan.labels()))
        return bool(ended)

    def _kept(self, label: str, outcome: Outcome) -> Outcome:
        try:
            self._store.keep_reads(self.job, outcome.pop("read", {}))
        except InputError as error:
            return failed(str(error))
        if verdict_of(outcome) != "error" and not limit_of(outcome):
            self._store.keep_shard(self.job, label, outcome)
        return outcome

    def cancel(self, keep: set[str]) -> None:
        for label in self.running.keys() - keep:
            self.running.pop(label).cancel()

    def launch(self, pool: Pool, free: int) -> bool:
        """Start up to `free` shards. True once the job has its result."""
        if free <= 0 and self.running:
            return False
        waiting = list(
            itertools.islice((label for label in self._plan.pending() if label not in self.running), max(free, 1))
        )
        if waiting and (not self._submitted or self._left > 0):
            for label in waiting[: max(free, 0)]:
                self._submitted[label] = self._elapsed
                self.running[label] = pool.submit(Task(self.job, label, self._left))
            return False
        if self.running:
            return False
        spent = sum(outcome.get("seconds", 0) for outcome in self._plan.done.values())
        limit = time_limit(self.job.limits[0] or 0) if waiting else None
        self._store.keep_result(self.job, self._outcome(limit), spent)
        return True

    def _outcome(self, limit: str | None) -> Outcome:
        try:
            return self._plan.outcome(limit)
        except InputError as error:
            return failed(str(error))
