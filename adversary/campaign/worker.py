"""A local worker process: shards come pickled on standard input, and replies go back on standard output."""

import os
import pickle
import queue
import sys
import threading

from adversary.campaign.shards import Shard, run_shard


def main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # a strategy may print
    sys.stdout = sys.stderr
    shards: queue.SimpleQueue[Shard] = queue.SimpleQueue()

    def listen() -> None:
        """The input ends when the parent does, even by kill -9, and then the work must end too."""
        try:
            while True:
                shards.put(pickle.load(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(run_shard(shards.get()), replies)
        replies.flush()


if __name__ == "__main__":
    main()
