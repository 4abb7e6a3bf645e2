"""A strategy file runs the user's own code: not another file's, not yesterday's, and not ours."""

import os
import subprocess
import sys
import types

import pytest
from support import ROOT, cli_json

from adversary import STOP, InputError, load_strategy, run, score, verify

# Of one length, so that cached bytecode cannot tell them apart.
HELPER = "import adversary\nchosen = adversary.load_strategy({})\nplay = lambda view: chosen(view)\n"
GOOD, BAD = HELPER.format("'dfs' "), HELPER.format("'tree'")
HERE = "import importlib.util, os, site, sys\nhere = os.path.dirname(__file__)\n"
BY_PATH = """
if "helper" not in sys.modules:
    spec = importlib.util.spec_from_file_location("helper", here + "/lib/helper.py")
    sys.modules["helper"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
def f(view):
    import helper
    return helper.play(view)
"""
SECOND = """
os.makedirs(here + "/old", exist_ok=True)
open(here + "/old/helper.py", "w").close()
sys.path.insert(0, here + "/old")
import helper
del sys.modules["helper"]
sys.path[0] = here + "/lib"
from helper import play as f
"""
NESTED = """
import adversary
with open(here + "/inner.py", "w") as file:
    file.write("from helper import play")
inner = adversary.load_strategy(here + "/inner.py:play")
f = lambda view: inner(view)
"""
ON_A_THREAD = """
import concurrent.futures, pathlib
exec(concurrent.futures.ThreadPoolExecutor().submit(pathlib.Path(here, "helper.txt").read_text).result())
f = play
"""
WAYS = {
    "at the top": ("helper.py", "from helper import play as f"),
    "late": ("helper.py", "def f(view):\n    import helper\n    return helper.play(view)"),
    "by name": ("helper.py", "f = importlib.import_module('helper').play"),
    "late by name": ("helper.py", "def f(view):\n    return importlib.import_module('help' + 'er').play(view)"),
    "by __import__": ("helper.py", "def f(view):\n    return __import__('helper').play(view)"),
    "from a bare folder": ("lib/helper.py", "import lib.helper\nf = lib.helper.play"),
    "from an added folder": ("lib/helper.py", "sys.path.append(here + '/lib')\nfrom helper import play as f"),
    "from a folder above": ("../lib/helper.py", "sys.path += [here + '/../lib']\nfrom helper import play as f"),
    "from a site folder": ("lib/helper.py", "site.addsitedir(here + '/lib')\nfrom helper import play as f"),
    "by path": ("lib/helper.py", BY_PATH),
    "by runpy": ("helper.py", "import runpy\nf = runpy.run_module('helper')['play']"),
    "by pickle": ("helper.py", "import pickle\ndef f(view):\n    return pickle.loads(b'chelper\\nplay\\n.')(view)"),
    "as a resource": (
        "lib/a.py",
        "import importlib.resources as r\nexec((r.files('lib') / 'a.py').read_text())\nf = play",
    ),
    "after another": ("lib/helper.py", SECOND),
    "in a nested file": ("helper.py", NESTED),
    "on a thread": ("helper.txt", ON_A_THREAD),
    "named strategies": ("strategies.py", "from strategies import play as f"),
    "named games": ("games.py", "def f(view):\n    import games\n    return games.play(view)"),
    "named as one of ours": ("games/rules.py", "from games.rules import play as f"),
    "as data": (
        "helper.txt",
        "def f(view):\n    exec(open(here + '/helper.txt').read(), d := {})\n    return d['play'](view)",
    ),
}
ways = pytest.mark.parametrize("way", WAYS)


def lay_out(folder, way, helper):
    name, source = WAYS[way]
    file = folder / "own" / name
    (folder / "own").mkdir(parents=True, exist_ok=True)
    file.parent.mkdir(exist_ok=True)
    file.write_text(helper)
    os.utime(file, (1e9, 1e9))
    (folder / "own" / "s.py").write_text(HERE + source)
    return f"{folder}/own/s.py:f"


