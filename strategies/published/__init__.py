"""The published algorithms, one to a file.

Those in Python are from Böckenhauer, Frei, Unger and Wehner, "Zero-Memory Graph Exploration with Unknown
Inports", arXiv 2301.13860. Each rule file credits its own source.
"""


def wrap(number: int, modulus: int) -> int:
    """The paper's mod_1: the remainder, taken in 1..modulus."""
    return (number - 1) % modulus + 1
