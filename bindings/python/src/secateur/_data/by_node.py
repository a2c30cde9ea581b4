"""Options that give nodes a value: as a dictionary, a list, a Series, or the name of a column."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from .._errors import BadArgumentError, BadHandleError
from .amounts import is_missing
from .edges import Edges, is_a
from .headings import listed


def rows(given: Any) -> Iterable[Any]:
    """The items of a list, for which a DataFrame may stand."""
    if is_a(given, "pandas", "DataFrame"):
        return given.itertuples(index=False, name=None)  # type: ignore[no-any-return]
    return () if given is None else given


def by_node(edges: Edges, given: Any, name: str) -> dict[int, Any]:
    """The cell of each node that has one, though it may be empty."""
    if given is None:
        return {}
    if isinstance(given, str):
        if given not in (known := edges.node_table.headings()):
            raise BadArgumentError(f"no node has {given!r}; they have {listed(known) or 'no attributes'}")
        cells = enumerate(edges.node_table.column(given))
        return {node: cell for node, cell in cells if cell is not None or edges.node_index is not None}
    if is_a(given, "pandas", "Series"):
        return _by_index(edges, given.index.tolist(), list(given.to_numpy()), name)
    if is_a(given, "pandas", "DataFrame"):
        pairs = [tuple(None if is_missing(cell) else cell for cell in row) for row in rows(given)]
        return _by_index(
            edges, given.index.tolist(), [row[0] if len(row) == 1 else row for row in pairs], name
        )
    if isinstance(given, Mapping) or is_a(given, "networkx.classes.reportviews", "NodeDataView"):
        return _by_label(edges, dict(given).items(), name)
    if isinstance(given, Set | bytes) or not isinstance(given, Iterable):
        raise TypeError(
            f"{name} must be a dictionary, a list or a Series by node, not {type(given).__name__}"
        )
    return _in_order(edges, list(given), name)


def _by_label(edges: Edges, items: Iterable[tuple[Hashable, Any]], name: str) -> dict[int, Any]:
    cells: dict[int, Any] = {}
    for label, cell in items:
        if (node := edges.names.find(label)) is None:
            known = listed(edges.names.nearest(label), 5)
            raise BadHandleError(f"no such node: {label!r}, in {name}; there are {known or 'none'}")
        if node in cells:
            raise BadArgumentError(f"{name} has the node {label!r} twice: keep one")
        cells[node] = cell
    return cells


def _by_index(edges: Edges, labels: list[Hashable], cells: Sequence[Any], name: str) -> dict[int, Any]:
    """An index holds nodes. Or else it is that of the table of points, or merely counts."""
    nodes = list(map(edges.names.find, labels))
    row_of = {label: row for row, label in enumerate(edges.node_index or ())}
    own_rows = [row_of.get(label) for label in labels]
    if labels == edges.node_index:
        own_rows = list(range(len(labels)))
    if None not in own_rows and own_rows != nodes:
        if None not in nodes:
            remedy = "give a dictionary, or the name of a column"
            raise BadArgumentError(f"the index of {name} may hold nodes, or rows of the table: {remedy}")
        return _by_label(
            edges, zip((edges.names.all[row or 0] for row in own_rows), cells, strict=True), name
        )
    if None in nodes and labels == list(range(len(edges.names.all))):
        return _in_order(edges, cells, name)
    return _by_label(edges, zip(labels, cells, strict=True), name)


def _in_order(edges: Edges, cells: Sequence[Any], name: str) -> dict[int, Any]:
    nodes = edges.names.all
    if len(cells) != len(nodes):
        cause = f"{name} has {len(cells)} items for {len(nodes)} nodes"
        raise BadArgumentError(f"{cause}: give one for each, or a dictionary by node")
    # Then an item might belong to the node that has its place, or to the one that has its number.
    is_shuffled = (
        edges.node_index is None
        and all(isinstance(node, int | np.integer) for node in nodes)
        and sorted(nodes) == list(range(min(nodes, default=0), min(nodes, default=0) + len(nodes))) != nodes
    )
    if is_shuffled or not edges.has_node_order:
        cause = f"the nodes come in the order {listed(nodes, 5)}, which {name} may not follow"
        raise BadArgumentError(f"{cause}: give a dictionary or a Series by node")
    return dict(enumerate(cells))
