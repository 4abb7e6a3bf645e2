"""The container of a proof: one JSON value to a line, packed with bzip2 or not at all."""

import bz2
import io
import json
from collections.abc import Callable, Iterator
from typing import Any

from games.errors import InputError

FORMAT, VERSION = "adversary-proof", 1
MAX_LINE, MAX_UNPACKED = 16 * 2**20, 4 * 2**30
_MOST_PACKING = 1000  # a real proof unpacks to a few dozen times its size at most


class OversizeError(Exception):
    """Not an error of value, so that it passes through the checker."""


class DamagedError(Exception):
    """The container breaks off, or holds something other than JSON."""


def is_proof(data: bytes) -> bool:
    return data.startswith(b"BZh") or FORMAT.encode() in data[:40]


def values(data: bytes, spend: Callable[[int], None]) -> Iterator[Any]:
    """The header, and then the steps. `spend` is told the bytes that each line will take."""
    stream = io.BufferedReader(bz2.BZ2File(io.BytesIO(data)) if data.startswith(b"BZh") else io.BytesIO(data))
    left = min(MAX_UNPACKED, _MOST_PACKING * len(data) + MAX_LINE)
    try:
        while line := stream.readline(MAX_LINE + 1):
            left -= len(line)
            if len(line) > MAX_LINE or left < 0:
                raise OversizeError
            spend(6 * len(line))
            yield json.loads(line)
    except (EOFError, OSError, ValueError, RecursionError):
        raise DamagedError("the file is cut short or damaged") from None


def oversize() -> InputError:
    return InputError(
        f"the proof unpacks beyond the limit ({MAX_LINE // 2**20} MiB a line, {MAX_UNPACKED // 2**30} GiB in all, "
        f"{_MOST_PACKING} times its size). Give a file that --proof wrote."
    )
