"""`show`."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from adversary.base.drawing.figure import figure_of
from adversary.base.drawing.svg import to_svg
from adversary.base.drawing.tikz import to_tikz
from adversary.base.witnesses.certificates import Proof, Theorem
from adversary.base.witnesses.play import Play, parts
from adversary.campaign.result import Run
from adversary.campaign.store import load_run
from adversary.checkers.api import load_play
from adversary.checkers.container import kind_of
from adversary.display.show import campaign, plots, tables
from adversary.display.show.grammar import grammar_page, members_figure
from adversary.display.show.replay import replay_page
from adversary.display.show.strip import strip
from adversary.display.show.theorem import read_theorem, theorem_page
from adversary.display.show.typesetting import rules_tex, theorem_tex
from adversary.engines.game_graph import game_graph
from games.errors import InputError, excerpt
from games.grammars.grammar import Grammar, is_grammar_name
from games.grammars.reading import read_grammar
from games.storage import PathLike, require_apart, to_read, to_write, write_atomically
from games.text import located, log, read_bytes
from strategies.base import Strategy
from strategies.catalog import is_built_in, load_strategy, python_parts
from strategies.rules import Rules

if TYPE_CHECKING:
    import networkx as nx

_GAME_ENDINGS = (".dot", ".gv", ".graphml")
_FIGURES = {".svg": to_svg, ".tex": to_tikz}


def show(
    source: PathLike | Play | Proof | Theorem | Grammar | Strategy | Run | nx.DiGraph[Any],
    out: PathLike,
    *,
    steps: str | Iterable[int] | None = None,
) -> None:
    """Write a play, a proof, a theorem, a grammar, rules, a campaign or a game graph to a file, as its ending says.

    Args:
        source (str, path, Play, Proof, Theorem, Grammar, Rules, Run or game graph): What to show. All but a game
            graph may be given by their paths, and a built-in strategy by its name.
        out (str or path): The file to write. A play gives .html, .svg or .tex, and its game .dot or .graphml.
            A proof or a grammar gives .html, .svg or .tex, a theorem .html or .tex, and rules .tex. A campaign gives
            .html, .md, .tex, .csv or .json, and its plots .pdf, .png or .svg.
        steps (str or list of int): Make a play's .svg or .tex a strip of these steps, as in "0,4..7" or [0, 4].
    """
    if isinstance(source, str) and is_built_in(source) and not os.path.exists(source):
        source = load_strategy(source)
    source = to_read(source) if isinstance(source, str | os.PathLike) else source
    target, kind = to_write(out), _kind(source)
    if isinstance(source, str):
        require_apart([target], [source])
    if isinstance(source, str) and is_grammar_name(source):
        source = read_grammar(source)
    elif isinstance(source, str) and not kind and _is_strategy_file(source):
        source = load_strategy(os.path.join(os.curdir, source) if is_built_in(source) else source)
    elif isinstance(source, str) and not kind:
        source = load_run(source) if os.path.isdir(source) else load_play(source)
    if steps is not None:
        if not isinstance(source, Play) or target.suffix.lower() not in _FIGURES:
            raise InputError("a strip of steps is a figure of a play; give a saved play, and write to .svg or .tex.")
        write_atomically(target, _FIGURES[target.suffix.lower()](strip(source, steps)))
    elif kind:
        write_atomically(target, _argument(kind, source, target))
    elif isinstance(source, Play):
        write_atomically(target, _play(source, _ending(target, (".html", *_FIGURES, *_GAME_ENDINGS))))
    elif isinstance(source, Grammar):
        ending = _ending(target, (".html", *_FIGURES))
        write_atomically(
            target, grammar_page(source) if ending == ".html" else _FIGURES[ending](members_figure(source))
        )
    elif isinstance(source, Strategy):
        if not isinstance(source, Rules):
            raise InputError(
                f"{source.name} is written in Python, and has no rules to show. Prove it with --save, and show that "
                "theorem: it holds the rules that the strategy follows on its class."
            )
        _ending(target, (".tex",))
        write_atomically(target, rules_tex(source))
    elif isinstance(source, Run):
        _campaign(source, target, _ending(target, (".html", ".md", ".tex", ".csv", ".json", ".pdf", ".png", ".svg")))
    elif hasattr(source, "nodes"):
        write_atomically(target, _game(cast(Any, source), _ending(target, _GAME_ENDINGS)))
    else:
        raise InputError(
            f"{excerpt(source)} cannot be shown; give a play, a proof, a theorem, rules, a run or a game graph."
        )


def _kind(source: object) -> str | None:
    """Whether it is a "proof" or a "theorem"."""
    if not isinstance(source, str | os.PathLike):
        return "theorem" if isinstance(source, Theorem) else "proof" if isinstance(source, Proof) else None
    with located(source):
        return kind_of(read_bytes(source)) if os.path.isfile(source) else None


def _is_strategy_file(path: str) -> bool:
    """By its name, or else by a palette in a file that is no JSON."""
    if path.lower().endswith((".rules", ".py")) or python_parts(path):
        return not os.path.isdir(path)
    with located(path):
        text = read_bytes(path).replace(b"\0", b"") if os.path.isfile(path) else b""
    return bool(re.search(rb"(?im)^\W*colou?rs\s*[:=]", text)) and not re.match(rb"\W*\{", text)


def _argument(kind: str, source: Any, target: Path) -> str:
    ending = _ending(target, (".html", ".tex") if kind == "theorem" else (".html", *_FIGURES))
    if kind == "theorem" and ending == ".tex":
        return theorem_tex(*read_theorem(source), source if isinstance(source, str) else None)
    if kind == "theorem":
        return theorem_page(source)
    from adversary.display.show.proof import proof_figure, proof_page, read_proof

    with contextlib.nullcontext() if isinstance(source, Proof) else located(source):
        shown = read_proof(bytes(source) if isinstance(source, Proof) else read_bytes(source))
    if not shown.is_checked:
        log.warning("%s", shown.standing)
    return proof_page(shown) if ending == ".html" else _FIGURES[ending](proof_figure(shown))


def _ending(target: Path, known: Collection[str]) -> str:
    if target.suffix.lower() not in known:
        raise InputError(f"cannot tell what to write to {target}; end its name with one of {', '.join(known)}.")
    return target.suffix.lower()


def _play(play: Play, ending: str) -> str:
    if ending == ".html":
        return replay_page(play)
    if ending in _FIGURES:
        return _FIGURES[ending](figure_of(*parts(play)))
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
    from adversary.display.show.game_export import to_dot, to_graphml

    return to_graphml(game) if ending == ".graphml" else to_dot(game)


def _campaign(run: Run, target: Path, ending: str) -> None:
    writers = {".md": tables.to_markdown, ".tex": tables.to_latex, ".csv": Run.to_csv, ".json": Run.json_text}
    require_apart([target], (run.folder / name for job in run.jobs for name in job.witnesses))
    if ending == ".html":
        campaign.write_report(run, target)
    else:
        write_atomically(target, writers[ending](run) if ending in writers else plots.plots_file(run, ending[1:]))
