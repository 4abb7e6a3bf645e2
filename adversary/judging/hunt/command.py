"""`hunt` for the command line and campaigns."""

from adversary.base.command import Command
from adversary.judging.hunt.api import Hunt, hunt
from adversary.judging.hunt.plan import plan_for
from adversary.judging.verify.command import SAVE, saved_loss, summary

HUNT = Command[Hunt](
    help="Look for a counterexample among graphs too large to exhaust, and shrink it.",
    function=hunt,
    summary=summary,
    outputs=(SAVE,),
    witnesses=lambda result: saved_loss(result.counterexample),
    plan=plan_for,
)
