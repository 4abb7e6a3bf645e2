"""A stream of tokens with their lines, for GML and DOT."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from games.errors import InputError, excerpt
from games.files.draft import fault, last_line, truncated


class Token(NamedTuple):
    kind: str  # the name of the group that matched; "end" after the last
    text: str
    line: int


class Tokens:
    """The pattern's group `skip` is passed over, and its group `broken` is something left open."""

    def __init__(self, pattern: re.Pattern[str], text: str, begin: int) -> None:
        self._stream = _scan(pattern, text, begin)
        self.next = next(self._stream)

    def take(self) -> Token:
        token = self.next
        if token.kind == "end":
            raise self.unexpected("more")
        self.next = next(self._stream)
        return token

    def accept(self, *marks: str) -> bool:
        """Take the next token if it is one of these marks or unquoted words."""
        found = self.next.kind in ("mark", "word") and self.next.text.lower() in marks
        if found:
            self.take()
        return found

    def unexpected(self, wanted: str) -> InputError:
        if self.next.kind == "end":
            return truncated(self.next.line, "it ends inside a graph")
        return fault(self.next.line, f"found {excerpt(self.next.text)} where {wanted} should be; correct it.")


def _scan(pattern: re.Pattern[str], text: str, begin: int) -> Iterator[Token]:
    line = text.count("\n", 0, begin) + 1
    for found in pattern.finditer(text, begin):
        if found.lastgroup == "broken":
            raise truncated(line, "a string or a comment is not closed")
        if found.lastgroup != "skip":
            yield Token(found.lastgroup or "", found[0], line)
        line += found[0].count("\n")
    yield Token("end", "", last_line(text))
