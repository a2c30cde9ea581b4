"""The models of trees and connected pieces."""

import heapq
from pathlib import Path

import networkx as nx
import numpy as np
from secateur import Direction, Graph, Solver

from quality.fleets import Numbers, distances
from quality.job import Job, complete, node_sum
from quality.text import expect, keyword, lines_of


def piece(solver: Solver, graph: Graph, nodes: int, edges: Numbers) -> tuple[list[int], list[int]]:
    """The chosen nodes and edges, which must hang together."""
    chosen, arcs = [v for v in range(nodes) if solver.is_true(graph.node(v))], list(solver.chosen_arcs(graph))
    part = nx.Graph(edges[arcs, :2].tolist())
    part.add_nodes_from(chosen)
    expect(len(part) == len(chosen) and nx.number_connected_components(part) <= 1, "not connected")
    return chosen, arcs


def read_stp(path: Path, scale: int) -> tuple[Numbers, Numbers]:
    lines = lines_of(path)
    edges = np.array([words[1:] for words in lines if words[0] == "E"], np.int64)
    edges[:, :2] -= 1
    prizes = np.zeros(keyword(lines, "Nodes"), np.int64)
    for words in lines:
        if words[0] in ("T", "TP"):
            prizes[int(words[1]) - 1] = round(scale * float(words[2]))
    return edges, prizes


def prize_tree(path: Path) -> Job:
    """The tree whose edges, with the prizes that it misses, cost least."""
    (edges, prizes), solver = read_stp(path, 1), Solver()
    graph, total = solver.graph(Direction.UNDIRECTED, len(prizes), *edges.T[:2]), int(prizes.sum())
    solver.steiner_tree(graph)
    cost, won = solver.integer(0, total), [(graph.node(v), int(p)) for v, p in enumerate(prizes) if p]
    solver.linear([(cost, 1), (solver.weight(graph, edges[:, 2]), -1), *won], total, total)

    def audit() -> int:
        chosen, arcs = piece(solver, graph, len(prizes), edges)
        return int(edges[arcs, 2].sum() + total - prizes[chosen].sum())

    return Job(solver, cost, audit)


def connected_gain(edges: Numbers, gains: Numbers, prices: Numbers | None = None, budget: int = 0) -> Job:
    solver = Solver()
    graph = solver.graph(Direction.UNDIRECTED, len(gains), *edges.T[:2])
    solver.connected(graph)
    if prices is not None:
        solver.linear([(graph.node(v), int(price)) for v, price in enumerate(prices)], 0, budget)

    def audit() -> int:
        chosen, _ = piece(solver, graph, len(gains), edges)
        expect(prices is None or prices[chosen].sum() <= budget, "over the budget")
        return -int(gains[chosen].sum())

    return Job(solver, node_sum(solver, graph, -gains), audit, -1)


def heaviest_piece(path: Path) -> Job:
    """The connected nodes of greatest total weight, to six decimals."""
    job = connected_gain(*read_stp(path, 10**6))
    job.unit = -1e-6
    return job


def reserve(side: int, seed: int) -> Job:
    """The connected parcels of a grid with most habitat, for a sixth of its price, against greedy growth."""
    land = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    habitat, price = np.random.default_rng(seed).integers(1, 10, (2, len(land)))
    left, start = int(price.sum()) // 6, int((habitat / price).argmax())
    job = connected_gain(np.array(land.edges), habitat, price, left)
    gain, border, seen = 0, [(0.0, start)], {start}
    while border:
        _, parcel = heapq.heappop(border)
        if price[parcel] <= left:
            left, gain = left - price[parcel], gain + int(habitat[parcel])
            for other in set(land[parcel]) - seen:
                seen.add(other)
                heapq.heappush(border, (-habitat[other] / price[other], other))
    job.baseline = -gain
    return job


def cables(sites: int, seed: int, capacity: int = 8) -> Job:
    """The shortest tree to a hub in which no cable carries too many sites."""
    distance, solver = distances(1000 * np.random.default_rng(seed).random((sites + 1, 2))), Solver()
    tails, heads = np.array([(0, 0), *((u, v) for u, v in zip(*complete(sites + 1), strict=True) if u)]).T
    graph = solver.graph(Direction.DIRECTED, sites + 1, tails, heads)
    solver.tree(graph, solver.integer(1, 1))
    solver.subtree_loads(
        graph, 1, [solver.integer(1, capacity if v else sites + 1) for v in range(sites + 1)]
    )

    def audit() -> int:
        arcs = list(solver.chosen_arcs(graph))
        tree = nx.Graph((tails[arc], heads[arc]) for arc in arcs if arc)
        expect(len(tree) == sites + 1 == len(arcs) and nx.is_tree(tree), "not a tree")
        tree.remove_node(0)
        expect(max(map(len, nx.connected_components(tree))) <= capacity, "a cable is overloaded")
        return int(distance[tails[arcs], heads[arcs]].sum())

    baseline = esau_williams(distance, capacity)
    return Job(solver, solver.weight(graph, distance[tails, heads]), audit, baseline=baseline)


def esau_williams(distance: Numbers, capacity: int) -> int:
    """The length of a star round node 0, whose branches are merged by the greatest saving (1966)."""
    group, length = np.arange(len(distance)), int(distance[0].sum())
    while True:
        size = np.bincount(group, minlength=len(distance))[group]
        fits = (group[:, None] != group) & (size[:, None] + size <= capacity)
        savings = (distance[0][group][:, None] - distance) * fits
        savings[0] = savings[:, 0] = 0
        u, v = np.unravel_index(savings.argmax(), savings.shape)
        if savings[u, v] <= 0:
            return length
        length -= int(savings[u, v])
        group[group == group[u]] = group[v]
