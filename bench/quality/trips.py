"""The models of routes, round trips and paths."""

from pathlib import Path

import numpy as np
from secateur import Direction, Graph, Growth, Solver, Visit

from quality.fleets import Fleet, Numbers, Trips, distances, vrptw
from quality.job import Job, complete, node_sum
from quality.text import expect, keyword, lines_of, section


def trips(solver: Solver, graph: Graph, tails: Numbers, heads: Numbers) -> Trips:
    """The chosen round trips from node 0, which must use every chosen arc and repeat no other node."""
    arcs = [(int(tails[arc]), int(heads[arc])) for arc in solver.chosen_arcs(graph)]
    after, found = dict(arcs), [[0, head] for tail, head in arcs if tail == 0]
    for trip in found:
        while trip[-1] != 0 and len(trip) <= len(arcs):
            trip.append(after[trip[-1]])
    stops = [stop for trip in found for stop in trip[1:-1]]
    expect(len(set(stops)) == len(stops) == len(arcs) - len(found), "not a set of round trips")
    return found


def routes(fleet: Fleet) -> Job:
    n, solver = len(fleet.distance), Solver()
    tails, heads = complete(n)
    graph = solver.graph(Direction.DIRECTED, n, tails, heads)
    solver.routes(graph, Visit.ALL, 0, solver.integer(*fleet.vehicles))
    if fleet.demand is not None:
        loads = [solver.integer(0, fleet.capacity if node else 0) for node in range(n)]
        solver.accumulate(graph, Growth.EXACT, fleet.demand[heads], loads)
    if fleet.windows is not None and fleet.duration is not None:
        latest = np.minimum(fleet.windows[:, 1], fleet.windows[0, 1] - fleet.duration[:, 0])
        times = [solver.integer(0, 0), *map(solver.integer, fleet.windows[1:, 0], latest[1:])]
        solver.accumulate(graph, Growth.AT_LEAST, fleet.duration[tails, heads], times)

    def audit() -> int:
        found = trips(solver, graph, tails, heads)
        expect(len(found) >= fleet.vehicles[0], "too few vehicles")
        return fleet.cost(found)

    return Job(solver, solver.weight(graph, fleet.distance[tails, heads]), audit, fleet.unit)


def orienteering(path: Path) -> Job:
    """The round trip from the first node with the highest score, within a length."""
    lines, solver = lines_of(path), Solver()
    distance, limit = distances(section(lines, "NODE_COORD_SECTION")), keyword(lines, "COST_LIMIT")
    score = np.array(section(lines, "NODE_SCORE_SECTION"), np.int64)[:, 0]
    tails, heads = complete(len(score))
    graph = solver.graph(Direction.DIRECTED, len(score), tails, heads)
    solver.circuit(graph, Visit.CHOSEN)
    solver.clause([graph.node(0)])
    solver.clause([solver.weight(graph, distance[tails, heads]).at_most(limit)])

    def audit() -> int:
        [trip] = trips(solver, graph, tails, heads)
        expect(distance[trip[:-1], trip[1:]].sum() <= limit, "too long")
        return -int(score[trip[1:]].sum())

    return Job(solver, node_sum(solver, graph, -score), audit, -1)


def pricing(path: Path) -> Job:
    """A step of column generation: the route of least length less prizes, which stand for duals."""
    fleet, solver = vrptw(path), Solver()
    assert fleet.demand is not None and fleet.windows is not None and fleet.duration is not None
    n, demand = len(fleet.distance), fleet.demand
    costs = fleet.distance - 7919 * np.arange(n) ** 2 % 251
    # Node n is the depot again.
    tails, heads = np.array([(u, v) for u in range(n) for v in range(1, n + 1) if u != v % n]).T
    graph = solver.graph(Direction.DIRECTED, n + 1, tails, heads)
    solver.path(graph, Visit.CHOSEN, [0], [n])
    times = [solver.integer(0, 0), *(solver.integer(*fleet.windows[v % n]) for v in range(1, n + 1))]
    solver.accumulate(graph, Growth.AT_LEAST, fleet.duration[tails, heads % n], times)
    solver.clause([solver.weight(graph, demand[heads % n]).at_most(fleet.capacity)])

    def audit() -> int:
        [trip] = trips(solver, graph, tails, heads % n)
        fleet.check(trip)
        return int(costs[trip[:-1], trip[1:]].sum())

    return Job(solver, solver.weight(graph, costs[tails, heads % n]), audit)
