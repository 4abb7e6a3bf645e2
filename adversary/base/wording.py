"""Small pieces of the text that results print."""

import csv
import io
import itertools
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Final, Literal, TypeAlias

from games.description import describe
from games.graph import Graph
from games.rules import Model

WIDTH = 100  # columns of a trace
ANY_MEMORY: Final = "any"  # in place of a number of memory states
MemoryCount: TypeAlias = int | Literal["any"]
FOLDED_STAYS = (
    "Where the sketch leaves a view open, the restrictions bind the one move that all further stays fold into, "
    "even if a stay leads to a rule of the sketch."
)
_GRAPHS_IN_WORDS = 12
_PLURALS = {"vertex": "vertices", "strategy": "strategies"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def model_text(recolor: bool, memory_states: MemoryCount) -> str:
    if isinstance(memory_states, str):
        return f"{Model(recolor)}, any amount of memory"
    return str(Model(recolor, memory_states))


def color_span(lower: int, upper: int | None) -> str:
    return str(lower) if lower == upper else f"{lower} to {upper}" if upper else f"{lower} or more"


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def wrapped(text: str, label: str = "") -> str:
    """Lines of at most WIDTH columns, which hang under the label."""
    lines = textwrap.wrap(printable(text), WIDTH - len(label), break_on_hyphens=False)
    return label + f"\n{' ' * len(label)}".join(lines)


def aligned(rows: Sequence[Sequence[str]], width: float = math.inf) -> str:
    """To keep within the width, the cells of the widest columns go on in further lines."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), width) for column in zip(*cells, strict=True)]
    while sum(widths) + 2 * (len(widths) - 1) > width:
        widths[widths.index(max(widths))] -= 1
    fitted = list(map(int, widths))
    lines = (line for row in cells for line in itertools.zip_longest(*map(_pieces, row, fitted), fillvalue=""))
    return "\n".join("  ".join(map(str.ljust, line, fitted)).rstrip() for line in lines)


def _pieces(cell: str, width: int) -> list[str]:
    return [cell] if len(cell) <= width else textwrap.wrap(cell, width, break_on_hyphens=False)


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


def graphs_in_words(codes: Sequence[str]) -> list[str]:
    """Lines that say what the graph6 codes of a proof stand for."""
    rows = [
        ["", code if len(code) <= 20 else f"{code[:17]}...", describe(Graph.parse(code))]
        for code in codes[:_GRAPHS_IN_WORDS]
    ]
    more = f"  and {len(codes) - len(rows)} more. `adversary show FILE --out graphs.html` draws all of a saved proof."
    return [*aligned(rows, WIDTH).splitlines(), *[more] * (len(codes) > len(rows))]
