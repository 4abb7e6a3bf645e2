"""A campaign's folder: results and finished shards in SQLite, and the witnesses as files beside it."""

import contextlib
import datetime
import importlib.metadata
import itertools
import json
import os
import platform
import re
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from adversary.base.runtime.budget import WENT_TO_COMPILING, Budget
from adversary.base.version import VERSION as RELEASE
from adversary.campaign.encoding import decoded, encoded
from adversary.campaign.inputs import Digests
from adversary.campaign.job import Job
from adversary.campaign.reading import Campaign
from adversary.campaign.result import FORMAT, VERSION, JobResult, Run, version_for
from adversary.campaign.shards import Record, Reply
from games.errors import InputError
from games.storage import PathLike, check_writable, to_read, to_write, write_atomically
from games.text import log
from strategies.reads import digest

DATABASE = "results.sqlite"
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    INSERT INTO meta VALUES ('format', '{FORMAT}'), ('version', '1'), ('title', '');
    CREATE TABLE jobs (
        position INTEGER PRIMARY KEY, name TEXT, key TEXT, command TEXT, expect TEXT, expect_fields TEXT, note TEXT
    );
    CREATE TABLE results (
        key TEXT PRIMARY KEY, verdict TEXT, result TEXT, text TEXT, witnesses TEXT, inputs TEXT, seed TEXT,
        versions TEXT, seconds REAL, finished TEXT, time_limit REAL, memory_limit REAL
    );
    CREATE TABLE shards (key TEXT, label TEXT, outcome TEXT, PRIMARY KEY (key, label));
    COMMIT;
"""
# What a job's strategy read while it ran. The row without a path says where the job ran from.
_READS = "CREATE TABLE IF NOT EXISTS reads (key TEXT, path TEXT, digest TEXT, PRIMARY KEY (key, path))"
_DAMAGED = (
    "The file is damaged, or is not a campaign's. Restore a copy of it, or move it away and run the jobs again; "
    "results.json and the witnesses can still be read."
)
_WAYS_OUT = {
    **dict.fromkeys((sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR), "Free some space, or choose another folder."),
    **dict.fromkeys((sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED), "Close the program that has it open."),
    **dict.fromkeys(
        (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM),
        "Check the permissions of the file and its folder, or choose another folder.",
    ),
}


@contextlib.contextmanager
def _database_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, json.JSONDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # without the bits of an extended code
        raise InputError(f"cannot use {folder / DATABASE}: {error}. {_WAYS_OUT.get(code, _DAMAGED)}") from None


@contextlib.contextmanager
def open_store(path: PathLike, budget: Budget) -> Iterator["Store"]:
    """For one run at a time. The lock is the system's, so it ends with its process, however that ends."""
    folder = to_write(path)
    check_writable(folder / DATABASE)
    folder.mkdir(parents=True, exist_ok=True)
    with _database_errors(folder), contextlib.closing(sqlite3.connect(folder / ".lock", timeout=0)) as lock:
        for waits in itertools.count():
            try:
                lock.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
            if waits == 0:
                log.info("Another run is using %s; waiting for it.", folder)
            budget.check()
            time.sleep(0.1)
        for temporary in folder.glob("**/.????????????????.part"):  # of a run that was killed while it wrote
            temporary.unlink()
        with contextlib.closing(sqlite3.connect(folder / DATABASE, timeout=30)) as connection:
            if not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                connection.executescript(_SCHEMA)
            yield Store(folder, connection)


def load_run(path: PathLike) -> Run:
    """The results in a campaign's folder, for the jobs that were last run there.

    Args:
        path (str or path): The folder that `run` was given as `out`.
    """
    folder = Path(to_read(path))
    if not (folder / DATABASE).is_file():
        raise InputError(f"{folder} holds no {DATABASE}; give the folder that `adversary run --out` wrote.")
    with _database_errors(folder), contextlib.closing(sqlite3.connect(folder / DATABASE, timeout=30)) as connection:
        return Store(folder, connection).run(set(), None)


