"""Limits are kept, and work that was done is not lost."""

import bz2
import contextlib
import gc
import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from support import COMMAND, SAMPLES, cli, wait_for

from adversary import InputError, check, graphs, hunt, load_run, run, score, synthesize, verify
from adversary.base.runtime import resources, watchdog


@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "link", "log.txt"])
@pytest.mark.parametrize("mode", ["a", "r+"])
def test_saving_to_redirected_output_keeps_the_log(tmp_path, target, mode):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log.txt").write_text("earlier\n")
    with open(tmp_path / "log.txt", mode) as log:
        log.seek(0, os.SEEK_END)
        cli("verify", "tree", "all:3", "--save", target, capture_output=False, stdout=log, cwd=tmp_path)
    text = (tmp_path / "log.txt").read_text()
    assert text.startswith('earlier\n{\n  "format"') and "]\n}\nrefuted: tree" in text


def test_several_plays_go_to_one_stream():
    assert cli("score", "dfs", "tree", "--on", "paths:3", "--save", "/dev/stdout").stdout.count("adversary-play") == 2


def test_cp_sat_has_ended_when_its_limit_is_reported(monkeypatch):
    from ortools.sat.python import cp_model

    solving, solve = [], cp_model.CpSolver.solve

    def slow(solver, model):
        solving.append(solver)
        time.sleep(1.5)
        status = solve(solver, model)
        solving.remove(solver)
        return status

    monkeypatch.setattr(cp_model.CpSolver, "solve", slow)
    assert (synthesize("all:..4", 3, engine="cpsat", seconds=1).verdict, solving) == ("unknown", [])


@pytest.fixture
def silent_geng(tmp_path, monkeypatch):
    (tmp_path / "geng").write_text(
        f"#!/bin/sh\necho $$ > {tmp_path}/new\nmv {tmp_path}/new {tmp_path}/pid\nexec sleep 100\n"
    )
    (tmp_path / "geng").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    return lambda: int(wait_for(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text()))


def has_ended(pid):
    with contextlib.suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize("search", [verify, score, hunt, lambda _, on, seconds: synthesize(on, 3, seconds=seconds)])
def test_the_time_limit_holds_while_geng_is_silent(silent_geng, search):
    assert search("dfs", "triangle-free:28", seconds=0.5).limit.startswith("the time limit")


def test_the_time_limit_holds_while_a_predicate_passes_nothing():
    nothing = graphs(iter(lambda: "paths:2", None), where=lambda graph: False)
    assert verify("dfs", nothing, seconds=0.1).verdict == "unknown"


def test_geng_ends_with_its_parent(silent_geng):
    with subprocess.Popen([*COMMAND, "verify", "dfs", "triangle-free:28"]) as process:
        pid = silent_geng()
        process.kill()
    assert wait_for(lambda: has_ended(pid), seconds=30)


def proof(*steps, **claim):
    header = {"format": "adversary-proof", "version": 1, "colors": 60, "recolor": True, "graphs": ["@"]}
    lines = [header | {"restrictions": [], "sketch": [], "order": []} | claim, ["case", []], *steps]
    return bz2.compress("".join(json.dumps(line) + "\n" for line in lines).encode())


def test_a_short_proof_cannot_overrun_the_limits_of_check():
    wide = proof(["view", 0, list(range(61))])
    assert "memory limit" in check(wide, max_memory="1M").message
    assert "time limit" in check(wide, seconds=0.2).message
    assert "memory limit" in check(proof(graphs=[":~~??BsH?"]), max_memory="1M").message


def test_no_collection_runs_while_the_watchdog_lists_the_threads(monkeypatch):
    monkeypatch.setattr("sys._current_frames", gc.isenabled)
    assert (watchdog._all_frames(), gc.isenabled()) == (False, True)


def test_the_limits_of_check_hold_for_a_play():
    assert check(SAMPLES / "counterexample-v1.json", max_memory=2000).verdict == "unknown"
    assert check(SAMPLES / "counterexample-v1.json", seconds=0).verdict == "unknown"


@pytest.mark.parametrize(
    ("membership", "files", "workers"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 8),
        ("3:cpu,cpuacct:/job", {"cpu/cpu.cfs_quota_us": "200000", "cpu/cpu.cfs_period_us": "100000"}, 2),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_a_containers_cpu_quota(tmp_path, monkeypatch, membership, files, workers):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(resources, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(resources, "CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert resources.worker_count(None) == workers


@pytest.mark.parametrize("kept", [slice(0, 5000), slice(100, None)])
def test_a_damaged_database_is_called_damaged_and_left_as_it_is(tmp_path, kept):
    damaged = (SAMPLES / "results-v1" / "results.sqlite").read_bytes()[kept]
    (tmp_path / "results.sqlite").write_bytes(damaged)
    for use in (load_run, lambda folder: run(SAMPLES / "campaign-v1.toml", folder)):
        with pytest.raises(InputError, match=r"damaged.*move it away"):
            use(tmp_path)
    assert (tmp_path / "results.sqlite").read_bytes() == damaged


STALE = """
import sys
from numba.core import caching
from adversary.base.jit import kernel

def refuse(*_):
    raise OSError("the quota is full")

if sys.argv[1] == "full":
    caching.IndexDataCacheFile._save_data = refuse

@kernel
def scale(x):
    return FACTOR * x

print(scale(21))
"""


def test_an_index_that_points_at_old_machine_code_is_not_believed(tmp_path):
    def printed(factor, condition):
        (tmp_path / "kernel.py").write_text(STALE.replace("FACTOR", str(factor)))
        return subprocess.run(
            [sys.executable, tmp_path / "kernel.py", condition], capture_output=True, text=True
        ).stdout

    assert [printed(2, "fine"), printed(30, "full"), printed(30, "fine")] == ["42\n", "630\n", "630\n"]


def test_the_digest_covers_the_wrapper_itself(tmp_path, monkeypatch):
    from adversary.base import jit

    before = jit._digest.__wrapped__(tmp_path)
    monkeypatch.setattr(jit, "__file__", SAMPLES / "__init__.py")
    assert jit._digest.__wrapped__(tmp_path) != before


FIRST_RUN = """
import adversary
from adversary.engines.compiled import symmetry
print(adversary.verify("dfs", "all:3", engine="compiled", seconds=0.5).limit)
"""


def test_time_that_went_to_compiling_is_named_and_not_lost(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", FIRST_RUN], capture_output=True, text=True, env=environment)
    assert (done.returncode, "went to compiling" in done.stdout) == (0, True)
    assert wait_for(lambda: list(tmp_path.rglob("*find_symmetries*.nbc")))


def test_a_local_worker_that_is_killed_gives_unknown(tmp_path):
    (tmp_path / "s.py").write_text(f"import os\ndef f(view):\n    os.kill(os.getpid(), {signal.SIGKILL:d})")
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:f"\ngraphs = "all:3"')
    jobs = [run(tmp_path / "c.toml", tmp_path / "out").jobs[0] for _ in range(2)]
    assert [(job.verdict, job.cached) for job in jobs] == [("unknown", False)] * 2
