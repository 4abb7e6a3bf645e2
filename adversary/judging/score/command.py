"""`score` for the command line and campaigns."""

import collections
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from adversary.base.command import Command, Output, Witness
from adversary.base.plan import Call, Plan, Slice, slices
from adversary.base.witnesses.play import file_text
from adversary.judging.score.api import score, scores_of, summed
from adversary.judging.score.result import Score, Scores
from adversary.judging.score.sums import Sums
from games.rules import Model
from games.storage import is_stream


class ScorePlan(Plan[Slice, Scores, Scores]):
    part_type = Scores

    def __init__(self, call: Call, shards: int | None) -> None:
        self._call, self._slices = call, slices(call.graphs, shards)

    def pieces(self, done: Mapping[Slice, Scores]) -> Iterator[Slice]:
        return iter(self._slices)

    def run(self, piece: Slice, seconds: float | None) -> Scores:
        return score(graphs=piece.of(self._call.graphs), **self._call.within(seconds))

    def merge(self, parts: Sequence[Scores], limit: str | None) -> Scores:
        merged = [_merged(rows) for rows in zip(*(part.scores for part in parts), strict=True)]
        if not merged[0].cases and not limit:
            raise self._call.graphs.emptiness()
        return scores_of(merged, self._call.graphs, limit)


def _merged(rows: Sequence[Score]) -> Score:
    by_size: dict[int, Sums] = collections.defaultdict(Sums)
    for row in rows:
        for size, figures in row.by_size.items():
            by_size[size].add(Sums.of(figures))
    unused = [rule for rule in rows[0].unused_rules if all(rule in row.unused_rules for row in rows)]
    slowest = max(rows, key=lambda row: row.worst_moves or 0 if row.cases else -1)
    loops = any(row.cases and row.worst_moves is None for row in rows)
    model = Model(rows[0].recolor, rows[0].memory_states)
    return summed(rows[0].strategy, model, by_size, unused, None if loops else slowest.longest_play)


def _numbered(number: int, of: int, path: Path) -> Path:
    return path if of == 1 or is_stream(path) else path.with_stem(f"{path.stem}-{number}")


def _files(path: Path, given: Mapping[str, Any]) -> list[Path]:
    several = len(given["strategies"])
    return [_numbered(number, several, path) for number in range(1, several + 1)]


def _witnesses(result: Scores) -> Iterator[Witness]:
    for number, row in enumerate(result.scores, 1):
        if row.longest_play:
            content, place = file_text(row.longest_play).encode(), partial(_numbered, number, len(result.scores))
            yield Witness(f"the longest play of {row.strategy}", content, f"-longest-{number}.json", "save", place)


def _hints(result: Scores, given: Mapping[str, Any]) -> Iterator[str]:
    if given["save"] and len(result.scores) > 1:
        yield from (f"{row.strategy} has no longest play to save." for row in result.scores if not row.longest_play)
    if given["csv"] and result.limit:
        yield f"unknown: {result.limit}; the figures cover only the cases that they count."


SCORE = Command[Scores](
    help="Rank strategies on the same graphs.",
    function=score,
    summary=lambda result: ", ".join(f"{row['strategy']} {row['won']:,}/{row['cases']:,}" for row in result["scores"]),
    outputs=(
        Output(
            "save", "FILE", "Save the longest play. Several strategies get FILE-1, FILE-2, ...", "longest play", _files
        ),
    ),
    witnesses=_witnesses,
    hints=_hints,
    csv=("Print CSV, with a row for each size and for the total.", Scores.to_csv),
    check=lambda call: call.graphs.require_listable(),
    plan=ScorePlan,
)
