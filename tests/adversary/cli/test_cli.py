import os
import pty
import subprocess
import sys

import pytest
from support import COMMAND, cli, cli_json, needs_geng

from games.classes.enumeration import find_geng

MINE = """
from adversary import STOP, Move
from helper import FIRST

def mine(view):
    print("thinking")
    if 0 in view.neighbors:
        return Move(paint=view.color or FIRST, to=0)
    return STOP
"""


def test_the_three_verdicts_and_their_exit_codes():
    status, holds = cli_json("verify", "dfs", "all:..5")
    assert (status, holds["verdict"], holds["graphs"], holds["cases"], holds["counterexample"]) == (
        0,
        "holds",
        31,
        138,
        None,
    )
    status, refuted = cli_json("verify", "tree", "all:3", "--all")
    assert (status, refuted["failing_cases"]) == (1, 3)
    assert {"graph6", "start", "failure", "walk", "loop_from"} <= set(refuted["counterexample"])
    status, unknown = cli_json("verify", "dfs", "grids:100", "--seconds", "0.2")
    assert (status, unknown["verdict"]) == (3, "unknown")


def test_save_and_check(tmp_path):
    done = cli("verify", "square-path-printed", "square-paths:..9", "--save", tmp_path / "lost.json")
    assert done.returncode == 1
    assert "never visits 4, 5" in done.stdout
    assert cli("check", tmp_path / "lost.json").stdout.startswith("valid")


@needs_geng
def test_graphs_from_standard_input():
    codes = subprocess.run([find_geng(), "-cq", "7"], capture_output=True, text=True).stdout
    status, result = cli_json("verify", "general6", "-", input=codes)
    assert (status, result["graphs"]) == (0, 853)


def test_a_users_file_named_like_our_package(tmp_path):
    (tmp_path / "strategies.py").write_text(MINE)
    (tmp_path / "helper.py").write_text("FIRST = 1")
    (tmp_path / "games.py").write_text("")
    status, result = cli_json("verify", "strategies.py:mine", "trees:..8", cwd=tmp_path)
    assert (status, result["counterexample"]["answers"][0]["rule"]) == (1, "line 8")
    script = "from strategies import mine; import adversary as a; "
    script += "print(a.verify(mine, 'paths:3', engine='compiled').verdict)"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True).stdout.endswith(
        "refuted\n"
    )


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        ("verify dsf all:3", "dfs"),
        ("verify dfs al:3", "all"),
        ("verify dfs all:5..3", "empty"),
        ("verify dfs g6:C?", "connected"),
        ("verify bad.rules all:3", "bad.rules, line 2"),
        ("verify dfs all:3 --start 7", "no vertex"),
        ("verify dfs all:3 --max-memory lots", "2G"),
        ("verify dfs all:3 --workers 0", "workers"),
        ("verify dfs all:3 --seconds nan", "seconds"),
        ("verify dfs all:3 --save .", "folder"),
        ("verify dfs -", "empty"),
        ("check bad.rules", "witness"),
    ],
)
def test_bad_input_exits_2_without_a_traceback(tmp_path, arguments, word):
    (tmp_path / "bad.rules").write_text("colors: 2\nblank -> 3 0")
    done = cli(*arguments.split(), cwd=tmp_path, input="")
    assert (done.returncode, done.stdout) == (2, "")
    assert word in done.stderr
    assert "Traceback" not in done.stderr


def test_graphs_and_list():
    assert cli("graphs", "all:..3").stdout.split() == ["@", "A_", "BW", "Bw"]
    _, names = cli_json("list")
    assert "small-dfs:K" in [entry["name"] for entry in names["strategies"]]


def test_small_jobs_import_nothing_heavy():
    script = "import sys, adversary; adversary.verify('dfs', 'all:..6'); "
    script += "print({'numba', 'numpy', 'networkx', 'ortools'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "verify", "dfs", "grids:100", "--seconds", "3"],
        stdout=subprocess.PIPE,
        stderr=theirs,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(theirs)
    seen = b""
    while b"states" not in seen:
        seen += os.read(ours, 4096)
    process.kill()
    assert b"states" not in process.communicate()[0]
    os.close(ours)
