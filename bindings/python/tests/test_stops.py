"""Prizes, routes and `revisit`, against all orders of the stops of seeded small graphs."""

import math
import random
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import secateur
from secateur import BadArgumentError, InfeasibleError, StoppedError


def tenths(rng, least, most):
    return Fraction(rng.randint(least, most), 10)


def roads(rng, size, least=0):
    """Its lengths are floats, and "exact" has them as fractions."""
    graph = nx.gnp_random_graph(size, rng.choice([0.45, 0.7, 1]), rng, directed=rng.random() < 0.5)
    for *_, data in graph.edges(data=True):
        data["exact"] = tenths(rng, least, 30)
        data["length"] = float(data["exact"])
    return graph


def some(rng, items, most):
    return rng.sample(list(items), min(len(items), rng.randint(0, most)))


def lengths(graph, avoid, revisit):
    """The way from each node to each, on one edge or on any number."""
    graph = graph.subgraph(set(graph) - set(avoid))
    if revisit:
        rows = nx.all_pairs_dijkstra_path_length(graph, weight="exact")
        return {(a, b): length for a, row in rows for b, length in row.items()}
    return {(a, b): length for a, b, length in graph.to_directed().edges(data="exact")}


def along(ways, order):
    return sum(ways.get(step, math.inf) for step in pairwise(order))


def orders(nodes):
    return (order for size in range(1, len(nodes) + 1) for order in permutations(nodes, size))


def missed(prizes, visited):
    return sum(prize for node, prize in prizes.items() if node not in visited)


def floats(values):
    return {node: float(value) for node, value in values.items()}


def solve(best, job, *arguments, **options):
    """The job's result, if it has the least cost, or None if there rightly is none."""
    try:
        result = job(*arguments, **options)
    except InfeasibleError:
        assert best == math.inf
        return None
    assert (result.graph["status"], result.graph["cost"]) == ("optimal", float(best))
    return result


def check_roads(graph, walk, edges, stops, avoid):
    """Returns their length."""
    assert edges == list(pairwise(walk)) and not set(walk) & set(avoid)
    ahead = iter(walk)
    assert all(stop in ahead for stop in stops)
    return sum(graph.edges[edge]["exact"] for edge in edges)


@pytest.mark.parametrize("revisit", [False, True])
@pytest.mark.parametrize("job", ["path", "tour"])
def test_a_path_or_a_tour_is_the_best_of_all_orders(job, revisit):
    solved = 0
    for seed in range(150):
        graph = roads(rng := random.Random(seed), rng.randint(1, 5), 0 if revisit else -5)
        prizes = {node: tenths(rng, -5, 40) for node in some(rng, graph, 4)}
        via, avoid = some(rng, graph, 3), some(rng, graph, rng.randint(0, 1))
        everywhere, budget = rng.random() < 0.3 or not via, rng.choice([None, None, tenths(rng, 10, 50)])
        most_prizes = bool(prizes) and rng.random() < 0.3
        options = {"avoid": avoid, "prizes": floats(prizes), "revisit": revisit, "most_prizes": most_prizes}
        options["maximize"] = not revisit and not most_prizes and rng.random() < 0.3
        options["limits"] = {"length": (None, budget and float(budget))}
        ends = [None, None]
        if job == "path":
            ends = [None if everywhere and rng.random() < 0.5 else rng.choice(list(graph)) for _ in "st"]
            options |= {"source": ends[0], "target": ends[1], "via": via, "all_nodes": everywhere}
        else:
            options["via"] = (via := [] if everywhere else via) or None
        needed = {*via, *(set(graph) - set(avoid) - set(prizes) if everywhere else ())}
        if job == "tour" and revisit and prizes:
            needed = set(via)
        stops = {*needed, *prizes, *ends} - {None} if revisit else set(graph)
        ways, costs = lengths(graph, avoid, revisit), {}
        returns = job == "tour" or (revisit and ends[0] == ends[1] is not None)
        for order in orders(stops - set(avoid)):
            walk = (*order, order[0]) if returns else order
            length = along(ways, walk)
            if job == "tour" and len(order) == 1:
                length = 0 if revisit else math.inf
            if job == "tour" and len(order) == 2 and not revisit and not graph.is_directed():
                length = math.inf
            is_allowed = needed <= set(order) and ends[0] in (None, walk[0]) and ends[1] in (None, walk[-1])
            if is_allowed and length <= (budget or 99):
                costs[order] = length * (not most_prizes) + missed(prizes, order)
        best = (max if options["maximize"] else min)(costs.values(), default=math.inf)
        if (result := solve(best, getattr(secateur, job), graph, **options)) is None:
            continue
        solved += 1
        order = tuple(result.graph["stops"] if revisit else result)
        assert costs[order[: len(set(order))]] == best, seed
        if revisit:
            walk = result.graph["walk"]
            length = check_roads(graph, walk, result.graph["roads"], dict.fromkeys(order), avoid)
            assert length * (not most_prizes) + missed(prizes, order) == best, seed
            assert walk[-1] == order[0 if returns else -1] and set(result) == set(walk), seed
    assert 40 < solved < 150


