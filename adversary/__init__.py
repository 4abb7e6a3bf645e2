"""A workbench for zero-memory graph exploration. `__all__` is the whole public interface."""

import importlib
import inspect
from typing import TYPE_CHECKING

from adversary.base.runtime import name_clashes as _name_clashes  # noqa: F401

# isort: split
from adversary.base.python_help import shorten_signature
from adversary.base.verdict import Verdict
from adversary.base.version import VERSION
from adversary.base.witnesses.certificates import Proof, Theorem
from adversary.base.witnesses.play import Counterexample, Play
from adversary.checkers.api import Check, check, load_play
from adversary.engines.game_graph import game_graph
from adversary.judging.verify.api import verify
from adversary.judging.verify.result import Verification
from games.errors import InputError
from games.grammars.grammar import Grammar
from games.grammars.reading import parse_grammar
from games.rules import STAY, STOP, Failure, Move, View
from games.sets import graphs
from strategies.base import Strategy, Table
from strategies.catalog import load_strategy
from strategies.rule_file import parse_rules
from strategies.rules import Rules

__version__ = VERSION
__all__ = [
    "STAY",
    "STOP",
    "Bound",
    "Check",
    "Counterexample",
    "Failure",
    "Grammar",
    "Hunt",
    "InputError",
    "JobResult",
    "Move",
    "Play",
    "Playing",
    "Proof",
    "Proving",
    "Repair",
    "Rules",
    "Run",
    "Score",
    "Scores",
    "Strategy",
    "Synthesis",
    "Table",
    "Theorem",
    "Verdict",
    "Verification",
    "View",
    "bound",
    "check",
    "export",
    "game_graph",
    "graphs",
    "hunt",
    "load_play",
    "load_run",
    "load_strategy",
    "parse_grammar",
    "parse_rules",
    "play",
    "prove",
    "repair",
    "run",
    "score",
    "show",
    "synthesize",
    "verify",
]


if TYPE_CHECKING:
    from adversary.campaign.api import run
    from adversary.campaign.result import JobResult, Run
    from adversary.campaign.store import load_run
    from adversary.checkers.coq.exporting import export
    from adversary.display.show.api import show
    from adversary.judging.hunt.api import Hunt, hunt
    from adversary.judging.play.api import Playing, play
    from adversary.judging.score.api import score
    from adversary.judging.score.result import Score, Scores
    from adversary.prover.api import prove
    from adversary.prover.result import Proving
    from adversary.synthesis.api.bound import bound
    from adversary.synthesis.api.repair import repair
    from adversary.synthesis.api.synth import synthesize
    from adversary.synthesis.result import Bound, Repair, Synthesis

# Imported on first use, so that `verify` does not wait for them.
_LAZY = {
    "campaign.result": ("JobResult", "Run"),
    "campaign.api": ("run",),
    "campaign.store": ("load_run",),
    "checkers.coq.exporting": ("export",),
    "judging.hunt.api": ("Hunt", "hunt"),
    "judging.play.api": ("Playing", "play"),
    "prover.api": ("prove",),
    "prover.result": ("Proving",),
    "display.show.api": ("show",),
    "judging.score.result": ("Score", "Scores"),
    "judging.score.api": ("score",),
    "synthesis.api.bound": ("bound",),
    "synthesis.api.repair": ("repair",),
    "synthesis.result": ("Bound", "Repair", "Synthesis"),
    "synthesis.api.synth": ("synthesize",),
}


def _published(value: object) -> object:
    if inspect.isfunction(value):
        shorten_signature(value)
    return value


for _name in globals().keys() & __all__:
    _published(globals()[_name])


def __getattr__(name: str) -> object:
    for module, names in _LAZY.items():
        if name in names:
            return _published(getattr(importlib.import_module(f"adversary.{module}"), name))
    raise AttributeError(f"module 'adversary' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
