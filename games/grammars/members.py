"""The graphs that a grammar builds: all of one size, each once; or one at random."""

import collections
import functools
import math
import threading
from collections.abc import Callable, Iterator
from random import Random

from games.grammars.grammar import Grammar, Production
from games.graph import Graph

Edges = tuple[tuple[int, int], ...]
Tick = Callable[[], None]


class _Distinct:
    """Graphs of one size, of which no two are isomorphic by a map that keeps the first `fixed` vertices."""

    def __init__(self, size: int, fixed: int) -> None:
        self.found: list[Edges] = []
        self._size, self._fixed, self._offered = size, fixed, set[Edges]()
        self._alike: dict[object, list[tuple[Edges, list[int]]]] = collections.defaultdict(list)

    def add(self, edges: Edges) -> bool:
        if edges in self._offered:
            return False
        if len(self.found) == 1 and not self._alike:  # a graph that is alone of its size is never looked at
            self._is_new(self.found[0])
        is_new = not self.found or self._is_new(edges)
        self._offered.add(edges)
        self.found += [edges] * is_new
        return is_new

    def _is_new(self, edges: Edges) -> bool:
        """A hash only proposes. Two graphs are merged after an isomorphism has been found."""
        labels = self._labels(edges)
        alike = self._alike[hash(tuple(sorted(labels)))]
        if any(self._is_same((edges, labels), other) for other in alike):
            return False
        alike.append((edges, labels))
        return True

    def _labels(self, edges: Edges) -> list[int]:
        """By color refinement."""
        around = Graph(self._size, edges).adjacency
        labels, kinds = [min(vertex, self._fixed) for vertex in range(self._size)], 0
        while kinds < (kinds := len(set(labels))):
            labels = [hash((labels[v], *sorted([labels[w] for w in others]))) for v, others in enumerate(around)]
        return labels

    def _is_same(self, *pair: tuple[Edges, list[int]]) -> bool:
        import networkx as nx

        graphs = [Graph(self._size, edges).to_networkx() for edges, _ in pair]
        for graph, (_, labels) in zip(graphs, pair, strict=True):
            for vertex, label in enumerate(labels):
                graph.nodes[vertex]["label"] = min(vertex, self._fixed), label
        return not self._size or bool(nx.vf2pp_is_isomorphic(graphs[0], graphs[1], node_label="label"))


class _Tables:
    """What each part builds, by the number of vertices that it adds. Its parameters are the first vertices."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._lock, self._done = grammar, threading.Lock(), 0
        self._built: list[list[list[Edges]]] = [[] for _ in grammar.parts]
        # The same for a choice with its own edges, and then with each further call.
        self._begun = [[list[list[Edges]]() for _ in choice.calls] for choice in grammar.productions]
        self._around = _least_around(grammar)

    def members(self, n: int, tick: Tick) -> list[Edges]:
        while not self._lock.acquire(timeout=0.05):
            tick()
        try:
            while self._done <= n:
                tick()
                self._grow(self._done, tick)
                self._done += 1
            return self._built[0][n]
        finally:
            self._lock.release()

    def _grow(self, n: int, tick: Tick) -> None:
        """All that a member of n vertices may need. Parts can depend on each other at one size, hence the loop."""
        choices = [(at, c, n - self._around[c.part]) for at, c in enumerate(self._grammar.productions)]
        choices = [(at, choice, added) for at, choice, added in reversed(choices) if added >= 0]
        wholes = {choice.part: _Distinct(choice.parameters + added, choice.parameters) for _, choice, added in choices}
        steps = {}
        for at, choice, added in choices:
            self._built[choice.part][added:] = [wholes[choice.part].found]  # replacing what a limit has cut short
            for index, table in enumerate(self._begun[at]):
                later = (self._grammar.smallest[c.part][0] for c in choice.calls[index + 1 :] if not c.repeated)
                if (so_far := added - int(sum(later))) >= 0:
                    steps[at, index] = so_far, _Distinct(choice.parameters + so_far, len(choice.names))
                    table[so_far:] = [steps[at, index][1].found]
        is_growing = True
        while is_growing:
            is_growing = False
            for at, choice, added in choices:
                for index in (index for index in range(len(choice.calls)) if (at, index) in steps):
                    so_far, distinct = steps[at, index]
                    for edges in list(self._with_call(at, index, so_far, tick)):
                        tick()
                        is_growing |= distinct.add(edges)
                for edges in self._before(at, len(choice.calls), added):
                    tick()
                    is_growing |= wholes[choice.part].add(edges)

    def _before(self, at: int, index: int, added: int) -> list[Edges]:
        choice = self._grammar.productions[at]
        return self._begun[at][index - 1][added] if index else [choice.edges] * (added == len(choice.new))

    def _with_call(self, at: int, index: int, added: int, tick: Tick) -> Iterator[Edges]:
        choice = self._grammar.productions[at]
        call = choice.calls[index]
        if call.repeated:
            yield from self._before(at, index, added)
        for inner, built in enumerate(self._built[call.part][: max(added - len(choice.new) + 1, 0)]):
            if built and (inner or not call.repeated):
                rest = added - inner
                place = [*call.arguments, *range(choice.parameters + rest, choice.parameters + added)]
                for outer in self._begun[at][index][rest] if call.repeated else self._before(at, index, rest):
                    tick()
                    yield from ((*outer, *((place[a], place[b]) for a, b in edges)) for edges in built)


def _least_around(grammar: Grammar) -> list[int]:
    """For each part, the fewest vertices of a member that it does not add itself."""
    around = [0, *[math.inf] * (len(grammar.parts) - 1)]
    for _ in grammar.parts:
        for choice in grammar.productions:
            for call in choice.calls:
                others = grammar.least(choice) - (0 if call.repeated else grammar.smallest[call.part][0])
                around[call.part] = min(around[call.part], around[choice.part] + others)
    return list(map(int, around))


_tables = functools.lru_cache(maxsize=4)(_Tables)


def members(grammar: Grammar, n: int, tick: Tick) -> Iterator[Graph]:
    return (Graph(n, edges) for edges in _tables(grammar).members(n, tick))


def random_member(grammar: Grammar, n: int, rng: Random) -> Graph:
    """Of about n vertices, and of no more unless the class has none so small."""
    edges, size, room = list[tuple[int, int]](), 0, max(n - int(grammar.smallest[0][0]), 0)
    todo, patience, eagerness = [(0, tuple[int, ...](), False)], 20 * n + 100, rng.choice([0.5, 0.8, 0.95])
    while todo:
        part, ends, repeated = call = todo.pop(rng.randrange(len(todo)))
        least, choice = grammar.smallest[part]
        wants_more = (patience := patience - 1) > 0 and (not todo or rng.random() < eagerness)
        if not (wants_more or least):
            continue
        if repeated:
            if not wants_more or least > room:
                continue
            room -= int(least)
            todo.append(call)
        if wants_more:
            choice = _larger([c for c in grammar.choices(part) if grammar.least(c) - least <= room], rng)
            room -= grammar.least(choice) - int(least)
        place = [*ends, *range(size, size := size + len(choice.new))]
        edges += ((place[a], place[b]) for a, b in choice.edges)
        todo += ((inner.part, tuple(place[v] for v in inner.arguments), inner.repeated) for inner in choice.calls)
    return Graph(size, edges)


def _larger(choices: list[Production], rng: Random) -> Production:
    """One that builds further parts, if there is any."""
    return rng.choice([choice for choice in choices if choice.calls] or choices)
