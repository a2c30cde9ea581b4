"""Square matrices of weights: arrays, lists of lists and sparse arrays. The diagonal is ignored."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import BadArgumentError
from .amounts import amounts, is_infinite, is_missing
from .edges import Edges
from .names import Names
from .tables import Columns

OTHER_TABLES = (
    "edges need a DataFrame with the columns from and to, and points one with x and y, or lat and lon"
)


def _check_shape(shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise BadArgumentError(f"a matrix must be square, not of the shape {shape}; {OTHER_TABLES}")
    if dtype.kind not in "iufO":
        raise TypeError(f"a matrix holds weights, not {dtype}; see networkx.from_numpy_array")


def has_even_diagonal(matrix: NDArray[Any]) -> bool:
    """That tells a small matrix from as many edges or points as it has columns."""
    return len({None if is_missing(cell) else cell for cell in matrix.diagonal().tolist()}) <= 1


def refuse_small_table(matrix: NDArray[Any]) -> None:
    if len(matrix) <= 3 and not has_even_diagonal(matrix):
        cause = "these rows may be a matrix, or else edges or points"
        raise BadArgumentError(f"{cause}: for a matrix pass numpy.array(rows); {OTHER_TABLES}")


def read_array(source: NDArray[Any], directed: bool | None) -> Edges:
    _check_shape(source.shape, source.dtype)
    return read_cells(np.asarray(source), np.ma.getmaskarray(source), Names(range(len(source))), directed)


def read_lists(rows: Sequence[Any], directed: bool | None) -> Edges:
    matrix = np.empty((len(rows), len(rows)), object)
    for place, row in enumerate(rows):
        if not isinstance(row, list | tuple | np.ndarray) or len(row) != len(rows):
            cause = f"a matrix must be square, but row {place} is not a list of {len(rows)} cells"
            raise BadArgumentError(f"{cause}; {OTHER_TABLES}")
        matrix[place] = np.fromiter(row, object)
    refuse_small_table(matrix)
    empty = np.array([cell is None or cell is np.ma.masked for cell in matrix.flat], bool)
    return read_cells(matrix, empty.reshape(matrix.shape), Names(range(len(rows))), directed, doubts=True)


def read_cells(
    matrix: NDArray[Any], empty: NDArray[np.bool_], names: Names, directed: bool | None, doubts: bool = False
) -> Edges:
    absent = np.array(empty)
    np.fill_diagonal(absent, True)
    if matrix.dtype == object:
        absent[~absent] = [type(cell) is not int and is_infinite(cell) for cell in matrix[~absent]]
    else:
        absent |= matrix == np.inf
    tails, heads = np.nonzero(~absent)
    return _read_entries(tails, heads, matrix[tails, heads], names, directed, doubts)


def read_sparse(source: Any, directed: bool | None) -> Edges:
    """As in scipy.sparse.csgraph, each stored entry is an arc, even 0."""
    _check_shape(source.shape, source.dtype)
    rows = source.tocsr(copy=True)
    rows.sum_duplicates()
    if source.format == "bsr":
        # Its blocks are padded with them.
        rows.eliminate_zeros()
    cells = rows.tocoo()
    kept = (cells.row != cells.col) & (cells.data != np.inf)
    tails, heads, size = cells.row[kept], cells.col[kept], source.shape[0]
    return _read_entries(tails, heads, cells.data[kept], Names(range(size)), directed, doubts=True)


def _is_one_half(is_above: NDArray[np.bool_], size: int) -> bool:
    return size > 2 and len(is_above) == size * (size - 1) // 2 and bool(is_above.all() or not is_above.any())


def _read_entries(
    tails: NDArray[Any],
    heads: NDArray[Any],
    cells: NDArray[Any],
    names: Names,
    directed: bool | None,
    doubts: bool,
) -> Edges:
    """The entries come row by row. One half may stand for a symmetric matrix, if the other is 0.

    With `doubts`, so it may if the other is absent.
    """

    def edge(entry: int) -> tuple[Any, Any]:
        return names.all[tails[entry]], names.all[heads[entry]]

    def name(entry: int) -> str:
        remedy = ", which is math.inf if there is no such edge," * is_missing(cells[entry])
        return f"the weight of the edge {edge(entry)!r}{remedy}"

    weights, size = amounts(cells, name), len(names.all)
    filled = weights != 0
    if not directed and _is_one_half((tails < heads)[filled], size):
        if directed is False:
            tails, heads, weights = tails[filled], heads[filled], weights[filled]
        elif doubts or not filled.all():
            remedy = "give directed=False if each cell holds both ways, or directed=True if it holds one way"
            raise BadArgumentError(f"only one half of the matrix is filled in: {remedy}")
    # Short keys are sorted in linear time.
    mirror = np.argsort(heads.astype(np.min_scalar_type(size)), kind="stable")
    two_way = all(
        map(np.array_equal, (tails, heads, weights), (heads[mirror], tails[mirror], weights[mirror]))
    )
    if two_way:
        kept: Any = tails < heads
    elif directed is False:
        pairs = np.minimum(tails, heads).astype(np.int64) * size + np.maximum(tails, heads)
        _, kept, firsts = np.unique(pairs, return_index=True, return_inverse=True)
        if len(unlike := np.flatnonzero(weights != weights[kept[firsts]])):
            cause = f"the edge {edge(unlike[0])!r} has another weight on the way back"
            raise BadArgumentError(f"{cause}: empty one of the two cells, or drop directed=False")
    else:
        kept = slice(None)
    table = Columns({"weight": weights[kept]})
    return Edges(names, tails[kept], heads[kept], two_way or directed is False, table, is_distances=True)
