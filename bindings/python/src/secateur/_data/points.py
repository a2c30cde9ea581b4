"""The edges between the points of a table."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import TooLargeError
from .edges import Edges
from .tables import Columns

EARTH_RADIUS = 6371.0088
"""The mean one, in kilometres."""
MOST_POINTS = 10_000


def joined(edges: Edges, tails: NDArray[Any], heads: NDArray[Any]) -> Edges:
    """Points with these edges."""
    assert edges.points is not None
    if edges.is_geographic:
        north, east = np.radians(edges.points.T)
        across, up = (np.sin((angle[tails] - angle[heads]) / 2) ** 2 for angle in (east, north))
        haversine = up + np.cos(north)[tails] * np.cos(north)[heads] * across
        lengths = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    else:
        lengths = np.sqrt(sum((values[tails] - values[heads]) ** 2 for values in edges.points.T))
    return replace(edges, tails=tails, heads=heads, table=Columns({"weight": lengths}), points=None)


def completed(edges: Edges) -> Edges:
    """Points with an edge for each pair. Other input stays as it is."""
    if edges.points is None:
        return edges
    if len(edges.points) > MOST_POINTS:
        cause = f"{len(edges.points):,} points are more than the limit of {MOST_POINTS:,}"
        others = "all but a plain `tour`, or `path` through all nodes"
        raise TooLargeError(f"{cause} for {others}: pass a graph that joins each point to its nearest")
    tails, heads = np.triu_indices(len(edges.points), 1)
    return joined(edges, tails, heads)
