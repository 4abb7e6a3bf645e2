"""`hunt` for the command line and campaigns."""

from adversary.hunting.hunt import Hunt, hunt
from adversary.hunting.plan import plan_for
from adversary.interface.command import Command
from adversary.verification.command import SAVE, saved_loss, summary

HUNT = Command[Hunt](
    help="Look for a counterexample among graphs too large to exhaust, and shrink it.",
    function=hunt,
    summary=summary,
    outputs=(SAVE,),
    witnesses=lambda result: saved_loss(result.counterexample),
    plan=plan_for,
)
