"""Formats in which the k-th list holds the neighbors of the k-th vertex: bare rows, LAD, METIS and plantri's ASCII."""

import re
from collections.abc import Callable, Iterator, Sequence

from games.errors import InputError, excerpt
from games.files.draft import Draft, fault, take_title
from games.files.sheet import Row
from games.files.source import Evidence, Source, is_whole
from games.limits import check_size
from games.text import log

Lists = Sequence[tuple[int, Sequence[int]]]  # each with its line
_SIGN = re.compile(r"(?<!\S)\+(?=\d)")
_PLANTRI = re.compile(r"(\d{1,3}) ([a-~]*(?:,[a-~]*)*)")


def _draft(lists: Lists, first: int, name: Callable[[int], str] = str) -> Draft:
    """Every edge is listed at both ends. The vertices are numbered from `first`."""
    draft, vertices = Draft(lists[0][0], declared=True), range(first, first + len(lists))
    for line, others in lists:
        if stray := [other for other in others if other not in vertices]:
            raise fault(line, f"there are {len(lists)} lists, so there is no vertex {name(stray[0])}; correct it.")
    for vertex, (line, others) in zip(vertices, lists, strict=True):
        draft.vertex(name(vertex), line)
        for other in others:
            draft.edge(name(vertex), name(other), line, directed=True)
    return draft


def _agrees(read: Callable[[Source], Iterator[Draft]], source: Source) -> Evidence:
    try:
        return Evidence.AGREES if [draft.graph() for draft in read(source)] else Evidence.NONE
    except InputError:
        return Evidence.NONE


def _without_count(source: Source) -> Lists:
    """A first row with the number of the others is a count, unless it is a list like them."""
    rows = source.numbers or []
    return rows[1:] if rows and rows[0][1] == [len(rows) - 1] and not _is_symmetric(rows) else rows


def _is_symmetric(rows: Lists) -> bool:
    first = min(min(others) for _, others in rows)
    arcs = ((vertex, other - first) for vertex, (_, others) in enumerate(rows) for other in others)
    return all(other < len(rows) and vertex + first in rows[other][1] for vertex, other in arcs)


