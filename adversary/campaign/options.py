"""The options that each command takes in a campaign, and the checks on their values."""

from typing import Any

from adversary.budget import parse_memory, parse_seconds
from adversary.campaign.job import Job
from adversary.engine.oracle import Reductions
from adversary.hunting.hunt import DEFAULT_SECONDS
from adversary.resources import worker_count
from adversary.synthesis import synthesize
from adversary.synthesis.setting import make_space
from adversary.verification import verify
from games.classes import enumeration
from games.errors import InputError, excerpt, suggestion, whole_number
from games.limits import MAX_VERTICES
from games.sets import ClassRange

MAX_SHARDS = 100_000
_TEXT, _LIST, _FLAG, _WHOLE, _NUMBER, _EITHER = (str,), (list,), (bool,), (int,), (int, float), (int, str)
_KIND = {
    _TEXT: "text in quotes",
    _LIST: "a list of texts",
    _FLAG: "true or false",
    _WHOLE: "a whole number",
    _NUMBER: "a number",
    _EITHER: "a number or text",
}
_COMMON: dict[str, tuple[type, ...]] = {
    "graphs": _LIST,
    "recolor": _FLAG,
    "seconds": _NUMBER,
    "max_memory": _EITHER,
    "workers": _WHOLE,
    "format": _TEXT,
    "skip_disconnected": _FLAG,
}
OPTIONS: dict[str, dict[str, tuple[type, ...]]] = {
    "verify": _COMMON
    | {"strategy": _TEXT, "start": _EITHER, "all_cases": _FLAG, "engine": _TEXT, "without": _LIST, "shards": _WHOLE},
    "hunt": _COMMON | {"strategy": _TEXT, "seed": _WHOLE},
    "score": _COMMON | {"strategies": _LIST, "shards": _WHOLE},
    "synth": _COMMON
    | {
        "colors": _WHOLE,
        "engine": _TEXT,
        "restrict": _LIST,
        "sketch": _TEXT,
        "shorten": _NUMBER,
        "grow_to": _WHOLE,
        "shards": _WHOLE,
    },
    "bound": _COMMON | {"restrict": _LIST},
    "repair": _COMMON | {"strategy": _TEXT, "colors": _WHOLE, "restrict": _LIST},
}
_REQUIRED = ("graphs", "strategy", "strategies", "colors")


def checked_options(command: str, fields: dict[str, Any]) -> dict[str, Any]:
    known = OPTIONS[command]
    options: dict[str, Any] = {"seed": 0, "seconds": DEFAULT_SECONDS} if command == "hunt" else {}
    for key, value in fields.items():
        if key not in known:
            hint = suggestion(key, [*known, "name", "expect", "expect_fields", "sweep", "note"])
            raise InputError(f"{command} has no option {excerpt(key)}.{hint} It takes {', '.join(known)}.")
        value = [value] if known[key] is _LIST and isinstance(value, str) else value
        if type(value) not in known[key] or (isinstance(value, list) and not all(type(item) is str for item in value)):
            raise InputError(f"{key} is {excerpt(value)}; give {_KIND[known[key]]}.")
        options[key] = value
    for key in _REQUIRED:
        if key in known and options.get(key, []) in ([], ""):
            raise InputError(f"{command} needs `{key}`; add it.")
    return options


def validate(job: Job) -> None:
    """Load all that the job names, as its command would."""
    options = job.options
    parse_seconds(options.get("seconds"))
    parse_seconds(options.get("shorten"))
    parse_memory(options.get("max_memory"))
    worker_count(options.get("workers"))
    Reductions.without(options.get("without", ()))
    for key, least, most in (("seed", 0, 2**63), ("shards", 1, MAX_SHARDS), ("grow_to", 1, MAX_VERTICES)):
        whole_number(key, options.get(key, least), least, most)
    engines = synthesize.ENGINES if job.command == "synth" else verify.ENGINES
    if options.get("engine", engines[0]) not in engines:
        raise InputError(f"there is no engine {excerpt(options['engine'])}; use {', '.join(engines)}.")
    with job.unpacked() as inputs:
        for spec in options.get("strategies", [options["strategy"]] if "strategy" in options else []):
            inputs.strategy(spec)
        sketch = inputs.strategy(options["sketch"]) if "sketch" in options else None
        make_space(options.get("colors", 0), None, options.get("restrict", ()), sketch)
        for source in inputs.graphs(options["graphs"]).sources:
            if (
                isinstance(source, ClassRange)
                and job.command != "hunt"
                and not source.graph_class.can_list(source.high)
            ):
                enumeration.require_geng(source.high)
