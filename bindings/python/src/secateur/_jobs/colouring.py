"""The jobs that colour edges: plainly, and as a timetable."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from .._data import headings
from .._data.by_node import rows
from .._data.edges import is_a
from .._data.names import Likeness, Names
from .._enums import Status
from .._errors import BadArgumentError, BadHandleError, InfeasibleError, OutOfMemoryError
from .._network import Network, NetworkX, Source
from .._plain import balance_colours, colour_bipartite, colour_simple
from .._solver import Shortage, Solver
from .answers import Attributes, Clock, Verdict, infeasible, stopped
from .options import Limits, check_names, new_solver, typed


def edge_colouring(graph: Source, *, balance: bool = False, names: Likeness = None) -> NetworkX:
    """A copy of the graph whose edges have a "colour" from 0, with no two alike at a node.

    A bipartite graph, which may have parallel edges, gets the fewest colours. Any other must be simple, and
    gets one more than its largest degree at most. With `balance`, the colours are used evenly.
    """
    network = Network(graph, names=names)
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
    status = "optimal" if count == degree else "feasible"
    result.graph = Attributes(result.graph, {"status": status, "cost": count, "bound": degree}, {})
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
    clock = Clock(limits)
    teachers, classes = Names((), limits.get("names")), Names((), limits.get("names"))
    first, second = [], []
    for teacher, school_class in _pairs(lessons):
        first.append(teachers.add(teacher, "teacher"))
        second.append(classes.add(school_class, "class"))
    # What a conflict may blame, by its text.
    rules: dict[str, tuple[str, Any]] = {} if rooms is None else {f"rooms={typed(rooms)}": ("rooms", rooms)}
    for option, away, names in (
        ("teachers_away", teachers_away, teachers),
        ("classes_away", classes_away, classes),
    ):
        for name, hour in rows(away):
            if (place := names.find(name)) is None:
                raise BadHandleError(f"no lesson has {name!r}, who is in {option}")
            rules[f"{option}=[{typed((name, hour))}]"] = option, (place, hour)

    def search(solver: Solver, texts: Iterable[str]) -> tuple[Status, list[int] | None]:
        kept: dict[str, list[Any]] = {"rooms": [None], "teachers_away": [], "classes_away": []}
        for option, value in map(rules.__getitem__, texts):
            kept[option].append(value)
        solver.set_time_limit(clock.left())
        return solver.timetable(first, second, kept.pop("rooms")[-1], most_hours, *kept.values())

    def is_infeasible(texts: list[str]) -> bool | None:
        with new_solver(limits) as solver, suppress(OutOfMemoryError):
            status, hours = search(solver, texts)
            return False if hours is not None else status is Status.INFEASIBLE or None
        return None

    with new_solver(limits) as solver:

        def result(status: Verdict, hours: list[int]) -> Timetable:
            return Timetable(status, hours, max(hours, default=-1) + 1, solver.lower_bound())

        try:
            status, hours = search(solver, rules)
        except OutOfMemoryError as error:
            error.best = error.best and result("feasible", error.best[1])
            raise
        if hours is not None:
            return result("optimal" if status is Status.OPTIMAL else "feasible", hours)
        if status is not Status.INFEASIBLE:
            raise stopped(solver.lower_bound())
        shortage = solver.shortage()
    conflict, is_minimal = None, False
    if limits.get("why") is not False:
        clock.turn_to_why()
        conflict, is_minimal = _shrink(list(rules), is_infeasible, clock)
        conflict[:0] = [] if most_hours is None else [f"most_hours={typed(most_hours)}"]
    raise _blame(infeasible(conflict, is_minimal, ()), shortage, teachers, classes)


def _pairs(lessons: Any) -> Iterable[Any]:
    if not is_a(lessons, "pandas", "DataFrame"):
        return lessons  # type: ignore[no-any-return]
    sides = [headings.find(lessons.columns, usual) for usual in (headings.TEACHER, headings.CLASS)]
    if None in sides or len(lessons.columns) != 2:
        cause = (
            f"a table of lessons has the columns teacher and class, not {headings.listed(lessons.columns)}"
        )
        raise BadArgumentError(f"{cause}: give each lesson a row, and pass only those two")
    return rows(lessons[sides])


def _shrink(
    texts: list[str], is_infeasible: Callable[[list[str]], bool | None], clock: Clock
) -> tuple[list[str], bool]:
    """Drops what the conflict can do without, in ever smaller runs. Also says whether it got to the end."""
    run, is_minimal = len(texts), True
    while run:
        start = 0
        while start < len(texts):
            if clock.is_over():
                return texts, False
            verdict = is_infeasible(rest := texts[:start] + texts[start + run :])
            texts, start = (rest, start) if verdict else (texts, start + run)
            is_minimal &= run > 1 or verdict is not None
        run //= 2
    return texts, is_minimal


def _blame(error: InfeasibleError, shortage: Shortage, teachers: Names, classes: Names) -> InfeasibleError:
    """A shortage says more than the conflict, which then follows only if it has more than the hours."""
    if shortage:
        who = [] if shortage.teacher is None else [f"the teacher {teachers.all[shortage.teacher]!r}"]
        who += [] if shortage.school_class is None else [f"the class {classes.all[shortage.school_class]!r}"]
        lack = f"more lessons ({shortage.lessons}) than places ({shortage.places})"
        clash = f";{str(error).partition(':')[2]}" if len(error.conflict or ()) > 1 else ""
        error.args = (f"there is no solution: {' with '.join(who) or 'the school'} has {lack}{clash}",)
    return error
