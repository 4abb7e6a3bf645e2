"""The commands that do not search: they look at files, graphs and names, or run a campaign."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import adversary
from adversary.cli.searching import Json, annotation
from adversary.cli.session import session
from adversary.interface import options as o
from adversary.results.wording import aligned, printable
from adversary.runtime.budget import LIMITS, Budget, describe_limit
from games.classes import registry
from strategies.catalog import summaries

Seconds: Any = annotation(o.SECONDS)
Memory: Any = annotation(o.MEMORY)
Workers: Any = annotation(o.WORKERS)
Format: Any = annotation(o.FILE_OPTIONS[0].option, panel="Graph files")
Skip: Any = annotation(o.FILE_OPTIONS[1].option, panel="Graph files")


def check(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A saved counterexample, play, proof or theorem.")],
    as_json: Json = False,
    seconds: Seconds = None,
    max_memory: Memory = None,
) -> None:
    """Check a saved counterexample, proof or theorem, from the file alone."""
    with session(as_json, seconds) as running:
        running.finish(adversary.check(file, seconds=seconds, max_memory=max_memory, progress=running.progress))


def graphs(
    graphs: Annotated[list[str], typer.Argument(metavar="GRAPHS...", help=o.GRAPHS_HELP)],
    as_json: Json = False,
    seconds: Seconds = None,
    max_memory: Memory = None,
    format: Format = None,
    skip_disconnected: Skip = False,
) -> None:
    """Print graphs in graph6, one to a line."""
    with session(as_json, seconds) as running:
        budget, codes, limit = Budget(seconds, max_memory), [], None
        try:
            for graph in adversary.graphs(*graphs, format=format, skip_disconnected=skip_disconnected).members(
                budget.check
            ):
                budget.check()
                if as_json:
                    codes.append(graph.graph6)
                    budget.claim(80 + 2 * len(codes[-1]))
                else:
                    running.write(graph.graph6)
        except LIMITS as error:
            limit = describe_limit(error)
            print(f"unknown: {limit}, so the list is not complete.", file=sys.stderr)
        if as_json:
            running.emit(
                {"verdict": "unknown" if limit else "done", "graphs": len(codes), "graph6": codes, "limit": limit}, ""
            )
        else:
            running.write("", end="", flush=True)
        raise typer.Exit(3 if limit else 0)


def list_names(as_json: Json = False) -> None:
    """List the built-in strategies and the graph classes."""
    with session(as_json) as running:
        groups = {"strategies": summaries(), "classes": registry.summaries()}
        fields = {
            title: [{"name": name, "summary": summary} for name, summary in group.items()]
            for title, group in groups.items()
        }
        text = "\n\n".join(
            f"{title.capitalize()}\n{aligned([['', *row] for row in group.items()])}" for title, group in groups.items()
        )
        running.emit(
            fields,
            f"{text}\n\nBlank is not counted as a color.\n"
            "Give a class with sizes: trees:7, trees:3..7, trees:..7; or for `prove` without.",
        )


def show(
    source: Annotated[
        Path, typer.Argument(metavar="FILE|DIR", help="A saved play or theorem, or a campaign's folder.")
    ],
    out: Annotated[
        Path,
        typer.Option(
            metavar="FILE",
            help="For a play .html, .svg, .tex, .dot or .graphml; for a theorem .html; "
            "for a campaign .html, .md, .tex, .csv or .pdf.",
        ),
    ],
    as_json: Json = False,
) -> None:
    """Write an interactive replay, a figure, a theorem's page, or the report of a campaign."""
    with session(as_json, None, out) as running:
        adversary.show(source, out)
        running.emit({"verdict": "done", "out": str(out)}, printable(f"Wrote {out}"))


def run(
    campaign: Annotated[Path, typer.Argument(metavar="CAMPAIGN.toml", help="The jobs.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the results are kept. Run again to resume.")],
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the shards on this Dask cluster.")
    ] = None,
    as_json: Json = False,
    seconds: Seconds = None,
    max_memory: Memory = None,
    workers: Workers = None,
) -> None:
    """Run a campaign. Exits with 1 if a job misses its `expect`."""
    with session(as_json, seconds) as running:
        limits = {"seconds": seconds, "max_memory": max_memory, "workers": workers}
        running.finish(adversary.run(campaign, out, scheduler=scheduler, progress=running.progress, **limits))
