"""How a command's work is cut into pieces that run apart, and how their results are put together."""

import abc
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import attrs

from adversary.base.runtime.budget import is_time_limit
from games.classes.enumeration import CATALOG_SIZE
from games.set_kinds import ClassRange, GraphSet, WholeClass

_MOST_PIECES, _MOST_RANGES, _WAITING = 4096, 16, 256


class Limited(Protocol):
    @property
    def limit(self) -> str | None: ...


Piece = TypeVar("Piece", bound=Hashable)
Part = TypeVar("Part", bound=Limited)
Whole = TypeVar("Whole", covariant=True)


class Call(NamedTuple):
    """The arguments of a command's function. Its strategies and graphs are loaded."""

    graphs: GraphSet  # without sources, if it is about a whole class
    others: Mapping[str, Any]
    whole: WholeClass | None = None

    def within(self, seconds: float | None) -> dict[str, Any]:
        return {**self.others, "seconds": seconds}


class Plan(abc.ABC, Generic[Piece, Part, Whole]):
    """Each process makes its own from the same call. Pieces and parts are frozen data, which a campaign stores.

    The whole must follow from the parts in the order of their pieces, and never from which finished first.
    """

    part_type: type[Part]

    @abc.abstractmethod
    def pieces(self, done: Mapping[Piece, Part]) -> Iterator[Piece]:
        """Those that the result needs, as far as the finished ones tell."""

    @abc.abstractmethod
    def run(self, piece: Piece, seconds: float | None) -> Part: ...

    @abc.abstractmethod
    def merge(self, parts: Sequence[Part], limit: str | None) -> Whole:
        """From at least one part. With a limit, some are missing or unfinished."""


def derived_seed(seed: int, piece: int) -> int:
    """The first piece has the job's seed. Jobs with nearby seeds share none."""
    return (seed + piece * 1_000_003) % 2**63 if piece else seed


def open_ended(pieces: Iterable[Piece], done: Mapping[Piece, Part], settles: Callable[[Part], bool]) -> Iterator[Piece]:
    """Of endless pieces, enough for every worker. They end with one that settles the job, or that had no room.

    The job's clock ends them too, and those at work are then still wanted for what they have found.
    """
    waiting = 0
    for piece in pieces:
        yield piece
        part = done.get(piece)
        waiting += part is None
        if waiting == _WAITING or (
            part is not None and (settles(part) or (part.limit and not is_time_limit(part.limit)))
        ):
            return


class Slice(NamedTuple):
    """A piece of a set: one of its sources, and for a class some of its sizes and a share of their members."""

    source: int
    low: int = 0
    high: int = 0
    residue: int = 0
    modulus: int = 1

    def of(self, chosen: GraphSet) -> GraphSet:
        source = chosen.sources[self.source]
        if isinstance(source, ClassRange):
            source = attrs.evolve(source, low=self.low, high=self.high, shard=(self.residue, self.modulus))
        return GraphSet((source,), may_be_empty=True)


def slices(chosen: GraphSet, wanted: int | None) -> list[Slice]:
    """Smallest first. `wanted` is the number of slices for a class's largest size."""
    found = (
        piece
        for index, source in enumerate(chosen.sources)
        for piece in (_class_slices(index, source, wanted) if isinstance(source, ClassRange) else [Slice(index)])
    )
    return sorted(found, key=lambda piece: piece.low)


def _class_slices(index: int, source: ClassRange, wanted: int | None) -> Iterator[Slice]:
    low, high = source.low, source.high
    if not source.graph_class.contains:  # a family, with few graphs of each size; a grammar builds on the smaller ones
        step = -(-(high - low + 1) // (wanted or (1 if source.grammar else _MOST_RANGES)))
        yield from (Slice(index, n, min(n + step - 1, high)) for n in range(low, high + 1, step))
        return
    dense = source.name in ("all", "planar")
    small = min(high - 1 if wanted else CATALOG_SIZE - 1 if dense else high, high, 10)
    if low <= small:
        yield Slice(index, low, small)
    for n in range(max(low, small + 1), high + 1):
        usual = 4 * 16 ** (n - CATALOG_SIZE) if dense else 2 ** min(n - 10, 20)
        count = wanted or min(usual, 16 if source.graph_class.build else _MOST_PIECES)
        yield from (Slice(index, n, n, residue, count) for residue in range(count))
