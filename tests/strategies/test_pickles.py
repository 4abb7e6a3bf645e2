"""What a strategy file unpickles has that file's own code, and a strategy can itself be pickled."""

import concurrent.futures
import gc
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading

import pytest
from support import COMMAND, cli_json

from adversary import STOP, InputError, Move, Table, View, load_strategy, parse_rules, score, verify

BRAIN = """
import adversary
class Brain:
    play = staticmethod(adversary.load_strategy({!r}))
"""
HOMES = {  # the file of the class, and the module that the pickle names
    "main": ("s.py", "__main__"),
    "itself": ("s.py", "s"),
    "stored by an earlier release": ("s.py", "_adversary_strategy_0"),
    "helper": ("brain.py", "brain"),
    "package": ("lab/__init__.py", "lab"),
    "package, stored earlier": ("lab/__init__.py", "_adversary_strategy_1.lab"),
    "submodule": ("lab/brain.py", "lab.brain"),
}
READERS = {
    "pickle": "pickle.loads(DATA)",
    "pure": "pickle._loads(DATA)",
    "numpy": "numpy.load(io.BytesIO(DATA), allow_pickle=True)",
    "thread": "concurrent.futures.ThreadPoolExecutor().submit(pickle.loads, DATA).result()",
}
USES = {
    "at load": "brain = READ\nf = lambda view: brain.play(view)",
    "lazily": "f = lambda view: READ.play(view)",
    "in a subclass": "import adversary\nclass Mine(adversary.Strategy):\n    name = 'mine'\n"
    "    def explain(self, view):\n        return READ.play.explain(view)\nf = Mine()",
}
VIEW = View(1, [0, 1, 2])


def pair(folder, home, reader, use):
    file, module = HOMES[home]
    data = f"c{module}\nBrain\n)R.".encode()
    for name in ("dfs", "tree"):
        (folder / name / "lab").mkdir(parents=True)
        texts = {"s.py": "", "lab/__init__.py": "", file: BRAIN.format(name)}
        texts["s.py"] += f"import concurrent.futures, io, numpy, pickle\nDATA = {data}\n"
        texts["s.py"] += USES[use].replace("READ", READERS[reader])
        for path, text in texts.items():
            (folder / name / path).write_text(text)
    return [f"{folder}/{name}/s.py:f" for name in ("dfs", "tree")]


@pytest.mark.parametrize("home", HOMES)
@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("use", USES)
def test_each_file_unpickles_its_own_class(tmp_path, monkeypatch, home, reader, use):
    monkeypatch.setattr(main := sys.modules["__main__"], "Brain", None, raising=False)
    good, bad = map(load_strategy, pair(tmp_path, home, reader, use))
    assert [verify(strategy, "all:3").verdict for strategy in (good, bad, good)] == ["holds", "refuted", "holds"]
    assert (sys.modules["__main__"], {"brain", "lab", "s"} & sys.modules.keys()) == (main, set())


@pytest.mark.parametrize("home", ["main", "helper", "submodule"])
def test_two_files_that_run_at_once(tmp_path, home):
    specs, barrier = pair(tmp_path, home, "numpy", "lazily"), threading.Barrier(2, timeout=60)
    for spec in specs:
        with open(spec.removesuffix(":f"), "a") as file:
            file.write("\ng = f\ndef f(view):\n    g(view)\n    view.meet()\n    return g(view)")

    class Meeting(View):
        meet = barrier.wait

    with concurrent.futures.ThreadPoolExecutor(2) as threads:
        answers = list(threads.map(lambda strategy: strategy(Meeting(0, [1, 3])), list(map(load_strategy, specs))))
    assert answers == [load_strategy(name)(View(0, [1, 3])) for name in ("dfs", "tree")]
    assert answers[0] != answers[1]


@pytest.mark.long
def test_pickles_that_the_files_wrote_in_runs_of_their_own(tmp_path):
    cached = """
import os, pickle
if not os.path.exists(__file__ + ".pkl"):
    with open(__file__ + ".pkl", "wb") as file:
        pickle.dump(Brain(), file)
f = pickle.load(open(__file__ + ".pkl", "rb")).play
"""
    for name in ("dfs", "tree"):
        (tmp_path / f"{name}.py").write_text(BRAIN.format(name) + cached)
        cli_json("verify", f"{name}.py:f", "all:1", cwd=tmp_path)
    specs = [f"{tmp_path}/{name}.py:f" for name in ("dfs", "tree")]
    assert [row["won"] for row in cli_json("score", *specs, "--on", "all:3")[1]["scores"]] == [6, 3]
    assert [row.won for row in score(specs, "all:3").scores] == [6, 3]


