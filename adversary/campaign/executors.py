"""What a place to run shards must offer, and the one that runs them in local processes."""

import contextlib
import os
import pickle
import signal
import subprocess
import threading
from typing import Protocol

from adversary.base.runtime.budget import interrupted
from adversary.base.runtime.processes import ENDING_SIGNALS, end_descendants, python_command
from adversary.campaign.shards import Reply, Shard
from games.classes.programs import own_group

_KILLED = -getattr(signal, "SIGKILL", 9)  # the status of a killed process; on Windows no status is negative


class Running(Protocol):
    @property
    def working(self) -> bool:
        """False while it waits for a worker."""

    def poll(self) -> Reply | None: ...

    def cancel(self) -> None: ...


class Executor(Protocol):
    def capacity(self) -> int: ...

    def submit(self, shard: Shard) -> Running: ...

    def close(self) -> None: ...


class LocalExecutor:
    """Plain subprocesses: unlike those of multiprocessing, they do not run the user's script again."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self.idle: list[subprocess.Popen[bytes]] = []

    def capacity(self) -> int:
        return self._workers

    def submit(self, shard: Shard) -> Running:
        return _LocalRun(self, shard)

    def close(self) -> None:
        while self.idle:
            _end(self.idle.pop())


def _spawn() -> subprocess.Popen[bytes]:
    command = python_command("adversary.campaign.worker")
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, **own_group())


def _kill(process: subprocess.Popen[bytes]) -> None:
    """With all that its strategies have started."""
    if process.poll() is None:
        end_descendants(process.pid, compiler=interrupted.is_set())
    process.kill()
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):  # which also reaches those whose parent has died
            os.killpg(process.pid, -_KILLED)


def _end(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError), process:
        _kill(process)


class _LocalRun:
    working = True

    def __init__(self, executor: LocalExecutor, shard: Shard) -> None:
        self._executor, self._shard, self._retried = executor, shard, False
        self._start(executor.idle.pop() if executor.idle else _spawn())

    def _start(self, process: subprocess.Popen[bytes]) -> None:
        self._process, self._reply = process, list[tuple[Reply, bool]]()
        self._thread = threading.Thread(target=self._converse, daemon=True)
        self._thread.start()

    def _converse(self) -> None:
        assert self._process.stdin and self._process.stdout
        with contextlib.suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
            pickle.dump(self._shard, self._process.stdin)
            self._process.stdin.flush()
            self._reply.append(pickle.load(self._process.stdout))

    def poll(self) -> Reply | None:
        if self._thread.is_alive():
            return None
        if self._reply:
            reply, is_fit = self._reply[0]
            if is_fit:
                self._executor.idle.append(self._process)
            else:
                _end(self._process)
            return reply
        _end(self._process)
        if self._retried and self._process.returncode == _KILLED:
            return Reply(limit="its worker was killed twice, most likely for lack of memory")
        if self._retried and -self._process.returncode in ENDING_SIGNALS:
            return Reply(limit=f"its worker was ended twice, by {signal.Signals(-self._process.returncode).name}")
        if self._retried:
            return Reply(error=f"its worker died twice, with status {self._process.returncode}. Check the strategy.")
        self._retried = True
        self._start(_spawn())
        return None

    def cancel(self) -> None:
        _kill(self._process)
        self._thread.join()
        with contextlib.suppress(OSError), self._process:
            pass  # closes the pipes, and waits
