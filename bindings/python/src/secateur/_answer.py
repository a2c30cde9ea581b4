"""The base of the enumerations that must not pass for a truth value."""

from enum import Enum


class Answer(Enum):
    def __bool__(self) -> bool:
        raise TypeError(f"a {type(self).__name__} has more than two values: compare it with one of them")
