"""A grammar as data. Within a choice, the parameters are the vertices from 0 on, and the new vertices follow."""

import functools
import math
from typing import NamedTuple

import attrs

ENDING = ".grammar"


class PartCall(NamedTuple):
    part: int
    arguments: tuple[int, ...]
    repeated: bool  # any number of times, or not at all


class Production(NamedTuple):
    """One choice of a part."""

    part: int
    parameters: int
    names: tuple[str, ...]  # of all its vertices
    edges: tuple[tuple[int, int], ...]  # each has a new vertex at one end
    calls: tuple[PartCall, ...]
    line: int

    @property
    def new(self) -> range:
        return range(self.parameters, len(self.names))

    def beside(self, vertex: int) -> list[int]:
        return [a + b - vertex for a, b in self.edges if vertex in (a, b)]


@attrs.frozen(slots=False, repr=False)
class Grammar:
    """A class of graphs, from `parse_grammar`. It stands wherever a class's name does, and `str` gives its text."""

    name: str  # it ends with ENDING, and so is never that of a built-in class
    parts: tuple[str, ...]  # the first builds the whole graph
    productions: tuple[Production, ...]
    text: str  # without comments

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<grammar {self.name}>"

    def choices(self, part: int) -> list[Production]:
        return [production for production in self.productions if production.part == part]

    @functools.cached_property
    def smallest(self) -> dict[int, tuple[float, Production]]:
        """For each part that can be finished: the fewest vertices that it adds, and a choice that leads to that end."""
        found: dict[int, tuple[float, Production]] = {}
        for _ in self.parts:
            for choice in self.productions:
                if (size := _least(choice, found)) < found.get(choice.part, (math.inf,))[0]:
                    found[choice.part] = size, choice
        return found

    @functools.cached_property
    def greatest_size(self) -> float:
        """A largest member needs no part within itself, so it is reached in as many rounds as there are parts."""
        most = {part: size for part, (size, _) in self.smallest.items()}
        for _ in range(len(self.parts) + 1):
            before = dict(most)
            for choice in self.productions:
                if any(call.repeated and most[call.part] for call in choice.calls):
                    return math.inf
                size = len(choice.new) + sum(before[call.part] for call in choice.calls)
                most[choice.part] = max(most[choice.part], size)
            if most == before:
                return most[0]
        return math.inf

    @functools.cached_property
    def greatest_degree(self) -> float:
        """A parameter has most neighbors without being passed around in a circle, or else there is no bound."""
        most = dict[tuple[int, int], float]()  # by part and parameter

        def degree(choice: Production, vertex: int) -> float:
            calls = (call for call in choice.calls if vertex in call.arguments)
            below = ((call, most.get((call.part, call.arguments.index(vertex)), 0)) for call in calls)
            return len(choice.beside(vertex)) + sum(math.inf if call.repeated and n else n for call, n in below)

        places = [(choice, vertex) for choice in self.productions for vertex in range(choice.parameters)]
        for _ in range(len({(choice.part, vertex) for choice, vertex in places}) + 1):
            before = dict(most)
            for choice, vertex in places:
                most[choice.part, vertex] = max(most.get((choice.part, vertex), 0), degree(choice, vertex))
            if most == before:
                return max(degree(choice, vertex) for choice in self.productions for vertex in choice.new)
        return math.inf

    def least(self, choice: Production) -> int:
        """The fewest vertices that this choice adds."""
        return int(_least(choice, self.smallest))


def _least(choice: Production, known: dict[int, tuple[float, Production]]) -> float:
    return len(choice.new) + sum(known.get(call.part, (math.inf,))[0] for call in choice.calls if not call.repeated)


def is_grammar_name(name: str) -> bool:
    return name.lower().endswith(ENDING)
