"""The results of `synthesize`, `repair` and `bound`."""

from typing import Any

import attrs

from adversary.base.result import Result
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Proof, Theorem
from adversary.base.witnesses.narration import action_text, view_text
from adversary.base.witnesses.play import action_json, view_json
from adversary.base.wording import (
    ANY_MEMORY,
    FOLDED_STAYS,
    MemoryCount,
    aligned,
    conditions,
    count,
    graphs_in_words,
    model_text,
    printable,
)
from adversary.synthesis.finishing import Beyond
from games.receipt import Receipt
from games.rules import Action, View
from strategies.rules import Rules


@attrs.frozen(kw_only=True)
class Synthesis(Result):
    verdict: Verdict
    on: str
    colors: int
    recolor: bool
    memory_states: MemoryCount = 1
    restrictions: tuple[str, ...] = ()
    sees: tuple[int, ...] | None = None
    sketch: str | None = None
    engine: str = "search"
    seed: int = 0
    graphs: int = 0
    strategy: Rules | None = None  # its text in JSON; without `found`, it only gets as far as `beyond` says
    theorem: Theorem | None = None
    beyond: Beyond | None = None
    proof: Proof | None = None
    proved: bool = False  # whether an `impossible` has a proof
    checked: bool = False  # whether the checker has already accepted that proof
    dead_ends: int = 0
    remark: str | None = None
    limit: str | None = None
    read: tuple[Receipt, ...] = ()  # what was read from files

    def __str__(self) -> str:
        text = "\n".join(map(printable, self._summary()))
        return f"{text}\n\n{self.strategy}".rstrip() if self.strategy else text

    def _summary(self) -> list[str]:
        palette = f"{count(self.colors, 'color')} ({model_text(self.recolor, self.memory_states)})"
        if self.verdict is Verdict.FOUND and self.strategy and self.memory_states == ANY_MEMORY:
            palette = f"{count(self.colors, 'color')} ({model_text(self.recolor, self.strategy.memory)})"
        under = conditions(self.restrictions, self.sees, self.sketch and f"the sketch {self.sketch}")
        rules = count(len(self.strategy.rules) if self.strategy else 0, "rule")
        if self.theorem:
            lines = [f"found: {rules} with {palette}, proved for {self.on} at every size.", f"Theorem: {self.theorem}"]
        elif self.verdict is Verdict.FOUND:
            lines = [f"found: {rules} with {palette}, verified on {self.on} ({count(self.graphs, 'graph')})."]
            if self.beyond:
                lines.append(str(self.beyond))
        elif self.verdict is Verdict.UNKNOWN:
            lines = [
                f"unknown: {self.limit}.",
                f"No strategy with {palette} for {self.on} yet, and no proof, after {self.dead_ends:,} dead ends.",
            ]
            if self.memory_states == ANY_MEMORY:
                lines[1] = f"No strategy with {palette} for {self.on} yet, and no proof."
            if self.engine == "local":
                lines[1] = f"No strategy with {palette} for {self.on} yet. The local search can never rule one out."
            if self.strategy:
                lines.append(f"The {rules} below got furthest, and no theorem is known for them. {self.beyond}")
        else:
            label = "impossible" + (" under restrictions" if under else "") + ("" if self.proved else " (unproved)")
            lines = [f"{label}: no strategy with {palette}{under} wins on {self.on}."]
            if under:
                lines.append("This says nothing of strategies outside these restrictions.")
            if self.sketch and (self.restrictions or self.sees):
                lines.append(FOLDED_STAYS)
            if not self.proved:
                lines.append("This is CP-SAT's word alone. The default engine gives a proof.")
        if self.proof and not self.strategy:
            checked = (
                "The checker accepts it."
                if self.checked
                else "It is large, and was not checked yet: run `adversary check`."
            )
            lines.append(f"The proof uses {count(len(self.proof.graphs), 'graph')}: {' '.join(self.proof.graphs)}")
            lines += graphs_in_words(self.proof.graphs)
            steps = count(self.proof.lemmas, "knowledge set" if self.proof.any_memory else "lemma")
            lines.append(f"It has {steps} in {count(len(bytes(self.proof)), 'byte')}. {checked}")
            if self.proof.any_memory and self.memory_states != ANY_MEMORY:
                lines.append("The proof holds for any amount of memory.")
        return [*lines, *filter(None, [self.remark]), *map(str, self.read)]


