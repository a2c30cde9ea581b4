"""Draws time against size from the ladders: python -m driver.plot RESULTS PICTURE"""

import math
import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from driver.figures import median, times
from driver.results import US, Results, load
from driver.rivals import title
from driver.rows import LADDERS, ROWS, Row

COLUMNS = 4

# Colour, marker and dashes: any one of them tells the solvers of a panel apart.
STYLES = {
    US: ("#000000", "o", "-"),
    "pychoco": ("#d55e00", "s", "--"),
    "choco": ("#cc79a7", "P", (0, (7, 2))),
    "cpsat": ("#0072b2", "^", ":"),
    "gecode": ("#009e73", "D", "-."),
    "highs": ("#e69f00", "v", (0, (4, 1, 1, 1, 1, 1))),
    "rustworkx": ("#56b4e9", "X", (0, (2, 2))),
    "pyvrp": ("#d55e00", "s", "--"),
    "ortools": ("#0072b2", "^", ":"),
}


def style(solver: str) -> dict[str, Any]:
    return dict(zip(("color", "marker", "linestyle"), STYLES[solver], strict=True))


def panel(axes: Any, results: Results, rungs: list[Row]) -> set[str]:
    """Draw one job, and return the solvers that have a line."""
    job, drawn = rungs[0].job, set()
    for solver in (US, *job.peers):
        medians = ((row.source.size, median(times(results.of(row.name, solver)))) for row in rungs)
        points = [(size, span) for size, span in medians if span]
        if points:
            drawn.add(solver)
            axes.plot([size for size, _ in points], [span.low for _, span in points], **style(solver))
        for size, span in points:
            if not span.exact:
                axes.plot(size, span.low, **style(solver), markerfacecolor="white", markersize=9)
    axes.axhline(rungs[0].limit(results.head.limit), color="grey", linewidth=0.8, zorder=1)
    axes.set(xscale="log", yscale="log", title=job.title, xlabel=LADDERS[job][0])
    if rungs[-1].source.size < 20 * rungs[0].source.size:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda size, _: f"{size:,.0f}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)
    return drawn


def draw(results: Results, picture: Path) -> None:
    reached = [row for row in ROWS if row.group == "ladders" and results.rows[row.name]]
    ladders = [rungs for job in LADDERS if (rungs := [row for row in reached if row.job == job])]
    columns, lines = min(COLUMNS, len(ladders)), math.ceil(len(ladders) / COLUMNS)
    figure = Figure(figsize=(max(3.4 * columns, 7), 3.2 * lines + 0.8), layout="constrained")
    grid = figure.subplots(lines, columns, sharey=True, squeeze=False)
    drawn: set[str] = set()
    for axes, rungs in zip(grid.flat, ladders, strict=False):
        drawn |= panel(axes, results, rungs)
    for axes in grid.flat[len(ladders) :]:
        axes.set_visible(False)
    for axes in grid[:, 0]:
        axes.set_ylabel("seconds, median over seeds")

    keys = [Line2D([], [], label=title(solver), **style(solver)) for solver in STYLES if solver in drawn]
    keys.append(Line2D([], [], color="grey", lw=0.8, marker="o", ms=9, mfc="white", label="timed out"))
    figure.legend(handles=keys, loc="outside lower center", ncols=2 * max(columns, 2), handlelength=4)
    figure.savefig(picture)


if __name__ == "__main__":
    draw(load(Path(sys.argv[1])), Path(sys.argv[2]))
