"""The files of a Coq project: a claim, its certificate, and as much of the library as they need."""

import contextlib
import functools
import os
import re
from pathlib import Path, PurePosixPath

from adversary.checkers.coq import terms
from adversary.checkers.coq.translation import Translation
from games.errors import InputError
from games.storage import PathLike, check_writable, to_write, write_atomically

ROOT_NAME, CLOSED = "Adversary", "Closed under the global context"
_MARK = "# Written by `adversary export`."
_THEORIES = Path(__file__).with_name("theories")
_STATEMENTS = {  # the modules of the statement beside Game, by the words that need them
    "the_grammar": "Grammars",
    "complete|bipartite|triangle_free|_at_most": "Properties",
    "running": "Algorithms",
}
Sources = dict[str, str]  # texts by relative path, each after all that it requires

_MAKEFILE = f"""\
{_MARK} `make` fails unless Coq proves the claim without any assumption.
# To believe the claim, read Claim.v and the folder statement. Coq checks all the rest.
COQC = coqc -q -noglob -Q . {ROOT_NAME}

.PHONY: all afresh clean

all: Proof.vo
\t$(COQC) Result.v > result.txt
\t@cat result.txt
\t@tail -n 1 result.txt | grep -qx '{CLOSED}'

# Coq does not check a compiled file again, so none that came with this folder is used.
%.vo: %.v afresh
\t$(COQC) $<

afresh:
\t@rm -f result.txt

clean: afresh
\trm -f $(foreach ending,vo vok vos,$(SOURCES:.v=.$(ending))) .lia.cache .nia.cache
\trm -f $(join $(dir $(SOURCES)),$(patsubst %.v,.%.aux,$(notdir $(SOURCES))))

"""


@functools.cache
def theories() -> Sources:
    return {path.relative_to(_THEORIES).as_posix(): path.read_text("utf-8") for path in sorted(_THEORIES.glob("*/*.v"))}


def _required(text: str, among: Sources) -> list[str]:
    paths = {PurePosixPath(path).stem: path for path in among}
    lines = re.findall(rf"(?m)^From {ROOT_NAME} Require (?:Import |Export )?([\w ]+)\.", text)
    return [paths[module] for line in lines for module in line.split()]


def library_for(own: Sources) -> Sources:
    """The theories that these files need."""
    found: Sources = {}

    def visit(text: str) -> None:
        for path in _required(text, theories() | own):
            if path not in found and path not in own:
                visit(theories()[path])
                found[path] = theories()[path]

    for text in own.values():
        visit(text)
    return found


def own_sources(translation: Translation) -> Sources:
    """Claim.v sees only the statement of the game, and Result.v prints it without the checker's notations."""
    definitions = "\n".join(f"Definition {name} := {term}.\n" for name, term in translation.definitions.items())
    modules = ["Game", *(module for words, module in _STATEMENTS.items() if re.search(words, definitions))]
    sources = {"Claim.v": _head(*modules) + definitions.replace(" \n", "\n")}
    if translation.numerals is not None:
        parts = {f"part{at}": numeral for at, numeral in enumerate(translation.numerals)}
        sources["Certificate.v"] = (
            f"{_head('Reading')}Local Open Scope text_scope.\n"
            + "".join(f"Definition {name} := {numeral}.\n" for name, numeral in parts.items())
            + f"Definition certificate : list text := {terms.listed(parts)}.\n"
        )
    head = _head(translation.checker, *(PurePosixPath(path).stem for path in sources))
    sources["Proof.v"] = f"{head}Theorem claim_holds : Claim.claim.\nProof.\n  {translation.script}\nQed.\n"
    sources["Result.v"] = (
        f"{_head(*modules, 'Claim')}From {ROOT_NAME} Require Proof.\n"
        "Set Printing Depth 1000000.\nSet Printing Width 120.\n\n"
        + "".join(f"Print {name.split()[0]}.\n" for name in translation.definitions)
        + "Check (Proof.claim_holds : claim).\nPrint Assumptions Proof.claim_holds.\n"
    )
    return sources


def _head(*modules: str) -> str:
    ours = f"From {ROOT_NAME} Require Import {' '.join(modules)}."
    return f"From Coq Require Import List.\n{ours}\nImport ListNotations.\n\n"


def write_project(own: Sources, out: PathLike) -> None:
    """The Makefile comes first, since it marks the folder as one whose files may be replaced."""
    sources, folder = library_for(own) | own, to_write(out)
    needs = (" ".join([f"{path}o:", *(f"{p}o" for p in _required(text, sources))]) for path, text in sources.items())
    files = {"Makefile": _MAKEFILE + "\n".join([f"SOURCES = {' '.join(sources)}", *needs, ""]), **sources}
    for path in files:
        check_writable(folder / path)
    if (taken := [path for path in [*files, "result.txt"] if os.path.lexists(folder / path)]) and not _is_ours(folder):
        raise InputError(
            f"{folder / taken[0]} would be replaced, and is from no earlier export. Choose another folder."
        )
    (folder / "result.txt").unlink(missing_ok=True)
    for path, text in files.items():
        write_atomically(folder / path, text)


def _is_ours(folder: Path) -> bool:
    with contextlib.suppress(OSError):
        return (folder / "Makefile").read_bytes().startswith(_MARK.encode())
    return False
