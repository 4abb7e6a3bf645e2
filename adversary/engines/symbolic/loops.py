"""The states from which a play can go on forever."""

import collections
from collections.abc import Iterator
from typing import Any, cast

from adversary.engines.symbolic.diagrams import Diagrams, Set
from adversary.engines.symbolic.moves import Moves
from adversary.engines.symbolic.nodes import SymbolicNode

Endless = dict[SymbolicNode, tuple[Set, Moves]]  # each of these states has one of the moves to another


def endless_parts(
    diagrams: Diagrams, reached: dict[SymbolicNode, Set], moves: dict[SymbolicNode, Moves]
) -> Iterator[Endless]:
    """In each component of the nodes, keep the states that have a kept successor, until none is dropped."""
    successors = {node: [step.target for _, step in moves[node] if step.target in reached] for node in reached}
    for component in _cyclic_components(successors):
        kept, sources = {node: reached[node] for node in component}, collections.defaultdict(list)
        within = {node: [move for move in moves[node] if move[1].target in kept] for node in component}
        for node in component:
            for _, step in within[node]:
                sources[step.target].append(node)
        waiting = collections.OrderedDict.fromkeys(reversed(component))
        while waiting:
            node, _ = waiting.popitem(last=False)
            diagrams.tend()
            stuck = kept[node]
            for guard, step in within[node]:
                if kept[step.target].satisfiable() and stuck.satisfiable():
                    stuck = (guard & step.back(diagrams, kept[step.target])).imp_strict(stuck)
            if stuck.satisfiable():
                kept[node] = stuck.imp_strict(kept[node])
                waiting.update(dict.fromkeys(sources[node]))
        yield {node: (kept[node], within[node]) for node in component}


def _cyclic_components(successors: dict[SymbolicNode, list[SymbolicNode]]) -> Iterator[list[SymbolicNode]]:
    if not any(successors.values()):  # this spares the import
        return
    import networkx as nx

    graph: Any = nx.DiGraph(cast(Any, successors))
    place = {node: index for index, node in enumerate(successors)}
    for members in nx.strongly_connected_components(graph):
        component = sorted(members, key=place.__getitem__)
        if len(component) > 1 or component[0] in successors[component[0]]:
            yield component
