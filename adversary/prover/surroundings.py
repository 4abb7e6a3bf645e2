"""The parts of a position on a blueprint, and how one is told to the user."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from adversary.prover.capped_player import Player
from games.classes.blueprints import Role

UNVISITED, START = 1, 2  # a vertex's marks, as bits

Children = tuple[tuple[int, int], ...]  # the numbers of summaries with their counts, sorted


class TreeVertex(NamedTuple):
    role: str
    color: int
    marks: int
    all_marks: int  # of its subtree; for an ancestor, of all that is outside the subtree below it


class Narrator(NamedTuple):
    player: Player
    roles: Mapping[str, Role]
    trees: Sequence[tuple[TreeVertex, Children]]
    cap: Callable[[int], int]  # of a summary

    def lines(self, ancestors: tuple[TreeVertex, ...], tree: int) -> list[str]:
        vertex, children = self.trees[tree]
        lines = [f"The agent is on {self._vertex(vertex, False)}."]
        if ancestors:
            up = self.roles[vertex.role].up
            behind = (self._vertex(above, distance in up) for distance, above in enumerate(ancestors, 1))
            lines.append(f"Behind it: {'; then '.join(behind)}. {_whole_part(ancestors[0])}")
        for child, count in children:
            times = "a branch" if count == 1 else f"{count} branches"
            times = f"{count} or more branches" if count == self.cap(child) else times
            lines.append(
                f"Ahead, {times}: {'; then '.join(self._ahead(child, 1))}. {_whole_part(self.trees[child][0])}"
            )
        return lines

    def _ahead(self, summary: int, distance: int) -> Iterator[str]:
        vertex, children = self.trees[summary]
        if vertex.role == "spoke":
            yield f"a neighbor that is {self.player.strategy.color_name(vertex.color)}"
        elif vertex.role != "block":
            yield self._vertex(vertex, distance in self.roles[vertex.role].up)
        for child, _ in children:
            yield from self._ahead(child, distance + 1)

    def _vertex(self, vertex: TreeVertex, is_neighbor: bool) -> str:
        color = None if vertex.marks & UNVISITED else vertex.color
        return self.player.vertex_text(color, bool(vertex.marks & START)) + " (a neighbor)" * is_neighbor


def _whole_part(vertex: TreeVertex) -> str:
    visits = "an unvisited vertex" if vertex.all_marks & UNVISITED else "no unvisited vertex"
    return f"That part has {visits}{', and the start' * bool(vertex.all_marks & START)}."