def test_a_module_that_the_script_imports_after_the_loading(tmp_path, monkeypatch):
    strategy = load_strategy(pair(tmp_path, "helper", "numpy", "lazily")[1])
    monkeypatch.syspath_prepend(tmp_path / "dfs")
    try:
        scripts = __import__("brain")
        assert (verify(strategy, "all:3").verdict, sys.modules["brain"]) == ("refuted", scripts)
    finally:
        del sys.modules["brain"]


MINE = """
from adversary import Move, Strategy, load_strategy
import helper
def f(view):
    return Move(helper.PAINT, len(view.neighbors) - 2, 1)
f.memory, f.sees, f.recolor = ["out", "back"], 1, True
class Own(Strategy):
    name = "own"
    def explain(self, view):
        return load_strategy("dfs").explain(view)
own = Own()
"""


def plain(view):
    return Move(2, 0)


def ask(strategy):
    return strategy.name, strategy.memory, strategy.memory_names, getattr(strategy, "caps", 0), strategy(VIEW)


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "helper.py").write_text("PAINT = int(open(__file__ + '.txt').read())")
    (tmp_path / "helper.py.txt").write_text("1")
    return tmp_path / "mine.py"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_every_kind_of_strategy_can_be_sent_to_a_pool(mine, method):
    rules = parse_rules(str(load_strategy("one-bit")))
    given = [f"{mine}:f", f"{mine}:own", "dfs", "small-dfs:4", "general6", rules, Table({VIEW: STOP})]
    strategies = list(map(load_strategy, given))
    with multiprocessing.get_context(method).Pool(1) as pool:
        back = pool.map_async(load_strategy, strategies).get(60)
        there = [pool.apply_async(strategy, [VIEW]).get(60) for strategy in strategies]
    assert there == [strategy(VIEW) for strategy in strategies]
    assert list(map(ask, back)) == list(map(ask, strategies))


def test_a_wrapped_function_pickles():
    assert ask(pickle.loads(pickle.dumps(load_strategy(plain)))) == ask(load_strategy(plain))


@pytest.mark.parametrize("edited", ["mine.py", "helper.py", "helper.py.txt"])
def test_a_file_that_was_edited_on_the_way_is_refused(mine, edited):
    data = pickle.dumps(load_strategy(f"{mine}:f"))
    gc.collect()
    with open(mine.with_name(edited), "a") as file:
        file.write("\n")
    with pytest.raises(InputError, match=f"{edited} has changed"):
        pickle.loads(data)(VIEW)


POOLS = """
import concurrent.futures, ctypes, multiprocessing, os, subprocess, sys
import adversary, helper
context, tree = multiprocessing.get_context({!r}), adversary.load_strategy("tree")
def twice(n):
    return 2 * n
def answer(view):
    return helper.Box(tree(view))
with concurrent.futures.ProcessPoolExecutor(1, context) as executor:
    assert executor.submit(twice, 2).result() == 4
POOL = context.Pool(1)
def f(view):
    os.system("echo a program")
    ctypes.CDLL(None).puts(b"from C")
    print("past the redirection", file=sys.__stdout__)
    return POOL.apply(helper.opened, [POOL.apply(answer, [view])])
"""
BOX = "class Box:\n    def __init__(self, x):\n        self.x = x\ndef opened(box):\n    return box.x"


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_strategy_with_pools_that_prints(tmp_path, method):
    (tmp_path / "s.py").write_text(POOLS.format(method))
    (tmp_path / "helper.py").write_text(BOX)
    (tmp_path / "strategies.py").write_text("")
    script = os.path.join(os.path.dirname(sys.executable), "adversary")
    command = [script] if method == "forkserver" and os.path.exists(script) else COMMAND
    arguments = ["verify", "s.py:f", "all:3", "--json", "--save", "/dev/stdout"]
    done = subprocess.run([*command, *arguments], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.stdout.startswith('{\n  "format"') and '\n}\n{"verdict": "refuted"' in done.stdout, done.stderr
    assert done.stdout.endswith("}\n") and "a program" in done.stderr and "Traceback" not in done.stderr
