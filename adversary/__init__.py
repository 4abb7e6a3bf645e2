"""A workbench for zero-memory graph exploration. `__all__` is the whole public interface."""

from adversary import _siblings as _siblings  # isort: split

from adversary.game import game_graph
from adversary.hunting.hunt import Hunt, hunt
from adversary.scoring.result import Score, Scores
from adversary.scoring.score import score
from adversary.synthesis.bound import bound
from adversary.synthesis.proof import Proof
from adversary.synthesis.repair import repair
from adversary.synthesis.result import Bound, Repair, Synthesis
from adversary.synthesis.synthesize import synthesize
from adversary.verdict import Verdict
from adversary.verification.result import Verification
from adversary.verification.verify import verify
from adversary.version import VERSION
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
    "Move",
    "Play",
    "Proof",
    "Repair",
    "Rules",
    "Score",
    "Scores",
    "Strategy",
    "Synthesis",
    "Table",
    "Verdict",
    "Verification",
    "View",
    "bound",
    "check",
    "game_graph",
    "graphs",
    "hunt",
    "load_play",
    "load_strategy",
    "parse_rules",
    "repair",
    "score",
    "synthesize",
    "verify",
]
