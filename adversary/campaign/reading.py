"""Reading a campaign file. All of it is checked before anything runs."""

import functools
import itertools
import math
import os
import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from adversary.base.options import Kind
from adversary.base.verdict import Verdict
from adversary.campaign.inputs import Snapshot, snapshot
from adversary.campaign.job import Job
from adversary.campaign.options import checked_options, options_of
from adversary.command_list import COMMANDS, command_named
from games.classes import registry
from games.errors import InputError, excerpt, suggestion
from games.sets import grammar_parts, is_file_spec, names_a_file
from games.storage import PathLike
from games.text import located, log, read_text
from strategies.catalog import is_built_in, python_parts

MAX_JOBS, MAX_BYTES = 100_000, 16 * 2**20
_SPELLINGS = {
    "colours": "colors",
    "recolour": "recolor",
    "all": "all_cases",
    "on": "graphs",
    "jobs": "job",
}
_TOML_LINE = re.compile(r"""\s*(\[|["']?[\w.-]+["']?\s*=)""")
_QUOTES = str.maketrans("\u201c\u201d\u201e\u2018\u2019", '"""\'\'')
_SWEEPABLE = ("colors", "seed", "strategy", "start")  # a list in place of one of these is a sweep

FindFile = Callable[[str, bool], Snapshot | None]


class Campaign(NamedTuple):
    title: str
    jobs: list[Job]


def read_campaign(path: PathLike) -> Campaign:
    with located(path):
        document = _keys(_toml(read_text(path, MAX_BYTES)))
        if key := min(document.keys() - {"title", "version", "job"}, default=None):
            raise InputError(
                f"{excerpt(key)} belongs to no job; put it under a [[job]] line.{suggestion(key, ['job', 'title'])}"
            )
        if document.get("version", 1) not in (1, 2):
            raise InputError(f"it has version {excerpt(document['version'])}, and this release reads 1 and 2; upgrade.")
        tables = document.get("job")
        if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise InputError("it is empty of jobs; begin each with the line [[job]].")
        jobs: dict[str, Job] = {}
        notices: dict[str, None] = {}
        find = functools.cache(functools.partial(_file_named, Path(path).parent))
        for number, table in enumerate(tables, 1):
            fields = _keys(table)
            with located(f"job {number}" + (f" ({excerpt(fields['name'])})" if "name" in fields else "")):
                for job in _jobs(fields, number, find, MAX_JOBS - len(jobs)):
                    if jobs.setdefault(job.name, job) is not job:
                        raise InputError(f"the name {excerpt(job.name)} is taken; give each job its own.")
                    with job.unpacked() as inputs:
                        command_named(job.command).check(job.call(inputs))
                        notices |= dict.fromkeys(inputs.notices)
        for notice in notices:
            log.warning("%s", notice)
        return Campaign(str(document.get("title", Path(path).stem)), list(jobs.values()))


def _toml(text: str) -> dict[str, Any]:
    lines = text.split("\n")
    first = next((index for index, line in enumerate(lines) if _TOML_LINE.match(line)), 0)
    body = "\n" * first + "\n".join(lines[first:])  # what comes before is a title
    try:
        try:
            return tomllib.loads(body)
        except tomllib.TOMLDecodeError:  # typed in a word processor, perhaps
            return tomllib.loads(
                re.sub(
                    r"(?i)(?<==)\s*(true|false)\s*$",
                    lambda m: m[0].lower(),
                    body.translate(_QUOTES),
                    flags=re.MULTILINE,
                )
            )
    except RecursionError:
        raise InputError("its nesting is over the limit; flatten it.") from None
    except ValueError as error:
        raise InputError(f"it is not valid TOML, or is truncated: {error}. Correct that place.") from None


def _keys(table: dict[str, Any]) -> dict[str, Any]:
    plain: dict[str, Any] = {}
    for key, value in table.items():
        name = key.lower().replace("-", "_")
        name = _SPELLINGS.get(name, name)
        if name == "job" and name in plain and isinstance(value, list):
            value = [*plain.pop(name), *value]
        if name in plain:
            raise InputError(f"{excerpt(key)} is set twice; keep one.")
        plain[name] = value
    return plain


