"""The edits that a person would make to a rule file. An edited rule keeps its `line`, and a new one has none."""

import itertools
from collections.abc import Iterator, Sequence

import attrs

from adversary.synthesis.solvers.space import Space
from games.rules import STAY, Stay, View
from strategies.rules import COMPARISONS, Count, Exactly, Rule

Draft = tuple[Rule, ...]


def replaced(draft: Draft, at: int, *rules: Rule) -> Draft:
    return (*draft[:at], *rules, *draft[at + 1 :])


class Editor:
    """Each edit bears on one of the views, since a draft that loses on them can be mended in no other way."""

    def __init__(self, draft: Draft, views: Sequence[View], space: Space) -> None:
        self._draft, self._palette = draft, range(space.colors + 1)
        self._states = [None, *range(space.model.memory)] if space.model.memory > 1 else [None]
        self._firing = {v: next((at for at, rule in enumerate(draft) if rule.matches(v)), len(draft)) for v in views}
        self._presences = [Count(color, *test) for test in ((">=", 1), ("=", 0)) for color in self._palette]

    def small(self) -> Iterator[Draft]:
        """A word, a test, or a rule that is dropped or moved."""
        return itertools.chain(self.words(), self._tests(), self._drops(), self._moves())

    def words(self) -> Iterator[Draft]:
        for at, rule in enumerate(self._draft):
            yield from self._bearing(at, self._reworded(rule))

    def additions(self, tests: int) -> Iterator[Draft]:
        """A rule with so many tests, just where it takes a view from the rule that has it."""
        seen = set[tuple[int, Rule]]()
        for view, at in reversed(self._firing.items()):
            if at == len(self._draft):
                at = max((at + 1 for at, rule in enumerate(self._draft) if rule.own == view.color), default=at)
            true = [test for test in self._presences if test.holds(view.neighbors)]
            for chosen, state in itertools.product(itertools.combinations(true, tests), self._states):
                blank = Rule(view.color, chosen, None, "stop", state=state)
                for rule in (blank, *self._with_a_move(blank, sorted(set(view.neighbors)))):
                    if rule.matches(view) and (at, rule) not in seen:
                        seen.add((at, rule))
                        yield (*self._draft[:at], rule, *self._draft[at:])

    def _bearing(self, at: int, rules: Iterator[Rule]) -> Iterator[Draft]:
        fires, later = at in self._firing.values(), [view for view, other in self._firing.items() if other > at]
        for rule in rules:
            if rule != self._draft[at] and (fires or any(map(rule.matches, later))):
                yield replaced(self._draft, at, rule)

    def _paints(self, rule: Rule) -> list[int | None]:
        return [*self._palette, *[None] * (rule.own is None)]

    def _with_a_move(self, rule: Rule, directions: Sequence[int]) -> Iterator[Rule]:
        ways: list[int | Stay] = [*directions, STAY]
        for to, paint, state in itertools.product(ways, self._paints(rule), self._states):
            yield attrs.evolve(rule, paint=paint, to=to, next_state=state)

    def _reworded(self, rule: Rule) -> Iterator[Rule]:
        if rule.to == "stop":
            yield from self._with_a_move(rule, self._palette)
        else:
            ways: list[int | Stay] = [*self._palette, STAY]
            yield from (attrs.evolve(rule, paint=paint) for paint in self._paints(rule))
            yield from (attrs.evolve(rule, to=to) for to in ways)
            yield from (attrs.evolve(rule, next_state=state) for state in self._states)
            yield attrs.evolve(rule, paint=None, to="stop", next_state=None)
        for at, test in enumerate(rule.tests):
            for other in self._in_place_of(test):
                yield attrs.evolve(rule, tests=(*rule.tests[:at], other, *rule.tests[at + 1 :]))
        yield from (attrs.evolve(rule, own=own) for own in (*self._palette, None))
        yield from (attrs.evolve(rule, state=state) for state in self._states)

    def _in_place_of(self, test: Count | Exactly) -> Iterator[Count | Exactly]:
        if isinstance(test, Exactly):
            less = (test.neighbors[:at] + test.neighbors[at + 1 :] for at in range(len(test.neighbors) + 1))
            more = [(), *((color,) for color in self._palette)]
            yield from dict.fromkeys(Exactly(tuple(sorted(a + b))) for a, b in itertools.product(less, more))
            return
        others = [attrs.evolve(test, color=color) for color in self._palette]
        others += [attrs.evolve(test, comparison=comparison) for comparison in COMPARISONS]
        others += [attrs.evolve(test, number=number) for number in (test.number - 1, test.number + 1)]
        is_plain = (other.number > 0 or (other.number, other.comparison) == (0, "=") for other in others)
        yield from dict.fromkeys([*self._presences, *itertools.compress(others, is_plain)])

    def _tests(self) -> Iterator[Draft]:
        for at, rule in enumerate(self._draft):
            lists = list(itertools.combinations(rule.tests, len(rule.tests) - 1)) if rule.tests else []
            tested = {test.color for test in rule.tests if test in self._presences and isinstance(test, Count)}
            lists += [(*rule.tests, test) for test in self._presences if test.color not in tested]
            yield from self._bearing(at, (attrs.evolve(rule, tests=tests) for tests in lists))

    def _drops(self) -> Iterator[Draft]:
        return (replaced(self._draft, at) for at in sorted(set(self._firing.values()) - {len(self._draft)}))

    def _moves(self) -> Iterator[Draft]:
        """A rule goes just above one that it now comes too late for, or that one just below it."""
        draft = self._draft
        rivals = {
            (a, b) for view, a in self._firing.items() for b in range(a + 1, len(draft)) if draft[b].matches(view)
        }
        for a, b in sorted(rivals, key=lambda pair: (pair[1] - pair[0], pair)):
            yield (*draft[:a], draft[b], *draft[a:b], *draft[b + 1 :])
            if b > a + 1:
                yield (*draft[:a], *draft[a + 1 : b + 1], draft[a], *draft[b + 1 :])
