"""Running shards on a Dask cluster."""

import contextlib
import threading
import time
import uuid
from asyncio import CancelledError
from typing import Any

from adversary.base.runtime.budget import LimitReached, supervisor
from adversary.campaign.shards import Reply, Shard, run_shard
from adversary.campaign.worker import watchdog_for
from games.errors import InputError
from games.text import log

_BEAT, _SILENCE = 0.5, 3.0  # seconds between a shard's signs of life, and without one before it counts as waiting
_PATIENCE = 5.0  # seconds in which nothing runs, before the user is told
_MEMORY_SHARE = 0.75  # of a worker's limit; Dask pauses the worker at 0.8, and kills it at 0.95


class DaskExecutor:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                '--scheduler needs Dask; install the extra with pip install ".[cluster]" in the clone.'
            ) from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask scheduler answers at {address} ({error}); start one, or leave out --scheduler."
            ) from None
        self._address, self._topic = address, f"adversary-{uuid.uuid4().hex}"
        self._threads, self._next_look = 1, 0.0
        self._beats: dict[str, float] = {}  # by shard, when it was last heard of
        self._last_beat, self._told = time.monotonic(), False
        self._client.subscribe_topic(self._topic, self._hear)

    def _hear(self, event: tuple[float, str]) -> None:
        self._last_beat = self._beats[event[1]] = time.monotonic()
        self._told = False

    def capacity(self) -> int:
        if self._client.status != "running":
            raise LimitReached("the Dask scheduler was lost")
        if time.monotonic() > self._next_look:
            with contextlib.suppress(OSError):
                self._threads = sum(self._client.nthreads().values())
            self._next_look = time.monotonic() + 1
        if not self._told and (not self._threads or time.monotonic() > self._last_beat + _PATIENCE):
            self._told = True
            log.warning("Waiting for a free Dask worker at %s. This does not count as any job's time.", self._address)
        return max(self._threads, 1)

    def submit(self, shard: Shard) -> "_DaskRun":
        return _DaskRun(self._client.submit(_supervised, shard, self._topic, pure=False), self._beats)

    def close(self) -> None:
        self._client.close()


class _DaskRun:
    """Dask itself runs a task again when its worker is lost."""

    def __init__(self, future: Any, beats: dict[str, float]) -> None:
        self._future, self._beats = future, beats

    @property
    def working(self) -> bool:
        return self._future.key in self._beats and time.monotonic() < self._beats[self._future.key] + _SILENCE

    def poll(self) -> Reply | None:
        from distributed import KilledWorker

        if self._future.status in ("pending", "lost"):
            return None
        try:
            reply: Reply = self._future.result(timeout=5)
        except TimeoutError:  # its worker died with the result, and it is being made again
            return None
        except KilledWorker:
            return Reply(limit="every Dask worker that ran it was killed, most likely for lack of memory")
        except (Exception, CancelledError) as error:
            return Reply(error=f"the cluster could not run it: {error!r}. Check that the workers have this release.")
        return reply

    def cancel(self) -> None:
        with contextlib.suppress(Exception):
            self._future.cancel()


def _supervised(shard: Shard, topic: str) -> Reply:
    """On a worker. Dask never stops a task that has begun, so the search asks whether it is still wanted."""
    import psutil
    from distributed import get_worker

    worker, ended = get_worker(), threading.Event()
    key, limit = worker.get_current_task(), worker.memory_manager.memory_limit
    watchdog = watchdog_for(shard)

    def is_canceled() -> bool:
        return getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled"

    def supervise(size: int) -> None:
        if is_canceled():
            raise LimitReached("canceled")
        if limit and psutil.Process().memory_info().rss + size > _MEMORY_SHARE * limit:
            raise LimitReached(f"the Dask worker's memory, {limit / 2**20:.4g} MiB, ran out")

    def beat() -> None:
        worker.log_event(topic, key)
        while not ended.wait(_BEAT):
            worker.log_event(topic, key)
            if is_canceled():
                watchdog.expire()

    threading.Thread(target=beat, daemon=True).start()
    before = supervisor.set(supervise)
    try:
        with watchdog:
            return run_shard(shard)
    finally:
        supervisor.reset(before)
        ended.set()
