"""`export`: a Coq project for a referee."""

from typing import SupportsBytes

from adversary.base.runtime.budget import Budget
from adversary.checkers.api import direct_theorem, naming, opened
from adversary.checkers.coq.project import own_sources, write_project
from adversary.checkers.coq.translation import UnsupportedError, translate
from adversary.checkers.rejection import RejectedError
from games.errors import InputError
from games.storage import PathLike


def export(witness: PathLike | SupportsBytes, out: PathLike) -> None:
    """Write a Coq project for a theorem, or for a proof about any memory. `make` in that folder checks it.

    This only translates, so a false claim is written too, and Coq then rejects it.

    Args:
        witness (str, path, Proof or Theorem): A saved file, or the object itself; or one of the theorems that are
            proved directly in Coq: "dfs", "dfs-n", "small-dfs", "recolorer" or "no-palette".
        out (str or path): The folder. Of the files in it, only those of an earlier export are replaced.
    """
    kind, content = ("theorem", direct) if (direct := direct_theorem(witness)) else opened(witness)
    with naming(witness):
        try:
            own = own_sources(translate(kind, content, Budget()))
        except UnsupportedError as error:
            raise InputError(f"{error}. `check` judges this file without Coq.") from None
        except RejectedError as error:
            raise InputError(f"it cannot be read ({error}). Give a file that --save or --proof wrote.") from None
    write_project(own, out)
