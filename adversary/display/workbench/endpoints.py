"""What the server answers. Only the page uses these addresses; they are not public."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any

from adversary.display.show.page import asset, data_element, page
from adversary.display.show.replay import board_data
from adversary.display.workbench import actions, browser
from adversary.display.workbench.access import Guarded
from adversary.display.workbench.own_grammar import FIRST_GRAMMAR, show_members
from adversary.display.workbench.page_jobs import PageJob, PageJobs
from adversary.display.workbench.rewriting import repair_for, synthesize_for
from adversary.display.workbench.size_by_size import verify_growing
from adversary.display.workbench.starters import FIRST, STARTERS, starter
from adversary.display.workbench.watched_file import WatchedFile
from games.classes import registry
from games.classes.grammars import TEXTS
from games.errors import InputError
from games.text import notices_kept_in

_CLASSES = [*registry.CLASSES, "circumference-3", "circumference-4", "max-degree-2", "max-degree-3", "max-degree-4"]
# In this order: each uses only those before it.
_SCRIPTS = "calls results syntax code draft editor remarks board panes plays proposal grammar workbench"
_SEARCHES = {"verify": verify_growing, "hunt": actions.hunt_in, "prove": actions.prove_for}
_SECONDS = {"verify": 5.0, "members": 5.0, "play": 10.0, "hunt": 60.0, "prove": 60.0, "drawn": 60.0}
_KINDS = [*_SECONDS, "repair", "synthesize"]  # for these two, the page gives the seconds
_LOOKS, _BETWEEN_LOOKS = 20, 0.015  # at a job, before the page is told that it is still running


def _own(name: str) -> str:
    return asset(name, browser.__file__)


class _Route(Guarded):
    def initialize(self, file: WatchedFile | None, jobs: PageJobs) -> None:
        self.file, self.jobs = file, jobs


class Page(_Route):
    def get(self) -> None:
        path = self.file and self.file.path
        file = path and {"name": path.name, "path": str(path.absolute())}
        data = {
            "file": file,
            "classes": [*self.settings["grammars"], *_CLASSES],
            "starters": list(STARTERS),
            "first": FIRST,
            "grammars": [*self.settings["grammar_texts"].items(), *TEXTS.items()],
            "firstGrammar": next(iter(self.settings["grammar_texts"].values()), FIRST_GRAMMAR),
        }
        scripts = "\n".join([asset("replay.js"), *(_own(f"{name}.js") for name in _SCRIPTS.split())])
        body = _own("workbench.html").replace("<!-- replay -->", asset("replay.html"))
        body = body.replace("<!-- help -->", _own("help.html"))
        title = f"{path.name} - adversary" if path else "adversary"
        body += f"{data_element(data)}\n<script>\n{scripts}</script>"
        self.finish(page(title, body, style=_own("workbench.css"), calls_home=True))


class File(_Route):
    def _watched(self) -> WatchedFile:
        if self.file is None:
            raise InputError("this workbench has no file; start it as `adversary serve FILE.rules`.")
        return self.file

    async def get(self) -> None:
        stamp, text = await self.apart(self._watched().read)
        self.finish({"stamp": stamp, "text": None if stamp == self.get_query_argument("known", "") else text})

    async def post(self) -> None:
        sent = self.sent()
        stamp = await self.apart(partial(self._watched().save, sent.field("text", str), sent.field("stamp", str)))
        self.finish({"stamp": stamp})


class Starter(_Route):
    async def post(self) -> None:
        self.finish(await self.apart(partial(starter, self.sent().field("name", str))))


class Pasted(_Route):
    async def post(self) -> None:
        def read() -> dict[str, Any]:
            graph, how = self.sent().pasted_graph()
            return {**board_data(graph), "how": how}

        self.finish(await self.apart(read))


class NewJob(_Route):
    async def post(self, kind: str) -> None:
        notices: list[str] = []
        work, seconds = await self.apart(partial(self._work, kind, notices))
        self.finish({"job": self.jobs.start(kind, work, seconds, notices)})

    def _work(self, kind: str, notices: list[str]) -> tuple[Callable[[PageJob], None], float]:
        """With the seconds that it may take."""
        sent, grammars = self.sent(), self.settings["grammars"]
        with notices_kept_in(notices):
            if kind == "members":
                return partial(show_members, sent.grammar()), _SECONDS[kind]
            if kind == "synthesize":
                return partial(synthesize_for, sent.goal(grammars)), sent.seconds()
            rules = sent.rules(self.file.path.name if self.file else "mine.rules")
        if kind == "repair":
            return partial(repair_for, rules, sent.field("rules", str), sent.goal(grammars, rules)), sent.seconds()
        if kind in _SEARCHES:
            return partial(_SEARCHES[kind], rules, sent.whole_class(grammars)), _SECONDS[kind]
        graph, points = sent.drawn_graph()
        if kind == "drawn":
            starts = sent.walk(graph)[0], sent.field("everyStart", bool)
            return partial(actions.verify_drawn, rules, graph, points, *starts), _SECONDS[kind]
        seed = sent.field("seed", int) if sent.has("seed") else None
        return partial(actions.play_from, rules, graph, points, sent.walk(graph), seed), _SECONDS[kind]


class OneJob(_Route):
    async def get(self, name: str) -> None:
        job = self.jobs[name]
        for _ in range(_LOOKS):
            if job.is_done:
                break
            await asyncio.sleep(_BETWEEN_LOOKS)
        self.finish(job.to_json())

    def delete(self, name: str) -> None:
        self.jobs[name].cancel()
        self.finish({})


class JobFile(_Route):
    async def get(self, name: str, ending: str) -> None:
        outcome = self.jobs[name].outcome
        if outcome is None or ending not in outcome.files:
            raise InputError("this result has no such file.")
        content = await self.apart(outcome.files[ending])
        self.set_header("Content-Type", "application/octet-stream")
        self.finish(content if isinstance(content, bytes) else content.encode(errors="backslashreplace"))


ROUTES: dict[str, type[_Route]] = {
    "/": Page,
    "/file": File,
    "/starter": Starter,
    "/pasted": Pasted,
    f"/start/({'|'.join(_KINDS)})": NewJob,
    r"/jobs/(\w+)": OneJob,
    r"/jobs/(\w+)(\.\w+)": JobFile,
}
