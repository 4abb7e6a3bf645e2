"""From a command's description to its subcommand on the command line."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from adversary.base.command import Command
from adversary.base.options import Kind, Option, Parameter
from adversary.cli.outputs import Destination, protecting_inputs
from adversary.cli.session import Session, session
from games.errors import InputError
from games.sets import graphs
from games.storage import is_stream, to_write

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
_TYPES: dict[Kind, Any] = {Kind.FLAG: bool, Kind.WHOLE: int, Kind.NUMBER: float}
_TYPES |= dict.fromkeys((Kind.TEXTS, Kind.STRATEGIES, Kind.GRAPHS), list[str])


def annotation(option: Option, *, required: bool = False, panel: str | None = None) -> Any:
    """What typer reads. Strategies and graphs that must be given come without a flag, unless they name one."""
    type_ = _TYPES.get(option.kind, str)
    if required and not option.flag and option.kind in (Kind.STRATEGY, Kind.STRATEGIES, Kind.GRAPHS):
        return Annotated[type_, typer.Argument(metavar=option.metavar, help=option.help)]
    flags, panel = [option.flag] if option.flag else [], "Limits" if option.is_limit else panel
    declared = typer.Option(*flags, metavar=option.metavar, help=option.help, rich_help_panel=panel)
    return Annotated[type_ if required else type_ | None, declared]


def _declared(name: str, annotated: Any, default: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=annotated, default=default)


def _option(parameter: Parameter, panel: str | None = None) -> inspect.Parameter:
    annotated = annotation(parameter.option, required=parameter.required, panel=panel)
    return _declared(parameter.name, annotated, None if parameter.default == () else parameter.default)


def subcommand(command: Command[Any]) -> Callable[..., None]:
    def call(**given: Any) -> None:
        _run(command, given)

    declared = list(map(_option, command.parameters.values()))
    for name, metavar, help, *_ in command.outputs:
        declared.append(_declared(name, Annotated[str | None, typer.Option(metavar=metavar, help=help)], None))
    if command.csv:
        declared.append(_declared("csv", Annotated[bool, typer.Option("--csv", help=command.csv[0])], False))
    declared += [_declared("as_json", Json, False), *(_option(found, "Graph files") for found in command.file_options)]
    call.__signature__ = inspect.Signature(declared)  # type: ignore[attr-defined]
    call.__doc__, call.__annotations__ = command.help, {found.name: found.annotation for found in declared}
    return call


def _run(command: Command[Any], given: dict[str, Any]) -> None:
    with session(given["as_json"], given["seconds"]) as running:
        if given.get("csv") and given["as_json"]:
            raise InputError("--csv and --json exclude each other; give one.")
        arguments = {name: given[name] for name in command.parameters if given[name] is not None}
        reading = {found.name: given[found.name] for found in command.file_options}
        asked = [output for output in command.outputs if given[output.name] is not None]
        given |= {output.name: to_write(given[output.name]) for output in asked}
        destinations = [
            Destination(f"--{output.name}", path)
            for output in asked
            for path in output.files(given[output.name], given)
        ]
        with protecting_inputs(destinations, reads_stdin="-" in given["graphs"]):
            arguments["graphs"] = command.whole_class(given["graphs"]) or graphs(*given["graphs"], **reading)
            result = command.function(**arguments, progress=running.progress)
        _save(command, result, given, running)
        running.notes += command.hints(result, given)
        running.finish(result, text=command.csv[1](result).rstrip("\n") if command.csv and given["csv"] else None)


def _save(command: Command[Any], result: Any, given: dict[str, Any], running: Session) -> None:
    witnesses = list(command.witnesses(result))
    for witness in witnesses:
        if path := given[witness.output]:
            running.save(witness.what, witness.place(path), witness.content)
    for output in command.outputs:
        if (path := given[output.name]) and all(witness.output != output.name for witness in witnesses):
            stale = " The file that is there does not belong to it." * (path.is_file() and not is_stream(path))
            running.notes.append(f"Nothing was saved to {path}, since this result has no {output.what}.{stale}")
