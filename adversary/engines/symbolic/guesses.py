"""What a search takes for granted. It corrects a guess that turns out wrong, and must then begin again."""

import dataclasses

from strategies.base import Caps


class WrongGuessError(Exception):
    pass


@dataclasses.dataclass
class Guesses:
    known_caps: Caps | None  # the strategy's own, which need no guessing
    raised_caps: dict[int, int] = dataclasses.field(default_factory=dict)  # all others are guessed to be 1
    reentered: set[int] = dataclasses.field(default_factory=set)  # colors whose vertices may not be forgotten
    columns: int = 0  # enough to count the forgotten vertices
    sooner_is_enough: bool = True  # a state need not be searched again if it was reached with fewer visits

    def cap(self, color: int) -> int:
        """How far a counter of this color has to count."""
        return self.known_caps.of(color) if self.known_caps else self.raised_caps.get(color, 1)
