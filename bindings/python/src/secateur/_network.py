"""Translates between the user's graphs and numbered nodes and arcs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain, compress
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._enums import Direction
from ._errors import BadArgumentError, BadHandleError
from ._numbers import INT64, UINT32, Numbers, number, numbers

if TYPE_CHECKING:
    import networkx as nx

NetworkX: TypeAlias = "nx.Graph[Any]"
Source: TypeAlias = "nx.Graph[Any] | NDArray[Any]"
Edge: TypeAlias = tuple[Hashable, ...]


class Network:
    """A NetworkX graph or a square matrix, with its nodes and arcs numbered for a `Solver`.

    The order is that of `G.nodes` and `G.edges`. In a matrix, each entry off the diagonal is the weight of an
    arc, even 0, unless it is infinity or masked. A symmetric matrix is an undirected graph.
    With `directed`, each edge becomes two arcs.
    """

    nodes: list[Any]
    direction: Direction
    tails: NDArray[np.uint32]
    heads: NDArray[np.uint32]

    def __init__(self, source: Source, *, directed: bool = False) -> None:
        self._graph: NetworkX | None = None
        # For each arc: its attributes and, in a multigraph, its key. A matrix has entries instead.
        self._data: list[dict[str, Any]] = []
        self._keys: list[Hashable] | None = None
        self._entries: NDArray[Any] | None = None
        self._has_edges = False
        if isinstance(source, np.ndarray):
            directed, tails, heads = self._read_matrix(source, directed)
        else:
            directed, tails, heads = self._read_graph(source, directed)
        self.direction = Direction.DIRECTED if directed else Direction.UNDIRECTED
        self.tails, self.heads = tails.astype(np.uint32), heads.astype(np.uint32)

    def _name(self, nodes: Iterable[Hashable]) -> None:
        self.nodes = list(nodes)
        self._places = {node: place for place, node in enumerate(self.nodes)}

    def _read_matrix(self, source: NDArray[Any], both_ways: bool) -> tuple[bool, NDArray[Any], NDArray[Any]]:
        if source.ndim != 2 or source.shape[0] != source.shape[1]:
            raise BadArgumentError(f"a matrix of weights must be square, not of the shape {source.shape}")
        if source.dtype.kind not in "iufO":
            raise TypeError(f"a matrix holds weights, not {source.dtype}; see networkx.from_numpy_array")
        self._name(range(len(source)))
        matrix = np.asarray(source)
        present = ~np.asarray(np.ma.getmaskarray(source)) & (matrix != np.inf)
        np.fill_diagonal(present, False)
        symmetric = (present == present.T).all() and ((matrix == matrix.T) | ~present).all()
        self._has_edges = bool(symmetric)
        directed = both_ways or not symmetric
        tails, heads = np.nonzero(present if directed else np.triu(present))
        self._entries = matrix[tails, heads]
        return directed, tails, heads

    def _read_graph(self, graph: NetworkX, both_ways: bool) -> tuple[bool, NDArray[Any], NDArray[Any]]:
        import networkx as nx  # Slow to import, and a worker or a plain model does without it.

        if not isinstance(graph, nx.Graph):
            raise TypeError(f"expected a NetworkX graph or a NumPy matrix, not {type(graph).__name__}")
        self._graph = graph
        # Whole rows at a time: `graph.edges` would make a tuple for each edge.
        rows: dict[Any, Any] = dict(graph.adjacency())
        self._name(rows)
        heads = np.fromiter(map(self._places.__getitem__, chain.from_iterable(rows.values())), np.intp)
        tails = np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows.values()), np.intp))
        data = chain.from_iterable(row.values() for row in rows.values())
        self._has_edges = not graph.is_directed()
        directed = both_ways or graph.is_directed()
        if directed:
            self._data = list(data)
        else:
            first = tails <= heads
            tails, heads, self._data = tails[first], heads[first], list(compress(data, first.tolist()))
        if graph.is_multigraph():
            bundles, sizes = self._data, np.fromiter(map(len, self._data), np.intp)
            tails, heads = np.repeat(tails, sizes), np.repeat(heads, sizes)
            self._keys = list(chain.from_iterable(bundles))
            self._data = list(chain.from_iterable(bundle.values() for bundle in bundles))
        return directed, tails, heads

    def node(self, name: Hashable) -> int:
        """The number of a node."""
        if name not in self._places:
            raise BadHandleError(f"no such node: {name!r}")
        return self._places[name]

    def arc(self, edge: Edge) -> int:
        """The number of an edge (u, v), or in a multigraph (u, v, key)."""
        size = 2 if self._keys is None else 3
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) != size:
            raise BadHandleError(
                f"an edge of this graph is {'(u, v)' if size == 2 else '(u, v, key)'}, not {edge!r}"
            )
        tail, head = self.node(edge[0]), self.node(edge[1])
        if self.direction is Direction.UNDIRECTED and tail > head:
            tail, head = head, tail
        # The arcs are in the order of their tails.
        start, end = np.searchsorted(self.tails, np.array([tail, tail + 1], np.uint32))
        for arc in (start + np.flatnonzero(self.heads[start:end] == head)).tolist():
            if self._keys is None or self._keys[arc] == edge[2]:
                return int(arc)
        raise BadHandleError(f"no such edge: {edge!r}")

    def edge(self, arc: int) -> Edge:
        """The edge that has a number, as (u, v) or (u, v, key)."""
        if (arc := number(arc, UINT32, "arc")) >= len(self.tails):
            raise BadHandleError(f"no such arc: {arc}")
        ends = self.nodes[self.tails[arc]], self.nodes[self.heads[arc]]
        return ends if self._keys is None else (*ends, self._keys[arc])

    def weights(self, attribute: str | None = "weight") -> NDArray[np.int64]:
        """An attribute of each arc, which must be a whole number.

        As in NetworkX, None gives 1 for each arc, and a missing "weight" is 1. Any other must be there.
        """
        if attribute is None:
            return np.ones(len(self.tails), np.int64)
        if callable(attribute):
            raise TypeError("weights come from an attribute of the edges, and not from a function")
        values: Any = self._entries
        if values is not None and attribute != "weight":
            raise BadArgumentError(f'a matrix has no attribute {attribute!r}, but only "weight"')
        if values is None:
            missing = 1 if attribute == "weight" else None
            values = [data.get(attribute, missing) for data in self._data]
        try:
            return np.frombuffer(numbers(values, INT64, attribute), np.int64)
        except (TypeError, BadArgumentError):
            pass
        # Once more, to name the edge.
        return np.array([self._weight(arc, attribute, value) for arc, value in enumerate(values)], np.int64)

    def _weight(self, arc: int, attribute: str, value: Any) -> int:
        if value is None:
            raise BadArgumentError(f"the edge {self.edge(arc)!r} has no {attribute!r}")
        return number(value, INT64, f"the {attribute!r} of the edge {self.edge(arc)!r}")

    def subgraph(self, arcs: Numbers, nodes: Numbers = ()) -> NetworkX:
        """A new graph of these nodes, in this order, and of these arcs with their ends.

        Nodes and edges keep their names, keys and attributes, as in `G.copy()`.
        """
        import networkx as nx

        directed = self.direction is Direction.DIRECTED
        kinds: Any = (nx.Graph, nx.DiGraph) if self._keys is None else (nx.MultiGraph, nx.MultiDiGraph)
        result: NetworkX = kinds[directed]()
        places, chosen = numbers(nodes, UINT32, "nodes"), np.array(numbers(arcs, UINT32, "arcs"), np.intp)
        if max(places, default=-1) >= len(self.nodes) or chosen.max(initial=-1) >= len(self.tails):
            raise BadHandleError("a node or an arc is not in the network")
        tails, heads = self.tails[chosen].tolist(), self.heads[chosen].tolist()
        names = [self.nodes[place] for place in dict.fromkeys(chain(places, sorted({*tails, *heads})))]
        columns: list[Any] = [map(self.nodes.__getitem__, tails), map(self.nodes.__getitem__, heads)]
        if self._keys is not None:
            columns.append(map(self._keys.__getitem__, chosen.tolist()))
        if self._graph is None:
            assert self._entries is not None
            result.add_nodes_from(names)
            columns.append({"weight": entry} for entry in self._entries[chosen].tolist())
        else:
            result.graph.update(self._graph.graph)
            attributes = self._graph.nodes
            result.add_nodes_from((name, attributes[name]) for name in names)
            columns.append(map(self._data.__getitem__, chosen.tolist()))
        result.add_edges_from(zip(*columns, strict=True))
        return result
