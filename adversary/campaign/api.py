"""`run`."""

import contextlib
import math
import time

import attrs

from adversary.base.runtime.budget import Budget, Progress, parse_memory
from adversary.base.runtime.resources import worker_count
from adversary.campaign.cluster import DaskExecutor
from adversary.campaign.executors import Executor, LocalExecutor
from adversary.campaign.job import Job
from adversary.campaign.progress import JobProgress
from adversary.campaign.reading import Campaign, read_campaign
from adversary.campaign.result import Run
from adversary.campaign.store import DATABASE, open_store
from games.storage import PathLike, require_apart, to_read, to_write, write_atomically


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

    Args:
        campaign (str or path): The TOML file with the jobs.
        out (str or path): The folder that keeps the results. Run again with the same one to resume.
        scheduler (str): The address of a Dask scheduler; without one, local processes do the work.
        seconds (float): The time limit of this run.
        max_memory (int or str): Memory for each shard of the jobs that set no limit of their own, in bytes or as
            in "2G".
        workers (int): How many local processes there are; by default one per core.
        progress (function): Called now and then with a text, and the share that is done or None.
    """
    budget, workers, memory = Budget(seconds, None, progress), worker_count(workers), parse_memory(max_memory)
    title, jobs = read_campaign(campaign := to_read(campaign))
    table, sheet, database = (to_write(out) / name for name in ("results.json", "results.csv", DATABASE))
    needed = {campaign, *(path for job in jobs for saved in job.files.values() for path in saved.known)}
    require_apart([table, sheet, database], needed)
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
                with contextlib.closing(DaskExecutor(scheduler) if scheduler else LocalExecutor(workers)) as executor:
                    _dispatch([JobProgress(job, store) for job in todo.values()], executor, budget)
        result = store.run(set(todo), budget.limit)
        write_atomically(table, result.json_text())
        write_atomically(sheet, result.to_csv())
    return result


def _dispatch(active: list[JobProgress], executor: Executor, budget: Budget) -> None:
    total = len(active)
    try:
        while active:
            budget.check()
            free = executor.capacity() - sum(len(job.running) for job in active)
            moved = False
            for job in list(active):
                before = len(job.running)
                if before or free > 0:
                    moved |= job.collect()
                    if job.launch(executor, free + before - len(job.running)):
                        active.remove(job)
                    free += before - len(job.running)
            names = ", ".join(job.job.name for job in active if job.running)
            budget.progress(f"{total - len(active)} of {total} jobs done; running {names}", 1 - len(active) / total)
            time.sleep(0 if moved else 0.01)
    finally:
        for job in active:
            job.cancel(keep=set())
