"""A strategy that hangs, and a signal, end a command with what it has."""

import concurrent.futures
import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from decimal import Decimal
from fractions import Fraction

import numpy as np
import psutil
import pytest
from support import COMMAND, cli_json, needs_geng, wait_for

from adversary import STOP, InputError, Strategy, View, hunt, load_strategy, play, prove, repair, run, score, verify
from adversary.base.runtime import budget, watchdog

FIRST_VIEW = "View(color=0, neighbors=(0"


@pytest.fixture(autouse=True)
def short_grace(monkeypatch):
    monkeypatch.setattr(watchdog, "_GRACE", 0.1)
    monkeypatch.setattr(watchdog, "_INTERVAL", 0.02)
    monkeypatch.setattr(watchdog, "_BETWEEN_TRIES", 0.05)


def spins(view):
    while True:
        pass


def sleeps(view):
    time.sleep(1000)


def reads(view):
    os.read(os.pipe()[0], 1)


def swallows(view):
    while True:
        try:  # noqa: SIM105
            time.sleep(1000)
        except BaseException:
            pass


def answers_anyway(view):
    with contextlib.suppress(BaseException):
        spins(view)
    return STOP


class Own(Strategy):
    name = "own"

    def explain(self, view):
        answers_anyway(view)
        return load_strategy("tree").explain(View(1, [1]))


@pytest.mark.parametrize("strategy", [spins, sleeps, reads, swallows, answers_anyway, Own()])
def test_a_strategy_that_hangs_is_ended(strategy):
    result = verify(strategy, "paths:2", engine="plain", seconds=0.2)
    assert (result.verdict, sys.getprofile()) == ("unknown", None)
    assert result.limit.endswith("hung: it did not return for View(color=0, neighbors=(0,))")


@pytest.mark.parametrize("strategy", [spins, answers_anyway])
def test_also_on_another_thread(strategy):
    with concurrent.futures.ThreadPoolExecutor() as threads:
        assert FIRST_VIEW in threads.submit(play, strategy, "paths:2", seconds=0.2).result().limit


@pytest.mark.parametrize(
    "search",
    [
        lambda f, **limit: verify(f, "all:2..4", engine="compiled", workers=2, **limit),
        lambda f, **limit: verify(f, "all:2..4", engine="symbolic", **limit),
        lambda f, **limit: score(f, "all:2..4", workers=2, **limit),
        lambda f, **limit: hunt(f, "all:2..20", **limit),
        lambda f, **limit: prove(f, "cycles", **limit),
        lambda f, **limit: repair(f, "paths:3", 3, **limit),
    ],
)
def test_in_every_search(search):
    search("tree", seconds=200)  # compiles
    assert "hung: it did not return for View(color=0" in search(sleeps, seconds=0.5).limit
    assert load_strategy(lambda view: STOP).explain(View(0, [])).action is STOP  # which is profiled


def test_a_file_that_hangs_while_loading_spends_the_budget(tmp_path):
    (tmp_path / "s.py").write_text("import time\ntime.sleep(1000)")
    limited = budget.Budget(0.1)
    assert limited.loaded(f"{tmp_path}/s.py:f").name.endswith("s.py:f")
    with limited.running():
        limited.check()
    assert limited.limit.endswith("s.py did not finish loading")


def test_a_strategy_that_is_merely_at_work_is_not_blamed(monkeypatch):
    monkeypatch.setattr(watchdog, "_GRACE", 30)
    dfs = load_strategy("dfs")
    result = verify(lambda view: time.sleep(0.03) or dfs(view), "all:..8", engine="plain", seconds=0.2)
    assert result.limit == "the time limit of 0.2 s was reached"


STUBBORN = """
import subprocess, time
def f(view):
    subprocess.Popen(["sleep", "1000"])
    while True:
        try:
            while True:
                try:
                    time.sleep(1000)
                except BaseException:
                    pass
        except BaseException:
            pass
"""


def test_the_command_line_and_campaigns_end_what_yields_to_nothing(tmp_path):
    (tmp_path / "s.py").write_text(STUBBORN)
    (tmp_path / "slow.py").write_text("while True: pass")
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:f"\ngraphs = "all:3"\nseconds = 1')
    with concurrent.futures.ThreadPoolExecutor() as threads:
        stubborn, loading = (
            threads.submit(cli_json, "play", spec, "paths:2", "--seconds", 1, cwd=tmp_path)
            for spec in ("s.py:f", "slow.py:f")
        )
        job = run(tmp_path / "c.toml", tmp_path / "out").jobs[0]
    assert (job.verdict, FIRST_VIEW in job.result["limit"]) == ("unknown", True)
    assert (stubborn.result()[0], FIRST_VIEW in stubborn.result()[1]["limit"]) == (3, True)
    assert (loading.result()[0], "slow.py did not finish loading" in loading.result()[1]["limit"]) == (3, True)


# A signal is sent from within, so that it comes at a known point: once one color is refuted, and at each saving.
SIGNALED = """
import os, signal, sys
from adversary import cli
from adversary.synthesis.fewest_colors import palettes
number, search, sync = getattr(signal, sys.argv.pop(1)), palettes.SetPalettes.run, os.fsync

def run(self, **options):
    search(self, **options)
    os.killpg(0, number)

def fsync(file):
    os.killpg(0, number)
    sync(file)

palettes.SetPalettes.run, os.fsync = run, fsync
cli.main()
"""


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGXCPU"])
def test_bound_saves_what_it_has_however_many_signals_come(tmp_path, name):
    command = [sys.executable, "-c", SIGNALED, name, "bound", "paths:..3", "--out", tmp_path, "--json"]
    done = subprocess.run(command, capture_output=True, start_new_session=True)
    assert json.loads(done.stdout)["verdict"] == "found", done.stderr
    assert {file.suffix for file in tmp_path.iterdir()} >= {".proof", ".rules"}


