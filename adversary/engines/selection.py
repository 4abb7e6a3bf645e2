"""Whether a set is searched symbolically, or listed."""

from games.classes import registry
from games.classes.counting import COUNTS
from games.errors import InputError
from games.sets import ClassRange, GraphSet

# From these sizes on, the symbolic engine is the faster one.
FIRST_SYMBOLIC_SIZE = {"all": 8, "bipartite": 9}


def symbolic_range(chosen: GraphSet) -> ClassRange | None:
    """The set, if the symbolic engine can cover it."""
    source = chosen.sources[0] if len(chosen.sources) == 1 else None
    if isinstance(source, ClassRange) and source.name in COUNTS and not source.where and source.shard == registry.WHOLE:
        return source
    return None


def chosen_range(chosen: GraphSet, engine: str, *, needs_listing: bool) -> ClassRange | None:
    """What `verify` gives to the symbolic engine. None if it lists the graphs."""
    source = symbolic_range(chosen)
    if engine == "symbolic" and source is None:
        raise InputError(
            f"the symbolic engine covers one range of {' or '.join(COUNTS)}, as in all:..12, and not {chosen.label}. "
            "Leave out --engine, and the graphs are listed."
        )
    if source is None or needs_listing or engine not in ("auto", "symbolic"):
        return None
    return source if engine == "symbolic" or source.high >= FIRST_SYMBOLIC_SIZE[source.name] else None
