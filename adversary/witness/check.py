"""`check`: judge a saved witness from the file alone."""

import json
from typing import Any

import attrs

from adversary.budget import LIMITS, Budget, Progress, describe_limit
from adversary.result import Result
from adversary.verdict import Verdict
from adversary.witness.play import COUNTEREXAMPLE_FORMAT, PLAY_FORMAT, VERSION, Play, parts
from adversary.witness.reading import InvalidError, play_from_json
from adversary.wording import count, model_name, printable
from games.errors import InputError, excerpt
from games.storage import PathLike
from games.text import located, read_text


@attrs.frozen
class Check(Result):
    verdict: Verdict
    kind: str  # "counterexample", "play" or "proof"
    message: str  # what the witness shows, or why it does not

    def __str__(self) -> str:
        return printable(f"{self.verdict}: {self.message}")


def check(
    witness: PathLike | Play,
    *,
    seconds: float | None = None,
    max_memory: int | str | None = None,
    progress: Progress | None = None,
) -> Check:
    """Check a counterexample, a play or a proof, given as a file or as the object."""
    Budget(seconds, max_memory, progress)
    try:
        return _check_play(witness.to_json() if isinstance(witness, Play) else _play_fields(witness))
    except LIMITS as error:
        return Check(Verdict.UNKNOWN, "play", f"{describe_limit(error)}.")


def load_play(path: PathLike) -> Play:
    """A saved counterexample or play, replayed."""
    fields = _play_fields(path)
    with located(f"{path} is invalid"):
        return play_from_json(fields)


def _play_fields(path: PathLike) -> dict[str, Any]:
    """The saved object, also from within the `--json` output of `verify` or `hunt`."""
    with located(path):
        text = read_text(path)
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError) as error:
            fault = "is empty" if not text.strip() else f"is truncated, damaged or no witness ({error})"
            raise InputError(f"the file {fault}. Give a file that --save or --proof wrote.") from None
        if isinstance(fields, dict) and isinstance(fields.get("counterexample"), dict):
            fields = fields["counterexample"]
        if not isinstance(fields, dict) or fields.get("format") not in (COUNTEREXAMPLE_FORMAT, PLAY_FORMAT):
            raise InputError("this is no counterexample, play or proof. Give a file that --save or --proof wrote.")
        if fields.get("version") != VERSION:
            raise InputError(
                f"it has version {excerpt(fields.get('version'))}, and this release reads {VERSION}; upgrade."
            )
        return fields


def _check_play(fields: dict[str, Any]) -> Check:
    kind = fields["format"].removeprefix("adversary-")
    try:
        graph, trace, strategy = parts(play_from_json(fields))
    except InvalidError as error:
        return Check(Verdict.INVALID, kind, f"{str(error).rstrip('.')}.")
    who = strategy.name if strategy.builtin else f"a strategy with the recorded answers of {strategy.name}"
    end = f"loses ({trace.failure})" if trace.failure else "wins this play"
    where = f"on a graph of {count(graph.size, 'vertex')}, after {count(len(trace.walk) - 1, 'move')}"
    return Check(Verdict.VALID, kind, f"{who} {end} {where}, in the {model_name(strategy.recolor)} model.")
