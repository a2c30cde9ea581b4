"""The jobs that colour edges: plainly, and as a timetable."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from ._enums import Status
from ._errors import BadArgumentError, BadHandleError, InfeasibleError, OutOfMemoryError
from ._job import Limits, Verdict, check_names, conclude, new_solver
from ._network import Network, NetworkX, Source
from ._plain import balance_colours, colour_bipartite, colour_simple
from ._solver import Shortage
from ._split import SplitResult


def edge_colouring(graph: Source, *, balance: bool = False) -> NetworkX:
    """A copy of the graph whose edges have a "colour" from 0, with no two alike at a node.

    A bipartite graph, which may have parallel edges, gets the fewest colours. Any other must be simple, and
    gets one more than its largest degree at most. With `balance`, the colours are used evenly.
    """
    network = Network(graph)
    edges = len(network.nodes), network.tails, network.heads
    try:
        colours, count = colour_bipartite(*edges)
    except BadArgumentError:
        try:
            colours, count = colour_simple(*edges)
        except BadArgumentError:
            cause = "the graph must have no loop, and parallel edges only if it is bipartite"
            raise BadArgumentError(cause) from None
        used, ranks = np.unique(colours, return_inverse=True)
        colours, count = ranks.tolist(), len(used)
    if balance:
        colours = balance_colours(*edges, colours, count)
    result = network.subgraph(range(len(colours)), range(len(network.nodes)))
    for arc, colour in enumerate(colours):
        result.edges[network.edge(arc)]["colour"] = colour  # type: ignore[index]
    degree = int(np.bincount(np.concatenate([network.tails, network.heads])).max(initial=0))
    result.graph.update(status="optimal" if count == degree else "feasible", cost=count, bound=degree)
    return result


@dataclass(frozen=True)
class Timetable:
    """The answer of `timetable`."""

    status: Verdict
    """It is "feasible" if the search was stopped."""
    hours: list[int]
    """The hour of each lesson, from 0."""
    cost: int
    """The number of hours, up to the last one that is used."""
    bound: int | None
    """The number of hours that is proved to be needed."""


def timetable(
    lessons: Iterable[tuple[Hashable, Hashable]],
    *,
    rooms: int | None = None,
    most_hours: int | None = None,
    teachers_away: Iterable[tuple[Hashable, int]] = (),
    classes_away: Iterable[tuple[Hashable, int]] = (),
    **limits: Unpack[Limits],
) -> Timetable:
    """Gives each lesson (teacher, class) an hour, so that neither has two at once, in the fewest hours.

    `teachers_away` and `classes_away` hold pairs of a name and an hour in which it is unavailable.
    """
    check_names(limits, Limits)
    teachers: dict[Hashable, int] = {}
    classes: dict[Hashable, int] = {}
    first, second = [], []
    for teacher, school_class in lessons:
        first.append(teachers.setdefault(teacher, len(teachers)))
        second.append(classes.setdefault(school_class, len(classes)))
    away = _numbered(teachers_away, teachers, "teacher"), _numbered(classes_away, classes, "class")
    with new_solver(limits) as solver:

        def result(status: Verdict, hours: list[int] | None) -> Timetable:
            assert hours is not None
            return Timetable(status, hours, max(hours, default=-1) + 1, solver.lower_bound())

        solver.set_time_limit(limits.get("time_limit"))
        try:
            status, hours = solver.timetable(first, second, rooms, most_hours, *away)
        except OutOfMemoryError as error:
            error.best = error.best and result("feasible", error.best[1])
            raise
        if status is Status.INFEASIBLE:
            raise InfeasibleError(_blame(solver.shortage(), list(teachers), list(classes)))
        outcome = SplitResult(status, None if hours is None else {}, bound=solver.lower_bound())
        return conclude(outcome, lambda status: result(status, hours))


def _numbered(
    away: Iterable[tuple[Hashable, int]], places: dict[Hashable, int], kind: str
) -> list[tuple[int, int]]:
    rows = []
    for name, hour in away:
        if name not in places:
            raise BadHandleError(f"no lesson has the {kind} {name!r}")
        rows.append((places[name], hour))
    return rows


def _blame(shortage: Shortage, teachers: list[Hashable], classes: list[Hashable]) -> str:
    if not shortage:
        return "there is no solution"
    who = [] if shortage.teacher is None else [f"the teacher {teachers[shortage.teacher]!r}"]
    who += [] if shortage.school_class is None else [f"the class {classes[shortage.school_class]!r}"]
    subject = " with ".join(who) or "the school"
    lack = f"more lessons ({shortage.lessons}) than places ({shortage.places})"
    return f"there is no solution: {subject} has {lack}"
