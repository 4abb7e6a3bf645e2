"""The text of a graph file, in the forms that the readers look at."""

import enum
import functools
import itertools
import re

from games.files import literal
from games.files.draft import fault
from games.files.edge_rows import EdgeRows, find_header
from games.files.sheet import Row, Sheet, split

_COMMENT_LINE = re.compile(r"\s*([#%]|//|$)")


class Evidence(enum.IntEnum):
    """How strongly a text shows that it has a format."""

    NONE = 0
    FITS = 1  # it has the right shape, as another format's file might too
    AGREES = 2  # its counts or its symmetry check out, which is hardly ever chance
    MARKED = 3  # it has the format's own keywords


class Source:
    def __init__(self, text: str, *, is_table: bool = False) -> None:
        """`is_table` is whether its extension or --format says so."""
        self.text = text
        self.header = find_header(text[:10_000], below_titles=is_table)
        self.head = re.sub(r"(?m)^[ \t]*[#%].*", "", text[:100_000])  # where keywords are sought

    @functools.cached_property
    def sheet(self) -> Sheet:
        return (None if self.header else literal.as_sheet(self.text)) or split(self.text, header=self.header)

    @functools.cached_property
    def edge_rows(self) -> EdgeRows:
        return EdgeRows(self.sheet, self.header)

    @functools.cached_property
    def lines(self) -> list[tuple[int, str]]:
        """With their numbers, and without those that are blank or a comment."""
        return _lines(self.text)

    @functools.cached_property
    def first_lines(self) -> list[tuple[int, str]]:
        """At least 200 of them, if there are so many; enough to tell a format by."""
        first = _lines(self.text[: self.text.find("\n", 100_000) + 1])
        return first if len(first) >= 200 else self.lines

    @functools.cached_property
    def numbers(self) -> list[tuple[int, list[int]]] | None:
        """The sheet's rows, if it holds nothing but whole numbers."""
        rows = self.sheet.rows
        cells = (cell for row in rows for cell in row.cells)
        if self.sheet.keyed or not all(map(is_whole, itertools.islice(cells, 100))):
            return None
        return [(line, list(map(int, cells))) for line, cells in rows] if all(map(is_whole, set(cells))) else None

    def words(self, number: int, line: str) -> Row:
        """One line as a row, for formats whose cells are always set apart by spaces."""
        if not (rows := split(line, separator=" ").rows):
            raise fault(number, "this line holds nothing that can be read; remove it.")
        return Row(number, rows[0].cells)


def _lines(text: str) -> list[tuple[int, str]]:
    return [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if not _COMMENT_LINE.match(line)]


def is_whole(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= 18
