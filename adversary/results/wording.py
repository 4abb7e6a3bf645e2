"""Small pieces of the text that results print."""

import csv
import io
from collections.abc import Iterable, Sequence

FOLDED_STAYS = (
    "Where the sketch leaves a view open, the restrictions bind the one move that all further stays fold into, "
    "even if a stay leads to a rule of the sketch."
)
_PLURALS = {"vertex": "vertices", "strategy": "strategies"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def color_span(lower: int, upper: int | None) -> str:
    return str(lower) if lower == upper else f"{lower} to {upper}" if upper else f"{lower} or more"


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def aligned(rows: Sequence[Sequence[str]]) -> str:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which text that a spreadsheet would run as a formula gets an apostrophe in front."""

    def inert(cell: object) -> object:
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return printable(f"'{cell}" if risky else cell) if isinstance(cell, str) else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(inert, row) for row in rows)
    return out.getvalue()


def conditions(restrictions: Iterable[str], sees: Sequence[int] | None, sketch: str | None) -> str:
    """The clause that keeps a restricted result from passing for a general one."""
    parts = [
        *sorted(restrictions),
        *([f"the caps {','.join(map(str, sees))}"] if sees else []),
        *([sketch] if sketch else []),
    ]
    return f" that obeys {', '.join(parts)}" if parts else ""
