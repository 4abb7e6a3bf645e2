"""Plainer rules for the same job. The local search has rules for one color each; here a rule may be for any."""

import itertools
from collections.abc import Callable, Iterator, Sequence

import attrs

from adversary.base.runtime.budget import Budget
from adversary.synthesis.drafts.edits import Draft, Editor, replaced
from adversary.synthesis.drafts.suite import Trials
from adversary.synthesis.solvers.space import Space
from games.graph import Graph
from games.rules import STAY

_WORK_PER_SECOND, _MOST_RULES, _MOST_JUDGED = 25_000, 30, 5


def _intricacy(draft: Draft) -> tuple[int, int, int]:
    return len(draft), sum(rule.to is STAY for rule in draft), sum(len(rule.tests) for rule in draft)


def plainer(
    draft: Draft,
    graphs: Sequence[Graph],
    space: Space,
    seconds: float,
    offer: Callable[[Draft], Graph | bool],
    budget: Budget,
) -> None:
    """`offer` is given ever plainer drafts. It says whether it takes one, or gives a graph on which that loses.

    The effort is counted, and is about so many seconds. Restrictions and a sketch would not outlast the edits.
    """
    if space.restrictions or space.sketch or len(draft) > _MOST_RULES:
        return
    trials, refused = Trials(graphs, space, budget), set[Draft]()
    for _ in range(_MOST_JUDGED):
        best = _plainest(draft, trials, refused, trials.work + seconds * _WORK_PER_SECOND, space)
        if best == draft or (answer := offer(best)) is True:
            return
        refused.add(best)
        if isinstance(answer, Graph):
            trials.add(answer)


def _plainest(draft: Draft, trials: Trials, refused: set[Draft], effort: float, space: Space) -> Draft:
    for other in _plainer_than(draft, trials, space):
        if trials.work > effort:
            break
        if other not in refused and trials.passes(other):
            return _plainest(other, trials, refused, effort, space)
    return draft


def _plainer_than(draft: Draft, trials: Trials, space: Space) -> Iterator[Draft]:
    drafts = itertools.chain(_cut(draft), *map(_cut, _for_any_color(draft)), _reworded_and_cut(draft, trials, space))
    return (other for other in drafts if other and _intricacy(other) < _intricacy(draft))


def _cut(draft: Draft) -> Iterator[Draft]:
    """As it is, without a rule, or without a test. A move's own test stays, or a rule would name a color unseen."""
    yield draft
    yield from (replaced(draft, at) for at in range(len(draft)))
    for at, rule in enumerate(draft):
        for test in rule.tests:
            if getattr(test, "color", None) != rule.to:
                yield replaced(draft, at, attrs.evolve(rule, tests=tuple(t for t in rule.tests if t != test)))


def _for_any_color(draft: Draft) -> Iterator[Draft]:
    """The rules of one color, or one rule, come to be for any: first or last, or in place of another color's."""
    owns = sorted({rule.own for rule in draft if rule.own is not None})
    groups = [[rule for rule in draft if rule.own == own] for own in owns] + [[rule] for rule in draft]
    for group in groups:
        rest, wide = [rule for rule in draft if rule not in group], [attrs.evolve(rule, own=None) for rule in group]
        yield from ((*(rule for rule in rest if rule.own != own), *wide) for own in owns)
        yield (*rest, *wide)
        yield (*wide, *rest)


def _reworded_and_cut(draft: Draft, trials: Trials, space: Space) -> Iterator[Draft]:
    for shorter in (replaced(draft, at) for at in range(len(draft))):
        yield from Editor(shorter, trials.smallest_loss(shorter)[1], space).small()
