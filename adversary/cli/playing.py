"""The commands that play a given strategy."""

from typing import Annotated

from typer import Option

import adversary
from adversary.cli import options as o
from adversary.cli.command import command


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
