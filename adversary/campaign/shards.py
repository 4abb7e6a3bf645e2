"""A shard is one piece of one job. This is what a worker does with it, and what comes back."""

import time
import traceback
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from adversary.base.command import Command
from adversary.base.plan import Call, Plan
from adversary.base.result import Result
from adversary.base.runtime.budget import LIMITS, compiling_since, describe_limit
from adversary.base.version import VERSION
from adversary.campaign.encoding import encoded
from adversary.campaign.inputs import Digests
from adversary.campaign.job import Job
from adversary.command_list import command_named
from games.errors import InputError


class Shard(NamedTuple):
    job: Job
    piece: Any
    seconds: float | None
    version: str = VERSION


@attrs.frozen
class Reply:
    """Without a part, the shard has an error, or has met a limit before it had anything to show."""

    part: str | None = None  # encoded
    error: str | None = None
    limit: str | None = None
    seconds: float = 0
    compiling: float = 0  # of those seconds
    read: Digests = attrs.Factory(dict)  # the files that its strategies read, beyond those in the job's key


@attrs.frozen
class Record:
    """A job's result as it is stored."""

    result: dict[str, Any]  # what the command prints with --json
    text: str  # and without
    files: dict[str, bytes] = attrs.Factory(dict)  # the witnesses, by the endings of their names

    @classmethod
    def of(cls, command: Command[Any], result: Result) -> "Record":
        return cls(result.to_json(), str(result), {found.ending: found.content for found in command.witnesses(result)})

    @classmethod
    def failed(cls, message: str) -> "Record":
        return cls({"verdict": "error", "error": message}, f"error: {message}")

    @classmethod
    def stopped(cls, limit: str | None) -> "Record":
        return cls({"verdict": "unknown", "limit": limit}, f"unknown: {limit}.")

    @property
    def limit(self) -> str | None:
        return self.result.get("limit")


class _InOnePiece(Plan[None, Record, Record]):
    part_type = Record

    def __init__(self, command: Command[Any], call: Call) -> None:
        self._command, self._call = command, call

    def pieces(self, done: Mapping[None, Record]) -> Iterator[None]:
        yield None

    def run(self, piece: None, seconds: float | None) -> Record:
        graphs = self._call.whole or self._call.graphs
        return Record.of(self._command, self._command.function(graphs=graphs, **self._call.within(seconds)))

    def merge(self, parts: Sequence[Record], limit: str | None) -> Record:
        return parts[0]


def plan_for(job: Job, call: Call) -> Plan[Any, Any, Record | Result]:
    command, shards = command_named(job.command), job.options.get("shards")
    return (command.plan(call, shards) if command.plan and shards != 1 else None) or _InOnePiece(command, call)


def run_shard(shard: Shard) -> Reply:
    began = time.monotonic()
    try:
        if shard.version != VERSION:
            raise InputError(f"the worker has version {VERSION}, and the campaign {shard.version}; install the same.")
        with shard.job.unpacked() as inputs:
            part = plan_for(shard.job, shard.job.call(inputs)).run(shard.piece, shard.seconds)
            reply = Reply(encoded(part), limit=part.limit, read=inputs.further_reads())
    except InputError as error:
        reply = Reply(error=str(error))
    except LIMITS as error:
        reply = Reply(limit=describe_limit(error))
    except Exception:
        reply = Reply(error=traceback.format_exc())
    return attrs.evolve(reply, seconds=time.monotonic() - began, compiling=compiling_since(began))
