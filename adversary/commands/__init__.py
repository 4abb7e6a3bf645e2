"""The one list of the commands that search. The command line and campaigns offer whatever stands here."""

import importlib
from typing import Any

from adversary.interface.command import Command

# A command is imported when it is used, so that `verify` does not wait for the others.
COMMANDS = {
    "verify": "adversary.verification.command:VERIFY",
    "hunt": "adversary.hunting.command:HUNT",
    "prove": "adversary.proving.command:PROVE",
    "play": "adversary.playing.command:PLAY",
    "score": "adversary.scoring.command:SCORE",
    "synth": "adversary.synthesis.command:SYNTH",
    "bound": "adversary.synthesis.command:BOUND",
    "repair": "adversary.synthesis.command:REPAIR",
}


def command_named(name: str) -> Command[Any]:
    module, _, attribute = COMMANDS[name].partition(":")
    found: Command[Any] = getattr(importlib.import_module(module), attribute)
    return found
