"""The side of a split search that runs on an executor.

An executor cannot reach a task that is running, so each task is a short slice of a search. Between slices the
search waits here, in the worker's process, for whichever task comes next.
"""

import os
import pickle
import threading
import time
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ._enums import Status
from ._errors import OutOfMemoryError
from ._handles import Fact, Graph, Integer, Literal
from ._solver import Solver

Variable: TypeAlias = Literal | Integer | Graph

# The seconds after which a solver that no task has come for is released.
_PATIENCE = 10.0


@dataclass(frozen=True)
class Question:
    key: bytes
    counts: bool
    objective: Integer | None
    keep: tuple[Variable, ...]


@dataclass(frozen=True)
class Offer:
    """What to do if no search is waiting: search a part, or first try to cut it into `pieces`."""

    part: int
    facts: list[Fact]
    pieces: int
    seconds: float


@dataclass(frozen=True)
class Task:
    question: Question
    model: bytes | None
    # The parts whose searches should go on, among the first `made`, and for how long.
    wanted: frozenset[int]
    made: int
    seconds: float
    offer: Offer | None
    best: int | None
    # Dask would answer a task that equals an earlier one from its cache.
    unique: bytes = field(default_factory=lambda: os.urandom(16))

    def wants(self, part: int | None) -> bool:
        return part is not None and (part in self.wanted or part >= self.made)


@dataclass
class Report:
    seconds: float = 0
    lacks_model: bool = False
    part: int | None = None
    pieces: list[list[Fact]] | None = None
    has_ended: bool = False
    solutions: int = 0
    bound: int | None = None
    cost: int | None = None
    values: dict[Variable, Any] | None = None
    out_of_memory: OutOfMemoryError | None = None


@dataclass(eq=False)
class _Bench:
    key: bytes
    solver: Solver
    part: int | None = None
    used: float = field(default_factory=time.monotonic)


class _Shelf:
    """The solvers of this process that no task is using."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._benches: list[_Bench] = []
        self._sweeper: threading.Thread | None = None

    def take(self, task: Task) -> _Bench | None:
        with self._lock:
            own = [bench for bench in self._benches if bench.key == task.question.key]
            bench = max(own, key=lambda bench: task.wants(bench.part), default=None)
            if bench is not None:
                self._benches.remove(bench)
            return bench

    def put(self, bench: _Bench) -> None:
        with self._lock:
            bench.used = time.monotonic()
            self._benches.append(bench)
            if self._sweeper is None or not self._sweeper.is_alive():
                self._sweeper = threading.Thread(target=self._sweep, name="secateur-sweeper", daemon=True)
                self._sweeper.start()

    def clear(self, key: bytes) -> None:
        with self._lock:
            self._benches = [bench for bench in self._benches if bench.key != key]

    def _sweep(self) -> None:
        """No task is sure to reach this process when a search ends, or when its driver dies."""
        while True:
            time.sleep(_PATIENCE)
            with self._lock:
                self._benches = [
                    bench for bench in self._benches if time.monotonic() < bench.used + _PATIENCE
                ]
                if not self._benches:
                    self._sweeper = None
                    return


_shelf = _Shelf()


def _forget() -> None:
    """A forked process must not inherit a lock that is held."""
    global _shelf
    _shelf = _Shelf()


os.register_at_fork(after_in_child=_forget)


def release(key: bytes) -> None:
    _shelf.clear(key)


def read(solver: Solver, variables: tuple[Variable, ...]) -> dict[Variable, Any]:
    """What the solver's solution gives each variable."""

    def value(variable: Variable) -> Any:
        if isinstance(variable, Graph):
            return solver.chosen_arcs(variable)
        return solver.value(variable) if isinstance(variable, Integer) else solver.is_true(variable)

    return {variable: value(variable) for variable in variables}


def work(task: Task) -> Report:
    start, bench = time.monotonic(), _shelf.take(task)
    if bench is None:
        if task.offer is None:
            return Report()
        if task.model is None:
            return Report(lacks_model=True)
        bench = _Bench(task.question.key, pickle.loads(task.model))
        bench.solver.seal()
    report = _slice(bench, task)
    if report.out_of_memory is None:
        _shelf.put(bench)
    report.seconds = time.monotonic() - start
    return report


def _slice(bench: _Bench, task: Task) -> Report:
    solver, objective, offer = bench.solver, task.question.objective, task.offer
    resumes = task.wants(bench.part)
    if not resumes and offer is None:
        return Report()
    if resumes:
        solver.set_time_limit(task.seconds)
        if task.best is not None:
            solver.cut_off(task.best - 1)
        search = solver.resume
    else:
        assert offer is not None
        bench.part = None
        solver.set_time_limit(offer.seconds)
        facts = list(offer.facts)
        if objective is not None and task.best is not None:
            facts.append(objective.at_most(task.best - 1))
        if offer.pieces > 1:
            _, pieces = solver.split(offer.pieces, objective, facts)
            if len(pieces) != 1:
                return Report(part=offer.part, pieces=pieces, has_ended=not pieces)
        bench.part = offer.part

        def search() -> Status:
            if objective is not None:
                return solver.minimize(objective, facts)
            return solver.count(facts) if task.question.counts else solver.solve(facts)

    report = Report(part=bench.part)
    try:
        report.has_ended = search() is not Status.STOPPED
        report.solutions, report.bound = solver.statistic("solutions"), solver.lower_bound()
    except OutOfMemoryError as error:
        report.out_of_memory = error
    if report.has_ended:
        bench.part = None
    if solver.has_solution():
        report.cost = None if objective is None else solver.value(objective)
        if task.best is None or report.cost is None or report.cost < task.best:
            report.values = read(solver, task.question.keep)
    return report
