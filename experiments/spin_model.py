"""Promela models of the game, tuned for SPIN: one d_step a move, and scratch variables hidden.

The adversary's pick is the guard that opens the d_step, and the agent's answer is worked out in its body. A
safety search cannot see a loop, so SPIN is asked for less than the engines are; no strategy here loops.
"""

# Each strategy reads `own` and loops over its neighbors' colors in `c`. It sets `paint`, and `to`, which is
# STOPS to stop. The names are those of the built-ins, and `mine` is in user_strategy.py.
STRATEGIES = {
    "dfs": """
        a = 0; b = 0; d = 0;
        NEIGHBORS(a = (c > a -> c : a); b = b || c == 0; d = d || (c > 0 && c + 1 == own));
        paint = (own -> own : a + b);
        to = (b -> 0 : (own -> (d -> own - 1 : STOPS) : (a -> a : STOPS)));""",
    "mine": """
        a = 0; b = 0; d = 0;
        NEIGHBORS(a = (c > a -> c : a); b = b || c == 0; d = d || (c > 0 && c + 1 == own));
        paint = (own -> own : a + 1);
        to = (b -> 0 : ((d || (!own && a)) -> paint - 1 : STOPS));""",
    "general6": """
        seen = 0;
        NEIGHBORS(seen = seen | 1 << c);
        if
        :: own == 5 -> paint = 0; to = 4
        :: own == 0 && (seen & 2) -> paint = 5; to = 3
        :: own == 0 && (seen & 10) == 8 -> paint = 3; to = 3
        :: else ->
            if
            :: own != 4 && (seen & 9) == 1 -> paint = 3; to = 0
            :: else ->
                paint = (seen & 32 -> 4 : (seen & 8 -> 1 : 2));
                to = (seen & 32 -> 5 : (seen & 8 -> 3 : (seen & 2 -> 1 : STOPS)))
            fi
        fi;""",
}


def model(strategy, graphs):
    """The file table.h and one model, which first picks a case, for networkx graphs on 0..n-1 of one size."""
    n, width = len(graphs[0]), max(degree for graph in graphs for _, degree in graph.degree)
    table = [other for graph in graphs for v in range(n) for other in (*sorted(graph[v]), *[n] * width)[:width]]
    look = "; ".join(f"c = color[AROUND({i})]; if :: c != NOBODY -> body :: else fi" for i in range(width))
    regular = all(degree == width for graph in graphs for _, degree in graph.degree)
    if regular:
        look = "; ".join(f"c = color[AROUND({i})]; body" for i in range(width))
    moves = "\n".join(
        f"    :: d_step {{ color[AROUND({i})] == to -> here = AROUND({i}); decide() }}" for i in range(width)
    )
    header = f"static const unsigned char TABLE[] = {{ {', '.join(map(str, table))} }};\n"
    return (
        header,
        f"""
#define N {n}
#define STOPS 254
#define NOBODY 255
#define AROUND(i) neighbor[({"graph * N + " if len(graphs) > 1 else ""}here) * {width} + i]
#define NEIGHBORS(body) {look}
c_decl {{ \\#include "table.h"
}}
hidden byte neighbor[{len(table)}];
hidden byte a, b, c, d, own, paint, seen;
byte color[N + 1], here, start, to;
int visited;
{"short graph;" if len(graphs) > 1 else ""}

inline decide() {{
    visited = visited | 1 << here;
    own = color[here];
    {STRATEGIES[strategy]}
    color[here] = paint
}}

active proctype agent() {{
    c_code {{ memcpy(neighbor, TABLE, sizeof TABLE); }};
    {f"select(graph : 0 .. {len(graphs) - 1});" if len(graphs) > 1 else ""}
    select(start : 0 .. {n - 1});
    d_step {{ color[N] = NOBODY; here = start; decide() }};
    do
{moves}
    :: to == STOPS -> assert(here == start && visited == {2**n - 1}); break
    od
}}
""",
    )
