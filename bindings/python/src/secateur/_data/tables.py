"""The attributes of edges or of nodes, and which of them holds the weights."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import chain
from numbers import Number
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._errors import BadArgumentError
from . import headings
from .amounts import is_missing, plain

# Text that is a number with a sign of currency or a unit, such as "$7", "12,5 km" or "1:30".
_FIGURE = re.compile(r"\s*([^\w\s]|[A-Z]{3} )?\s*[-+]?\d[\d.,:' ]*(e[-+]?\d+)?\s*([^\d\s]{1,3}| [a-z]+)?\s*")


@dataclass(frozen=True)
class Records:
    """A dictionary for each row, as NetworkX has them."""

    records: list[dict[Any, Any]]

    def headings(self) -> list[Hashable]:
        return list(dict.fromkeys(chain.from_iterable(self.records)))

    def column(self, heading: Hashable) -> list[Any]:
        return [record.get(heading) for record in self.records]

    def rows(self, places: Iterable[int]) -> Iterator[dict[Any, Any]]:
        return map(self.records.__getitem__, places)


@dataclass(frozen=True)
class Columns:
    """An array for each heading."""

    columns: dict[Hashable, NDArray[Any]] = field(default_factory=dict)

    def headings(self) -> list[Hashable]:
        return list(self.columns)

    def column(self, heading: Hashable) -> NDArray[Any]:
        return self.columns[heading]

    def rows(self, places: Iterable[int]) -> Iterator[dict[Any, Any]]:
        """In types that GraphML has, and without the empty cells."""
        for place in places:
            cells = ((heading, column[place]) for heading, column in self.columns.items())
            yield {heading: plain(cell) for heading, cell in cells if not is_missing(cell)}


Table: TypeAlias = Records | Columns


def _is_figure(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(cell))
    return isinstance(cell, Number | timedelta) and not isinstance(cell, bool) and not is_missing(cell)


def figures(table: Table) -> list[Hashable]:
    """The columns that could hold amounts, though perhaps not in a form that can be read."""

    def could(heading: Hashable) -> bool:
        if set(headings.words(heading)) & set(headings.QUANTITY.split()):
            return True
        column = table.column(heading)
        is_flags = isinstance(column, np.ndarray) and column.dtype == bool
        return not is_flags and any(map(_is_figure, column))

    return [heading for heading in table.headings() if not headings.is_label(heading) and could(heading)]


def weight_column(table: Table) -> Hashable | None:
    """NetworkX's "weight", or else the one column with a usual heading, or else the only one of numbers."""
    known = table.headings()
    if isinstance(table, Records) and "weight" in known:
        return "weight"
    candidates = list(filter(headings.is_weight, known)) or figures(table)
    if len(candidates) > 1:
        remedy = f"choose as in weight={candidates[0]!r}, or give weight=None to count the edges"
        raise BadArgumentError(f"any of {headings.listed(candidates)} could be the weights: {remedy}")
    return candidates[0] if candidates else None
