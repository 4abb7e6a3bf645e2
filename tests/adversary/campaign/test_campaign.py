import contextlib
import json
import shutil
import sqlite3
import subprocess
import sys

import pytest
from support import COMMAND, ROOT, SAMPLES, cli, cli_json, long, wait_for

from adversary import InputError, check, load_run, run, score, verify
from adversary.campaign.reading import read_campaign
from games.classes.enumeration import CATALOG_SIZE, find_geng

CAMPAIGN = """
[[job]]
name = "mine"
command = "verify"
strategy = "mine.py:mine"
graphs = ["all:..6", "ring.txt"]
shards = 6
expect = "holds"

[[job]]
name = "fault"
command = "verify"
strategy = "small-dfs:3"
graphs = ["all:..5"]
shards = 3
expect = "refuted"

[[job]]
name = "scores"
command = "score"
strategies = ["tree", "stop.rules"]
on = ["all:..5"]
shards = 3

[[job]]
name = "paths"
command = "synth"
graphs = "square-paths:..6"
colors = [2, 3]
shorten = 0
shards = 3
"""
# While the file `gate` exists, the strategy writes its process id beside it, and waits.
MINE = """
import os, time
from pathlib import Path
from helper import dfs

GATE = Path({gate!r})

def mine(view):
    while len(view.neighbors) == 5 and GATE.exists():
        GATE.with_name(f"waiting-{{os.getpid()}}").touch()
        time.sleep(0.02)
    return dfs(view)
"""


def lay_out(folder):
    (folder / "campaign.toml").write_text(CAMPAIGN)
    (folder / "mine.py").write_text(MINE.format(gate=str(folder / "gate")))
    (folder / "helper.py").write_text("import adversary\ndfs = adversary.load_strategy('dfs')\n")
    (folder / "stop.rules").write_text("colors: 1\n* -> stop\n1 -> stop\n")
    (folder / "ring.txt").write_text("a b\nb c\nc a\n")
    return folder / "campaign.toml"


def essence(folder):
    """All but times and the inputs' digests, with the witnesses' content."""
    jobs = load_run(folder).jobs
    for job in jobs:
        job.result.pop("beyond", None)
    return [(job.name, job.result, [(folder / name).read_bytes() for name in job.witnesses]) for job in jobs]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    return run(lay_out(folder), folder / "out")


def test_the_shards_add_up_to_the_plain_commands(undisturbed):
    mine, fault, scores, two, three = undisturbed.jobs
    assert (undisturbed.verdict, two.name, two.verdict, three.verdict) == (
        "done",
        "paths[colors=2]",
        "impossible",
        "found",
    )
    assert mine.result["cases"] == verify("dfs", "all:..6").cases + 3
    assert fault.result["counterexample"]["graph6"][0] == verify("small-dfs:3", "all:..5").counterexample.graph6[0]
    assert scores.result["scores"][0] == score("tree", "all:..5").scores[0].to_json()
    assert scores.result["scores"][1]["unused_rules"] == ["line 3: 1 -> stop"]
    witnesses = [undisturbed.folder / name for job in undisturbed.jobs for name in job.witnesses]
    assert [check(path).verdict for path in witnesses if path.suffix != ".rules"] == ["valid"] * 3
    assert json.loads((undisturbed.folder / "results.json").read_text())["jobs"][0]["versions"]["adversary"]


def test_killed_and_resumed(tmp_path, undisturbed):
    campaign, out = lay_out(tmp_path), tmp_path / "out"
    (tmp_path / "gate").touch()
    with subprocess.Popen([*COMMAND, "run", campaign, "--out", out, "--workers", "1"]) as process:
        wait_for(lambda: list(tmp_path.glob("waiting-*")))
        process.kill()
    with contextlib.closing(sqlite3.connect(out / "results.sqlite")) as database:
        assert database.execute("SELECT count(*) FROM shards").fetchone()[0] > 0
    (tmp_path / "gate").unlink()
    both = [
        subprocess.Popen([*COMMAND, "run", campaign, "--out", out, "--json"], stdout=subprocess.PIPE) for _ in range(2)
    ]
    cached = sorted({job["cached"] for job in json.loads(process.communicate()[0])["jobs"]}.pop() for process in both)
    assert cached == [False, True]
    assert essence(out) == essence(undisturbed.folder)


