"""Decimals and fractions as whole numbers of a unit such as 0.01, which is all that the solver counts in."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._errors import BadArgumentError, TooLargeError
from .._numbers import INT64_MAX, INT64_MIN

Amount: TypeAlias = "float | Decimal | Fraction | np.integer[Any] | np.floating[Any]"
Amounts: TypeAlias = NDArray[Any]
"""Finite numbers: int64, Fractions, or float64 that stand for the decimals that they print as."""

NUMERAL = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?\s*", re.ASCII)
TIMES = (date, time, timedelta, np.datetime64, np.timedelta64)
# Decimals are kept while the absolute values total at most so many units, which a float holds exactly.
_ROOM = 10**15
# The solver's bounds on a cost are exact for weights below this. Above it, ties are slow to prove.
_SHARP = 2**34
# The small numbers make the cheap solutions. So they keep about this many units even beside a huge stand-in
# for "no way", as long as the total is within the utmost room.
_SMALL_UNITS, _UTMOST_ROOM = 10**7, 2**58
# Numbers are refused if the small ones keep neither so many units nor so many in 1.
_FEWEST_UNITS, _FEWEST_PER_ONE = 10**4, 10**6
# In a total, a term of so many units is one of few, whose rounding is slight.
_LARGE_TERM = 10**5
# What the solver holds.
_MOST = 2**62
_REMEDY = "leave out any arc that a huge number is meant to bar"
_LIMIT = f"the limit is 2**62: use a larger unit, and {_REMEDY}"
# The greatest power of ten that is a float.
_EXACT_POWER = 10**22


def is_missing(value: Any) -> bool:
    """Whether a cell is empty in the way of Python, NumPy or pandas."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, str):
        return not value.strip()
    return value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType")


def is_infinite(value: Any, sign: int = 1) -> bool:
    is_real = isinstance(value, float | np.floating | Decimal) and not is_missing(value)
    return is_real and bool(value == sign * math.inf)


def exact(value: Any, name: str) -> Fraction:
    """A number as its user reads it: the float 0.1 is one tenth."""
    if is_missing(value):
        raise BadArgumentError(f"{name} is missing: fill it in")
    if isinstance(value, TIMES):
        raise TypeError(f"{name} is {value!r}: give times as plain numbers, all in one unit such as seconds")
    if isinstance(value, int | np.integer | np.bool_):
        return Fraction(int(value))
    if isinstance(value, Rational):
        return Fraction(value)
    if isinstance(value, str) and not NUMERAL.fullmatch(value):
        raise BadArgumentError(f"{name} is the text {value!r}: give a plain number, such as 1234.5")
    if not isinstance(value, str | float | np.floating | Decimal):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if isinstance(value, float) and value.is_integer():
        return Fraction(value)
    decimal = Decimal(str(value))
    if not decimal.is_finite() or (decimal and abs(decimal.adjusted()) > 999):
        raise BadArgumentError(f"{name} must be a finite number, not {value}")
    return Fraction(decimal)


def amounts(values: NDArray[Any] | list[Any], name: Callable[[int], str]) -> Amounts:
    """Checks a column of numbers. `name` says what an item is, by its place."""
    if (quick := _of_one_type(values)) is not None:
        return quick
    result = np.empty(len(values), object)
    for place, value in enumerate(values):
        with suppress(TypeError, BadArgumentError):
            result[place] = exact(value, "")
        if result[place] is None:
            # Once more, to name it.
            exact(value, name(place))
        if abs(result[place]) >= _MOST:
            raise TooLargeError(f"{name(place)} is {value}, and {_LIMIT}")
    return result


def _of_one_type(values: NDArray[Any] | list[Any]) -> Amounts | None:
    if isinstance(values, list) or values.dtype == object:
        kinds = set(map(type, values))
        if kinds <= {int, bool, np.int64, np.int32}:
            kind: Any = np.int64
        elif kinds <= {int, float, np.int64, np.float64}:
            kind = np.float64
        elif kinds == {np.float32}:
            kind = np.float32
        else:
            return None
        with suppress(OverflowError):
            typed = np.array(values, kind)
            # A float would change a long int.
            return _of_one_type(typed) if kind is np.int64 or np.abs(typed).max() < 2.0**53 else None
        return None
    if values.dtype.kind not in "biuf" or values.dtype.itemsize > 8:
        return None
    if values.dtype.kind == "f":
        # Widening a short float would add digits that it never had.
        values = (values if values.dtype.itemsize == 8 else values.astype(str)).astype(np.float64)
    if values.size and not -_MOST < values.min().item() <= values.max().item() < _MOST:
        return None
    return values if values.dtype.kind == "f" else values.astype(np.int64)


def plain(value: Any) -> Any:
    """A cell in a type that GraphML and JSON have."""
    if isinstance(value, TIMES):
        return str(value)
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Rational):
        return int(value.numerator) if value.denominator == 1 else float(value)
    return float(str(value)) if isinstance(value, float | np.floating | Decimal) else str(value)


