"""The set of graphs that a search runs on, from whatever the user named."""

from __future__ import annotations

import contextlib
import inspect
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import attrs

from games.classes import registry
from games.errors import InputError, excerpt
from games.grammars.grammar import Grammar, is_grammar_name
from games.graph import DisconnectedError, Graph
from games.library_graphs import is_foreign_graph
from games.limits import check_size, natural
from games.receipt import Receipt
from games.set_kinds import ClassRange, GraphSet, Listed, Predicate, WholeClass, where_label
from games.storage import to_read
from games.streams import checked_restarts, unread
from games.text import located, log

if TYPE_CHECKING:
    import networkx as nx

Graphs: TypeAlias = (
    "str | os.PathLike[str] | Graph | Grammar | nx.Graph[Any] | Iterable[Any] | Callable[[], Iterable[Any]]"
)


def graphs(
    *specs: Graphs,
    where: Predicate | None = None,
    format: str | None = None,
    skip_disconnected: bool = False,
    sizes: str | int | None = None,
) -> GraphSet:
    """A set of graphs, for any function that takes one. Iterating over it gives networkx graphs.

    Args:
        *specs (str, path, graph, Grammar, or an iterable of these): What to unite: classes with sizes, as in
            "trees:..8"; codes, as in "g6:Bw"; files; and graphs of networkx, Sage or igraph.
        where (function): Keep only the networkx graphs for which it is true.
        format (str): That of the files, such as "graph6", "edges", "adjlist", "matrix" or "metis"; by default it is
            detected.
        skip_disconnected (bool): Pass over disconnected graphs instead of refusing them.
        sizes (str or int): Numbers of vertices, as in "..8", for classes that are given without any, as a grammar
            from `parse_grammar` is.
    """
    if format is not None:
        from games.files.formats import named

        named(format)
    if sizes is not None:
        specs = tuple(GraphSet((_with_sizes(require_whole_class(spec), str(sizes)),)) for spec in specs)
    if len(specs) == 1 and isinstance(specs[0], GraphSet) and where is None:
        return specs[0]
    sources = [source for spec in specs for source in _sources(spec, format, skip_disconnected)]
    if not sources:
        raise InputError("the set of graphs is empty; give a class such as 'trees:..8', a file or a graph.")
    return GraphSet(tuple(_narrow(source, where) if where else source for source in sources))


graph_set = graphs  # its name within functions that have an argument called `graphs`


def whole_class(spec: object) -> WholeClass | None:
    """The class that `trees` or `all:2..` names, if the spec has that form."""
    if isinstance(spec, list | tuple) and len(spec) == 1:
        spec = spec[0]
    if isinstance(spec, Grammar):
        return WholeClass(spec.name, grammar=spec)
    if named := grammar_parts(spec):
        found = from_grammar(*named) if re.fullmatch(r"(\d*\.\.)?", named[1]) else None
        return found if isinstance(found, WholeClass) else None
    if not isinstance(spec, str):
        return spec if isinstance(spec, WholeClass) else None
    if not (parts := re.fullmatch(r"([\w-]+)(?::\s*(\d*)\.\.\s*)?", spec)) or spec == "-":
        return None
    registry.lookup(parts[1])
    stem, _, last = parts[1].lower().rpartition("-")
    with located(spec[:80]):
        check_size(low := max(natural(parts[2] or "1") or 0, 1), 0)
    return WholeClass(parts[1].lower() if natural(last) is None else f"{stem}-{natural(last)}", low)


def grammar_parts(spec: object) -> tuple[str, str] | None:
    """The file and the sizes of `wheels.grammar:..8`. Without sizes, those are empty."""
    if not isinstance(spec, str | os.PathLike):
        return None
    path, _, sizes = (text := str(os.fspath(spec))).rpartition(":")
    return (text, "") if is_grammar_name(text) else (path, sizes.strip()) if is_grammar_name(path) else None


