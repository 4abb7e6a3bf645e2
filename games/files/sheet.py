"""Text in rows and columns, whatever separates them. Edge lists and matrices are read from this."""

import collections
import contextlib
import csv
import re
from collections.abc import Iterable
from typing import NamedTuple

from games.errors import excerpt
from games.files.draft import fault

_NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?%?|[-+]?(nan|inf)", re.IGNORECASE)
_QUOTED = r'"(?:[^"]|"")*+"'
# "Room #1" is a name. The last form is the dict of attributes that networkx writes.
_REMARK = re.compile(rf"({_QUOTED})|(?:^|\s)(?:#(?!\d)|//).*|(?:^|(?<=[\d\s])\s)#.*|^\s*%.*|\s%\s.*|[\s,;]\{{.*\}}\s*$")
_COMMENT_MARK = re.compile(r"\s*(#+|%+|//)")
_PLAIN = re.compile(r'("?\w[^#%/{=]*+)((?<= )\{[^"]*\})?')  # most lines need no more tidying than this
_WORD = re.compile(rf"{_QUOTED}|'[^']*'(?!\S)|\S+")
_WRAPPED = re.compile(r"\s*[\[({]+([^\[\](){}]*)[\])}]+[,;]?\s*")
_NESTED = re.compile(r"\s*[\[({]\s*[\[({]")
_TUPLE = r"(?:frozenset)?\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*+\))*+\))*+\)"
_TUPLE_NAMES = re.compile(rf"^{_TUPLE}[ \t,;]+(?:{_TUPLE}|\d+$|.*\{{.*\}}$)", re.MULTILINE)  # as networkx writes a grid
_MATLAB = re.compile(r"\s*(?:\w+ *= *)?\[([-\d\s.,]*+;[-\d\s.,;]*+)\];?\s*")
_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+( +-?\d+(,\d+)?)+")
_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?\s*', re.IGNORECASE)  # a spreadsheet's first line

Lines = list[tuple[int, str]]


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    rows: list[Row]
    separator: str = ","
    keyed: bool = False  # whether it is a dict, with each row's key first
    notices: tuple[str, ...] = ()

    @property
    def spaced(self) -> bool:
        return self.separator == " "


