"""The graph6 and sparse6 codes of nauty.

These are not left to networkx: its readers allocate whatever size a code claims, its graph6 writer takes
quadratic time, and importing it takes longer than a small job does.
"""

import base64
import math
import re
import string
from collections.abc import Iterable

from games.errors import InputError, excerpt
from games.limits import check_size

Edges = list[tuple[int, int]]

SPARSE_ABOVE = 4096  # vertices; a graph6 code grows with the square of the size
_SIX_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_PRINTABLE = bytes((byte + 63) % 256 for byte in range(256))
_FROM_BASE64 = bytes.maketrans(
    f"{string.ascii_uppercase}{string.ascii_lowercase}{string.digits}+/".encode(), _PRINTABLE[:64]
)
_STRAY = re.compile(r"[^?-~]")


def encode(size: int, edges: Iterable[tuple[int, int]]) -> str:
    """The graph6 code of edges (a, b) with a < b; for a very large graph, the sparse6 code."""
    if size > SPARSE_ABOVE:
        return encode_sparse(size, edges)
    body = bytearray((size * (size - 1) // 2 + 5) // 6)
    for a, b in edges:
        index, bit = divmod(b * (b - 1) // 2 + a, 6)
        body[index] |= 32 >> bit
    return _encode_size(size) + body.translate(_PRINTABLE).decode()


def encode_sparse(size: int, edges: Iterable[tuple[int, int]]) -> str:
    width = max(1, (size - 1).bit_length())
    parts, current, mark = [], 0, 1 << width
    for b, a in (divmod(edge, mark) for edge in sorted([b * mark + a for a, b in edges])):
        if b > current + 1:
            parts.append(bin(mark | b)[2:])
        parts.append(bin((2 + (b == current + 1)) * mark | a)[3:])
        current = b
    bits = "".join(parts)
    if size == 1 << width and current == size - 2 and -len(bits) % 6 > width:
        bits += "0"  # padding with ones alone would read as a loop on the last vertex
    return ":" + _encode_size(size) + _pack(bits + "1" * (-len(bits) % 6))


def decode(code: str) -> tuple[int, Edges]:
    """The size and the edges of a graph6 or sparse6 code."""
    if code.startswith("&"):
        raise InputError("this is digraph6, a directed graph; convert it with nauty's underlyingg.")
    if code.startswith(";"):
        raise InputError("an incremental sparse6 code needs a graph before it; give the whole file.")
    sparse = code.startswith(":")
    size, body = _decode_size(code[sparse:])
    return size, _sparse_edges(size, body) if sparse else _dense_edges(size, body)


def decoded_bytes(code: str) -> int:
    """About the memory that the graph of a code takes. A sparse6 code of a few letters can name a million vertices."""
    sparse = code.startswith(":")
    size, body = _decode_size(code.lstrip(":;&"))
    return 150 * size + (100 if sparse else 7) * len(body) + 150 * (len(body) - body.count("?"))


def is_short(code: str) -> bool:
    """Whether this is a well-formed graph6 code of 1 to 62 vertices."""
    if not code or not "@" <= code[0] < "~" or _STRAY.search(code):
        return False
    pairs = math.comb(ord(code[0]) - 63, 2)
    return len(code) == 1 + (pairs + 5) // 6 and (ord(code[-1]) - 63) % (1 << -pairs % 6) == 0


def is_connected(short: bytes) -> bool:
    """Decided on the bits of a short code, since a stream may hold millions."""
    bits, components = short[1:].decode().translate(_SIX_BITS), [1]
    for vertex in range(1, short[0] - 63):
        begin = vertex * (vertex - 1) // 2
        earlier = int(bits[begin : begin + vertex][::-1], 2)
        joined = sum(part for part in components if part & earlier) | 1 << vertex
        components = [*(part for part in components if not part & earlier), joined]
    return len(components) == 1


def decode_change(code: str, size: int, edges: Edges) -> Edges:
    """The edges after an incremental sparse6 code, which lists those that come or go."""
    _check_letters(code[1:])
    return sorted(set(edges) ^ set(_sparse_edges(size, code[1:])))


def _pack(bits: str) -> str:
    """Six bits to a letter, which is Base64 with another alphabet."""
    padded = bits + "0" * (-len(bits) % 24)
    letters = base64.b64encode(int(padded or "0", 2).to_bytes(len(padded) // 8))
    return letters[: len(bits) // 6].translate(_FROM_BASE64).decode()


def _encode_size(size: int) -> str:
    if size < 63:
        return chr(63 + size)
    return "~" + _pack(f"{size:018b}") if size < 258048 else "~~" + _pack(f"{size:036b}")


def _check_letters(code: str) -> None:
    if stray := _STRAY.search(code):
        raise InputError(
            f"{excerpt(code)} is not graph6 or sparse6, which never hold {stray[0]!r}; copy the code again, "
            "and quote it in a shell."
        )


def _decode_size(code: str) -> tuple[int, str]:
    _check_letters(code)
    begin, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < end:
        raise InputError("the code is empty or truncated before its size; copy it again.")
    size = int(code[begin:end].translate(_SIX_BITS), 2)
    check_size(size)
    return size, code[end:]


def _dense_edges(size: int, body: str) -> Edges:
    pairs = size * (size - 1) // 2
    needed = (pairs + 5) // 6
    if len(body) != needed:
        fault = "truncated" if len(body) < needed else "too long"
        raise InputError(
            f"the graph6 code is {fault}: {size} vertices take {needed} characters after the size, "
            f"and it has {len(body)}. Copy it again, and quote it in a shell."
        )
    bits = body.translate(_SIX_BITS)
    if "1" in bits[pairs:]:
        raise InputError("the graph6 code is damaged: its padding bits are not zero. Copy it again.")
    check_size(size, bits.count("1"))
    edges = []
    index = bits.find("1")
    while index >= 0:
        b = (1 + math.isqrt(1 + 8 * index)) // 2
        edges.append((index - b * (b - 1) // 2, b))
        index = bits.find("1", index + 1)
    return edges


def _sparse_edges(size: int, body: str) -> Edges:
    width = max(size - 1, 0).bit_length()
    check_size(size, 6 * len(body) // (width + 1) - size)
    bits = body.translate(_SIX_BITS)
    edges, current, at = [], 0, 0
    while at + width < len(bits):
        current += bits[at] == "1"
        other = int("0" + bits[at + 1 : at + 1 + width], 2)
        if current >= size or other >= size:
            break
        at += width + 1
        if other > current:
            current = other
        elif other < current:
            edges.append((other, current))
        else:
            raise InputError(f"vertex {other} has a self-loop; remove it, the game needs simple graphs.")
    if len(bits) - at > 6 or "0" in bits[at + 1 :]:
        raise InputError("the sparse6 code is truncated or damaged at its end; copy it again.")
    return edges
