"""How a checker says no."""

from typing import Any


class RejectedError(Exception):
    """The certificate does not show its claim."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise RejectedError(fault)


def numbers(values: Any, least: int, most: int) -> list[int]:
    require(all(type(value) is int and least <= value <= most for value in values), "a number is out of range")
    return list(values)
