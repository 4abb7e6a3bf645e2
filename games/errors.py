"""The one error that bad input raises, and the reading of the numbers that callers pass."""

import contextlib
import difflib
import operator
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause and the way out."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that proposes the nearest known word, or nothing."""
    close = difflib.get_close_matches(word.lower(), list(known), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def excerpt(value: object, width: int = 60) -> str:
    """A user's value, quoted and short enough for a message."""
    text = repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def as_integer(value: Any) -> int | None:
    """The integer that a number of any kind is equal to, such as one of NumPy or Sage. A truth value is no number."""
    if type(value) is int:
        return value
    if is_truth_value(value) or isinstance(value, str | bytes) or getattr(value, "ndim", 0) != 0:
        return None
    with contextlib.suppress(TypeError):
        return operator.index(value)
    with contextlib.suppress(TypeError, ValueError, ArithmeticError):
        return int(value) if int(value) == value else None
    return None


def is_truth_value(value: object) -> bool:
    return isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", "") == "b"


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """`value` as a plain integer, if it is one in the range."""
    if (number := as_integer(value)) is None or not least <= number <= most:
        raise InputError(f"{name} is {excerpt(value)}; give a whole number from {least} to {most:,}.")
    return number


def as_list(value: object) -> list[Any] | None:
    """The items of a list, a tuple, a range, an array or a vector. None for a single value."""
    if isinstance(value, str | bytes | dict | set | frozenset) or not hasattr(value, "__len__"):
        return None
    return list(value) if isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0 else None
