"""The container of a proof or a theorem: one JSON value to a line, packed with bzip2 or not at all."""

import bz2
import contextlib
import io
import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from adversary.checkers.rejection import RejectedError
from games.errors import InputError, excerpt

FORMAT, VERSION = "adversary-proof", 4  # a proof is written as the oldest version that can state its claim
ANY_MEMORY_VERSION = 4
MAX_LINE, MAX_UNPACKED = 16 * 2**20, 4 * 2**30
_MOST_PACKING = 1000  # a real proof unpacks to a few dozen times its size at most
_BLANK = " \t\n\f\x1a\ufeff"  # also the marks that some editors put at the ends of a file


class OversizeError(Exception):
    """Not an error of value, so that it passes through the checker."""


class DamagedError(Exception):
    """The container breaks off, or holds something other than JSON."""


def kind_of(data: bytes) -> str | None:
    """Whether it is a "proof" or a "theorem". A packed file that does not say is taken for a damaged proof."""
    try:
        head = bz2.BZ2Decompressor().decompress(data, MAX_LINE) if data.startswith(b"BZh") else data[:MAX_LINE]
    except OSError:
        head = b""
    text = head.decode(json.detect_encoding(head), "replace").lstrip()
    if named := re.search(r'"format"\s*:\s*"adversary-(proof|theorem)"', re.split("[\r\n]", text, maxsplit=1)[0]):
        return named[1]
    # A file that was laid out over more lines, or that begins with damage, is still told from a play.
    if named := re.search("adversary-(proof|theorem)", text[:60]):
        return named[1]
    return "proof" if data.startswith(b"BZh") else None


def require_version(fields: dict[str, Any], newest: int) -> None:
    if fields.get("version") not in range(1, newest + 1):
        known = "1 to " * (newest > 1) + str(newest)
        raise InputError(f"it has version {excerpt(fields.get('version'))}, and this release reads {known}; upgrade.")


@contextlib.contextmanager
def opened(data: bytes, spend: Callable[[int], None]) -> Iterator[tuple[dict[str, Any], Iterator[Any]]]:
    """The header, which is empty if the first line is none, and the further lines."""
    try:
        header = next(lines := values(data, spend), None)
        yield header if isinstance(header, dict) else {}, lines
    except DamagedError:
        raise RejectedError("the file is cut short or damaged") from None
    except OversizeError:
        raise InputError(
            f"the file unpacks beyond the limit ({MAX_LINE // 2**20} MiB a line, {MAX_UNPACKED // 2**30} GiB in all, "
            f"{_MOST_PACKING} times its size). Give a file that --proof or --save wrote."
        ) from None


def values(data: bytes, spend: Callable[[int], None]) -> Iterator[Any]:
    """The header, and then the steps. `spend` is told the bytes that each line will take.

    An editor may have changed the encoding and the line ends, and added blank lines.
    """
    stream = io.BufferedReader(bz2.BZ2File(io.BytesIO(data)) if data.startswith(b"BZh") else io.BytesIO(data))
    left = min(MAX_UNPACKED, _MOST_PACKING * len(data) + MAX_LINE)
    try:
        text = io.TextIOWrapper(stream, json.detect_encoding(stream.peek(4)))
        while line := text.readline(MAX_LINE + 1):
            left -= len(line)
            if len(line) > MAX_LINE or left < 0:
                raise OversizeError
            spend(6 * len(line))
            if value := line.strip(_BLANK):
                yield json.loads(value)
    except (EOFError, OSError, ValueError, RecursionError):
        raise DamagedError from None


def no_witness() -> InputError:
    return InputError("this is no counterexample, play, proof or theorem. Give a file that --save or --proof wrote.")
