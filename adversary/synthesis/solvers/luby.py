"""How long restarts are."""


def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, ... from index 0: the lengths of restarts by Luby, Sinclair and Zuckerman."""
    index += 1
    while index & (index + 1):
        index -= (1 << index.bit_length() - 1) - 1
    return (index + 1) // 2
