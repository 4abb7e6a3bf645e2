"""Listening on loopback, until Ctrl-C or another signal to end."""

import asyncio
import contextlib
import secrets
import socket
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path

from tornado import httpserver, netutil, web

from adversary.base.runtime.budget import interrupted
from adversary.display.workbench import access
from adversary.display.workbench.endpoints import ROUTES
from adversary.display.workbench.own_grammar import read_with_text
from adversary.display.workbench.page_jobs import PageJobs
from adversary.display.workbench.size_by_size import warm_up
from adversary.display.workbench.watched_file import WatchedFile
from games.errors import InputError, whole_number

USUAL_PORT = 8421  # a browser keeps the page's text by its port, so the same one is worth trying


class Workbench:
    """It listens once it is made, and answers once it serves."""

    def __init__(self, file: Path | None, port: int | None, grammars: Sequence[str] = ()) -> None:
        self._file = WatchedFile(file) if file else None
        self._grammars = [read_with_text(path) for path in grammars]
        self._sockets, self._token = _bound(port), secrets.token_urlsafe(24)
        self._port = self._sockets[0].getsockname()[1]
        self.address = f"http://127.0.0.1:{self._port}/?token={self._token}"

    def serve(self, *, opens_browser: bool) -> None:
        threading.Thread(target=warm_up, daemon=True).start()
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(self.address,), daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            asyncio.run(self._answer())

    async def _answer(self) -> None:
        shared = {"file": self._file, "jobs": PageJobs()}
        application = web.Application(
            [(path, route, shared) for path, route in ROUTES.items()],
            default_handler_class=access.Missing,
            log_function=lambda handler: None,  # the usual log would print the token
            token=self._token,
            port=self._port,
            grammars={grammar.name: grammar for grammar, _ in self._grammars},
            grammar_texts={grammar.name: text for grammar, text in self._grammars},
        )
        server = httpserver.HTTPServer(
            application,
            max_body_size=access.MOST_BYTES,
            idle_connection_timeout=access.SECONDS_TO_SEND,  # which also bounds the time for the headers
            body_timeout=access.SECONDS_TO_SEND,
        )
        server.add_sockets(self._sockets)
        while not interrupted.is_set():
            await asyncio.sleep(0.1)
        server.stop()


def _bound(port: int | None) -> list[socket.socket]:
    try:
        return netutil.bind_sockets(USUAL_PORT if port is None else whole_number("port", port, 0, 65535), "127.0.0.1")
    except OSError as error:
        if port is None:
            return _bound(0)
        raise InputError(f"cannot listen on port {port}: {error.strerror}. Give another, or 0 for any.") from None
