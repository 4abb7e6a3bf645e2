"""Where the edges of a sheet begin, below its titles and its header, and which columns hold their ends."""

import collections
import functools
import itertools
import operator
import re

from games.files.sheet import Row, Sheet, TableHeader, is_number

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
_CELLS = operator.itemgetter(1)


class EdgeRows:
    """A sheet, divided into what stands above the edges and the rows of edges."""

    def __init__(self, sheet: Sheet, header: TableHeader | None = None) -> None:
        self.arrows: dict[int, bool] = {}  # by the identity of a row's cells, whether its arrow is one-way
        rows = _plain(sheet.rows, self.arrows, None if sheet.spaced else header)
        self.notices: list[str] = []
        self.header, self.rows = _split_head(rows, self.notices, is_table=header is not None and not sheet.spaced)
        self._top = rows[:_MOST_TITLES]
        self.keys = [_key(cell) for cell in self.header or ()]
        source, target = _column(self.keys, _SOURCE), _column(self.keys, _TARGET)
        self.named = source is not None and target is not None
        if source is None or target is None:
            source = int(len(self.keys) > 2 and self.keys[0] in ("", "index", "edge", "edgeid", "id", "no", "nr"))
            target = source + 1
        self.ends = source, target
        self._columns: dict[int, list[str]] = {}
        self.widths = set(map(len, map(_CELLS, self.rows)))

    def column(self, at: int) -> list[str]:
        """Its cells, in the rows that reach so far."""
        if at not in self._columns:
            reached = at < max(self.widths, default=0)
            self._columns[at] = [cells[at] for _, cells in self.rows if at < len(cells)] if reached else []
        return self._columns[at]

    @functools.cached_property
    def names(self) -> set[str]:
        """The cells of the first two columns."""
        return {*self.column(0), *self.column(1)}

    def half_header(self) -> tuple[int, str] | None:
        """The line of a header that names only one end of an edge, and the end that it lacks."""
        for line, cells in () if self.named else self._top:
            keys = [_key(cell) for cell in cells]
            ends = [_column(keys, pattern) is not None for pattern in (_SOURCE, _TARGET)]
            if sum(ends) == 1 and _OTHER_COLUMNS.intersection(keys):
                return line, "target" if ends[0] else "source"
        return None


def find_header(text: str, *, below_titles: bool) -> TableHeader | None:
    """A first line such as `source,target` shows that the text is a table of edges, whatever its names look like."""
    lines = enumerate(text.split("\n"), 1)
    top = [(number, line) for number, line in lines if not re.match(r'[\s,;]*$|\s*([#%]|//|"?sep=)', line)]
    for at, (number, line) in enumerate(top[: _MOST_TITLES if below_titles else 1]):
        for separator in "\t;, ":
            cells = line.split() if separator == " " else line.split(separator)
            keys = [_key(cell) for cell in cells]
            ends = {_column(keys, _SOURCE), _column(keys, _TARGET)}
            generic = at == 0 and len(keys) > 1 and all(map(_GENERIC.fullmatch, keys[:2]))
            found = ends == {0, 1} if separator == " " else None not in ends or generic
            found = found and (separator == " " or any(separator in row for _, row in top[at + 1 :] or top[at:]))
            if found and not re.search(r"[\[{<|]", "".join(cells[:2])) and line.lstrip()[0] != "(":
                return TableHeader(number, separator, len(cells))
    return None


def names_a_column(word: str) -> bool:
    key = _key(word)
    return bool(_SOURCE.fullmatch(key) or _TARGET.fullmatch(key)) or key in ("edges", "links", "nodes", "vertices")


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _column(keys: list[str], pattern: re.Pattern[str]) -> int | None:
    return next((index for index, key in enumerate(keys) if pattern.fullmatch(key)), None)


def _plain(rows: list[Row], arrows: dict[int, bool], table: TableHeader | None) -> list[Row]:
    """Without arrows and empty cells at the end. A row that is no wider than the table has no room for an arrow."""
    floats = {cell for cell in itertools.chain.from_iterable(map(_CELLS, rows)) if ".0" in cell and cell[-1] == "0"}
    whole = {cell: _WHOLE_FLOAT.sub("", cell) for cell in floats if is_number(cell)}  # 2.0 is vertex 2
    odd, width = {"", *_ARROWS, *whole}, table.width if table else 2
    below = [cells for line, cells in rows if line > table.line] if table and whole else []
    # But in a table's column that has words too, 2.0 is a name.
    worded = {at for at in range(width) if not all(map(is_number, {row[at] for row in below if row[at:]} - {""}))}

    def plain(row: Row) -> Row:
        cells = [cell if at in worded else whole.get(cell, cell) for at, cell in enumerate(row.cells)]
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        if joined := len(cells) == 1 and _JOINED.fullmatch(cells[0]):
            cells = [part.strip() for part in joined.groups() if part]
        if len(cells) > (2 if joined else width) and cells[1] in _ARROWS:
            arrows[id(cells)] = _ARROWS[cells.pop(1)]
        return Row(row.line, cells)

    return [row if len(row.cells) > 1 and odd.isdisjoint(row.cells) else plain(row) for row in rows]


def _split_head(rows: list[Row], notices: list[str], *, is_table: bool) -> tuple[list[str] | None, list[Row]]:
    """The header and the data. A row is passed over only if, as an edge, it would touch no other."""
    if len(rows) > 1 and (indexed := _header_of_indexed(rows)):
        return indexed, rows[1:]
    top = {cell for row in rows[:_MOST_TITLES] for cell in row.cells[:2]}
    touching = {tuple(cells[:2]) for _, cells in rows if not top.isdisjoint(cells)}
    uses = collections.Counter(cell for cells in touching for cell in cells if cell)
    for at, (line, cells) in enumerate(rows[:_MOST_TITLES]):
        if ends := _named_ends(cells, rows[at + 1 :]):
            reused = any(not ends.isdisjoint(row.cells) and row.cells != cells for row in rows[at + 1 :])
            is_header = not reused or (is_table and set(map(_key, ends)) in ({"source", "target"}, {"from", "to"}))
            if reused:
                role = "a header" if is_header else "an edge"
                notices.append(f"Line {line} is taken as {role}. It could be either, since its words are vertices too.")
            if is_header:
                notices += [f"Line {title.line} is taken as a title." for title in rows[:at]]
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


def _named_ends(cells: list[str], below: list[Row]) -> set[str]:
    """The two cells that say source and target, if there are both."""
    keys = [_key(cell) for cell in cells]
    source, target = _column(keys, _SOURCE), _column(keys, _TARGET)
    if source is None or target is None or (below and max(source, target) >= len(below[0].cells)):
        return set()
    return {cells[source], cells[target]}


def _is_count(cells: list[str], below: list[Row]) -> bool:
    """A line that gives the number of edges or of vertices."""
    return len(cells) == 1 and cells[0] in (str(len(below)), str(len({end for row in below for end in row.cells[:2]})))
