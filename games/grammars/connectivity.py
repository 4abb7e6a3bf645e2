"""Whether every graph that a grammar builds is connected. That follows from how its parts join their parameters."""

from collections.abc import Iterator
from typing import NamedTuple

from games.description import edges_text
from games.errors import InputError
from games.grammars.grammar import Grammar, PartCall, Production
from games.graph import Graph

_MOST_WORK, _LARGEST_EXAMPLE = 100_000, 40


class _Joining(NamedTuple):
    leaders: tuple[int, ...]  # for each vertex, the least one that it is joined to by a path
    apart: int  # further components, counted up to 2


class _Example(NamedTuple):
    size: int
    edges: tuple[tuple[int, int], ...]  # none if it is large
    line: int  # in which the last component was left apart


_Ways = dict[_Joining, _Example]


def require_connected(grammar: Grammar) -> None:
    ways, work, todo = [_Ways() for _ in grammar.parts], iter(range(_MOST_WORK)), list(grammar.productions)
    while todo:
        changed = set[int]()
        for choice in todo:
            found = _ways_of(choice, ways, work)
            changed |= {choice.part for way in found.items() if _keep(ways[choice.part], *way)}
        todo = [choice for choice in grammar.productions if any(call.part in changed for call in choice.calls)]
    for joining, (size, edges, line) in sorted(ways[0].items(), reverse=True):
        if joining.apart == 0:
            raise InputError(f"line {grammar.productions[0].line}: it can build a graph without vertices; add one.")
        if joining.apart > 1:
            shown = f" and the edges {edges_text(Graph(size, edges))}" if edges else " and no edge"
            raise InputError(
                f"line {line}: the grammar can build a graph that is not connected, with {size:,} vertices"
                f"{shown * (size <= _LARGEST_EXAMPLE)}. Join each new vertex to the rest, or correct a name."
            )


def _keep(ways: _Ways, joining: _Joining, example: _Example) -> bool:
    """True if the joining is new."""
    is_new = joining not in ways
    if is_new or example.size < ways[joining].size:
        ways[joining] = example
    return is_new


def _joined(leaders: tuple[int, ...], pairs: Iterator[tuple[int, int]]) -> tuple[int, ...]:
    for a, b in pairs:
        low, high = sorted((leaders[a], leaders[b]))
        leaders = tuple(low if leader == high else leader for leader in leaders)
    return leaders


def _ways_of(choice: Production, known: list[_Ways], work: Iterator[int]) -> _Ways:
    size, k = len(choice.names), choice.parameters
    ways = {_Joining(_joined(tuple(range(size)), iter(choice.edges)), 0): _Example(size, choice.edges, choice.line)}
    for call in choice.calls:
        todo, ways = list(ways.items()), dict(ways) if call.repeated else {}
        for outer in todo:
            for inner in known[call.part].items():
                if next(work, None) is None:
                    raise InputError(
                        f"line {choice.line}: its parts can join their parameters in too many ways to tell whether all "
                        "graphs are connected. Use fewer parameters, or fewer choices."
                    )
                if _keep(ways, *(way := _glued(outer, call, inner))) and call.repeated:
                    todo.append(way)
    found = _Ways()
    for (leaders, apart), example in ways.items():
        left = len({leader for leader in leaders if leader >= k})
        example = example._replace(line=choice.line) if left and not (apart and k == 0) else example
        _keep(found, _Joining(leaders[:k], min(apart + left, 2)), example)
    return found


def _glued(
    outer: tuple[_Joining, _Example], call: PartCall, inner: tuple[_Joining, _Example]
) -> tuple[_Joining, _Example]:
    (joining, example), (inside, part), ends = outer, inner, call.arguments
    leaders = _joined(joining.leaders, ((ends[at], ends[leader]) for at, leader in enumerate(inside.leaders)))
    size, edges = example.size + part.size - len(ends), list[tuple[int, int]]()
    if size <= _LARGEST_EXAMPLE:
        place = [*ends, *range(example.size, size)]
        edges = [*example.edges, *((place[a], place[b]) for a, b in part.edges)]
    line = part.line if inside.apart else example.line
    return _Joining(leaders, min(joining.apart + inside.apart, 2)), _Example(size, tuple(edges), line)
