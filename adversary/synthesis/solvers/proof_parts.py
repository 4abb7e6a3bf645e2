"""A proof that no strategy exists, put together from its branches."""

import bz2
import io
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from adversary.base.witnesses.certificates import Proof
from adversary.checkers.container import FORMAT
from adversary.synthesis.solvers.space import Space
from games.rules import STOP, LegalAction, Model, View


class ProofPart(NamedTuple):
    data: bytes  # one bzip2 stream; such streams can be joined end to end
    graphs: tuple[str, ...]
    views: tuple[View, ...]
    lemmas: int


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
    model, version = space.model, 3 if space.model.memory > 1 else 2 if space.sees else 1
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
    first_line = json.dumps(header) + "\n"
    _require_every_branch(first_line, parts)
    data = bz2.compress(first_line.encode()) + b"".join(part.data for part in parts)
    return Proof(tuple(graphs), sum(part.lemmas for part in parts), data)


def _require_every_branch(first_line: str, parts: Sequence[ProofPart]) -> None:
    """This much of the check is quick even for a proof that is too large to be checked at once."""
    from adversary.checkers.proof.clauses import Branch, Claim

    claim = Claim(json.loads(first_line), lambda size: None)
    cases = (json.loads(bz2.BZ2File(io.BytesIO(part.data)).readline()) for part in parts)
    if not claim.covers([Branch(claim, assumed).assumed for _, assumed in cases]):
        raise AssertionError("the solver's proof lacks a branch; please report this")
