"""A solver's life, its callbacks, and the methods that take several calls of C."""

from __future__ import annotations

import math
import weakref
from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, Self

from ._enums import STATUSES, Culprit, Effort, State, Status
from ._errors import BadArgumentError, OutOfMemoryError, WrongPhaseError, checked
from ._handles import Fact, Integer, Lineage, Literal
from ._library import callbacks, ffi, lib
from ._methods import Methods
from ._model import CHUNK, Call
from ._numbers import (
    INT32,
    INT64,
    INT64_MAX,
    INT64_MIN,
    UINT32,
    UINT32_MAX,
    UINT64,
    Numbers,
    constant,
    duration,
    encoded,
    limit,
    number,
    numbers,
    pairs,
    same_length,
    zeros,
)
from ._stored import VERSION, repeat


class Shortage(NamedTuple):
    """Who or what has more lessons than places for them. What does not apply is None."""

    culprit: Culprit
    teacher: int | None
    school_class: int | None
    lessons: int | None
    places: int | None

    def __bool__(self) -> bool:
        """Whether there is a culprit."""
        return self.culprit is not Culprit.NONE


class Row(NamedTuple):
    """A sum of (literal, weight) pairs that in every solution lies from `min` to `max`. None is no limit."""

    terms: list[tuple[Literal, int]]
    min: int | None
    max: int | None


