"""How a job ends: the attributes of its result, or the error that says why there is none."""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from .._errors import InfeasibleError, StoppedError
from .._numbers import duration
from .options import Limits

Verdict: TypeAlias = Literal["optimal", "feasible"]
"""A plain word, so that NetworkX can save a result."""

_LISTS = ("roots", "routes", "times", "stops", "walk", "walks", "roads", "ignored_columns")
# An input may be an earlier result.
_OWN = {
    "status",
    "cost",
    "bound",
    "precision",
    "weight_column",
    "prizes_missed",
    *(f"{key}_json" for key in _LISTS),
}
# The seconds that finding a conflict may take however quick the search was.
_LEAST_TIME_FOR_WHY = 1.0
_ITEMS_SHOWN = 20


class Attributes(dict[str, Any]):
    """The `.graph` of a result.

    GraphML holds no lists. So a list such as "routes" is found by its key, but is not among the items, which
    have its text as "routes_json".
    """

    def __init__(
        self, inherited: Mapping[str, Any], scalars: Mapping[str, Any], lists: Mapping[str, list[Any]]
    ) -> None:
        super().__init__(
            (key, value) for key, value in inherited.items() if key not in _OWN and key not in lists
        )
        self.update((key, value) for key, value in scalars.items() if value is not None)
        self.update(
            (f"{key}_json", json.dumps(value, default=_simple, ensure_ascii=False))
            for key, value in lists.items()
        )
        self._lists = dict(lists)

    def __missing__(self, key: str) -> list[Any]:
        return self._lists[key]

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or key in self._lists

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401


def _simple(name: object) -> object:
    return name.item() if isinstance(name, np.integer) else str(name)


class Clock:
    """The time that a job has taken, and has left."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._start = limits, time.monotonic()
        self._deadline = self._start + duration(limits.get("time_limit"))

    def left(self) -> float:
        return max(0, self._deadline - time.monotonic())

    def is_over(self) -> bool:
        return not self.left() or bool((stop := self._limits.get("stop")) and stop())

    def poll(self) -> None:
        if self.is_over():
            raise stopped(None)

    def turn_to_why(self) -> None:
        """Unless `why` is true, finding a conflict takes about as long again as the job has."""
        if not self._limits.get("why"):
            now = time.monotonic()
            self._deadline = min(self._deadline, now + max(now - self._start, _LEAST_TIME_FOR_WHY))


def stopped(bound: float | None) -> StoppedError:
    error = StoppedError("stopped before a solution was found")
    error.bound = bound
    return error


def infeasible(conflict: list[str] | None, is_minimal: bool, notes: Iterable[str]) -> InfeasibleError:
    parts = ["there is no solution"]
    if conflict:
        more = [f"{len(conflict) - _ITEMS_SHOWN} more"] * (len(conflict) > _ITEMS_SHOWN)
        verb = "cannot be met" if len(conflict) == 1 else "cannot all be met"
        parts[0] += f": {', '.join(conflict[:_ITEMS_SHOWN] + more)} {verb}"
        parts += ["fewer may clash, which why=True takes the time to find out"] * (not is_minimal)
    elif conflict is not None:
        parts[0] += ": the graph itself has none"
    error = InfeasibleError("; ".join([*parts, *notes]))
    error.conflict, error.is_minimal = conflict, is_minimal
    return error
