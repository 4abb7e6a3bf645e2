"""A workbench for zero-memory graph exploration. `__all__` is the whole public interface."""

import importlib
from typing import TYPE_CHECKING

from adversary.runtime import siblings as _siblings  # noqa: F401

# isort: split
from adversary.engine.game_graph import game_graph
from adversary.results.verdict import Verdict
from adversary.runtime.version import VERSION
from adversary.verification.result import Verification
from adversary.verification.verify import verify
from adversary.witness.check import Check, check, load_play
from adversary.witness.play import Counterexample, Play
from games.errors import InputError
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
    "game_graph",
    "graphs",
    "hunt",
    "load_play",
    "load_run",
    "load_strategy",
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
    from adversary.campaign.result import JobResult, Run
    from adversary.campaign.run import run
    from adversary.campaign.store import load_run
    from adversary.hunting.hunt import Hunt, hunt
    from adversary.playing.play import Playing, play
    from adversary.proving.prove import prove
    from adversary.proving.result import Proving
    from adversary.report.show import show
    from adversary.scoring.result import Score, Scores
    from adversary.scoring.score import score
    from adversary.synthesis.bound import bound
    from adversary.synthesis.proof import Proof
    from adversary.synthesis.repair import repair
    from adversary.synthesis.result import Bound, Repair, Synthesis
    from adversary.synthesis.synthesize import synthesize
    from adversary.witness.theorem import Theorem

# Imported on first use, so that `verify` does not wait for them.
_LAZY = {
    "campaign.result": ("JobResult", "Run"),
    "campaign.run": ("run",),
    "campaign.store": ("load_run",),
    "hunting.hunt": ("Hunt", "hunt"),
    "playing.play": ("Playing", "play"),
    "proving.prove": ("prove",),
    "proving.result": ("Proving",),
    "report.show": ("show",),
    "scoring.result": ("Score", "Scores"),
    "scoring.score": ("score",),
    "synthesis.bound": ("bound",),
    "synthesis.proof": ("Proof",),
    "synthesis.repair": ("repair",),
    "synthesis.result": ("Bound", "Repair", "Synthesis"),
    "synthesis.synthesize": ("synthesize",),
    "witness.theorem": ("Theorem",),
}


def __getattr__(name: str) -> object:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(importlib.import_module(f"adversary.{module}"), name)
    raise AttributeError(f"module 'adversary' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