def from_grammar(path: str, sizes: str, grammar: Grammar | None = None) -> WholeClass | GraphSet:
    """The file is read, unless the grammar is at hand."""
    from games.grammars.reading import read_grammar

    whole = WholeClass(path, grammar=grammar or read_grammar(path))
    if least := re.fullmatch(r"(?:(\d*)\.\.)?", sizes):
        check_size(low := max(natural(least[1] or "1") or 0, 1))
        return attrs.evolve(whole, low=low)
    return GraphSet((_with_sizes(whole, sizes),))


def names_a_file(spec: str) -> bool:
    return os.path.exists(spec) and not os.path.isdir(spec)


def class_unless_file(spec: object, is_file: Callable[[str], bool] = names_a_file) -> WholeClass | None:
    """For commands that take a set or a whole class. A word that is neither is left to the reading of sets."""
    spec = spec[0] if isinstance(spec, list | tuple) and len(spec) == 1 else spec
    if grammar_parts(spec):
        return whole_class(spec)
    with contextlib.suppress(InputError):
        return None if isinstance(spec, str) and is_file(spec) else whole_class(spec)
    return None


def require_whole_class(spec: object) -> WholeClass:
    if (found := whole_class(spec)) is None:
        given = " ".join(map(str, spec)) if isinstance(spec, list | tuple) else getattr(spec, "label", spec)
        raise InputError(
            f"{excerpt(given)} is not one whole class; name it without sizes, as in trees or all:2.. "
            "For a finite set of graphs, use `verify`."
        )
    return found


def _narrow(source: ClassRange | Listed, where: Predicate) -> ClassRange | Listed:
    if isinstance(source, ClassRange):
        return attrs.evolve(source, where=(*source.where, where))

    def kept(tick: registry.Tick) -> Iterator[Graph]:
        for graph in source.members(tick):
            tick()
            if where(graph.to_networkx()):
                yield graph

    label = source.label + where_label(where)
    return Listed(label, tuple(kept(registry.no_tick)) if isinstance(source.graphs, tuple) else kept, source.receipt)


def _is_graph(value: object) -> bool:
    return isinstance(value, Graph) or is_foreign_graph(value)


def _sources(spec: Any, format: str | None, skip: bool) -> list[ClassRange | Listed]:
    if named := grammar_parts(spec):
        spec = from_grammar(*named)
    if isinstance(spec, Grammar):
        raise InputError(f"the grammar {spec.name} needs sizes here, as in graphs(grammar, sizes='..8').")
    if isinstance(spec, WholeClass):
        raise spec.needs_sizes()
    if isinstance(spec, GraphSet):
        return list(spec.sources)
    if isinstance(spec, str | os.PathLike):
        return [_named(spec, format, skip)]
    if _is_graph(spec):
        return [Listed("the given graph", tuple(_converted([spec], skip)))]
    if isinstance(spec, list | tuple | set | frozenset):
        if spec and all(map(_is_graph, spec)):
            return [Listed("the given graphs", _by_size(_converted(spec, skip)))]
        return [source for item in spec for source in _sources(item, format, skip)]
    if callable(spec):
        try:
            inspect.signature(spec).bind()
        except TypeError:
            raise InputError("a predicate needs sizes: pass graphs('all:..8', where=predicate).") from None
        if not isinstance(made := spec(), Iterator):
            return _sources(made, format, skip)
        first = [made]
        return [
            Listed(
                "the given graphs",
                checked_restarts(lambda tick: _converted(first.pop() if first else spec(), skip, tick)),
            )
        ]
    if isinstance(spec, Iterable) and not isinstance(spec, bytes | dict):
        return [Listed("the given graphs", checked_restarts(partial(_converted, spec, skip)))]
    raise InputError(f"{excerpt(spec)} names no graphs; give a class such as 'trees:..8', a file or a graph object.")


def _by_size(found: Iterable[Graph]) -> tuple[Graph, ...]:
    return tuple(sorted(found, key=lambda graph: graph.size))