def _fractions(column: Amounts) -> list[Any]:
    return [exact(value, "") for value in column.tolist()] if column.dtype.kind == "f" else column.tolist()


def _denominator(column: Amounts, most: int) -> int:
    """A factor that makes the column whole, or else some number above `most`."""
    found = 1
    if column.dtype.kind == "f" and most <= _EXACT_POWER:
        while found <= most and not (np.rint(column * float(found)) / float(found) == column).all():
            found *= 10
    elif column.dtype.kind != "i":
        for denominator in {value.denominator for value in _fractions(column)}:
            if (found := math.lcm(found, denominator)) > most:
                break
    return found


def _common_denominator(columns: tuple[Amounts, ...], most: int) -> int:
    return math.lcm(*(_denominator(column, most) for column in columns))


def _small_size(sizes: NDArray[np.float64]) -> Fraction:
    """The smallest, but below 1 a few may be noise: there, one with as many below it as a solution takes."""
    rank = min(math.isqrt(len(sizes)), (len(sizes) - 1) // 2)
    return Fraction(min(max(sizes.min(), 1), np.partition(sizes, rank)[rank]))


@dataclass(frozen=True)
class Scale:
    """The unit of numbers that are added to or compared with each other."""

    per_one: int = 1
    """The units in 1."""
    give: Fraction = Fraction(0)
    """How far rounding may have moved a total. Limits give way by as much, so that it loses no solution."""
    small_terms: int | None = None
    """If no number is negative, how many are not large. A small total then has few terms, and gives less."""

    @staticmethod
    def fitting(name: str, terms: int, *columns: Amounts, is_cost: bool = False) -> Scale:
        """An exact scale if there is room for it, and else a fine decimal one. A total has `terms`."""
        sizes = np.abs(np.concatenate([column.astype(float) for column in columns]))
        if (total := float(sizes.sum())) >= _MOST:
            raise TooLargeError(f"{name} add up to {total:.3g}, and {_LIMIT}")
        room = max(1, int(_ROOM / Fraction(total or 1)))
        if (needed := _common_denominator(columns, room)) <= room:
            return Scale(needed)
        small = _small_size(sizes[sizes > 0]) if total else Fraction(1)
        most = min(room, int(_SHARP / Fraction(sizes.max()))) if is_cost and total else room
        most = max(1, most, min(int(_SMALL_UNITS / small), int(_UTMOST_ROOM / Fraction(total or 1))))
        if most > room and (needed := _common_denominator(columns, most)) <= most:
            return Scale(needed)
        per_one = 10 ** (len(str(most)) - 1)
        if per_one < min(_FEWEST_PER_ONE, _FEWEST_UNITS / small):
            cause = f"{name} go up to {sizes.max():.3g}, so the decimals of the small ones cannot be kept"
            raise TooLargeError(f"{cause}: {_REMEDY}, or round the others yourself")
        is_signed = any((column < 0).any() for column in columns)
        small_terms = None if is_signed else int((sizes < float(Fraction(_LARGE_TERM, per_one))).sum())
        return Scale(per_one, Fraction(max(terms, 1), per_one), small_terms)

    def give_at(self, total: Fraction) -> Fraction:
        """How far rounding may have moved a total of this size."""
        if self.small_terms is None:
            return self.give
        return min(self.give, Fraction(self.small_terms + 1, self.per_one) + abs(total) / _LARGE_TERM)

    def units(self, column: Amounts) -> NDArray[np.int64]:
        if column.dtype.kind == "i" and self.per_one <= _ROOM:
            return column * self.per_one
        if column.dtype.kind != "f" or self.per_one > _EXACT_POWER:
            return self._exact_units(column)
        units: NDArray[np.int64] = np.rint(column * float(self.per_one)).astype(np.int64)
        # A float has too few digits for these.
        huge, places = np.unique(column[is_huge := np.abs(units) > _ROOM], return_inverse=True)
        units[is_huge] = self._exact_units(huge)[places]
        return units

    def _exact_units(self, column: Amounts) -> NDArray[np.int64]:
        return np.array([round(value * self.per_one) for value in _fractions(column)], np.int64)

    def show(self, units: int) -> float:
        """So many units, as the user counts."""
        return units if self.per_one == 1 else units / self.per_one

    def limits(self, given: Any, name: str) -> tuple[int, int]:
        """The least and the most units within a pair of limits. An open end is that of 64 bits."""
        if not isinstance(given, tuple | list | np.ndarray) or len(given) != 2:
            raise TypeError(f"{name} must be a pair (least, most), in which None is no limit, not {given!r}")
        low, high = (
            None if end is None or is_infinite(end, sign) else exact(end, name)
            for end, sign in zip(given, (-1, 1), strict=True)
        )
        if low is not None and high is not None and low > high:
            raise BadArgumentError(f"{name} is a reversed range: {given!r}")
        least = INT64_MIN if low is None else math.ceil((low - self.give_at(low)) * self.per_one)
        most = INT64_MAX if high is None else math.floor((high + self.give_at(high)) * self.per_one)
        return least, most
