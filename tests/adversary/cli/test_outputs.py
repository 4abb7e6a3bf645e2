"""Where results are written: never over something that is needed, and at home for `~`."""

import os
import shutil

import pytest
from support import SAMPLES, cli

import adversary
from adversary import InputError

RULES = "colors: 1\n* -> stop\n"
FILES = {
    "m.rules": RULES,
    "g.txt": "a b\nb c\n",
    "mine.py": "import helper\nmine = helper.mine\n",
    "helper.py": "from adversary import STOP\nopen('table.txt').close()\ndef mine(view): return STOP\n",
    "shell.py": "import subprocess\nsubprocess.run(['sh', 'prog.sh'])\nmine = print\n",
    "prog.sh": "true",
    "table.txt": "learned",
    "out-2.json": RULES,
    "d/lower.proof": "a b\n",
    "d/results.csv": "source,target\na,b\n",
    "c.toml": '[[job]]\ncommand = "verify"\nstrategy = "dfs"\ngraphs = "d/results.csv"\n',
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in ("d", "home"):
        (tmp_path / name).mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.json").symlink_to("m.rules")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    return tmp_path


@pytest.mark.parametrize(
    "line",
    [
        "verify m.rules all:..3 --save m.rules",
        "hunt m.rules all:..3 --save d/../link.json",
        "play dfs g.txt --save ./g.txt",
        "verify m.rules - --save g.txt",
        "prove mine.py:mine paths --save mine.py",
        "verify mine.py:mine all:3 --save helper.py",
        "verify mine.py:mine all:3 --save table.txt",
        "verify shell.py:mine all:3 --save prog.sh",
        "verify m.rules all:3 --save helper.py",
        "score dfs out-2.json --on all:3 --save out.json",
        "synth all:3 --colors 1 --sketch m.rules --out m.rules",
        "repair m.rules all:3 --colors 1 --proof m.rules",
        "bound d/lower.proof --out d",
        "run c.toml --out d",
    ],
)
def test_an_output_may_not_destroy_an_input(folder, line):
    with open("g.txt") as stdin:
        done = cli(*line.split(), stdin=stdin)
    assert (done.returncode, done.stdout, "would destroy" in done.stderr) == (2, "", True)
    assert {name: (folder / name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(("second", "cause"), [("d/../x", "would both write"), ("x/y", "needs as a folder")])
def test_an_output_may_not_destroy_another(folder, second, cause):
    done = cli("synth", "trees", "--colors", 3, "--out", "x", "--theorem", second)
    assert (done.returncode, cause in done.stderr, os.path.exists("x")) == (2, True, False)


def test_an_earlier_output_is_replaced(folder):
    assert cli("verify", "m.rules", "g.txt", "--save", "table.txt").returncode == 1
    assert adversary.check("table.txt").verdict == "valid"


def test_show_keeps_its_source(folder):
    shutil.copy(SAMPLES / "counterexample-v1.json", "play.svg")
    shutil.copytree(SAMPLES / "results-v1", "run")
    for source, out in ("play.svg", "play.svg"), ("run", "run/witnesses/scores-b62d5dfcc3-longest-1.json"):
        with pytest.raises(InputError, match="would destroy"):
            adversary.show(source, out)
        assert adversary.check(out).verdict == "valid"


def test_a_tilde_is_the_home_folder(folder):
    adversary.parse_rules(RULES).save("~/m.rules")
    (folder / "home" / "g.txt").write_text(FILES["g.txt"])
    (folder / "home" / "s.py").write_text(FILES["helper.py"])
    assert cli("verify", "~/m.rules", "~/g.txt", "--save=~/lost.json").returncode == 1
    adversary.verify("~/s.py:mine", "~/g.txt").counterexample.save("~/new/lost.json")
    adversary.show("~/new/lost.json", "~/lost.svg")
    (folder / "home" / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "~/m.rules"\ngraphs = "~/g.txt"')
    assert adversary.run("~/c.toml", "~/run", workers=1).jobs[0].verdict == "refuted"
    assert (adversary.check("~/lost.json").verdict, len(adversary.load_run("~/run").jobs)) == ("valid", 1)
    assert (folder / "home" / "lost.svg").exists() and not (folder / "~").exists()


def test_a_folder_that_is_really_called_tilde(folder):
    adversary.parse_rules(RULES).save("./~/old.rules")
    assert (folder / "~" / "old.rules").exists() and adversary.load_strategy("~/old.rules").colors == 1
    with pytest.raises(InputError, match="home folder ~nobody-at-all is unknown"):
        adversary.parse_rules(RULES).save("~nobody-at-all/m.rules")


def test_a_campaign_gives_a_notice_once(folder):
    (folder / "m.rules").write_text(f"My title\n{RULES}# a long\u2028comment\n")
    (folder / "c.toml").write_text(
        '[[job]]\ncommand = "verify"\nstrategy = "m.rules"\ngraphs = "all"\nsweep.sizes = [2, 3]'
    )
    notices = cli("run", "c.toml", "--out", "out").stderr.splitlines()
    assert [notice.partition(":")[0] for notice in notices] == ["m.rules, line 1", "m.rules, line 4"]
