"""Every console block and Python block in the docs is run, and every line of output that they show is there.

`...` in shown output stands for any text. A block with a title is saved as that file. A command that ends in
`&` runs until its page is done. Blocks marked `sh` are the long runs, `serve`, and the README's two make commands.
"""

import contextlib
import os
import re
import shlex
import signal
import socket
import subprocess
import sys

import pytest
from support import ROOT, SAMPLES, cli, long

import adversary

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def run_console(text, folder, background):
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        line, *shown = entry.strip().split("\n")
        command = [sys.executable, "-m", *shlex.split(line.removesuffix("&"))]
        if line.endswith("&"):
            process = background.enter_context(subprocess.Popen(command, cwd=folder, start_new_session=True))
            background.callback(os.killpg, process.pid, signal.SIGKILL)
            continue
        if command[2] in ("pdflatex", "make"):
            done = subprocess.run(command[2:], cwd=folder, capture_output=True, text=True, check=True)
        else:
            assert command[2] == "adversary"
            done = cli(*command[3:], cwd=folder)
        assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
        printed = iter(done.stdout.split("\n"))
        for expected in shown:
            pattern = ".*".join(re.escape(part.strip()) for part in expected.split("..." if expected else "\n"))
            assert any(re.fullmatch(pattern, actual.strip()) for actual in printed), (
                f"{expected}\nis not in\n{done.stdout}"
            )


SLOW = ("tutorial-synthesis.md", "tutorial-hunting.md", "tutorial-campaigns.md", "tutorial-paper.md")
WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|python)\n", page.read_text())]


def marked(page):
    if page.name == "coq.md":
        return pytest.param(page, marks=[pytest.mark.coq, pytest.mark.long])
    return long(page) if page.name in SLOW else page


@pytest.mark.parametrize("page", list(map(marked, WITH_EXAMPLES)), ids=lambda page: page.name)
def test_examples(page, tmp_path):
    with contextlib.ExitStack() as background:
        for language, title, text in BLOCK.findall(page.read_text().replace("8786", free_port())):
            if title:
                (tmp_path / title).write_text(text)
            elif language == "console":
                run_console(text, tmp_path, background)
            elif language == "python":
                done = subprocess.run([sys.executable, "-c", text], cwd=tmp_path, capture_output=True, text=True)
                assert done.returncode == 0, done.stderr


@pytest.mark.skipif(not (ROOT / ".venv" / "installed").exists(), reason="runs under `make test`")
def test_make_demo():
    done = subprocess.run(["make", "-o", ".venv/installed", "demo"], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "premature-stop" in done.stdout) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or re.search(
            f"^#+ {anchor.replace('-', '[ -]')}$", target.read_text(), re.MULTILINE | re.IGNORECASE
        )


def test_the_manual_prints_the_statement_of_the_game():
    (game,) = ROOT.glob("adversary/checkers/coq/theories/*/Game.v")
    assert f"```coq\n{game.read_text()}```" in (ROOT / "docs" / "coq.md").read_text()


def test_the_picture_is_the_products_own(tmp_path):
    adversary.show(SAMPLES / "counterexample-v1.json", tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text() == (ROOT / "docs" / "counterexample.svg").read_text()


def test_every_public_name_exists_and_is_in_the_reference():
    text = (ROOT / "docs" / "reference.md").read_text()
    assert [name for name in adversary.__all__ if f"`{name}" not in text or not hasattr(adversary, name)] == []
