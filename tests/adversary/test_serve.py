"""The workbench: its page in headless Chromium, and its server on loopback."""

import contextlib
import http.client
import itertools
import json
import signal
import socket
import subprocess
from functools import partial
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil
import pytest
from support import COMMAND, ROOT, cli, needs, wait_for

from adversary import View, check, load_play, load_strategy, parse_rules
from adversary.workbench import searches
from adversary.workbench.jobs import Job
from adversary.workbench.starters import STARTERS, starter
from games.sets import WholeClass

GOOD = str(load_strategy("one-bit"))
FAULTY = GOOD.replace("path head @scan", "path head @clean")
NASTY = "</script><img src=x onerror=alert(1)>"


class Server(NamedTuple):
    address: str
    process: subprocess.Popen
    file: object

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def token(self):
        return self.address.partition("token=")[2]

    def ask(self, method, path, sent=None, **headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            body = sent if sent is None or isinstance(sent, bytes) else json.dumps(sent).encode()
            connection.request(method, path, body, {"X-Token": self.token} | headers)
            response = connection.getresponse()
            content = response.read()
            return response.status, json.loads(content) if "json" in response.headers["Content-Type"] else content

    def outcome(self, kind, **sent):
        job = self.ask("POST", f"/start/{kind}", sent)[1]["job"]
        return wait_for(lambda: (state := self.ask("GET", f"/jobs/{job}")[1])["done"] and state["outcome"])


@contextlib.contextmanager
def serving(*file):
    command = [*COMMAND, "serve", *map(str, file), "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process.stdout.readline().strip(), process, *file or [None])
        finally:
            process.kill()


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served") / "mine.rules") as server:
        yield server


@pytest.fixture
def server(shared_server):
    shared_server.file.write_text(GOOD)
    return shared_server


@contextlib.contextmanager
def visiting(browser, server):
    """The page may log nothing, and may ask no other server."""
    context, trouble = browser.new_context(viewport={"width": 1366, "height": 768}), []
    page = context.new_page()
    page.set_default_timeout(60_000)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: trouble.append(dialog.message))
    page.on("request", lambda request: f"127.0.0.1:{server.port}/" in request.url or trouble.append(request.url))
    page.goto(server.address)
    page.wait_for_selector("#verdict .badge")
    yield page
    context.close()
    assert trouble == []


@pytest.fixture
def page(browser, server):
    with visiting(browser, server) as page:
        yield page


def saved(page, place, label):
    with page.expect_download() as download:
        page.locator(place).get_by_role("button", name=label, exact=True).click()
    return download.value.path()


def wait_for_text(page, text):
    page.wait_for_function("text => document.getElementById('rules').value === text", arg=text)


@needs("chromium")
def test_edit_lose_mend_draw_play_and_prove(page):
    page.fill("#rules", GOOD.replace("+neigh", "+niegh"))
    assert "Did you mean 'neigh'" in page.wait_for_selector("#rule-error").inner_text()
    assert "+neigh" in GOOD.split("\n")[int(page.inner_text("#lines .wrong")) - 1]

    page.fill("#rules", FAULTY)
    page.wait_for_selector("#verdict .refuted")
    assert "a path of 3 vertices" in page.inner_text("#verdict") and "premature-stop" in page.inner_text("#ending")
    assert FAULTY.split("\n")[int(page.locator("#lines .fired").last.inner_text()) - 1].endswith("stop")
    page.fill("#scrub", "2")
    assert FAULTY.split("\n")[int(page.inner_text("#lines .fired")) - 1].endswith("path head @clean")
    assert "loses (premature-stop)" in check(saved(page, "#play-files", "witness")).message
    assert saved(page, "#play-files", "SVG").read_text().startswith("<svg")

    page.fill("#rules", GOOD)
    page.wait_for_selector("#verdict .holds")
    assert page.is_hidden("#replay")

    page.click("#tab-own")
    box = page.locator("#board").bounding_box()
    corners = [(box["x"] + x, box["y"] + y) for x, y in [(150, 100), (300, 100), (300, 250), (150, 250)]]
    for corner in corners:
        page.mouse.click(*corner)
    page.click("#as-adversary")
    assert "not connected" in page.wait_for_selector("#play-error").inner_text()
    for one, other in itertools.pairwise(corners):
        page.mouse.move(*one)
        page.mouse.down()
        page.mouse.move(*other)
        page.mouse.up()
    page.mouse.click(*corners[0])
    page.mouse.click(*corners[3])
    page.click("text=Pick the start")
    page.mouse.click(*corners[2])
    page.click("#as-adversary")
    page.click('#graph [data-vertex="3"].pickable .body')
    page.wait_for_selector('#graph [data-vertex="3"].agent')
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith("won")
    played = load_play(saved(page, "#play-files", "witness"))
    assert (played.graph6, played.walk[:2], played.failure) == ("Cl", (2, 3), None)

    page.click("#prove")
    page.wait_for_selector("#search .proved")
    assert "wins on every connected graph" in check(saved(page, "#search", "theorem")).message
    page.fill("#rules", FAULTY)
    assert page.is_hidden("#search")
    page.wait_for_selector("#ending.premature-stop")


@needs("chromium")
def test_hunting_canceling_and_the_built_ins(page):
    page.click("#hunt")
    page.click("#cancel")
    assert "canceled" in page.wait_for_selector("#search:has(.unknown)").inner_text()
    page.select_option("#starter", "tree")
    wait_for_text(page, text := starter("tree")["text"])
    assert page.input_value("#class") == "trees"
    page.fill("#rules", text.replace("\nblank", "\nblank blank>=25 -> stop\nblank", 1))
    page.fill("#from", "24")
    page.click("#hunt")
    page.wait_for_selector("#search .refuted")
    assert page.locator("#graph [data-vertex]").count() >= 26


@needs("chromium")
def test_a_large_pasted_graph_is_played_and_names_stay_text(page):
    page.click("#tab-own")
    page.fill("#pasted", "ladders:300")
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="299"]')
    page.click("#as-adversary")
    page.click('#options button[aria-pressed="false"]')
    page.wait_for_selector('#graph [data-vertex="150"].agent')
    page.click("#edit-graph")
    page.fill(
        "#pasted", json.dumps({"nodes": [{"id": NASTY}, {"id": "b"}], "links": [{"source": NASTY, "target": "b"}]})
    )
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="2"]', state="detached")
    page.click("#at-random")
    page.wait_for_selector("#ending.won")
    assert page.locator("#graph .name").all_text_contents() == [NASTY, "b"] and NASTY in page.inner_text("#ending")