@pytest.mark.long
def test_on_a_cluster_that_loses_a_worker(tmp_path, undisturbed):
    campaign, elsewhere = lay_out(tmp_path), tmp_path / "elsewhere"
    elsewhere.mkdir()
    (tmp_path / "gate").touch()
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "scheduler.json",
    ]
    with contextlib.ExitStack() as stack:

        def start(*command):
            process = stack.enter_context(subprocess.Popen(command, cwd=elsewhere))
            stack.callback(process.kill)
            return process

        start(sys.executable, "-m", "dask", "scheduler", "--port", "0", *common)
        file = elsewhere / "scheduler.json"
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        workers = [
            start(sys.executable, "-m", "dask", "worker", "--no-nanny", "--nthreads", "1", *common) for _ in range(2)
        ]
        running = start(
            *COMMAND, "run", campaign, "--out", tmp_path / "out", "--scheduler", json.loads(file.read_text())["address"]
        )
        wait_for(lambda: [worker for worker in workers if (tmp_path / f"waiting-{worker.pid}").exists()])[0].kill()
        (tmp_path / "gate").unlink()
        assert running.wait(timeout=300) == 0
    assert essence(tmp_path / "out") == essence(undisturbed.folder)


def test_an_edit_reruns_its_jobs_and_only_those(tmp_path, undisturbed):
    shutil.copytree(undisturbed.folder.parent, tmp_path, dirs_exist_ok=True)

    def rerun():
        return [job.name for job in run(tmp_path / "campaign.toml", tmp_path / "out").jobs if not job.cached]

    assert rerun() == []
    (tmp_path / "stop.rules").write_text("colors: 1\n* -> stop\n")
    assert rerun() == ["scores"]
    (tmp_path / "helper.py").write_text("import adversary\ndfs = adversary.load_strategy('tree')\n")
    assert rerun() == ["mine"]
    assert load_run(tmp_path / "out").verdict.exit_code == 1
    next((tmp_path / "out" / "witnesses").glob("fault-*")).unlink()
    assert rerun() == ["fault"]


def test_an_unknown_is_retried_when_the_limits_grow(tmp_path):
    def attempt(memory):
        (tmp_path / "c.toml").write_text(
            f'[[job]]\ncommand = "verify"\nstrategy = "dfs"\ngraphs = "all:5"\nmax-memory = "{memory}"'
        )
        status, result = cli_json("run", tmp_path / "c.toml", "--out", tmp_path / "out")
        return status, result["jobs"][0]["verdict"], result["jobs"][0]["cached"]

    assert [attempt(memory) for memory in ("2K", "1K", "1G")] == [
        (3, "unknown", False),
        (3, "unknown", True),
        (0, "holds", False),
    ]


def test_a_failing_job_does_not_end_the_others(tmp_path):
    (tmp_path / "bad.py").write_text("import os\ndef raises(view):\n    1 / 0\ndef dies(view):\n    os._exit(9)\n")
    jobs = '[[job]]\ncommand = "verify"\ngraphs = "paths"\n'
    jobs += 'sweep.strategies = ["bad.py:raises", "bad.py:dies", "tree"]'
    jobs += "\nsweep.sizes = [3]"
    (tmp_path / "c.toml").write_text(jobs)
    result = run(tmp_path / "c.toml", tmp_path / "out")
    assert [job.verdict for job in result.jobs] == ["error", "error", "holds"]
    assert 'File "bad.py", line 3' in result.jobs[0].text


