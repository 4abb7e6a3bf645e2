"""Running the command line in a fork of a process that has already imported it, which saves most of its start."""

import functools
import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PRELOADED = [
    "adversary.cli.app",
    "adversary.display.show.api",
    "adversary.engines.compiled.search",
    "adversary.judging.hunt.command",
    "adversary.synthesis.command",
    "adversary.synthesis.fewest_colors.palettes",
    "networkx",
]


@functools.cache
def context():
    found = multiprocessing.get_context("forkserver")
    found.set_forkserver_preload(PRELOADED)
    return found


def main(words, folder, environment, outputs):
    import adversary.cli

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.argv = ["adversary", *words]
    adversary.cli.main()


def run_forked(words, folder):
    with tempfile.TemporaryDirectory() as scratch:
        outputs = Path(scratch, "out"), Path(scratch, "errors")
        process = context().Process(target=main, args=(words, folder or os.getcwd(), dict(os.environ), outputs))
        process.start()
        process.join(400)
        process.kill()
        return subprocess.CompletedProcess(words, process.exitcode, *(path.read_text() for path in outputs))
