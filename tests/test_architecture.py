"""The layers are those that docs/architecture.md draws, and its recipe for a command works."""

import ast
import json
import re
import shutil
import subprocess
import sys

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


def test_each_package_imports_only_from_the_layers_below_it():
    picture = re.search(r"```text\n(.*?)```", PAGE, re.DOTALL)[1]
    height = {name: -row for row, line in enumerate(picture.splitlines()) for name in re.findall(r"(\w+)/", line)}

    def package(module):
        parts = module.split(".")
        return parts[1] if parts[0] == "adversary" else parts[0]

    inner = IMPORTS.subgraph(FILES.keys() - {"adversary", "adversary.__main__"})
    steps = {(package(a), package(b)) for a, b in inner.edges}
    assert [(a, b) for a, b in steps if a != b and height[a] <= height[b]] == []
    assert sorted(file.name for file in (ROOT / "adversary").glob("*.py")) == ["__init__.py", "__main__.py"]


def test_nothing_is_taken_from_a_package_that_may_be_the_users():
    files = (ROOT / "adversary").rglob("*.py")
    assert not [file for file in files if re.search(r"^\s*from (games|strategies) import", file.read_text(), re.M)]


def test_the_recipe_for_a_new_command(tmp_path):
    for package in ("adversary", "games", "strategies"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "adversary" / "counting").mkdir()
    (tmp_path / "adversary" / "counting" / "command.py").write_text(re.search(r'command.py"\n(.*?)```', PAGE, re.S)[1])
    entry = re.search(r'`("count": .*?)`', PAGE)[1]
    listing = tmp_path / "adversary" / "commands" / "__init__.py"
    listing.write_text(listing.read_text().replace("COMMANDS = {", f"COMMANDS = {{{entry},"))
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "count"\ngraphs = "all:4"\nleast_edges = 5')

    def printed(*arguments):
        command = [sys.executable, "-m", "adversary", *arguments, "--json"]
        return json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True).stdout)

    assert printed("count", "all:4", "--least-edges", "4")["graphs"] == 4
    assert printed("run", "c.toml", "--out", "out")["jobs"][0]["result"]["graphs"] == 2
