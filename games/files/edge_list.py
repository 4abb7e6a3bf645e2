"""Edge lists and CSV. What could be read in two ways is refused, unless the user has named the format."""

import collections
import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, truncated
from games.files.table import Row, Table, is_number
from games.text import log

_SOURCE = re.compile(
    r"(source|from|src|tail|start|origin|von|quelle)(node|vertex)?(id|name)?|(node|vertex)(from|source)"
)
_TARGET = re.compile(
    r"(target|to|dst|dest|destination|head|end|nach|ziel)(node|vertex)?(id|name)?|(node|vertex)(to|target)"
)
_GENERIC = re.compile(
    r"(node|vertex|id|name|end|endpoint|column|col|knoten|person|actor|author|user|city|station|room|site)_?[12abuv]?"
    r"|[uv]|friend|neighbou?r|parent|child|first|second|left|right"
)
_WHOLE_FLOAT = re.compile(r"(?<=\d)\.0+$")
_ARROWS = {"--": False, "-": False, "<->": False, "\u2013": False, "\u2014": False, "->": True, "\u2192": True}
_JOINED = re.compile(r"(\d+)(-)(\d+)|(.+?)(--|<->|->)(.+)")
_OTHER_COLUMNS = {"type", "weight", "label"}
_MOST_TITLES = 20
_PROMISE = re.compile(r"^[#%].*\bnodes:\s*\d+\s+edges:\s*(\d{1,18})\b", re.IGNORECASE | re.MULTILINE)


def read(table: Table, text: str, *, forced: bool) -> Iterator[Draft]:
    arrows: dict[int, bool] = {}
    rows = [_without_arrow(row, arrows) for row in table.rows]
    _refuse_half_a_header(rows[:_MOST_TITLES])
    header, rows = _split_head(rows)
    if not rows:
        raise fault(1, "the file is empty of edges; write one to a line, as in `a b`.")
    keys = [_key(cell) for cell in header or ()]
    source, target = _column(keys, _SOURCE), _column(keys, _TARGET)
    if source is None or target is None:
        source = int(len(keys) > 2 and keys[0] in ("", "index", "edge", "edgeid", "id", "no", "nr"))
        target = source + 1
    if header is None and not forced:
        _refuse_lookalikes(rows, table.spaced)
    draft = Draft(rows[0].line)
    for line, cells in rows:
        if cells == header:
            continue
        if len(cells) <= max(source, target) or not cells[source] or not cells[target]:
            if line == rows[-1].line and len(rows) > 1:
                raise truncated(line, "its last row has no second vertex")
            raise fault(
                line,
                f"{excerpt(' '.join(cells))} is not an edge, which has two vertices; correct it, or give --format.",
            )
        if table.spaced and header and len(cells) > len(header) and not all(map(is_number, cells[2:])):
            raise fault(line, "the row has more cells than the header; quote names that have spaces.")
        facts = {key: cell.lower() for key, cell in zip(keys, cells, strict=False)}
        directed = facts.get("type") == "directed" or facts.get("directed") in ("true", "1", "yes")
        draft.edge(cells[source], cells[target], line, directed=arrows.get(line, directed))
    if (promise := _PROMISE.search(text)) and len(rows) < int(promise[1]):
        raise truncated(rows[-1].line, f"a comment promises {promise[1]} edges, and {len(rows)} follow")
    if len({name.casefold() for name in draft.labels}) < len(draft.labels):
        log.warning("Some names differ only in letter case; they are different vertices.")
    later = {cell for row in rows[1:] for cell in row.cells[:2]}
    if header is None and later and later.isdisjoint(rows[0].cells[:2]) and not is_number(rows[0].cells[0]):
        log.warning("If line %d is a header, write source,target there, or put # before it.", rows[0].line)
    yield draft


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _column(keys: list[str], pattern: re.Pattern[str]) -> int | None:
    return next((index for index, key in enumerate(keys) if pattern.fullmatch(key)), None)


def _without_arrow(row: Row, arrows: dict[int, bool]) -> Row:
    cells = [_WHOLE_FLOAT.sub("", cell) if is_number(cell) else cell for cell in row.cells]  # 2.0 is vertex 2
    while not cells[-1]:
        cells.pop()
    if len(cells) == 1 and (joined := _JOINED.fullmatch(cells[0])):
        cells = [part.strip() for part in joined.groups() if part]
    if len(cells) > 2 and cells[1] in _ARROWS:
        arrows[row.line] = _ARROWS[cells.pop(1)]
    return Row(row.line, cells)


