"""Machines unlike the usual one: no ortools, no cache, a limit on data, and files that an editor has saved."""

import bz2
import itertools
import operator
import resource
import subprocess
import sys
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from packaging.requirements import Requirement
from support import ROOT, SAMPLES, cli_json

from adversary import check
from adversary.prover.weights import best_weights


def wanted(name, **machine):
    listed = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    return [one.specifier for one in listed if one.name == name and (not one.marker or one.marker.evaluate(machine))]


def test_what_is_installed_where():
    assert wanted("ortools", python_version="3.14", platform_machine="arm64")
    assert not wanted("ortools", python_version="3.15", platform_machine="x86_64")
    for processor, has_wheel in ("x86_64", False), ("arm64", True):
        assert (
            all("0.63" in one for one in wanted("numba", sys_platform="darwin", platform_machine=processor))
            == has_wheel
        )
    assert "0.17" not in wanted("typer")[0] and "6.5" not in wanted("tornado")[0]


def run(script, folder):
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True)
    return done.stdout, done.stderr


def test_without_ortools(tmp_path):
    script = """
import sys; sys.modules["ortools"] = None
import adversary
print(adversary.prove("general6", "all").verdict)
adversary.synthesize("paths:2", 1, engine="cpsat")
"""
    printed, errors = run(script, tmp_path)
    assert (printed, "InputError: the engine cpsat needs the package ortools" in errors) == ("proved\n", True)


@given(st.sets(st.tuples(*[st.integers(-1, 1)] * 3), min_size=1, max_size=7))
def test_weights_are_found_if_there_are_any(walks):
    def is_good(weights):
        rises = [sum(map(operator.mul, walk, weights)) for walk in walks]
        return max(rises) <= 0 > min(rises)

    found = best_weights(walks, 3, lambda: None)
    # The edges of the cone of such weights are cross products of two walks, so their entries are at most 2.
    assert is_good(found) if found else not any(map(is_good, itertools.product(range(-2, 3), repeat=3)))


@pytest.mark.parametrize("fault", ["CacheImpl._locator_classes = []", "IndexDataCacheFile.save = full"])
def test_without_a_cache(tmp_path, fault):
    (tmp_path / "kernels.py").write_text("from adversary.base.jit import kernel\n@kernel\ndef one(): return 1\n")
    script = f"""
def full(*_): raise OSError
from numba.core import caching; caching.{fault}
from adversary.base.runtime.budget import time_limit
import kernels; kernels.one(); print(time_limit(1, 1))
"""
    printed, errors = run(script, tmp_path)
    assert "NUMBA_CACHE_DIR" in printed and "NUMBA_CACHE_DIR" in errors and "try again" not in printed


@pytest.mark.parametrize("mebibytes", [300, 700, 2000])
def test_the_symbolic_engine_under_a_limit_on_data(mebibytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (mebibytes * 2**20,) * 2)

    status, result = cli_json("verify", "dfs", "all:..8", "--engine", "symbolic", preexec_fn=limit)
    assert (status, result["verdict"]) in [(0, "holds"), *[(3, "unknown")] * (mebibytes < 2000)]


@pytest.mark.parametrize("sample", ["proof-v1.proof", "theorem-v2.theorem"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_certificate_that_an_editor_saved(tmp_path, sample, encoding, line_end):
    text = bz2.decompress((SAMPLES / sample).read_bytes()).decode()
    saved = f"\n{text} \n\n".replace("\n", line_end).encode(encoding)
    for data in saved, bz2.compress(saved):
        (tmp_path / sample).write_bytes(data)
        assert check(tmp_path / sample) == check(SAMPLES / sample)
    (tmp_path / sample).write_bytes(saved[: len(saved) // 2])
    assert check(tmp_path / sample).verdict == "invalid"
