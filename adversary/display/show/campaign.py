"""The HTML report of a campaign."""

import collections
import os
import re
from pathlib import Path
from urllib.parse import quote

from adversary.base.drawing.svg import thumbnail
from adversary.base.escaping import markup
from adversary.base.witnesses.play import parts
from adversary.base.wording import count
from adversary.campaign.result import JobResult, Run
from adversary.checkers.api import load_play
from adversary.display.show.page import page
from adversary.display.show.plots import plot_html, plots_of
from adversary.display.show.proof import proof_page, read_proof
from adversary.display.show.replay import replay_page
from adversary.display.show.tables import Listing, listings_of
from adversary.display.show.theorem import theorem_page
from games.errors import InputError
from games.graph import Graph
from games.storage import write_atomically
from games.text import located, log, read_bytes

_CHECKING_SECONDS, _LARGEST_THUMBNAIL = 3.0, 30  # for each proof; vertices


def write_report(run: Run, out: Path) -> None:
    """The pages of plays, proofs and theorems go into a folder beside the page."""
    links = {job.name: _links(run, job, out) for job in run.jobs}
    write_atomically(out, page(run.title, f"<main>{report_body(run, links)}</main>"))


def report_body(run: Run, links: dict[str, str]) -> str:
    tally = collections.Counter(job.verdict.value for job in run.jobs)
    missed = sum(bool(job.mismatches) for job in run.jobs)
    facts = [count(len(run.jobs), "job"), *(f"{times} {verdict}" for verdict, times in tally.most_common())]
    facts += [f"{missed} not as expected"] * bool(missed)
    verdicts, *others = (_table(table, links) for table in listings_of(run))
    plots = "".join(map(plot_html, plots_of(run)))
    plots = plots and f'<h2>Against size</h2><div class="plots">{plots}</div>'
    foot = '<p class="hint">Blank is not counted as a color. A result speaks only of its graphs.</p>'
    header = f"<header><h1>{markup(run.title)}</h1><p>{', '.join(facts)}</p></header>"
    return "".join([header, *others, plots, verdicts, foot])


def _table(table: Listing, links: dict[str, str]) -> str:
    rows, noted = [], set()
    for job, row in table.rows:
        cells = dict(zip(table.heads, map(markup, row), strict=True))
        if table.title == "Verdicts":
            cells["job"] += f"<small>{markup(job.note)}</small>" * (job.note not in noted)
            cells["verdict"] = f'<span class="badge {cells["verdict"]}">{cells["verdict"]}</span>'
            cells["result"] += _thumbnail(job)
            if job.mismatches:
                cells["expectation"] = f'<span class="missed">{cells["expectation"]}</span>'
            noted.add(job.note)
        if table.title != "Scores":
            cells["witnesses"] = links.get(job.name, "")
        rows.append(
            "".join(f'<td data-head="{head}">{cell and f"<div>{cell}</div>"}</td>' for head, cell in cells.items())
        )
    heads = "".join(f"<th>{head}</th>" for head in table.heads + ["witnesses"] * (table.title != "Scores"))
    body = f"<table><thead><tr>{heads}</tr></thead><tbody>{''.join(f'<tr>{row}</tr>' for row in rows)}</tbody></table>"
    return f'<h2>{table.title}</h2><div class="card scroll">{body}</div>'


def _thumbnail(job: JobResult) -> str:
    found = job.result.get("counterexample")
    graph = found and Graph.parse(found["graph6"])
    return thumbnail(graph) if graph and graph.size <= _LARGEST_THUMBNAIL else ""


def _links(run: Run, job: JobResult, out: Path) -> str:
    links = []
    for name in job.witnesses:
        target = run.folder / name
        try:
            label, text = _page_of(target, job)
        except InputError as error:
            log.warning("No page of a witness of %s: %s", job.name, error)
            continue
        if text:
            target = out.parent / f"{out.stem}-replays" / f"{target.stem}{'-proof' * (label == 'proof')}.html"
            write_atomically(target, text)
        if target.exists():
            address = quote(Path(os.path.relpath(target, out.parent)).as_posix())
            links.append(f'<a href="./{address}">{markup(label)}</a>')
    return "".join(links)


def _page_of(witness: Path, job: JobResult) -> tuple[str, str | None]:
    """What its link is called, and its page if it gets one."""
    if witness.suffix == ".theorem":
        return "theorem", theorem_page(witness)
    if witness.suffix == ".proof":
        with located(witness):
            return "proof", proof_page(read_proof(read_bytes(witness), _CHECKING_SECONDS))
    if witness.suffix != ".json":
        return "strategy" if witness.suffix == ".rules" else witness.name, None
    play = load_play(witness)
    if longest := re.search(r"-longest-(\d+)$", witness.stem):
        return f"longest play of {job.result['scores'][int(longest[1]) - 1]['strategy']}", replay_page(play)
    return f"{'losing' if play.failure else 'winning'} play of {parts(play)[2].name}", replay_page(play)