def _split_head(rows: list[Row]) -> tuple[list[str] | None, list[Row]]:
    """The header and the data. A row is passed over only if, as an edge, it would touch no other."""
    uses = collections.Counter(cell for cells in {tuple(row.cells[:2]) for row in rows} for cell in cells if cell)
    for at, (_, cells) in enumerate(rows[:_MOST_TITLES]):
        if _names_the_ends(cells, rows[at + 1 :]):
            return cells, rows[at + 1 :]
        if any(uses[cell] > 1 for cell in cells[:2]):
            break
    sample = [row.cells for row in rows[max(len(rows) // 2, len(rows) - 50) :]]
    width = max(map(len, sample), default=0)
    numeric = [all(len(cells) > column and is_number(cells[column]) for cells in sample) for column in range(width)]
    header, at = None, 0
    while at < min(len(rows) - 1, _MOST_TITLES):
        line, cells = rows[at]
        if not _is_count(cells, rows[at + 1 :]):
            worded = any(wanted and not is_number(cell) for wanted, cell in zip(numeric, cells, strict=False))
            generic = all(_GENERIC.fullmatch(_key(cell)) for cell in cells[:2])
            prose = not is_number(cells[0]) if len(cells) == 1 else not all(map(is_number, cells[width:]))
            set_apart = at == 0 and rows[1].line > line + 1 and cells[-1].isalpha() and len(cells[-1]) > 3
            if any(uses[cell] > 1 for cell in cells[:2]) or not (worded or generic or prose or set_apart):
                break
            header = cells if len(cells) == width else None
            log.warning("Line %d is taken as a %s.", line, "header" if header else "title")
        at += 1
    return header, rows[at:]


def _names_the_ends(cells: list[str], below: list[Row]) -> bool:
    keys = [_key(cell) for cell in cells]
    source, target = _column(keys, _SOURCE), _column(keys, _TARGET)
    if source is None or target is None or (below and max(source, target) >= len(below[0].cells)):
        return False
    return not any(cells[source] in row.cells or cells[target] in row.cells for row in below if row.cells != cells)


def _refuse_half_a_header(rows: list[Row]) -> None:
    for line, cells in rows:
        keys = [_key(cell) for cell in cells]
        ends = [_column(keys, pattern) is not None for pattern in (_SOURCE, _TARGET)]
        if sum(ends) == 1 and _OTHER_COLUMNS.intersection(keys):
            raise fault(line, f"the header has no column for the {'target' if ends[0] else 'source'}; add it.")


def _is_count(cells: list[str], below: list[Row]) -> bool:
    """A line that gives the number of edges or of vertices."""
    return len(cells) == 1 and cells[0] in (str(len(below)), str(len({end for row in below for end in row.cells[:2]})))


def _refuse_lookalikes(rows: list[Row], spaced: bool) -> None:
    settle = "If it is an edge list, add --format edges."
    line, first = rows[0]
    names = {cell for row in rows[1:] for cell in row.cells[:2]}
    if first == [str(len(names)), str(len(rows) - 1)]:
        raise fault(line, f"this could be an edge, or the numbers of vertices and edges. Remove the counts. {settle}")
    heads = [row.cells[0] for row in rows]
    listed = {(row.cells[0], other) for row in rows for other in row.cells[1:]}
    ragged = len({len(row.cells) for row in rows if len(row.cells) > 1}) > 1 and all(
        cell.isdigit() or cell in names for _, cell in listed
    )
    symmetric = all((b, a) in listed for a, b in listed) and any(len(row.cells) > 2 for row in rows)
    if all(head.endswith(":") for head in heads) or (len(set(heads)) == len(heads) > 1 and (ragged or symmetric)):
        raise fault(
            line, f"this looks like an adjacency list, which is not read; export an edge list or graph6. {settle}"
        )
    for line, cells in rows:
        if spaced and not all(map(is_number, cells[2:])):
            raise fault(
                line, f"{excerpt(' '.join(cells))} has more than two names; quote names that have spaces. {settle}"
            )
        if not spaced and len(cells) > 2 and all(cell in names and not is_number(cell) for cell in cells[1:3]):
            raise fault(line, f"the row names three vertices; add a header such as source,target. {settle}")
