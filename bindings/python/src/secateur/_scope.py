"""What a custom filter or a branching rule sees."""

import threading
from collections.abc import Callable
from typing import Any, NoReturn

from ._enums import State
from ._errors import WrongPhaseError, checked
from ._handles import Fact, Integer, Lineage, Literal
from ._library import ffi, lib
from ._numbers import UINT32, number


class _Halt(BaseException):
    """Leaves a callback whose scope has met a conflict or a full reserve, which the scope remembers."""


class Scope:
    """The variables that a callback may read and narrow. It is valid until that callback returns."""

    def __init__(self, pointer: Any, lineage: Lineage) -> None:
        self._pointer = pointer
        self._lineage = lineage
        self._thread: int | None = None

    def _call(self, name: str, advice: str, *arguments: Any) -> None:
        if self._thread != threading.get_ident():
            raise WrongPhaseError("a scope can be used only within its callback")
        status = getattr(lib, "secateur_" + name)(self._pointer, *arguments)
        if status in (lib.SECATEUR_INFEASIBLE, lib.SECATEUR_ERROR_OUT_OF_MEMORY):
            raise _Halt
        checked(status, name, advice)

    def state(self, literal: Literal) -> State:
        state = ffi.new("int32_t *")
        self._call("scope_state", "the literal must be watched", self._lineage.literal(literal), state)
        return State(state[0])

    def bounds(self, integer: Integer) -> tuple[int, int]:
        ends = ffi.new("int64_t[2]")
        self._call(
            "scope_bounds", "the integer must be watched", self._lineage.integer(integer), ends, ends + 1
        )
        return ends[0], ends[1]

    def deduce(self, fact: Fact, tag: int = 0) -> None:
        """While propagating, makes a fact hold. If it is false, that is a conflict, and the callback ends."""
        advice = "only `propagate` may deduce, and only about what it watches"
        self._call("scope_deduce", advice, self._lineage.fact(fact), number(tag, UINT32, "tag"))

    def fail(self, tag: int = 0) -> NoReturn:
        """While propagating, reports that the constraint cannot hold, and ends the callback."""
        self._call("scope_fail", "only `propagate` may fail", number(tag, UINT32, "tag"))
        raise _Halt

    def cite(self, fact: Fact) -> None:
        """While explaining, adds a fact to the reason."""
        advice = "only `explain` may cite, and only a watched fact that held"
        self._call("scope_cite", advice, self._lineage.fact(fact))


def within(address: int, lineage: Lineage, body: Callable[[Scope], object]) -> int:
    """Runs a callback's body, and ends its scope after it."""
    scope = Scope(ffi.cast("secateur_scope *", address), lineage)
    try:
        scope._thread = threading.get_ident()
        if (returned := body(scope)) is not None:
            # `return False` or `return Status.INFEASIBLE` must not pass for success.
            raise TypeError(f"a filter returns None, not {returned!r}: for a conflict, call scope.fail()")
    except _Halt:
        pass
    finally:
        scope._thread = None
    return int(lib.SECATEUR_OK)
