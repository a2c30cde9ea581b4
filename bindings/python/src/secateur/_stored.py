"""The versions of a pickled solver, and the migration between them.

A pickle holds the solver's journal: the name of each C call that built the model, and its arguments.
Version 1 gives an integer or a graph by its index, and version 2 by its handle in C.
In version 1, `element` also made a graph, whose Booleans count in the numbers of all later ones.
"""

from array import array
from collections.abc import Iterable
from typing import Any

from ._errors import BadArgumentError
from ._handles import FIRST_GRAPH, FIRST_INTEGER
from ._journal import ARGUMENTS
from ._library import lib
from ._model import Call, Model
from ._numbers import UINT32

VERSION = 2


def repeat(model: Model, journal: Iterable[Call], version: int) -> None:
    """Makes a journal's calls. Solvers in one pickle may share its parts, so none is changed."""
    if version > VERSION:
        raise BadArgumentError(
            f"the solver was pickled by a later secateur, in version {version} of the format"
        )
    for name, arguments in map(_with_handles, journal) if version == 1 else journal:
        model._post(name, *arguments)
        if (name, version) == ("element", 1):
            _add_matches(model, array(UINT32, [arguments[3], *arguments[1]]))


def _add_matches(model: Model, integers: "array[int]") -> None:
    """Adds the graph whose arcs tell which of the other integers equal the first."""
    graph = array(UINT32, [0])
    model._post("generate", lib.SECATEUR_GENERATOR_PRODUCT, len(integers), 1, graph)
    model._post("compare_ends", graph[0], integers, len(integers), lib.SECATEUR_RELATION_EQUAL)
    for node in range(len(integers)):
        literal = model._read("node", "secateur_literal *", graph[0], node)
        model._post("clause", [(lib.SECATEUR_FACT_LITERAL, literal, 0)], 1)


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
