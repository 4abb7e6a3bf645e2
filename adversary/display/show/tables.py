"""A campaign's results as tables, and those as Markdown and LaTeX."""

from typing import Any, NamedTuple

from adversary.base.escaping import latex, markdown
from adversary.base.wording import color_span, model_text
from adversary.campaign.result import JobResult, Run
from adversary.judging.score.result import BEST_OF_THE_LARGEST, with_states

# The columns that LaTeX wraps.
_PARAGRAPHS = {"job": "p{4cm}", "strategy": "p{4cm}", "graphs": "p{3.5cm}", "result": "p{5cm}"}


class Listing(NamedTuple):
    title: str
    heads: list[str]
    rows: list[tuple[JobResult, list[str]]]


def scores_of(job: JobResult) -> list[dict[str, Any]]:
    return sorted(job.result.get("scores", []), key=lambda score: score["rank"])


def bound_setting(result: dict[str, Any]) -> str:
    caps = [f"sees {result['sees']}"] if result.get("sees") else []
    return ", ".join([model_text(result["recolor"], result.get("memory_states", 1)), *result["restrictions"], *caps])


def _bound_row(job: JobResult) -> list[str]:
    result = job.result
    colors = color_span(result["lower"], result["upper"])
    return [result["on"], bound_setting(result), colors]


def _score_row(job: JobResult, score: dict[str, Any]) -> list[str]:
    largest = max(score["by_size"], key=int)
    moves = ["loops" if n is None else str(n) for n in (score["worst_moves"], score["by_size"][largest]["best_moves"])]
    chance = "1" if score["won"] == score["cases"] else f"{min(score['win_probability'], 0.9999):.4g}"
    on = job.result["on"] + " (in part)" * bool(job.result["limit"])
    strategy = with_states(score["strategy"], score.get("memory_states", 1))
    return [on, strategy, f"{score['won']:,} of {score['cases']:,}", chance, str(score["colors_used"]), *moves]


def _subject(job: JobResult) -> tuple[str, str]:
    """The strategy and the graphs. A job that ended in an error has only those that the campaign named."""
    result, options = job.result, job.inputs.get("options", {})
    if job.command in ("synth", "bound"):
        strategy = "to be found"
    elif "scores" in result:
        strategy = ", ".join(score["strategy"] for score in result["scores"])
    else:
        strategy = options.get("strategy") or ", ".join(options.get("strategies", ()))
    model = f" ({model_text(result['recolor'], result.get('memory_states', 1))})" if "recolor" in result else ""
    return strategy + model, result.get("on") or " ".join(options.get("graphs", ()))


def listings_of(run: Run) -> list[Listing]:
    def expectation(job: JobResult) -> str:
        return "; ".join(job.mismatches) or ("met" if job.expect else "")

    tables = [
        Listing(
            "Fewest colors",
            ["graphs", "model", "colors"],
            [(job, _bound_row(job)) for job in run.jobs if "lower" in job.result],
        ),
        Listing(
            "Scores",
            ["graphs", "strategy", "cases won", "chance", "colors", "worst moves", BEST_OF_THE_LARGEST],
            [(job, _score_row(job, score)) for job in run.jobs for score in scores_of(job) if score["cases"]],
        ),
    ]
    verdicts = [(job, [job.name, *_subject(job), job.verdict.value, job.summary, expectation(job)]) for job in run.jobs]
    return [
        Listing("Verdicts", ["job", "strategy", "graphs", "verdict", "result", "expectation"], verdicts),
        *(table for table in tables if table.rows),
    ]


def to_markdown(run: Run) -> str:
    def line(cells: list[str]) -> str:
        return f"| {' | '.join(map(markdown, cells))} |"

    blocks = [f"# {markdown(run.title)}"]
    for title, heads, rows in listings_of(run):
        blocks += [f"## {title}", "\n".join([line(heads), "|---" * len(heads) + "|", *(line(row) for _, row in rows)])]
    return "\n\n".join(blocks) + "\n"


def to_latex(run: Run) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(map(latex, cells)) + r" \\"

    def columns(heads: list[str]) -> str:
        return "".join(_PARAGRAPHS.get(head, "l") for head in heads)

    lines = [r"\documentclass{article}", r"\usepackage[landscape,margin=2cm]{geometry}", r"\usepackage{longtable}"]
    lines += [r"\begin{document}", rf"\section*{{{latex(run.title)}}}"]
    for title, heads, rows in listings_of(run):
        lines += [rf"\subsection*{{{title}}}", rf"\begin{{longtable}}[l]{{{columns(heads)}}}", r"\hline", line(heads)]
        lines += [r"\hline \endhead", *(line(row) for _, row in rows), r"\hline", r"\end{longtable}"]
    return "\n".join([*lines, r"\end{document}", ""])