@needs("chromium")
def test_the_file_is_followed_never_overwritten_and_no_text_is_lost(page, server):
    wait_for_text(page, GOOD)
    server.file.write_text(FAULTY)
    wait_for_text(page, FAULTY)
    page.fill("#rules", mine := GOOD + "# mine\n")
    page.reload()
    wait_for_text(page, mine)
    server.file.write_text(theirs := GOOD + "# theirs\n")
    page.wait_for_selector("#conflict")
    with page.expect_response(lambda response: response.request.method == "POST" and response.url.endswith("/file")):
        page.click("#save")
    assert (server.file.read_text(), page.input_value("#rules")) == (theirs, mine)
    page.click("#take-file")
    page.reload()
    wait_for_text(page, theirs)
    page.click("#restore")
    page.keyboard.press("Control+s")
    page.wait_for_selector("text=mine.rules, saved")
    assert server.file.read_text() == mine


@needs("chromium")
def test_a_built_in_displaces_no_text_for_good(page, server):
    wait_for_text(page, GOOD)
    page.fill("#from", "5")
    for undo in (["#revert"], ["#save", "#restore"]):
        page.select_option("#starter", "tree")
        wait_for_text(page, starter("tree")["text"])
        for button in undo:
            page.click(button)
        wait_for_text(page, GOOD)
    assert (server.file.read_text(), page.input_value("#from")) == (starter("tree")["text"], "1")
    page.click("#save")
    page.wait_for_selector("text=mine.rules, saved")
    server.file.write_text(FAULTY)
    wait_for_text(page, FAULTY)
    page.click("#restore")
    wait_for_text(page, GOOD)


@needs("chromium")
def test_a_second_tab_displaces_no_text_for_good(page, server):
    wait_for_text(page, GOOD)
    other = page.context.new_page()
    other.goto(server.address)
    wait_for_text(other, GOOD)
    other.fill("#rules", theirs := GOOD + "# the other tab\n")
    other.close()
    page.wait_for_function("() => Object.values(localStorage).some(kept => kept.includes('the other tab'))")
    page.fill("#rules", mine := GOOD + "# this tab\n")
    for text in (theirs, mine):
        page.click("#restore")
        wait_for_text(page, text)


@needs("chromium")
def test_the_mark_returns_after_a_typo(page):
    page.click("#tab-own")
    page.fill("#pasted", "Cycles:2")
    page.click("#read")
    assert page.wait_for_selector("#play-error").inner_text().startswith("cycles:2 does not")
    page.fill("#pasted", "0-1")
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="1"]')
    page.click("#at-random")
    page.wait_for_selector("#ending.won")
    page.fill("#rules", GOOD + "?")
    page.wait_for_selector("#rule-error")
    page.fill("#rules", GOOD)
    page.wait_for_selector("#lines .fired")


@needs("chromium")
def test_without_a_file_on_a_phone_until_ctrl_c(browser):
    with serving() as server:
        with visiting(browser, server) as page:
            page.set_viewport_size({"width": 360, "height": 700})
            page.select_option("#class", "all")
            page.wait_for_selector("#ending.loop")
            assert page.evaluate("document.documentElement.scrollWidth") == 360
            assert saved(page, ".rules", "Save").read_text() == starter("tree")["text"]
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0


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


@pytest.mark.parametrize(
    ("path", "sent", "words"),
    [
        *(("/start/play", body, "no JSON object") for body in (b"{", b"[]", b"[" * 100_000)),
        *(("/start/play", EDGE | {"edges": [edge]}, "`edges`") for edge in ([0, 2], [0, 0], [0], [[0], 1], "ab")),
        *(("/start/play", EDGE | {"walk": walk}, "`walk`") for walk in ([], [-1], None)),
        ("/start/play", EDGE | {"vertices": [{"name": "a", "at": [float("nan"), 0]}]}, "`vertices`"),
        ("/start/verify", {"rules": GOOD, "class": "all", "from": 0}, "least size"),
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
    job = Job(partial(searches.verify_growing, rules, WholeClass("all")), 240)
    outcome = wait_for(lambda: (state := job.to_json())["done"] and state["outcome"])
    assert outcome["lines"][0].endswith("It wins on all:..7.") and len(outcome["replay"]["vertices"]) == 8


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


@needs("chromium")
def test_taking_a_counterexample_over_and_going_back(page):
    page.select_option("#starter", "square-path-printed")
    page.wait_for_selector("#ending.premature-stop")
    page.fill("#scrub", "4")
    page.click('#options button[aria-pressed="false"]')
    page.wait_for_selector("#as-found")
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith("won")
    page.click("#as-found")
    assert page.inner_text("#ending").startswith("premature-stop")
