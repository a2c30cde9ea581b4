"""The jobs that choose one path or one cycle."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain, permutations
from typing import Any, Unpack

from .._data.amounts import Amount
from .._data.by_node import rows
from .._errors import BadArgumentError
from .._network import NetworkX, Source
from . import points
from .job import Job
from .layout import Layout, Trip
from .legs import Legs
from .options import ByNode, Nodes, Options, places
from .posting import Outline, Posting, Shape
from .stops import legs, only_listed, others, point_to_revisit


def _outline(job: Job, layout: Layout, trip: Trip) -> Outline:
    if not isinstance(layout, Legs):
        return Outline(trip.nodes)
    walk, roads = layout.travel(trip)
    stops = [layout.nodes[stop] for stop in trip.nodes]
    return Outline(walk, {"stops": job.named(stops), "walk": job.named(walk), "roads": roads}, stops)


def _pairs(job: Job, before: Any) -> list[tuple[int, int]]:
    pairs = [(job.network.node(a), job.network.node(b)) for a, b in rows(before)]
    for a, b in pairs:
        if a == b:
            raise BadArgumentError(f"the node {job.network.nodes[a]!r} cannot come before itself")
    return pairs


def path(
    graph: Source,
    source: Hashable = None,
    target: Hashable = None,
    *,
    via: Nodes = (),
    avoid: Nodes = (),
    all_nodes: bool = False,
    before: Iterable[tuple[Hashable, Hashable]] = (),
    prizes: ByNode[Amount] | None = None,
    revisit: bool = False,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest path that repeats no node. `list(result)` gives its nodes in order.

    With `all_nodes` it visits all that are not avoided and have no prize, and either end may be left open.
    For a pair (a, b) of `before`, a path that visits both reaches a first. The `prizes` of the nodes that it
    misses are part of its cost. With `revisit` it may pass a node again, and `.graph["walk"]` is its order.
    """
    job = Job(network := points.network_for_trip(graph, options), options, prizes)
    if not all_nodes and (source is None or target is None):
        raise BadArgumentError("give both `source` and `target`, or else `all_nodes`")
    starts, ends = ([] if end is None else [network.node(end)] for end in (source, target))
    required, avoided = places(network, via, "via"), places(network, avoid, "avoid")
    pairs = _pairs(job, before)
    is_plain = all_nodes and not (revisit or pairs or (starts and starts == ends))
    if points.serves(job, is_plain, avoided, [*starts, *ends, *required]):
        return points.trip(job, avoided, (starts, ends))
    rest = others(job, avoided) if all_nodes else []
    layout: Layout
    if revisit:
        stops = list(dict.fromkeys([*starts, *ends, *required, *rest, *job.optional]))
        if strays := [node for node in chain(*pairs) if node not in stops]:
            stray = network.nodes[strays[0]]
            raise BadArgumentError(f"with revisit, `before` orders the stops: put {stray!r} in `via`")
        # A round trip ends at a second copy of its start.
        returns = bool(starts) and starts == ends
        layout = joined = legs(job, stops + ends * returns, avoided)
        starts, ends, required, avoided, rest = map(layout.places, (starts, ends, required, avoided, rest))
        pairs = [(a, b) for a, b in map(layout.places, pairs)]
        if returns:
            ends, pairs = [len(stops)], [(a, len(stops) if [b] == starts else b) for a, b in pairs]
        ways = chain(
            ((a, b) for a in starts for b in [*ends, *required]), ((a, b) for a in required for b in ends)
        )
        job.notes += joined.gaps(ways)
    else:
        layout = job.layout()
        if required or rest:
            point_to_revisit(job)

    def post(model: Posting) -> Shape:
        solver, graph = model.solver, model.graph
        visit = model.visits(
            required, avoided, rest, "all_nodes=True" if all_nodes and starts and ends else None
        )
        start, _ = solver.path(graph, visit, starts, ends)
        if pairs and not model.explains:
            solver.precedences(graph, *zip(*pairs, strict=True))
        elif pairs:
            solver.orientation(graph)
            for a, b in pairs:
                solver.only_if(model.switch(f"before=[({model.name(a)}, {model.name(b)})]"))
                solver.precedences(graph, [a], [b])
                solver.only_if(None)
        has_waypoints = (
            bool(required or rest) and len({*required, *rest, *avoided, *starts, *ends}) < model.size
        )
        return Shape(
            outline, (start,), same_size=all_nodes, has_waypoints=has_waypoints, unentered=starts or None
        )

    def outline(chosen: list[int], start: int) -> Outline:
        return _outline(job, layout, (layout.trips(chosen, start) or [Trip([start], [])])[0])

    return job.solve(layout, post)


def tour(
    graph: Source,
    *,
    via: Nodes | None = None,
    avoid: Nodes = (),
    prizes: ByNode[Amount] | None = None,
    revisit: bool = False,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest cycle through all nodes, or through `via` and any others. `list(result)` is its order.

    A node with a prize may be missed, at that cost. With `revisit` it may pass a node again, and
    `.graph["walk"]` is its order.
    """
    job = Job(network := points.network_for_trip(graph, options), options, prizes)
    required, avoided = places(network, via, "via"), places(network, avoid, "avoid")
    if not (network.nodes if via is None else required or job.optional):
        raise BadArgumentError("a tour needs a node to visit")
    if points.serves(job, via is None and not revisit, avoided):
        return points.trip(job, avoided)
    rest = others(job, avoided) if via is None else []
    rest = only_listed(job, rest, []) if revisit else rest
    needed = required or rest
    # Out and back on one edge takes two arcs.
    is_distances = revisit or network._edges.is_distances
    if len(needed) <= 2 and is_distances:
        job.use(job.network._directed())
    # It may stay where it is.
    stays = (
        (needed or job.optional) if len(needed) <= 1 and is_distances and (revisit or job.optional) else []
    )
    layout: Layout
    if revisit:
        layout = joined = legs(job, list(dict.fromkeys([*needed, *job.optional])), avoided)
        required, avoided, rest, needed = map(layout.places, (required, avoided, rest, needed))
        joined.add_loops(layout.places(stays))
        job.notes += joined.gaps(permutations(needed, 2))
    else:
        layout = job.layout(stays)
        point_to_revisit(job)

    def post(model: Posting) -> Shape:
        model.solver.circuit(model.graph, model.visits(required, avoided, rest))
        if model.explains or not needed:
            model.some_node()
        has_waypoints = len({*needed, *avoided}) < model.size
        return Shape(outline, same_size=via is None, has_waypoints=has_waypoints, unentered=[])

    def outline(chosen: list[int]) -> Outline:
        return _outline(job, layout, layout.trips(chosen, int(layout.tails[chosen].min()))[0])

    return job.solve(layout, post)
