"""`play` for the command line and campaigns."""

from collections.abc import Iterator, Mapping
from typing import Any

from adversary.base.command import Command, Output, Witness
from adversary.base.witnesses.play import file_text
from adversary.base.wording import count
from adversary.judging.play.api import Playing, play


def _witnesses(result: Playing) -> Iterator[Witness]:
    if result.play:
        yield Witness("the play", file_text(result.play).encode(), ".json", "save")


def _summary(result: Mapping[str, Any]) -> str:
    if result["walk"] is None:
        return str(result["limit"])
    return f"{result['failure'] or 'won'} after {count(len(result['walk']) - 1, 'move')}"


PLAY = Command[Playing](
    help="Watch one play on one graph, against an adversary who picks at random.",
    function=play,
    summary=_summary,
    outputs=(Output("save", "FILE", "Save the play, for `check` and `show`.", "play"),),
    witnesses=_witnesses,
)
