"""A local worker process: shards come pickled on standard input, and replies go back on standard output."""

import contextlib
import functools
import os
import pickle
import queue
import sys
import threading
import time
from collections.abc import Callable
from typing import NoReturn

from adversary.base.runtime import watchdog
from adversary.base.runtime.budget import overdue
from adversary.base.runtime.processes import end_descendants
from adversary.campaign.shards import Reply, Shard, run_shard


def watchdog_for(shard: Shard, give_up: Callable[[BaseException], None] = lambda error: None) -> watchdog.Watchdog:
    """A strategy may also hang outside of the shard's search, as its file is loaded."""
    return watchdog.Watchdog(shard.seconds, overdue(shard.seconds or 0, time.monotonic()), give_up)


def main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # a strategy may print
    sys.stdout = sys.stderr
    if hasattr(os, "register_at_fork"):  # the parent learns of this process's end only when the pipe is closed
        os.register_at_fork(after_in_child=functools.partial(os.dup2, 0, replies.fileno(), inheritable=False))
    shards: queue.SimpleQueue[Shard] = queue.SimpleQueue()

    def listen() -> None:
        """The input ends when the parent does, even by kill -9, and then the work must end too."""
        try:
            while True:
                shards.put(pickle.load(requests))
        finally:
            _leave()

    def answer(reply: Reply) -> None:
        """After a call was broken off, the process is not fit for another shard."""
        pickle.dump((reply, not watchdog.broke_off.is_set()), replies)
        replies.flush()

    def give_up(error: BaseException) -> None:
        watchdog.broke_off.set()
        answer(Reply(limit=str(error), seconds=time.monotonic() - began))
        threading.Event().wait()  # for the parent to end it

    threading.Thread(target=listen, daemon=True).start()
    while True:
        shard, began = shards.get(), time.monotonic()
        with watchdog_for(shard, give_up):
            reply = run_shard(shard)
        answer(reply)


def _leave() -> NoReturn:
    with contextlib.suppress(Exception):
        end_descendants(os.getpid(), compiler=False)
    os._exit(0)


if __name__ == "__main__":
    main()
