import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES

from adversary import InputError, check, load_play, verify

SAMPLE = SAMPLES / "counterexample-v1.json"


def checked(tmp_path, **changes):
    path = tmp_path / "changed.json"
    path.write_text(json.dumps(json.loads(SAMPLE.read_text()) | changes))
    return check(path)


def test_version_1_still_opens():
    assert check(SAMPLE).verdict == "valid"
    assert load_play(SAMPLE).walk == (1, 2, 1, 3, 2, 0, 1)


@pytest.mark.parametrize(
    "changes",
    [
        {"walk": [1, 2, 1, 3, 2, 0]},
        {"walk": [1, 2, 1, 3, 2, 0, 1, 2]},
        {"walk": [1, 2, 1, 3, 2, 4, 1]},
        {"start": 2},
        {"failure": "loop"},
        {"loop_from": 0},
        {"graph6": "C~"},
        {"graph6": "EzK?"},
        {"answers": []},
        {"answers": [], "walk": [1], "failure": "undefined"},
        {"strategy": "dfs"},
        {"names": ["a"]},
    ],
)
def test_a_changed_counterexample_is_invalid(tmp_path, changes):
    assert checked(tmp_path, **changes).verdict == "invalid"


values = st.recursive(
    st.none() | st.integers() | st.text(max_size=3) | st.floats(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)


@given(st.sampled_from(["graph6", "walk", "answers", "recolor", "builtin"]), values)
def test_fields_of_any_form_are_judged(tmp_path_factory, key, value):
    assert checked(tmp_path_factory.getbasetemp(), **{key: value}).verdict == "invalid"


@pytest.mark.parametrize("changes", [{"version": 3}, {"format": "other"}])
def test_other_files_are_bad_input(tmp_path, changes):
    with pytest.raises(InputError):
        checked(tmp_path, **changes)


def test_names_survive_saving(tmp_path):
    graph = nx.Graph([("hall", "lab"), ("lab", "yard"), ("yard", "hall")])
    found = verify("tree", graph, start="yard").counterexample
    found.save(tmp_path / "loop.json")
    again = load_play(tmp_path / "loop.json")
    assert again == found
    assert again.start == "yard"
    assert nx.is_path(graph, again.walk)
    assert "the loop begins" in str(again)
    assert found.to_json()["walk"][0] == 2