def test_a_tree_with_prizes_is_the_best_of_all_sets_of_nodes():
    for seed in range(100):
        graph = roads(rng := random.Random(seed), rng.randint(1, 6), -5).to_undirected()
        prizes = {node: tenths(rng, -5, 30) for node in [0, *some(rng, graph, 5)]}
        terminals, avoid = some(rng, graph, 2), some(rng, graph, 1)
        parts = (graph.subgraph(nodes) for size in graph for nodes in combinations(graph, size + 1))
        costs = [
            sum(data["exact"] for *_, data in nx.minimum_spanning_edges(part, weight="length"))
            + missed(prizes, part)
            for part in parts
            if nx.is_connected(part) and set(terminals) <= set(part) and not set(avoid) & set(part)
        ]
        best = min(costs, default=math.inf)
        if costs:
            options = {"avoid": avoid, "prizes": floats(prizes), "maximize": True, "max_cost": float(best)}
            assert solve(best, secateur.steiner_tree, graph, terminals, **options)
        result = solve(best, secateur.steiner_tree, graph, terminals, avoid=avoid, prizes=floats(prizes))
        if result is not None:
            assert nx.is_tree(result) and result.graph["prizes_missed"] == float(missed(prizes, result))
            assert sum(length for *_, length in result.edges(data="exact")) + missed(prizes, result) == best


def plans(stops):
    """Each way to put some of the stops on trips from node 0."""
    yield ()
    for order in orders(stops):
        for cuts in product([False, True], repeat=len(order) - 1):
            starts = [0, *(place + 1 for place, cut in enumerate(cuts) if cut), len(order)]
            yield tuple((0, *order[start:end]) for start, end in pairwise(starts))


class Deliveries:
    def __init__(self, rng, revisit):
        self.graph = graph = roads(rng, rng.choice([1, 3, 4, 5, 5, 5]))
        customers = list(graph)[1:]
        self.demands = {node: tenths(rng, 0, 4) for node in some(rng, customers, 9)}
        self.prizes = {node: tenths(rng, 0, 50) for node in some(rng, customers, 2)}
        self.service = {node: tenths(rng, 0, 8) for node in some(rng, graph, 2)}
        self.windows = {
            node: (a := tenths(rng, 0, 40), a + tenths(rng, 0, 60)) for node in some(rng, graph, 3)
        }
        self.capacity, self.vehicles = tenths(rng, 3, 8), rng.choice([1, 2, 9])
        self.pace, avoid = rng.choice([1, tenths(rng, 1, 15)]), some(rng, customers, rng.randint(0, 1))
        via = rng.choice([None, None, some(rng, customers, 2)])
        listed = {*self.demands, *self.prizes, *self.service, *self.windows} - {0}
        stops = listed if via is not None or (revisit and listed) else set(customers)
        self.needed = stops - set(self.prizes) - set(avoid) | set(via or ())
        self.stops = ({*stops, *(via or ())} if revisit else set(customers)) - set(avoid)
        self.ways = lengths(graph, avoid, revisit)
        self.options = {name: floats(getattr(self, name)) for name in ("demands", "prizes", "service")}
        self.options |= {name: float(getattr(self, name)) for name in ("capacity", "pace", "vehicles")}
        self.options["windows"] = {node: tuple(map(float, pair)) for node, pair in self.windows.items()}
        self.options |= {"via": via, "avoid": avoid, "revisit": revisit}

    def times(self, trip):
        times = [self.windows.get(0, [0])[0]]
        for a, b in pairwise([*trip, 0]):
            arrival = times[-1] + self.service.get(a, 0) + self.pace * self.ways.get((a, b), math.inf)
            times.append(max(arrival, self.windows.get(b, [0])[0]))
        return times

    def holds(self, trip):
        dues = (self.windows.get(node, [0, 999])[1] for node in [*trip, 0])
        in_time = all(time <= due for time, due in zip(self.times(trip), dues, strict=True))
        return in_time and sum(self.demands.get(node, 0) for node in trip) <= self.capacity

    def cost(self, plan):
        visited = {node for trip in plan for node in trip}
        if len(plan) > self.vehicles or not self.needed <= visited or not all(map(self.holds, plan)):
            return math.inf
        return sum(along(self.ways, [*trip, 0]) for trip in plan) + missed(self.prizes, visited)


@pytest.mark.parametrize("revisit", [False, True])
def test_routes_are_the_best_of_all_plans(revisit):
    solved = 0
    for seed in range(150):
        case = Deliveries(random.Random(seed), revisit)
        best = min(map(case.cost, plans(case.stops)))
        if (result := solve(best, secateur.routes, case.graph, 0, **case.options)) is None:
            continue
        solved, plan = solved + 1, result.graph["routes"]
        assert case.cost(plan) == best, seed
        assert result.graph["times"] == [list(map(float, case.times(trip))) for trip in plan], seed
        if revisit:
            for trip, walk, edges in zip(plan, result.graph["walks"], result.graph["roads"], strict=True):
                length = check_roads(case.graph, walk, edges, [*trip, 0], case.options["avoid"])
                assert length == along(case.ways, [*trip, 0]), seed
    assert 50 < solved < 150


