"""Running coqc under a budget, with the compiled library kept between runs."""

import contextlib
import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from adversary.base.runtime.budget import Budget, LimitReached
from adversary.checkers.coq.project import CLOSED, ROOT_NAME, Sources, library_for, theories
from games.classes.programs import started
from games.errors import InputError
from games.text import log

_LOOK = 0.05  # seconds between two looks at the limits
_CHECKER_SAYS_NO = re.compile(r'Unable to unify\s+"true"\s+with\s+"false"')
_DAMAGED = re.compile(r"\.vo\b|End_of_file|input_value|Cannot (find|load)")  # what it says of a broken cache
_STAGES = {"Certificate.v": "Coq reads the certificate", "Proof.v": "Coq runs its checker"}


class CoqFailedError(Exception):
    """Coq has not compiled a file. The text is what it said."""

    def __init__(self, said: str, path: str) -> None:
        super().__init__(said)
        self.path = path


def require_coq() -> str:
    if (program := shutil.which("coqc")) is None:
        raise InputError(
            "this needs Coq's coqc on the PATH. Install Coq 8.16, as with `apt-get install coq`; "
            "without --coq, the project's own checker judges the file."
        )
    return program


class Coq:
    def __init__(self, budget: Budget) -> None:
        self._program, self._budget = require_coq(), budget

    def proves(self, own: Sources) -> bool:
        """False only if the checker has run, and has rejected the certificate. Any other failure is raised."""
        try:
            said = self.output(own)
        except CoqFailedError as error:
            if error.path == "Proof.v" and _CHECKER_SAYS_NO.search(str(error)):
                return False
            raise
        if said.splitlines()[-1:] != [CLOSED]:
            raise CoqFailedError("It does not confirm that the proof has no assumptions.", "Result.v")
        return True

    def output(self, own: Sources) -> str:
        """Compiles these files in turn, and returns what the last one prints."""
        with tempfile.TemporaryDirectory(prefix="adversary-coq-") as scratch:
            needed, library = library_for(own), self._library_folder(scratch)
            (folder := Path(scratch, "own")).mkdir()
            try:
                return self._compile(own, folder, needed, library)
            except CoqFailedError as error:
                if not _DAMAGED.search(str(error)):
                    raise
            for compiled in library.glob("*/*.vo"):
                compiled.unlink(missing_ok=True)
            return self._compile(own, folder, needed, library)

    def _compile(self, own: Sources, folder: Path, needed: Sources, library: Path) -> str:
        self._build(needed, library)
        said = ""
        for path, text in own.items():
            self._budget.progress(_STAGES.get(path, "Coq checks the claim"), None)
            (folder / path).write_text(text, "utf-8")
            said = self._run(folder, "-Q", str(library), ROOT_NAME, "-Q", ".", ROOT_NAME, path)
        return said

    def _build(self, needed: Sources, library: Path) -> None:
        """File by file, so that a limit loses no more than one."""
        with self._alone_in(library):
            if missing := [path for path in needed if not (library / f"{path}o").exists()]:
                log.info("Compiling the Coq sources. This takes up to a minute, and is cached for later runs.")
            for done, path in enumerate(missing):
                self._budget.progress(f"Coq compiles {path}", done / len(missing))
                (source := library / path).parent.mkdir(exist_ok=True)
                source.write_text(needed[path], "utf-8")
                try:
                    self._run(library, "-Q", ".", ROOT_NAME, path)
                except BaseException:
                    source.with_suffix(".vo").unlink(missing_ok=True)
                    raise

    def _run(self, folder: Path, *arguments: str) -> str:
        """What coqc prints."""
        import psutil

        with tempfile.TemporaryFile() as said, self._budget.part() as part, contextlib.ExitStack() as stack:
            command, claimed = [self._program, "-q", *arguments], 0
            try:
                process = stack.enter_context(started(command, cwd=folder, stdout=said, stderr=subprocess.STDOUT))
            except OSError as error:
                raise InputError(f"cannot run {self._program}: {error.strerror}. Install Coq 8.16 anew.") from None
            while True:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    status = process.wait(_LOOK)
                    break
                part.check()
                with contextlib.suppress(psutil.Error):
                    part.claim(more := max(0, psutil.Process(process.pid).memory_info().rss - claimed))
                    claimed += more
            said.seek(0)
            text = said.read().decode(errors="replace").strip()
        if status < 0:
            raise LimitReached(f"Coq was ended by the signal {-status}")
        if status:
            raise CoqFailedError(
                " ".join(text[text.rfind("Error") :].split()) if "Error" in text else text, arguments[-1]
            )
        return text

    def _library_folder(self, scratch: str) -> Path:
        """One for each version of the sources and of Coq."""
        version = self._run(Path(scratch), "--version")
        name = hashlib.sha256(repr((version, self._program, theories())).encode()).hexdigest()[:16]
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        library = Path(home, "adversary", f"coq-{name}").absolute()
        with contextlib.suppress(OSError):
            library.mkdir(parents=True, exist_ok=True)
        if not os.access(library, os.W_OK):
            log.warning("Coq's work cannot be cached in %s; set XDG_CACHE_HOME to a writable folder.", library.parent)
            (library := Path(scratch, "library")).mkdir()
        return library

    @contextlib.contextmanager
    def _alone_in(self, library: Path) -> Iterator[None]:
        import fcntl

        with open(library / "lock", "w") as lock:
            while True:
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                self._budget.progress("waiting for another run that compiles the Coq sources", None)
                self._budget.check()
                time.sleep(_LOOK)
            yield
