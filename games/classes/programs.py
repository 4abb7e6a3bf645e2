"""Running another program, such as geng, so that it never outlives the search."""

import contextlib
import os
import subprocess
from collections.abc import Iterator
from typing import Any

_SHELL = "/bin/sh"


def own_group() -> dict[str, Any]:
    """What `Popen` needs to start a program that the terminal's Ctrl-C does not reach."""
    if hasattr(os, "setpgid"):
        return {"process_group": 0}
    return {"creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)}


@contextlib.contextmanager
def started(command: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """A program that ends with this block, or with this process, even on kill -9.

    A shell waits for our end of its input to close, and then kills its process group, which the program has
    joined. That group is not the terminal's, so Ctrl-C reaches the search and not the program.
    Without such a shell, as on Windows, the program outlives a killed search until it next writes.
    """
    with contextlib.ExitStack() as stack:
        group = own_group()
        if "process_group" in group and os.path.exists(_SHELL):
            guard = subprocess.Popen([_SHELL, "-c", "read _; kill -9 0"], stdin=subprocess.PIPE, **group)
            stack.enter_context(guard)
            stack.callback(guard.kill)
            group = {"process_group": guard.pid}
        process = stack.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL, **options, **group))
        stack.callback(process.kill)
        yield process
