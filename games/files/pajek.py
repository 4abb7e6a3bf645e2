"""Pajek's .net files."""

import re
from collections.abc import Iterator

from games.errors import excerpt
from games.files.draft import Draft, fault, numbered, take_title
from games.files.matrix import add_entry
from games.files.sheet import is_number
from games.files.source import Evidence, Source, is_whole

_OPENING = re.compile(r"^[ \t]*\*vertices\s+\d", re.IGNORECASE | re.MULTILINE)
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def evidence(source: Source) -> Evidence:
    return Evidence.MARKED if _OPENING.search(source.head) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    draft, section, row = None, "", 0
    for number, line in source.lines:
        first, *rest = cells = source.words(number, line).cells
        if first.lower() == "*vertices" and rest and is_whole(rest[0]):
            if draft:
                yield draft
            draft, section = numbered(int(rest[0]), number), "*vertices"
        elif first.lower() == "*network":
            continue
        elif draft is None:
            take_title(number, line)
        elif first.lower() in _SECTIONS:
            section, row = first.lower(), 0
        elif first.startswith("*"):
            raise fault(number, f"the section {excerpt(first)} is no part of a network; save the network alone.")
        elif section == "*vertices" and first in draft.labels:
            draft.labels[first] = rest[0] if rest else ""
        elif section == "*matrix" and len(cells) == len(draft.labels) and all(map(is_number, cells)):
            row += 1
            for column, entry in enumerate(cells, 1):
                add_entry(draft, str(row), str(column), entry, number, directed=True)
        elif section.endswith("list") or (section in ("*edges", "*arcs") and rest):
            for other in rest if section.endswith("list") else rest[:1]:  # weights and styles may follow
                draft.edge(first, other, number, directed="arcs" in section)
        else:
            raise fault(
                number,
                f"{excerpt(line)} does not belong under {section} with {len(draft.labels)} vertices; correct it.",
            )
    if draft is None:
        raise fault(1, "a Pajek file needs the line `*Vertices N`; add it.")
    yield draft
