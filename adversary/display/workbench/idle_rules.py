"""Rules that do nothing: those that no view can reach, and those that no play has used."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from games.rules import View
from strategies.rules import Exactly, Rule, Rules

_MOST_COMPARISONS = 20_000  # of two regions; the rules beyond that are not judged

Axis = int | str  # a color stands for the number of its neighbors; the others are "own", "state" and "degree"
Span = tuple[float, float]
Region = dict[Axis, Span]  # the views within all these bounds
_FREE: Span = (0, math.inf)


class IdleRule(NamedTuple):
    line: int
    kind: str  # "unreachable" or "unused"
    text: str


class WatchedRules(Rules):
    """The same rules, which note the ones that have given an answer."""

    def __init__(self, rules: Rules) -> None:
        vars(self).update(vars(rules))
        self._fired = set[int | None]()

    def first_match(self, view: View) -> int | None:
        index = super().first_match(view)
        self._fired.add(index)
        return index

    def unused(self, covered: str) -> list[IdleRule]:
        """`covered` names graphs on which every play has been followed, by an engine that asks for each view."""
        text = f"fires in no play on {covered}. Other graphs may need it."
        return [IdleRule(rule.line, "unused", text) for at, rule in enumerate(self.rules) if at not in self._fired]


def unreachable(rules: Rules) -> Iterator[IdleRule]:
    """The rules that are the first match of no view at all. Each earlier rule is cut out of a rule's region in turn."""
    regions, comparisons = [_region(rules, rule) for rule in rules.rules], 0
    for index, rule in enumerate(rules.rules):
        left = [regions[index]] if _has_view(regions[index], rules.colors) else []
        takers = []
        for earlier, taken in zip(rules.rules, regions, strict=True):
            if earlier is rule or not left:
                break
            if (comparisons := comparisons + len(left)) > _MOST_COMPARISONS:
                return
            meets = [_has_view(_common(piece, taken), rules.colors) for piece in left]
            takers += [earlier.line] * any(meets)
            cut = (_without(piece, taken) if met else [piece] for piece, met in zip(left, meets, strict=True))
            left = [piece for pieces in cut for piece in pieces if _has_view(piece, rules.colors)]
        if not left:
            yield IdleRule(rule.line, "unreachable", _cause(takers))


def _cause(takers: list[int]) -> str:
    if not takers:
        return "never fires: no view passes all its tests."
    if len(takers) == 1:
        return f"is shadowed: line {takers[0]} answers all its views first."
    *first, last = takers if len(takers) <= 8 else [*takers[:7], f"{len(takers) - 7} more"]
    return f"is shadowed: lines {', '.join(map(str, first))} and {last} answer all its views first."


def _region(rules: Rules, rule: Rule) -> Region:
    region: Region = {
        "own": (0, rules.colors) if rule.own is None else (rule.own, rule.own),
        "state": (0, rules.memory - 1) if rule.state is None else (rule.state, rule.state),
    }
    for test in rule.tests:
        bounds: Region
        if isinstance(test, Exactly):
            bounds = {color: (n := test.neighbors.count(color), n) for color in set(test.neighbors)}
            bounds["degree"] = len(test.neighbors), len(test.neighbors)
        else:
            span = 0 if test.comparison == "<=" else test.number, math.inf if test.comparison == ">=" else test.number
            bounds = {"degree" if test.color is None else test.color: span}
        region = _common(region, bounds)
    return region


def _common(one: Region, other: Region) -> Region:
    common = dict(one)
    for axis, (low, high) in other.items():
        old_low, old_high = one.get(axis, _FREE)
        common[axis] = max(low, old_low), min(high, old_high)
    return common


def _without(region: Region, taken: Region) -> Iterator[Region]:
    """Disjoint pieces, some of which may be empty."""
    for axis, (low, high) in taken.items():
        yield _common(region, {axis: (0, low - 1)})
        if high < math.inf:
            yield _common(region, {axis: (high + 1, math.inf)})
        region = _common(region, {axis: (low, high)})


def _has_view(region: Region, colors: int) -> bool:
    """The counts must also add up to a degree within its bounds."""
    if any(low > high for low, high in region.values()):
        return False
    counts = [span for axis, span in region.items() if isinstance(axis, int)]
    most = sum(high for _, high in counts) if len(counts) > colors else math.inf
    least_degree, greatest_degree = region.get("degree", _FREE)
    return sum(low for low, _ in counts) <= greatest_degree and most >= least_degree