@ways
def test_two_files_each_get_their_own_helper(tmp_path, way):
    specs, path = [lay_out(tmp_path / "good", way, GOOD), lay_out(tmp_path / "bad", way, BAD)], list(sys.path)
    assert [(row.strategy, row.won) for row in score(specs, "all:3").scores] == [(specs[0], 6), (specs[1], 3)]
    assert (sys.path, "helper" in sys.modules) == (path, False)


@ways
def test_an_edited_helper_is_read_anew(tmp_path, way):
    verdicts = [verify(lay_out(tmp_path, way, helper), "all:3").verdict for helper in (GOOD, BAD)]
    assert verdicts == ["holds", "refuted"]


@pytest.mark.long
def test_a_campaign_reruns_after_any_edit_and_only_then(tmp_path):
    jobs = [
        f'[[job]]\nname = "{way}"\ncommand = "verify"\nstrategy = "{way}/own/s.py:f"\ngraphs = "all:3"\n'
        for way in WAYS
    ]
    (tmp_path / "c.toml").write_text("".join(jobs))
    for helper, expected in [(GOOD, ("holds", False)), (GOOD, ("holds", True)), (BAD, ("refuted", False))]:
        for way in WAYS:
            lay_out(tmp_path / way, way, helper)
        jobs = run(tmp_path / "c.toml", tmp_path / "out", workers=1).jobs
        assert {job.name: (job.verdict, job.cached) for job in jobs} == dict.fromkeys(WAYS, expected)


def test_a_module_that_appears_in_front_of_a_late_one_reruns_the_job(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "helper.py").write_text(GOOD)
    (tmp_path / "s.py").write_text(HERE + "sys.path.append(here + '/lib')\n" + WAYS["late by name"][1])
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:f"\ngraphs = "all:3"')
    assert run(tmp_path / "c.toml", tmp_path / "out").jobs[0].verdict == "holds"
    (tmp_path / "helper.py").write_text(BAD)
    assert run(tmp_path / "c.toml", tmp_path / "out").jobs[0].verdict == "refuted"


@pytest.mark.parametrize("way", ["late", "by pickle"])
def test_the_scripts_own_module_of_that_name_is_neither_used_nor_lost(tmp_path, monkeypatch, way):
    monkeypatch.setitem(sys.modules, "helper", ours := types.ModuleType("helper"))
    ours.__file__, ours.play = str(tmp_path / "helper.py"), load_strategy("dfs")
    assert verify(lay_out(tmp_path, way, BAD), "all:3").verdict == "refuted"
    assert sys.modules["helper"] is ours


def test_a_package_with_compiled_code_is_never_taken_for_another(tmp_path):
    for side, helper in (("good", GOOD), ("bad", BAD)):
        (tmp_path / side / "lab").mkdir(parents=True)
        for name, text in (("lab/__init__.py", helper), ("lab/fast.so", ""), ("s.py", "from lab import play")):
            (tmp_path / side / name).write_text(text)
    status, result = cli_json("score", "good/s.py:play", "bad/s.py:play", "--on", "all:3", cwd=tmp_path)
    assert (status, "another lab" in result["error"]) == (2, True)


def test_a_helpers_own_numba_cache_stays_usable(tmp_path):
    (tmp_path / "fast.py").write_text("import numba\n@numba.njit(cache=True)\ndef one():\n    return 1")
    (tmp_path / "s.py").write_text("import adversary, fast\nf = lambda view: fast.one() and adversary.STOP")
    assert verify(f"{tmp_path}/s.py:f", "all:1").verdict == verify(f"{tmp_path}/s.py:f", "all:1").verdict == "holds"
    assert subprocess.run([sys.executable, "-c", "import fast; fast.one()"], cwd=tmp_path).returncode == 0


