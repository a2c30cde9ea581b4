"""The jobs that choose trees, or arcs with given counts.

Each returns a new NetworkX graph, whose `.graph` has the "status", the "cost" and any "bound".
"""

from __future__ import annotations

from typing import Unpack

import numpy as np

from .._data.amounts import Amount
from .._enums import Characteristic, Degree, Direction, Relation
from .._errors import BadArgumentError
from .._network import NetworkX, Source
from .job import Job
from .loads import Loads
from .options import ByNode, Nodes, Options, Range, network_of, places
from .posting import Outline, Posting, Shape


def spanning_tree(
    graph: Source,
    *,
    max_degree: int | None = None,
    degrees: ByNode[Range] | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest tree over all nodes, with direction ignored. `degrees` limits the edges at some nodes."""
    job = Job(network_of(graph, options), options)
    own, layout = job.node_data.filled(degrees, "degrees"), job.layout()
    layout.direction = Direction.UNDIRECTED

    def post(model: Posting) -> Shape:
        model.solver.spanning_tree(model.graph)
        of_all = None if max_degree is None else (None, max_degree)
        model.limit_degrees(Degree.TOTAL, ("max_degree", max_degree, of_all), ("degrees", own))
        return Shape(lambda _: Outline(layout.nodes), same_size=True)

    return job.solve(layout, post)


def tree(
    graph: Source,
    roots: Nodes | None = None,
    *,
    trees: Range | None = None,
    children: Range | None = None,
    children_of: ByNode[Range] | None = None,
    demands: ByNode[Amount] | Amount | None = None,
    capacity: Amount | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest rooted trees that cover all nodes. An arc points from a child to its parent.

    `roots` may be roots, and by default those are the nodes with a loop. A root takes its loop, if it has
    one. `children` limits the children of every node, and `children_of` those of some. The `demands` in each
    branch below a root add up to `capacity` at most. `.graph["roots"]` lists the roots.
    """
    job = Job(network := network_of(graph, options), options)
    looped = set(network.tails[network.tails == network.heads].tolist())
    if roots is None and not looped:
        raise BadArgumentError("no node has a loop, so none can be a root; give `roots`")
    allowed = looped if roots is None else set(places(network, roots, "roots"))
    own, layout = job.node_data.filled(children_of, "children_of"), job.layout(sorted(allowed - looped))
    loops: dict[int, list[int]] = {}
    for arc in np.flatnonzero(layout.tails == layout.heads).tolist():
        loops.setdefault(int(layout.tails[arc]), []).append(arc)
    loads = None if demands is None and capacity is None else Loads(job, demands, capacity, allowed)
    if loads is not None:
        job.notes += loads.too_heavy(node for node in layout.nodes if node not in allowed)

    def post(model: Posting) -> Shape:
        solver, graph = model.solver, model.graph
        solver.tree(graph, model.count("trees", trees, model.size))
        for node in looped - allowed:
            for arc in loops[node]:
                solver.clause([~graph.arc(arc)])
        model.limit_degrees(Degree.CHILDREN, ("children", children, children), ("children_of", own))
        if loads is not None:
            loads.post_on_tree(model, {node: list(map(graph.arc, loops[node])) for node in allowed})
        return Shape(outline)

    def outline(chosen: list[int]) -> Outline:
        tails = layout.tails[chosen]
        return Outline(
            layout.nodes, {"roots": job.named(sorted(tails[tails == layout.heads[chosen]].tolist()))}
        )

    return job.solve(layout, post)


def steiner_tree(
    graph: Source,
    terminals: Nodes = (),
    *,
    avoid: Nodes = (),
    prizes: ByNode[Amount] | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest tree that holds the terminals and any other nodes, with direction ignored.

    The `prizes` of the nodes that it misses are part of its cost.
    """
    job = Job(network := network_of(graph, options), options, prizes)
    required, avoided = places(network, terminals, "terminals"), places(network, avoid, "avoid")
    if not required and not job.optional:
        raise BadArgumentError("a tree needs a terminal, or `prizes`")
    layout = job.layout()
    layout.direction = Direction.UNDIRECTED

    def post(model: Posting) -> Shape:
        model.fix("terminals", required, True)
        model.fix("avoid", avoided, False)
        model.solver.steiner_tree(model.graph)
        if model.explains or not required:
            model.some_node()
        # A tree of one node has no arc to tell which.
        return Shape(outline, () if required else tuple(map(model.graph.node, layout.nodes)))

    def outline(_: list[int], *is_chosen: bool) -> Outline:
        return Outline(required or np.flatnonzero(is_chosen).tolist())

    return job.solve(layout, post)


def subgraph(
    graph: Source,
    *,
    arcs: Range | None = None,
    nodes: Range | None = None,
    components: Range | None = None,
    strong_components: Range | None = None,
    sinks: Range | None = None,
    sources: Range | None = None,
    via: Nodes = (),
    avoid: Nodes = (),
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest arcs that, with the nodes that they touch, have the given counts."""
    counts = {
        Characteristic.ARCS: arcs,
        Characteristic.NODES: nodes,
        Characteristic.COMPONENTS: components,
        Characteristic.STRONG_COMPONENTS: strong_components,
        Characteristic.SINKS: sinks,
        Characteristic.SOURCES: sources,
    }
    job = Job(network := network_of(graph, options), options)
    required, avoided = places(network, via, "via"), places(network, avoid, "avoid")

    def post(model: Posting) -> Shape:
        model.fix("via", required, True)
        model.fix("avoid", avoided, False)
        # Any one of them keeps nodes without an arc out.
        for asked in [kind for kind, given in counts.items() if given is not None] or [Characteristic.ARCS]:
            count = model.count(asked.name.lower(), counts[asked], max(model.size, len(network.tails)))
            model.solver.characteristic(model.graph, asked, Relation.EQUAL, count)
        return Shape(lambda _: Outline(()))

    return job.solve(job.layout(), post)
