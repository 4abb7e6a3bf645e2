"""The grammar that the page edits: the texts to start from, and its first members."""

from adversary.base.verdict import Verdict
from adversary.base.wording import count
from adversary.display.show.grammar import first_members
from adversary.display.workbench.outcomes import Outcome, gallery_of
from adversary.display.workbench.page_jobs import PageJob
from games.grammars.grammar import Grammar
from games.grammars.reading import MAX_BYTES, parse_grammar
from games.storage import to_read
from games.text import located, read_text

FIRST_GRAMMAR = """\
# One or more triangles that share a vertex.
mill       = sail(axle) sail(axle)*
sail(axle) = axle-x-y-axle
"""


def read_with_text(path: str) -> tuple[Grammar, str]:
    """A grammar's own text has no comments, and the editor is to keep them."""
    with located(path):
        text = read_text(to_read(path), MAX_BYTES)
        return parse_grammar(text, name=path), text


def show_members(grammar: Grammar, job: PageJob) -> None:
    members = first_members(grammar, job.seconds / 2)
    job.check()
    shown = f"The first {count(len(members), 'member')}, by size."
    job.outcome = Outcome(Verdict.DONE, [shown], gallery=gallery_of(members))