def _converted(items: Iterable[Any], skip: bool, tick: registry.Tick = registry.no_tick) -> Iterator[Graph]:
    for number, item in enumerate(unread(iter(items), "this iterator of graphs"), 1):
        tick()
        if not _is_graph(item):
            yield from graphs(item).members(tick)
            continue
        with located(f"graph {number}"):
            graph = item if isinstance(item, Graph) else Graph.from_networkx(item)
        yield from _playable([(f"graph {number}", graph)], skip)


def _playable(found: Iterable[tuple[str, Graph]], skip: bool) -> Iterator[Graph]:
    skipped, first = 0, ""
    for place, graph in found:
        try:
            with located(place):
                graph.playable()
        except DisconnectedError:
            if not skip:
                raise
            skipped, first = skipped + 1, first or place
        else:
            yield graph
    if skipped:
        log.warning("Skipped %d disconnected graph(s), the first at %s.", skipped, first)


def is_file_spec(spec: str) -> bool:
    """Whether GRAPHS names a file, and not a class, a code or standard input."""
    name, colon, _ = spec.partition(":")
    if spec == "-" or (colon and name.lower() in ("g6", "s6", *registry.CLASSES)):
        return False
    return not colon or os.path.exists(spec) or any(mark in name for mark in "/\\.") or len(name) == 1


def _is_no_file(path: str) -> bool:
    """A folder is often named after a class, such as the one that `bound trees --out trees` makes."""
    return not os.path.exists(path) or (os.path.isdir(path) and path.lower() in registry.CLASSES)


def _named(spec: str | os.PathLike[str], format: str | None, skip: bool) -> ClassRange | Listed:
    if not isinstance(spec, str) or is_file_spec(spec):
        path = to_read(spec)
        if _is_no_file(path) and not any(mark in path for mark in "/\\."):
            with located(f"{excerpt(path)} is not a file"):
                registry.lookup(path)
            raise WholeClass(path.lower()).needs_sizes()
        from games.files.reading import read_file

        receipt = Receipt(path)
        return Listed(path, _by_size(map(receipt.add, _playable(read_file(path, format, receipt), skip))), receipt)
    if spec == "-":
        from games.files.reading import STDIN, read_stream

        stream, receipt = sys.stdin.buffer, Receipt(STDIN)

        def members(_: registry.Tick) -> Iterator[Graph]:
            return map(receipt.add, _playable(read_stream(unread(stream, STDIN), format, receipt), skip))

        return Listed(STDIN, members, receipt)
    name, _, rest = spec.partition(":")
    if name.lower() in ("g6", "s6"):
        label = spec if len(spec) <= 80 else spec[:77] + "..."
        with located(label):
            graph = Graph.parse(rest.strip().removeprefix(">>graph6<<").removeprefix(">>sparse6<<"))
        return Listed(label, tuple(_playable([(label, graph)], skip)))
    return _class_range(spec)


def _class_range(spec: str) -> ClassRange:
    name, _, sizes = spec.partition(":")
    registry.lookup(name)
    if whole := whole_class(spec):
        raise whole.needs_sizes()
    return _with_sizes(WholeClass(name.lower()), sizes)


def _with_sizes(whole: WholeClass, sizes: str) -> ClassRange:
    graph_class = whole.graph_class
    with located(f"{whole.name}:{sizes}"[:80]):
        first, dots, last = sizes.strip().partition("..")
        low, high = natural(first or "1"), natural(last if dots else first)
        if low is None or high is None:
            raise InputError("write the sizes as 7, 3..7 or ..7; they count vertices.")
        low = max(low, whole.low)
        if low > high:
            raise InputError("the size range is empty; put the smaller size first, and start at 1 or more.")
        check_size(high, graph_class.least_edges(high))
    source = ClassRange(whole.name, low, high, grammar=whole.grammar)
    if graph_class.build and high - low < 8 and high < 1000 and next(source.members(), None) is None:
        raise GraphSet((source,)).emptiness()
    return source
