"""The one list of the commands that search. The command line and campaigns offer whatever stands here."""

import importlib
from typing import Any

from adversary.base.command import Command

# A command is imported when it is used, so that `verify` does not wait for the others.
COMMANDS = {
    "verify": "adversary.judging.verify.command:VERIFY",
    "hunt": "adversary.judging.hunt.command:HUNT",
    "prove": "adversary.prover.command:PROVE",
    "play": "adversary.judging.play.command:PLAY",
    "score": "adversary.judging.score.command:SCORE",
    "synth": "adversary.synthesis.command:SYNTH",
    "bound": "adversary.synthesis.command:BOUND",
    "repair": "adversary.synthesis.command:REPAIR",
}


def command_named(name: str) -> Command[Any]:
    module, _, attribute = COMMANDS[name].partition(":")
    found: Command[Any] = getattr(importlib.import_module(module), attribute)
    return found
