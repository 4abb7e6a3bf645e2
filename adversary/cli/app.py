"""The commands, put together."""

from typing import Annotated

import typer

from adversary.base.version import VERSION
from adversary.cli import non_search_commands
from adversary.cli.search_commands import subcommand
from adversary.command_list import COMMANDS, command_named

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 holds, proved, found, won, valid; 1 refuted, impossible, lost, invalid; 2 bad input; "
    "3 unknown.",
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


def with_commands(arguments: list[str]) -> typer.Typer:
    """A search is imported only if it is the one that is asked for, or if help may have to name it."""
    plain = non_search_commands.COMMANDS
    asked = {*COMMANDS, *plain}.intersection(arguments[:1])
    for name in COMMANDS:
        if name in asked or not asked:
            app.command(name)(subcommand(command_named(name)))
    for name, function in plain.items():
        app.command(name)(function)
    return app
