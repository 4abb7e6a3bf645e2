"""What every request must pass. It is judged by its headers, before any of its body is read."""

import asyncio
import hmac
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from tornado import web

from adversary.display.workbench.inputs import EditorError, GrammarError, PageRequest, RuleError
from adversary.display.workbench.watched_file import ChangedError
from games.errors import InputError
from games.limits import natural

MOST_BYTES = 4 * 2**20  # of a request's body
SECONDS_TO_SEND, SECONDS_TO_ANSWER = 10.0, 20.0

Answer = TypeVar("Answer")
_at_work = threading.BoundedSemaphore(16)


class RefusedError(web.HTTPError):
    def __init__(self, status: int, why: str) -> None:
        super().__init__(status)
        self.why = why


def _wrong_address(host: str, port: int) -> str:
    why = "this server answers only under its own address; open the one that it printed."
    remedy = f"Through a tunnel, use the same port at both ends, as in `ssh -L {port}:127.0.0.1:{port} HOST`"
    if (other := natural(host.rpartition(":")[2][:6])) and other != port:
        remedy += f", or start it anew with `adversary serve --port {other}` and forward that port"
    return f"{why} {remedy}."


@web.stream_request_body
class Guarded(web.RequestHandler):
    """Needs the settings `token` and `port`."""

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Content-Security-Policy", "frame-ancestors 'none'")
        self.set_header("Referrer-Policy", "no-referrer")
        self.set_header("X-Content-Type-Options", "nosniff")

    def prepare(self) -> None:
        self._body = bytearray()
        headers, port = self.request.headers, self.settings["port"]
        host = headers.get("Host", "").lower()
        if host not in {
            name + ending for name in ("127.0.0.1", "localhost") for ending in [f":{port}", *[""] * (port == 80)]
        }:
            raise RefusedError(403, _wrong_address(host, port))
        if headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise RefusedError(403, "this server answers only its own page.")
        given = (
            headers.get("X-Token", "").encode(errors="replace") or self.request.query_arguments.get("token", [b""])[0]
        )
        if not hmac.compare_digest(given, self.settings["token"].encode()):
            raise RefusedError(
                403, "the token is missing or wrong; open the whole address that `adversary serve` printed."
            )
        length = natural(headers.get("Content-Length", "0")[:18])
        if length is not None and length > MOST_BYTES:
            raise RefusedError(
                413, f"the request is over the limit of {MOST_BYTES // 2**20} MiB; use the command line."
            )

    def data_received(self, chunk: bytes) -> None:
        self._body += chunk

    def sent(self) -> PageRequest:
        return PageRequest(bytes(self._body))

    async def apart(self, work: Callable[[], Answer]) -> Answer:
        """On a thread, so that the server goes on meanwhile. It is a daemon, so that Ctrl-C does not wait for it."""
        answer: Future[Answer] = Future()

        def run() -> None:
            try:
                answer.set_result(work())
            except Exception as error:
                answer.set_exception(error)
            finally:
                _at_work.release()

        if not _at_work.acquire(blocking=False):
            raise RefusedError(503, "the server is busy; try again in a moment.")
        answer.set_running_or_notify_cancel()
        threading.Thread(target=run, daemon=True).start()
        try:
            return await asyncio.wait_for(asyncio.wrap_future(answer), SECONDS_TO_ANSWER)
        except TimeoutError:
            raise RefusedError(503, f"that took over {SECONDS_TO_ANSWER:g} s; use the command line for it.") from None

    def log_exception(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        if not isinstance(error, InputError | web.HTTPError):
            super().log_exception(kind, error, traceback)

    def write_error(self, status_code: int, **details: Any) -> None:
        """A user's mistake is an ordinary answer, since a browser would log any other status as the page's fault."""
        error = details.get("exc_info", (None, None))[1]
        if isinstance(error, InputError):
            self.set_status(200)
            editor = {"isInRules": isinstance(error, RuleError), "isInGrammar": isinstance(error, GrammarError)}
            place = {**editor, "line": error.line} if isinstance(error, EditorError) else {}
            self.finish({"error": str(error), **place, "changed": isinstance(error, ChangedError)})
        else:
            self.finish({"error": error.why if isinstance(error, RefusedError) else self._reason})


class Missing(Guarded):
    def prepare(self) -> None:
        super().prepare()
        raise RefusedError(404, "there is no such page.")