class Solver(Methods):
    """A model, and the state of solving it: add variables and constraints, `seal`, and then search.

    The methods are the functions of secateur.h. One thread at a time may use a solver. Its memory is released
    by `close`, at the end of a `with` block, or when it is collected.
    """

    def __init__(self, memory: int | None = None) -> None:
        """`memory` caps the bytes that the library takes."""
        super().__init__(memory)
        self._options: dict[str, int] = {}
        self._on_solution: Callable[[Solver], object] | None = None
        self._reporter: Any = None

    def close(self) -> None:
        """Releases the memory. Any later call raises `WrongPhaseError`, except this one."""
        self._native.close()
        self._journal = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def copy(self, memory: int | None = None) -> Solver:
        """Returns an unsealed solver with this model and these options, in which the handles so far work.

        It has no callbacks, time limit or hint. Its cap is `memory`, or else this solver's.
        """
        target = Solver(self._memory if memory is None else memory)
        self._native.call("copy", target._native.pointer)
        target._handles = self._handles.descendant(*target._counts())
        target._journal, target._unrecorded = dict(self._journal), self._unrecorded
        target._options = dict(self._options)
        return target

    def __copy__(self) -> Solver:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        """Unpickling gives what `copy` gives."""
        counts, journal = self._counts(), list(self._journal.values())
        if any(name in ("custom_filter", "branching_rule") for name, _ in journal):
            raise BadArgumentError("a model with a filter or a branching rule of yours cannot be copied")
        if self._unrecorded:
            raise WrongPhaseError("a call that built the model was interrupted, so it cannot be repeated")
        return _rebuild, (self._memory, dict(self._options), journal, self._handles, counts, VERSION)

    def _counts(self) -> tuple[int, int]:
        return self.statistic("booleans"), self.statistic("integers")

    def set_option(self, key: str, value: int) -> None:
        """Sets an option, such as "seed" or "budget.failures"."""
        value = number(value, UINT64, f"the option {key!r}")
        self._native.call("set_option", encoded(key), value)
        self._options[key] = value

    def set_time_limit(self, seconds: float | None) -> None:
        """Limits each later search or propagation, to a millisecond at least. None is no limit."""
        milliseconds = duration(seconds) * 1000
        self._native.call("set_time_limit", max(1, math.ceil(milliseconds)) if milliseconds < 2**63 else 0)

    def set_stop_callback(self, stop: Callable[[], object] | None) -> None:
        """Sets a function that stops a search or a propagation by returning true, such as `event.is_set`.

        It is asked at a call's first poll, and then ten times a second.
        """
        self.level()  # Refuses a solver that is closed or in use.
        self._native.watch.stop = stop

    def set_solution_callback(self, callback: Callable[[Solver], object] | None) -> None:
        """Sets a function that is shown each better solution. It may read, and true means stop."""
        if self._reporter is None:
            owner = weakref.ref(self)

            def report(*_: Any) -> int:
                solver = owner()
                return (
                    solver is not None
                    and solver._on_solution is not None
                    and bool(solver._on_solution(solver))
                )

            self._reporter = self._native.context(report)
        function = ffi.NULL if callback is None else callbacks.secateur_python_solution
        self._native.call("set_solution_callback", function, self._reporter)
        self._on_solution = callback

    def minimal_core(self, assumptions: Iterable[Fact]) -> tuple[Status, list[Fact] | None]:
        """Solves, and after INFEASIBLE gives a core with nothing to spare. After STOPPED, the best so far."""
        items, length = ffi.new("secateur_fact[]", self._handles.facts(assumptions)), ffi.new("size_t *")
        status = self._answer("minimal_core", items, len(items), length)
        if length[0] > len(items):
            return status, None
        return status, [self._handles.make_fact(items[place]) for place in range(length[0])]

    def learnt_clauses(self) -> list[list[Fact]]:
        """The clauses that searches have learnt and not forgotten. They may be added to a copy."""
        return self._clauses("learnt_clauses")

    def _clauses(self, name: str, *arguments: int) -> list[list[Fact]]:
        make = self._handles.make_fact
        clauses: list[list[Fact]] = [[]]
        facts = self._list(name, "secateur_fact", lambda raw: make(raw) if raw.kind else None, *arguments)
        for fact in facts:
            if fact is not None:
                clauses[-1].append(fact)
            else:
                clauses.append([])
        return clauses[:-1]

    def _rows(self, name: str, room: int, *arguments: Any) -> tuple[Status, list[Row]]:
        """Calls a function that fills an array of rows and one of terms, until both are long enough."""
        row_count, term_count = ffi.new("size_t *", room), ffi.new("size_t *", CHUNK * room)
        status = lib.SECATEUR_ERROR_SHORT_ARRAY
        while status == lib.SECATEUR_ERROR_SHORT_ARRAY:
            rows, terms = ffi.new("secateur_row[]", row_count[0]), ffi.new("secateur_term[]", term_count[0])
            outputs = rows, len(rows), row_count, terms, len(terms), term_count
            status = self._native.call(name, *arguments, *outputs)
        pairs = [(self._handles.make_literal(it.literal), it.weight) for it in terms[0 : term_count[0]]]
        return STATUSES[status], [
            Row(
                pairs[row.first : row.first + row.length],
                None if row.min == INT64_MIN else row.min,
                None if row.max == INT64_MAX else row.max,
            )
            for row in rows[0 : row_count[0]]
        ]

    def rules(self) -> list[Row]:
        """The simple rules, for a host to take over: decided literals, degrees, ends of arcs and sums."""
        return self._rows("rules", 0)[1]

    def rule_clauses(self, most: int = 256) -> list[list[Fact]]:
        """The `rules` as clauses. A limit that takes more than `most` of them is left out."""
        return self._clauses("rule_clauses", number(most, UINT32, "most"))

    def separate(self, point: Mapping[Literal, float], most: int = 100) -> tuple[Status, list[Row]]:
        """Returns OK or STOPPED, and `most` rows at most that hold in every solution and not at `point`.

        That has a value from 0 to 1 for each literal that a row may have. Before sealing, set the option
        "reserve.separation" to 1.
        """
        point = dict(point)
        literals = self._handles.literals(point)
        try:
            values = array("d", point.values())
        except (TypeError, OverflowError) as error:
            raise BadArgumentError(f"the values of a point must be numbers from 0 to 1: {error}") from None
        return self._rows(
            "separate", min(number(most, UINT32, "most"), 1 << 16), literals, values, len(values)
        )

    def split(
        self, parts: int, objective: Integer | None = None, assumptions: Iterable[Fact] = ()
    ) -> tuple[Status, list[list[Fact]]]:
        """Cuts the search into `parts` at most, with each solution in one of them. The largest come first.

        A part is given as the facts to assume besides `assumptions`. `SplitSearch` also runs them.
        """
        aim = array(UINT32, [] if objective is None else [self._handles.integer(objective)])
        made, count = ffi.new("secateur_part[]", number(parts, UINT32, "parts")), ffi.new("size_t *")
        assumed = self._handles.facts(assumptions)
        status = self._answer("split", aim, assumed, len(assumed), made, len(made), count)
        items, length = ffi.new("secateur_fact[]", count[0]), ffi.new("size_t *")
        result = []
        for index in sorted(range(count[0]), key=lambda index: -made[index].size):
            checked(lib.secateur_part_facts(made, count[0], index, items, len(items), length), "part_facts")
            result.append([self._handles.make_fact(items[place]) for place in range(length[0])])
        return status, result

    def assign(self, facts: Iterable[Fact]) -> None:
        """Makes facts hold at the current level. At level 0 that is for good."""
        raw = self._handles.facts(facts)
        if self.level():
            self._native.call("assign", raw, len(raw))
        else:
            self._record("assign", (raw, len(raw)), [("clause", ([fact], 1)) for fact in raw])

    def deductions(self) -> list[Fact]:
        """The deductions that have not been read, in the order made."""
        facts: list[Fact] = []
        while True:
            facts += (chunk := self._list("deductions", "secateur_fact", self._handles.make_fact))
            if len(chunk) < CHUNK:
                return facts

    def narrow(
        self,
        states: Mapping[Literal, State],
        bounds: Mapping[Integer, tuple[int, int]] | None = None,
        effort: Effort = Effort.FULL,
    ) -> tuple[Status, dict[Literal, State], dict[Integer, tuple[int, int]]]:
        """Returns what `propagate` would, and these domains narrowed. The solver stays as it was."""
        states, bounds = dict(states), dict(bounds or {})
        literals, integers = self._handles.literals(states), self._handles.integers(bounds)
        known = array(INT32, [constant(state, State) for state in states.values()])
        ends, _ = pairs(bounds.values(), INT64, "bounds")
        least, most = ends[::2], ends[1::2]
        lists = literals, known, len(literals), integers, least, most, len(integers)
        status = self._answer("narrow", constant(effort, Effort), *lists)
        narrowed = dict(zip(bounds, zip(least, most, strict=True), strict=True))
        return status, dict(zip(states, map(State, known), strict=True)), narrowed

    def timetable(
        self,
        teachers: Numbers,
        classes: Numbers,
        rooms: int | None = None,
        most_hours: int | None = None,
        teachers_away: Iterable[tuple[int, int]] = (),
        classes_away: Iterable[tuple[int, int]] = (),
    ) -> tuple[Status, list[int] | None]:
        """Gives lesson i, of `teachers[i]` with `classes[i]`, an hour. It uses up a new solver.

        The last two hold pairs of a teacher or a class and an hour in which it is unavailable. Returns
        OPTIMAL, INFEASIBLE or STOPPED, and the hours if it has any.
        """
        first, second = numbers(teachers, UINT32, "teachers"), numbers(classes, UINT32, "classes")
        hours = zeros(UINT32, same_length(teachers=first, classes=second))
        limits = limit(rooms, UINT32, "rooms"), limit(most_hours, UINT32, "most_hours")
        away = *pairs(teachers_away, UINT32, "teachers_away"), *pairs(classes_away, UINT32, "classes_away")
        try:
            status = self._answer("timetable", first, second, len(hours), *limits, *away, hours)
        except OutOfMemoryError as error:
            error.best = (Status.STOPPED, hours.tolist()) if self.has_solution() else None
            raise
        return status, hours.tolist() if self.has_solution() else None

    def shortage(self) -> Shortage:
        """After an infeasible timetable, who or what is to blame."""
        culprit, rest = zeros(INT32), [zeros(UINT32) for _ in range(4)]
        self._native.call("shortage", culprit, *rest)
        return Shortage(Culprit(culprit[0]), *(None if item[0] == UINT32_MAX else item[0] for item in rest))


def _rebuild(
    memory: int | None,
    options: dict[str, int],
    journal: list[Call],
    source: Lineage,
    counts: tuple[int, int],
    version: int = 1,
) -> Solver:
    """Pickles name this function and its module, so neither may move."""
    solver = Solver(memory)
    for name, value in options.items():
        solver.set_option(name, value)
    repeat(solver, journal, version)
    if solver._counts() != counts:
        raise WrongPhaseError("a call that built the model failed halfway, so it cannot be repeated")
    solver._handles = source.descendant(*counts)
    return solver
