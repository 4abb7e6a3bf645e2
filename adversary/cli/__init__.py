"""The command line."""

import gc
import os
import sys
import traceback


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses its threads, which spin at start-up
    gc.set_threshold(50_000)  # the collector would take a fifth of the time of importing Numba
    from adversary.cli.lifetime import process

    process.begin()
    from adversary.cli.app import with_commands

    status: object = 0
    try:
        with_commands(sys.argv[1:])(prog_name="adversary")
    except SystemExit as leaving:
        status = leaving.code
    except Exception:  # a fault of ours must not exit with 1, which is a verdict
        traceback.print_exc()
        status = 70
    process.end(status)