def test_a_link_on_the_path_that_is_pointed_elsewhere_reruns_the_job(tmp_path):
    (tmp_path / "s.py").write_text(HERE + "sys.path.append(os.path.realpath(here + '/now'))\n" + WAYS["late"][1])
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:f"\ngraphs = "all:3"')
    for verdict, helper in (("holds", GOOD), ("refuted", BAD)):
        (tmp_path / verdict).mkdir()
        (tmp_path / verdict / "helper.py").write_text(helper)
        (tmp_path / "now").unlink(missing_ok=True)
        (tmp_path / "now").symlink_to(verdict)
        assert run(tmp_path / "c.toml", tmp_path / "out").jobs[0].verdict == verdict


def test_a_strategy_may_list_its_folder_and_keep_a_counter(tmp_path):
    counting = "os.listdir(here)\nn = int(open(here + '/n').read())\n"
    counting += "with open(here + '/n', 'w') as file:\n    file.write(str(n + 1))\n"
    (tmp_path / "n").write_text("0")
    (tmp_path / "s.py").write_text(HERE + counting + GOOD)
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "s.py:play"\ngraphs = "all:3"')
    assert run(tmp_path / "c.toml", tmp_path / "out").jobs[0].verdict == "holds"


def test_a_clashing_module_that_the_script_does_not_use_does_no_harm(tmp_path):
    (tmp_path / "strategies").mkdir()
    (tmp_path / "strategies" / "base.py").write_text("")
    script = "import adversary; print(adversary.score('dfs', 'all:3').verdict)"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True).stdout == b"done\n"


def test_packages_with_relative_imports_and_dataclasses(tmp_path):
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "__init__.py").write_text("from .inner import play")
    (tmp_path / "lab" / "inner.py").write_text(
        "from __future__ import annotations\nimport dataclasses\n@dataclasses.dataclass\nclass A:\n    b: int\n" + GOOD
    )
    (tmp_path / "s.py").write_text("import lab.inner, networkx\nassert lab.play is lab.inner.play\nf = lab.play")
    assert verify(f"{tmp_path}/s.py:f", "all:3").verdict == "holds"
    (tmp_path / "s.py").write_text("import lab.gone")
    with pytest.raises(InputError, match=r"line 1.*\n.*\nModuleNotFoundError: No module named 'lab.gone'"):
        load_strategy(f"{tmp_path}/s.py:f")


def test_functions_of_one_name_are_numbered():
    assert [row.strategy for row in score([lambda view: STOP, lambda view: None, "dfs"], "all:2").scores] == [
        "<lambda> (1)",
        "<lambda> (2)",
        "dfs",
    ]


def test_the_command_line_beside_a_folder_that_shares_a_module_name_with_ours(tmp_path):
    lay_out(tmp_path, "named as one of ours", BAD)
    status, result = cli_json("verify", "s.py:f", "all:3", cwd=tmp_path / "own")
    assert (status, result["verdict"]) == (1, "refuted")


@pytest.mark.parametrize("package", ["games", "strategies"])
@pytest.mark.parametrize("first", ["import adversary", "pass"])
@pytest.mark.parametrize("regular", [True, False])
@pytest.mark.parametrize("module", ["mine", "rules"])
def test_a_scripts_folder_works_or_is_named_as_a_clash(tmp_path, package, first, regular, module):
    (tmp_path / package).mkdir()
    (tmp_path / package / f"{module}.py").write_text("MINE = True")
    if regular:
        (tmp_path / package / "__init__.py").write_text("sets = catalog = None")
    script = (
        f"{first}; from {package}.{module} import MINE; import adversary as a; print(a.hunt('dfs', 'all:3').verdict)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONPATH": ROOT},
    )
    if module == "mine" and (regular or first != "pass"):
        assert done.stdout == "holds\n", done.stderr
    else:
        assert f"{tmp_path / package}" in done.stderr and "clashes with" in done.stderr
