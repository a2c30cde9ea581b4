"""The versions of a pickled solver, and the migration between them.

A pickle holds the solver's journal: the name of each C call that built the model, and its arguments.
Version 1 gives an integer or a graph by its index, and version 2 by its handle in C.
"""

from array import array
from collections.abc import Iterable
from typing import Any

from ._errors import BadArgumentError
from ._handles import FIRST_GRAPH, FIRST_INTEGER
from ._library import lib
from ._model import Call

VERSION = 2

# The calls of version 1, with a letter for each argument: a Graph, one or more Integers, Facts, or another.
_ARGUMENTS = {
    "accumulate": "g...i.",
    "acyclic": "g",
    "alldifferent": "i..",
    "ancestor": "g..",
    "boolean": ".",
    "cardinality": "i..i.",
    "change": "i..i",
    "characteristic": "g..i",
    "circuit": "g.",
    "clause": "f.",
    "common": "i.i.ii",
    "compare_ends": "gi..",
    "condition": "g.f.",
    "connected": "g",
    "cutset": ".....i",
    "cycle": "i.i",
    "degree_limits": "g.....",
    "degrees": "g.i.",
    "disjoint": "i.i.",
    "element": "ii.i",
    "generate": "....",
    "graph": "......",
    "group": "..ii",
    "incomparable": "g..",
    "integer": "...",
    "integer_with_values": "...",
    "inverse": "ii.",
    "linear": "...i....",
    "not_all_equal": "i.",
    "nvalue": "i.i",
    "only_if": ".",
    "orientation": "g.",
    "path": "g.......",
    "paths": "g......",
    "precedences": "g...",
    "reachable": "g.",
    "routes": "g..i",
    "soft_alldifferent_ctr": "i.i",
    "soft_alldifferent_var": "i.i",
    "spanning_tree": "g",
    "steiner_tree": "g",
    "strongly_connected": "g",
    "subtree_loads": "g..i.",
    "successor": "g..",
    "successor_or_self": "g..",
    "tree": "gi",
    "weight": "g...",
}


def migrated(journal: Iterable[Call], version: int) -> Iterable[Call]:
    """The journal in the current version. Solvers in one pickle may share its parts, so none is changed."""
    if version > VERSION:
        raise BadArgumentError(
            f"the solver was pickled by a later secateur, in version {version} of the format"
        )
    return map(_with_handles, journal) if version == 1 else journal


def _with_handles(call: Call) -> Call:
    name, arguments = call
    return name, tuple(_handle(*pair) for pair in zip(_ARGUMENTS[name], arguments, strict=True))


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
