"""A proof that no strategy exists, put together from its branches."""

import bz2
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs

from adversary.proof.file import FORMAT, VERSION
from adversary.synthesis.space import Space
from games.rules import STOP, LegalAction, Model, View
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


def view_json(view: View, model: Model) -> list[Any]:
    return [view.color, view.neighbors, *[view.memory] * (model.memory > 1)]


def choice_json(choice: LegalAction, model: Model) -> list[int]:
    return [-1, -1] if choice is STOP else [choice.paint, choice.to, *[choice.memory] * (model.memory > 1)]


def _sketched_json(answer: LegalAction | View, model: Model) -> Any:
    if not isinstance(answer, View):
        return choice_json(answer, model)
    return {"paint": answer.color, "memory": answer.memory} if model.memory > 1 else answer.color


def assemble(space: Space, order: Sequence[View], parts: Sequence[ProofPart]) -> Proof:
    graphs = sorted({code for part in parts for code in part.graphs}, key=lambda code: (len(code), code))
    answers = {view: space.sketched(view) for view in sorted({view for part in parts for view in part.views})}
    model, version = space.model, VERSION if space.model.memory > 1 else 2 if space.sees else 1
    header = {
        "format": FORMAT,
        "version": version,
        "colors": space.colors,
        "recolor": model.recolor,
        **({"memory_states": model.memory} if version > 2 else {}),
        "graphs": graphs,
        "restrictions": sorted(space.restrictions),
        **({"sees": space.sees} if version > 1 else {}),
        "sketch": [
            [*view_json(view, model), _sketched_json(answer, model)]
            for view, answer in answers.items()
            if answer != view
        ],
        "order": [view_json(view, model) for view in order],
    }
    data = bz2.compress(json.dumps(header).encode() + b"\n") + b"".join(part.data for part in parts)
    return Proof(tuple(graphs), sum(part.lemmas for part in parts), data)
