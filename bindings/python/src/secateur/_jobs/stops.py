"""Which nodes a path, a tour or routes must stop at, and when `revisit` may join those by shortest paths."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np

from .._enums import Direction
from .._errors import BadArgumentError, TooLargeError
from .job import Job
from .legs import Legs

_MOST_STOPS, _MOST_STOPS_BY_NODES = 10_000, 250_000_000


def _obstacle(job: Job) -> str | None:
    """Why the shortest paths between the stops may not be the ones to take."""
    if job.costs.sign < 0:
        return "with maximize there would be no end to it"
    if job.required:
        return "it cannot `require` an edge: put its ends in `via`"
    if job.costs.on_columns:
        return (
            f"those may break {next(iter(job.costs.on_columns))} where others do not: limit only the weights"
        )
    if any(low > 0 for low, _ in job.costs.on_weights.values()):
        return "the weights cannot have a lower limit"
    if len(negative := np.flatnonzero(job.costs.weights < 0)):
        return f"no weight may be negative, as that of {job.network.edge(negative[0])!r} is"
    return None


def legs(job: Job, stops: list[int], avoided: list[int]) -> Legs:
    """The layout for `revisit`, whose roads keep off what is avoided or forbidden."""
    if obstacle := _obstacle(job):
        raise BadArgumentError(f"revisit joins the stops by shortest paths, so {obstacle}")
    network = job.network
    if len(stops) > _MOST_STOPS or len(stops) * len(network.nodes) > _MOST_STOPS_BY_NODES:
        limits = f"{_MOST_STOPS:,} stops, and {_MOST_STOPS_BY_NODES:,} stops times nodes"
        raise TooLargeError(
            f"revisit takes {limits} at most, and has {len(stops):,} stops: list fewer in `via`"
        )
    is_open = ~(np.isin(network.tails, avoided) | np.isin(network.heads, avoided))
    is_open[[arc for _, arcs in job.forbidden for arc in arcs]] = False
    if not is_open.all():
        job.notes.append("that is on the roads which `avoid` and `forbid` leave open")
    job.forbidden = []
    return Legs(network, job.costs.weights, np.flatnonzero(is_open), stops, job.clock.poll)


def point_to_revisit(job: Job) -> None:
    """Where not every two nodes are joined, passing a node again may be what it takes."""
    network, size = job.network, len(job.network.nodes)
    arcs = len(network.tails) * (1 if network.direction is Direction.DIRECTED else 2)
    is_complete = network._edges.is_distances and arcs == size * (size - 1)
    if not is_complete and not _obstacle(job):
        job.notes.append("no node may be passed twice: on roads, give revisit=True")


def others(job: Job, *excepted: Iterable[int]) -> list[int]:
    """The nodes without a prize, but for these."""
    left_out = set(chain(job.optional, *excepted))
    return [node for node in range(len(job.network.nodes)) if node not in left_out]


def only_listed(job: Job, nodes: list[int], depots: list[int]) -> list[int]:
    """On roads, the nodes that no value by node lists are mere junctions, unless that leaves no stop."""
    listed = job.node_data.listed.difference(depots)
    if not listed or job.network._edges.node_index is not None:
        return nodes
    return [node for node in nodes if node in listed or node in depots]
