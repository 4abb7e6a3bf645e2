"""Edge lists and CSV."""

import re
from collections.abc import Iterator

from games.files.doubts import doubt, flaw, hesitations
from games.files.draft import Draft, fault, truncated
from games.files.source import Evidence, Source
from games.text import log

_KONECT_PROMISE = re.compile(r"% *a?sym\b.*\n% *(\d{1,18}) \d+ \d+")
_PROMISE = re.compile(r"^[#%].*\bnodes:\s*\d+\s+edges:\s*(\d{1,18})\b", re.IGNORECASE | re.MULTILINE)


def evidence(source: Source) -> Evidence:
    if not source.sheet.rows or doubt(source):
        return Evidence.NONE
    return Evidence.AGREES if source.edge_rows.named else Evidence.FITS


def read(source: Source) -> Iterator[Draft]:
    edges = source.edge_rows
    rows = edges.rows
    if found := flaw(edges, source):
        raise fault(found.line, found.reason)
    for notice in [*edges.notices, *hesitations(edges, source.sheet.spaced)]:
        log.warning("%s", notice)
    draft, asymmetric = Draft(rows[0].line), bool(re.match(r"% *asym\b", source.text))  # as KONECT says it
    for line, cells in rows:
        if cells != edges.header:
            facts = {key: cell.lower() for key, cell in zip(edges.keys, cells, strict=False)}
            directed = asymmetric or facts.get("type") == "directed" or facts.get("directed") in ("true", "1", "yes")
            draft.edge(cells[edges.ends[0]], cells[edges.ends[1]], line, directed=edges.arrows.get(id(cells), directed))
    if (promise := _PROMISE.search(source.text) or _KONECT_PROMISE.match(source.text)) and len(rows) < int(promise[1]):
        raise truncated(rows[-1].line, f"a comment promises {promise[1]} edges, and {len(rows)} follow")
    if len({name.casefold() for name in draft.labels}) < len(draft.labels):
        log.warning("Some names differ only in letter case; they are different vertices.")
    yield draft
