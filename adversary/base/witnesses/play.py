"""A play that has been replayed on the plain rules, with all that is needed to replay it again."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from adversary.base.result import notebook_html
from adversary.base.witnesses.narration import narrate
from games.graph import Graph
from games.play import Trace
from games.rules import STAY, STOP, Action, Failure, Model, View
from games.sets import names_a_file
from games.storage import PathLike, write_atomically
from strategies.base import Explanation, Strategy

if TYPE_CHECKING:
    import networkx as nx

COUNTEREXAMPLE_FORMAT, PLAY_FORMAT, VERSION = "adversary-counterexample", "adversary-play", 2  # 1 without memory
SMALL_GRAPH = 200


class Recorded(Strategy):
    """The part of a strategy that a play keeps."""

    def __init__(
        self,
        name: str,
        model: Model,
        color_names: Sequence[str],
        memory_names: Sequence[str],
        builtin: bool,
        answers: dict[View, Explanation],
    ) -> None:
        self.name, self.recolor, self.color_names, self.builtin = name, model.recolor, tuple(color_names), builtin
        self.memory, self.memory_names, self.answers = model.memory, tuple(memory_names), answers

    def explain(self, view: View) -> Explanation:
        """Raises KeyError for a view that was not kept, which is not the same as having no answer."""
        return self.answers[view]


@attrs.frozen(repr=False)
class Play:
    """One play from its start to its end. `graph`, `start` and `walk` use the user's vertex names."""

    _board: Graph
    _trace: Trace
    _strategy: Recorded = attrs.field(eq=False)

    @property
    def graph(self) -> nx.Graph[Any]:
        return self._board.to_networkx()

    @property
    def graph6(self) -> str:
        return self._board.graph6

    @property
    def start(self) -> Hashable:
        return self._board.name(self._trace.walk[0])

    @property
    def walk(self) -> tuple[Hashable, ...]:
        return tuple(map(self._board.name, self._trace.walk))

    @property
    def memory(self) -> tuple[int, ...]:
        """The agent's memory state as it arrives on each vertex of `walk`."""
        return self._trace.memory

    @property
    def failure(self) -> Failure | None:
        return self._trace.failure

    @property
    def loop_from(self) -> int | None:
        """For a loop, the index in `walk` of the state that its last vertex repeats."""
        return self._trace.loop_from

    def to_json(self) -> dict[str, Any]:
        """The content of the saved file. Vertices are numbered as in `graph6`."""
        board, trace, strategy = parts(self)
        names = board.names and [name if type(name) in (int, str) else str(name) for name in board.names]
        has_memory = strategy.memory > 1
        states = {"memory_states": strategy.memory, "memory_names": list(strategy.memory_names)}
        return {
            "format": COUNTEREXAMPLE_FORMAT if isinstance(self, Counterexample) else PLAY_FORMAT,
            "version": VERSION if has_memory else 1,
            "graph6": board.graph6,
            **({"names": names} if names else {}),
            "start": trace.walk[0],
            "failure": trace.failure and trace.failure.value,
            "walk": list(trace.walk),
            **({"memory": list(trace.memory)} if has_memory else {}),
            **({} if trace.loop_from is None else {"loop_from": trace.loop_from}),
            **({"shortest": self.shortest} if isinstance(self, Counterexample) else {}),
            "recolor": strategy.recolor,
            "strategy": strategy.name,
            "builtin": strategy.builtin,
            "color_names": list(strategy.color_names),
            **(states if has_memory else {}),
            "answers": [
                {**view_json(view, has_memory), "move": action_json(action), "rule": rule}
                for view, (action, rule) in strategy.answers.items()
            ],
        }

    def save(self, path: PathLike) -> None:
        """Write a file that `check` and `show` read."""
        write_atomically(path, file_text(self))

    def __str__(self) -> str:
        return narrate(*parts(self), self.shortest if isinstance(self, Counterexample) else None)

    def __repr__(self) -> str:
        end = f"{self.failure or 'won'} after {len(self.walk) - 1} moves"
        return f"<{type(self).__name__} on {self._board.size} vertices: {end}>"

    def _repr_html_(self) -> str:
        return notebook_html(self, self)

    def _picture(self) -> str:
        from adversary.base.drawing.figure import figure_of
        from adversary.base.drawing.svg import to_svg

        return to_svg(figure_of(*parts(self))) if self._board.size <= SMALL_GRAPH else ""


@attrs.frozen(repr=False)
class Counterexample(Play):
    """A lost play. `shortest` says that no shorter one exists on this graph from the starts that were allowed."""

    shortest: bool = False


def parts(play: Play) -> tuple[Graph, Trace, Recorded]:
    return play._board, play._trace, play._strategy


def single_vertex_hint(found: Counterexample, on: str) -> list[str]:
    """`on` is the set or class, as it was named."""
    if found._board.size > 1:
        return []
    named = re.fullmatch(r"([\w-]+)(?::\.\.(\d+))?", on)
    without = (
        f"{named[1]}:2..{named[2] or ''}" if named and not names_a_file(on) else "a class from 2 on, as in all:2..7"
    )
    return [f"That is the graph of one vertex. To leave it out, give {without}"]


def file_text(play: Play) -> str:
    """JSON with one line to a field, and one to an answer."""
    fields = play.to_json()
    answers = ",\n".join(f"    {json.dumps(answer)}" for answer in fields.pop("answers"))
    lines = "".join(f"  {json.dumps(key)}: {json.dumps(value)},\n" for key, value in fields.items())
    return f'{{\n{lines}  "answers": [\n{answers}\n  ]\n}}\n'


def view_json(view: View, has_memory: bool) -> dict[str, Any]:
    return {"color": view.color, "neighbors": list(view.neighbors), **({"memory": view.memory} if has_memory else {})}


def action_json(action: Action) -> Any:
    if action is None or action is STOP:
        return action and "stop"
    move = {"paint": action.paint, "to": "stay" if action.to is STAY else action.to}
    return move if action.memory is None else move | {"memory": action.memory}
