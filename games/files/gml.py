"""GML, also as yEd writes it."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from games.files.draft import Draft, check_nesting, fault, take_titles
from games.files.source import Evidence, Source
from games.files.tokens import Tokens

_OPENING = re.compile(r"(?<!\w)graph\s*\[(?=\s*(?:\w|\]|\Z))", re.IGNORECASE)  # Mathematica's has a { next
_CHARACTER = re.compile(r"&#?\w{1,10};")
_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<string>"[^"]*")|(?P<broken>")|(?P<mark>[\[\]])|(?P<word>[^\s\[\]"]+)')


class Entry(NamedTuple):
    key: str
    text: str
    entries: list["Entry"]
    line: int

    def get(self, key: str) -> "Entry | None":
        return next((entry for entry in self.entries if entry.key == key), None)

    def value(self, key: str) -> str:
        entry = self.get(key)
        return entry.text if entry else ""

    def required(self, key: str) -> str:
        if not self.value(key):
            raise fault(self.line, f"this {self.key} has no {key}; add one.")
        return self.value(key)


def _outline(text: str) -> str:
    """With comments and strings blanked out. A # within a string begins no comment."""
    return re.sub(r'"[^"\n]*"|#.*', lambda found: " " * len(found[0]), text)


def evidence(source: Source) -> Evidence:
    return Evidence.MARKED if _OPENING.search(_outline(source.head)) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    text, outline = source.text, _outline(source.text)
    if (opening := _OPENING.search(outline)) is None:
        raise fault(1, "GML needs `graph [`, and the file has none; add it.")
    take_titles(re.sub(r"(?i)\b(creator|version|comment)\b[ \t\d.]*", "", outline[: opening.start()]))
    from_yed = "yfiles" in text[: opening.start()].lower()
    tokens = Tokens(_TOKEN, text, opening.start())
    while tokens.next.kind != "end":
        entry = _entry(tokens, 0)
        if entry.key == "graph":
            yield _draft(entry, from_yed)
        elif entry.key in ("node", "edge"):
            raise fault(entry.line, f"this {entry.key} lies outside the graph; check the brackets before it.")


def _entry(tokens: Tokens, depth: int) -> Entry:
    check_nesting(depth, tokens.next.line)
    if tokens.next.kind != "word" or (not tokens.next.text[0].isalpha() and tokens.next.text[0] != "_"):
        raise tokens.unexpected("a key")
    key, entries = tokens.take(), []
    if tokens.accept("["):
        while not tokens.accept("]"):
            entries.append(_entry(tokens, depth + 1))
        return Entry(key.text.lower(), "", entries, key.line)
    if tokens.next.kind == "mark":
        raise tokens.unexpected("a value")
    text = _CHARACTER.sub(lambda found: html.unescape(found[0]), tokens.take().text.strip('"'))
    return Entry(key.text.lower(), text, [], key.line)


def _draft(graph: Entry, from_yed: bool) -> Draft:
    draft = Draft(graph.line, declared=True)
    directed = graph.value("directed").lower() not in ("", "0", "false")
    for entry in graph.entries:
        if entry.key == "node":
            draft.vertex(entry.required("id"), entry.line, entry.value("label") or entry.value("name"))
            if entry.value("isgroup") == "1":
                draft.groups.add(entry.value("id"))
        elif entry.key == "edge":
            a, b, drawing = entry.required("source"), entry.required("target"), entry.get("graphics")
            at_source, at_target = False, directed
            if from_yed and drawing:
                arrow = drawing.value("arrow")
                at_source = drawing.value("sourcearrow") not in ("", "none") or arrow in ("first", "both")
                at_target = drawing.value("targetarrow") not in ("", "none") or arrow in ("last", "both")
            draft.edge(*((b, a) if at_source else (a, b)), entry.line, directed=at_source != at_target)
    return draft
