"""The classes by name."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import attrs

from games.classes import enumeration, families, lower_bounds, predicates
from games.errors import InputError, excerpt, suggestion
from games.grammars.grammar import Grammar
from games.grammars.members import members
from games.graph import Graph
from games.limits import natural

WHOLE = (0, 1)  # the shard (index, count) that holds everything

Tick = Callable[[], None]


def no_tick() -> None:
    """For callers without a limit."""


@attrs.frozen
class GraphClass:
    """Connected graphs, listed by `build`, or else by filtering all graphs with `contains`.

    Only a class with `contains` lets a hunt make up graphs of its own.
    """

    summary: str
    build: Callable[[int], Iterator[Graph]] | None = None
    contains: Callable[[Graph], bool] | None = None
    geng_flags: tuple[str, ...] | None = None  # flags that select exactly this class
    most_edges: Callable[[int], int] = lambda n: n * n
    surely_contains: Callable[[Graph], bool] | None = None  # quicker than `contains`, and may miss members
    least_edges: Callable[[int], int] = lambda n: n - 1
    greatest_size: float = math.inf
    grammar: Grammar | None = None  # of a user's class, which has no `build`

    def can_list(self, n: int) -> bool:
        is_small = n <= enumeration.CATALOG_SIZE
        return bool(self.build or self.grammar or is_small or (n <= enumeration.GENG_SIZE and enumeration.find_geng()))

    def members(self, n: int, shard: tuple[int, int] = WHOLE, tick: Tick = no_tick) -> Iterator[Graph]:
        """`tick` is called while none comes, since geng or a filter may take a long time over the next."""
        if self.grammar:
            return itertools.islice(members(self.grammar, n, tick), shard[0], None, shard[1])
        if self.build:
            return itertools.islice(self.build(n), shard[0], None, shard[1])
        most = max(n - 1, min(self.most_edges(n), n * (n - 1) // 2))

        def belongs(graph: Graph) -> bool:
            tick()
            return self.contains is not None and graph.edge_count <= most and self.contains(graph)

        if n <= enumeration.CATALOG_SIZE:
            return filter(belongs, itertools.islice(enumeration.catalog(n), shard[0], None, shard[1]))
        found = enumeration.geng(n, self.geng_flags or (), most, shard, tick)
        return found if self.geng_flags is not None else filter(belongs, found)


def _circumference(k: int) -> GraphClass:
    contains = partial(predicates.has_circumference, length=max(k, 2))
    return GraphClass(
        "no cycle longer than K",
        contains=contains,
        most_edges=lambda n: k * (n - 1) // 2,  # the bound of Erdős and Gallai
        surely_contains=partial(contains, effort=2000),
    )


def _max_degree(d: int) -> GraphClass:
    summary, contains = "no degree above D", partial(predicates.has_max_degree, degree=d)
    if d < 2:
        return GraphClass(summary, lambda n: families.paths(n) if n <= d + 1 else iter(()), greatest_size=d + 1)
    flags = (f"-D{min(d, enumeration.GENG_SIZE)}",)
    return GraphClass(summary, contains=contains, geng_flags=flags, most_edges=lambda n: d * n // 2)


CLASSES = {
    "all": GraphClass("every connected graph", contains=lambda graph: True, geng_flags=()),
    "trees": GraphClass("no cycle", families.trees, predicates.is_tree),
    "paths": GraphClass("numbered from one end", families.paths),
    "cycles": GraphClass("from 3 vertices", families.cycles),
    "stars": GraphClass("vertex 0 is the center", families.stars),
    "complete": GraphClass("cliques", families.complete, least_edges=lambda n: math.comb(n, 2)),
    "square-paths": GraphClass("a path, with edges between vertices two apart", families.square_paths),
    "ladders": GraphClass("grids of two rows", families.ladders),
    "grids": GraphClass("at least two rows and two columns", families.grids),
    "bipartite": GraphClass("no odd cycle", None, predicates.is_bipartite, ("-b",), lambda n: n * n // 4),
    "triangle-free": GraphClass("no triangle", None, predicates.is_triangle_free, ("-t",), lambda n: n * n // 4),
    "cacti": GraphClass("no edge on two cycles", None, predicates.is_cactus, None, lambda n: 3 * (n - 1) // 2),
    "planar": GraphClass("drawn without crossings", None, predicates.is_planar, None, lambda n: 3 * n - 6),
    "joined-caterpillars": GraphClass(
        "G_{n,i,j}: a caterpillar with two leaves merged", lower_bounds.joined_caterpillars
    ),
    "bipartite-caterpillars": GraphClass("G_{n,i,j} with j - i even", lower_bounds.bipartite_caterpillars),
    "fans": GraphClass("G_1: a path and a vertex adjacent to all of it", lower_bounds.fans),
    "bipartite-fans": GraphClass("a path and a hub for each of its sides", lower_bounds.bipartite_fans),
    "leafy-cliques": GraphClass(
        "the clique with two leaves of the n-3 bound",
        lower_bounds.leafy_cliques,
        least_edges=lambda n: math.comb(max(n - 3, 0), 2),
    ),
    "circumference-pairs": GraphClass("the two graphs of the 2k-3 bound", lower_bounds.circumference_pairs),
}
PARAMETRIC = {"circumference-K": _circumference, "max-degree-D": _max_degree}


def summaries() -> dict[str, str]:
    parametric = {name: make(3) for name, make in PARAMETRIC.items()}
    return {name: known.summary for name, known in (CLASSES | parametric).items()}


def lookup(name: str, grammar: Grammar | None = None) -> GraphClass:
    if grammar:
        return GraphClass("built by a grammar", grammar=grammar, greatest_size=grammar.greatest_size)
    name = name.lower()
    if name in CLASSES:
        return CLASSES[name]
    stem, _, last = name.rpartition("-")
    for pattern, make in PARAMETRIC.items():
        if pattern[:-2] == stem and (value := natural(last)) is not None:
            return make(value)
    hint = suggestion(name, [*CLASSES, *(pattern[:-1] + "3" for pattern in PARAMETRIC)])
    raise InputError(f"there is no graph class {excerpt(name)}.{hint} `adversary list` shows the classes.")
