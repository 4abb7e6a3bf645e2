"""The result of `verify`."""

import re
import shlex
from collections.abc import Iterator

import attrs

from adversary.base.result import Judgment
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import Counterexample, single_vertex_hint
from adversary.base.wording import count, printable
from games.classes.inclusions import has_method
from games.receipt import Receipt


@attrs.frozen(kw_only=True)
class Verification(Judgment):
    start: str | None  # the one start that was allowed
    graphs: int | None  # the counts are None only if the symbolic engine was asked for, and no formula gives them
    cases: int | None
    states: int
    by_size: dict[int, int | None]  # how many of the graphs have each number of vertices
    counterexample: Counterexample | None
    failing_cases: int | None  # only when all cases are searched
    limit: str | None  # what ended the search early
    read: tuple[Receipt, ...] = ()  # what was read from files
    _whole_sizes: bool = attrs.field(default=False, eq=False, repr=False)  # no size in `by_size` is covered in part

    def __str__(self) -> str:
        starts = "every start" if self.start is None else f"start {self.start}"
        if self.verdict is Verdict.HOLDS:
            lines = [
                f"holds: {self._subject} wins on {self.on}, from {starts}, against every adversary.",
                f"Covered: {self._covered()}. Nothing is claimed for other graphs.",
                *self._way_to_all_sizes(),
            ]
        elif self.counterexample is None:
            lines = [f"unknown: {self.limit}.", f"Covered so far, without a loss: {self._covered()}."]
            if self._whole_sizes and self.by_size:
                lines.append(f"The largest size that was covered is {max(self.by_size)}.")
        else:
            lines = [f"refuted: {self._subject} loses on {self.on}.", f"Searched: {self._covered()}."]
            lines += single_vertex_hint(self.counterexample, self.on)
            if self.failing_cases is not None:
                lines.append(f"{'At least ' if self.limit else ''}{self.failing_cases:,} of those cases fail.")
            if self.limit:
                lines.append(f"The search ended early: {self.limit}.")
        text = "\n".join(map(printable, [*lines, *map(str, self.read)]))
        return f"{text}\n\n{self.counterexample}" if self.counterexample else text

    def _way_to_all_sizes(self) -> Iterator[str]:
        name, _, sizes = self.on.rpartition(":")
        is_one_class = not self.read and re.fullmatch(r"\d*\.\.\d+|\d+", sizes)
        if self.start is None and is_one_class and ":" not in name and has_method(name):
            whole = f"{name}:2.." if sizes.startswith("2..") else name
            arguments = [self.strategy, whole, *["--recolor"] * self.recolor]
            yield f"For all sizes, try: adversary prove {shlex.join(arguments)}"

    def _covered(self) -> str:
        sizes = ""
        if self.by_size:
            low, high = min(self.by_size), max(self.by_size)
            sizes = f" of {low} to {high} vertices" if low < high else f" of {count(high, 'vertex')}"
            if self.limit and not self._whole_sizes:
                if self.graphs is None:
                    sizes += f" (perhaps not all of those with {high})"
                elif low < high:
                    sizes += f" ({self.by_size[high]:,} of them with {high})"
        if self.graphs is None or self.cases is None:
            return f"{'graphs' + sizes + ', uncounted' if sizes else 'no size'}, {count(self.states, 'state')}"
        return f"{count(self.graphs, 'graph')}{sizes}, {count(self.cases, 'case')}, {count(self.states, 'state')}"
