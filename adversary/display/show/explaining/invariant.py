"""What a checked certificate says of every play, in words. Each fact is read off all its positions."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from adversary.base.wording import count
from adversary.checkers.saved_theorem import Accepted
from adversary.checkers.theorem.counting import IS_START, SHADE, Counting
from adversary.checkers.theorem.derivations import START, UNVISITED, Body, Derivations
from adversary.checkers.theorem.frozen.summaries import Summaries
from adversary.checkers.theorem.statement import Statement
from adversary.display.show.explaining.phrases import color_word, color_words, joined
from games.rules import BLANK
from strategies.rules import Rules


def _counted_word(accepted: Accepted) -> str:
    return "shade of a color" if isinstance(accepted.closed, Counting) and accepted.closed.splits else "color"


def method_of(accepted: Accepted) -> str:
    closed = accepted.closed
    shown = (
        f"the agent's vertex, roughly how many vertices have each {_counted_word(accepted)}, "
        "and what their neighborhoods may be"
        if isinstance(closed, Counting)
        else "the agent's surroundings, with a summary of each part of the graph that is farther away"
    )
    return (
        f"Every state of every play fits one of {count(len(closed.positions), 'position')}, each of which gives "
        f"{shown}. No move leaves this set, and in it the agent stops only on the start, with all visited."
    )


def progress_of(accepted: Accepted) -> str:
    counted = f"how many vertices have each {_counted_word(accepted)}" + " and where the agent is" * (
        not isinstance(accepted.closed, Counting)
    )
    levels = max(map(len, accepted.closed.positions.values()), default=0)
    return (
        f"Each move visits a new vertex, or lowers a measure that depends on the position, and on {counted}. "
        f"The measure has at most {count(levels, 'level')}, and takes finitely many values on any one graph."
    )


def facts_of(accepted: Accepted) -> list[str]:
    closed, rules = accepted.closed, accepted.rules
    if isinstance(closed, Counting):
        here = {(at.memory, closed.color_of[at.shade]) for at in closed.positions}
        return [*_memory_facts(here, rules), *_counted_facts(closed, rules)]  # the latter may go on to speak of shades
    cells = _derived_cells(closed) if isinstance(closed, Derivations) else _summarized_cells(closed)
    facts = [*_memory_facts(cells.here, rules), *_shaped_facts(cells, closed.statement, rules)]
    if isinstance(closed, Derivations) and closed.statement.graph_class == "grammar":
        facts += _named_facts(closed, rules)
    return facts


def _named_facts(closed: Derivations, rules: Rules) -> Iterator[str]:
    """By the user's names for the vertices."""
    colors: dict[tuple[str, str], set[int]] = {}
    for _, body, phase in closed.positions:
        if isinstance(body, Body):
            production = closed.productions[body.production]
            key = production.names[phase.vertex], closed.grammar.parts[production.part]
            colors.setdefault(key, set()).add(body.cells[phase.vertex - production.parameters][0])
    for (vertex, part), found in sorted(colors.items()):
        yield f"If the agent is on the vertex {vertex} of a part {part}, that vertex is {color_words(rules, found)}."


def _memory_facts(here: set[tuple[int, int]], rules: Rules) -> Iterator[str]:
    for state in sorted({memory for memory, _ in here}) if rules.memory > 1 else ():
        colors = color_words(rules, {color for memory, color in here if memory == state})
        yield f"In the memory state {rules.memory_name(state)}, the agent's vertex is {colors}."


def _shades(names: list[str], shades: list[int]) -> str:
    """The shade after the named ones is unvisited. That is blank too, so the bare word stands only for both."""
    painted = [names[shade] for shade in shades if BLANK < shade < len(names)]
    words = {(True, True): ["blank"], (True, False): ["visited and blank"], (False, True): ["unvisited"]}
    return joined(painted + words.get((BLANK in shades, len(names) in shades), []), "or")


