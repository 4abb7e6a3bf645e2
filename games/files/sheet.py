"""Text in rows and columns, whatever separates them. Edge lists and matrices are read from this."""

import csv
import re
from typing import NamedTuple

from games.files.draft import fault

_NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?%?|[-+]?(nan|inf)", re.IGNORECASE)
_QUOTED = r'"(?:[^"]|"")*+"'
# "Room #1" is a name. The last form is the dict of attributes that networkx writes.
_REMARK = re.compile(rf"({_QUOTED})|(?:^|\s)(?:#(?!\d)|//).*|(?:^|(?<=[\d\s])\s)#.*|^\s*%.*|\s%\s.*|[\s,;]\{{.*\}}\s*$")
_WORD = re.compile(rf"{_QUOTED}|'[^']*'(?!\S)|\S+")
_WRAPPED = re.compile(r"\s*[\[({]+([^\[\](){}]*)[\])}]+[,;]?\s*")
_NESTED = re.compile(r"\s*[\[({]\s*[\[({]")
_TUPLE = r"(?:frozenset)?\((?:[^()\n]|\((?:[^()\n]|\([^()\n]*+\))*+\))*+\)"
_TUPLE_NAMES = re.compile(rf"^{_TUPLE}[ \t,;]+(?:{_TUPLE}|\d+$|.*\{{.*\}}$)", re.MULTILINE)  # as networkx writes a grid
_MATLAB = re.compile(r"\s*(?:\w+ *= *)?\[([-\d\s.,]*+;[-\d\s.,;]*+)\];?\s*")
_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+( +-?\d+(,\d+)?)+")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    rows: list[Row]
    spaced: bool  # whether only spaces separate the cells
    keyed: bool = False  # whether it is a dict, with each row's key first


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def split(text: str, separator: str | None = None) -> Sheet:
    """The rows that hold anything, without comments, and without empty columns at the sides."""
    lines = []
    if rows_in_line := _MATLAB.fullmatch(text):
        text = re.sub(r";(?!\s*\n)", "\n", rows_in_line[1])
    if "[,1]" in text:  # a matrix as R prints it
        text = re.sub(r"\[(\d+),\]", r"\1", re.sub(r"\[,(\d+)\]", r"V\1", text))
    if _TUPLE_NAMES.search(text[:100_000]):
        text = re.sub(rf"({_QUOTED}|\{{.*\}}$)|{_TUPLE}", _quoted, text, flags=re.MULTILINE)
    elif _NESTED.match(text):  # a list of pairs or rows, as NumPy prints it
        text = re.sub(r"(?<=[\])}]),? *(?=[\[({])", "\n", text)
    for number, line in enumerate(text.split("\n"), 1):
        if named := re.fullmatch(r'\s*"?sep=(.)"?\s*', line, re.IGNORECASE):  # a spreadsheet's first line
            separator = named[1]
            continue
        line = _REMARK.sub(lambda found: found[1] or "", line)
        line = wrapped[1] if (wrapped := _WRAPPED.fullmatch(line)) else line
        if line.strip(' \t,;|[]"') and not re.fullmatch(r"[-=|:+ ]{3,}", line):
            lines.append((number, line))
    separator = separator or _separator([re.sub(_QUOTED, "q", line).strip(" ") for _, line in lines[-200:]])
    rows = [Row(number, _cells(line, separator, number)) for number, line in lines]
    rows = [row for row in rows if any(row.cells)]
    while rows and not any(row.cells[-1] for row in rows):
        rows = [Row(line, cells[:-1]) for line, cells in rows]
    margin = min((next(at for at, cell in enumerate(row.cells) if cell) for row in rows[len(rows) // 2 :]), default=0)
    return Sheet(
        [Row(line, cells if any(cells[:margin]) else cells[margin:]) for line, cells in rows], separator == " "
    )


def _quoted(found: re.Match[str]) -> str:
    return found[1] or '"' + found[0].replace('"', '""') + '"'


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


def _cells(line: str, separator: str, number: int) -> list[str]:
    if separator == " ":
        words = _WORD.findall(line.strip().rstrip(",;"))
        return [
            word[1:-1].replace('""', '"') if len(word) > 1 and word[0] == word[-1] in "\"'" else word for word in words
        ]
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError) as error:
        raise fault(number, f"the row cannot be read ({error}); correct it.") from None
    if line.count('"') % 2 and re.search(rf'(^|{re.escape(separator)})\s*"[^"]*$', line):
        raise fault(
            number,
            "a quoted cell does not end here. Put each edge on one line; if the file is truncated, copy it again.",
        )
    return [cell.strip() for cell in cells]
