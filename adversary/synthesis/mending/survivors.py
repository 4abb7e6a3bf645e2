"""The edits of a user's rules that win on the counterexamples so far, smallest first."""

import itertools
from collections.abc import Iterable, Iterator

from adversary.base.runtime.budget import Budget
from adversary.synthesis.drafts.edits import Draft, Editor
from adversary.synthesis.drafts.suite import Trials
from adversary.synthesis.solvers.space import Space

_MOST_TESTS = 2  # of a rule that is added


class Mender:
    """The caller adds to `trials` whatever refutes a draft.

    The search ends once they have done `effort` of work, or with `reserve` seconds left.
    """

    def __init__(self, draft: Draft, trials: Trials, space: Space, effort: int, reserve: float, budget: Budget) -> None:
        self._draft, self._trials, self._space, self._budget = draft, trials, space, budget
        self._effort, self._reserve = effort, reserve
        self._offered = set[Draft]()

    def singles(self) -> Iterator[Draft]:
        editor = self._editor(self._draft)
        added = map(editor.additions, range(_MOST_TESTS + 1))
        return self._passing("one edit", itertools.chain(editor.small(), *added))

    def pairs(self) -> Iterator[Draft]:
        return self._passing("two edits", self._pairs())

    def _pairs(self) -> Iterator[Draft]:
        """A first edit that wins more cases is tried sooner. Two words come before anything larger."""
        editor = self._editor(self._draft)
        words = self._by_merit(editor.words())
        for first in words:
            yield from self._editor(first).words()
        for first in self._by_merit([*editor.small(), *editor.additions(0), *editor.additions(1)]):
            second = self._editor(first)
            yield from itertools.chain(second.small(), second.additions(0), second.additions(1))

    def _editor(self, draft: Draft) -> Editor:
        return Editor(draft, self._trials.smallest_loss(draft)[1], self._space)

    def _by_merit(self, drafts: Iterable[Draft]) -> list[Draft]:
        def merit(draft: Draft) -> tuple[int, int]:
            won, views = self._trials.smallest_loss(draft)
            return won, len(views)

        return sorted(drafts, key=merit, reverse=True)

    def _passing(self, kind: str, drafts: Iterator[Draft]) -> Iterator[Draft]:
        for number, draft in enumerate(drafts):
            if self._trials.work > self._effort or self._budget.remaining < self._reserve:
                return
            if number % 200 == 0:
                self._budget.progress(f"trying {kind}: {number:,} so far", None)
            if draft and self._trials.passes(draft) and draft not in self._offered:
                self._offered.add(draft)
                yield draft
