"""One search on an executor.

One task begins with the whole search, so an easy one needs no other. A worker that has nothing to do cuts a
part that is under way into pieces. The part's own search goes on until the pieces prove to end, and whichever
way ends first settles it. So no answer depends on which worker gets a task, or on what a worker remembers.
"""

from __future__ import annotations

import math
import os
import pickle
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ._enums import Status
from ._errors import BadArgumentError, OutOfMemoryError
from ._handles import Fact, Graph, Integer
from ._numbers import INT64_MIN, UINT32, duration, number
from ._solver import Solver
from ._worker import Offer, Question, Report, Task, Variable, release, work

# The seconds between two reports of a worker: so many times the executor's delay, within these limits.
_DELAYS_A_SLICE, _SHORTEST_SLICE, _LONGEST_SLICE = 20, 0.2, 1.0
# The seconds to wait for the last reports after a stop, beyond a slice.
_GRACE = 1.0
# The pieces for each worker, of the whole and of any other part.
_FIRST_PIECES, _LATER_PIECES = 16, 4
# A part's own search is given up once one in so many of its pieces has ended.
_CONVINCING = 4


@dataclass(frozen=True)
class SplitResult:
    """The answer of a split search."""

    status: Status
    """What the `Solver` method of the same name would return."""
    values: Mapping[Variable, Any] | None = None
    """With a solution, for each kept variable: a literal's truth, an integer's value or a graph's arcs."""
    cost: int | None = None
    """The objective of that solution."""
    bound: int | None = None
    """An objective that no solution goes below, if one is known."""
    solutions: int | None = None
    """The count. After STOPPED, only a number that it is not below."""

    def __bool__(self) -> bool:
        raise TypeError("a result has no truth of its own: compare its status")


@dataclass(eq=False)
class _Part:
    number: int
    facts: list[Fact]
    parent: _Part | None = None
    pieces: list[_Part] = field(default_factory=list)
    # How often a worker has begun it, and how many tasks now carry it as their offer.
    starts: int = 0
    offers: int = 0
    has_ended: bool = False
    solutions: int = 0
    # Of its solutions that are better than the best.
    bound: float = INT64_MIN

    def is_wanted(self) -> bool:
        ended = sum(piece.has_ended for piece in self.pieces)
        return not self.pieces or _CONVINCING * ended < len(self.pieces)


class _Board:
    """What is known of the parts, and the best solution."""

    def __init__(self, question: Question, assumptions: list[Fact], workers: int) -> None:
        self.question, self.workers = question, workers
        self.whole = _Part(0, assumptions)
        self.open = {0: self.whole}
        self.made = 1
        self.values: dict[Variable, Any] | None = None
        self.best: int | None = None

    def is_settled(self) -> bool:
        if self.values is not None and (self.best is None or self.best <= self.whole.bound):
            return True
        return self.whole.has_ended

    def offer(self, seconds: float, left: float) -> Offer | None:
        """A part that nobody has begun, or else one to cut."""
        # The task that is asked to cut a part may go on with its search instead, so two are asked.
        free = (part for part in self.open.values() if not part.pieces and part.offers <= (part.starts > 0))
        part = min(free, key=lambda part: (part.offers, part.starts), default=None)
        if part is None:
            return None
        part.offers += 1
        pieces = self.workers * (_FIRST_PIECES if part is self.whole else _LATER_PIECES)
        # Longer each time, so that it ends even if it cannot be cut and no worker remembers it.
        seconds = min(left, seconds * (1 + part.starts))
        return Offer(part.number, part.facts, pieces if part.starts else 1, seconds)

    def note(self, offer: Offer | None, report: Report) -> None:
        if offer is not None and offer.part in self.open:
            offered = self.open[offer.part]
            offered.offers -= 1
            offered.starts += report.part == offer.part
        if report.values is not None and (
            self.best is None or report.cost is None or report.cost < self.best
        ):
            self.values, self.best = report.values, report.cost
        part = None if report.part is None else self.open.get(report.part)
        if part is None:
            return
        if report.pieces and not part.pieces:
            for facts in report.pieces:
                self.open[self.made] = piece = _Part(self.made, part.facts + facts, part)
                part.pieces.append(piece)
                self.made += 1
        part.solutions = max(part.solutions, report.solutions)
        part.bound = max(part.bound, INT64_MIN if report.bound is None else report.bound)
        if report.has_ended:
            self._end(part)
        while (part := part.parent) is not None:
            part.solutions = max(part.solutions, sum(piece.solutions for piece in part.pieces))
            part.bound = max(part.bound, min(piece.bound for piece in part.pieces))
            if all(piece.has_ended for piece in part.pieces):
                self._end(part)

    def _end(self, part: _Part) -> None:
        part.has_ended, part.bound = True, math.inf
        below = [part]
        while below:
            part = below.pop()
            self.open.pop(part.number, None)
            below += part.pieces
            part.pieces = []

    def outcome(self) -> SplitResult:
        settled, whole = self.is_settled(), self.whole
        if self.question.counts:
            status = Status.FEASIBLE if whole.solutions else Status.INFEASIBLE
            return SplitResult(status if settled else Status.STOPPED, solutions=whole.solutions)
        if settled and self.values is None:
            return SplitResult(Status.INFEASIBLE)
        if settled:
            return SplitResult(
                Status.FEASIBLE if self.best is None else Status.OPTIMAL, self.values, self.best, self.best
            )
        bound = None if whole.bound == INT64_MIN else int(whole.bound)
        return SplitResult(Status.STOPPED, self.values, self.best, bound)


