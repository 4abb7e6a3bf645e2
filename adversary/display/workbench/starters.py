"""The built-ins as rule files to start from."""

import functools
import itertools

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.rule_lines import lines_for_actions
from games.errors import InputError, excerpt
from games.rules import View
from strategies.caps import caps_of
from strategies.catalog import load_strategy, source_of
from strategies.rules import Rules

FIRST = "tree"
# With the class to try each on. One that is written in Python also has its palette; that of `dfs` has no end.
STARTERS: dict[str, tuple[str, int | None]] = {
    "tree": ("trees", 3),
    "small-dfs:3": ("circumference-3", 5),
    "small-dfs-printed:3": ("circumference-3", 5),
    "square-path": ("square-paths", None),
    "square-path-printed": ("square-paths", 4),
    "recolorer": ("all", 7),
    "recolorer-printed": ("all", 7),
    "general6": ("all", None),
    "one-bit": ("all", None),
    "blocks5": ("bipartite", None),
    "cactus4": ("cacti", None),
    "tree-cycle3": ("trees", None),
}


@functools.cache
def starter(name: str) -> dict[str, str]:
    if name not in STARTERS:
        raise InputError(f"there is no built-in {excerpt(name)} to start from; choose one of the list.")
    graph_class, colors = STARTERS[name]
    text = source_of(name).read_text("utf-8") if colors is None else str(_restated(name, colors)).partition("\n")[2]
    return {"text": text, "class": graph_class}


def _restated(name: str, colors: int) -> Rules:
    """Rules that answer every view of the palette as the function does, if that has an answer."""
    strategy, rules, answered = load_strategy(name), [], 0
    caps = caps_of(strategy)
    assert caps is not None
    tallies = list(itertools.product(*(range(caps.of(color) + 1) for color in range(colors + 1))))
    for own in range(colors + 1):
        views = (View(own, [color for color, times in enumerate(tally) for _ in range(times)]) for tally in tallies)
        actions = {view: action for view in views if (action := strategy(view)) is not None}
        answered += len(actions)
        rules += [line.as_rule() for line in lines_for_actions(actions, Budget())]
    comment = f"The built-in {name}, restated as rules.\n"
    comment += "They also answer the views that it leaves open.\n" * (answered < len(tallies) * (colors + 1))
    comment += "own color, tests -> paint, go"
    return Rules(rules, colors=colors, recolor=strategy.recolor, color_names=strategy.color_names, comment=comment)
