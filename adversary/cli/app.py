"""The commands, put together."""

from typing import Annotated

import typer

from adversary.cli import inspecting, playing, running, synthesizing
from adversary.version import VERSION

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 holds, found, valid or done; 1 refuted, impossible or invalid; 2 bad input; 3 unknown.",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"adversary {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A workbench for zero-memory graph exploration. Try: adversary verify square-path-printed square-paths:..10"""


app.command()(playing.verify)
app.command()(playing.hunt)
app.command()(playing.score)
app.command()(synthesizing.synth)
app.command()(synthesizing.bound)
app.command()(synthesizing.repair)
app.command()(inspecting.check)
app.command()(inspecting.show)
app.command()(inspecting.graphs)
app.command()(running.run)
app.command("list")(inspecting.list_names)
