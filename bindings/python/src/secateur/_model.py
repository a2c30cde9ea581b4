"""The base of `Solver`: calling C, the journal of what built the model, and the caller's own constraints."""

from array import array
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from ._enums import STATUSES, Status
from ._errors import Error
from ._handles import Fact, Graph, Integer, Lineage, Literal
from ._library import callbacks, ffi, lib
from ._native import Native
from ._numbers import INT32, INT64, INT64_MIN, UINT32, UINT64, limit, number
from ._scope import Scope, within

Call = tuple[str, tuple[Any, ...]]
Terms = Iterable[tuple[Literal | Integer, int]]
T = TypeVar("T")
# The room that an output array has at first.
CHUNK = 64


class Model:
    def __init__(self, memory: int | None = None) -> None:
        """`memory` caps the bytes that the library takes."""
        # In C, a cap of 0 is none.
        self._native = Native(0 if memory is None else max(1, number(memory, UINT64, "memory")))
        self._memory = memory
        self._handles = Lineage()
        # The calls that made the model, in order. Another process gets the same model by repeating them.
        self._journal: dict[Hashable, Call] = {}
        # The calls that may have changed the model and are not in the journal.
        self._unrecorded = 0

    def _record(self, name: str, arguments: tuple[Any, ...], entries: Iterable[Call]) -> None:
        self._unrecorded += 1
        try:
            self._native.call(name, *arguments)
        except Error:
            self._unrecorded -= 1
            raise
        for call in entries:
            # Only the latest weights of a graph's total are kept. No other call shares its key.
            key = call[1][:2] if call[0] == "set_weight" else object()
            self._journal.pop(key, None)
            self._journal[key] = call
        self._unrecorded -= 1

    def _post(self, name: str, *arguments: Any) -> None:
        self._record(name, arguments, [(name, arguments)])

    def _answer(self, name: str, *arguments: Any) -> Status:
        return STATUSES[self._native.call(name, *arguments)]

    def _list(self, name: str, ctype: str, make: Callable[[Any], T], *arguments: Any) -> list[T]:
        """Calls a function that fills an array, again with more room if it needs that."""
        count = ffi.new("size_t *", CHUNK)
        while True:
            items = ffi.new(ctype + "[]", count[0])
            if self._native.call(name, *arguments, items, len(items), count) == lib.SECATEUR_OK:
                return list(map(make, ffi.unpack(items, count[0])))

    def _read(self, name: str, ctype: str, *arguments: Any) -> int:
        self._native.call(name, *arguments, result := ffi.new(ctype))
        return int(result[0])

    def _graph(self, raw: int) -> Graph:
        nodes = self._read("node_count", "uint32_t *", raw)
        count = self._read("arc_count", "uint32_t *", raw)
        first_node = self._read("node", "int32_t *", raw, 0) if nodes else 0
        first_arc = self._read("arc", "int32_t *", raw, 0) if count else 0
        return self._handles.make_graph(raw, nodes, count, first_node, first_arc)

    def linear(self, terms: Terms, min: int | None = None, max: int | None = None) -> None:
        """Requires that the sum of (variable, weight) pairs lies from `min` to `max`. None is no limit."""
        self._post("linear", *self._sum(terms, min, max))

    def linear_if(
        self, condition: Literal, terms: Terms, min: int | None = None, max: int | None = None
    ) -> None:
        """As `linear` if `condition` is true. Where the terms do not allow that, it becomes false."""
        self._post("linear_if", self._handles.literal(condition), *self._sum(terms, min, max))

    def linear_iff(
        self, condition: Literal, terms: Terms, min: int | None = None, max: int | None = None
    ) -> None:
        """Requires that `condition` is true exactly when the sum lies from `min` to `max`."""
        self._post("linear_iff", self._handles.literal(condition), *self._sum(terms, min, max))

    def _sum(self, terms: Terms, min: int | None, max: int | None) -> tuple[Any, ...]:
        literals, integers = array(INT32), array(UINT32)
        of_literals, of_integers = array(INT64), array(INT64)
        for variable, weight in terms:
            if isinstance(variable, Integer):
                integers.append(self._handles.integer(variable))
                of_integers.append(number(weight, INT64, "a weight"))
            else:
                literals.append(self._handles.literal(variable))
                of_literals.append(number(weight, INT64, "a weight"))
        ends = INT64_MIN if min is None else number(min, INT64, "min"), limit(max, INT64, "max")
        return literals, of_literals, len(literals), integers, of_integers, len(integers), *ends

    def custom_filter(
        self,
        propagate: Callable[[Scope], None],
        explain: Callable[[Scope, Fact | None, int], None] | None = None,
        *,
        literals: Iterable[Literal] = (),
        integers: Iterable[Integer] = (),
        graphs: Iterable[Graph] = (),
    ) -> None:
        """Adds a constraint of your own, which reads and narrows only the variables that it watches.

        `propagate(scope)` runs after each change, and must fail on a wrong full assignment.
        `explain(scope, fact, tag)` cites the reason for a deduction, or for a failure if `fact` is None.
        """
        handles = self._handles

        def on_change(address: int) -> int:
            return within(address, handles, propagate)

        def on_question(address: int, asked: int, tag: int) -> int:
            assert explain is not None
            fact = handles.make_fact(ffi.cast("secateur_fact *", asked)) if asked else None
            return within(address, handles, lambda scope: explain(scope, fact, tag))

        lists = handles.literals(literals), handles.integers(integers), handles.graphs(graphs)
        watched = [argument for items in lists for argument in (items, len(items))]
        explainer = ffi.NULL if explain is None else callbacks.secateur_python_explain
        context = self._native.context(on_change, on_question)
        self._post("custom_filter", callbacks.secateur_python_propagate, explainer, context, *watched)

    def branching_rule(self, branch: Callable[[Scope], Fact | None]) -> None:
        """Adds a rule that returns an open fact for the search to try first, or None to leave the choice."""
        handles = self._handles

        def on_branch(address: int, decision: int) -> int:
            def decide(scope: Scope) -> None:
                if (fact := branch(scope)) is not None:
                    ffi.cast("secateur_fact *", decision)[0] = handles.fact(fact)

            return within(address, handles, decide)

        self._post("branching_rule", callbacks.secateur_python_branch, self._native.context(on_branch))