def _counted_facts(closed: Counting, rules: Rules) -> Iterator[str]:
    where, painted = closed.types.where, range(1, closed.unvisited)
    names = [color_word(rules, color) for color in range(rules.colors + 1)]
    for old, new in closed.splits:
        names.append(f"{names[new]} (after {names[old]})")
        yield (
            f"Below, {names[-1]} stands for the {names[new]} vertices that were {names[old]} before the agent "
            f"last left them, and {names[new]} alone does not include those."
        )
    # The agent's vertex has a type too, so that these are the types of all vertices.
    own = (closed.types.only([*at.neighbors, 0, at.is_start, at.shade, 0]) for at in closed.positions)
    types = functools.reduce(int.__or__, [*closed.beside.values(), *own], 0)
    for colors in closed.connected:
        if colors:
            yield f"The {joined([names[shade] for shade in sorted(colors)], 'and')} vertices are connected."
    few: dict[int, int] = {}
    for color in painted:
        if all(at.others[color] < closed.totals[color] for at in closed.positions):
            most = few[color] = max((at.others[color] + (at.shade == color) for at in closed.positions), default=0)
            yield f"There {'is' if most == 1 else 'are'} at most {count(most, 'vertex')} with {names[color]}."
    if starts := [name for shade, name in enumerate(names) if types & where(IS_START, 1) & where(SHADE, shade, shade)]:
        yield f"The start is {joined(starts, 'or')}."
    for color in painted:
        alike = types & where(SHADE, color, color)
        if alike and (never := [shade for shade in closed.shades if not alike & where(shade, 1)]):
            yield f"No neighbor of a {names[color]} vertex is {_shades(names, never)}."
        for other in painted if alike else ():
            most = max(n for n in range(closed.caps[other] + 1) if alike & where(other, n, n))
            if 0 < most < min(closed.caps[other], few.get(other, most + 1)):
                yield f"A {names[color]} vertex has at most {count(most, names[other] + ' neighbor')}."


class _Cells(NamedTuple):
    """The colors that vertices can have, by where they are in the tree of a member."""

    here: set[tuple[int, int]]  # the agent's, each after a memory state
    starts: set[int]
    behind: set[int]  # on the way from the root to the agent
    finished: set[int]  # off that way, and only with all visited below


def _derived_cells(closed: Derivations) -> _Cells:
    at = [(body, phase) for _, body, phase in closed.positions if isinstance(body, Body)]
    behind = [body for frames in closed.frames.values() for _, body, _ in frames]
    apart = [body for bodies in closed.bodies.values() for body in bodies if closed.productions[body.production].part]
    cells = [cell for body in (*(body for body, _ in at), *behind, *apart) for cell in body.cells]
    unfinished = {color for body in apart if closed.marks_in(body) & UNVISITED for color, _ in body.cells}
    return _Cells(
        {(p.memory, body.cells[p.vertex - closed.productions[body.production].parameters][0]) for body, p in at},
        {color for color, marks in cells if marks & START},
        {color for body in behind for color, _ in body.cells},
        {color for body in apart for color, _ in body.cells} - unfinished,
    )


def _summarized_cells(closed: Summaries) -> _Cells:
    here = [tree for _, tree, _ in closed.positions]
    behind = [tree for frames in closed.frames.values() for _, tree in frames]
    apart = [tree for bodies in closed.bodies.values() for tree in bodies]
    return _Cells(
        {(memory, tree.color) for _, tree, memory in closed.positions},
        {tree.color for tree in (*here, *behind, *apart) if tree.marks & START},
        {tree.color for tree in behind},
        {tree.color for tree in apart} - {tree.color for tree in apart if tree.all_marks & UNVISITED},
    )


def _shaped_facts(cells: _Cells, statement: Statement, rules: Rules) -> Iterator[str]:
    if cells.starts:
        yield f"The start is {color_words(rules, cells.starts)}."
    if cells.here:
        yield f"The agent's vertex is {color_words(rules, {color for _, color in cells.here})}."
    if statement.graph_class == "trees":  # there the root is the start, and the tree is the graph itself
        if cells.behind:
            yield (
                "Apart from the agent's own, the vertices on the way from the start to the agent are "
                f"{color_words(rules, cells.behind)}."
            )
        if cells.finished:
            yield (
                f"Take a vertex that is {color_words(rules, cells.finished)}, and is neither the agent's nor on its "
                "way from the start. It has been visited, and so has everything beyond it."
            )
    for color in range(rules.colors + 1):
        seen = {other for view in statement.views if view.color == color for other in view.neighbors}
        if seen and (never := set(range(rules.colors + 1)) - seen):
            own = color_word(rules, color)
            yield f"On a vertex that is {own}, the agent has no neighbor that is {color_words(rules, never)}."
