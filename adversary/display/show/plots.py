"""Colors and moves against size: inline SVG for the report, and matplotlib's formats for papers."""

import collections
import io
import itertools
import re
from typing import NamedTuple

from adversary.base.escaping import markup
from adversary.base.wording import printable
from adversary.campaign.result import Run
from adversary.display.show.tables import bound_setting, scores_of
from games.errors import InputError

_LINES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_DASHES = ("none", "7 4", "2 4")
_WIDTH, _HEIGHT, _LEFT, _BOTTOM = 400, 230, 38, 36


class Plot(NamedTuple):
    title: str
    measure: str
    series: dict[str, list[tuple[int, int]]]  # by name: sizes and values


def plots_of(run: Run) -> list[Plot]:
    plots = []
    bounds: dict[str, dict[str, list[tuple[int, int]]]] = collections.defaultdict(lambda: collections.defaultdict(list))
    for job in run.jobs:
        result = job.result
        for key, measure in (("colors_used", "colors used"), ("worst_moves", "worst moves")):
            series = {
                score["strategy"]: [
                    (int(n), part[key]) for n, part in score["by_size"].items() if part[key] is not None
                ]
                for score in scores_of(job)
            }
            plots.append(Plot(f"{job.name}: {measure}", measure, {name: line for name, line in series.items() if line}))
        sized = re.fullmatch(r"([\w-]+):(\.\.)?(\d+)", result.get("on", ""))
        if sized and "lower" in result and result["lower"] == result["upper"]:
            model = bound_setting(result)
            bounds[sized[1]][f"{model}, {'up to' if sized[2] else 'exactly'} this size"].append(
                (int(sized[3]), result["lower"])
            )
    plots += [
        Plot(f"{name}: fewest colors", "colors", {k: sorted(v) for k, v in series.items()})
        for name, series in bounds.items()
    ]
    return [plot for plot in plots if any(len(line) > 1 for line in plot.series.values())]


def _ticks(low: int, high: int) -> range:
    steps = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    step = next(step for step in steps if high - low <= 8 * step)
    return range(low // step * step, max(high, low + 1) + step, step)


def plot_html(plot: Plot) -> str:
    sizes, values = zip(*itertools.chain(*plot.series.values()), strict=True)
    across, up = _ticks(min(sizes), max(sizes)), _ticks(0, max(values))

    def x(size: int) -> float:
        return round(_LEFT + (size - across[0]) / (across[-1] - across[0]) * (_WIDTH - _LEFT - 14), 1)

    def y(value: int) -> float:
        return round((_HEIGHT - _BOTTOM) - value / up[-1] * (_HEIGHT - _BOTTOM - 12), 1)

    marks = [f'<path d="M{_LEFT} {y(tick)}H{_WIDTH - 14}" stroke="#e6e8ec"/>' for tick in up]
    marks += [f'<text x="{_LEFT - 8}" y="{y(tick) + 4}" text-anchor="end">{tick}</text>' for tick in up]
    marks += [f'<text x="{x(tick)}" y="{y(0) + 17}" text-anchor="middle">{tick}</text>' for tick in across]
    marks.append(f'<text x="{_WIDTH / 2}" y="{_HEIGHT - 2}" text-anchor="middle">vertices</text>')
    legend = []
    for index, (name, line) in enumerate(plot.series.items()):
        color = _LINES[index % len(_LINES)]
        stroke = f'fill="none" stroke="{color}" stroke-width="2" stroke-dasharray="{_DASHES[index % len(_DASHES)]}"'
        marks.append(f'<polyline points="{" ".join(f"{x(n)},{y(value)}" for n, value in line)}" {stroke}/>')
        marks += [
            f'<circle cx="{x(n)}" cy="{y(value)}" r="{max(4.2 - index, 2):.1f}" fill="{color}"/>' for n, value in line
        ]
        legend.append(
            f'<li><svg viewBox="0 0 24 8" style="width:24px"><path d="M0 4H24" {stroke}/></svg> {markup(name)}</li>'
        )
    return (
        f'<figure class="card"><figcaption>{markup(plot.title)}</figcaption>'
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img">{"".join(marks)}</svg>'
        f'<ul class="legend">{"".join(legend)}</ul></figure>'
    )


def plots_file(run: Run, format: str) -> bytes:
    try:
        from matplotlib.figure import Figure
        from matplotlib.ticker import MaxNLocator
    except ImportError:
        raise InputError('plots need matplotlib; install the extra with pip install ".[plot]" in the clone.') from None
    plots = plots_of(run)
    if not plots:
        raise InputError("there is nothing to plot; that needs a score or bounds at two sizes or more.")
    columns = min(2, len(plots))
    rows = -(-len(plots) // columns)
    figure = Figure(figsize=(4.5 * columns, 3.2 * rows), layout="constrained")
    for number, plot in enumerate(plots, 1):
        axes = figure.add_subplot(rows, columns, number, xlabel="vertices", ylabel=plot.measure)
        axes.set_title(printable(plot.title), parse_math=False)
        lines = [axes.plot(*zip(*line, strict=True), marker="o")[0] for line in plot.series.values()]
        for text in axes.legend(lines, [f" {printable(name)}" for name in plot.series], frameon=False).get_texts():
            text.set_parse_math(False)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True))
    out = io.BytesIO()
    figure.savefig(out, format=format, dpi=150)
    return out.getvalue()
