"""Where the edges of a sheet begin, below its titles and its header, and which columns hold their ends."""

import collections
import re

from games.files.sheet import Row, Sheet, is_number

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
_ARROWS |= {"\\[UndirectedEdge]": False, "\uf3d4": False, "\u2194": False, "\\[DirectedEdge]": True, "\uf3d5": True}
_JOINED = re.compile(r"(\d+)(-)(\d+)|(.+?)(--|<->|->)(.+)")
_OTHER_COLUMNS = {"type", "weight", "label"}
_MOST_TITLES = 20


class EdgeRows:
    """A sheet, divided into what stands above the edges and the rows of edges."""

    def __init__(self, sheet: Sheet) -> None:
        self.arrows: dict[int, bool] = {}  # by the identity of a row's cells, whether its arrow is one-way
        rows = [_without_arrow(row, self.arrows) for row in sheet.rows]
        self.notices: list[str] = []
        self.header, self.rows = _split_head(rows, self.notices)
        self._top = rows[:_MOST_TITLES]
        self.keys = [_key(cell) for cell in self.header or ()]
        source, target = _column(self.keys, _SOURCE), _column(self.keys, _TARGET)
        self.named = source is not None and target is not None
        if source is None or target is None:
            source = int(len(self.keys) > 2 and self.keys[0] in ("", "index", "edge", "edgeid", "id", "no", "nr"))
            target = source + 1
        self.ends = source, target

    def half_header(self) -> tuple[int, str] | None:
        """The line of a header that names only one end of an edge, and the end that it lacks."""
        for line, cells in self._top:
            keys = [_key(cell) for cell in cells]
            ends = [_column(keys, pattern) is not None for pattern in (_SOURCE, _TARGET)]
            if sum(ends) == 1 and _OTHER_COLUMNS.intersection(keys):
                return line, "target" if ends[0] else "source"
        return None


def names_a_column(word: str) -> bool:
    key = _key(word)
    return bool(_SOURCE.fullmatch(key) or _TARGET.fullmatch(key)) or key in ("edges", "links", "nodes", "vertices")


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _column(keys: list[str], pattern: re.Pattern[str]) -> int | None:
    return next((index for index, key in enumerate(keys) if pattern.fullmatch(key)), None)


def _without_arrow(row: Row, arrows: dict[int, bool]) -> Row:
    cells = [_WHOLE_FLOAT.sub("", cell) if is_number(cell) else cell for cell in row.cells]  # 2.0 is vertex 2
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    if len(cells) == 1 and (joined := _JOINED.fullmatch(cells[0])):
        cells = [part.strip() for part in joined.groups() if part]
    if len(cells) > 2 and cells[1] in _ARROWS:
        arrows[id(cells)] = _ARROWS[cells.pop(1)]
    return Row(row.line, cells)


def _split_head(rows: list[Row], notices: list[str]) -> tuple[list[str] | None, list[Row]]:
    """The header and the data. A row is passed over only if, as an edge, it would touch no other."""
    if len(rows) > 1 and (indexed := _header_of_indexed(rows)):
        return indexed, rows[1:]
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
            notices.append(f"Line {line} is taken as a {'header' if header else 'title'}.")
        at += 1
    return header, rows[at:]


def _header_of_indexed(rows: list[Row]) -> list[str] | None:
    """pandas and R number the rows, and leave the header of that column empty, or leave it out."""
    top, body = rows[0].cells, rows[1:]
    if len(top) > 2 and not top[0]:
        return top
    if top in (["0", "1"], ["0", "1", "2"]) and not any(is_number(cell) for row in body for cell in row.cells[:2]):
        return top  # pandas also numbers columns that have no names
    named = len(top) > 1 and all(
        re.fullmatch(r"[VX]\d+|[a-z]", cell) or names_a_column(cell) or _GENERIC.fullmatch(_key(cell))
        for cell in top[:2]
    )
    counting = all(len(row.cells) == len(top) + 1 for row in body) and [row.cells[0] for row in body] in (
        [str(first + k) for k in range(len(body))] for first in (0, 1)
    )
    return ["", *top] if named and counting else None


def _names_the_ends(cells: list[str], below: list[Row]) -> bool:
    keys = [_key(cell) for cell in cells]
    source, target = _column(keys, _SOURCE), _column(keys, _TARGET)
    if source is None or target is None or (below and max(source, target) >= len(below[0].cells)):
        return False
    return not any(cells[source] in row.cells or cells[target] in row.cells for row in below if row.cells != cells)


def _is_count(cells: list[str], below: list[Row]) -> bool:
    """A line that gives the number of edges or of vertices."""
    return len(cells) == 1 and cells[0] in (str(len(below)), str(len({end for row in below for end in row.cells[:2]})))
