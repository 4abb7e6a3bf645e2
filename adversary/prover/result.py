"""The result of `prove`."""

from typing import Any

import attrs

from adversary.base.result import Judgment
from adversary.base.runtime.budget import complaint_in
from adversary.base.witnesses.certificates import Theorem
from adversary.base.witnesses.play import Counterexample, single_vertex_hint
from adversary.base.wording import count, printable
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS


@attrs.frozen(kw_only=True)
class Proving(Judgment):
    theorem: Theorem | None  # accepted by the checker
    counterexample: Counterexample | None
    smallest: bool  # whether every member with fewer vertices than the counterexample is won
    reach: int | None  # every member with at most this many vertices is won; None if all are
    obstacle: str | None  # where the proof broke
    situation: tuple[str, ...]  # the abstract position at which it did
    limit: str | None
    _direct: str | None = None  # the name of a theorem about this strategy that is proved directly in Coq

    def to_json(self) -> dict[str, Any]:
        if not self._direct:
            return super().to_json()
        return super().to_json() | {
            "in_coq": {"name": self._direct, "statement": DIRECT_THEOREMS[self._direct].sentence}
        }

    def __str__(self) -> str:
        hung = complaint_in(self.limit or "")
        if self.theorem:
            lines = [f"proved: {self._subject} wins on {self.on}, at every size.", *self._about(self.theorem)]
        elif self.counterexample:
            lines = [
                f"refuted: {self._subject} loses on {self.on}.",
                "No member with fewer vertices fails." if self.smallest else f"A smaller one may exist. {self._held()}",
                *single_vertex_hint(self.counterexample, self.on),
                *[f"Shrinking ended early: {self.limit}."] * bool(self.limit),
            ]
        else:
            lines = [
                f"unknown: {self._subject} is neither proved nor refuted on {self.on}: {self.limit}.",
                self._held(),
            ]
            lines += [self.obstacle or "The proof was not finished" + "; more time may settle it" * (not hung) + "."]
            lines += [f"    {line}" for line in self.situation]
        text = "\n".join(map(printable, lines))
        return "\n\n".join(map(str, filter(None, [text, self.counterexample, self._about_coq()])))

    def _about_coq(self) -> str | None:
        return self._direct and (
            f"Apart from this search, the package has a proof in Coq that {DIRECT_THEOREMS[self._direct].sentence}\n"
            f"This run has not checked it. `adversary check {self._direct} --coq` does, "
            f"and `adversary export {self._direct} --out DIR` writes it for `make`."
        )

    def _about(self, theorem: Theorem) -> list[str]:
        size = f"{count(theorem.positions, 'position')} in {count(len(bytes(theorem)), 'byte')}"
        return [f"Theorem: {theorem}", f"The checker accepts its certificate of {size}."]

    def _held(self) -> str:
        return (
            f"It holds on every member of up to {count(self.reach, 'vertex')}."
            if self.reach
            else "No size was exhausted."
        )
