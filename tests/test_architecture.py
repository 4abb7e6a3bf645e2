"""The layers are those that docs/architecture.md draws, and the recipe for a command in CONTRIBUTING.md works."""

import ast
import collections
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from support import ROOT

PAGE = (ROOT / "docs" / "architecture.md").read_text()
FILES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for package in ("adversary", "games", "strategies")
    for file in (ROOT / package).rglob("*.py")
}


def imported_by(file):
    """Also within functions, and under TYPE_CHECKING."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (name if (name := f"{node.module}.{a.name}") in FILES else node.module for a in node.names)


IMPORTS = nx.DiGraph((name, other) for name, file in FILES.items() for other in imported_by(file) if other in FILES)


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [("games", {"strategies", "adversary"}), ("strategies", {"adversary"}), ("experiments", {"games", "strategies"})],
)
def test_imports_run_one_way(package, forbidden):
    modules = [module for file in (ROOT / package).rglob("*.py") for module in imported_by(file)]
    assert not forbidden & {module.partition(".")[0] for module in modules}


def test_no_modules_import_each_other_in_a_circle():
    assert list(nx.simple_cycles(IMPORTS)) == []


@pytest.mark.parametrize(("picture", "folder"), [(0, "adversary."), (1, "adversary.synthesis.")])
def test_each_row_imports_only_from_the_rows_below_it(picture, folder):
    rows = re.findall(r"```text\n(.*?)```", PAGE, re.DOTALL)[picture].splitlines()
    height = {name: -number for number, row in enumerate(rows) for name in re.findall(r"(?:^|  )(\w+)(?:/|\.py)", row)}
    inner = [name for name in FILES if name.startswith(folder) and name != "adversary.__main__"]
    steps = {tuple(name.removeprefix(folder).split(".")[0] for name in edge) for edge in IMPORTS.subgraph(inner).edges}
    assert steps and [(a, b) for a, b in steps if a != b and height[a] <= height[b]] == []


def test_the_plan_stays_small_and_its_names_distinct():
    folders = [file.parent for name, file in FILES.items() if name.startswith("adversary") and file.stem == "__init__"]
    assert sum(folder.parent == ROOT / "adversary" for folder in folders) <= 9
    assert [folder for folder in folders if sum(file.is_file() for file in folder.iterdir()) > 18] == []
    names = {name.rpartition(".")[2] for name in FILES if name.startswith("adversary.")}
    stems = collections.Counter(re.sub("(e|y|s|es|ing|er|ers|is|ize|izer|ication)$", "", name) for name in names)
    assert [stem for stem, count in stems.items() if count > 1] == []
    classes = collections.Counter(re.findall(r"(?m)^class (\w+)", "".join(map(Path.read_text, FILES.values()))))
    assert [name for name, count in classes.items() if count > 1] == ["Position"]  # of the prover and of its checker


def test_nothing_is_taken_from_a_package_that_may_be_the_users():
    files = (ROOT / "adversary").rglob("*.py")
    assert not [file for file in files if re.search(r"^\s*from (games|strategies) import", file.read_text(), re.M)]


def test_the_recipe_for_a_new_command(tmp_path):
    for package in ("adversary", "games", "strategies"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.nb?"))
    recipes, folder = (ROOT / "CONTRIBUTING.md").read_text(), tmp_path / "adversary" / "judging" / "count"
    folder.mkdir()
    (folder / "command.py").write_text(re.search(r'command.py"\n(.*?)```', recipes, re.S)[1])
    entry = re.search(r'`("count": .*?)`', recipes)[1]
    listing = tmp_path / "adversary" / "command_list.py"
    listing.write_text(listing.read_text().replace("COMMANDS = {", f"COMMANDS = {{{entry},"))
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "count"\ngraphs = "all:4"\nleast_edges = 5')

    def printed(*arguments):
        command = [sys.executable, "-m", "adversary", *arguments, "--json"]
        return json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True).stdout)

    assert printed("count", "all:4", "--least-edges", "4")["graphs"] == 4
    assert printed("run", "c.toml", "--out", "out")["jobs"][0]["result"]["graphs"] == 2
