"""`show`."""

from __future__ import annotations

import os
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adversary.campaign.result import Run
from adversary.campaign.store import load_run
from adversary.drawing.figure import figure_of
from adversary.drawing.svg import to_svg
from adversary.drawing.tikz import to_tikz
from adversary.engine.game_graph import game_graph
from adversary.proof.file import kind_of
from adversary.report import campaign, plots, tables
from adversary.report.replay import replay_page
from adversary.report.theorem import theorem_page
from adversary.witness.check import load_play
from adversary.witness.play import Play, parts
from adversary.witness.theorem import Theorem
from games.errors import InputError, excerpt
from games.storage import PathLike, write_atomically
from games.text import located, read_bytes

if TYPE_CHECKING:
    import networkx as nx

_GAME_ENDINGS = (".dot", ".gv", ".graphml")


def show(source: PathLike | Play | Theorem | Run | nx.DiGraph[Any], out: PathLike) -> None:
    """Write a play, a theorem, a campaign or a game graph to a file, in the form that the file's ending names.

    A play gives .html, .svg or .tex, and its game .dot or .graphml. A campaign gives .html, .md, .tex, .csv
    or .json, and its plots .pdf, .png or .svg. A theorem gives .html. All but a game graph may be given by
    their paths.
    """
    target = Path(out)
    if isinstance(source, Theorem) or (isinstance(source, str | os.PathLike) and _holds_a_theorem(source)):
        _ending(target, (".html",))
        return write_atomically(target, theorem_page(source))
    if isinstance(source, str | os.PathLike):
        source = load_run(source) if os.path.isdir(source) else load_play(source)
    if isinstance(source, Play):
        write_atomically(target, _play(source, _ending(target, (".html", ".svg", ".tex", *_GAME_ENDINGS))))
    elif isinstance(source, Run):
        _campaign(source, target, _ending(target, (".html", ".md", ".tex", ".csv", ".json", ".pdf", ".png", ".svg")))
    elif hasattr(source, "nodes"):
        write_atomically(target, _game(source, _ending(target, _GAME_ENDINGS)))
    else:
        raise InputError(f"{excerpt(source)} cannot be shown; give a counterexample, a theorem, a run or a game graph.")


def _holds_a_theorem(path: PathLike) -> bool:
    with located(path):
        return os.path.isfile(path) and kind_of(read_bytes(path)) == "theorem"


def _ending(target: Path, known: Collection[str]) -> str:
    if target.suffix.lower() not in known:
        raise InputError(f"cannot tell what to write to {target}; end its name with one of {', '.join(known)}.")
    return target.suffix.lower()


def _play(play: Play, ending: str) -> str:
    if ending == ".html":
        return replay_page(play)
    if ending not in _GAME_ENDINGS:
        return (to_svg if ending == ".svg" else to_tikz)(figure_of(*parts(play)))
    graph, _, strategy = parts(play)
    try:
        return _game(
            game_graph(
                graph, strategy.name if strategy.builtin else strategy, recolor=strategy.recolor, start=play.start
            ),
            ending,
        )
    except KeyError:
        raise InputError("the game is too large for the file to hold; export it in Python with game_graph.") from None


def _game(game: nx.DiGraph[Any], ending: str) -> str:
    from adversary.report.game_export import to_dot, to_graphml

    return to_graphml(game) if ending == ".graphml" else to_dot(game)


def _campaign(run: Run, target: Path, ending: str) -> None:
    writers = {".md": tables.to_markdown, ".tex": tables.to_latex, ".csv": Run.to_csv, ".json": Run.json_text}
    if ending == ".html":
        campaign.write_report(run, target)
    else:
        write_atomically(target, writers[ending](run) if ending in writers else plots.plots_file(run, ending[1:]))
