"""The jobs that choose arcs of a graph in one call.

Each returns a new NetworkX graph, whose `.graph` has the "status", the "cost" and any "bound".
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Unpack

import numpy as np

from ._enums import Characteristic, Degree, Direction, Growth, Relation, Visit
from ._errors import BadArgumentError
from ._job import Job, Nodes, Options, Range, mapping, network_of
from ._network import Network, NetworkX, Source
from ._numbers import INT64, number


def _places(network: Network, nodes: Nodes | None, name: str) -> list[int]:
    if nodes is None:
        return []
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise TypeError(f"{name} must be a list of nodes, such as [{nodes!r}]")
    return [network.node(node) for node in nodes]


def _walks(job: Job, chosen: list[int], start: int) -> list[list[int]]:
    """The nodes of each path or cycle that leaves `start`, without its return there."""
    exits: dict[int, dict[int, int]] = {start: {}}
    for arc, tail, head in zip(chosen, job.tails[chosen].tolist(), job.heads[chosen].tolist(), strict=True):
        exits.setdefault(tail, {})[arc] = head
        back = exits.setdefault(head, {})
        if job.network.direction is Direction.UNDIRECTED:
            back[arc] = tail
    walks = []
    for arc in list(exits[start]):
        if arc not in exits[start]:
            continue
        walk, node = [start], exits[start].pop(arc)
        while node != start:
            walk.append(node)
            exits[node].pop(arc, None)
            if not exits[node]:
                break
            arc, node = exits[node].popitem()
        exits[start].pop(arc, None)
        walks.append(walk)
    return walks or [[start]]


def spanning_tree(
    graph: Source,
    *,
    max_degree: int | None = None,
    degrees: Mapping[Any, Range] | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest tree over all nodes, with direction ignored. `degrees` limits the edges at some nodes."""
    with Job(network_of(graph, options), options, undirected=True) as job:
        job.post_options(same_size=True)
        job.solver.spanning_tree(job.graph)
        job.limit_degrees(
            Degree.TOTAL,
            None if max_degree is None else (None, max_degree),
            "max_degree",
            mapping(degrees, "degrees"),
        )
        return job.solve(lambda _: (range(job.size), {}))


