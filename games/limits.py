"""Limits on input. Each is checked before memory is spent on it."""

from games.errors import InputError

MAX_VERTICES = 1_000_000
MAX_EDGES = 10_000_000
MAX_COLOR = 1_000_000
MAX_MEMORY = 1024  # states
MAX_FILE_BYTES = 512 * 2**20  # also after unpacking
MAX_NESTING = 100
MAX_DIGITS = 18


def check_size(vertices: int, edges: int = 0) -> None:
    if vertices > MAX_VERTICES:
        raise InputError(f"{vertices:,} vertices are over the limit of {MAX_VERTICES:,}; use a smaller graph.")
    if edges > MAX_EDGES:
        raise InputError(f"{edges:,} edges are over the limit of {MAX_EDGES:,}; use a smaller graph.")


def natural(text: str) -> int | None:
    """The number that `text` spells in plain digits, if it does."""
    if not (text.isascii() and text.isdigit()):
        return None
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number of {len(text)} digits is over every limit; use a smaller one.")
    return int(text)
