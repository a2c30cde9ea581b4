"""DataFrames, which are known by their headings: a matrix, a list of edges or a table of points."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import BadArgumentError
from . import headings
from .amounts import amounts, is_missing
from .edges import Edges
from .headings import find, is_one_of, listed
from .matrices import OTHER_TABLES, has_even_diagonal, read_cells, refuse_small_table
from .names import Likeness, Names
from .tables import Columns

_YES, _NO = ("true", "yes", "1", "1.0"), ("false", "no", "0", "0.0")
# For each heading that may state a direction: the cells that mean one way, and those that mean both.
_DIRECTIONS = {
    "type direction": (("directed",), ("undirected", "mutual")),
    "directed oneway isdirected": (_YES, _NO),
    "undirected twoway bidirectional bothways": (_NO, _YES),
}


def read_frame(frame: Any, directed: bool | None, likeness: Likeness) -> Edges:
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()]
        raise BadArgumentError(f"several columns are headed {twice[0]!r}: drop or rename all but one")
    if (matrix := _with_names_on_both_sides(frame)) is not None:
        return _read_matrix(matrix, directed, likeness)
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    whole = frame.reset_index(levels) if levels else frame
    ends, axes = _ends(whole.columns), _axes(frame)
    if ends and axes:
        cause = f"{listed(ends)} make a list of edges, and {listed(axes[0])} a table of points"
        raise BadArgumentError(f"{cause}: drop one pair, or rename a time window to ready and due")
    if ends:
        return _read_edges(whole, ends, directed, likeness)
    if axes:
        return _read_points(frame, *axes, likeness)
    if frame.shape[0] == frame.shape[1] > 0 and has_even_diagonal(frame.to_numpy()):
        if _is_unnamed(frame.index):
            return _read_matrix(frame.set_axis(frame.columns, axis=0), directed, likeness)
        if _is_unnamed(frame.columns):
            return _read_matrix(frame.set_axis(frame.index, axis=1), directed, likeness)
    cause = f"a table with the columns [{listed(frame.columns)}] is of no known kind"
    raise BadArgumentError(f"{cause}: a matrix needs the same names along both sides, {OTHER_TABLES}")


def _is_unnamed(index: Any) -> bool:
    return bool(index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index))))


def _numbered(cells: Any, likeness: Likeness, kind: str) -> tuple[Names, NDArray[np.intp]]:
    names = Names((), likeness)
    given = cells.tolist()
    for name in dict.fromkeys(given):
        names.add(name, kind)
    return names, np.fromiter(map(names.places.__getitem__, given), np.intp)


def _distinct(cells: Any, likeness: Likeness, kind: str) -> Names:
    names, places = _numbered(cells, likeness, kind)
    if len(names.all) < len(places):
        twice = names.all[np.bincount(places).argmax()]
        raise BadArgumentError(f"several rows are named {twice!r}: give each {kind} a name of its own")
    _refuse_total(names.all[-1:])
    return names


def _refuse_total(last: list[Any]) -> None:
    """`last` are the names that only the last row has."""
    for name in last:
        if isinstance(name, str) and is_one_of(name, "total totals grandtotal sum all"):
            remedy = "drop it, or move it up if it is data"
            raise BadArgumentError(f"the last row, {name!r}, may be a total of the others: {remedy}")


def _columns(frame: Any, without: Any = ()) -> Columns:
    return Columns({heading: frame[heading].to_numpy() for heading in frame if heading not in without})


# Matrices


def _with_names_on_both_sides(frame: Any) -> Any:
    """The frame with its columns in the order of its rows, if they have the same names."""
    if frame.shape[1] == frame.shape[0] + 1:
        frame = frame.set_index(frame.columns[0])
    if frame.shape[0] != frame.shape[1] or frame.empty:
        return None
    # A file's headings are read as text, though its first column may be read as numbers.
    across = Names((), "same")
    try:
        order = [across.add(name, "node") for name in frame.columns]
    except BadArgumentError:
        return None
    if set(frame.index) == set(frame.columns) and frame.index.is_unique:
        return frame.iloc[:, frame.columns.get_indexer(frame.index)]
    down = [across.find(name) for name in frame.index]
    return frame.iloc[:, down] if set(down) == set(order) == set(range(len(frame))) else None


def _read_matrix(frame: Any, directed: bool | None, likeness: Likeness) -> Edges:
    columns = [column.to_numpy() for _, column in frame.items()]
    if len({column.dtype for column in columns}) > 1:
        # A common type might change digits.
        columns = [np.fromiter(column, object) for column in columns]
    cells, empty = np.column_stack(columns), frame.isna().to_numpy()
    if cells.dtype.kind not in "iufO":
        raise TypeError(f"a matrix holds weights, not {cells.dtype}; see networkx.from_pandas_adjacency")
    if cells.dtype == object:
        empty = empty | np.vectorize(is_missing, [bool])(cells)
    if _is_unnamed(frame.index) and _is_unnamed(frame.columns):
        refuse_small_table(cells)
    return read_cells(cells, empty, _distinct(frame.index, likeness, "node"), directed, doubts=True)


# Lists of edges


def _ends(known: Any) -> tuple[Hashable, Hashable] | None:
    def found(pairs: list[tuple[str, str]]) -> list[tuple[Hashable, Hashable]]:
        whole = (pair for pair in pairs if all(any(is_one_of(h, usual) for h in known) for usual in pair))
        return [(find(known, tail), find(known, head)) for tail, head in whole]

    pairs = found(headings.ENDS) or found([headings.ENDS_OR_TIMES])
    if len(pairs) > 1:
        raise BadArgumentError(f"any of {listed(pairs)} could be the ends of the edges: keep one pair")
    return pairs[0] if pairs else None


def _stated_direction(frame: Any) -> tuple[Hashable, NDArray[np.bool_]] | None:
    """The column that says which rows hold both ways, and what it says."""
    found = []
    for heading in frame:
        parts = set(headings.words(heading))
        if parts & {"reverse", "backward", "back"} and parts & set(headings.QUANTITY.split()):
            remedy = "give each direction that is open a row of its own, and drop that column"
            raise BadArgumentError(f"the column {heading!r} has weights for the way back: {remedy}")
        for usual, (one_way, two_way) in _DIRECTIONS.items():
            if not is_one_of(heading, usual):
                continue
            cells = frame[heading].astype(str).str.strip().str.lower()
            known = cells.isin(one_way + two_way)
            # A `type` may be that of a road.
            if not known.any() and is_one_of(heading, "type"):
                continue
            if not known.all():
                cause = f"the column {heading!r} has {frame[heading][~known].tolist()[0]!r}"
                remedy = f"use {one_way[0]!r} and {two_way[0]!r}, or drop the column"
                raise BadArgumentError(f"{cause}, which is no known direction: {remedy}")
            found.append((heading, cells.isin(two_way).to_numpy()))
    if len(found) > 1:
        raise BadArgumentError(f"the columns {listed(h for h, _ in found)} both state a direction: drop one")
    return found[0] if found else None


def _read_edges(
    frame: Any, ends: tuple[Hashable, Hashable], directed: bool | None, likeness: Likeness
) -> Edges:
    both = np.stack([frame[end].to_numpy(object) for end in ends], axis=1).ravel()
    names, places = _numbered(both, likeness, "node")
    # An empty cell makes floats of a column of whole numbers, and they stay so once it is dropped.
    names.all = [int(name) if isinstance(name, float) and name.is_integer() else name for name in names.all]
    tails, heads, size = places[::2], places[1::2], len(names.all)
    _refuse_total(names.all[places[:-2].max() + 1 :] if len(frame) > 2 else [])
    if is_numbered := set(names.all) == set(range(size)):
        own = np.array(names.all, np.intp)
        names, tails, heads = Names(range(size), likeness), own[tails], own[heads]

    two_way: Any = directed is False
    consumed = list(ends)
    if stated := _stated_direction(frame):
        heading, two_way = stated
        consumed.append(heading)
        if directed is False and not two_way.all():
            raise BadArgumentError(f"directed=False contradicts the column {heading!r}: drop one of them")
        # OSMnx gives each way of a two-way street a row, with numbers of its own.
        forth, back = (a[two_way] * size + b[two_way] for a, b in [(tails, heads), (heads, tails)])
        if directed is not False and is_one_of(heading, "oneway") and np.isin(back, forth).all():
            two_way = np.zeros(1, bool)
        two_way = bool(two_way.all()) if two_way.all() or not two_way.any() else two_way

    first, second = (tails, heads) if two_way is False else np.sort([tails, heads], axis=0)
    pairs, keys = first.astype(np.int64) * size + second, None
    if "key" in frame and len(set(zip(pairs.tolist(), frame["key"], strict=True))) == len(frame):
        keys = frame["key"].tolist()
        consumed.append("key")
    elif len(np.unique(pairs)) < len(pairs):
        keys = frame.index.tolist() if frame.index.is_unique else list(range(len(frame)))
    edges = Edges(names, tails, heads, two_way, _columns(frame, consumed), keys)
    return replace(edges, has_node_order=is_numbered, assumes_direction=directed is None and not stated)


# Tables of points


def _axes(frame: Any) -> tuple[list[Hashable], bool] | None:
    """The columns of the coordinates, and whether they are a longitude and a latitude."""
    globe = [find(frame.columns, usual) for usual in (headings.LONGITUDE, headings.LATITUDE)]
    plane = [find(frame.columns, usual) for usual in ("x easting", "y northing")]
    if None not in globe and None not in plane:
        raise BadArgumentError(f"both {listed(plane)} and {listed(globe)} place the points: drop one pair")
    if None not in globe:
        return globe, True
    if None in plane:
        return None
    # GeoPandas knows whether x and y are degrees.
    if getattr(getattr(frame, "crs", None), "is_geographic", False) is True:
        return plane, True
    return plane + [height for height in [find(frame.columns, "z")] if height is not None], False


def _name_column(frame: Any) -> Hashable | None:
    """The column that names the points, unless the index does."""
    if frame.index.dtype.kind not in "iu" or frame.index.name is not None:
        return None
    usual = [h for word in headings.NAME.split() for h in frame if is_one_of(h, word)]
    texts = [h for h in frame if all(isinstance(cell, str) and cell[:1].isalpha() for cell in frame[h])]
    unique = [heading for heading in usual or texts if frame[heading].is_unique]
    return next(iter(unique or usual), None)


def _read_points(frame: Any, axes: list[Hashable], is_geographic: bool, likeness: Likeness) -> Edges:
    named = _name_column(frame)
    names = _distinct(frame.index if named is None else frame[named], likeness, "point")

    def coordinate(axis: Hashable, most: float) -> NDArray[np.float64]:
        def name(place: int) -> str:
            return f"the {axis!r} of {names.all[place]!r}"

        values = amounts(frame[axis].to_numpy(), name).astype(np.float64)
        if len(wrong := np.flatnonzero(np.abs(values) > most)):
            remedy = "give degrees, and see that the two columns are not swapped"
            raise BadArgumentError(f"{name(wrong[0])} is {values[wrong[0]]}, beyond {most}: {remedy}")
        return values

    if is_geographic:
        coordinates = [coordinate(axes[0], 360), coordinate(axes[1], 90)][::-1]
    else:
        coordinates = [coordinate(axis, np.inf) for axis in axes]
    none = np.zeros(0, np.intp)
    edges = Edges(names, none, none, True, Columns({"weight": np.zeros(0)}), None, _columns(frame, [named]))
    edges = replace(edges, points=np.column_stack(coordinates), axes=axes, is_geographic=is_geographic)
    return replace(edges, node_index=frame.index.tolist(), is_distances=True)
