"""A job's options, checked against what its command declares."""

from typing import Any

from adversary.base.options import Kind, Option, Parameter, check_values, whole
from adversary.command_list import command_named
from games.errors import InputError, excerpt, suggestion

MAX_SHARDS = 100_000
_SHARDS = Parameter("shards", Option(Kind.WHOLE, "Into how many pieces to cut the job."), None)
_TYPES: dict[Kind, tuple[type, ...]] = {
    Kind.FLAG: (bool,),
    Kind.WHOLE: (int,),
    Kind.NUMBER: (int, float),
    Kind.WHOLE_OR_TEXT: (int, str),
    Kind.WHOLES: (int, str, list),
    **dict.fromkeys((Kind.TEXT, Kind.STRATEGY), (str,)),
    **dict.fromkeys((Kind.TEXTS, Kind.STRATEGIES, Kind.GRAPHS), (list,)),
}


def options_of(name: str) -> dict[str, Parameter]:
    command = command_named(name)
    return command.parameters | {
        found.name: found for found in (*command.file_options, *[_SHARDS] * bool(command.plan))
    }


def checked_options(command: str, fields: dict[str, Any]) -> dict[str, Any]:
    known = options_of(command)
    options = {key: default for key, option, default in known.values() if option.is_recorded and default is not None}
    for key, value in fields.items():
        if key not in known:
            hint = suggestion(key, [*known, "name", "expect", "expect_fields", "sweep", "note"])
            raise InputError(f"{command} has no option {excerpt(key)}.{hint} It takes {', '.join(known)}.")
        kind = known[key].option.kind
        value = [value] if str not in _TYPES[kind] and list in _TYPES[kind] and isinstance(value, str) else value
        items = int if kind is Kind.WHOLES else str
        if type(value) not in _TYPES[kind] or (
            isinstance(value, list) and not all(type(item) is items for item in value)
        ):
            raise InputError(f"{key} is {excerpt(value)}; give {kind.value}.")
        options[key] = value
    for key, parameter in known.items():
        if parameter.required and options.get(key, []) in ([], ""):
            raise InputError(f"{command} needs `{key}`; add it.")
    whole("shards", 1, MAX_SHARDS)(options.get("shards", 1))
    check_values(command_named(command).function, options)
    return options
