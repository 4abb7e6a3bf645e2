"""A proof that no strategy exists, put together from its branches."""

import bz2
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs

from adversary.proof.file import FORMAT, VERSION
from adversary.synthesis.space import Space
from games.rules import STOP, LegalAction, View
from games.storage import PathLike, write_atomically


class ProofPart(NamedTuple):
    data: bytes  # one bzip2 stream; such streams can be joined end to end
    graphs: tuple[str, ...]
    views: tuple[View, ...]
    lemmas: int


@attrs.frozen
class Proof:
    """`graphs` are the graph6 codes of those that the argument uses. `bytes(proof)` is the file's content."""

    graphs: tuple[str, ...]
    lemmas: int
    _data: bytes = attrs.field(repr=False)

    def __bytes__(self) -> bytes:
        return self._data

    def save(self, path: PathLike) -> None:
        write_atomically(path, self._data)

    def to_json(self) -> dict[str, Any]:
        return {"graphs": list(self.graphs), "lemmas": self.lemmas, "bytes": len(self._data)}


def choice_json(choice: LegalAction) -> list[int]:
    return [-1, -1] if choice is STOP else list(choice)


def assemble(space: Space, order: Sequence[View], parts: Sequence[ProofPart]) -> Proof:
    graphs = sorted({code for part in parts for code in part.graphs}, key=lambda code: (len(code), code))
    answers = {view: space.sketched(view) for view in sorted({view for part in parts for view in part.views})}
    header = {
        "format": FORMAT,
        "version": VERSION if space.sees else 1,
        "colors": space.colors,
        "recolor": space.model.recolor,
        "graphs": graphs,
        "restrictions": sorted(space.restrictions),
        **({"sees": space.sees} if space.sees else {}),
        "sketch": [
            [view.color, view.neighbors, answer.color if isinstance(answer, View) else choice_json(answer)]
            for view, answer in answers.items()
            if answer != view
        ],
        "order": [[view.color, view.neighbors] for view in order],
    }
    data = bz2.compress(json.dumps(header).encode() + b"\n") + b"".join(part.data for part in parts)
    return Proof(tuple(graphs), sum(part.lemmas for part in parts), data)
