"""DIMACS: `p edge N M`, and then M lines `e A B`."""

import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, last_line, numbered, take_title, truncated
from games.files.source import Source, is_whole
from games.limits import check_size, natural
from games.text import located

OPENING = re.compile(r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+", re.IGNORECASE | re.MULTILINE)


def read(source: Source) -> Iterator[Draft]:
    text, draft, size, promised = source.text, None, 0, 0
    pairs: list[frozenset[int]] = []
    ordered = 0  # lines that are still to come of an order of the vertices
    for number, line in enumerate(text.lower().split("\n"), 1):
        words = line.split("#")[0].replace(",", " ").replace(";", " ").split()
        if not words or words[0][0] in "c%":
            continue
        if draft is None and words[0] not in ("p", "e", "a"):
            take_title(number, line)
            continue
        if words[0] == "p" and words[1:2] in (["cnf"], ["wcnf"]):
            raise fault(number, "this is a formula in DIMACS, and no graph; give a file with `p edge N M`.")
        kind, *values = words if words[0].isalpha() else ["e", *words]
        with located(f"line {number}"):
            numbers = [natural(word) for word in (values[1:3] if kind == "p" else values[:2])]
        if words[0] == "p" and words[1:2] in (["hs"], ["htd"]):
            raise fault(number, "this is a hypergraph of PACE, and no graph; give a file with `p edge N M`.")
        if words[:2] == ["p", "ocr"]:
            numbers, ordered = _two_sides(words, number)
        elif ordered and len(words) == 1:
            ordered -= 1
            continue
        if kind in ("n", "v") and draft:  # a vertex's weight or place
            continue
        if len(numbers) < 2 and number == last_line(text) and not text.endswith("\n"):
            raise truncated(number, "its last line breaks off")
        if kind not in ("p", "e", "a") or len(numbers) < 2 or numbers[0] is None or numbers[1] is None:
            raise fault(number, f"{excerpt(line)} is not DIMACS; write `p edge N M` or `e A B`.")
        a, b = numbers[0], numbers[1]
        if kind == "p":
            if draft:
                yield _complete(draft, pairs, promised, number)
            with located(f"line {number}"):
                check_size(a, b)
            draft, size, promised, pairs = numbered(a, number), a, b, []
        elif draft is None:
            raise fault(number, "an edge comes before the line `p edge N M`; put that line first.")
        elif not (1 <= a <= size and 1 <= b <= size):
            raise fault(number, f"the vertices are 1 to {size}, but the edge is {a} {b}; correct it or the `p` line.")
        else:
            draft.edge(str(a), str(b), number, directed=kind == "a")
            pairs.append(frozenset((a, b)))
    if draft is None:
        raise fault(1, "DIMACS needs a line `p edge N M`; add it.")
    yield _complete(draft, pairs, promised, last_line(text))


def _two_sides(words: list[str], line: int) -> tuple[list[int | None], int]:
    """PACE's `p ocr N0 N1 M` has the sizes of two sides. If a cutwidth follows, so does an order of the vertices."""
    if len(words) not in (5, 6) or not all(map(is_whole, words[2:])):
        raise fault(line, "write `p ocr N0 N1 M`, with the sizes of the two sides and the number of edges.")
    size = int(words[2]) + int(words[3])
    return [size, int(words[4])], size * (len(words) == 6)


def _complete(draft: Draft, pairs: list[frozenset[int]], promised: int, line: int) -> Draft:
    if len(pairs) < promised:
        raise truncated(line, f"the `p` line promises {promised} edges, and {len(pairs)} follow")
    if len(set(pairs)) > promised:
        raise fault(draft.line, f"this line promises {promised} edges, but {len(set(pairs))} follow; correct it.")
    return draft
