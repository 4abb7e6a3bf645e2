"""Long edge lists, which are too slow to cut into a sheet. Their first rows are judged as any sheet is."""

import contextlib
import re

from games.errors import InputError
from games.files import edge_list
from games.files.draft import Draft, Finished
from games.files.edge_rows import EdgeRows
from games.files.sheet import Row, Sheet, cut, split
from games.files.source import Source, is_whole
from games.limits import MAX_EDGES, MAX_VERTICES, check_size

LONG, _SAMPLE, _PIECE = 100_000, 50_000, 2**21  # characters
_NO_ROW = re.compile(r"\n(?=[ \t]*[\n#%])")
_NUMBER = r"-?\d[\d.]*+(?:[eE][-+]?\d+)?"
_FLOAT = re.compile(r"\.0+$")

Pairs = list[tuple[str, str]]


def _sample(text: str) -> Source | None:
    """The beginning of a long text, if it is that of an edge list. TGF has a line with only #, further down."""
    if "\n#\n" in text[_SAMPLE:]:
        return None
    sample = Source(text[: text.rfind("\n", 0, _SAMPLE) + 1], is_table=True)
    with contextlib.suppress(InputError):
        return sample if len(sample.sheet.rows) > 100 and edge_list.evidence(sample) else None
    return None


def _check_limits(text: str, sample: Source) -> None:
    """Refuse a list that is too large, before all of it is cut into cells."""
    lines = text.count("\n")
    if 2 * lines < MAX_VERTICES:
        return
    edges, separator = sample.edge_rows, sample.sheet.separator
    a, b = edges.ends
    if lines > MAX_EDGES:
        cells = edges.rows[1].cells  # the row before it may have counts
        rows = lines - len(_NO_ROW.findall(text)) - (edges.header is not None)
        gap = "[ \t]+" if separator == " " else re.escape(separator)
        both_ways = re.search(rf"\n{re.escape(cells[b])}{gap}{re.escape(cells[a])}\b", text)
        check_size(0, rows // 2 if both_ways else rows)
    names, at = {*edges.column(a)[1:], *edges.column(b)[1:]}, len(sample.text)
    while at < len(text) and len(names) <= MAX_VERTICES:
        end = text.find("\n", at + _PIECE) + 1 or len(text)
        with contextlib.suppress(InputError):  # the reading of the whole names the line
            piece = [cells for _, cells in split(text[at:end], separator).rows if len(cells) > max(a, b)]
            names.update([cells[a] for cells in piece], [cells[b] for cells in piece])
        at = end
    if len(names) > MAX_VERTICES:
        raise InputError(f"its vertices are over the limit of {MAX_VERTICES:,}; use a smaller graph.")


def read(text: str) -> Finished | None:
    """The list, if its rows are all plain and alike, and it can be nothing else. If not, the sheet has to tell."""
    if not (sample := _sample(text)):
        return None
    _check_limits(text, sample)
    if sample.sheet.notices or edge_list.may_have_arcs(sample):
        return None
    edges, separator = sample.edge_rows, sample.sheet.separator
    lines, first = text.rstrip().split("\n"), edges.rows[0].line
    if len(edges.widths) > 1 or edges.ends[0] > edges.ends[1] or separator not in " ,;\t|":
        return None
    pairs: Pairs = _row_pattern(edges, separator).findall("\n".join(lines[first - 1 :]))
    if len(pairs) != len(lines) - first + 1 or _may_be_other(edges, pairs, lines[first - 1 :]):
        return None
    draft = Draft(first)
    draft.edges(pairs, range(first, len(lines) + 1))
    above = (cell for row in sample.sheet.rows if row.line < first for cell in row.cells)
    if any(cell in draft.labels for cell in above) or any(_FLOAT.search(name) for name in draft.labels if "." in name):
        return None
    # The notices speak of the first row, of whether another touches it, and of the last.
    ends = set(pairs[0])
    touching = next((at for at, pair in enumerate(pairs, first) if at > first and not ends.isdisjoint(pair)), 0)
    later = [
        Row(at, cut(lines[at - 1].partition(" {")[0], separator, at))
        for at in sorted({touching, len(lines)})
        if at > edges.rows[-1].line
    ]
    edge_list.give_notices(EdgeRows(Sheet(sample.sheet.rows + later, separator), sample.header), separator == " ")
    return Finished(first, edge_list.checked(draft, text, len(pairs), len(lines)).graph())


def _row_pattern(edges: EdgeRows, separator: str) -> re.Pattern[str]:
    """A row whose cells need no tidying. Its two groups are the ends."""
    word = r"\w[\w.-]*+"
    phrase = rf"{word}(?: {word})*+"
    if separator == " ":
        name, other, gap, tail = f"({word})", _NUMBER, "[ \t]++", r'(?: \{[^"\n]*\})?'
    else:
        name, gap, tail = rf'(?="[^"\n]*"|[^"{separator}\n]*+(?!"))"?({phrase})"?', re.escape(separator) + " *+", ""
        other = rf'(?:{_NUMBER}|{phrase}|"{phrase}")' if edges.header else _NUMBER
    cells = [name if at in edges.ends else other for at in range(max(edges.widths))]
    return re.compile(rf"^ *+{gap.join(cells)}{tail} *+$", re.MULTILINE)


def _may_be_other(edges: EdgeRows, pairs: Pairs, lines: list[str]) -> bool:
    """Whether the first row could have counts, or the k-th row the neighbors of vertex k."""
    if edges.header or not all(map(is_whole, pairs[0])):
        return False
    numbers = [int(cell) for cell in edges.rows[0].cells if is_whole(cell)]
    largest = max((int(name) for name in edges.names if is_whole(name)), default=0)
    if (numbers[0] == largest and numbers[1] + 1 >= largest) or {len(pairs) - 1, (len(pairs) - 1) / 2} & set(numbers):
        return True

    def is_listed_back(at: int, first: int) -> bool:
        other = int(pairs[at][0]) - first if is_whole(pairs[at][0]) else at
        return at != other < len(lines) and str(at + first) in re.findall(r"\d+", lines[other])

    return any(all(is_listed_back(at, first) for at in range(5)) for first in (0, 1))
