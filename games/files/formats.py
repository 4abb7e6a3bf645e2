"""The formats by name."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from games.errors import InputError, excerpt, suggestion
from games.files import (
    adjacency,
    counted,
    dimacs,
    dot,
    edge_list,
    gml,
    graphml,
    matrix,
    matrix_market,
    nauty,
    neighbors,
    node_link,
    pajek,
    printed,
    showg,
    tgf,
)
from games.files.draft import Draft, Finished
from games.files.source import Evidence, Source


class Format(NamedTuple):
    name: str  # for --format
    title: str  # as in "read as ..."
    extensions: str
    evidence: Callable[[Source], Evidence]
    read: Callable[[Source], Iterable[Draft | Finished]]


def _marked_by(pattern: re.Pattern[str]) -> Callable[[Source], Evidence]:
    return lambda source: Evidence.MARKED if pattern.search(source.head) else Evidence.NONE


GRAPH6 = Format("graph6", "graph6 or sparse6", "g6 s6 sparse6", nauty.evidence, nauty.read)
TRACE = Format("trace", "the edges of a trace", "", printed.evidence, printed.read)
# These have a grammar of their own. A text that one of them marks as its own is never cut into a sheet.
GRAMMARS = (
    GRAPH6,
    TRACE,
    Format("gexf", "GEXF", "", _marked_by(graphml.GEXF_OPENING), graphml.read),
    Format("graphml", "GraphML", "", graphml.evidence, graphml.read),
    Format("dot", "DOT", "gv", _marked_by(dot.OPENING), dot.read),
    Format("json", "node-link JSON", "node-link", node_link.evidence, node_link.read),
    Format("gml", "GML", "", gml.evidence, gml.read),
    Format("dimacs", "DIMACS", "col clq", _marked_by(dimacs.OPENING), dimacs.read),
    Format("mtx", "Matrix Market", "matrix-market mm", matrix_market.evidence, matrix_market.read),
    Format("pajek", "Pajek", "net", pajek.evidence, pajek.read),
    Format("plantri", "plantri's ASCII", "", neighbors.plantri_evidence, neighbors.read_plantri),
    Format("showg", "showg's output", "listg", showg.evidence, showg.read),
)
EDGES = Format("edges", "an edge list", "edgelist edge-list el", edge_list.evidence, edge_list.read)
MATRIX = Format("matrix", "an adjacency matrix", "mat adjacency", matrix.evidence, matrix.read)
ADJACENCY = Format("adjlist", "an adjacency list", "lst adjacency-list", adjacency.evidence, adjacency.read)
COUNTED = Format("counted", "the numbers of vertices and edges, and then edges", "", counted.evidence, counted.read)
METIS = Format("metis", "METIS", "graph", neighbors.metis_evidence, neighbors.read_metis)
SHEETS = (
    MATRIX,
    EDGES,
    COUNTED,
    ADJACENCY,
    Format("multiline", "a multiline adjacency list", "", adjacency.multiline_evidence, adjacency.read_multiline),
    METIS,
    Format("lad", "LAD", "", neighbors.lad_evidence, neighbors.read_lad),
    Format("sif", "SIF", "", lambda _: Evidence.NONE, adjacency.read_sif),  # only its extension tells it
    Format("neighbors", "rows of neighbors", "", neighbors.rows_evidence, neighbors.read_rows),
    Format("tgf", "TGF", "", tgf.evidence, tgf.read),
)

BY_NAME: dict[str, tuple[Format, ...]] = {
    alias: (known,) for known in (*GRAMMARS, *SHEETS) for alias in (known.name, *known.extensions.split())
} | dict.fromkeys(("csv", "tsv"), (MATRIX, EDGES))
NAMES = (*(known.name for known in (*GRAMMARS, *SHEETS)), "sparse6", "csv")


def named(name: str) -> tuple[Format, ...]:
    if name.lower() not in BY_NAME:
        raise InputError(f"there is no format {excerpt(name)}.{suggestion(name, NAMES)} Use {', '.join(NAMES)}.")
    return BY_NAME[name.lower()]
