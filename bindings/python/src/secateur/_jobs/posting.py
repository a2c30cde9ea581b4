"""A job's model under way. It is posted once to be solved, and again if it has to be explained."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._enums import Degree, Visit
from .._handles import Fact, Integer, Literal
from .._numbers import INT64_MAX, INT64_MIN, UINT32_MAX
from .._solver import Solver
from .._worker import Variable
from .layout import Layout
from .options import Range, typed, within


@dataclass(frozen=True)
class Outline:
    """What a solution has besides its arcs."""

    nodes: Iterable[int]
    """The network's nodes that the result lists first."""
    lists: Mapping[str, list[Any]] = field(default_factory=dict)
    stops: Collection[int] | None = None
    """The nodes whose prizes are won, unless those are all of the result's."""


@dataclass(frozen=True)
class Shape:
    """What a job has posted."""

    outline: Callable[..., Outline]
    """Takes the chosen arcs, and the values of `keep`."""
    keep: tuple[Variable, ...] = ()
    same_size: bool = False
    """Whether all solutions have equally many arcs."""
    has_waypoints: bool = False
    """Whether some nodes are required among optional ones. Their bound needs to know the direction."""
    unentered: list[int] | None = None
    """If one arc enters each other chosen node: the nodes that are always chosen and have no such arc."""


class Posting:
    """Each requirement comes with its text, or with None if it is part of the question.

    If the model `explains`, a requirement holds only while its switch is true.
    """

    def __init__(self, solver: Solver, layout: Layout, names: Sequence[Any], *, explains: bool) -> None:
        self.solver, self.layout, self.explains, self._names = solver, layout, explains, names
        self.size = len(layout.nodes)
        self.graph = solver.graph(layout.direction, self.size, layout.tails, layout.heads)
        self.switches: dict[str, Literal] = {}

    def name(self, node: int) -> str:
        return typed(self._names[self.layout.nodes[node]])

    def switch(self, text: str | None) -> Literal | None:
        if text is None or not self.explains:
            return None
        if text not in self.switches:
            self.switches[text] = self.solver.boolean()
        return self.switches[text]

    def clause(self, text: str | None, *facts: Fact) -> None:
        switch = self.switch(text)
        self.solver.clause(facts if switch is None else (~switch, *facts))

    def bound(self, text: str | None, integer: Integer, low: int, high: int, *unless: Fact) -> None:
        if low > min(high, INT64_MAX) or high < INT64_MIN:
            return self.clause(text, *unless)
        if low > INT64_MIN:
            self.clause(text, integer.at_least(low), *unless)
        if high < INT64_MAX:
            self.clause(text, integer.at_most(high), *unless)

    def count(self, name: str, given: Range | None, most: int) -> Integer:
        """An integer from 0 to `most`, within the range of an option."""
        integer = self.solver.integer(0, most)
        self.bound(f"{name}={typed(given)}", integer, *within(given, INT64_MIN, INT64_MAX, name))
        return integer

    def fix(self, name: str | None, nodes: Iterable[int], chosen: bool) -> None:
        for node in nodes:
            literal = self.graph.node(node)
            self.clause(name and f"{name}=[{self.name(node)}]", literal if chosen else ~literal)

    def some_node(self) -> None:
        self.solver.clause(map(self.graph.node, range(self.size)))

    def visits(
        self, via: list[int], avoid: list[int], rest: Collection[int], text: str | None = None
    ) -> Visit:
        """Fixes the nodes, of which `text` requires the `rest`. Returns what is left for the shape to say."""
        if len(rest) == self.size and self.switch(text) is None:
            return Visit.ALL
        if len(via) == self.size and not avoid and not self.explains:
            return Visit.ALL
        for node in rest:
            self.clause(text, self.graph.node(node))
        self.fix("via", via, True)
        self.fix("avoid", avoid, False)
        return Visit.CHOSEN

    def limit_degrees(
        self, degree: Degree, of_all: tuple[str, Any, Range | None], own: tuple[str, Mapping[int, Range]]
    ) -> None:
        """`of_all` is an option's name, its value and the range that it means. `own` is one by node."""
        (name, value, shared), (own_name, ranges) = of_all, own
        rules: list[tuple[str, Sequence[int], tuple[int, int]]] = []
        if shared is not None:
            rules.append((f"{name}={typed(value)}", range(self.size), within(shared, 0, UINT32_MAX, name)))
        for node, given in ranges.items():
            ends = within(given, 0, UINT32_MAX, f"{own_name}[{self.name(node)}]")
            rules.append((f"{own_name}={{{self.name(node)}: {typed(given)}}}", [node], ends))
        if not rules:
            return
        if self.explains:
            degrees = [self.solver.integer(0, self.size) for _ in range(self.size)]
            self.solver.degrees(self.graph, degree, degrees)
            for text, nodes, ends in rules:
                for node in nodes:
                    self.bound(text, degrees[node], *ends)
            return
        least, most = [0] * self.size, [UINT32_MAX] * self.size
        for _, nodes, (low, high) in rules:
            for node in nodes:
                least[node], most[node] = max(least[node], low), min(most[node], high)
        if any(map(int.__gt__, least, most)):
            self.solver.clause([])
        else:
            self.solver.degree_limits(self.graph, degree, least, most)
