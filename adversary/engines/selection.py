"""Whether a set is searched symbolically, or listed."""

import re

from games.classes import registry
from games.classes.counting import COUNTS
from games.errors import InputError
from games.set_kinds import ClassRange, GraphSet

# From these sizes on, the symbolic engine is the faster one.
FIRST_SYMBOLIC_SIZE = {"all": 8, "bipartite": 9}
# No formula counts the graphs of these, so they are listed unless the engine is asked for by name.
_UNCOUNTED = re.compile(r"triangle-free|max-degree-([2-9]|[1-9][0-9]+)")


def symbolic_range(chosen: GraphSet, *, uncounted_too: bool = False) -> ClassRange | None:
    """The set, if the symbolic engine can cover it."""
    source = chosen.sources[0] if len(chosen.sources) == 1 else None
    if not isinstance(source, ClassRange) or source.where or source.shard != registry.WHOLE:
        return None
    return source if source.name in COUNTS or (uncounted_too and _UNCOUNTED.fullmatch(source.name)) else None


def chosen_range(chosen: GraphSet, engine: str, *, needs_listing: bool) -> ClassRange | None:
    """What `verify` gives to the symbolic engine. None if it lists the graphs."""
    source = symbolic_range(chosen, uncounted_too=engine == "symbolic")
    if engine == "symbolic" and source is None:
        raise InputError(
            "the symbolic engine covers one range of all, bipartite, triangle-free or max-degree-D from 2 on, as in "
            f"all:..12, and not {chosen.label}. Leave out --engine, and the graphs are listed."
        )
    if source is None or needs_listing or engine not in ("auto", "symbolic"):
        return None
    return source if engine == "symbolic" or source.high >= FIRST_SYMBOLIC_SIZE[source.name] else None
