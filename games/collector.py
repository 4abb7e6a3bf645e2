"""Python's collector of reference cycles."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """For work that keeps millions of small tuples, which the collector would search again and again."""
    if was_running := gc.isenabled():  # only then, or a race with another thread's pause could leave it off for good
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
