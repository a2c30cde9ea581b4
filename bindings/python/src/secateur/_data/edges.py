"""What every kind of input is read into, and the reader of NetworkX graphs."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import BadArgumentError
from .names import Names
from .tables import Columns, Records, Table


@dataclass(frozen=True)
class Edges:
    """The nodes of an input, and a row for each of its arcs or edges."""

    names: Names
    tails: NDArray[Any]
    heads: NDArray[Any]
    two_way: bool | NDArray[np.bool_]
    """Whether a row is an edge. It is an array only if the rows differ."""
    table: Table
    keys: list[Hashable] | None = None
    """What tells parallel rows apart."""
    node_table: Table = field(default_factory=Columns)
    node_index: list[Hashable] | None = None
    """The index of a table of points, by which its Series go."""
    axes: Sequence[Hashable] = ()
    """The columns of its coordinates."""
    points: NDArray[np.float64] | None = None
    """Those coordinates, with any latitude first, while it has no edges yet."""
    attributes: dict[Any, Any] = field(default_factory=dict)
    is_distances: bool = False
    """Whether an edge only says how far apart two nodes are, so that a round trip may take it twice."""
    is_geographic: bool = False
    has_node_order: bool = True
    """Whether the user can tell the order of the nodes, and so give a list by node."""
    assumes_direction: bool = False
    """Whether the rows are arcs only for want of a word on that."""


def is_a(value: object, module: str, kind: str) -> bool:
    """`isinstance` for a package that need not be installed. Whoever has such a value has imported it."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def read_graph(graph: Any, directed: bool | None) -> Edges:
    if directed is False and graph.is_directed():
        raise BadArgumentError("directed=False does not suit a directed graph: pass G.to_undirected()")
    # Whole rows at a time: `graph.edges` would make a tuple for each edge.
    rows: dict[Any, Any] = dict(graph.adjacency())
    names = Names(rows)
    heads = np.fromiter(map(names.places.__getitem__, chain.from_iterable(rows.values())), np.intp)
    tails = np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows.values()), np.intp))
    data = list(chain.from_iterable(row.values() for row in rows.values()))
    if not graph.is_directed():
        first = tails <= heads
        tails, heads, data = tails[first], heads[first], list(compress(data, first.tolist()))
    keys = None
    if graph.is_multigraph():
        sizes = np.fromiter(map(len, data), np.intp)
        tails, heads, keys = np.repeat(tails, sizes), np.repeat(heads, sizes), list(chain.from_iterable(data))
        data = list(chain.from_iterable(bundle.values() for bundle in data))
    nodes = Records(list(map(dict(graph.nodes(data=True)).__getitem__, rows)))
    return Edges(
        names, tails, heads, not graph.is_directed(), Records(data), keys, nodes, attributes=graph.graph
    )