def _jobs(fields: dict[str, Any], number: int, find: FindFile, room: int) -> Iterator[Job]:
    command = str(fields.pop("command", "")).lower().replace("synthesize", "synth")
    if command not in COMMANDS:
        raise InputError(
            f"the command is {excerpt(command)}.{suggestion(command, COMMANDS)} Use {', '.join(COMMANDS)}."
        )
    known = options_of(command)
    if "strategies" in known and "strategy" in fields:
        fields["strategies"] = fields.pop("strategy")
    name, sweep = str(fields.pop("name", f"{command}-{number}")), _sweep(fields, several="strategies" in known)
    if math.prod(map(len, sweep.values())) > room:
        raise InputError(f"the campaign is over the limit of {MAX_JOBS:,} jobs; sweep less.")
    for values in itertools.product(*sweep.values()):
        setting = dict(zip(sweep, values, strict=True))
        filled = _filled(fields, setting)
        for key, value in setting.items():
            if key in known:
                filled[key] = value
            elif key in ("size", "sizes") and _filled(fields, {key: value}) == fields:
                filled["graphs"] = [_with_sizes(spec, value) for spec in _as_list(filled.get("graphs", []))]
            elif _filled(fields, {key: value}) == fields:
                raise InputError(
                    f"the sweep over {key!r} changes nothing; name an option, or write {{{key}}} in a value."
                )
        label = ", ".join(f"{key}={value}" for key, value in setting.items() if f"{{{key}}}" not in name)
        yield _job(_filled(name, setting) + (f"[{label}]" if label else ""), command, filled, find)


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _with_sizes(spec: Any, sizes: Any) -> str:
    name = str(spec).partition(":")[0]
    if not grammar_parts(name):
        registry.lookup(name)
    return f"{name}:{sizes}"


def _sweep(fields: dict[str, Any], *, several: bool) -> dict[str, list[Any]]:
    """`several` says that the command takes a list of strategies."""
    sweep = fields.pop("sweep", {})
    if not isinstance(sweep, dict):
        raise InputError("write a sweep as a table of lists, as in sweep.colors = [2, 3].")
    sweep = _keys(sweep)
    if not several and "strategies" in sweep:
        sweep["strategy"] = sweep.pop("strategies")
    sweep |= {key: fields.pop(key) for key in _SWEEPABLE if isinstance(fields.get(key), list)}
    for key, values in sweep.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"the sweep over {key!r} needs a list with at least one value.")
    return dict(sweep)


def _filled(value: Any, setting: dict[str, Any]) -> Any:
    """With each {name} replaced. Text that is only that takes the value itself, so that a number stays one."""
    if isinstance(value, dict):
        return {key: _filled(item, setting) for key, item in value.items()}
    if isinstance(value, list):
        return [_filled(item, setting) for item in value]
    if not isinstance(value, str):
        return value
    if value[:1] + value[-1:] == "{}" and value[1:-1] in setting:
        return setting[value[1:-1]]
    return re.sub(r"\{(\w+)\}", lambda found: str(setting.get(found[1], found[0])), value)


def _job(name: str, command: str, fields: dict[str, Any], find: FindFile) -> Job:
    expect, expect_fields, note = fields.pop("expect", None), fields.pop("expect_fields", {}), fields.pop("note", "")
    possible = [verdict.value for verdict in Verdict if verdict not in (Verdict.VALID, Verdict.INVALID)]
    if expect is not None and str(expect).lower() not in possible:
        raise InputError(f"expect is {excerpt(expect)}.{suggestion(str(expect), possible)} Use {', '.join(possible)}.")
    if not isinstance(expect_fields, dict):
        raise InputError("expect_fields is a table, as in expect_fields = { failing_cases = 16 }.")
    options = checked_options(command, fields)
    if "-" in options["graphs"]:
        raise InputError("a campaign cannot read standard input; name a file.")
    kinds = {key: options_of(command)[key].option.kind for key in options}
    named = [
        spec
        for key, kind in kinds.items()
        if kind in (Kind.STRATEGY, Kind.STRATEGIES)
        for spec in _as_list(options[key])
    ]
    found = [(spec, find(spec, False)) for spec in named if not is_built_in(spec)]
    grammars = [(spec, find(parts[0], True)) for spec in options["graphs"] if (parts := grammar_parts(spec))]
    found += grammars
    if grammars or not command_named(command).whole_class(options["graphs"], lambda spec: bool(find(spec, True))):
        found += [(spec, find(spec, True)) for spec in options["graphs"] if not grammar_parts(spec)]
    files = {spec: saved for spec, saved in found if saved}
    return Job(str(name), command, options, files, expect and str(expect).lower(), expect_fields, str(note))


def _file_named(base: Path, spec: str, of_graphs: bool) -> Snapshot | None:
    """Paths are relative to the campaign. A bare word may also name a file in the working folder.

    A word that is no file is left to the loaders, which know the classes and the near misses.
    """
    if spec.startswith("~") and not os.path.exists(base / (python_parts(spec) or [spec])[0]):
        spec = os.path.expanduser(spec)
    if os.path.isfile(base / spec):
        return snapshot(spec, base)
    if of_graphs and not is_file_spec(spec):
        return None
    if any(mark in spec for mark in "./\\"):
        return snapshot(spec, base)
    return snapshot(spec, Path()) if names_a_file(spec) else None