class TableHeader(NamedTuple):
    """A line that names the two ends of the edges below it."""

    line: int
    separator: str
    width: int


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def split(text: str, separator: str | None = None, header: TableHeader | None = None) -> Sheet:
    """The rows that hold anything, without comments, and without empty columns at the sides.

    Below a header with commas, semicolons or tabs, a line with the header's cells is taken as it stands.
    """
    table = header if header and header.separator != " " else None
    lines, comments, notices = Lines(), Lines(), list[str]()
    for number, raw in enumerate((text if table else _in_lines(text)).split("\n"), 1):
        if (plain := _PLAIN.fullmatch(raw)) and not (plain[2] and table):
            lines.append((number, plain[1]))
        elif named := _SEPARATOR_LINE.fullmatch(raw):
            separator = named[1]
        elif _COMMENT_MARK.match(raw):
            comments.append((number, raw))
        elif line := _table_line(raw, number, table, notices) if table and number > table.line else _tidy(raw):
            lines.append((number, line))
    separator = separator or (table.separator if table else None)
    separator = separator or _separator([re.sub(_QUOTED, "q", line).strip(" ") for _, line in lines[-200:]])
    rows = [Row(number, cells) for number, cells in _cut_all(lines, separator) if any(cells)]
    if comments and rows:
        rows = _with_marked_names(rows, comments, separator, table, notices)
    while rows and not any(row.cells[-1] for row in rows):
        rows = [Row(line, cells[:-1]) for line, cells in rows]
    if not any(row.cells[0] for row in rows[len(rows) // 2 :]):
        margin = min(
            (next(at for at, cell in enumerate(cells) if cell) for _, cells in rows[len(rows) // 2 :]), default=0
        )
        rows = [Row(line, cells if any(cells[:margin]) else cells[margin:]) for line, cells in rows]
    more = [f"There are {len(notices) - 5:,} more such lines."] * (len(notices) > 5)
    return Sheet(rows, separator, notices=(*notices[:5], *more))


def _in_lines(text: str) -> str:
    """What programs print, with a row to a line."""
    if rows_in_line := _MATLAB.fullmatch(text):
        text = re.sub(r";(?!\s*\n)", "\n", rows_in_line[1])
    if "[,1]" in text:  # a matrix as R prints it
        text = re.sub(r"\[(\d+),\]", r"\1", re.sub(r"\[,(\d+)\]", r"V\1", text))
    if _TUPLE_NAMES.search(text[:100_000]):
        return _with_tuples_quoted(text)
    if _NESTED.match(text):  # a list of pairs or rows, as NumPy prints it
        return re.sub(r"(?<=[\])}]),? *(?=[\[({])", "\n", text)
    return text


def _with_tuples_quoted(text: str) -> str:
    def quoted(found: re.Match[str]) -> str:
        return found[1] or '"' + found[0].replace('"', '""') + '"'

    return re.sub(rf"({_QUOTED}|\{{.*\}}$)|{_TUPLE}", quoted, text, flags=re.MULTILINE)


def _tidy(line: str) -> str:
    """Without a remark and brackets around it; nothing of a ruler."""
    line = _REMARK.sub(r"\1", line)
    line = wrapped[1] if (wrapped := _WRAPPED.fullmatch(line)) else line
    return line if line.strip(' \t,;|[]"') and not re.fullmatch(r"[-=|:+ ]{3,}", line) else ""


def _table_line(line: str, number: int, table: TableHeader, notices: list[str]) -> str:
    """A line is tidied only where that leaves all its cells, and brackets go only with a notice."""
    if "(" in line and _TUPLE_NAMES.match(line) and len(cut(line, table.separator, number)) > table.width:
        return _REMARK.sub(r"\1", _with_tuples_quoted(line))
    if (tidied := _tidy(line)) == line:
        return line
    cells, left = cut(line, table.separator, number), cut(tidied, table.separator, number)
    if len(cells) < table.width or (len(cells) > table.width and len(left) >= table.width) or line.endswith("{}"):
        return tidied if sum(map(bool, left)) > 1 or len(cells) < 2 else line
    if sum(map(bool, left)) < sum(map(bool, cells)):
        return line
    notices.append(f"Line {number} is read as {excerpt(tidied)}. If the rest is part of a name, quote that name.")
    return tidied


def _with_marked_names(
    rows: list[Row], comments: Lines, separator: str, table: TableHeader | None, notices: list[str]
) -> list[Row]:
    """A line such as `#a,b` is a row if `#a` is a name, and a comment if it is a row that was put aside."""
    widths = {len(row.cells) for row in rows}
    marked = [Row(number, cut(line, separator, number)) for number, line in comments if line.count('"') % 2 == 0]
    marked = [row for row in marked if max(2, min(widths)) <= len(row.cells) <= max(widths)]
    if not marked:
        return rows
    names = {cell for row in rows for cell in row.cells}
    uses = collections.Counter(cell for row in marked for cell in row.cells[1:])
    firsts, numbered = (
        collections.Counter(row.cells[0] for row in marked),
        all(cell.isdigit() for row in rows[1:] for cell in row.cells[:2]),
    )
    kept = []
    for row in marked:
        first, bare = row.cells[0], _COMMENT_MARK.sub("", row.cells[0], count=1)
        in_table = table is not None and row.line > table.line
        touches = firsts[first] > 1 or any(cell in names or cell in firsts or uses[cell] > 1 for cell in row.cells[1:])
        is_name = touches and not (numbered and rows[1:] and bare.isdigit()) and not bare[:1].isspace()
        if first in names or (in_table and first in uses):
            kept.append(row)
        elif in_table and all(row.cells[:2]) and is_name and names.isdisjoint([bare, bare.strip('"([{')]):
            kept.append(row)
            notices.append(f"Line {row.line} is taken as an edge of {excerpt(first)}. A comment has a space after #.")
        elif in_table or ((bare or separator != " ") and not names.isdisjoint([bare.strip(), *row.cells[1:]])):
            notices.append(f"Line {row.line} is taken as a comment. If {excerpt(first)} is a name, quote it.")
    return sorted(rows + kept) if kept else rows


def _separator(lines: list[str]) -> str:
    lines = [line for line in lines if not line.isalnum()]  # a row of one cell has no vote
    if lines and all(_DECIMAL_COMMA.fullmatch(line) for line in lines[len(lines) // 2 :]):
        return " "
    for separator in "\t;|,":
        having = [separator in line.strip(separator + " \t") for line in lines]
        if 2 * sum(having) > len(lines) or (having and all(having[len(having) // 2 :])):
            mixed = separator == "\t" and any("\t" not in line.strip() for line in lines[len(lines) // 2 :])
            return " " if mixed else separator
    return " "


def _cut_all(lines: Lines, separator: str) -> Iterable[tuple[int, list[str]]]:
    """Quoted cells go through one reader, unless a quote that is left open would join lines."""
    if separator != " " and lines and '"' in lines[-1][1]:
        with contextlib.suppress(csv.Error, ValueError):
            reader = csv.reader(
                (line.strip(" ") for _, line in lines), delimiter=separator, skipinitialspace=True, strict=True
            )
            if len(cells := [list(map(str.strip, row)) for row in reader]) == len(lines):
                return zip((number for number, _ in lines), cells, strict=True)
    return ((number, cut(line, separator, number)) for number, line in lines)


def cut(line: str, separator: str, number: int) -> list[str]:
    """The cells of a line, without their quotes."""
    if separator == " ":
        line = line.strip().rstrip(",;")
        if '"' not in line and "'" not in line:
            return line.split()
        return [
            word[1:-1].replace('""', '"') if len(word) > 1 and word[0] == word[-1] in "\"'" else word
            for word in _WORD.findall(line)
        ]
    if '"' not in line:
        return list(map(str.strip, line.split(separator)))
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError) as error:
        raise fault(number, f"the row cannot be read ({error}); correct it.") from None
    if line.count('"') % 2 and re.search(rf'(^|{re.escape(separator)})\s*"[^"]*$', line):
        raise fault(
            number,
            "a quoted cell does not end here. Put each edge on one line; if the file is truncated, copy it again.",
        )
    return list(map(str.strip, cells))
