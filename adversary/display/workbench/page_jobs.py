"""The searches that the page has asked for. Each has a thread, a time limit, and can be canceled."""

import secrets
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from typing import Any

from adversary.base.runtime.budget import LIMITS, LimitReached, describe_limit, supervisor
from adversary.display.workbench.outcomes import Outcome
from games.errors import InputError

MAX_MEMORY = "2G"  # for one search
_MOST_RUNNING, _MOST_KEPT = 16, 20  # of all kinds; of each kind, so that typing displaces no theorem
_GRACE = 2.0  # seconds that a thread has to end by itself, before the page is told without it
_ABANDONED = 15.0  # seconds without a look, after which the page is taken to be closed


class PageJob:
    """`work` may set `outcome` several times. It runs searches of at most `seconds` in all."""

    def __init__(self, work: Callable[["PageJob"], None], seconds: float, notices: Sequence[str] = ()) -> None:
        self.seconds = seconds
        self.notices = list(notices)  # such as on how the rules were read
        self.review: dict[str, Any] | None = None  # what the editor is to show of the rules
        self.outcome: Outcome | None = None
        self._began = self._looked = time.monotonic()
        self._progress, self._canceled, self._deadline = "", False, self._began + seconds + _GRACE
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    def _run(self, work: Callable[["PageJob"], None]) -> None:
        supervisor.set(lambda size: self.check())
        try:
            work(self)
        except LIMITS as error:
            self.outcome = self.outcome or Outcome("unknown", [f"No result: {describe_limit(error)}."])
        except InputError as error:
            self.outcome = Outcome("error", str(error).split("\n"))
        except Exception as error:
            traceback.print_exc()
            self.outcome = Outcome("error", [f"This is a fault in adversary itself; please report it: {error!r}"])

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    @property
    def is_done(self) -> bool:
        return not self.is_running or time.monotonic() > self._deadline

    def check(self) -> None:
        if self._canceled or time.monotonic() > self._looked + _ABANDONED:
            raise LimitReached("it was canceled")

    def progress(self, text: str, share: float | None = None) -> None:
        self._progress = text

    def cancel(self) -> None:
        self._canceled, self._deadline = True, min(self._deadline, time.monotonic() + _GRACE)

    def to_json(self) -> dict[str, Any]:
        self._looked, done = time.monotonic(), self.is_done
        why = "it was canceled" if self._canceled else "the time was up"
        outcome = self.outcome or (Outcome("unknown", [f"No result: {why}."]) if done else None)
        return {
            "done": done,
            "progress": self._progress,
            "share": min(self.elapsed / self.seconds, 1),
            "outcome": outcome and outcome.to_json(),
            "notices": self.notices,
            "review": self.review,
        }


class PageJobs:
    def __init__(self) -> None:
        self._jobs: dict[str, PageJob] = {}  # by a name that begins with the kind

    def start(self, kind: str, work: Callable[[PageJob], None], seconds: float, notices: Sequence[str] = ()) -> str:
        if sum(job.is_running for job in self._jobs.values()) >= _MOST_RUNNING:
            raise InputError("too many searches are running; cancel one, or wait a moment.")
        ended = [name for name, job in self._jobs.items() if name.startswith(f"{kind}_") and not job.is_running]
        for name in ended[: max(0, len(ended) - _MOST_KEPT)]:
            del self._jobs[name]
        self._jobs[name := f"{kind}_{secrets.token_hex(8)}"] = PageJob(work, seconds, notices)
        return name

    def __getitem__(self, name: str) -> PageJob:
        if name not in self._jobs:
            raise InputError("that result is no longer kept; run it again.")
        return self._jobs[name]
