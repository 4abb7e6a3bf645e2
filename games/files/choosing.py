"""Which format a text has. The readers with the strongest evidence read it, and they have to agree."""

from collections.abc import Iterator, Sequence

from games.errors import InputError
from games.files import printed
from games.files.doubts import SIDEWAYS, doubt
from games.files.draft import fault
from games.files.foreign import refuse_foreign, refuse_game
from games.files.formats import ADJACENCY, BY_NAME, COUNTED, EDGES, GRAMMARS, MATRIX, METIS, SHEETS, TRACE, Format
from games.files.neighbors import has_metis_shape
from games.files.source import Evidence, Source
from games.graph import Graph
from games.text import log, notices_kept_in

_LOOSE = ("metis", "adjlist", "pajek", "json")  # much else has their extensions


def choose(source: Source, forced: Sequence[Format], extension: str) -> Format:
    """`forced` is what --format names. An extension settles a tie, and says whose complaint to pass on."""
    by_extension = BY_NAME.get(extension, ())
    if len(forced) == 1:
        return forced[0]
    with notices_kept_in([]):  # while readings are tried, since most are not the one
        if forced:
            return max(forced, key=lambda known: (known.evidence(source), known is EDGES))
        chosen = _strongest(source, _claims(source, extension), by_extension)
    for named in by_extension:
        if named.name in ("metis", "pajek") and named is not chosen and chosen in SHEETS and not source.header:
            notice = "The file is no valid %s, and is read as %s. To see why, add --format %s."
            log.warning(notice, named.title, chosen.title, named.name)
    return chosen


def is_left_to_sheets(source: Source, forced: Sequence[Format], extension: str) -> bool:
    """Whether nothing speaks against an edge list before the text is cut up."""
    if forced or source.header:
        return not forced or EDGES in forced
    with notices_kept_in([]):
        if any(known.evidence(source) == Evidence.MARKED for known in GRAMMARS):
            return False
    refuse_foreign(source.text, extension)
    return EDGES in BY_NAME.get(extension, (EDGES,))


def _claims(source: Source, extension: str) -> dict[Format, Evidence]:
    """Below a header, or in a table whose extension says so, what looks like a keyword is a name."""
    by_extension, claims = BY_NAME.get(extension, ()), {}
    if not source.header:
        refuse_game(source.text)
        claims = {known: known.evidence(source) for known in GRAMMARS}
        if marked := [known for known in GRAMMARS if claims[known] == Evidence.MARKED]:
            is_table = (
                EDGES in by_extension and _is_table(source) and not any(_trial(source, known) for known in marked)
            )
            return {EDGES: Evidence.FITS} if is_table else claims
        refuse_foreign(source.text, extension)
    try:
        named = source.header and source.edge_rows.named
        claims |= {known: known.evidence(source) for known in ((MATRIX, EDGES) if named else SHEETS)}
        claims[TRACE] = printed.bare_evidence(source)
    except InputError:  # it cannot be cut into a sheet
        if not set(by_extension) & set(GRAMMARS):
            raise
    return claims


def _is_table(source: Source) -> bool:
    """Whether it is an edge list all the same, with a separator in each line."""
    sample = Source(source.text[: source.text.find("\n", 100_000) + 1] or source.text, is_table=True)
    try:
        return bool(EDGES.evidence(sample)) and not sample.sheet.spaced and not sample.edge_rows.notices
    except InputError:
        return False


def _strongest(source: Source, claims: dict[Format, Evidence], by_extension: Sequence[Format]) -> Format:
    hinted = [known for known in by_extension if claims.get(known) or (len(by_extension) == 1 and known is not EDGES)]
    if hinted and not claims.get(hinted[0]) and any(claims.get(known) for known in (*SHEETS, TRACE)):
        is_metis = hinted == [METIS] and has_metis_shape(source)
        if source.header or (hinted[0].name in _LOOSE and not is_metis):
            hinted = []
    claims |= {known: max(claims.get(known, Evidence.NONE), Evidence.FITS) for known in hinted}
    claims |= {known: Evidence.MARKED for known in hinted if known.name in ("sif", "lad")}
    best = max(claims.values())
    if not best and tuple(by_extension) == (EDGES,) and (why := doubt(source)) and why[1:] == (SIDEWAYS, ("edges",)):
        return EDGES
    if not best:
        raise _unclaimed(source)
    rivals = [known for known, evidence in claims.items() if evidence == best]
    preferred = [known for known in rivals if known in hinted]
    # Edge lists with and without counts have the same extensions.
    if len(preferred) == 1 and not (COUNTED in rivals and preferred[0] is EDGES):
        return preferred[0]
    return rivals[0] if len(rivals) == 1 else _agreed(source, rivals)


def _trial(source: Source, known: Format) -> list[Graph] | None:
    """The graphs of a reading that finds no fault."""
    try:
        return [draft.graph() for draft in known.read(source)] or None
    except InputError:
        return None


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
