"""Numbers the names of nodes, teachers and classes."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Any, Literal, TypeAlias

import numpy as np

from .._errors import BadArgumentError
from .amounts import NUMERAL, is_missing

Likeness: TypeAlias = Literal["same", "distinct"] | None
"""What names are that differ only in letter case, in blanks round them, or as "2" and 2.0. None refuses."""


def _composed(name: Hashable) -> Hashable:
    return unicodedata.normalize("NFC", name) if isinstance(name, str) else name


def _folded(name: Hashable) -> Hashable:
    if not isinstance(name, str):
        return name
    if NUMERAL.fullmatch(name) and "e" not in name.lower():
        return Decimal(name)
    return _composed(" ".join(name.split()).casefold())


class Names:
    """Distinct names, in order."""

    def __init__(self, known: Iterable[Hashable] = (), likeness: Likeness = None) -> None:
        if likeness not in ("same", "distinct", None):
            raise BadArgumentError(f'names must be "same" or "distinct", not {likeness!r}')
        self.all: list[Any] = list(known)
        self.places = {name: place for place, name in enumerate(self.all)}
        self._likeness = likeness
        self._key = _composed if likeness == "distinct" else _folded
        self._by_key: dict[Hashable, int] | None = None

    def _keyed(self) -> dict[Hashable, int]:
        if self._by_key is None:
            self._by_key = {self._key(name): place for place, name in enumerate(self.all)}
        return self._by_key

    def _are_one(self, name: Hashable, place: int) -> bool:
        return self._likeness == "same" or _composed(name) == _composed(self.all[place])

    def add(self, name: Any, kind: str) -> int:
        """The number of a name from a table, which may be new."""
        if name not in self.places:
            if is_missing(name):
                raise BadArgumentError(f"the name of a {kind} is missing: fill it in, or drop its row")
            name = name.item() if isinstance(name, np.number | np.str_) else name
            place = self._keyed().setdefault(self._key(name), len(self.all))
            if place == len(self.all):
                self.all.append(name)
            elif not self._are_one(name, place):
                remedy = 'spell them alike, or give names="same" or names="distinct"'
                raise BadArgumentError(f"{self.all[place]!r} and {name!r} may be one {kind} or two: {remedy}")
            self.places[name] = place
        return self.places[name]

    def find(self, name: Hashable) -> int | None:
        if (place := self.places.get(name)) is not None:
            return place
        place = self._keyed().get(self._key(name))
        return place if place is not None and self._are_one(name, place) else None

    def nearest(self, name: Hashable) -> list[Any]:
        """For the message about an unknown name: those that look like it, or else all."""
        return [known for known in self.all if _folded(known) == _folded(name)] or self.all
