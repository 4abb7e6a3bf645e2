"""Running tasks on threads, with the results in the order of the tasks."""

import collections
import queue
import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, wait
from typing import TypeVar

from adversary.base.runtime.budget import Budget

Task = TypeVar("Task")
Result = TypeVar("Result")


def in_order(
    tasks: Iterable[Task],
    work: Callable[[int, Task], Result],
    workers: int,
    budget: Budget,
    idle: Callable[[], None] = lambda: None,
) -> Generator[Result, None, None]:
    """Yield `work(worker, task)` for each task. An error, also one in reading the tasks, keeps its place.

    The threads are daemons, unlike an executor's, so that a limit or Ctrl-C never waits for the compiler
    or for a strategy that hangs. They stop soon after `budget` ends.
    """
    todo: queue.SimpleQueue[tuple[Task, Future[Result]] | None] = queue.SimpleQueue()
    pending: collections.deque[Future[Result]] = collections.deque()
    threads = 0

    def serve(worker: int) -> None:
        while item := todo.get():
            task, future = item
            try:
                budget.check()
                future.set_result(work(worker, task))
            except BaseException as error:
                future.set_exception(error)

    def oldest() -> Result:
        while not wait([pending[0]], timeout=0.1).done:
            budget.check()
            idle()
        return pending.popleft().result()

    try:
        source = iter(tasks)
        while True:
            future: Future[Result] = Future()
            try:
                todo.put((next(source), future))
            except StopIteration:
                break
            except Exception as error:
                future.set_exception(error)
                pending.append(future)
                break
            pending.append(future)
            if threads < workers:
                (thread := threading.Thread(target=serve, args=(threads,), daemon=True)).start()
                budget.enlist(thread)
                threads += 1
            while pending and (len(pending) > 8 * workers or pending[0].done()):
                yield oldest()
        while pending:
            yield oldest()
    finally:
        for _ in range(threads):
            todo.put(None)
