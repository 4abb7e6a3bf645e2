"""The workbench's server, on loopback."""

import contextlib
import itertools
import socket
from functools import partial

import psutil
import pytest
from servers import FAULTY, GOOD, serving
from support import ROOT, cli, wait_for

from adversary import View, load_strategy, parse_rules, verify
from adversary.display.workbench import size_by_size as searches
from adversary.display.workbench.page_jobs import PageJob
from adversary.display.workbench.starters import STARTERS, starter
from games.set_kinds import WholeClass
from strategies.caps import caps_of


def test_it_listens_on_loopback_only(server):
    listening = [found for found in psutil.Process(server.process.pid).net_connections() if found.status == "LISTEN"]
    assert [found.laddr.ip for found in listening] == ["127.0.0.1"]


@pytest.mark.parametrize(
    ("method", "path"), [("GET", "/"), ("GET", "/file"), ("POST", "/file"), ("POST", "/start/prove"), ("GET", "/x")]
)
def test_the_token_the_host_and_the_origin(server, method, path):
    """The foreign names stand only in headers; each request goes to the test's own server."""
    sent = {"text": "lost", "stamp": server.ask("GET", "/file")[1]["stamp"]} if method == "POST" else None
    refusals = [{"X-Token": token} for token in ("", server.token[:-1], "\xe9")]
    refusals += [
        {"Host": host} for host in (f"foreign.example:{server.port}", "127.0.0.1", f"127.0.0.1.example:{server.port}")
    ]
    refusals += [
        {"Origin": origin} for origin in ("http://foreign.example", "null", f"http://127.0.0.1:{server.port + 1}")
    ]
    assert {server.ask(method, path, sent, **headers)[0] for headers in refusals} == {403}
    assert server.file.read_text() == GOOD
    assert server.ask(method, path, sent, Origin=f"http://127.0.0.1:{server.port}")[0] == (404 if path == "/x" else 200)


@pytest.mark.long
def test_the_size_and_the_time_of_a_request(server):
    head = f"POST /file HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\nX-Token: {server.token}\r\n"
    endings = [
        "Content-Length: 99999999\r\n\r\n",
        "Transfer-Encoding: chunked\r\n\r\nffffff\r\n",
        "Content-Length: 9\r\n\r\n{",
        "",
    ]
    with contextlib.ExitStack() as stack:
        peers = [stack.enter_context(socket.create_connection(("127.0.0.1", server.port), 120)) for _ in endings]
        for peer, ending in zip(peers, endings, strict=True):
            peer.sendall((head + ending).encode())
        assert [peer.recv(12) for peer in peers] == [b"HTTP/1.1 413", b"HTTP/1.1 400", b"", b""]


def test_the_pages_text_is_never_code_or_a_path(server, tmp_path):
    (tmp_path / "s.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\ndef f(view): pass")
    (tmp_path / "g.g6").write_text("Bw")
    for rules in (f"{tmp_path}/s.py:f", (tmp_path / "s.py").read_text(), "dfs", str(server.file)):
        assert server.ask("POST", "/start/verify", {"rules": rules, "class": "all", "from": 1})[1]["isInRules"]
    assert (
        "no graph class"
        in server.ask("POST", "/start/hunt", {"rules": GOOD, "class": f"{tmp_path}/g.g6", "from": 1})[1]["error"]
    )
    assert "no built-in" in server.ask("POST", "/starter", {"name": f"{tmp_path}/s.py:f"})[1]["error"]
    assert "error" in server.ask("POST", "/pasted", {"text": f"{tmp_path}/g.g6"})[1]
    assert not (tmp_path / "ran").exists()


EDGE = {
    "rules": GOOD,
    "vertices": [{"name": "a", "at": [0, 0]}, {"name": "b", "at": [90, 0]}],
    "edges": [[0, 1]],
    "walk": [0],
}
GOAL = {"class": "all", "from": 3, "to": 4, "colors": 2, "states": 1, "recolor": False, "seconds": 60}


