"""Options are declared in a command's Python signature, as `Annotated[type, Option(...)]`.

The command line, campaigns and the docstring read them from there. The aliases below are those that several commands
share.
"""

import enum
import functools
import inspect
import re
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NamedTuple, ParamSpec, TypeVar

import attrs

from adversary.base.python_help import explain_parameters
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


_PYTHON_TYPES = {
    Kind.FLAG: "bool",
    Kind.WHOLE: "int",
    Kind.NUMBER: "float",
    Kind.TEXT: "str",
    Kind.WHOLE_OR_TEXT: "int or str",
    Kind.WHOLES: "int or list of int",
    Kind.TEXTS: "list of str",
    Kind.STRATEGY: "str, path, function, dict or Strategy",
    Kind.STRATEGIES: "a strategy, or a list of them",
    Kind.GRAPHS: "str, path, networkx graph, or an iterable of these",
}
_PROGRESS = "progress (function): Called now and then with a text, and the share that is done or None."


@attrs.frozen
class Option:
    kind: Kind
    help: str  # a value in `backticks` is text, so the docstring has it in quotes
    metavar: str | None = None
    flag: str | None = None  # on the command line, if it is not the name with dashes
    check: Callable[[Any], object] | None = None  # raises InputError for a bad value
    is_limit: bool = False  # it changes how far a search gets, and never its answer
    is_recorded: bool = False  # a campaign stores its default with the result
    python_help: str | None = None  # for the docstring, if `help` fits only the command line
    python_type: str | None = None  # for the docstring, if it is not the kind's


class Parameter(NamedTuple):
    name: str
    option: Option
    default: Any

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def docstring_entry(self) -> str:
        type_ = self.option.python_type or _PYTHON_TYPES[self.option.kind]
        text = (self.option.python_help or self.option.help).replace("`", '"')
        if self.option.metavar and len(self.option.metavar) == 1:  # "up to N vertices" speaks of the parameter
            text = re.sub(rf"\b{self.option.metavar}\b", self.name, text)
        return f"{self.name} ({type_}): {text}"


@functools.cache
def parameters_of(function: Callable[..., object]) -> dict[str, Parameter]:
    declared = inspect.signature(inspect.unwrap(function)).parameters.values()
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
    """Runs the options' checks before each call, and turns whole numbers of any kind into plain integers.

    It also adds the options to the docstring.
    """

    @functools.wraps(function)
    def call(*positional: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        bound = inspect.signature(function).bind(*positional, **keywords)
        check_values(function, bound.arguments)
        for name, option, _ in parameters_of(function).values():
            if option.kind is Kind.WHOLE and (number := as_integer(bound.arguments.get(name))) is not None:
                bound.arguments[name] = number
        return function(*bound.args, **bound.kwargs)

    entries = [parameter.docstring_entry for parameter in parameters_of(function).values()]
    if "progress" in inspect.signature(function).parameters:
        entries.append(_PROGRESS)
    explain_parameters(call, entries)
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


GRAPHS_HELP = "A class with sizes, as in `trees:..8` or `mine.grammar:..8`; `g6:CODE`; a file; or `-` for stdin."
_RECOLOR_HELP = "Whether the agent may paint over a color; by default only if the strategy says so."
_STRATEGY_HELP = "A built-in such as `dfs`, a rule file, or `file.py:function`."
_SECONDS_HELP, _MEMORY_HELP = (
    "Answer `unknown` after this many seconds.",
    "Memory for the search, in bytes or as in `2G`; by default what is free.",
)

Strategy = Annotated[StrategyLike, Option(Kind.STRATEGY, _STRATEGY_HELP, "STRATEGY")]
Graphs = Annotated[GraphsLike, Option(Kind.GRAPHS, GRAPHS_HELP, "GRAPHS...")]
Recolor = Annotated[bool | None, Option(Kind.FLAG, _RECOLOR_HELP, flag="--recolor/--no-recolor")]
SECONDS = Option(Kind.NUMBER, _SECONDS_HELP, "S", check=parse_seconds, is_limit=True, is_recorded=True)
Seconds = Annotated[float | None, SECONDS]
MEMORY = Option(Kind.WHOLE_OR_TEXT, _MEMORY_HELP, "SIZE", check=parse_memory, is_limit=True)
MaxMemory = Annotated[int | str | None, MEMORY]
WORKERS = Option(Kind.WHOLE, "How many work at once; by default one per core.", "N", check=worker_count, is_limit=True)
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
