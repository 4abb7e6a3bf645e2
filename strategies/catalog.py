"""From what the user named to a strategy."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from games.errors import InputError, excerpt, suggestion
from games.limits import MAX_COLOR, natural
from games.rules import Action, View
from strategies.base import Algorithm, Caps, Strategy, Table
from strategies.function import Function, load_function, recovered, with_caps
from strategies.published.dfs import dfs
from strategies.published.dfs_n import dfs_n
from strategies.published.recolorer import COLOR_NAMES, DELETED, recolorer
from strategies.published.small_dfs import small_dfs
from strategies.published.square_path import square_path_printed
from strategies.published.tree import tree
from strategies.rule_file import read_rules

StrategyLike = str | os.PathLike[str] | Strategy | Callable[[View], object] | Mapping[View, Action]


_PUBLISHED = Path(__file__).with_name("published")


class BuiltIn(NamedTuple):
    summary: str
    make: Callable[..., Strategy]
    parameter: str = ""
    least: int = 0


def _dfs_n(n: int, *, printed: bool) -> Strategy:
    return Algorithm(partial(dfs_n, n=n, printed=printed), caps=Caps((1,) * (n - 2) + (3,), 1))


def _small_dfs(k: int, *, printed: bool) -> Strategy:
    return Algorithm(partial(small_dfs, k=k, printed=printed), caps=Caps((), 1))


def _recolorer(*, printed: bool) -> Strategy:
    caps = Caps((1,) * DELETED + (0,), 1)
    return Algorithm(partial(recolorer, printed=printed), recolor=True, color_names=COLOR_NAMES, caps=caps)


def _shipped(name: str) -> Callable[[], Strategy]:
    return partial(read_rules, _PUBLISHED / f"{name}.rules")


BUILT_INS = {
    "tree": BuiltIn("trees, 3 colors", partial(Algorithm, tree, caps=Caps((), 1))),
    "dfs": BuiltIn("all graphs, n-1 colors", partial(Algorithm, dfs, caps=Caps((), 1))),
    "dfs-n": BuiltIn("graphs of exactly N vertices, N-2 colors", partial(_dfs_n, printed=False), "N", 5),
    "small-dfs": BuiltIn("circumference at most K, 2K-1 colors", partial(_small_dfs, printed=False), "K", 3),
    "square-path": BuiltIn("square paths, 4 colors", _shipped("square-path")),
    "recolorer": BuiltIn("all graphs, 7 colors, recoloring", partial(_recolorer, printed=False)),
    "dfs-n-printed": BuiltIn("as printed: faulty", partial(_dfs_n, printed=True), "N", 5),
    "small-dfs-printed": BuiltIn("as printed: faulty", partial(_small_dfs, printed=True), "K", 3),
    "square-path-printed": BuiltIn("as printed: faulty", partial(Algorithm, square_path_printed, caps=Caps((), 4))),
    "recolorer-printed": BuiltIn("as printed: faulty", partial(_recolorer, printed=True)),
    "general6": BuiltIn("all graphs, 5 colors, recoloring", _shipped("general6")),
    "one-bit": BuiltIn("all graphs, 4 colors and one bit of memory, recoloring", _shipped("one-bit")),
    "blocks5": BuiltIn("every block a clique or triangle-free, 4 colors, recoloring", _shipped("blocks5")),
    "cactus4": BuiltIn("every block a cycle or complete bipartite, 3 colors, recoloring", _shipped("cactus4")),
    "tree-cycle3": BuiltIn("trees and cycles, 2 colors, recoloring", _shipped("tree-cycle3")),
}


def summaries() -> dict[str, str]:
    return {f"{name}:{entry.parameter}".rstrip(":"): entry.summary for name, entry in BUILT_INS.items()}


def source_of(spec: str) -> Path:
    """A built-in's rule file, or else its Python module, which the algorithm as printed shares with its repair."""
    name = spec.partition(":")[0].lower()
    rules = _PUBLISHED / f"{name}.rules"
    return rules if rules.exists() else _PUBLISHED / f"{name.removesuffix('-printed').replace('-', '_')}.py"


def is_built_in(spec: str) -> bool:
    return spec.partition(":")[0].lower() in BUILT_INS


def python_parts(spec: str) -> tuple[str, str] | None:
    """The file and the function of `file.py:function`."""
    path, _, attribute = spec.rpartition(":")
    return (path, attribute) if path.lower().endswith(".py") else None


def load_strategy(spec: StrategyLike) -> Strategy:
    """Any form of a strategy as a `Strategy`, which can be called with a `View`.

    Args:
        spec (str, path, function, dict or Strategy): A built-in such as "dfs", a rule file, "file.py:function",
            a function from a `View` to a `Move` or `STOP`, or a dict of the same.
    """
    if isinstance(spec, Strategy):
        return with_caps(recovered(spec))
    if isinstance(spec, Mapping):
        return Table(spec)
    if callable(spec):
        return recovered(Function(spec))
    if not isinstance(spec, str | os.PathLike):
        raise InputError(f"{excerpt(spec)} is not a strategy; give a name, a rule file, a function or a table.")
    text = os.fspath(spec)
    if isinstance(spec, str) and is_built_in(text):
        return _built_in(text.lower())
    if parts := python_parts(text):
        return load_function(*parts)
    if text.lower().endswith(".py"):
        raise InputError(f"name the function too, as in {text}:my_strategy.")
    if os.path.exists(text) or any(mark in text for mark in "./\\"):
        return read_rules(text)
    raise InputError(
        f"there is no strategy {excerpt(text)}.{suggestion(text.partition(':')[0], BUILT_INS)} Give a built-in "
        "(see `adversary list`), a rule file, or file.py:function."
    )


def _built_in(spec: str) -> Strategy:
    name, colon, argument = spec.partition(":")
    entry, value = BUILT_INS[name], natural(argument)
    if not entry.parameter:
        if colon:
            raise InputError(f"{name} takes no parameter; write just {name}.")
        strategy = entry.make()
    elif value is None or not entry.least <= value <= MAX_COLOR // 2:
        raise InputError(
            f"{excerpt(spec)}: write {name}:{entry.parameter}, with {entry.parameter} from {entry.least} to the "
            f"limit of {MAX_COLOR // 2:,}."
        )
    else:
        strategy = entry.make(value)
    strategy.name, strategy.builtin = spec, True
    return strategy
