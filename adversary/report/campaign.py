"""The HTML report of a campaign."""

import collections
import os
from pathlib import Path
from urllib.parse import quote

from adversary.campaign.result import JobResult, Run
from adversary.report.page import page
from adversary.report.plots import plot_html, plots_of
from adversary.report.replay import replay_page
from adversary.report.tables import Listing, listings_of
from adversary.report.theorem import theorem_page
from adversary.results.escaping import markup
from adversary.results.wording import count
from adversary.witness.check import load_play
from games.errors import InputError
from games.storage import write_atomically
from games.text import log

_KINDS = {".rules": "strategy", ".proof": "proof", ".json": "replay", ".theorem": "theorem"}


def write_report(run: Run, out: Path) -> None:
    """The pages of plays and theorems go into a folder beside the page."""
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
        cells = list(map(markup, row))
        if table.title == "Verdicts":
            cells[0] += f"<small>{markup(job.note)}</small>" * (job.note not in noted)
            cells[1] = f'<span class="badge {cells[1]}">{cells[1]}</span>'
            cells[3] = f'<span class="missed">{cells[3]}</span>' if job.mismatches else cells[3]
            noted.add(job.note)
        cells += [links.get(job.name, "")] * (table.title != "Scores")
        rows.append(f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>")
    heads = "".join(f"<th>{head}</th>" for head in table.heads + ["witnesses"] * (table.title != "Scores"))
    body = f"<table><thead><tr>{heads}</tr></thead><tbody>{''.join(rows)}</tbody></table>"
    return f'<h2>{table.title}</h2><div class="card scroll">{body}</div>'


def _links(run: Run, job: JobResult, out: Path) -> str:
    links = []
    for name in job.witnesses:
        target = run.folder / name
        kind = _KINDS.get(target.suffix, "file")
        if kind in ("replay", "theorem"):
            try:
                text = replay_page(load_play(target)) if kind == "replay" else theorem_page(target)
            except InputError as error:
                log.warning("No page of the %s for %s: %s", kind, job.name, error)
                continue
            target = out.parent / f"{out.stem}-replays" / f"{target.stem}.html"
            write_atomically(target, text)
        if target.exists():
            links.append(f'<a href="./{quote(Path(os.path.relpath(target, out.parent)).as_posix())}">{kind}</a>')
    return " ".join(links)
