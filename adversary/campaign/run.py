"""`run`."""

import contextlib
import itertools
import math
import time

import attrs

from adversary.budget import LIMITS, Budget, Progress, describe_limit, parse_memory, time_limit, worker_count
from adversary.campaign.file import Campaign, read_campaign
from adversary.campaign.job import Job
from adversary.campaign.plans import limit_of, plan_for, verdict_of
from adversary.campaign.pools import DaskPool, LocalPool, Pool, Running
from adversary.campaign.result import Run
from adversary.campaign.shards import Outcome, Task, failed
from adversary.campaign.store import Store, open_store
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
    limit = None
    with open_store(out, budget) as store:
        store.begin(Campaign(title, jobs))
        todo: dict[str, Job] = {}
        for job in jobs:  # jobs that ask the same thing run once, with the most time
            if not store.has_result(job):
                todo[job.key] = max(todo.get(job.key, job), job, key=lambda job: job.limits[0] or math.inf)
        try:
            if todo:
                with contextlib.closing(DaskPool(scheduler) if scheduler else LocalPool(workers)) as pool:
                    _dispatch([_Active(job, store) for job in todo.values()], pool, budget)
        except LIMITS as error:
            limit = describe_limit(error)
        result = store.run(set(todo), limit)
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
    """A job's clock starts with its first shard, and each shard gets the time that is left."""

    def __init__(self, job: Job, store: Store) -> None:
        self.job, self._store = job, store
        self._plan = plan_for(job, store.shards(job))
        self.running: dict[str, Running] = {}
        self._clock: Budget | None = None

    def collect(self) -> bool:
        """Take in the shards that have ended; True if there were any."""
        overdue = self._clock is not None and self._clock.remaining < -_GRACE
        ended = {label: outcome for label, shard in self.running.items() if (outcome := shard.poll())}
        for label, outcome in ended.items():
            del self.running[label]
            if verdict_of(outcome) != "error" and not limit_of(outcome):
                self._store.keep_shard(self.job, label, outcome)
            self._plan.done[label] = outcome
        if ended or overdue:
            self.cancel(keep=set() if overdue else set(self._plan.labels()))
        return bool(ended)

    def cancel(self, keep: set[str]) -> None:
        for label in self.running.keys() - keep:
            self.running.pop(label).cancel()

    def launch(self, pool: Pool, free: int) -> bool:
        """Start up to `free` shards. True once the job has its result."""
        if free <= 0 and self.running:
            return False
        seconds = self.job.limits[0]
        waiting = list(
            itertools.islice((label for label in self._plan.pending() if label not in self.running), max(free, 1))
        )
        if waiting and (self._clock is None or self._clock.remaining > 0):
            for label in waiting[: max(free, 0)]:
                left = seconds if self._clock is None or seconds is None else max(self._clock.remaining, 0)
                self._clock = self._clock or Budget(seconds)
                self.running[label] = pool.submit(Task(self.job, label, left))
            return False
        if self.running:
            return False
        spent = sum(outcome.get("seconds", 0) for outcome in self._plan.done.values())
        self._store.keep_result(self.job, self._outcome(time_limit(seconds or 0) if waiting else None), spent)
        return True

    def _outcome(self, limit: str | None) -> Outcome:
        try:
            return self._plan.outcome(limit)
        except InputError as error:
            return failed(str(error))
