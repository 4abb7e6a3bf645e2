"""The commands that play a given strategy."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import adversary
from adversary.cli import options as o
from adversary.cli.command import command
from games.errors import InputError
from games.storage import is_stream


def verify(
    strategy: o.Strategy,
    graphs: o.Graphs,
    start: Annotated[str | None, Option(metavar="V", help="Allow this start only.")] = None,
    all_cases: Annotated[bool, Option("--all", help="Go on after a failure, and count the failing cases.")] = False,
    save: o.Save = None,
    recolor: o.Model = None,
    engine: Annotated[str, Option(metavar="NAME", help="auto, plain or compiled.")] = "auto",
    without: Annotated[
        list[str] | None, Option(metavar="NAME", help="Switch off a reduction: choice-points, orbits, twins or all.")
    ] = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Play a strategy against every adversary, on every graph of a set."""
    with command(as_json, seconds, save) as running:
        result = adversary.verify(
            adversary.load_strategy(strategy),
            adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected),
            recolor=recolor,
            start=start,
            all_cases=all_cases,
            engine=engine,
            without=without or (),
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        if result.counterexample:
            running.save("the counterexample", save, result.counterexample.save)
        running.finish(result)


def hunt(
    strategy: o.Strategy,
    graphs: o.Graphs,
    seed: Annotated[int, Option(metavar="N", help="The same seed tries the same graphs in the same order.")] = 0,
    save: o.Save = None,
    recolor: o.Model = None,
    as_json: o.Json = False,
    seconds: o.Seconds = 60,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Look for a counterexample among graphs too large to exhaust, and shrink it."""
    with command(as_json, seconds, save) as running:
        result = adversary.hunt(
            adversary.load_strategy(strategy),
            adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected),
            seed=seed,
            recolor=recolor,
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        if result.counterexample:
            running.save("the counterexample", save, result.counterexample.save)
        running.finish(result)


def score(
    strategies: Annotated[list[str], Argument(metavar="STRATEGY...", help="Built-ins, rule files or functions.")],
    on: Annotated[list[str], Option(metavar="GRAPHS", help="The graphs; may be given several times.")],
    save: Annotated[
        Path | None, Option(metavar="FILE", help="Save the longest play. Several strategies get FILE-1, FILE-2, ...")
    ] = None,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV, with a row for each size and for the total.")] = False,
    recolor: o.Model = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
    format: o.Format = None,
    skip_disconnected: o.Skip = False,
) -> None:
    """Rank strategies on the same graphs."""
    with command(as_json, seconds, save) as running:
        if as_csv and as_json:
            raise InputError("--csv and --json exclude each other; give one.")
        result = adversary.score(
            strategies,
            adversary.graphs(*on, format=format, skip_disconnected=skip_disconnected),
            recolor=recolor,
            seconds=seconds,
            max_memory=max_memory,
            workers=workers,
            progress=running.progress,
        )
        for number, entry in enumerate(result.scores, 1):
            if save and entry.longest_play:
                path = save.with_stem(f"{save.stem}-{number}") if len(strategies) > 1 and not is_stream(save) else save
                running.save(f"the longest play of {entry.strategy}", path, entry.longest_play.save)
            elif save:
                running.note(f"{entry.strategy} has no longest play to save.")
        if as_csv and result.limit:
            running.note(f"unknown: {result.limit}; the figures cover only the cases that they count.")
        running.finish(result, text=result.to_csv().rstrip("\n") if as_csv else None)
