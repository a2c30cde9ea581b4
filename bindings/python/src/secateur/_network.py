"""Translates between the user's graphs and numbered nodes and arcs."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from copy import copy
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._data.amounts import Amounts, Scale, amounts
from ._data.edges import Edges, is_a, read_graph
from ._data.frames import read_frame
from ._data.headings import listed
from ._data.matrices import read_array, read_lists, read_sparse
from ._data.names import Likeness
from ._data.points import completed
from ._data.tables import weight_column
from ._enums import Direction
from ._errors import BadArgumentError, BadHandleError, TooLargeError
from ._numbers import UINT32, Numbers, number, numbers

if TYPE_CHECKING:
    import networkx as nx


class Shaped(Protocol):
    """An array, a sparse array, a DataFrame or a Series."""

    @property
    def shape(self) -> Any: ...


NetworkX: TypeAlias = "nx.Graph[Any]"
Source: TypeAlias = "nx.Graph[Any] | Shaped | Sequence[Sequence[Any]]"
Edge: TypeAlias = tuple[Hashable, ...]


def read_edges(source: Any, directed: bool | None, names: Likeness) -> Edges:
    """A table of points has no edges yet."""
    if is_a(source, "networkx", "Graph"):
        return read_graph(source, directed)
    if is_a(source, "pandas", "DataFrame"):
        return read_frame(source, directed, names)
    if isinstance(source, np.ndarray):
        return read_array(source, directed)
    if isinstance(source, list | tuple):
        return read_lists(source, directed)
    if is_a(source, "scipy.sparse", "sparray") or is_a(source, "scipy.sparse", "spmatrix"):
        return read_sparse(source, directed)
    kinds = "a NetworkX graph, a pandas DataFrame, or a matrix as an array, a sparse array or a list of lists"
    raise TypeError(f"expected {kinds}, not {type(source)}")


class Network:
    """A graph, a matrix or a table, as the jobs read it, with its nodes and arcs numbered for a `Solver`.

    The order is that of `G.nodes` and `G.edges`, or of the rows. With `directed=True` each edge becomes two
    arcs, and with `directed=False` each row of a table or cell of a matrix is an edge.
    """

    nodes: list[Any]
    direction: Direction
    tails: NDArray[np.uint32]
    heads: NDArray[np.uint32]

    def __init__(self, source: Source, *, directed: bool | None = None, names: Likeness = None) -> None:
        directed = None if directed is None else bool(directed)
        self._take(completed(read_edges(source, directed, names)), directed)

    @classmethod
    def _of(cls, edges: Edges, directed: bool | None = None) -> Network:
        (network := cls.__new__(cls))._take(edges, directed)
        return network

    def _take(self, edges: Edges, directed: bool | None) -> None:
        self._edges = edges
        self.nodes = edges.names.all
        self.direction = Direction.UNDIRECTED if edges.two_way is True else Direction.DIRECTED
        self.tails, self.heads = edges.tails.astype(np.uint32), edges.heads.astype(np.uint32)
        # The input's row of each arc, unless they are the same.
        self._rows: NDArray[np.intp] | None = None
        # Whether the user sees the two arcs of an edge as one thing.
        self._pairs_arcs = not directed
        self._sorted: tuple[NDArray[np.uint64], NDArray[np.intp]] | None = None
        if edges.two_way is not False and (directed or edges.two_way is not True):
            self._split_edges()

    def _split_edges(self) -> None:
        back = np.flatnonzero(self._edges.two_way & (self.tails != self.heads))
        tails, heads = (
            np.concatenate([self.heads[back], self.tails]),
            np.concatenate([self.tails[back], self.heads]),
        )
        order = np.argsort(tails.astype(np.min_scalar_type(len(self.nodes))), kind="stable")
        self._rows = np.concatenate([back, np.arange(len(self.tails))])[order]
        self.tails, self.heads, self._sorted = tails[order], heads[order], None
        self.direction = Direction.DIRECTED

    def _directed(self) -> Network:
        """The same with each edge as two arcs."""
        if self.direction is Direction.DIRECTED:
            return self
        (network := copy(self))._split_edges()
        return network

    def node(self, name: Hashable) -> int:
        """The number of a node."""
        names = self._edges.names
        if (place := names.find(name)) is None:
            raise BadHandleError(
                f"no such node: {name!r}; there are {listed(names.nearest(name), 5) or 'none'}"
            )
        if isinstance(name, bool | np.bool_) and not isinstance(self.nodes[place], bool | np.bool_):
            raise BadHandleError(f"no such node: {name!r}; give the nodes themselves, and not a mask")
        return place

    def _pair(self, tails: Any, heads: Any) -> Any:
        """One number for the two ends."""
        if self.direction is Direction.UNDIRECTED:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        return np.asarray(tails, np.uint64) << np.uint64(32) | np.asarray(heads, np.uint64)

    def _by_ends(self) -> tuple[NDArray[np.uint64], NDArray[np.intp]]:
        """The pairs of ends in rising order, and their arcs."""
        if self._sorted is None:
            pairs = self._pair(self.tails, self.heads)
            order = np.argsort(pairs, kind="stable")
            self._sorted = pairs[order], order
        return self._sorted

    def _between(self, tail: int, head: int) -> list[int]:
        (pairs, arcs), pair = self._by_ends(), self._pair(tail, head)
        return arcs[pairs.searchsorted(pair) : pairs.searchsorted(pair, "right")].tolist()  # type: ignore[no-any-return]

    def _row(self, arc: int) -> int:
        return arc if self._rows is None else int(self._rows[arc])

    def arc(self, edge: Edge) -> int:
        """The number of an edge (u, v), or in a multigraph (u, v, key)."""
        keys = self._edges.keys
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) != (2 if keys is None else 3):
            form = "(u, v)" if keys is None else "(u, v, key)"
            raise BadHandleError(f"an edge of this graph is {form}, not {edge!r}")
        for arc in self._between(self.node(edge[0]), self.node(edge[1])):
            if keys is None or keys[self._row(arc)] == edge[2]:
                return arc
        raise BadHandleError(f"no such edge: {edge!r}")

    def _arcs(self, edge: Edge) -> list[int]:
        """The arcs of an edge. It has two if the job, and not the user, has asked for directions."""
        arc = self.arc(edge)
        back = self._between(int(self.heads[arc]), int(self.tails[arc])) if self._pairs_arcs else []
        return [arc, *(other for other in back if other != arc and self._row(other) == self._row(arc))]

    def edge(self, arc: int) -> Edge:
        """The edge that has a number, as (u, v) or (u, v, key)."""
        if (arc := number(arc, UINT32, "arc")) >= len(self.tails):
            raise BadHandleError(f"no such arc: {arc}")
        ends, keys = (self.nodes[self.tails[arc]], self.nodes[self.heads[arc]]), self._edges.keys
        return ends if keys is None else (*ends, keys[self._row(arc)])

    def _attribute(self, given: Any) -> Hashable | None:
        """The attribute that an option names. `...` leaves the choice, and None is 1 for each arc."""
        if given is None:
            return None
        if callable(given):
            raise TypeError("weights come from an attribute of the edges, and not from a function")
        table = self._edges.table
        if given is ...:
            return weight_column(table)
        if given in (known := table.headings()):
            return given  # type: ignore[no-any-return]
        if not len(self.tails) or (given == "weight" and weight_column(table) is None):
            return None
        raise BadArgumentError(f"no edge has {given!r}; they have {listed(known) or 'no attributes'}")

    def _amounts(self, attribute: Hashable | None) -> Amounts:
        if attribute is None:
            return np.ones(len(self.tails), np.int64)
        edges = self._edges
        cells = edges.table.column(attribute)

        def name(row: int) -> str:
            key = () if edges.keys is None else (edges.keys[row],)
            edge = self.nodes[edges.tails[row]], self.nodes[edges.heads[row]], *key
            return f"the {attribute!r} of the edge {edge!r}"

        values = amounts(cells, name)
        return values if self._rows is None else values[self._rows]

    def weights(self, attribute: Any = ..., *, decimals: int | None = None) -> NDArray[np.int64]:
        """An attribute of each arc, by default the one that a job would choose. None gives 1 for each.

        They must be whole numbers, unless they are rounded to `decimals`: with 2, they count hundredths.
        """
        values = self._amounts(attribute := self._attribute(attribute))
        scale = Scale(10 ** number(decimals or 0, UINT32, "decimals"))
        if decimals is None and len(broken := np.flatnonzero(values % 1)):
            cause = f"the {attribute!r} of the edge {self.edge(broken[0])!r} is {float(values[broken[0]])}"
            raise BadArgumentError(f"{cause}, and a model takes whole numbers: give `decimals`")
        if Fraction(float(np.abs(values).max(initial=0))) * scale.per_one >= 2**63:
            raise TooLargeError(f"with {decimals} decimals, the weights pass 64 bits: take fewer")
        return scale.units(values)

    def subgraph(self, arcs: Numbers, nodes: Numbers = ()) -> NetworkX:
        """A new graph of these nodes, in this order, and of these arcs with their ends.

        Nodes and edges keep their names, keys and attributes, as in `G.copy()`.
        """
        import networkx as nx  # Slow to import, and a worker or a plain model does without it.

        edges = self._edges
        kinds: Any = (nx.Graph, nx.DiGraph) if edges.keys is None else (nx.MultiGraph, nx.MultiDiGraph)
        result: NetworkX = kinds[self.direction is Direction.DIRECTED]()
        given, chosen = numbers(nodes, UINT32, "nodes"), np.array(numbers(arcs, UINT32, "arcs"), np.intp)
        if max(given, default=-1) >= len(self.nodes) or chosen.max(initial=-1) >= len(self.tails):
            raise BadHandleError("a node or an arc is not in the network")
        tails, heads = self.tails[chosen].tolist(), self.heads[chosen].tolist()
        rows = (chosen if self._rows is None else self._rows[chosen]).tolist()
        places, name = list(dict.fromkeys(chain(given, sorted({*tails, *heads})))), self.nodes.__getitem__
        keys = [] if edges.keys is None else [map(edges.keys.__getitem__, rows)]
        result.graph.update(edges.attributes)
        result.add_nodes_from(zip(map(name, places), edges.node_table.rows(places), strict=True))
        result.add_edges_from(
            zip(map(name, tails), map(name, heads), *keys, edges.table.rows(rows), strict=True)
        )
        return result