# Each task's offer, and when it was submitted.
_Running: TypeAlias = "dict[Future[Report], tuple[Offer | None, float]]"


class SplitSearch:
    """Searches a model on any `concurrent.futures` executor: threads, processes or a cluster.

    It takes the model as `Solver.copy` would, sealed or not, and leaves the solver alone. `workers` is the
    number of tasks to keep going, by default this machine's processors. `time_limit`, in seconds, and `stop`
    hold for each search.
    """

    def __init__(
        self,
        solver: Solver,
        executor: Executor,
        *,
        workers: int | None = None,
        time_limit: float | None = None,
        stop: Callable[[], object] | None = None,
    ) -> None:
        self._workers = (os.cpu_count() or 1) if workers is None else number(workers, UINT32, "workers")
        if not self._workers:
            raise BadArgumentError("a split search needs one worker at least")
        if any(name.startswith("budget.") and value for name, value in solver._options.items()):
            raise BadArgumentError("a split search has no budgets: give it a time limit")
        self._model = pickle.dumps(solver)
        self._handles = solver._handles.descendant(*solver._counts())
        self._executor, self._seconds, self._stop = executor, duration(time_limit), stop

    def count(self, assumptions: Iterable[Fact] = ()) -> SplitResult:
        """Counts the solutions."""
        return self._search(True, None, assumptions, ())

    def solve(self, assumptions: Iterable[Fact] = (), *, keep: Iterable[Variable] = ()) -> SplitResult:
        """Looks for a solution, and brings back the values of the variables in `keep`."""
        return self._search(False, None, assumptions, keep)

    def minimize(
        self, objective: Integer, assumptions: Iterable[Fact] = (), *, keep: Iterable[Variable] = ()
    ) -> SplitResult:
        """Looks for a solution whose objective is least. The workers share the best one found."""
        self._handles.integer(objective)
        return self._search(False, objective, assumptions, keep)

    def _search(
        self, counts: bool, objective: Integer | None, assumptions: Iterable[Fact], keep: Iterable[Variable]
    ) -> SplitResult:
        facts, question = list(assumptions), Question(os.urandom(16), counts, objective, tuple(keep))
        self._handles.facts(facts)
        for variable in question.keep:
            if isinstance(variable, Graph):
                self._handles.graph(variable)
            elif isinstance(variable, Integer):
                self._handles.integer(variable)
            else:
                self._handles.literal(variable)
        board = _Board(question, facts, self._workers)
        running: _Running = {}
        try:
            self._drive(board, running)
        except OutOfMemoryError as error:
            error.best = None if board.values is None else board.outcome()
            raise
        finally:
            for future in running:
                future.cancel()
            release(question.key)
        return board.outcome()

    def _drive(self, board: _Board, running: _Running) -> None:
        deadline = time.monotonic() + self._seconds
        # The model goes only with as many tasks as there may be workers that lack it.
        models, waiting = self._workers, list[int | None]()
        seconds, delay = _SHORTEST_SLICE, math.inf
        while not board.is_settled():
            left = deadline - (now := time.monotonic())
            if left <= 0 or (self._stop is not None and self._stop()):
                for future in wait(running, seconds + _GRACE).done:
                    board.note(running.pop(future)[0], future.result())
                return
            wanted = frozenset(part.number for part in board.open.values() if part.is_wanted())
            # A task that will probably find a search waiting holds no part back from the others.
            resuming = sum(part in wanted for part in waiting)
            while len(running) < self._workers:
                offer = None if resuming else board.offer(seconds, left)
                if offer is None and not resuming:
                    break
                model = self._model if offer is not None and models else None
                resuming, models = max(0, resuming - 1), models - (model is not None)
                task = Task(board.question, model, wanted, board.made, min(left, seconds), offer, board.best)
                running[self._executor.submit(work, task)] = offer, now
            waiting = []
            for future in wait(running, min(left, 0.1), FIRST_COMPLETED).done:
                report, (offer, submitted) = future.result(), running.pop(future)
                board.note(offer, report)
                delay = min(delay, time.monotonic() - submitted - report.seconds)
                seconds = min(max(_DELAYS_A_SLICE * delay, _SHORTEST_SLICE), _LONGEST_SLICE)
                if report.out_of_memory is not None and not board.is_settled():
                    raise report.out_of_memory
                models += report.lacks_model
                if report.pieces is None:
                    waiting.append(report.part)