def _may_be_mutual(rows: list[Row]) -> bool:
    """Whether a few rows are listed back, with or without a count above, from 0 or from 1. This is for speed."""

    def is_listed_back(at: int, count: int, first: int) -> bool:
        others = [int(cell) - first + count if is_whole(cell) else at for cell in rows[at].cells[:2]]
        own = str(at - count + first)
        return all(
            at != other < len(rows) and own in (cell.lstrip("0") or "0" for cell in rows[other].cells)
            for other in others
        )

    some = range(1, len(rows), max(len(rows) // 7, 1))
    return any(all(is_listed_back(at, count, first) for at in some) for count in (0, 1) for first in (0, 1))


def rows_evidence(source: Source) -> Evidence:
    rows = _without_count(source) if _may_be_mutual(source.sheet.rows) else []
    if len(rows) < 3 or not _is_symmetric(rows) or any(len(set(others)) < len(others) for _, others in rows):
        return Evidence.NONE
    return _agrees(read_rows, source)


def read_rows(source: Source) -> Iterator[Draft]:
    if not (rows := _without_count(source)):
        raise fault(1, "rows of neighbors hold only the numbers of vertices, from 0 or from 1; correct the file.")
    yield _draft(rows, min(1, *(min(others) for _, others in rows)))


def lad_evidence(source: Source) -> Evidence:
    rows = source.sheet.rows
    return _agrees(read_lad, source) if len(rows) > 2 and rows[0].cells == [str(len(rows) - 1)] else Evidence.NONE


def read_lad(source: Source) -> Iterator[Draft]:
    """The number of vertices, and for each from 0 a row with its degree and its neighbors."""
    rows = source.numbers
    if not rows or rows[0][1] != [len(rows) - 1] or not rows[1:]:
        raise fault(1, "LAD has the number of vertices, and then as many rows of whole numbers; correct the file.")
    for line, (degree, *others) in rows[1:]:
        if degree != len(others):
            raise fault(line, f"a row of LAD begins with its length, which is {len(others)} here; remove any labels.")
    yield _draft([(line, row[1:]) for line, row in rows[1:]], 0)


def metis_evidence(source: Source) -> Evidence:
    rows = source.sheet.rows
    header = rows[0].cells if rows else []
    if not 2 <= len(header) <= 4 or not is_whole(header[0]) or len(rows) - 1 > int(header[0]) or source.sheet.keyed:
        return Evidence.NONE
    if len(rows) == 1:  # `1 0` is one vertex, if the empty line of its neighbors follows, or else one edge
        return min(Evidence.FITS, _agrees(read_metis, source)) if source.text.count("\n") > 1 else Evidence.NONE
    return _agrees(read_metis, source)


def has_metis_shape(source: Source) -> bool:
    """Whether it is METIS with a fault, and no edge list: below its counts, rows differ in length or are mutual."""
    head, *rows = (row.cells for row in source.sheet.rows)
    if not 2 <= len(head) <= 4 or not all(map(is_whole, head)):
        return False
    is_mutual = int(head[0]) == len(rows) > 2 and source.numbers and _is_symmetric(source.numbers[1:])
    return bool(is_mutual) or any(len(row) != len(head) for row in rows)


def read_metis(source: Source) -> Iterator[Draft]:
    """`N M [FORMAT [WEIGHTS]]`, and a line for each vertex. FORMAT's digits say: sizes, weights, edge weights."""
    numbered = enumerate(source.text.split("\n"), 1)
    lines = [
        (at, _SIGN.sub("", line.partition("%")[0]).split())
        for at, line in numbered
        if not line.lstrip().startswith("%")
    ]
    for at, words in lines:
        if stray := [word for word in words if not is_whole(word)]:
            raise fault(at, f"{excerpt(stray[0])} is no whole number, as all of METIS is; correct it.")
    begin = next((index for index, (_, words) in enumerate(lines) if words), 0)
    (line, header), body = lines[begin] if lines else (1, []), lines[begin + 1 :]
    if not 2 <= len(header) <= 4 or not re.fullmatch("0*[01]{0,3}", "".join(header[2:3])) or not int(header[0]):
        raise fault(
            line, "METIS begins with the numbers of vertices and edges, and up to three flags 0 or 1; correct it."
        )
    size, edges = int(header[0]), int(header[1])
    check_size(size, edges)
    has_sizes, has_weights, has_edge_weights = map(int, "".join(header[2:3]).zfill(3)[-3:])
    weights = int("".join(header[3:]) or 0)
    if weights and not has_weights:
        raise fault(line, f"this line promises {weights} weights for a vertex, but its flags say none; correct it.")
    skipped = has_sizes + has_weights * (weights or 1)
    for at, words in body[:size]:
        if len(words) < skipped or (has_edge_weights and (len(words) - skipped) % 2):
            raise fault(at, f"the row lacks a weight that line {line} promises; add it.")
    lists = [(at, list(map(int, words[skipped :: 1 + has_edge_weights]))) for at, words in body[:size]]
    found = sum(len(others) for _, others in lists)
    if len(lists) < size or any(words for _, words in body[size:]) or found != 2 * edges:
        rows = sum(bool(words) for _, words in body)
        raise fault(
            line,
            f"this line promises {size} vertices and {edges} edges, each listed twice, but {rows} rows with "
            f"{found} neighbors follow. Correct it, or copy the whole file again."
            + " A directed graph, with each arc listed once, cannot be played on."
            * (found == edges),
        )
    if twice := next((at for at, others in lists if len(set(others)) < len(others)), None):
        log.warning("Line %d lists a neighbor twice, which METIS does not allow; the edge counts once.", twice)
    if has_edge_weights and not _has_sound_weights([list(map(int, words[skipped:])) for _, words in body[:size]]):
        log.warning("An edge has the weight 0 or two weights, which METIS does not allow; weights are ignored.")
    yield _draft(lists, 1)


def _has_sound_weights(rows: list[list[int]]) -> bool:
    arcs = {(a, b, weight) for a, row in enumerate(rows, 1) for b, weight in zip(row[::2], row[1::2], strict=True)}
    return all(weight and (b, a, weight) in arcs for a, b, weight in arcs)


def plantri_evidence(source: Source) -> Evidence:
    found = (_PLANTRI.fullmatch(line) for _, line in source.first_lines[:3])
    return (
        Evidence.MARKED
        if any(m and 1 < int(m[1]) == m[2].count(",") + 1 and "a" in m[2] for m in found)
        else Evidence.NONE
    )


def read_plantri(source: Source) -> Iterator[Draft]:
    """A line such as `3 bc,ac,ab` for each graph."""
    begun = False
    for number, line in source.lines:
        if not (found := _PLANTRI.fullmatch(line)) and not begun:
            take_title(number, line)
            continue
        if not found or int(found[1]) != found[2].count(",") + 1:
            raise fault(number, f"{excerpt(line)} is not plantri's ASCII, which has N and then N lists; copy it again.")
        begun = True
        yield _draft([(number, list(map(ord, letters))) for letters in found[2].split(",")], ord("a"), chr)
