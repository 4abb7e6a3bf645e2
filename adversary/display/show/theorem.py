"""A theorem as a page: the statement, the strategy, and the invariant in words."""

from collections.abc import Iterable

from adversary.base.escaping import markup
from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.checkers.rejection import RejectedError
from adversary.checkers.saved_theorem import accept
from adversary.display.show.invariant import facts_of, method_of, progress_of
from adversary.display.show.page import page
from games.errors import InputError
from games.storage import PathLike
from games.text import located, read_bytes


def theorem_page(theorem: Theorem | PathLike) -> str:
    """It is checked first, so the page says nothing that the file does not show."""
    with located("the theorem" if isinstance(theorem, Theorem) else theorem):
        try:
            accepted = accept(bytes(theorem) if isinstance(theorem, Theorem) else read_bytes(theorem), Budget())
        except RejectedError as error:
            raise InputError(f"it is invalid: {error}. Make it again with `adversary prove`.") from None
    rules = str(accepted.rules).partition("\n")[2]
    body = f"""<main class="theorem">
<header><h1>Theorem <span class="badge proved">proved</span></h1></header>
<p class="card statement">{markup(accepted.sentence)}</p>
<p class="hint">To win is to visit every vertex, return to the start and stop. Blank is not counted as a color.</p>
<h2>The strategy</h2>
<p>The first rule that matches applies: own color and tests on the neighbors, then the paint and the way to go.</p>
<div class="card"><pre>{markup(rules)}</pre></div>
<h2>The invariant</h2>
<p>{markup(method_of(accepted))} Among other things, it says that whenever the agent is to move:</p>
{_list(facts_of(accepted))}
<h2>Why every play ends</h2>
<p>{markup(progress_of(accepted))}</p>
<p class="hint">The checker accepted the certificate when this page was made.
<code>adversary check</code> repeats that.</p>
</main>"""
    return page(f"Theorem: {accepted.rules.name} on {accepted.on}", body)


def _list(items: Iterable[str]) -> str:
    return f'<ul class="card">{"".join(f"<li>{markup(item)}</li>" for item in items)}</ul>'
