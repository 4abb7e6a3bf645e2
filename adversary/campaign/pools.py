"""Where shards run: in local processes, or on a Dask cluster."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time
from asyncio import CancelledError
from pathlib import Path
from typing import Any, Protocol

from adversary.budget import LimitReached
from adversary.campaign.shards import Outcome, Task, failed, run_shard
from games.errors import InputError


class Running(Protocol):
    def poll(self) -> Outcome | None: ...

    def cancel(self) -> None: ...


class Pool(Protocol):
    def capacity(self) -> int: ...

    def submit(self, task: Task) -> Running: ...

    def close(self) -> None: ...


class LocalPool:
    """Plain subprocesses: unlike those of multiprocessing, they do not run the user's script again."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self.idle: list[subprocess.Popen[bytes]] = []

    def capacity(self) -> int:
        return self._workers

    def submit(self, task: Task) -> Running:
        return _LocalRun(self, task)

    def close(self) -> None:
        while self.idle:
            _end(self.idle.pop())


def _spawn() -> subprocess.Popen[bytes]:
    start = "import sys; sys.path.insert(0, sys.argv[1]); from adversary.campaign.worker import main; main()"
    command = [sys.executable, "-P", "-c", start, str(Path(__file__).parents[2])]
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, process_group=0)


def _end(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError), process:
        process.kill()


class _LocalRun:
    def __init__(self, pool: LocalPool, task: Task) -> None:
        self._pool, self._task, self._retried = pool, task, False
        self._start(pool.idle.pop() if pool.idle else _spawn())

    def _start(self, process: subprocess.Popen[bytes]) -> None:
        self._process, self._outcome = process, list[Outcome]()
        self._thread = threading.Thread(target=self._converse, daemon=True)
        self._thread.start()

    def _converse(self) -> None:
        assert self._process.stdin and self._process.stdout
        with contextlib.suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            pickle.dump(self._task, self._process.stdin)
            self._process.stdin.flush()
            self._outcome.append(pickle.load(self._process.stdout))

    def poll(self) -> Outcome | None:
        if self._thread.is_alive():
            return None
        if self._outcome:
            self._pool.idle.append(self._process)
            return self._outcome[0]
        _end(self._process)
        if self._retried:
            return failed(
                f"its worker died twice, with status {self._process.returncode}. Check the strategy and the memory."
            )
        self._retried = True
        self._start(_spawn())
        return None

    def cancel(self) -> None:
        self._process.kill()
        self._thread.join()
        _end(self._process)


class DaskPool:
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
        self._threads, self._next_look = 1, 0.0

    def capacity(self) -> int:
        if self._client.status != "running":
            raise LimitReached("the Dask scheduler was lost")
        if time.monotonic() > self._next_look:
            with contextlib.suppress(OSError):
                self._threads = max(1, sum(self._client.nthreads().values()))
            self._next_look = time.monotonic() + 1
        return self._threads

    def submit(self, task: Task) -> Running:
        return _DaskRun(self._client.submit(run_shard, task, pure=False))

    def close(self) -> None:
        self._client.close()


class _DaskRun:
    """Dask itself runs a task again when its worker is lost."""

    def __init__(self, future: Any) -> None:
        self._future = future

    def poll(self) -> Outcome | None:
        if self._future.status in ("pending", "lost"):
            return None
        try:
            outcome: Outcome = self._future.result(timeout=5)
        except TimeoutError:  # its worker died with the result, and it is being made again
            return None
        except (Exception, CancelledError) as error:
            return failed(f"the cluster could not run it: {error!r}. Check that the workers have this release.")
        return outcome

    def cancel(self) -> None:
        with contextlib.suppress(Exception):
            self._future.cancel()
