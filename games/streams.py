"""Iterators and standard input give each graph once. A second search of one would miss those that are gone."""

import collections
import weakref
from typing import TypeVar

from games.errors import InputError

Stream = TypeVar("Stream")

_begun: weakref.WeakValueDictionary[int, object] = weakref.WeakValueDictionary()
_begun_lately: collections.deque[object] = collections.deque(maxlen=256)  # those that allow no weak reference


def unread(stream: Stream, name: str) -> Stream:
    """The stream, if no search has read from it yet."""
    if id(stream) in _begun or any(stream is other for other in list(_begun_lately)):
        raise InputError(
            f"{name} has been read before, and the graphs that it gave then are gone. "
            "To use them twice, give a list, a file, or a function that makes them anew."
        )
    try:
        _begun[id(stream)] = stream
    except TypeError:
        _begun_lately.append(stream)
    return stream