@attrs.frozen
class Change:
    view: View
    before: Action
    after: Action
    _has_memory: bool = attrs.field(default=False, repr=False)

    def to_json(self) -> dict[str, Any]:
        moves = {"before": action_json(self.before), "after": action_json(self.after)}
        return view_json(self.view, self._has_memory) | moves


@attrs.frozen(kw_only=True)
class Repair(Synthesis):
    original: str
    changes: tuple[Change, ...] = ()  # for a class, those on its small members
    diff: str | None = None  # from the given rule file to the repaired one, as a unified diff

    def __str__(self) -> str:
        text = "\n".join(map(printable, self._summary()))
        if (rules := self.strategy) is None:
            return text
        if self.diff is not None:
            if not self.diff:
                return f"{text}\n{printable(self.original)} needs no change."
            return f"{text}\n\n" + "\n".join(printable(line.expandtabs()) for line in self.diff.splitlines())
        rows = [
            [view_text(rules, c.view), action_text(rules, c.view, c.before), action_text(rules, c.view, c.after)]
            for c in self.changes
        ]
        name = printable(self.original)
        differs = (
            f"differs from {name} on {count(len(rows), 'view')} of those"
            if rows
            else f"agrees with {name} on all views"
        )
        text += f"\nIt {differs} that arise"
        text += " on small members." if self.theorem else "."
        return f"{text}\n\n{aligned([['view', 'before', 'after'], *rows])}" if rows else text


@attrs.frozen(kw_only=True)
class Bound(Result):
    verdict: Verdict  # found if the bounds meet
    on: str
    recolor: bool
    memory_states: MemoryCount = 1
    restrictions: tuple[str, ...]
    lower: int = 0  # fewer colors are proved impossible
    upper: int | None = None  # a verified strategy has this many
    strategy: Rules | None = None
    proof: Proof | None = None
    checked: bool = False
    limit: str | None = None
    sees: int | None = None
    remark: str | None = None
    theorem: Theorem | None = None  # for a whole class, that the strategy wins at every size
    read: tuple[Receipt, ...] = ()

    def __str__(self) -> str:
        obeying = conditions(self.restrictions, None if self.sees is None else [self.sees], None)
        under = f", with a strategy{obeying}," if obeying else ""
        subject = f"{self.on} ({model_text(self.recolor, self.memory_states)}){under}"
        if self.limit is None:
            lines = [f"found: the fewest colors for {subject} are {self.lower}."]
        else:
            span = f"at least {self.lower}" if self.upper is None else f"between {self.lower} and {self.upper}"
            lines = [f"unknown: {self.limit}.", f"The fewest colors for {subject} are {span}."]
        if self.proof:
            state = "checked" if self.checked else "not yet checked"
            graphs, wider = (
                count(len(self.proof.graphs), "graph"),
                ", with any amount of memory" * self.proof.any_memory,
            )
            lines.append(f"{self.lower - 1} cannot work{wider}: a proof, {state}, on {graphs}.")
        if self.strategy:
            rules = count(len(self.strategy.rules), "rule")
            rules += f" and {count(self.strategy.memory, 'memory state')}" * (self.memory_states == ANY_MEMORY)
            how = (
                f"a strategy of {rules}, with a theorem for all sizes"
                if self.theorem
                else f"a verified strategy of {rules}"
            )
            lines.append(f"{self.upper} can: {how}.")
        return "\n".join(map(printable, [*lines, *filter(None, [self.remark]), *map(str, self.read)]))
