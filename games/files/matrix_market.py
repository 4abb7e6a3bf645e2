"""Matrix Market, by coordinates or as an array."""

import itertools
import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, last_line, numbered, take_title, truncated
from games.files.matrix import add_entry
from games.files.sheet import is_number
from games.files.source import Evidence, Source, is_whole

_BANNER = re.compile(r"^[ \t]*%+ ?matrixmarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_KINDS = re.compile(
    r"\s+matrix\s+(coordinate|array)\s+(pattern|real|(?:unsigned-)?integer|double)\s+(general|symmetric)\s*"
)


def evidence(source: Source) -> Evidence:
    return Evidence.MARKED if _BANNER.search(source.text[:10_000]) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    banner = _BANNER.search(source.text)
    begin = source.text.count("\n", 0, banner.start()) + 1 if banner else 1
    if not banner or not (kinds := _KINDS.fullmatch(banner[1].lower())):
        raise fault(
            begin, "a graph needs the banner of a real, integer or pattern matrix, general or symmetric; add it."
        )
    for title in (line for line in source.lines if line[0] < begin):
        take_title(*title)
    rows = [line for line in source.lines if line[0] > begin]
    sparse, symmetric = kinds[1] == "coordinate", kinds[3] == "symmetric"
    if not rows:
        raise truncated(last_line(source.text), "it ends before the matrix's size")
    line, counts = source.words(*rows.pop(0))
    if len(counts) != 2 + sparse or not all(map(is_whole, counts)) or counts[0] != counts[1]:
        raise fault(line, f"{excerpt(' '.join(counts))} is not the size of a square matrix; give an adjacency matrix.")
    draft, size = numbered(int(counts[0]), line), int(counts[0])
    promised = int(counts[2]) if sparse else size * (size + 1) // 2 if symmetric else size * size
    if len(rows) < promised:
        raise truncated(last_line(source.text), f"line {line} promises {promised} entries, and {len(rows)} follow")
    if len(rows) > promised:
        raise fault(line, f"this line promises {promised} entries, but {len(rows)} follow; correct it.")
    places = ([str(a), str(b)] for b in range(1, size + 1) for a in range(b if symmetric else 1, size + 1))
    entries = itertools.starmap(source.words, rows)
    for (line, cells), place in zip(entries, itertools.repeat(list[str]()) if sparse else places, strict=False):
        entry = [*place, *cells]
        if len(entry) not in ((2, 3) if kinds[2] == "pattern" else (3,)) or not all(map(is_number, entry)):
            raise fault(line, f"{excerpt(' '.join(cells))} is not an entry of this kind of matrix; correct it.")
        add_entry(draft, entry[0], entry[1], [*entry, "1"][2], line, directed=not symmetric)
    yield draft
