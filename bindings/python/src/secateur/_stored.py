"""The versions of a pickled solver, and the migration between them.

A pickle holds the solver's journal: the name of each C call that built the model, and its arguments.
Version 1 gives an integer or a graph by its index, and version 2 by its handle in C.
"""

from array import array
from collections.abc import Iterable
from typing import Any

from ._errors import BadArgumentError
from ._handles import FIRST_GRAPH, FIRST_INTEGER
from ._journal import ARGUMENTS
from ._library import lib
from ._model import Call

VERSION = 2


def migrated(journal: Iterable[Call], version: int) -> Iterable[Call]:
    """The journal in the current version. Solvers in one pickle may share its parts, so none is changed."""
    if version > VERSION:
        raise BadArgumentError(
            f"the solver was pickled by a later secateur, in version {version} of the format"
        )
    return map(_with_handles, journal) if version == 1 else journal


def _with_handles(call: Call) -> Call:
    name, arguments = call
    return name, tuple(_handle(*pair) for pair in zip(ARGUMENTS[name], arguments, strict=True))


def _handle(letter: str, argument: Any) -> Any:
    match letter:
        case "g":
            return FIRST_GRAPH + argument
        case "i" if isinstance(argument, array):
            return array(argument.typecode, (FIRST_INTEGER + index for index in argument))
        case "i":
            return FIRST_INTEGER + argument
        case "f":
            return [
                (kind, subject if kind == lib.SECATEUR_FACT_LITERAL else FIRST_INTEGER + subject, value)
                for kind, subject, value in argument
            ]
    return argument
