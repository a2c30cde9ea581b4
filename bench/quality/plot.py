"""Draws gap against time, where there are peers: python -m quality.plot SCORES SECONDS PICTURE

If held-out instances were run, it shows only those.
"""

import sys
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from driver.plot import style
from driver.results import US
from quality.cases import CASES
from quality.course import mean_course
from quality.families import HELD_OUT, PEERS
from quality.runner import Score, load_scores

EARLIEST = 0.003
# The axis of gaps is linear up to so many per cent, and logarithmic above.
LINEAR = 1


def draw(scores: list[Score], seconds: float, picture: Path) -> None:
    family_of = {case.name: case.family for case in CASES}
    scores = [it for it in scores if family_of[it.case].peers and it.outcome == "solved"]
    scores = [it for it in scores if it.case.startswith(HELD_OUT)] or scores
    families = list(dict.fromkeys(family_of[it.case] for it in scores))
    figure = Figure(figsize=(max(3.4 * len(families), 7), 4), layout="constrained")
    panels = figure.subplots(1, len(families), sharey=True, squeeze=False)[0]
    lines = {}
    for axes, family in zip(panels, families, strict=True):
        for solver, name in {US: US, **PEERS}.items():
            courses = [it.course for it in scores if it.solver == solver and family_of[it.case] == family]
            if steps := mean_course(courses):
                times, gaps = zip(*steps, (max(seconds, steps[-1][0]), steps[-1][1]), strict=True)
                [lines[name]] = axes.step(times, gaps, where="post", markevery=[-1], **style(solver))
        axes.set(xscale="log", xlim=(EARLIEST, 1.3 * seconds), xlabel="seconds")
        axes.set_title(family.title.replace(", ", ",\n"))
        axes.set_yscale("symlog", linthresh=LINEAR)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}%"))
        axes.grid(alpha=0.25)
    panels[0].set_ylabel("mean gap, once each instance has a solution")
    figure.legend(lines.values(), lines, loc="outside lower center", ncols=3, handlelength=4)
    figure.savefig(picture)


if __name__ == "__main__":
    draw(load_scores(Path(sys.argv[1])), float(sys.argv[2]), Path(sys.argv[3]))
