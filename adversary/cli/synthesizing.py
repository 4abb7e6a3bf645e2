"""The commands that make strategies and proofs."""

from pathlib import Path
from typing import Annotated, NoReturn

from typer import Option

import adversary
from adversary.cli import options as o
from adversary.cli.command import Command, command
from adversary.synthesis.space import RESTRICTIONS, SHORTEN_SECONDS

Out = Annotated[Path | None, Option(metavar="FILE.rules", help="Save the strategy.")]
ProofFile = Annotated[Path | None, Option(metavar="FILE", help="Save the proof, if it is impossible.")]
Restrict = Annotated[
    list[str] | None, Option(metavar="NAME", help=f"{', '.join(RESTRICTIONS)}; may be given several times.")
]


def synth(
    graphs: o.Graphs,
    colors: o.Colors,
    out: Out = None,
    proof: ProofFile = None,
    recolor: o.Model = None,
    engine: Annotated[str, Option(metavar="NAME", help="search, or cpsat, which gives no proofs.")] = "search",
    restrict: Restrict = None,
    sketch: Annotated[str | None, Option(metavar="FILE.rules", help="A partial rule file to complete.")] = None,
    shorten: Annotated[
        float, Option(metavar="S", help="Effort for making the rules few, in about seconds.")
    ] = SHORTEN_SECONDS,
    grow_to: Annotated[
        int | None, Option(metavar="N", help="Go on from the solution, size by size, up to N vertices.")
    ] = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Find a strategy for a palette, or prove that there is none."""
    with command(as_json, seconds, out, proof) as running:
        result = adversary.synthesize(
            adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected),
            colors,
            recolor=recolor,
            engine=engine,
            restrict=restrict or (),
            sketch=sketch,
            shorten=shorten,
            grow_to=grow_to,
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        if result.beyond and result.beyond.fails_at and not grow_to:
            running.note(f"To go on from this solution, size by size, add --grow-to {result.beyond.fails_at + 2}.")
        _finish(running, result, out, proof)


def repair(
    strategy: o.Strategy,
    graphs: o.Graphs,
    colors: o.Colors,
    out: Out = None,
    proof: ProofFile = None,
    recolor: o.Model = None,
    restrict: Restrict = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Find a correct strategy close to a faulty one, and show the views that changed."""
    with command(as_json, seconds, out, proof) as running:
        result = adversary.repair(
            adversary.load_strategy(strategy),
            adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected),
            colors,
            recolor=recolor,
            restrict=restrict or (),
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        _finish(running, result, out, proof)


def _finish(running: Command, result: "adversary.Synthesis", out: Path | None, proof: Path | None) -> NoReturn:
    if result.strategy:
        running.save("the strategy", out, result.strategy.save)
    if result.proof:
        running.save("the proof", proof, result.proof.save)
        if proof is None:
            running.note("To keep the proof, add --proof FILE.")
    running.finish(result)


def bound(
    graphs: o.Graphs,
    out: Annotated[Path | None, Option(metavar="DIR", help="Save strategy.rules and lower.proof here.")] = None,
    recolor: o.Recolor = False,
    restrict: Restrict = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Find the fewest colors for a set, with a strategy and a proof."""
    with command(as_json, seconds, out and out / "strategy.rules") as running:
        result = adversary.bound(
            adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected),
            recolor=recolor,
            restrict=restrict or (),
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        if out and result.strategy:
            running.save("the strategy", out / "strategy.rules", result.strategy.save)
        if out and result.proof:
            running.save("the proof", out / "lower.proof", result.proof.save)
        running.finish(result)
