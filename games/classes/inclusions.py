"""Which classes contain which, at every size. The tests confirm each entry for small sizes."""

import re

from games.classes.grammars import TEXTS
from games.grammars.grammar import is_grammar_name
from games.limits import natural

# Each class with the nearest ones that contain it. `all` contains them all.
_WITHIN = {
    "paths": ("trees", "max-degree-2"),
    "stars": ("trees",),
    "trees": ("circumference-3", "bipartite"),
    "cycles": ("max-degree-2",),
    "max-degree-2": ("cacti",),
    "circumference-3": ("cacti",),
    "cacti": ("planar",),
    "circumference-4": ("planar",),
    "square-paths": ("max-degree-4", "planar"),
    "ladders": ("max-degree-3", "bipartite", "planar"),
    "grids": ("max-degree-4", "bipartite", "planar"),
    "bipartite": ("triangle-free",),
    "bipartite-caterpillars": ("joined-caterpillars", "bipartite"),
    "joined-caterpillars": ("cacti",),
    "fans": ("planar",),
    "bipartite-fans": ("bipartite",),
}
_GREATEST_STEP = 8  # a class with a parameter is followed to the next one only up to here


def _nearest(name: str) -> list[str]:
    stem, _, last = name.rpartition("-")
    found = list(_WITHIN.get(name, ()))
    if stem in ("circumference", "max-degree") and (value := natural(last)) is not None:
        if value < (3 if stem == "circumference" else 2):
            found.append("trees" if stem == "circumference" else "paths")
        elif value < _GREATEST_STEP:
            found.append(f"{stem}-{value + 1}")
    return found


def containing(name: str) -> list[str]:
    """The class itself, and then those that contain it, nearest first."""
    found = [name]
    for known in found:
        found += [larger for larger in _nearest(known) if larger not in found]
    return list(dict.fromkeys([*found, "all"]))


def is_counted(name: str) -> bool:
    """Whether a proof by counting can be about this class."""
    return bool(re.fullmatch(r"all|complete|bipartite|triangle-free|max-degree-([3-9]|[1-9][0-9]{1,5})", name))


def provable(name: str) -> list[str]:
    """Those of the containing classes that a theorem can be about, and that are worth an attempt."""
    found = [c for c in containing(name) if c in TEXTS or is_counted(c) or is_grammar_name(c)]
    if not is_counted(found[0]):  # then counting on a smaller class than `all` would add little
        return [larger for larger in found if larger == "all" or not is_counted(larger)]
    # Counting does on a class whatever it does on the next larger one of the same kind.
    return [larger for larger in found if not any(larger in _nearest(smaller) for smaller in found)]


def has_method(name: str) -> bool:
    """Whether a theorem can be about just these graphs. Without a cycle of three vertices, a graph is a tree."""
    return provable(name)[0] == name or name in ("circumference-0", "circumference-1", "circumference-2")


def greatest_degree(name: str) -> int | None:
    limits = [
        larger.removeprefix("max-degree-") for larger in containing(name) if re.fullmatch(r"max-degree-\d+", larger)
    ]
    return min(map(int, limits), default=None)
