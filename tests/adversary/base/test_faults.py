"""Whatever goes wrong around a search, there is no false verdict and no half-written file."""

import errno
import json
import os
import signal
import subprocess
import sys

import pytest
from support import COMMAND, SAMPLES, cli, cli_json

from adversary import InputError, hunt, load_play, score, synthesize, verify

SLOW = """
import sys, time
from adversary import load_strategy
dfs = load_strategy("dfs")

def telling(view):
    if view.color == 30:
        print("running", file=sys.stderr, flush=True)
    return dfs(view)

def hanging(view):
    time.sleep(999)
"""


@pytest.mark.parametrize("ending", ["exit 1", "kill -9 $$", "printf 'H???'"])
def test_a_geng_that_dies_midway(tmp_path, monkeypatch, ending):
    (tmp_path / "geng").write_text(f"#!/bin/sh\necho 'H????B~'\n{ending}\n")
    (tmp_path / "geng").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    for result in (verify("dfs", "all:9", engine="compiled"), score("dfs", "all:9"), synthesize("all:9", 3)):
        assert (result.verdict, "geng" in result.limit) == ("unknown", True)
    assert hunt("dfs", "triangle-free:9", seconds=0.5).verdict == "unknown"
    assert cli("graphs", "all:9").returncode == 3


def test_ctrl_c_in_compiled_code_says_what_was_covered(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    arguments = ["verify", "slow.py:telling", "all:..4", "grids:100", "--json"]
    with subprocess.Popen(
        [*COMMAND, *arguments], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        assert any(line == "running\n" for line in process.stderr)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["verdict"], result["limit"]) == (3, "unknown", "interrupted")


def test_the_time_limit_ends_a_strategy_that_hangs(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    assert cli_json("verify", "slow.py:hanging", "all:3", "--seconds", 0.1, cwd=tmp_path)[0] == 3


def test_the_machine_running_out_of_memory_is_unknown(monkeypatch):
    monkeypatch.setattr("adversary.base.runtime.budget.free_memory", lambda: 0)
    result = verify("dfs", "grids:100")
    assert (result.verdict, result.limit) == ("unknown", "the machine's memory ran out")


def test_a_closed_pipe_is_quiet_and_no_verdict():
    with subprocess.Popen([*COMMAND, "graphs", "trees:25"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_for_the_output_or_the_file():
    with open("/dev/full", "w") as full:
        done = cli("verify", "dfs", "all:3", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    done = cli("verify", "tree", "all:3", "--save", "/dev/full")
    assert (done.returncode, done.stdout[:7]) == (2, "refuted")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "kept.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        load_play(SAMPLES / "counterexample-v1.json").save(tmp_path / "kept.json")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


KERNEL = """
import logging, sys
from numba.core import caching
from adversary.base.jit import kernel

def refuse(*_):
    raise OSError("read-only")

logging.basicConfig(level=logging.INFO)
if sys.argv[1] == "read-only":
    caching._CacheLocator.ensure_cache_path = refuse
if sys.argv[1] == "full":
    caching.IndexDataCacheFile.save = refuse

@kernel
def double(x):
    return 2 * x

print(double(21))
"""


def test_the_compiler_announces_itself_and_survives_any_cache(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)

    def compiles(condition):
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run(
            [sys.executable, tmp_path / "kernel.py", condition], capture_output=True, text=True, env=environment
        )
        assert done.stdout == "42\n", done.stderr
        return "Compiling" in done.stderr

    assert [compiles(condition) for condition in ("read-only", "full", "fine", "fine")] == [True, True, True, False]
    for file in tmp_path.rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert [compiles("damaged"), compiles("fine")] == [True, False]
