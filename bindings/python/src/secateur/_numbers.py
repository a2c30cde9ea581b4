"""Turns numbers, texts and constants into C's, and refuses whatever would change on the way."""

import math
import operator
from array import array
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from enum import Enum
from numbers import Number
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import BadArgumentError

Numbers: TypeAlias = Iterable[SupportsIndex | float] | NDArray[Any]
"""Whole numbers in order: a list, say, or a NumPy array of one dimension."""
Array: TypeAlias = "array[int]"

# The type codes of `array`, which NumPy shares.
INT32, UINT32, INT64, UINT64 = "i", "I", "q", "Q"
INT64_MIN, INT64_MAX, UINT32_MAX = -(2**63), 2**63 - 1, 2**32 - 1
_RANGES = {UINT32: (0, UINT32_MAX), INT64: (INT64_MIN, INT64_MAX), UINT64: (0, 2**64 - 1)}


def whole(value: Any, name: str) -> int:
    """Any number that is exactly an integer, such as 2.0."""
    with suppress(TypeError):
        if not np.ma.is_masked(value):
            return operator.index(value)
    if not isinstance(value, Number | np.bool_) or isinstance(value, complex | np.complexfloating):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    given: Any = value
    with suppress(ValueError, OverflowError):
        if int(given) == given:
            return int(given)
    raise BadArgumentError(f"{name} must be a whole number, not {value}")


def number(value: Any, code: str, name: str) -> int:
    least, most = _RANGES[code]
    result = value if type(value) is int else whole(value, name)
    if not least <= result <= most:
        raise BadArgumentError(f"{name} must be from {least} to {most}, not {result}")
    return result


def limit(value: Any, code: str, name: str) -> int:
    """An upper limit, where None is none."""
    return _RANGES[code][1] if value is None else number(value, code, name)


def _fits(values: NDArray[Any], code: str) -> bool:
    if values.dtype.kind == "f" and not (np.isfinite(values).all() and (np.trunc(values) == values).all()):
        return False
    least, most = _RANGES[code]
    return not values.size or (least <= int(values.min()) and int(values.max()) <= most)


def numbers(values: Numbers, code: str, name: str) -> Array:
    if isinstance(values, np.ndarray):
        if values.ndim != 1:
            raise BadArgumentError(f"{name} must have one dimension, not the shape {values.shape}")
        if np.ma.is_masked(values):
            raise BadArgumentError(f"{name} has masked items")
        if values.dtype.kind in "mM":
            raise TypeError(f"{name} must be numbers, not {values.dtype}")
        if values.dtype.kind in "biuf" and _fits(values, code):
            return array(code, np.asarray(values).astype(code).tobytes())
    elif isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a sequence of numbers, not {type(values).__name__}")
    items: list[Any] = values if type(values) is list else list(values)
    with suppress(TypeError, OverflowError):
        return array(code, items)
    if set(map(type, items)) <= {float, np.float64} and _fits(floats := np.array(items), code):
        return array(code, floats.astype(code).tobytes())
    return array(code, [number(item, code, f"{name}[{place}]") for place, item in enumerate(items)])


def unordered(values: Numbers, code: str, name: str) -> Array:
    """A list whose order does not matter, so that it may be a set."""
    return numbers(sorted(values) if isinstance(values, set | frozenset) else values, code, name)


def zeros(code: str, length: int = 1) -> Array:
    return array(code, [0]) * length


def same_length(**arrays: Array) -> int:
    lengths = {len(items) for items in arrays.values()}
    if len(lengths) > 1:
        found = ", ".join(f"{name} has {len(items)}" for name, items in arrays.items())
        raise BadArgumentError(f"the lengths must be equal, but {found}")
    return lengths.pop()


def arcs(tails: Numbers, heads: Numbers) -> tuple[Array, Array, int]:
    first, second = numbers(tails, UINT32, "tails"), numbers(heads, UINT32, "heads")
    return first, second, same_length(tails=first, heads=second)


def each(values: int | Numbers, length: int, code: str, name: str) -> Array:
    """One number for all, or `length` of them. C would take a list that is too short by mistake as one."""
    if not isinstance(values, Iterable):
        return array(code, [number(values, code, name)])
    items = numbers(values, code, name)
    if len(items) != length:
        raise BadArgumentError(f"{name} must be one number or {length} of them, not a list of {len(items)}")
    return items


def pairs(values: Iterable[Iterable[int]], code: str, name: str) -> tuple[Array, int]:
    rows = [tuple(row) for row in values]
    if any(len(row) != 2 for row in rows):
        raise BadArgumentError(f"{name} must be pairs")
    return numbers([item for row in rows for item in row], code, name), len(rows)


def duration(value: float | None) -> float:
    """A time limit, which is infinite if there is none."""
    if value is not None and not value >= 0:
        raise BadArgumentError(f"a time limit must be 0 seconds or more, not {value}")
    return math.inf if value is None else float(value)


def encoded(key: str) -> bytes:
    if not isinstance(key, str):
        raise TypeError(f"a key must be a str, not {key!r}")
    if "\0" in key or not key.isascii():
        raise BadArgumentError(f"unknown key: {key!r}")
    return key.encode()


def constant(member: Enum, group: type[Enum]) -> int:
    if not isinstance(member, group):
        raise TypeError(f"expected a {group.__name__}, not {member!r}")
    return int(member.value)
