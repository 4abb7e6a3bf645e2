"""What each run of the local search tries. No setting suits all problems, so they are drawn, and good ones again."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import attrs

from adversary.synthesis.solvers.local_search.driver import Recipe
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.space import ALWAYS_PAINT, BLANK_FIRST, Space

_USUAL_PALETTE = 5  # more colors make a run slower, and are seldom needed with recoloring
_RUNS_PER_CAP = 6  # after which the next greater cap is tried too
_DRAWS = 30
_LEAST_RECORDS, _INHERITED, _RIVALS = 6, 0.6, 4  # from so many runs on, this share takes after the best of so many


class RunRecord(NamedTuple):
    """Of a run that has ended."""

    reach: int  # how many of the smallest cases it came to win
    recipe: Recipe


def draw_recipe(
    problem: Problem, run: int, refuted: Sequence[Space], records: Sequence[RunRecord], rng: Random
) -> Recipe:
    """Early runs get coarse spaces. One that lies within a refuted space is passed over.

    For a class, a long reach often comes from leaning on the size, so no run takes after another.
    """
    from_wish = problem.prefer is not None and (problem.close or rng.random() < 0.6)
    spaces = [_space(problem, run + draw, from_wish, rng) for draw in range(_DRAWS)]
    if len(records) >= _LEAST_RECORDS and not (from_wish or problem.specimens) and rng.random() < _INHERITED:
        spaces.insert(0, max(rng.sample(records, _RIVALS), key=lambda record: record.reach).recipe.space)
    space = next((space for space in spaces if not any(map(space.lies_within, refuted))), problem.space)
    listed = not problem.close and rng.random() < (0.9 if space.model.recolor else 0.6)
    temperature = rng.uniform(0.2, 0.8) if from_wish else rng.uniform(0.65, 1.5) if listed else rng.uniform(0.8, 2)
    return Recipe(
        space,
        seed=rng.getrandbits(62),
        temperature=temperature,
        cycle_weight=rng.choice((0, 0, 0.5, 1, 2)),
        listed=listed,
        price=temperature * rng.uniform(0.1, 0.7),
        spread=0 if problem.close else rng.choice((0, 0.1)),
        ballast=rng.choice((50, 300)) if from_wish else 0,  # without won cases, the first changes would undo the wish
    )


def plain_recipe(problem: Problem, refuted: Sequence[Space], rng: Random) -> Recipe | None:
    """For a class with a color to spare: rules that only ask whether a color is there, and ignore the last one.

    They can hardly lean on the size, and are proved most often. Runs in richer spaces get further on small graphs, and
    would take most of the time if these had no lanes of their own.
    """
    space = problem.space
    if not (problem.specimens and space.has_color_to_spare) or problem.prefer or space.sketch or space.sees:
        return None
    if space.model.memory > 1:
        space = space.with_states(rng.choice((space.model.memory, 2, rng.randint(1, space.model.memory))))
    space = attrs.evolve(space, colors=min(space.colors, _USUAL_PALETTE))
    space = attrs.evolve(space, trail=rng.choice((0, 2, 2))).capped([1] * space.colors + [0])
    if any(map(space.lies_within, refuted)):
        return None
    return Recipe(
        space,
        seed=rng.getrandbits(62),
        temperature=rng.uniform(1, 1.8),
        cycle_weight=rng.choice((0, 1)),
        listed=True,
        price=rng.uniform(0.55, 1.2),  # at less, the rules grow patches for the specimens, and lose beyond them
        spread=rng.choice((0, 0.1)),
    )


def _space(problem: Problem, run: int, from_wish: bool, rng: Random) -> Space:
    space, most = problem.space, min(1 + run // _RUNS_PER_CAP, rng.choice((1, 1, 2, 3)))
    if from_wish or space.sketch:  # the colors have their meanings already
        return space if rng.random() < 0.25 else space.capped([most + rng.randint(0, 1)] * (space.colors + 1))
    if space.model.memory > 1:  # fewer states make a smaller space, in which a strategy may turn up sooner
        space = space.with_states(rng.choice((space.model.memory, 2, rng.randint(1, space.model.memory))))
    if space.model.recolor and not space.sees and rng.random() < 0.8:
        space = attrs.evolve(space, colors=min(space.colors, _USUAL_PALETTE))
    caps = [rng.choice((1, 1, most)), *(rng.choice((most, most, rng.randint(1, most))) for _ in range(space.colors))]
    if not space.model.recolor:
        space = space.narrowed(*rng.choice([(), (ALWAYS_PAINT,), (ALWAYS_PAINT, BLANK_FIRST)]))
    if space.colors > 2 and not space.sees and rng.random() < (0.75 if space.has_color_to_spare else 0.25):
        caps[-1] = 0  # a color for the vertices that are done with
        if space.model.recolor and rng.random() < 0.5:
            space = attrs.evolve(space, trail=rng.randint(2, max(2, space.colors - 2)))
    return space.capped(caps)
