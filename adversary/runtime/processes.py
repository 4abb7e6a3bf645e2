"""Starting a part of this project in a process of its own."""

import sys
from pathlib import Path


def python_command(module: str) -> list[str]:
    """Runs the module's `main`, from this copy of the project, whatever lies in the working folder."""
    start = f"import sys; sys.path.insert(0, sys.argv[1]); from {module} import main; main()"
    return [sys.executable, "-P", "-c", start, str(Path(__file__).parents[2])]
