import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings
from servers import GOOD, serving
from support import IS_LONG

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
# As the command line does.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)
# A `make` that a test starts must not take over the flags of the one that runs the tests.
for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS"):
    os.environ.pop(name, None)


def pytest_runtest_setup(item):
    if item.get_closest_marker("long") and not IS_LONG:
        pytest.skip("runs under `make test-long`")
    if item.get_closest_marker("coq") and not os.environ.get("ADVERSARY_TEST_COQ"):
        pytest.skip("runs under `make coq`")


@pytest.fixture(autouse=True)
def less_polish(monkeypatch):
    """Shortening rules and trying further sizes take seconds after each find. They run, but briefly."""
    if not IS_LONG:
        monkeypatch.setattr("adversary.synthesis.solvers.local_search.shortening._WORK_PER_SECOND", 30_000_000)
        monkeypatch.setattr("adversary.synthesis.finishing._SECONDS_BEYOND", 1.0)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served") / "mine.rules") as server:
        yield server


@pytest.fixture
def server(shared_server):
    shared_server.file.write_text(GOOD)
    return shared_server
