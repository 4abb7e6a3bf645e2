"""A theorem as a page: the statement, the rules, the class, a play, and why the strategy works."""

from collections.abc import Iterable

from adversary.base.drawing.figure import fill_of
from adversary.base.drawing.panels import graph_figure
from adversary.base.drawing.svg import to_svg
from adversary.base.escaping import markup
from adversary.base.runtime.budget import Budget
from adversary.base.witnesses.certificates import Theorem
from adversary.base.wording import count
from adversary.checkers.rejection import RejectedError
from adversary.checkers.saved_theorem import Accepted, accept
from adversary.display.show.explaining.illustrations import some_members, telling_play
from adversary.display.show.explaining.invariant import facts_of, method_of
from adversary.display.show.explaining.measure import measure_of
from adversary.display.show.explaining.phrases import (
    HOW_RULES_APPLY,
    WHAT_WINNING_IS,
    color_word,
    rule_rows,
    setting_in_words,
)
from adversary.display.show.explaining.roles import Roles
from adversary.display.show.page import COQ_HINT, page
from adversary.display.show.replay import replay_element
from games.errors import InputError
from games.storage import PathLike
from games.text import located, read_bytes

_VIEW_HEADS = ["rule", "always among the neighbors", "perhaps also", "the agent does"]


def read_theorem(theorem: Theorem | PathLike) -> tuple[Accepted, bytes]:
    """It is checked first, so that nothing is said of it that the file does not show."""
    with located("the theorem" if isinstance(theorem, Theorem) else theorem):
        data = bytes(theorem) if isinstance(theorem, Theorem) else read_bytes(theorem)
        try:
            return accept(data, Budget()), data
        except RejectedError as error:
            raise InputError(f"it is invalid: {error}. Make it again with `adversary prove`.") from None


def theorem_page(theorem: Theorem | PathLike) -> str:
    accepted, data = read_theorem(theorem)
    rules, roles = accepted.rules, Roles(accepted)
    body = f"""<main class="theorem">
<header><h1>Theorem <span class="badge proved">proved</span></h1></header>
<p class="card statement">{markup(accepted.sentence)}</p>
<p class="hint">The agent sees only its vertex's color and its neighbors' colors. It may paint its vertex, and names a
color to go to; an adversary picks such a neighbor. {WHAT_WINNING_IS}</p>
<h2>The rules</h2>
<p>{markup(setting_in_words(rules))} {HOW_RULES_APPLY}</p>
<div class="card scroll">{_table(rule_rows(rules))}</div>
<details><summary>As a rule file</summary><div class="card"><pre>{markup(rules)}</pre></div></details>
{_examples(accepted)}
<h2>Why it works</h2>
<p>All that follows is read off the certificate, and is true of every play on every member. The certificate may allow
a view that never arises, so "can" and "perhaps" promise nothing.</p>
<h3>What each color does</h3>
{"".join(_role(accepted, roles, color) for color in roles.colors)}
<p>{markup(roles.idle_rules())}</p>
<h3>What holds whenever the agent arrives on a vertex, before any stay</h3>
{_list([*facts_of(accepted), "If the agent stops, it is on the start, and has visited every vertex."])}
<h3>Why every play ends</h3>
{_ending(accepted, roles, data)}
<h2>The certificate</h2>
<p>{markup(method_of(accepted))} The argument uses {count(len(accepted.closed.statement.views), "view")}, and the file
has {count(len(data), "byte")}.</p>
<p class="hint">The project's checker accepted the certificate when this page was made.
<code>adversary check</code> repeats that.{"" if accepted.has_blueprint else f" {COQ_HINT}"}</p>
</main>"""
    return page(f"Theorem: {rules.name} on {accepted.on}", body)


def _examples(accepted: Accepted) -> str:
    if not (members := some_members(accepted)):
        return "<h2>The class</h2><p>Its members are too large to draw.</p>"
    pictures = "".join(to_svg(graph_figure(graph)._replace(caption=[])) for graph in members)
    text = f'<h2>Some members of the class</h2><div class="card states">{pictures}</div>'
    play = telling_play(accepted, members)
    return text + (f'<h2>A winning play</h2><div class="saved">{replay_element(play)}</div>' if play else "")


def _role(accepted: Accepted, roles: Roles, color: int) -> str:
    rules, rows = accepted.rules, roles.rows(color)
    name = f'<h4><i style="background: #{fill_of(rules, color)}"></i>{markup(color_word(rules, color))}</h4>'
    views = f'<div class="scroll">{_table([_VIEW_HEADS, *rows])}</div>' if rows else ""
    return f'<section class="card role">{name}<p>{markup(" ".join(roles.summary(color)))}</p>{views}</section>'


def _ending(accepted: Accepted, roles: Roles, data: bytes) -> str:
    lines, is_all = roles.progress()
    if is_all:
        return _list([*lines, "No other move occurs, so on a finite graph the agent must stop."])
    text, sums = measure_of(accepted, data)
    return f"{_list(lines)}<p>{markup(text)}</p>{_list(sums) if sums else ''}"


def _table(rows: list[list[str]]) -> str:
    def line(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{markup(cell)}</{tag}>' for cell in cells)}</tr>"

    return f"<table>{line('th', rows[0])}{''.join(line('td', row) for row in rows[1:])}</table>"


def _list(items: Iterable[str]) -> str:
    return f'<ul class="card">{"".join(f"<li>{markup(item)}</li>" for item in items)}</ul>'
