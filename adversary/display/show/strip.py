"""Some steps of a play as a strip: which ones the user means, and what stands under each."""

from collections.abc import Iterable

from adversary.base.drawing.figure import Figure
from adversary.base.drawing.panels import strip_of
from adversary.base.witnesses.narration import step_text
from adversary.base.witnesses.play import Play, parts
from games.errors import InputError, as_integer, excerpt
from games.limits import natural

_MOST_PANELS = 200


def strip(play: Play, steps: str | Iterable[int], points: list[complex] | None = None) -> Figure:
    graph, trace, strategy = parts(play)
    notes = {}
    for index in _chosen(steps, len(trace.walk) - 1):
        state = f"@{strategy.memory_name(trace.memory[index])}: " * (strategy.memory > 1)
        does = step_text(strategy, trace.steps[index]) if index < len(trace.steps) else f"as at step {trace.loop_from}"
        notes[index] = state + does
    return strip_of(graph, trace, strategy, notes, points)


def _chosen(steps: str | Iterable[int], last: int) -> list[int]:
    """In the order given. A range may leave out either end."""
    given = steps.split(",") if isinstance(steps, str) else steps if isinstance(steps, Iterable) else []
    words = [str(step if (number := as_integer(step)) is None else number) for step in given]
    chosen: dict[int, None] = {}
    for word in words or [""]:
        first, dots, second = (part.strip() for part in word.partition(".."))
        low, high = (natural(first or "0"), natural(second or str(last))) if dots else (natural(first),) * 2
        if low is None or high is None or (second and low > high):
            raise InputError(f"steps is {excerpt(steps)}; give numbers and rising ranges, as in 0,4..7.")
        if max(low, high) > last:
            raise InputError(f"this play has no step {max(low, high)}; choose among 0..{last}.")
        chosen |= dict.fromkeys(range(low, high + 1))
    if len(chosen) > _MOST_PANELS:
        raise InputError(f"{len(chosen):,} steps are over the limit of {_MOST_PANELS} in one strip; choose fewer.")
    return list(chosen)
