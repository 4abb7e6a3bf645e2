import itertools
import sys

import numpy as np
import pytest

from adversary import STAY, STOP, InputError, Move, Table, View, load_strategy, verify


@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_an_exception_shows_the_view_and_the_users_traceback(engine):
    def broken(view):
        return Move(1 // view.color, 0)

    with pytest.raises(InputError, match=r"(?s)View\(color=0.*1 // view.color.*ZeroDivisionError") as caught:
        verify(broken, "paths:3", engine=engine)
    assert 'function.py", line' not in str(caught.value).replace("test_function.py", "")


@pytest.mark.parametrize(
    "answer", [(1, 0), "stop", 3, STAY, Move(-1, 0), Move(1.5, 0), Move(True, 0), Move(1, STOP), Move(10**9, 0)]
)
def test_nonsense_is_named(answer):
    with pytest.raises(InputError, match="returned"):
        verify(lambda view: answer, "paths:3")


def test_leaving_the_interpreter_is_no_verdict():
    with pytest.raises(InputError, match="SystemExit"):
        verify(lambda view: sys.exit(0), "paths:3")


def test_memory_is_caught_by_asking_twice():
    counter = itertools.count(1)
    with pytest.raises(InputError, match="two ways"):
        verify(lambda view: Move(next(counter), 0), "paths:3")


def test_memory_that_shows_only_in_the_replay_is_caught():
    counter = itertools.count()
    with pytest.raises(InputError, match="two ways"):
        verify(lambda view: STOP if next(counter) < 2 else None, "paths:2")


def test_tables_and_numpy_integers():
    moves = {View(0, (0,)): Move(np.int64(1), 0), View(0, (1,)): Move(0, np.uint8(1)), View(1, (0,)): STOP}
    assert verify(moves, "paths:2").verdict == verify(Table(moves), "paths:2").verdict == "holds"
    assert verify(moves, "paths:3").counterexample.failure == "undefined"


@pytest.mark.parametrize(
    ("spec", "word"),
    [
        ("dsf", "dfs"),
        ("dfs:3", "no parameter"),
        ("small-dfs", "small-dfs:K"),
        ("dfs-n:2", "from 5"),
        ("a.py", "name the function"),
        ("a.py:f", "no such file"),
        ("a.rules", "no such file"),
    ],
)
def test_bad_names(spec, word):
    with pytest.raises(InputError, match=word):
        load_strategy(spec)
