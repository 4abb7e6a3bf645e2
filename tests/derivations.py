"""Random small grammars, and their members by plain expansion."""

import contextlib
import itertools

import networkx as nx
from hypothesis import strategies as st

from adversary import InputError, parse_grammar

WHEELS = """
wheel              = hub-a-b-hub arc(hub, a, b)
arc(hub, home, at) = hub-v-at arc(hub, home, v) | hub-v-at v-home
"""
WINDMILLS = "mill = sail(axle) sail(axle)*\nsail(axle) = axle-x-y-axle"
CATERPILLARS = "animal = back(v)\nback(v) = leg(v)* | leg(v)* v-w back(w)\nleg(v) = v-foot"
POLYGONS = "polygon = a-b-c-a on(a, b) on(b, c) on(c, a)\non(a, b) = nothing | a-v-b on(a, v) on(v, b)"


@st.composite
def grammar_texts(draw):
    """Most are connected, since each new vertex is mostly given an edge to an earlier one."""
    arities = [0, *draw(st.lists(st.integers(1, 3), min_size=1, max_size=2))]
    lines = []
    for part, arity in enumerate(arities):
        choices = []
        for number in range(draw(st.integers(1, 2)) if part == 0 else 2):
            is_end = part > 0 and number == 0
            size = arity + draw(st.integers(1 if part == 0 or is_end else 0, 3 if part == 0 else 2))
            edges = {(draw(st.integers(0, v - 1)), v) for v in range(max(arity, 1), size) if draw(st.integers(0, 11))}
            edges |= {
                (u, v) for v in range(arity, size) for u in range(v) if (is_end and v == arity) or draw(st.booleans())
            }
            items = [*(f"v{a}-v{b}" for a, b in sorted(edges)), *(f"v{v}" for v in range(arity, size))]
            for _ in range(0 if is_end else draw(st.integers(part == 0, 2))):
                if arities[called := draw(st.integers(1, len(arities) - 1))] <= size:
                    ends = ", ".join(f"v{v}" for v in draw(st.permutations(range(size)))[: arities[called]])
                    items.append(f"p{called}({ends})" + "*" * (draw(st.integers(0, 3)) == 0))
            choices.append(" ".join(items) or "nothing")
        lines.append(f"p{part}({', '.join(f'v{v}' for v in range(arity))}) = {' | '.join(choices)}")
    return "\n".join(lines)


def parsed(text):
    with contextlib.suppress(InputError):
        return parse_grammar(text)


grammars = grammar_texts().map(parsed).filter(bool)


def expansions(grammar, most):
    """Every graph of at most so many vertices, by replacing one pending part at a time."""
    todo, seen = [(0, frozenset(), ((0, (), False),))], set()
    for size, edges, pending in todo:
        if not pending:
            graph = nx.empty_graph(size)
            graph.add_edges_from(edges)
            yield graph
            continue
        (part, ends, repeated), *rest = pending
        steps = [(size, edges, rest), (size, edges, [(part, ends, False), *pending])] if repeated else []
        for choice in () if repeated else grammar.choices(part):
            place = [*ends, *range(size, size + len(choice.new))]
            calls = [(call.part, tuple(place[v] for v in call.arguments), call.repeated) for call in choice.calls]
            steps.append(
                (size + len(choice.new), edges | {(place[a], place[b]) for a, b in choice.edges}, calls + rest)
            )
        for size, edges, pending in steps:
            # Two equal stars build what one does.
            pending = tuple(c for at, c in enumerate(pending) if not (c[2] and c in pending[:at]))
            least = size + sum(grammar.smallest[part][0] for part, _, repeated in pending if not repeated)
            if least <= most and len(pending) <= 2 * most and (state := (size, edges, pending)) not in seen:
                seen.add(state)
                todo.append(state)


def forms(graphs):
    """A canonical form of each."""

    def form(graph):
        groups = [list(group) for _, group in itertools.groupby(sorted(graph, key=graph.degree), graph.degree)]
        orders = (sum(order, ()) for order in itertools.product(*map(itertools.permutations, groups)))
        return len(graph), min(sorted(sorted(map(order.index, edge)) for edge in graph.edges) for order in orders)

    return [repr(form(graph)) for graph in graphs]
