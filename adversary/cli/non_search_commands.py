"""The commands that do not search: they look at files, graphs and names, or run a campaign."""

import shlex
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

import adversary
from adversary.base import options as o
from adversary.base.runtime.budget import LIMITS, Budget, describe_limit
from adversary.base.wording import aligned, printable, wrapped
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS
from adversary.cli.search_commands import Json, annotation
from adversary.cli.session import session
from games.classes import registry
from games.classes.grammars import TEXTS
from games.errors import InputError, excerpt, suggestion
from games.storage import check_writable, to_write
from games.text import log
from strategies.catalog import BUILT_INS, is_built_in, load_strategy, source_of, summaries

Seconds: Any = annotation(o.SECONDS)
Memory: Any = annotation(o.MEMORY)
Workers: Any = annotation(o.WORKERS)
Format: Any = annotation(o.FILE_OPTIONS[0].option, panel="Graph files")
Skip: Any = annotation(o.FILE_OPTIONS[1].option, panel="Graph files")


def check(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A saved counterexample, play, proof or theorem.")],
    strategy: Annotated[
        str | None,
        typer.Option("--strategy", metavar="STRATEGY", help="Also confirm that the file is about this strategy."),
    ] = None,
    coq: Annotated[bool, typer.Option("--coq", help="Let Coq judge, in place of the project's checker.")] = False,
    as_json: Json = False,
    seconds: Seconds = None,
    max_memory: Memory = None,
) -> None:
    """Check a saved counterexample, proof or theorem, from the file alone."""
    with session(as_json, seconds) as running:
        running.finish(
            adversary.check(
                file, strategy=strategy, coq=coq, seconds=seconds, max_memory=max_memory, progress=running.progress
            )
        )


def export(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help=f"A saved theorem or a proof for any memory; or one of {', '.join(DIRECT_THEOREMS)}."
        ),
    ],
    out: Annotated[str, typer.Option(metavar="DIR", help="The folder for the project.")],
    as_json: Json = False,
) -> None:
    """Write a project that needs only Coq and make, and that proves the file's claim."""
    with session(as_json) as running:
        adversary.export(file, out)
        folder = str(to_write(out))
        text = f"Wrote {folder}. To let Coq check it: make -C {shlex.quote(folder)}"
        running.emit({"verdict": "done", "out": folder}, printable(text))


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


def list_names(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A built-in strategy or class, to print its text.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the built-in strategies and the graph classes, or print one built-in."""
    with session(as_json) as running:
        if name is not None:
            fields = _built_in(name)
            if fields["language"] == "python":
                log.warning("%s is written in Python; this is its source, and no rule file.", fields["name"])
            return running.emit(fields, fields["text"].rstrip("\n"))
        groups = {"strategies": summaries(), "classes": registry.summaries()}
        listed = {
            title: [{"name": name, "summary": summary} for name, summary in group.items()]
            for title, group in groups.items()
        }
        text = "\n\n".join(
            f"{title.capitalize()}\n{aligned([['', *row] for row in group.items()])}" for title, group in groups.items()
        )
        shaped = (name for name in TEXTS if not name.startswith("max-degree-"))
        provable = ", ".join(["all", "complete", "bipartite", "triangle-free", "max-degree-D", *shaped])
        running.emit(
            listed,
            f"{text}\n\nBlank is not counted as a color.\n"
            "Give a class with sizes: trees:7, trees:3..7, trees:..7.\n"
            f"{wrapped(f'Without sizes, `prove` has a method for: {provable}.')}\n"
            "`adversary list NAME` prints a strategy, or the grammar of a class.",
        )


def _built_in(spec: str) -> dict[str, str]:
    name = spec.partition(":")[0].lower()
    if name in TEXTS and name == spec.lower():
        return {"name": name, "summary": registry.lookup(name).summary, "language": "grammar", "text": TEXTS[name]}
    if not is_built_in(spec):
        try:
            registry.lookup(name)
        except InputError:
            hint = suggestion(name, [*BUILT_INS, *TEXTS])
            raise InputError(f"there is no built-in {excerpt(spec)}.{hint} `adversary list` names them.") from None
        cause = f"leave out the sizes to see the grammar of {name}" if name in TEXTS else f"{name} has no grammar"
        raise InputError(f"{excerpt(spec)} is a class, and {cause}; `adversary graphs` prints its members.")
    if spec.lower() != name:
        load_strategy(spec)  # refuses a bad parameter
    source = source_of(spec)
    language = "rules" if source.suffix == ".rules" else "python"
    return {
        "name": spec.lower(),
        "summary": BUILT_INS[name].summary,
        "language": language,
        "text": source.read_text("utf-8"),
    }


def show(
    source: Annotated[
        str,
        typer.Argument(
            metavar="FILE|DIR", help="A saved play, proof or theorem, a grammar, rules, or a campaign's folder."
        ),
    ],
    out: Annotated[
        str,
        typer.Option(
            metavar="FILE",
            help="For a play .html, .svg, .tex, .dot or .graphml; for a proof or a grammar .html, .svg or .tex; "
            "for a theorem .html or .tex; for rules .tex; "
            "for a campaign .html, .md, .tex, .csv or .pdf.",
        ),
    ],
    steps: Annotated[
        str | None, typer.Option(metavar="0,4..7", help="For a play's .svg or .tex: draw a strip of these steps.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Write a replay, a figure, rules as a table, the page of a proof or a theorem, or a campaign's report."""
    with session(as_json) as running:
        check_writable(out)
        adversary.show(source, out, steps=steps)
        running.emit({"verdict": "done", "out": str(to_write(out))}, printable(f"Wrote {to_write(out)}"))


def run(
    campaign: Annotated[str, typer.Argument(metavar="CAMPAIGN.toml", help="The jobs.")],
    out: Annotated[str, typer.Option(metavar="DIR", help="Where the results are kept. Run again to resume.")],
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


def serve(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE.rules]", help="The rule file to edit; it need not exist yet.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", help="By default 8421 if it is free; 0 is any free one.")
    ] = None,
    grammar: Annotated[
        list[str] | None, typer.Option(metavar="FILE.grammar", help="Offer this class too; may be given several times.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    as_json: Json = False,
) -> None:
    """Open the workbench in the browser: edit rules, see where they lose, and draw graphs to play on."""
    from adversary.display.workbench.server import Workbench

    with session(as_json) as running:
        workbench = Workbench(None if file is None else to_write(file), port, grammar or ())
        running.emit({"verdict": "done", "address": workbench.address}, workbench.address)
    print("The workbench is at that address, for this machine alone. Ctrl-C ends it.", file=sys.stderr, flush=True)
    workbench.serve(opens_browser=not no_browser)


COMMANDS: dict[str, Callable[..., None]] = {"check": check, "export": export, "show": show, "graphs": graphs}
COMMANDS |= {"run": run, "list": list_names, "serve": serve}
