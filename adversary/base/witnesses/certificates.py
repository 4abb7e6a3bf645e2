"""Proofs and theorems, as results hold them. `bytes` gives the content of the file."""

from typing import Any

import attrs

from games.storage import PathLike, write_atomically


class _Certificate:
    __slots__ = ()
    _data: bytes

    def __bytes__(self) -> bytes:
        return self._data

    def save(self, path: PathLike) -> None:
        write_atomically(path, self._data)


@attrs.frozen
class Proof(_Certificate):
    """That no strategy wins on all of `graphs`, which are the graph6 codes of those that the argument uses."""

    graphs: tuple[str, ...]
    lemmas: int  # for any memory: the sets of states in which the adversary keeps the agent
    _data: bytes = attrs.field(repr=False)
    any_memory: bool = attrs.field(default=False, kw_only=True)  # whether it holds for every number of states

    def to_json(self) -> dict[str, Any]:
        fields = {"graphs": list(self.graphs), "lemmas": self.lemmas, "bytes": len(self._data)}
        return fields | {"any_memory": True} if self.any_memory else fields


@attrs.frozen
class Theorem(_Certificate):
    """That a strategy wins on all members of a class."""

    statement: str
    on: str  # the class, which may be larger than the one that was asked for
    positions: int
    _data: bytes = attrs.field(repr=False)

    def __str__(self) -> str:
        return self.statement

    def to_json(self) -> dict[str, Any]:
        return {"statement": self.statement, "on": self.on, "positions": self.positions, "bytes": len(self._data)}
