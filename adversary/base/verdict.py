"""What a search or a check concludes."""

import enum


class Verdict(enum.StrEnum):
    HOLDS = "holds"
    PROVED = "proved"  # for a whole class, where `holds` speaks of a finite set
    REFUTED = "refuted"
    FOUND = "found"
    IMPOSSIBLE = "impossible"
    WON = "won"  # one play
    LOST = "lost"
    VALID = "valid"
    INVALID = "invalid"
    DONE = "done"
    UNKNOWN = "unknown"  # a limit was reached
    ERROR = "error"  # bad input, in one job of a campaign

    @property
    def exit_code(self) -> int:
        return {"refuted": 1, "lost": 1, "impossible": 1, "invalid": 1, "error": 2, "unknown": 3}.get(self.value, 0)
