"""Which format a text has. The readers with the strongest evidence read it, and they have to agree."""

import logging
import re
from collections.abc import Iterator, Sequence

from games.errors import InputError
from games.files.doubts import doubt
from games.files.draft import fault
from games.files.formats import ADJACENCY, COUNTED, EDGES, GRAMMARS, SHEETS, Format
from games.files.source import Evidence, Source
from games.graph import Graph
from games.text import log

_FOREIGN = {
    "UCINET's DL": r"dl +n *=",
    "GUESS's GDF": r"nodedef>",
    "Tulip's format": r"\(tlp ",
    "LEDA's format": r"LEDA\.GRAPH",
    "TSPLIB's format": r"(EDGE_DATA|EDGE_WEIGHT|NODE_COORD)_SECTION",
    "a program in Magma or GAP": r"\w+ := (?!Matrix)",
    "LaTeX": r"\\(documentclass|begin)\b",
    "a list of KONECT whose two sides share their numbers": r"% *bip\b",
    "a drawing in text": r"(\u2559\u2500|\u255f\u2500|\+-- \S)",
}
_EXPORT = "Export the graph as graph6, GraphML or an edge list."


def choose(source: Source, forced: Sequence[Format], by_extension: Sequence[Format]) -> Format:
    """`forced` is what --format names. An extension settles a tie, and says whose complaint to pass on."""
    if len(forced) == 1:
        return forced[0]
    if forced:
        return max(forced, key=lambda known: (known.evidence(source), known is EDGES))
    claims = {known: known.evidence(source) for known in GRAMMARS}
    if Evidence.MARKED not in claims.values():
        _refuse_foreign(source)
        try:
            claims |= {known: known.evidence(source) for known in SHEETS}
        except InputError:  # it cannot be cut into a sheet
            if not set(by_extension) & set(GRAMMARS):
                raise
    hinted = [known for known in by_extension if claims.get(known) or (len(by_extension) == 1 and known is not EDGES)]
    is_loose = hinted and hinted[0].name in ("metis", "adjlist", "pajek", "json")  # much else has these extensions
    if is_loose and not claims.get(hinted[0]) and any(claims.get(known) for known in SHEETS):
        hinted = []
    claims |= {known: max(claims.get(known, Evidence.NONE), Evidence.FITS) for known in hinted}
    best = max(claims.values())
    if not best:
        raise _unclaimed(source)
    rivals = [known for known, evidence in claims.items() if evidence == best]
    preferred = [known for known in rivals if known in hinted]
    if len(preferred) == 1 and COUNTED not in rivals:  # edge lists with and without counts have the same extensions
        return preferred[0]
    return rivals[0] if len(rivals) == 1 else _agreed(source, rivals)


def _refuse_foreign(source: Source) -> None:
    head = source.text[:100_000]
    for title, pattern in _FOREIGN.items():
        if found := re.search(rf"^[ \t]*{pattern}", head, re.IGNORECASE | re.MULTILINE):
            raise fault(head.count("\n", 0, found.start()) + 1, f"this is {title}, which is not read. {_EXPORT}")


def _trial(source: Source, known: Format) -> list[Graph] | None:
    """The graphs of a reading that finds no fault. Its notices are held back, since it may not be the one."""

    def mute(_: logging.LogRecord) -> bool:
        return False

    log.addFilter(mute)
    try:
        return [draft.graph() for draft in known.read(source)] or None
    except InputError:
        return None
    finally:
        log.removeFilter(mute)


def _is_playable(graphs: list[Graph] | None) -> bool:
    return graphs is not None and all(graph.is_connected() for graph in graphs)


def _agreed(source: Source, rivals: list[Format]) -> Format:
    """A reading with a fault drops out. One with a graph in pieces gives way to a connected edge list."""
    readings = {known: graphs for known in rivals if (graphs := _trial(source, known))}
    if _is_playable(readings.get(EDGES)):
        readings = {known: graphs for known, graphs in readings.items() if _is_playable(graphs)}
    first = next(iter(readings), rivals[0])
    shapes = {tuple(graph.adjacency for graph in graphs) for graphs in readings.values()}
    if len(shapes) > 1 or {EDGES, COUNTED} <= readings.keys():
        raise fault(source.lines[0][0], f"this can be read in more than one way. {' '.join(_ways(readings))}")
    return first


def _ways(readings: dict[Format, list[Graph]]) -> Iterator[str]:
    for known, graphs in readings.items():
        found = (
            f"{len(graphs)} graphs" if len(graphs) > 1 else f"{graphs[0].size} vertices, {graphs[0].edge_count} edges"
        )
        yield f"If it is {known.title} ({found}), add --format {known.name}."


def _unclaimed(source: Source) -> InputError:
    """Says why it is no edge list, the simplest format. A format is offered only if it would use every name."""
    if not source.sheet.rows:
        return fault(1, "the file is empty of graphs; write one edge to a line, as in `a b`.")
    why = doubt(source)
    assert why is not None
    offered = [known for known in (EDGES, ADJACENCY) if known.name in why.possible]
    readings = {known: graphs for known in offered if (graphs := _trial(source, known)) and _is_playable(graphs)}
    return fault(why.line, " ".join(["no format fits.", f"As an edge list: {why.reason}", *_ways(readings)]))
