"""Literals, integers, graphs and facts, and which solvers may use them."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ._enums import Relation
from ._errors import BadHandleError, checked
from ._library import ffi, lib
from ._numbers import INT32, INT64, UINT32, Array, number, whole

RawFact: TypeAlias = tuple[int, int, int]
_LITERAL, _AT_LEAST, _AT_MOST = (
    lib.SECATEUR_FACT_LITERAL,
    lib.SECATEUR_FACT_AT_LEAST,
    lib.SECATEUR_FACT_AT_MOST,
)
# Pickles hold the index of an integer or a graph, so its handle does too. C adds these.
FIRST_INTEGER: int = lib.SECATEUR_FIRST_INTEGER
FIRST_GRAPH: int = lib.SECATEUR_FIRST_GRAPH


@dataclass(frozen=True, slots=True, match_args=False, repr=False)
class Fact:
    """A statement about one variable: a `Literal`, or a bound from `Integer.at_least` or `at_most`."""

    _maker: bytes
    _kind: int
    _subject: int
    _value: int

    @property
    def bound(self) -> tuple[Integer, Relation, int] | None:
        """The integer, `Relation.AT_LEAST` or `AT_MOST`, and the value. A literal has None."""
        if self._kind == _LITERAL:
            return None
        relation = Relation.AT_LEAST if self._kind == _AT_LEAST else Relation.AT_MOST
        return Integer(self._maker, self._subject), relation, self._value

    def __invert__(self) -> Fact:
        negated = ffi.new("secateur_fact *")
        status = lib.secateur_fact_negated((self._kind, FIRST_INTEGER + self._subject, self._value), negated)
        checked(status, "fact_negated", "a bound that every 64-bit integer meets has no opposite")
        return Fact(self._maker, negated.kind, self._subject, negated.value)

    def __bool__(self) -> bool:
        raise TypeError("a fact has no truth of its own: negate it with ~, or ask the solver")

    def __repr__(self) -> str:
        return f"Integer({self._subject}).at_{'least' if self._kind == _AT_LEAST else 'most'}({self._value})"


class Literal(Fact):
    """A Boolean or its negation. `~literal` is the opposite."""

    __slots__ = ()

    @property
    def number(self) -> int:
        """As in DIMACS: from 1, and negative for a negation."""
        return self._subject

    def __invert__(self) -> Literal:
        return Literal(self._maker, _LITERAL, -self._subject, 0)

    def __repr__(self) -> str:
        return f"Literal({self._subject})"


@dataclass(frozen=True, slots=True, match_args=False, repr=False)
class Integer:
    """An integer variable."""

    _maker: bytes
    number: int

    def at_least(self, value: int) -> Fact:
        return Fact(self._maker, _AT_LEAST, self.number, number(value, INT64, "the bound"))

    def at_most(self, value: int) -> Fact:
        return Fact(self._maker, _AT_MOST, self.number, number(value, INT64, "the bound"))

    def __repr__(self) -> str:
        return f"Integer({self.number})"


@dataclass(frozen=True, slots=True, match_args=False)
class Graph:
    """A graph variable, whose nodes and arcs are numbered from 0."""

    _maker: bytes = field(repr=False)
    number: int
    node_count: int
    arc_count: int
    _first_node: Literal | None = field(repr=False)
    _first_arc: Literal | None = field(repr=False)

    def node(self, node: int) -> Literal:
        """The literal that says the node is chosen."""
        return _nth(self._first_node, node, self.node_count, "node")

    def arc(self, arc: int) -> Literal:
        """The literal that says the arc is chosen."""
        return _nth(self._first_arc, arc, self.arc_count, "arc")


def _nth(first: Literal | None, place: int, count: int, name: str) -> Literal:
    place = place if type(place) is int else whole(place, name)
    if first is None or not 0 <= place < count:
        raise BadHandleError(f"no such {name}: {place}")
    return Literal(first._maker, _LITERAL, first._subject + place, 0)


_BOOLEANS, _INTEGERS, _GRAPHS = range(3)


class Lineage:
    """Makes one solver's handles, and turns them back into numbers.

    A handle names the solver that made its variable. A copy accepts those that its sources had made by the
    time of copying, and so equal handles mean the same variable everywhere, also in another process.
    """

    def __init__(self) -> None:
        self._own = os.urandom(16)
        # The Booleans, integers and graphs that each source had, oldest source first.
        self._sources: dict[bytes, tuple[int, int, int]] = {}
        self._graphs = 0

    def descendant(self, booleans: int, integers: int) -> Lineage:
        child = Lineage()
        child._sources = {**self._sources, self._own: (booleans, integers, self._graphs)}
        child._graphs = self._graphs
        return child

    def _maker(self, sort: int, index: int) -> bytes:
        for source, counts in self._sources.items():
            if index < counts[sort]:
                return source
        return self._own

    def _check(self, handle: Fact | Integer | Graph, sort: int, index: int) -> None:
        if handle._maker != self._maker(sort, index):
            raise BadHandleError(f"{handle!r} belongs to another solver")

    def make_literal(self, raw: int) -> Literal:
        return Literal(self._maker(_BOOLEANS, abs(raw) - 1), _LITERAL, raw, 0)

    def make_integer(self, raw: int) -> Integer:
        index = raw - FIRST_INTEGER
        return Integer(self._maker(_INTEGERS, index), index)

    def make_graph(self, raw: int, nodes: int, arcs: int, first_node: int, first_arc: int) -> Graph:
        index = raw - FIRST_GRAPH
        self._graphs = max(self._graphs, index + 1)
        node, arc = (self.make_literal(first) if first else None for first in (first_node, first_arc))
        return Graph(self._maker(_GRAPHS, index), index, nodes, arcs, node, arc)

    def make_fact(self, raw: Any) -> Fact:
        if raw.kind == _LITERAL:
            return self.make_literal(raw.subject)
        index = raw.subject - FIRST_INTEGER
        return Fact(self._maker(_INTEGERS, index), raw.kind, index, raw.value)

    def literal(self, literal: Literal) -> int:
        _expect(literal, Literal)
        self._check(literal, _BOOLEANS, abs(literal._subject) - 1)
        return literal._subject

    def integer(self, integer: Integer) -> int:
        _expect(integer, Integer)
        self._check(integer, _INTEGERS, integer.number)
        return FIRST_INTEGER + integer.number

    def graph(self, graph: Graph) -> int:
        _expect(graph, Graph)
        self._check(graph, _GRAPHS, graph.number)
        return FIRST_GRAPH + graph.number

    def fact(self, fact: Fact) -> RawFact:
        if isinstance(fact, Literal):
            return _LITERAL, self.literal(fact), 0
        _expect(fact, Fact)
        self._check(fact, _INTEGERS, fact._subject)
        return fact._kind, FIRST_INTEGER + fact._subject, fact._value

    def literals(self, literals: Iterable[Literal]) -> Array:
        return array(INT32, map(self.literal, literals))

    def integers(self, integers: Iterable[Integer]) -> Array:
        return array(UINT32, map(self.integer, integers))

    def graphs(self, graphs: Iterable[Graph]) -> Array:
        return array(UINT32, map(self.graph, graphs))

    def facts(self, facts: Iterable[Fact]) -> list[RawFact]:
        return list(map(self.fact, facts))


def _expect(handle: object, kind: type) -> None:
    if not isinstance(handle, kind):
        raise TypeError(f"expected a secateur.{kind.__name__}, not {handle!r}")
