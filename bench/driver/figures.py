"""Medians and ratios of times, some of which are only known to be over the limit."""

import math
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from driver.results import US, Run


def show(value: float) -> str:
    """Three significant digits, without an exponent."""
    decimals = 2 - math.floor(math.log10(float(f"{value:.3g}"))) if value else 0
    return f"{round(value, decimals):,.{max(decimals, 0)}f}"


@dataclass(frozen=True)
class Span:
    """A figure that lies from low to high. The two are equal unless a time limit was met."""

    low: float
    high: float

    @property
    def exact(self) -> bool:
        return self.low == self.high

    def __truediv__(self, other: "Span") -> "Span":
        return Span(self.low / other.high, self.high / other.low)

    def __str__(self) -> str:
        if self.exact:
            return show(self.low)
        if self.low:
            return f"over {show(self.low)}"
        return f"under {show(self.high)}" if self.high < math.inf else "unknown"


def combine(function: Callable[[list[float]], float], spans: list[Span]) -> Span | None:
    """Apply a function that never falls as an argument rises, such as min, max or median."""
    return Span(function([s.low for s in spans]), function([s.high for s in spans])) if spans else None


def median(spans: list[Span]) -> Span | None:
    return combine(statistics.median, spans)


def times(runs: Iterable[Run]) -> list[Span]:
    """The times of the runs that solved or timed out."""
    spans = []
    for run in runs:
        if run.outcome == "timed out":
            spans.append(Span(run.limit, math.inf))
        elif run.outcome == "solved" and run.seconds is not None:
            spans.append(Span(run.seconds, run.seconds))
    return spans


def ratios(instances: Iterable[list[Run]]) -> list[Span]:
    """For each instance that both sides ran, the time of its fastest peer over secateur's."""
    found = []
    for runs in instances:
        ours = times(run for run in runs if run.solver == US)
        fastest = combine(min, times(run for run in runs if run.solver != US))
        if ours and fastest:
            found.append(fastest / ours[0])
    return found


def median_measure(runs: list[Run], key: str) -> float | None:
    values = [run.measures[key] for run in runs if key in run.measures]
    return statistics.median(values) if values else None


def show_run(run: Run) -> str:
    return str(times([run])[0]) if run.outcome == "solved" else run.outcome
