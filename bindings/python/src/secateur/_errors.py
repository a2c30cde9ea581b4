"""The exceptions."""

from typing import Any

from ._library import lib, text


class Error(Exception):
    """The base of the exceptions of secateur."""


class BadArgumentError(Error, ValueError):
    """An argument makes no sense: a fraction, a reversed range, an unknown key, a wrong length."""


class BadHandleError(BadArgumentError):
    """A literal, an integer, a graph, a node or an arc is not in the model."""


class TooLargeError(BadArgumentError):
    """Weights, counts or lengths are past what the solver can hold."""


class WrongPhaseError(Error, RuntimeError):
    """The call does not fit the solver's state: it is sealed, not sealed, closed or in use."""


class OutOfMemoryError(Error, MemoryError):
    """The cap or a reserve is too small, or the system has no more memory."""

    best: Any = None
    """From a job, a split search or a timetable: what it would have returned if stopped, or else None."""


class InfeasibleError(Error):
    """A job is proved to have no solution."""

    conflict: list[str] | None = None
    """Arguments that cannot all be met, as you would type them. With none, the graph alone is to blame."""
    is_minimal: bool = False
    """Whether the conflict is proved to end once any one of them is dropped."""


class StoppedError(Error):
    """A job was stopped before it had a solution, or a proof that there is none."""

    bound: float | None = None
    """A cost that no solution beats, if one is known."""


_CLASSES: dict[int, type[Error]] = {
    lib.SECATEUR_ERROR_BAD_HANDLE: BadHandleError,
    lib.SECATEUR_ERROR_BAD_ARGUMENT: BadArgumentError,
    lib.SECATEUR_ERROR_WRONG_PHASE: WrongPhaseError,
    lib.SECATEUR_ERROR_TOO_LARGE: TooLargeError,
    lib.SECATEUR_ERROR_OUT_OF_MEMORY: OutOfMemoryError,
}


def error(status: int, message: str) -> Error:
    return _CLASSES.get(status, Error)(message)


def checked(status: int, function: str, advice: str = "") -> int:
    """Raises the error of a function that has no solver to keep a text. `advice` is for a bad argument."""
    if status < 0:
        advice = f": {advice}" if advice and status == lib.SECATEUR_ERROR_BAD_ARGUMENT else ""
        raise error(status, f"secateur_{function}: {text(lib.secateur_status_text(status))}{advice}")
    return status


# A traceback shows each under the name by which it is imported.
for _class in (Error, InfeasibleError, StoppedError, *_CLASSES.values()):
    _class.__module__ = "secateur"