@pytest.mark.parametrize(
    ("path", "sent", "words"),
    [
        *(("/start/play", body, "no JSON object") for body in (b"{", b"[]", b"[" * 100_000)),
        *(("/start/play", EDGE | {"edges": [edge]}, "`edges`") for edge in ([0, 2], [0, 0], [0], [[0], 1], "ab")),
        *(("/start/play", EDGE | {"walk": walk}, "`walk`") for walk in ([], [-1], None)),
        ("/start/play", EDGE | {"vertices": [{"name": "a", "at": [float("nan"), 0]}]}, "`vertices`"),
        ("/start/verify", {"rules": GOOD, "class": "all", "from": 0}, "least size"),
        ("/start/drawn", EDGE, "`everyStart`"),
        ("/start/members", {"grammar": "g = a b"}, "connected"),
        ("/start/members", {"grammar": "/some/where.grammar"}, "no definition"),
        ("/start/repair", GOAL | {"rules": "colors: 1\n?"}, "line 2"),
        ("/start/synthesize", GOAL | {"to": 2}, "greatest size"),
        ("/start/synthesize", GOAL | {"colors": 1000}, "number of colors"),
        ("/start/synthesize", GOAL | {"states": 0}, "memory states"),
        ("/start/synthesize", GOAL | {"seconds": 10**6}, "seconds"),
        *(("/pasted", {"text": text}, "at most 5,000") for text in ("paths:999999999", "complete:400")),
        ("/pasted", {"text": "all:7"}, "does not name one graph"),
        ("/pasted", {"text": ""}, "empty"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_request_gets_its_reason(server, path, sent, words):
    assert words in server.ask("POST", path, sent)[1]["error"]


def test_the_jobs(server):
    assert server.outcome("play", **EDGE)["verdict"] == "won"
    assert "cannot lead" in server.outcome("play", **EDGE | {"walk": [0, 0]})["lines"][0]
    lost = server.outcome(
        "verify", rules=starter("square-path-printed")["text"], **{"class": "square-paths", "from": 1}
    )
    assert (lost["verdict"], len(lost["replay"]["vertices"])) == ("refuted", 6)
    assert server.outcome("verify", rules=GOOD, **{"class": "planar", "from": 100})["verdict"] == "unknown"


def test_a_loss_names_the_sizes_that_held(server):
    lost = server.outcome(
        "verify", rules=starter("square-path-printed")["text"], **{"class": "square-paths", "from": 4}
    )
    assert lost["lines"][0].endswith("It wins on square-paths:4..5.")


@pytest.mark.parametrize("first_turns", [[("symbolic", 0), ("compiled", 60)], [("symbolic", 0), ("compiled", 0)]])
def test_the_engines_take_turns_on_a_size(first_turns, monkeypatch):
    monkeypatch.setattr(searches, "_FIRST_TURNS", first_turns)
    searches.warm_up()
    rules = load_strategy(ROOT / "experiments/results/atlas/all-to-7-recolor-4-colors.rules")
    job = PageJob(partial(searches.verify_growing, rules, WholeClass("all")), 240)
    outcome = wait_for(lambda: (state := job.to_json())["done"] and state["outcome"])
    assert outcome["lines"][0].endswith("It wins on all:..7.") and len(outcome["replay"]["vertices"]) == 8


def test_the_symbolic_engine_gets_rules_whose_caps_it_can_read(monkeypatch):
    seen = {}

    def verify_size(rules, whole, n, engine, job):
        seen.setdefault(engine, set()).add(caps_of(rules))
        return verify(rules, "all:..2")

    monkeypatch.setattr(searches, "_verify_size", verify_size)
    job = PageJob(partial(searches.verify_growing, rules := load_strategy("general6"), WholeClass("all")), 60)
    wait_for(lambda: job.to_json()["done"])
    assert seen["symbolic"] == {caps_of(rules)} != {None}


@pytest.mark.parametrize(
    ("text", "vertices", "edges"),
    [("edges  0-1 0-3 1-2", 4, 3), ("a-b, b-c", 3, 2), ("0-1 1-2 2-3\n  3-0", 4, 4), ("0-0 0-1\n0-1 1-1", 3, 2)],
)
def test_edges_are_pasted_as_traces_print_them(server, text, vertices, edges):
    graph = server.ask("POST", "/pasted", {"text": text})[1]
    assert (len(graph["vertices"]), len(graph["edges"])) == (vertices, edges)


def test_a_save_that_would_do_harm_is_refused(server):
    stamp = server.ask("GET", "/file")[1]["stamp"]
    assert "control character" in server.ask("POST", "/file", {"text": GOOD + "\x01", "stamp": stamp})[1]["error"]
    server.file.chmod(0o444)
    answer = server.ask("POST", "/file", {"text": FAULTY, "stamp": stamp})[1]
    server.file.chmod(0o644)
    assert "read-only" in answer["error"] and server.file.read_text() == GOOD


def test_a_save_needs_the_stamp_and_keeps_the_line_ends(server):
    stamp = server.ask("GET", "/file")[1]["stamp"]
    server.file.write_bytes(b"colors: 1\r\n")
    for stale in (stamp, "absent"):
        assert server.ask("POST", "/file", {"text": "x\n", "stamp": stale})[1]["changed"]
    server.ask("POST", "/file", {"text": "x\n", "stamp": server.ask("GET", "/file")[1]["stamp"]})
    assert server.file.read_bytes() == b"x\r\n"


def test_what_serve_refuses(server, tmp_path):
    for arguments, words in [
        (["s.py"], "runs no Python"),
        ([tmp_path], "folder"),
        (["--port", server.port], "Give another"),
    ]:
        done = cli("serve", *arguments, "--no-browser")
        assert (done.returncode, words in done.stderr) == (2, True)


@pytest.mark.parametrize("name", STARTERS)
def test_a_starter_answers_as_its_built_in(name):
    rules, original = parse_rules(starter(name)["text"]), load_strategy(name)
    palette = range(rules.colors + 1)
    arounds = (around for n in range(5) for around in itertools.combinations_with_replacement(palette, n))
    for view in itertools.starmap(View, itertools.product(palette, arounds, range(original.memory))):
        assert original(view) in (None, rules(view))
    assert rules.recolor == original.recolor


def test_a_tunnel_from_another_port_is_told_the_remedy(server):
    status, answer = server.ask("GET", "/", Host="localhost:9")
    assert status == 403
    assert f"ssh -L {server.port}:127.0.0.1:{server.port}" in answer["error"] and "--port 9" in answer["error"]


def test_a_grammar_is_offered_as_a_class(tmp_path):
    (path := tmp_path / "Stars.grammar").write_text("star = ray(hub)*\nray(hub) = hub-leaf")
    with serving(tmp_path / "mine.rules", options=["--grammar", path]) as server:
        asked = {"class": str(path), "from": 3}
        assert b"Stars.grammar" in server.ask("GET", "/")[1]
        assert "path of 3" in server.outcome("verify", rules="colors: 1\n* -> stop", **asked)["lines"][0]
        assert server.outcome("prove", rules=str(load_strategy("tree-cycle3")), **asked)["verdict"] == "proved"
