"""A command: its Python function, and what the command line and campaigns need to know besides."""

import enum
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import attrs

from adversary.base.options import FILE_OPTIONS, Parameter, parameters_of
from adversary.base.plan import Call, Plan
from adversary.base.result import Result
from games.set_kinds import WholeClass
from games.sets import class_unless_file, names_a_file, require_whole_class

Returned = TypeVar("Returned", bound=Result)


class Takes(enum.Enum):
    """What a command's argument `graphs` may be."""

    SETS = enum.auto()
    CLASS = enum.auto()  # a whole class, with all its sizes
    EITHER = enum.auto()


class Output(NamedTuple):
    """An option of the command line that says where to save witnesses."""

    name: str
    metavar: str
    help: str
    what: str = "witness"  # as in "this result has no ..."
    files: Callable[[Path, Mapping[str, Any]], list[Path]] = lambda path, given: [path]  # all that it may write


class Witness(NamedTuple):
    what: str  # as in "Saved the proof to ..."
    content: bytes
    ending: str  # of its name in a campaign's folder
    output: str  # the name of the option that saves it
    place: Callable[[Path], Path] = lambda path: path  # where it goes, given that option's value


@attrs.frozen(kw_only=True)
class Command(Generic[Returned]):
    help: str
    function: Callable[..., Returned]
    summary: Callable[[Mapping[str, Any]], str]  # a result's JSON in a few words, for a campaign's table
    takes: Takes = Takes.SETS
    outputs: tuple[Output, ...] = ()
    witnesses: Callable[[Returned], Iterable[Witness]] = lambda result: ()
    hints: Callable[[Returned, Mapping[str, Any]], Iterable[str]] = lambda result, given: ()  # for the command line
    csv: tuple[str, Callable[[Returned], str]] | None = None  # the help for --csv, and the text that it prints
    check: Callable[[Call], object] = lambda call: None  # finds bad arguments before a campaign begins
    plan: Callable[[Call, int | None], Plan[Any, Any, Returned] | None] | None = None  # given the wanted shards

    @property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.function)

    @property
    def file_options(self) -> tuple[Parameter, ...]:
        return () if self.takes is Takes.CLASS else FILE_OPTIONS

    def whole_class(self, specs: list[Any], is_file: Callable[[str], bool] = names_a_file) -> WholeClass | None:
        """None if the specs are to be read as a set of graphs."""
        if self.takes is Takes.EITHER:
            return class_unless_file(specs, is_file)
        return require_whole_class(specs) if self.takes is Takes.CLASS else None
