"""The options that jobs share, and readers for the kinds of argument that recur."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._data import headings
from .._data.amounts import Amount, Amounts, amounts, is_infinite, is_missing
from .._data.by_node import by_node
from .._data.names import Likeness
from .._errors import BadArgumentError
from .._network import Edge, Network, Shaped
from .._numbers import whole
from .._solver import Solver

T = TypeVar("T")
Interval: TypeAlias = "tuple[Amount | None, Amount | None]"
"""The least and the greatest, where None is no limit."""
Range: TypeAlias = int | tuple[int | None, int | None]
"""Exactly one count, or the least and the greatest."""
Nodes: TypeAlias = Iterable[Hashable]
ByNode: TypeAlias = Mapping[Any, T] | Sequence[T | None] | Shaped | str
"""A dictionary, a list in the order of the nodes, a Series, or the name of the nodes' column or attribute."""


class Limits(TypedDict, total=False):
    """The options of every job that searches."""

    names: Likeness
    why: bool | None
    time_limit: float | None
    memory: int | None
    stop: Callable[[], object] | None
    seed: int
    options: Mapping[str, int]


class Options(Limits, total=False):
    """The options of the jobs that choose arcs."""

    weight: Hashable
    directed: bool | None
    minimize: bool
    maximize: bool
    most_prizes: bool
    max_cost: Amount | None
    limits: Mapping[Any, Interval]
    require: Iterable[Edge]
    forbid: Iterable[Edge]
    executor: Executor | None
    workers: int | None


def check_names(given: Iterable[str], known: Any) -> None:
    for name in given:
        if name not in known.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")


def mapping(given: Mapping[Any, T] | None, name: str) -> Mapping[Any, T]:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dictionary, not {type(given).__name__}")
    return given or {}


def network_of(graph: Any, options: Options) -> Network:
    check_names(options, Options)
    return Network(graph, directed=options.get("directed"), names=options.get("names"))


def new_solver(limits: Limits) -> Solver:
    solver = Solver(limits.get("memory"))
    solver.set_stop_callback(limits.get("stop"))
    # A job adds no clause after sealing.
    settings = {"reserve.clause_bytes": 0, "seed": limits.get("seed") or 0}
    settings.update(mapping(limits.get("options"), "options"))
    for name, value in settings.items():
        solver.set_option(name, value)
    return solver


def within(given: Any, least: int, most: int, name: str) -> tuple[int, int]:
    """The ends of a range of counts, cut down to those that can occur. That may leave it empty."""
    ends: Any = given if isinstance(given, tuple | list | np.ndarray) else (given, given)
    if len(ends) != 2:
        raise BadArgumentError(f"{name} must be a number or a pair (least, most), not {given!r}")
    low = None if ends[0] is None else whole(ends[0], name)
    high = None if ends[1] is None or is_infinite(ends[1]) else whole(ends[1], name)
    if low is not None and high is not None and low > high:
        raise BadArgumentError(f"{name} is a reversed range: {given!r}")
    return least if low is None else max(least, low), most if high is None else min(most, high)


def typed(value: Any) -> str:
    """A value as the user would type it."""
    if isinstance(value, tuple | list | np.ndarray):
        return f"({', '.join(map(typed, value))}{',' * (len(value) == 1)})"
    return str(value) if isinstance(value, np.number) else repr(value)


def places(network: Network, nodes: Nodes | None, name: str) -> list[int]:
    if nodes is None:
        return []
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise TypeError(f"{name} must be a list of nodes, such as [{nodes!r}]")
    return list(dict.fromkeys(map(network.node, nodes)))


class NodeData:
    """Values by node, from a job's options or else from the usual columns of a table of points."""

    def __init__(self, network: Network) -> None:
        self._network, self._edges = network, network._edges
        self._headings = [] if self._edges.node_index is None else self._edges.node_table.headings()
        self.used: set[Hashable] = set()
        self.listed: set[int] = set()
        """The nodes that have had a cell, even an empty one."""
        self.valued: set[int] = set()
        """Those whose cell was not empty."""

    def heading(self, usual: str) -> Hashable | None:
        return headings.find(self._headings, usual)

    def cells(self, given: Any, name: str, usual: str = "") -> dict[int, Any]:
        """The cells of the nodes that are listed, though they may be empty."""
        if given is None:
            given = self.heading(usual)
        if isinstance(given, str):
            self.used.add(given)
        cells = by_node(self._edges, given, name)
        self.listed.update(cells)
        self.valued.update(node for node, cell in cells.items() if not is_missing(cell))
        return cells

    def filled(self, given: Any, name: str, usual: str = "") -> dict[int, Any]:
        return {node: cell for node, cell in self.cells(given, name, usual).items() if not is_missing(cell)}

    def column(self, cells: Mapping[int, Any], name: str, *, signed: bool = False) -> Amounts:
        """An amount for each node, which is 0 where there is no cell."""
        nodes = self._network.nodes
        values: NDArray[Any] = amounts(
            [cells.get(node, 0) for node in range(len(nodes))], lambda node: f"the {name} of {nodes[node]!r}"
        )
        if not signed and len(wrong := np.flatnonzero(values < 0)):
            raise BadArgumentError(
                f"the {name} of {nodes[wrong[0]]!r} must be 0 or more, not {cells[wrong[0]]}"
            )
        return values

    def refuse(self, usual: str, reason: str) -> None:
        """A column that the job would have to obey, and cannot."""
        if (heading := self.heading(usual)) is not None and heading not in self.used:
            raise BadArgumentError(f"the table has the column {heading!r}, but {reason}: drop the column")
