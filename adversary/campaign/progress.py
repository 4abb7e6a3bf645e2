"""One job while a campaign runs: which of its shards are done or at work, and how much of its time is left."""

import functools
import itertools
import math
import time
from collections.abc import Hashable, Iterator
from typing import Any

from adversary.base.plan import Plan
from adversary.base.runtime.budget import complaint_in, is_time_limit, time_limit
from adversary.campaign.encoding import decoded, encoded
from adversary.campaign.executors import Executor, Running
from adversary.campaign.job import Job
from adversary.campaign.shards import Record, Reply, Shard, plan_for
from adversary.campaign.store import Store
from adversary.command_list import command_named
from games.errors import InputError

_GRACE = 60.0  # seconds past a job's limit, after which a shard that hangs is given up


class JobProgress:
    """A job's clock runs while one of its shards is at work, and each shard gets the time that is left."""

    def __init__(self, job: Job, store: Store) -> None:
        self.job, self._store = job, store
        self.running: dict[Hashable, Running] = {}
        self._replies: dict[Hashable, Reply] = {}
        self._parts: dict[Hashable, Any] = {}
        self._stored = store.shards(job)
        self._elapsed, self._looked = 0.0, time.monotonic()
        self._submitted: dict[Hashable, float] = {}  # by piece, the job's clock at that moment

    @functools.cached_property
    def _plan(self) -> Plan[Any, Any, Any]:
        with self.job.unpacked() as inputs:
            return plan_for(self.job, self.job.call(inputs))

    @property
    def _left(self) -> float:
        return math.inf if self.job.limits[0] is None else self.job.limits[0] - self._elapsed

    def _needed(self) -> Iterator[Hashable]:
        """The pieces up to the first that has an error. Those that an earlier run finished are taken in."""
        for piece in self._plan.pieces(self._parts):
            if self._stored and (reply := self._stored.pop(encoded(piece), None)):
                self._take(piece, reply)
            yield piece
            if piece in self._replies and self._replies[piece].error:
                return

    def _take(self, piece: Hashable, reply: Reply) -> None:
        self._replies[piece] = reply
        if reply.part:
            self._parts[piece] = decoded(reply.part, self._plan.part_type)

    def collect(self) -> bool:
        """Take in the shards that have ended; True if there were any."""
        before, self._looked = self._looked, time.monotonic()
        if any(shard.working for shard in self.running.values()):
            self._elapsed += self._looked - before
        overdue = self._left < -_GRACE
        ended = {piece: reply for piece, shard in self.running.items() if (reply := shard.poll())}
        for piece, reply in ended.items():
            del self.running[piece]
            self._elapsed = max(self._elapsed, self._submitted[piece] + reply.seconds)
            try:
                self._store.keep_shard(self.job, encoded(piece), reply)
                self._take(piece, reply)
            except InputError as error:
                self._take(piece, Reply(error=str(error)))
        if ended or overdue:
            self.cancel(keep=set() if overdue else set(self._needed()))
        return bool(ended)

    def cancel(self, keep: set[Hashable]) -> None:
        for piece in self.running.keys() - keep:
            self.running.pop(piece).cancel()

    def launch(self, executor: Executor, free: int) -> bool:
        """Start up to `free` shards. True once the job has its result."""
        if free <= 0 and self.running:
            return False
        try:
            pending = (piece for piece in self._needed() if piece not in self._replies and piece not in self.running)
            waiting = list(itertools.islice(pending, max(free, 1)))
            if waiting and (not self._submitted or self._left > 0):
                for piece in waiting[: max(free, 0)]:
                    self._submitted[piece] = self._elapsed
                    self.running[piece] = executor.submit(Shard(self.job, piece, self._left))
                return False
            if self.running:
                return False
            record = self._record(out_of_time=bool(waiting))
        except InputError as error:
            record = Record.failed(str(error))
        self._store.keep_result(self.job, record, sum(reply.seconds for reply in self._replies.values()))
        return True

    def _record(self, out_of_time: bool) -> Record:
        pieces = [piece for piece in self._needed() if piece in self._replies]
        replies = [self._replies[piece] for piece in pieces]
        if replies and replies[-1].error:
            return Record.failed(replies[-1].error)
        limits = [reply.limit for reply in replies if reply.limit]
        limit = next(iter(limits), None)
        if is_time_limit(limit) if limit else out_of_time:  # a shard knows only its own share
            compiling = max((reply.compiling for reply in replies), default=0)
            limit = time_limit(self.job.limits[0] or 0, compiling, next(filter(None, map(complaint_in, limits)), ""))
        if not (parts := [self._parts[piece] for piece in pieces if piece in self._parts]):
            return Record.stopped(limit)
        whole = self._plan.merge(parts, limit)
        return whole if isinstance(whole, Record) else Record.of(command_named(self.job.command), whole)
