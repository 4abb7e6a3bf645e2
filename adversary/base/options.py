"""Options are declared in a command's Python signature, as `Annotated[type, Option(...)]`.

The command line and campaigns read them from there. The aliases below are those that several commands share.
"""

import enum
import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple, ParamSpec, TypeVar

import attrs

from adversary.base.runtime.budget import parse_memory, parse_seconds
from adversary.base.runtime.resources import worker_count
from games.errors import InputError, as_integer, excerpt, whole_number
from games.sets import Graphs as GraphsLike
from strategies.catalog import StrategyLike

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class Kind(enum.Enum):
    """What a user writes for an option, where it cannot be any Python object."""

    FLAG = "true or false"
    WHOLE = "a whole number"
    NUMBER = "a number"
    TEXT = "text in quotes"
    WHOLE_OR_TEXT = "a number or text"
    WHOLES = "a whole number, or a list of them"
    TEXTS = "a list of texts"
    STRATEGY = "a strategy's name or file"
    STRATEGIES = "a list of strategies' names or files"
    GRAPHS = "a list of classes or files"


@attrs.frozen
class Option:
    kind: Kind
    help: str
    metavar: str | None = None
    flag: str | None = None  # on the command line, if it is not the name with dashes
    check: Callable[[Any], object] | None = None  # raises InputError for a bad value
    is_limit: bool = False  # it changes how far a search gets, and never its answer
    is_recorded: bool = False  # a campaign stores its default with the result


class Parameter(NamedTuple):
    name: str
    option: Option
    default: Any

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty


@functools.cache
def parameters_of(function: Callable[..., object]) -> dict[str, Parameter]:
    declared = inspect.signature(function).parameters.values()
    return {
        found.name: Parameter(found.name, found.annotation.__metadata__[0], found.default)
        for found in declared
        if hasattr(found.annotation, "__metadata__")
    }


def check_values(function: Callable[..., object], values: dict[str, Any]) -> None:
    for name, option, default in parameters_of(function).values():
        if option.check and values.get(name, default) is not default:
            option.check(values[name])


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Runs the options' checks before each call, and turns whole numbers of any kind into plain integers."""

    @functools.wraps(function)
    def call(*positional: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        bound = inspect.signature(function).bind(*positional, **keywords)
        check_values(function, bound.arguments)
        for name, option, _ in parameters_of(function).values():
            if option.kind is Kind.WHOLE and (number := as_integer(bound.arguments.get(name))) is not None:
                bound.arguments[name] = number
        return function(*bound.args, **bound.kwargs)

    return call


def whole(name: str, least: int, most: int) -> Callable[[Any], int]:
    return lambda value: whole_number(name, value, least, most)


def engines(names: Sequence[str], help: str) -> Option:
    def check(value: object) -> None:
        if value not in names:
            raise InputError(f"there is no engine {excerpt(value)}; use {', '.join(names)}.")

    return Option(Kind.TEXT, help, "NAME", check=check)


def seeds(help: str) -> Option:
    return Option(Kind.WHOLE, help, "N", check=whole("seed", 0, 2**63), is_recorded=True)


GRAPHS_HELP = "CLASS:SIZES as in trees:..8 or mine.grammar:..8, g6:CODE, a file, or - for standard input."
_RECOLOR_HELP = "The model; by default the strategy's own, or else write-once."
_SECONDS_HELP, _MEMORY_HELP = (
    "Answer `unknown` after this long.",
    "Memory for the search, as in 2G; by default what is free.",
)

Strategy = Annotated[StrategyLike, Option(Kind.STRATEGY, "A built-in, a rule file, or file.py:function.", "STRATEGY")]
Graphs = Annotated[GraphsLike, Option(Kind.GRAPHS, GRAPHS_HELP, "GRAPHS...")]
Recolor = Annotated[bool | None, Option(Kind.FLAG, _RECOLOR_HELP, flag="--recolor/--no-recolor")]
SECONDS = Option(Kind.NUMBER, _SECONDS_HELP, "S", check=parse_seconds, is_limit=True, is_recorded=True)
Seconds = Annotated[float | None, SECONDS]
MEMORY = Option(Kind.WHOLE_OR_TEXT, _MEMORY_HELP, "SIZE", check=parse_memory, is_limit=True)
MaxMemory = Annotated[int | str | None, MEMORY]
WORKERS = Option(Kind.WHOLE, "By default one per core.", "N", check=worker_count, is_limit=True)
Workers = Annotated[int | None, WORKERS]

# These go with every set of graphs. In Python they are arguments of `graphs`.
FILE_OPTIONS = (
    Parameter(
        "format",
        Option(Kind.TEXT, "Such as graph6, edges, adjlist, matrix or metis; by default it is detected.", "NAME"),
        None,
    ),
    Parameter(
        "skip_disconnected", Option(Kind.FLAG, "Pass over disconnected graphs.", flag="--skip-disconnected"), False
    ),
)
