"""The job that plans round trips from a depot."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain
from typing import Any, Unpack

import numpy as np

from .._data import headings
from .._data.amounts import Amount
from .._errors import BadArgumentError
from .._network import NetworkX, Source
from .._numbers import INT64_MAX
from .job import Job
from .layout import Layout
from .legs import Legs
from .loads import Loads
from .options import ByNode, Interval, Nodes, Options, Range, network_of, places, typed, within
from .posting import Outline, Posting, Shape
from .stops import legs, only_listed, others, point_to_revisit
from .windows import Schedule, read_service, read_windows


def routes(
    graph: Source,
    depot: Hashable,
    *,
    vehicles: Range | None = None,
    demands: ByNode[Amount] | Amount | None = None,
    capacity: Amount | None = None,
    windows: ByNode[Interval] | None = None,
    service: ByNode[Amount] | Amount | None = None,
    travel_time: str | Source | None = None,
    pace: Amount | None = None,
    prizes: ByNode[Amount] | None = None,
    via: Nodes | None = None,
    avoid: Nodes = (),
    revisit: bool = False,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest round trips from a depot that visit each other node once, in `vehicles` at most.

    The `demands` on a trip add up to `capacity` at most, and a node that has none listed has 0. Service
    starts within a node's pair of `windows`, and lasts its `service`. An arc takes its `travel_time`, by
    default its weight, times `pace`. A node with a prize may be missed, at that cost. With `via` or
    `revisit`, the stops are `via` and the nodes that those options list. With `revisit`, a trip may pass any
    node again.

    An edge is taken as two arcs, so the result is directed. `.graph["routes"]` lists the stops of each trip.
    """
    job = Job(network := network_of(graph, options)._directed(), options, prizes)
    home = network.node(depot)
    required, avoided = places(network, via, "via"), places(network, avoid, "avoid")
    fleet = within(
        vehicles if isinstance(vehicles, tuple | list) else (None, vehicles), 0, INT64_MAX, "vehicles"
    )
    loads = None
    if demands is not None or capacity is not None or job.node_data.heading(headings.DEMAND) is not None:
        loads = Loads(job, demands, capacity, [home])
        if loads.demands[home]:
            raise BadArgumentError(f"the depot {depot!r} has a demand: make it 0, or choose another depot")
    slots = read_windows(job, windows)
    if not slots and (service is not None or travel_time is not None or pace is not None):
        slots = {home: (None, None)}
    durations = read_service(job, service, home) if slots else np.zeros(0)

    rest = others(job, avoided)
    if via is not None:
        rest = [node for node in rest if node in job.node_data.valued or node == home]
    elif revisit:
        rest = only_listed(job, rest, [home])
    if loads is not None:
        needed = list({*required, *rest})
        job.notes += loads.too_heavy(needed) or loads.too_many(needed, fleet[1])
    layout: Layout
    if revisit:
        layout = joined = legs(job, list(dict.fromkeys([home, *required, *rest, *job.optional])), avoided)
        [home], required, avoided, rest = map(layout.places, ([home], required, avoided, rest))
        job.notes += joined.gaps(way for stop in required + rest for way in [(home, stop), (stop, home)])
    else:
        layout = job.layout()
        point_to_revisit(job)
    schedule = Schedule(job, layout, home, slots, durations, (travel_time, pace)) if slots else None
    if schedule is not None:
        job.notes[:0] = schedule.too_late(required + rest)

    def post(model: Posting) -> Shape:
        model.bound(f"vehicles={typed(vehicles)}", count := model.solver.integer(0, model.size - 1), *fleet)
        model.solver.routes(model.graph, model.visits(required, avoided, rest), home, count)
        if loads is not None:
            loads.post_on_routes(model, home, count, rest if model.explains else list({*required, *rest}))
        if schedule is not None:
            schedule.post(model)
        return Shape(outline, unentered=[home])

    def outline(chosen: list[int]) -> Outline:
        trips = layout.trips(chosen, home)
        stops = [[layout.nodes[stop] for stop in trip.nodes] for trip in trips]
        lists: dict[str, list[Any]] = {"routes": list(map(job.named, stops))}
        if schedule is not None:
            lists["times"] = list(map(schedule.times, trips))
        if isinstance(layout, Legs):
            travels = list(map(layout.travel, trips))
            lists |= {
                "walks": [job.named(walk) for walk, _ in travels],
                "roads": [roads for _, roads in travels],
            }
        visited = sorted({layout.nodes[home], *chain(*stops)})
        return Outline(visited, lists, visited)

    return job.solve(layout, post)
