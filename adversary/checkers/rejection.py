"""How a checker says no."""


class RejectedError(Exception):
    """The certificate does not show its claim."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise RejectedError(fault)