class Store:
    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self._folder, self._db = folder, connection
        meta = dict(connection.execute("SELECT key, value FROM meta"))
        if meta.get("format") != FORMAT or not {"version", "title"} <= meta.keys():
            raise sqlite3.DatabaseError("its table meta is incomplete")
        if meta["version"] not in map(str, range(1, VERSION + 1)):
            raise InputError(
                f"{folder} has results of version {meta['version']}, and this release reads 1 to {VERSION}; upgrade."
            )
        connection.row_factory = sqlite3.Row

    def begin(self, campaign: Campaign) -> None:
        rows = [
            (job.name, job.key, job.command, job.expect, json.dumps(job.expect_fields, default=str), job.note)
            for job in campaign.jobs
        ]
        with self._db:
            self._db.execute("UPDATE meta SET value = ? WHERE key = 'title'", (campaign.title,))
            self._db.execute("DELETE FROM jobs")
            self._db.executemany("INSERT INTO jobs VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows)
            self._db.execute(_READS)
            for job in campaign.jobs:
                if any(found != (digest(path) if path else _place(job)) for path, found in self._reads(job).items()):
                    for table in ("results", "shards", "reads"):
                        self._db.execute(f"DELETE FROM {table} WHERE key = ?", (job.key,))

    def _reads(self, job: Job) -> Digests:
        return dict(map(tuple, self._db.execute("SELECT path, digest FROM reads WHERE key = ?", (job.key,))))

    def _keep_reads(self, job: Job, reads: Digests) -> None:
        """Refuses a shard that has read another version of a file than the other shards, or than lies here."""
        known = {path: found for saved in job.files.values() for path, found in saved.known.items()} | self._reads(job)
        for path, found in reads.items():
            # A folder's list changes with this run's own output.
            if not os.path.isdir(path) and found != (known[path] if path in known else digest(path) or found):
                raise InputError(
                    f"{path} has changed while the job ran, or a worker has another copy of it or none. "
                    "Give every machine the same file, and run the campaign again."
                )
        rows = [(job.key, path, found) for path, found in (reads and reads | {"": _place(job)}).items()]
        with self._db:
            self._db.executemany("REPLACE INTO reads VALUES (?, ?, ?)", rows)

    def has_result(self, job: Job) -> bool:
        """An error is tried again, and so is a search that a limit ended, unless it had all of this much room."""
        row = self._db.execute("SELECT * FROM results WHERE key = ?", (job.key,)).fetchone()
        if row is None or row["verdict"] == "error":
            return False
        if not all((self._folder / name).is_file() for name in json.loads(row["witnesses"])):
            return False
        limit = json.loads(row["result"]).get("limit")
        pairs = zip(job.limits, (row["time_limit"], row["memory_limit"]), strict=True)
        grown = any(before is not None and (now is None or now > before) for now, before in pairs)
        return not limit or (" limit of " in limit and WENT_TO_COMPILING not in limit and not grown)

    def shards(self, job: Job) -> dict[str, Reply]:
        """By their encoded pieces."""
        rows = self._db.execute("SELECT label, outcome FROM shards WHERE key = ?", (job.key,))
        return {piece: decoded(reply, Reply) for piece, reply in rows}

    def keep_shard(self, job: Job, piece: str, reply: Reply) -> None:
        """One that did not finish runs again next time."""
        self._keep_reads(job, reply.read)
        if reply.part and not reply.limit:
            with self._db:
                self._db.execute("REPLACE INTO shards VALUES (?, ?, ?)", (job.key, piece, encoded(reply)))

    def keep_result(self, job: Job, record: Record, seconds: float) -> None:
        """The files come first, so that the database never names one that is not there."""
        stem = f"witnesses/{re.sub('[^A-Za-z0-9]+', '-', job.name).strip('-')[:60] or 'job'}-{job.key[:10]}"
        for ending, data in record.files.items():
            write_atomically(self._folder / (stem + ending), data)
        result, now = record.result, datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        witnesses, seed = [stem + ending for ending in record.files], job.options.get("seed")
        memory = job.limits[1] and float(job.limits[1])
        row = (
            *(job.key, result["verdict"], json.dumps(result), record.text.encode(errors="replace").decode()),
            *map(json.dumps, (witnesses, job.inputs, seed, _versions())),
            *(round(seconds, 2), now, job.limits[0], memory),
        )
        with self._db:
            self._db.execute(f"REPLACE INTO results VALUES ({', '.join('?' * len(row))})", row)
            self._db.execute("UPDATE meta SET value = max(value, ?) WHERE key = 'version'", (str(version_for(result)),))
            if result["verdict"] != "error" and not result.get("limit"):
                self._db.execute("DELETE FROM shards WHERE key = ?", (job.key,))

    def run(self, ran: set[str], limit: str | None) -> Run:
        """`ran` has the keys of the results that this run made, or had to make."""
        (title,) = self._db.execute("SELECT value FROM meta WHERE key = 'title'").fetchone()
        rows = self._db.execute("SELECT * FROM jobs LEFT JOIN results USING (key) ORDER BY position")
        return Run.of(title, self._folder, [_job_result(dict(row), row["key"] in ran) for row in rows], limit)


def _place(job: Job) -> str:
    """From anywhere else, the same code could read other files."""
    return json.dumps([os.getcwd(), *([saved.path, *saved.search] for saved in job.files.values())])


def _job_result(row: dict[str, Any], ran: bool) -> JobResult:
    finished = row["verdict"] is not None
    fields: dict[str, Any] = {
        "result": {"verdict": "unknown"},
        "witnesses": [],
        "inputs": {},
        "seed": None,
        "versions": {},
        "expect_fields": {},
    }
    fields |= {key: json.loads(row[key]) for key in fields if row[key] is not None}
    plain = {key: row[key] for key in ("name", "command", "key", "expect", "note", "seconds", "finished")}
    return JobResult.of(
        **plain, **fields, text=row["text"] or "unknown: it has not finished.", cached=finished and not ran
    )


def _versions() -> dict[str, str]:
    versions = {"adversary": RELEASE, "python": platform.python_version()}
    for name in ("networkx", "numba", "numpy", "ortools"):
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            versions[name] = importlib.metadata.version(name)
    return versions