def tree(
    graph: Source,
    roots: Nodes | None = None,
    *,
    trees: Range | None = None,
    children: Range | None = None,
    children_of: Mapping[Any, Range] | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest rooted trees that cover all nodes. An arc points from a child to its parent.

    `roots` may be roots, and by default those are the nodes with a loop. A root takes its loop, if it has
    one. `children` limits the children of every node, and `children_of` those of some. `.graph["roots"]`
    lists the roots.
    """
    network = network_of(graph, options)
    loops = np.flatnonzero(network.tails == network.heads).tolist()
    looped = network.tails[loops].tolist()
    if roots is None and not loops:
        raise BadArgumentError("no node has a loop, so none can be a root; give `roots`")
    allowed = set(looped if roots is None else _places(network, roots, "roots"))
    with Job(network, options, loops=sorted(allowed.difference(looped))) as job:
        job.post_options()
        count = job.solver.integer(0, job.size)
        job.impose(count, trees, "trees")
        job.solver.tree(job.graph, count)
        for arc, node in zip(loops, looped, strict=True):
            if node not in allowed:
                job.solver.clause([~job.graph.arc(arc)])
        job.limit_degrees(Degree.CHILDREN, children, "children", mapping(children_of, "children_of"))

        def arrange(chosen: list[int]) -> tuple[range, dict[str, Any]]:
            tails = job.tails[chosen]
            taken = sorted(tails[tails == job.heads[chosen]].tolist())
            return range(job.size), {"roots": [network.nodes[node] for node in taken]}

        return job.solve(arrange)


def path(
    graph: Source,
    source: Hashable = None,
    target: Hashable = None,
    *,
    via: Nodes = (),
    avoid: Nodes = (),
    all_nodes: bool = False,
    before: Iterable[tuple[Hashable, Hashable]] = (),
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest path that repeats no node. `list(result)` gives its nodes in order.

    With `all_nodes` it visits all that are not avoided, and either end may be left open. For a pair (a, b)
    of `before`, a path that visits both reaches a first.
    """
    network = network_of(graph, options)
    if not all_nodes and (source is None or target is None):
        raise BadArgumentError("give both `source` and `target`, or else `all_nodes`")
    starts, ends = ([] if end is None else [network.node(end)] for end in (source, target))
    required, avoided = _places(network, via, "via"), _places(network, avoid, "avoid")
    pairs = [(network.node(a), network.node(b)) for a, b in before]
    for a, b in pairs:
        if a == b:
            raise BadArgumentError(f"the node {network.nodes[a]!r} cannot come before itself")
    with Job(network, options) as job:
        job.post_options(same_size=all_nodes)
        start, _ = job.solver.path(job.graph, job.visits(required, avoided, all_nodes), starts, ends)
        if pairs:
            job.solver.precedences(job.graph, *zip(*pairs, strict=True))
        if required and not all_nodes:
            job.orient()
        return job.solve(lambda chosen, first: (_walks(job, chosen, first)[0], {}), start)


def tour(
    graph: Source, *, via: Nodes | None = None, avoid: Nodes = (), **options: Unpack[Options]
) -> NetworkX:
    """The cheapest cycle through all nodes, or through `via` and any others. `list(result)` is its order."""
    network = network_of(graph, options)
    required, avoided = _places(network, via, "via"), _places(network, avoid, "avoid")
    if not (network.nodes if via is None else required):
        raise BadArgumentError("a tour needs a node to visit")
    with Job(network, options) as job:
        job.post_options(same_size=via is None)
        job.solver.circuit(job.graph, job.visits(required, avoided, via is None))
        if via is not None:
            job.orient()

        def arrange(chosen: list[int]) -> tuple[list[int], dict[str, Any]]:
            return _walks(job, chosen, int(job.tails[chosen].min()))[0], {}

        return job.solve(arrange)


def routes(
    graph: Source,
    depot: Hashable,
    *,
    vehicles: Range | None = None,
    demands: Mapping[Any, int] | None = None,
    capacity: int | None = None,
    **options: Unpack[Options],
) -> NetworkX:
    """The cheapest round trips from a depot that visit each other node once.

    The `demands` on a trip add up to `capacity` at most, and a node that has none listed has 0. An edge is
    taken as two arcs, so the result is directed. `.graph["routes"]` lists the nodes of each trip.
    """
    network = Network(graph, directed=True)
    home = network.node(depot)
    if (demands is None) != (capacity is None):
        raise BadArgumentError("give both `demands` and `capacity`, or neither")
    amounts = np.zeros(len(network.nodes), np.int64)
    for node, demand in mapping(demands, "demands").items():
        amounts[network.node(node)] = number(demand, INT64, f"the demand of {node!r}")
    if amounts.min() < 0 or amounts[home]:
        raise BadArgumentError("no demand may be negative, and the depot has none")
    with Job(network, options) as job:
        solver = job.solver
        job.post_options()
        count = solver.integer(0, job.size - 1)
        job.impose(count, vehicles, "vehicles")
        solver.routes(job.graph, Visit.ALL, home, count)
        if capacity is not None:
            if (capacity := number(capacity, INT64, "capacity")) < 0:
                raise BadArgumentError(f"capacity must be 0 or more, not {capacity}")
            loads = [solver.integer(0, 0 if node == home else capacity) for node in range(job.size)]
            solver.accumulate(job.graph, Growth.EXACT, amounts[job.heads], loads)
            job.impose(count, (-(-sum(amounts.tolist()) // max(capacity, 1)), None), "vehicles")

        def arrange(chosen: list[int]) -> tuple[range, dict[str, Any]]:
            trips = _walks(job, chosen, home) if chosen else []
            return range(job.size), {"routes": [[network.nodes[node] for node in trip] for trip in trips]}

        return job.solve(arrange)


def steiner_tree(
    graph: Source, terminals: Nodes, *, avoid: Nodes = (), **options: Unpack[Options]
) -> NetworkX:
    """The cheapest tree that holds the terminals and any other nodes, with direction ignored."""
    network = network_of(graph, options)
    if not (required := _places(network, terminals, "terminals")):
        raise BadArgumentError("a tree needs a terminal")
    with Job(network, options, undirected=True) as job:
        job.post_options()
        job.fix(required, True)
        job.fix(_places(network, avoid, "avoid"), False)
        job.solver.steiner_tree(job.graph)
        return job.solve(lambda _: (required, {}))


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
    with Job(network := network_of(graph, options), options) as job:
        job.post_options()
        job.fix(_places(network, via, "via"), True)
        job.fix(_places(network, avoid, "avoid"), False)
        # Any one of them keeps nodes without an arc out.
        for asked in [kind for kind, given in counts.items() if given is not None] or [Characteristic.ARCS]:
            count = job.solver.integer(0, max(job.size, len(job.tails)))
            job.solver.characteristic(job.graph, asked, Relation.EQUAL, count)
            job.impose(count, counts[asked], asked.name.lower())
        return job.solve(lambda _: ((), {}))
