"""One job of a campaign, with the content of every file that it names."""

import contextlib
import hashlib
import json
from typing import Any

import attrs

from adversary.base.options import FILE_OPTIONS, Kind
from adversary.base.plan import Call
from adversary.base.runtime.budget import parse_memory, parse_seconds
from adversary.base.version import VERSION
from adversary.campaign.inputs import Inputs, Snapshot, opened
from adversary.campaign.options import options_of
from adversary.command_list import command_named
from games.set_kinds import GraphSet


@attrs.frozen
class Job:
    name: str
    command: str
    options: dict[str, Any]
    files: dict[str, Snapshot] = attrs.field(repr=False)  # by the name that the campaign gives
    expect: str | None = None
    expect_fields: dict[str, Any] = attrs.Factory(dict)
    note: str = ""

    @property
    def inputs(self) -> dict[str, Any]:
        digests = {spec: saved.fingerprint for spec, saved in self.files.items()}
        return {"command": self.command, "options": self.options, "sha256": digests}

    @property
    def key(self) -> str:
        """Stands for all that the result is known to depend on before the job runs, apart from the limits."""
        known = options_of(self.command)
        options = {key: value for key, value in self.options.items() if not known[key].option.is_limit}
        content = json.dumps([VERSION, self.inputs | {"options": options}], sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()

    @property
    def limits(self) -> tuple[float | None, int | None]:
        return parse_seconds(self.options.get("seconds")), parse_memory(self.options.get("max_memory"))

    def unpacked(self) -> contextlib.AbstractContextManager[Inputs]:
        return opened(self.files, {key: self.options[key] for key, _, _ in FILE_OPTIONS if key in self.options})

    def call(self, inputs: Inputs) -> Call:
        """A shard has one thread, unless the job says otherwise."""
        others: dict[str, Any] = {"workers": 1}
        for key, option, _ in command_named(self.command).parameters.values():
            if key in self.options and option.kind is not Kind.GRAPHS:
                value = self.options[key]
                if option.kind is Kind.STRATEGIES:
                    value = list(map(inputs.strategy, value))
                others[key] = inputs.strategy(value) if option.kind is Kind.STRATEGY else value
        specs = list(map(inputs.with_grammar, self.options["graphs"]))
        if whole := command_named(self.command).whole_class(specs, self.files.__contains__):
            return Call(GraphSet(()), others, whole)
        return Call(inputs.graphs(specs), others)
