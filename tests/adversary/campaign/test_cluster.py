"""Campaigns on a Dask cluster on this machine, and on workers that lack the user's files."""

import contextlib
import json
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support import COMMAND, wait_for

from adversary import load_run, run, verify
from adversary.campaign.reading import read_campaign

OPTIONS = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", "address"]
STRATEGIES = """
import pathlib, time, adversary
dfs, hoard = adversary.load_strategy("dfs"), []

def slow(view):
    pathlib.Path(__file__).with_name("running").touch()
    time.sleep(0.2)
    return dfs(view)

def greedy(view):
    hoard.append(b"x" * 5_000_000)
    time.sleep(0.03)
    return dfs(view)
"""


def job(strategy, graphs, more=""):
    return f'[[job]]\ncommand = "verify"\nstrategy = "{strategy}"\ngraphs = "{graphs}"\nshards = 1\n{more}\n'


@pytest.mark.long
def test_waiting_interrupting_and_running_out_of_memory(tmp_path):
    (tmp_path / "s.py").write_text(STRATEGIES)
    with contextlib.ExitStack() as stack:

        def start(*command, **options):
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, text=True, **options))
            stack.callback(process.kill)
            return process

        def campaign(text):
            (tmp_path / "c.toml").write_text(text)
            return start(*COMMAND, "run", "c.toml", "--out", "out", "--scheduler", address, stderr=subprocess.PIPE)

        start(sys.executable, "-m", "dask", "scheduler", "--port", "0", *OPTIONS)
        wait_for(lambda: (tmp_path / "address").exists() and (tmp_path / "address").read_text().endswith("}"))
        address = json.loads((tmp_path / "address").read_text())["address"]

        # Two shards, of which the second would find no time left if waiting counted.
        waiting = campaign(job("dfs", "paths:2..3", "seconds = 3").replace("shards = 1", "shards = 2"))
        assert "Waiting for a free Dask worker" in waiting.stderr.readline()
        time.sleep(3)
        start(
            sys.executable,
            "-m",
            "dask",
            "worker",
            "--no-nanny",
            "--nthreads",
            "1",
            "--memory-limit",
            "500MiB",
            *OPTIONS,
        )
        assert (waiting.wait(timeout=120), load_run(tmp_path / "out").jobs[0].verdict) == (0, "holds")

        interrupted = campaign(job("s.py:slow", "all:..8", 'engine = "plain"'))
        wait_for((tmp_path / "running").exists)
        interrupted.send_signal(signal.SIGINT)
        assert interrupted.wait(timeout=60) == 3

        # The worker has one thread, so this runs only if the interrupted shard has ended.
        assert campaign(job("s.py:greedy", "all:..8", 'engine = "plain"')).wait(timeout=120) == 3
        assert load_run(tmp_path / "out").jobs[0].result["limit"] == "the Dask worker's memory, 500 MiB, ran out"


def test_a_worker_that_dask_has_killed_gives_unknown():
    from unittest.mock import Mock

    from distributed import KilledWorker

    from adversary.campaign.cluster import _DaskRun

    future = Mock(status="error", result=Mock(side_effect=KilledWorker("shard", Mock(), 3)))
    assert _DaskRun(future, {}).poll().limit.endswith("lack of memory")


def test_a_job_carries_what_its_strategy_needs(tmp_path):
    for name, text in {
        "jobs/c.toml": job("s.py:f", "all:3"),
        "jobs/s.py": f"import sys\nsys.path.append({str(tmp_path / 'lib')!r})\nimport early\n"
        "def f(view):\n    import late\n    return late.play(view)",
        "lib/early.py": "import pathlib\nNAME = pathlib.Path(__file__).with_name('name').read_text()",
        "lib/name": "dfs",
        "lib/late.py": "import adversary, early\nplay = adversary.load_strategy(early.NAME)",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    (carried,) = read_campaign(tmp_path / "jobs" / "c.toml").jobs
    for folder in ("jobs", "lib"):
        shutil.rmtree(tmp_path / folder)
    with carried.unpacked() as inputs:
        assert verify(inputs.strategy("s.py:f"), "all:3").verdict == "holds"
        assert inputs.further_reads()[str(tmp_path / "lib" / "late.py")]


def test_a_file_that_changes_during_a_job_is_an_error(tmp_path):
    (tmp_path / "name").write_text("dfs")
    (tmp_path / "s.py").write_text(
        "import adversary, os\nFILE = os.path.dirname(__file__) + '/name'\n"
        "def f(view):\n    name = open(FILE).read()\n    os.system(f'printf recolorer > {FILE}')\n"
        "    return adversary.STOP"
    )
    (tmp_path / "c.toml").write_text(job("s.py:f", "all:1"))
    assert "has changed while the job ran" in run(tmp_path / "c.toml", tmp_path / "out").jobs[0].text


@pytest.mark.parametrize(("name", "text"), [("mine", "colors: 1\n* -> 1 1"), ("board", "Bw")])
def test_a_bare_name_in_the_working_folder_is_tracked(tmp_path, monkeypatch, name, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs").mkdir()
    (tmp_path / "jobs" / "c.toml").write_text(job("mine", "board"))
    (tmp_path / "mine").write_text("colors: 1\n* -> stop")
    (tmp_path / "board").write_text("@")
    assert run("jobs/c.toml", "out").jobs[0].verdict == "holds"
    (tmp_path / name).write_text(text)
    assert run("jobs/c.toml", "out").jobs[0].verdict == "refuted"
