"""A running `adversary serve`, for the tests of its answers and of its page."""

import contextlib
import http.client
import json
import subprocess
from typing import NamedTuple
from urllib.parse import urlsplit

from support import COMMAND, wait_for

from adversary import load_strategy

GOOD = str(load_strategy("one-bit"))
FAULTY = GOOD.replace("path head @scan", "path head @clean")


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
def serving(*file, options=()):
    command = [*COMMAND, "serve", *map(str, [*file, *options]), "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process.stdout.readline().strip(), process, *file or [None])
        finally:
            process.kill()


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


def saved(page, place, label):
    with page.expect_download() as download:
        page.locator(place).get_by_role("button", name=label, exact=True).click()
    return download.value.path()


def drawn(page):
    """The page, once its editor has drawn what was due."""
    page.evaluate("() => new Promise(requestAnimationFrame)")
    return page


def wait_for_text(page, text):
    page.wait_for_function("text => document.getElementById('rules').value === text", arg=text)
