"""How the cost of a solver's best solution falls while it runs."""

import time
from collections.abc import Sequence

Steps = list[tuple[float, float]]


class Course:
    """Its steps are the seconds since it was made, each with a lower cost."""

    def __init__(self) -> None:
        self.start = time.perf_counter()
        self.steps: Steps = []

    def note(self, cost: float) -> None:
        if not self.steps or cost < self.steps[-1][1]:
            self.steps.append((time.perf_counter() - self.start, cost))


def mean_course(courses: Sequence[Steps]) -> Steps:
    """The mean at each step of any course, from the moment at which all have begun."""
    values: dict[int, float] = {}
    means = []
    for seconds, place, value in sorted((at, i, it) for i, steps in enumerate(courses) for at, it in steps):
        values[place] = value
        if len(values) == len(courses):
            means.append((seconds, sum(values.values()) / len(values)))
    return means
