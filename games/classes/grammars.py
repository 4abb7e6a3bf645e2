"""The built-in classes that have a grammar. Their theorems for all sizes are stated and proved on these.

docs/proofs.md argues that each gives every member of its class. For small sizes, tests show that it gives no more.
A theorem holds its grammar, and is checked against this table, so a text that has been released must stay.
"""

import functools

from games.grammars.grammar import Grammar

# A cycle grows at its two loose ends in turn, so that neighbors on it are never far apart in the tree of choices.
_FROM_ANY_VERTEX = {
    "cycles": """\
cycle     = v-a arc(v, a)
arc(a, b) = a-c arc(b, c) | a-c-b
""",
    "max-degree-0": """\
graph = v
""",
    "max-degree-1": """\
graph = v | v-w
""",
    "trees": """\
tree      = branch(v)*
branch(v) = v-w branch(w)*
""",
    "circumference-3": """\
graph        = block(v)*
block(v)     = v-a block(a)* | v-a block(a)* corner(v, a)
corner(a, b) = a-c-b block(c)*
""",
    "cacti": """\
cactus    = block(v)*
block(v)  = v-a block(a)* | v-a block(a)* arc(v, a)
arc(a, b) = a-c block(c)* arc(b, c) | a-c-b block(c)*
""",
    "circumference-4": """\
graph         = block(v)*
block(v)      = v-a block(a)*                                # an edge
              | block(a)* page(v, a) page(v, a)*             # a book, hung from a hub
              | v-a block(a)* page(v, a) page(v, a)*
              | v-a block(a)* rest(v, a)
rest(v, a)    = v-b block(b)* page(a, b) page(a, b)*         # a book, hung from a page
              | v-b-a block(b)* page(a, b) page(a, b)*
              | v-b-a block(b)* apex(v, a, b)                # a clique of four
page(a, b)    = a-c-b block(c)*
apex(a, b, c) = a-d b-d c-d block(d)*
""",
}
TEXTS = {
    "paths": """\
path    = rest(v)
rest(v) = nothing | v-w rest(w)
""",
    "stars": """\
star     = ray(hub)*
ray(hub) = hub-leaf
""",
    "square-paths": """\
path       = a | second(a)
second(a)  = a-b rest(a, b)
rest(a, b) = nothing | a-c-b rest(b, c)
""",
    "ladders": """\
ladder       = foot(a)
foot(a)      = a-b top(a, b)
top(a, b)    = nothing | a-c bottom(b, c)
bottom(b, c) = b-d-c top(c, d)
""",
    "max-degree-2": """\
graph     = rest(v) | v-a arc(v, a)
rest(v)   = nothing | v-w rest(w)
arc(a, b) = a-c arc(b, c) | a-c-b
""",
    **_FROM_ANY_VERTEX,
}


@functools.cache
def grammar_of(name: str) -> Grammar:
    from games.grammars.reading import parse_grammar

    return parse_grammar(TEXTS[name], name=name)


def begins_anywhere(grammar: Grammar) -> bool:
    """Whether it is known to build each member with any of its vertices as the very first one."""
    return any(grammar.text == grammar_of(name).text for name in _FROM_ANY_VERTEX)
