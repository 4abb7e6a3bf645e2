"""Edge lists and CSV."""

import re
from collections.abc import Iterator

from games.files.doubts import doubt, flaw, hesitations
from games.files.draft import Draft, fault, truncated
from games.files.edge_rows import EdgeRows
from games.files.source import Evidence, Source
from games.text import log

_KONECT_PROMISE = re.compile(r"% *a?sym\b.*\n% *(\d{1,18}) \d+ \d+")
_PROMISE = re.compile(r"^[#%].*\bnodes:\s*\d+\s+edges:\s*(\d{1,18})\b", re.IGNORECASE | re.MULTILINE)
_ONE_WAY = {"type": ("directed",), "directed": ("true", "1", "yes")}  # columns, and what they say of an arc
_ASYMMETRIC = re.compile(r"% *asym\b")  # as KONECT says it


def evidence(source: Source) -> Evidence:
    if not source.sheet.rows or doubt(source):
        return Evidence.NONE
    return Evidence.AGREES if source.edge_rows.named else Evidence.FITS


def may_have_arcs(source: Source) -> bool:
    edges = source.edge_rows
    return bool(edges.arrows or _ASYMMETRIC.match(source.text) or _ONE_WAY.keys() & edges.keys)


def read(source: Source) -> Iterator[Draft]:
    edges = source.edge_rows
    if found := flaw(edges, source):
        raise fault(found.line, found.reason)
    give_notices(edges, source.sheet.spaced)
    draft, (a, b) = Draft(edges.rows[0].line), edges.ends
    rows = [row for row in edges.rows if row.cells != edges.header]
    if may_have_arcs(source):
        asymmetric = bool(_ASYMMETRIC.match(source.text))
        kinds = [(at, _ONE_WAY[key]) for at, key in enumerate(edges.keys) if key in _ONE_WAY]
        for line, cells in rows:
            directed = asymmetric or any(at < len(cells) and cells[at].lower() in said for at, said in kinds)
            draft.edge(cells[a], cells[b], line, directed=edges.arrows.get(id(cells), directed))
    else:
        draft.edges([(cells[a], cells[b]) for _, cells in rows], [row.line for row in rows])
    yield checked(draft, source.text, len(edges.rows), edges.rows[-1].line)


def give_notices(edges: EdgeRows, spaced: bool) -> None:
    for notice in [*edges.notices, *hesitations(edges, spaced)]:
        log.warning("%s", notice)


def checked(draft: Draft, text: str, rows: int, last_line: int) -> Draft:
    if (promise := _PROMISE.search(text) or _KONECT_PROMISE.match(text)) and rows < int(promise[1]):
        raise truncated(last_line, f"a comment promises {promise[1]} edges, and {rows} follow")
    if len(set(map(str.casefold, draft.labels))) < len(draft.labels):
        log.warning("Some names differ only in letter case; they are different vertices.")
    return draft
