"""Iterators and standard input give each graph once. A second search of one would miss those that are gone."""

import collections
import weakref
from collections.abc import Callable, Iterator
from typing import TypeVar

from games.errors import InputError
from games.graph import Graph

Stream = TypeVar("Stream")
Reader = Callable[[Callable[[], None]], Iterator[Graph]]  # given a function to call while it waits
_COMPARED = 10_000  # graphs at the beginning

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


def checked_restarts(read: Reader) -> Reader:
    """A collection or a function may only wrap an iterator. Then a second reading goes on where the first ended."""
    seen: list[int] = []

    def checked(tick: Callable[[], None]) -> Iterator[Graph]:
        count = 0
        for graph in read(tick):
            if count == len(seen) < _COMPARED:
                seen.append(hash(graph))
            elif count < len(seen) and seen[count] != hash(graph):
                break
            count += 1
            yield graph
        if count < len(seen):
            raise InputError(
                "the given graphs are not those that they were when read before. To use them twice, give a list."
            )

    return checked
