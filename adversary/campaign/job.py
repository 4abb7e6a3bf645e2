"""One job of a campaign, with the content of every file that it names."""

import contextlib
import hashlib
import json
from typing import Any

import attrs

from adversary.budget import parse_memory, parse_seconds
from adversary.campaign.inputs import Inputs, Snapshot, opened
from adversary.version import VERSION

_NOT_IN_KEY = ("seconds", "max_memory", "workers")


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
        options = {key: value for key, value in self.options.items() if key not in _NOT_IN_KEY}
        content = json.dumps([VERSION, self.inputs | {"options": options}], sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()

    @property
    def limits(self) -> tuple[float | None, int | None]:
        return parse_seconds(self.options.get("seconds")), parse_memory(self.options.get("max_memory"))

    def unpacked(self) -> contextlib.AbstractContextManager[Inputs]:
        options: dict[str, object] = {
            key: self.options[key] for key in ("format", "skip_disconnected") if key in self.options
        }
        return opened(self.files, options)