def is_gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_campaign_leaves_no_process_and_an_ignored_signal_stays_so(tmp_path):
    (tmp_path / "s.py").write_text("import os\nf = lambda view: os.system('touch began; sleep 1000')")
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:f"\ngraphs = "all:3"')
    command = ["nohup", *COMMAND, "run", "c.toml", "--out", "out", "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        wait_for((tmp_path / "began").exists)
        started = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGHUP)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3)
        process.terminate()
        assert (json.load(process.stdout)["limit"], process.wait()) == ("interrupted", 3)
    assert wait_for(lambda: all(map(is_gone, started)), seconds=30)


def test_serve_ends_on_sigterm():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "serve", "--port", "0", "--no-browser"], **pipes) as process:
        process.stdout.readline()
        process.terminate()
        assert (b"Traceback" in process.stderr.read(), process.wait()) == (False, 0)


WITHOUT_POSIX = """
import os, select, selectors, signal, subprocess, sys
import multiprocessing.reduction, psutil, typer
for module, names in [
    (signal, "SIGKILL SIGHUP SIGXCPU SIGUSR1 SIGUSR2 SIGALRM SIGURG SIGPIPE setitimer pthread_kill pthread_sigmask"),
    (os, "fork register_at_fork killpg setpgid getsid waitid sched_getaffinity"),
    (select, "select poll epoll"),
    (selectors, "DefaultSelector"),
]:
    for name in names.split():
        vars(module).pop(name, None)
sys.modules["fcntl"] = sys.modules["resource"] = None

def refuse(self, command, *, process_group=None, start_new_session=False, real=subprocess.Popen.__init__, **options):
    assert process_group is None and not start_new_session and command[0] != "/bin/sh"
    real(self, command, **options)

subprocess.Popen.__init__, subprocess.Popen.kill = refuse, subprocess.Popen.terminate  # as on Windows
from adversary import cli
cli.main()
"""


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        pytest.param("graphs bipartite:9", '"graphs": 730', marks=needs_geng),
        ("play s.py:spins paths:2 --seconds 0.5", FIRST_VIEW),
        ("run c.toml --out out", "its worker died twice"),
    ],
)
def test_without_the_names_that_windows_lacks(tmp_path, arguments, expected):
    (tmp_path / "s.py").write_text("import os\ndies = lambda view: os._exit(1)\ndef spins(view):\n    while True: pass")
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:dies"\ngraphs = "all:3"')
    command = [sys.executable, "-c", WITHOUT_POSIX, *arguments.split(), "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert expected in done.stdout, done.stderr


class OnlyConverts:
    def __float__(self):
        return 2.0


@pytest.mark.parametrize("two", [np.int8(2), np.float32(2), Fraction(4, 2), Decimal("2"), OnlyConverts()])
def test_limits_are_numbers_of_any_kind(two):
    assert (budget.parse_seconds(two), budget.parse_memory(two)) == (2, 2)


@pytest.mark.parametrize("value", [True, np.True_, "2", np.str_("2"), 2j, np.complex64(2), Decimal("sNaN"), -(10**999)])
def test_what_is_no_number_of_seconds(value):
    with pytest.raises(InputError, match="seconds is"):
        budget.parse_seconds(value)


def test_without_a_cache_trying_again_is_not_advised(monkeypatch):
    monkeypatch.setattr(budget.uncached, "is_set", lambda: True)
    assert "NUMBA_CACHE_DIR" in (text := budget.time_limit(2, 1)) and "try again" not in text


LAZY = """
import os, time
from adversary import load_strategy
TABLE = []
def mine(view):
    if not TABLE:
        TABLE.append(lambda view: None)
        time.sleep(0 if os.path.exists("quick") else 1000)
        TABLE[0] = load_strategy("dfs")
    return TABLE[0](view)
"""


def test_what_a_broken_off_call_left_half_built_is_not_used_in_silence(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lazy.py").write_text(LAZY)
    exec(LAZY, script := {})
    loaded = load_strategy("lazy.py:mine")
    assert [verify(given, "paths:3", seconds=0.1).verdict for given in (loaded, script["mine"])] == ["unknown"] * 2
    (tmp_path / "quick").touch()
    assert (verify(loaded, "paths:3").verdict, caplog.text) == ("holds", "")
    verify(script["mine"], "paths:3")
    assert "broken off" in caplog.text


def test_sigterm_ends_compiled_code_that_never_returns(tmp_path):
    (tmp_path / "s.py").write_text("def big(view):\n    print(flush=True)\n    return sum(range(10**15))\n")
    with subprocess.Popen([*COMMAND, "verify", "s.py:big", "paths:3"], cwd=tmp_path, stderr=subprocess.PIPE) as process:
        try:
            process.stderr.readline()
            wait_for(lambda: psutil.Process(process.pid).cpu_times().user > 1.5)
            process.terminate()
            assert process.wait(60) == -signal.SIGKILL
        finally:
            process.kill()