def test_a_tour_of_distances_stays_if_no_prize_pays():
    result = secateur.tour([[0, 5], [5, 0]], prizes={1: 9.5})
    assert (list(result), result.size(), result.graph["cost"]) == ([0], 0, 9.5)
    assert secateur.tour([[0, 5], [5, 0]], prizes={1: 10.5}).graph["cost"] == 10


def test_vehicles_is_a_most_unless_it_is_a_pair():
    matrix = np.ones((4, 4))
    counts = [
        len(secateur.routes(matrix, 0, vehicles=given).graph["routes"]) for given in (3, (3, 3), (2, None))
    ]
    assert counts == [1, 3, 2]
    assert len(secateur.routes(matrix, 0, maximize=True).graph["routes"]) == 3


def test_travel_times_may_be_an_attribute_or_a_matrix():
    lengths, minutes = [[0, 1, 9], [9, 0, 1], [1, 9, 0]], [[0, 50, 5], [5, 0, 50], [50, 5, 0]]
    graph = nx.DiGraph(
        (a, b, {"length": lengths[a][b], "minutes": minutes[a][b]}) for a, b in permutations(range(3), 2)
    )
    named = pd.DataFrame(lengths, index=[*"abc"], columns=[*"abc"])
    shuffled = pd.DataFrame(minutes, index=[*"abc"], columns=[*"abc"]).loc[[*"cab"], [*"bca"]]
    for source, depot, times in [
        (graph, 0, "minutes"),
        (lengths, 0, minutes),
        (named, "a", minutes),
        (named, "a", shuffled),
    ]:
        result = secateur.routes(source, depot, windows={depot: (100, 120)}, travel_time=times)
        assert (result.graph["cost"], result.graph["times"]) == (27, [[100, 105, 110, 115]])
    with pytest.raises(BadArgumentError, match=r"one time for the edge \(0, 2\)"):
        secateur.routes(lengths, 0, service=1, travel_time=[[0, 1, None], [1, 0, 1], [1, 1, 0]])


def test_revisit_takes_the_shortest_of_parallel_roads_that_is_not_forbidden():
    graph = nx.MultiGraph(
        [("a", "b", {"km": 5}), ("a", "b", {"km": 2}), ("b", "c", {"km": 1}), ("b", "d", {"km": 1})]
    )
    result = secateur.path(graph, "a", "a", via=["c", "d"], before=[("d", "c")], revisit=True)
    assert result.graph["walk"] == [*"abdbcba"] and result.graph["cost"] == 8
    assert result.graph["roads"][0] == ("a", "b", 1) and result.graph["roads"][-1] == ("b", "a", 1)
    assert secateur.tour(graph, forbid=[("b", "a", 1)], revisit=True).graph["cost"] == 14
    assert secateur.routes(graph, "a", forbid=[("b", "a", 1)], revisit=True).graph["cost"] == 14


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"maximize": True}, "maximize"),
        ({"require": [(0, 1)]}, "`via`"),
        ({"limits": {"toll": (None, 3)}}, "'toll'"),
        ({"limits": {"length": (9, None)}}, "lower limit"),
        ({"weight": "toll"}, r"negative, as that of \(0, 1\)"),
        ({"travel_time": "toll"}, "give the times as `weight`"),
    ],
)
def test_revisit_refuses_what_shortest_paths_do_not_answer(options, words):
    graph = nx.Graph([(0, 1, {"length": 1, "toll": -1})])
    with pytest.raises(BadArgumentError, match=words):
        secateur.routes(graph, 0, revisit=True, **options)


def test_the_stops_of_revisit():
    graph = nx.path_graph(5)
    assert secateur.tour(graph, prizes={1: None, 2: 9}, revisit=True).graph["walk"] == [1, 2, 1]
    assert secateur.routes(graph, 0, windows={2: (0, 9)}, revisit=True).graph["routes"] == [[0, 2]]
    assert secateur.routes(graph, 0, windows={0: (0, 9)}, revisit=True).graph["cost"] == 8
    points = pd.DataFrame({"x": [0, 1, 2], "y": 0})
    assert secateur.routes(points, 0, windows={1: (0, 9)}, revisit=True).graph["cost"] == 4
    with pytest.raises(secateur.TooLargeError, match="10,001 stops"):
        secateur.tour(nx.empty_graph(10_001), revisit=True)


def test_the_shortest_paths_of_revisit_can_be_stopped():
    asked = []
    with pytest.raises(StoppedError):
        secateur.tour(nx.path_graph(50), revisit=True, stop=lambda: asked.append(1) or len(asked) > 2)
    assert len(asked) == 3
