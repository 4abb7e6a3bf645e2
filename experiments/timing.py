"""What the benchmarks share."""

import json
import subprocess
import sys
import time


def timed(*arguments, **options):
    """A command's result, and its seconds as a whole process. The options are those of `subprocess.run`."""
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "adversary", *arguments, "--json"], capture_output=True, **options)
    return json.loads(done.stdout), time.perf_counter() - began
