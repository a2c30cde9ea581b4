"""Owns a C solver: one thread in it at a time, none after its end, and no exception lost in a callback."""

import threading
from collections.abc import Callable
from typing import Any

from ._errors import WrongPhaseError, checked, error
from ._library import callbacks, ffi, lib, text, to_c


def _lend(value: object) -> Any:
    """The address of an object, which the caller keeps alive."""
    return ffi.cast("secateur_python_object *", id(value))


class _Watch:
    """What the callbacks share. It is apart from `Native`, so that they keep no solver alive."""

    def __init__(self) -> None:
        self.stop: Callable[[], object] | None = None
        self.raised: list[BaseException] = []
        self.shared = ffi.new("secateur_python_watch *", {"raised": _lend(self.raised)})
        self._pointer = _lend(self)

    def __call__(self) -> bool:
        # Merely entering Python runs the signal handlers, and so raises KeyboardInterrupt.
        return self.stop is not None and bool(self.stop())

    def begin(self, thread: int) -> None:
        self.raised.clear()
        shared = self.shared
        shared.stopped = 0
        if self.stop is not None:
            shared.ask, shared.due = self._pointer, 0
        else:
            # Only the main thread handles signals.
            shared.ask = self._pointer if thread == threading.main_thread().ident else ffi.NULL


class Native:
    def __init__(self, cap: int) -> None:
        self.pointer: Any = None
        self.watch = _Watch()
        self._callbacks: list[Any] = []
        # Under the key 0, the thread of the outermost call.
        self._user: dict[int, list[int]] = {}
        made = ffi.new("secateur_solver **")
        checked(lib.secateur_new(cap, made), "new")
        self.pointer = made[0]
        self.call("set_stop_callback", callbacks.secateur_python_poll, self.watch.shared)

    def context(self, *functions: Callable[..., int]) -> Any:
        """A callback's context, which lives as long as the solver. If it raises, so does the call."""
        made = ffi.new("secateur_python_context *", [self.watch.shared, *map(_lend, functions)])
        self._callbacks.append((made, functions))
        return made

    def call(self, name: str, *arguments: Any) -> int:
        """Calls `secateur_<name>`, without the GIL. Returns an answer, or that an array is too short."""
        function, user, claim = getattr(lib, "secateur_" + name), self._user, [threading.get_ident()]
        # Ctrl-C can strike after any call, and would leave a lock held. Nothing in `finally` is a call.
        try:
            holder = user.setdefault(0, claim)
            if holder != claim:
                raise WrongPhaseError(f"secateur_{name}: another thread is using the solver")
            pointer = self.pointer
            if pointer is None:
                raise WrongPhaseError(f"secateur_{name}: the solver is closed")
            if holder is claim:
                self.watch.begin(claim[0])
            if name == "free":
                if holder is not claim:
                    raise WrongPhaseError("secateur_free: the solver is in the middle of a call")
                self.pointer = None
            status: int = function(pointer, *map(to_c, arguments))
            if holder is claim and self.watch.raised:
                del self.watch.raised[1:]
                raise self.watch.raised.pop()
            if status < 0 and status != lib.SECATEUR_ERROR_SHORT_ARRAY:
                raise error(status, text(lib.secateur_last_error(pointer)))
            return status
        finally:
            if 0 in user and user[0] is claim:
                del user[0]

    def close(self) -> None:
        if self.pointer is not None:
            self.call("free")
            self._callbacks.clear()

    def __del__(self, free: Any = lib.secateur_free) -> None:
        # A default argument outlasts the module's globals when Python exits.
        pointer, self.pointer = self.pointer, None
        if pointer is not None:
            free(pointer)
