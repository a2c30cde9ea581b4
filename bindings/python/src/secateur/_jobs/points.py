"""A tour or a path through a table of many points, which does without an edge for each pair."""

from __future__ import annotations

import math
from collections.abc import Collection, Sized
from typing import Any

import numpy as np

from .._data.amounts import Scale
from .._data.points import EARTH_RADIUS, completed, joined
from .._enums import Metric, Status
from .._errors import OutOfMemoryError
from .._network import Network, NetworkX, read_edges
from .answers import stopped
from .job import Job
from .options import Limits, Options, check_names, new_solver
from .posting import Outline

# More points than this are many. A trip through fewer than the others may be no cycle.
_FEW, _FEWEST = 1000, 4
# The options that need no edges. The search has one thread.
_PLAIN = {*Limits.__optional_keys__, "executor", "workers"}
# The longest distance keeps about so many digits, and a coordinate so many.
_DIGITS, _COORDINATE_DIGITS = 10, 15


def _asks(name: str, value: object) -> bool:
    """Whether an option asks for anything but the cheapest trip."""
    if name in ("weight", "minimize"):
        return name == "weight" or not value
    return not (value is None or value is False or (isinstance(value, Sized) and not len(value)))


def network_for_trip(graph: Any, options: Options) -> Network:
    """Many points are left without edges, unless an option needs those. `serves` must follow."""
    check_names(options, Options)
    directed = None if (given := options.get("directed")) is None else bool(given)
    edges = read_edges(graph, directed, options.get("names"))
    is_plain = not any(_asks(name, value) for name, value in options.items() if name not in _PLAIN)
    return Network._of(edges if is_plain and len(edges.names.all) > _FEW else completed(edges), directed)


def serves(job: Job, is_plain: bool, avoided: Collection[int], ends: Collection[int] = ()) -> bool:
    """Whether `trip` can do the job. If not, the job's network gets all its edges."""
    if (edges := job.network._edges).points is None:
        return False
    is_left = len(edges.points) - len(avoided) >= _FEWEST and not any(end in avoided for end in ends)
    if is_plain and is_left and not job.optional:
        return True
    job.use(Network._of(completed(edges)))
    return False


def _whole(network: Network, nodes: list[int]) -> tuple[Metric, Any, int, Scale]:
    """The metric, coordinates and unit for the solver, and what its lengths count."""
    assert network._edges.points is not None
    points = network._edges.points[nodes]
    if network._edges.is_geographic:
        reach = min(math.pi, math.radians(np.ptp(points, axis=0).sum())) * EARTH_RADIUS
    else:
        points = points - points.min(axis=0)
        reach = points.max()
    digits = max(0, min(_DIGITS - math.ceil(math.log10(reach or 1)), _COORDINATE_DIGITS))
    size = math.ceil(math.log10(np.abs(points).max() or 1))
    unit = 10 ** max(0, min(_COORDINATE_DIGITS - size, 18))
    metric = Metric.GREAT_CIRCLE if network._edges.is_geographic else Metric.EUCLIDEAN
    whole = np.rint(np.minimum(points * float(unit), 2.0**62)).astype(np.int64)
    return metric, whole, unit, Scale(10**digits)


def trip(job: Job, avoided: Collection[int], ends: tuple[list[int], list[int]] | None = None) -> NetworkX:
    """A round trip, or else a path with these ends. Each is a list of one node, or empty for any."""
    job.refuse_windows()
    network, left_out = job.network, set(avoided)
    nodes = [node for node in range(len(network.nodes)) if node not in left_out]
    first, last = (0, 0) if ends is None else (nodes.index(end[0]) if end else None for end in ends)
    metric, coordinates, unit, scale = _whole(network, nodes)

    with new_solver(job.options) as solver:

        def result(is_best: bool) -> NetworkX:
            order = [nodes[place] for place in solver.tour_order()]
            tails = np.array(order if ends is None else order[:-1])
            job.use(Network._of(joined(network._edges, tails, np.roll(order, -1)[: len(tails)])))
            job.costs.precision = scale.show(1)
            bound = scale.show(solver.lower_bound() or 0)
            return job.result(list(range(len(tails))), Outline(order), is_best, bound)

        solver.set_time_limit(job.clock.left())
        try:
            status = solver.open_tour(
                metric, coordinates.ravel(), coordinates.shape[1], unit, scale.per_one, first, last
            )
        except OutOfMemoryError as error:
            error.best = result(False) if solver.has_solution() else None
            raise
        if not solver.has_solution():
            raise stopped(None)
        return result(status is Status.OPTIMAL)
