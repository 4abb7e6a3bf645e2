"""Faults planted in correct strategies, for the hunt's benchmark.

Each changes the answer only on views that need 12 or more vertices: a degree of 11 or more, or a color of 12
or more under `dfs`, whose color c needs c vertices. `small-dfs:K` first fails on K + 2 vertices at the earliest.
"""

from adversary import STOP, Move, load_strategy


def stop(view, action):
    return STOP


def no_answer(view, action):
    return None


def same_color(view, action):
    """Paint the parent's color again."""
    return Move(max(view.neighbors), action.to)


def skip_color(view, action):
    return Move(action.paint + 1, action.to)


def stay_blank(view, action):
    return Move(0, action.to)


def to_lowest(view, action):
    return Move(action.paint, min(color for color in view.neighbors if color))


def to_highest(view, action):
    return Move(action.paint, max(view.neighbors))


def to_parent(view, action):
    return Move(action.paint, action.paint - 1)


def plant(base, trigger, effect):
    correct = load_strategy(base)

    def strategy(view):
        action = correct(view)
        return effect(view, action) if isinstance(action, Move) and trigger(view) else action

    strategy.recolor = correct.recolor
    return strategy


def top(view):
    return max(view.neighbors)


def painted(view):
    return [color for color in view.neighbors if color]


def span(view):
    """Under dfs, about the length of the longest cycle that closes here."""
    return top(view) - min(painted(view), default=0)


def degree(view):
    return len(view.neighbors)


def seen(view, color):
    return view.neighbors.count(color)


def fresh(view):
    return view.color == 0 and 0 in view.neighbors


ALL = "all:..60"
_PLANTED = [
    # At depth.
    ("depth 14 repeats a color", "dfs", ALL, lambda v: fresh(v) and top(v) == 13, same_color),
    ("depth 31 skips a color", "dfs", ALL, lambda v: fresh(v) and top(v) == 30, skip_color),
    ("depth 55 stays blank", "dfs", ALL, lambda v: fresh(v) and top(v) == 54, stay_blank),
    ("depth 20 leaves a branch", "dfs", ALL, lambda v: v.color == 20 and seen(v, 0) == 2, to_parent),
    ("depth 40, third child", "dfs", ALL, lambda v: v.color == 40 and seen(v, 41) >= 2 and seen(v, 0), to_parent),
    ("a leaf at depth 25, in trees", "dfs", "trees:..60", lambda v: v.neighbors == (24,), stop),
    ("depth 18, in planar graphs", "dfs", "planar:..60", lambda v: v.color == 18 and degree(v) == 5, stop),
    ("depth 36, at degree 3", "dfs", "max-degree-3:..60", lambda v: v.color == 36 and span(v) > 5, to_highest),
    # At high degree.
    ("degree 12 leaves a child", "tree", "trees:..60", lambda v: degree(v) == 12 and seen(v, 0) == 1, stop),
    ("degree 33 on color 3", "tree", "trees:..60", lambda v: degree(v) == 33 and v.color == 3, no_answer),
    ("17 blank neighbors and 9 painted", "tree", "trees:..60", lambda v: (seen(v, 0), degree(v)) == (17, 26), stop),
    ("degree 50", "dfs", ALL, lambda v: fresh(v) and degree(v) >= 50, stay_blank),
    ("15 path neighbors", "general6", ALL, lambda v: seen(v, 1) >= 15, no_answer),
    ("11 finished neighbors and 3 blank", "general6", ALL, lambda v: seen(v, 2) == 11 and seen(v, 0) == 3, stop),
    ("12 marked neighbors", "general6", ALL, lambda v: seen(v, 5) >= 12 and seen(v, 2) > 0, stop),
    ("13 deleted children", "recolorer", ALL, lambda v: seen(v, 7) == 13 and 0 < v.color < 4, stop),
    (
        "12 parents, in bipartite graphs",
        "recolorer",
        "bipartite:..60",
        lambda v: fresh(v) and degree(v) - seen(v, 0) >= 12,
        stop,
    ),
    ("degree 14, in cacti", "cactus4", "cacti:..60", lambda v: degree(v) == 14 and seen(v, 1) == 9, no_answer),
    # On long cycles.
    ("a back edge over 15 levels", "dfs", ALL, lambda v: v.color and span(v) >= 15 and not seen(v, 0), to_lowest),
    ("a cycle of exactly 29", "dfs", ALL, lambda v: v.color == 0 and degree(v) == 2 and span(v) == 27, stop),
    ("a cycle of 50", "dfs", ALL, lambda v: fresh(v) and span(v) >= 48, same_color),
    ("a cycle of 22, in bipartite graphs", "dfs", "bipartite:..60", lambda v: fresh(v) and span(v) == 20, skip_color),
    ("a cycle of 17, in cacti", "dfs", "cacti:..60", lambda v: fresh(v) and span(v) == 15, stay_blank),
    ("a cycle of 13 at depth 30", "dfs", "circumference-14:..60", lambda v: top(v) == 30 and span(v) == 11, stop),
    # In rare views.
    ("the view 0 [0 3 7 12]", "dfs", ALL, lambda v: v.color == 0 and v.neighbors == (0, 3, 7, 12), same_color),
    ("the view 13 [5 12 14 14]", "dfs", ALL, lambda v: v.color == 13 and v.neighbors == (5, 12, 14, 14), to_highest),
    ("the view 0 [1 2 16]", "dfs", ALL, lambda v: v.color == 0 and v.neighbors == (1, 2, 16), to_lowest),
    ("colors 4, 9 and 21 together", "dfs", ALL, lambda v: v.color == 22 and {4, 9, 21} <= set(v.neighbors), stop),
    ("five leaves at depth 16", "dfs", ALL, lambda v: v.color == 16 and seen(v, 16) == 5, no_answer),
    ("three neighbors of color 19", "dfs", ALL, lambda v: v.color == 12 and seen(v, 19) >= 3, stop),
    ("all of the colors 1 to 14", "dfs", ALL, lambda v: fresh(v) and painted(v) == list(range(1, 15)), same_color),
    (
        "only even colors, six or more",
        "dfs",
        ALL,
        lambda v: len(set(painted(v))) >= 6 and not any(c % 2 for c in v.neighbors),
        stop,
    ),
    (
        "six colors at once, at degree 11",
        "recolorer",
        ALL,
        lambda v: degree(v) == 11 and len(set(v.neighbors)) >= 6,
        stop,
    ),
    (
        "exactly 4 path, 5 finished, 3 blank",
        "general6",
        ALL,
        lambda v: (seen(v, 1), seen(v, 2), seen(v, 0)) == (4, 5, 3),
        stop,
    ),
]

FAULTS = [
    (name, base, graphs, plant(base, lambda v, test=test: v.neighbors and test(v), effect))
    for name, base, graphs, test, effect in _PLANTED
]
FAULTS += [(f"colors modulo {2 * k - 1}", f"small-dfs:{k}", ALL, load_strategy(f"small-dfs:{k}")) for k in (11, 24)]