GOOD = '[[job]]\nname = "a"\ncommand = "verify"\nstrategy = "dfs"\ngraphs = ["all:3"]\n'


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("", "empty"),
        (GOOD[:-4], "TOML"),
        (GOOD + GOOD, "job 2.*taken"),
        (GOOD + "secnods = 3", "seconds"),
        (GOOD + 'seconds = "3"', "a number"),
        (GOOD + 'expect = "hold"', "holds"),
        (GOOD + "sweep.k = [1]", "changes nothing"),
        (GOOD + "sweep.start = []", "at least one"),
        (GOOD + "x = " + "[" * 5000, "nesting"),
        (GOOD.replace("verify", "verfy"), "verify"),
        (GOOD.replace("verify", "repair"), "needs `colors`"),
        (GOOD.replace("dfs", "gone.rules"), "no such file"),
        (GOOD.replace("dfs", "dsf"), "dfs"),
        (GOOD.replace("all:3", "al:3"), "no graph class"),
        (GOOD.replace("all:3", "-"), "standard input"),
    ],
)
def test_the_whole_file_is_checked_before_anything_starts(tmp_path, text, word):
    (tmp_path / "c.toml").write_text(text)
    with pytest.raises(InputError, match=word):
        run(tmp_path / "c.toml", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_campaign_as_people_save_it(tmp_path):
    (tmp_path / "a.toml").write_text(GOOD + "recolor = true")
    typed = (
        "My campaign\n\n"
        + GOOD.replace("job", "Job").replace("command", "COMMAND").replace('"dfs"', "\u201cdfs\u201d")
        + "Recolour = True"
    )
    (tmp_path / "b.toml").write_bytes(typed.replace("\n", "\r\n").encode("utf-16"))
    assert read_campaign(tmp_path / "a.toml").jobs == read_campaign(tmp_path / "b.toml").jobs


def test_version_1_still_opens(tmp_path):
    shutil.copytree(SAMPLES / "results-v1", tmp_path / "out")
    jobs = load_run(tmp_path / "out").jobs
    assert [job.verdict for job in jobs] == ["refuted", "found", "found", "done"]
    assert check(tmp_path / "out" / jobs[0].witnesses[0]).verdict == "valid"
    assert cli("run", SAMPLES / "campaign-v1.toml", "--out", tmp_path / "out").returncode == 0


@pytest.mark.parametrize(
    "name",
    [
        "paper",
        "open-write-once",
        long("atlas"),
        long("atlas-more"),
        long("memory"),
        long("any-memory"),
        long("open-classes"),
        long("open-recolor"),
        "open-two-colors",
    ],
)
def test_the_shipped_campaigns_are_valid_and_their_witnesses_check(name, monkeypatch):
    monkeypatch.chdir(ROOT / "experiments")  # a result names its grammar as the campaign does
    with monkeypatch.context() as reading:  # that only asks whether geng is there
        reading.setattr("games.classes.enumeration.find_geng", lambda: "geng")
        jobs = read_campaign(ROOT / "experiments" / f"{name}.toml").jobs
    folder = ROOT / "experiments" / "results" / name
    stored = json.loads((folder / "results.json").read_text())["jobs"]
    assert [job.name for job in jobs] == [job["name"] for job in stored]
    for job in stored:
        assert not job["mismatches"]
        for path in (folder / witness for witness in job["witnesses"]):
            if path.suffix == ".rules":
                on, near_miss = job["result"]["on"], job["command"] == "synth" and job["verdict"] == "unknown"
                reach = job["result"]["beyond"]["held_up_to"] if near_miss else 7
                reach = reach if find_geng() else min(reach, CATALOG_SIZE)
                assert verify(path, on.split() if ":" in on else f"{on}:..{reach}").verdict == "holds"
            elif path.exists() and path.stat().st_size < 20_000:
                assert check(path).verdict == "valid"
