"""The finite set of graphs with which a search for a whole class begins."""

import itertools
from collections.abc import Iterator
from random import Random

from games.classes import enumeration, families
from games.classes.registry import GraphClass, Tick
from games.grammars.members import random_member
from games.graph import Graph
from games.set_kinds import WholeClass

_MOST_LISTED, _LARGEST_LISTED, _MOST_EDGES = 1000, 24, 60
_MOST_DERIVED = 24  # of one size. A grammar may build each member in many ways, so the next size could take minutes
_STRETCHED, _LARGEST_SEED, _LONGEST, _FURTHER = 300, 6, 14, 60


def specimens(whole: WholeClass, tick: Tick) -> list[Graph]:
    """The small members, and long sparse ones, on which a strategy that leans on the size fails. Smallest first."""
    known, listed = whole.graph_class, list[Graph]()
    for n in range(whole.low, max(whole.low + 4, _LARGEST_LISTED) + 1):
        if not (known.build or known.grammar) and n > enumeration.CATALOG_SIZE:
            break
        members = list(itertools.islice(known.members(n, tick=tick), _MOST_LISTED + 1))
        if listed and (
            len(listed + members) > _MOST_LISTED or any(graph.edge_count > _MOST_EDGES for graph in members)
        ):
            break
        listed += members
        if known.grammar and len(members) > _MOST_DERIVED:
            break
    longer = (graph for graph in _longer(known, listed, whole.low) if not known.contains or known.contains(graph))
    if not (found := dict.fromkeys([*listed, *itertools.islice(longer, _STRETCHED)])):
        raise whole.up_to(whole.low + 20).emptiness()
    return sorted(found, key=lambda graph: graph.size)


def _longer(known: GraphClass, listed: list[Graph], low: int) -> Iterator[Graph]:
    first = max([low, *(graph.size + 1 for graph in listed)])
    sizes, rng = range(first, max(_LONGEST, first + 4) + 1), Random(0)
    if known.grammar and (not listed or len(listed) > _LARGEST_LISTED):
        wanted = sizes if listed else range(first, first + _FURTHER)
        drawn = (random_member(known.grammar, rng.choice(wanted), rng) for _ in range(_STRETCHED // 3))
        yield from (graph for graph in drawn if graph.size >= first)
    if known.contains is None:
        return
    for n in sizes:
        for family in (families.paths, families.cycles, families.stars, families.ladders, families.square_paths):
            yield from family(n)
    small = (graph for n in range(2, _LARGEST_SEED + 1) for graph in known.members(n))
    seeds = [graph for graph in small if graph.edge_count <= graph.size + 3]
    for _ in range(10 * _STRETCHED):
        yield _stretched(rng.choice(seeds), rng.choice(sizes), rng)


def _stretched(graph: Graph, n: int, rng: Random) -> Graph:
    """With its edges subdivided and leaves attached, until it has n vertices."""
    edges = list(graph.edges())
    for fresh in range(graph.size, n):
        if rng.random() < 0.7:
            a, b = edges.pop(rng.randrange(len(edges)))
            edges += [(a, fresh), (fresh, b)]
        else:
            edges.append((rng.randrange(fresh), fresh))
    return Graph(max(n, graph.size), edges)
