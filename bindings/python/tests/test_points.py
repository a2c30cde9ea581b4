"""Tours and paths through a table of many points."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import secateur

BUDGET = {"budget.work": 20_000_000}


def table(count, scale=1.0):
    x, y = np.random.default_rng(1).random((2, count)) * scale
    return pd.DataFrame({"name": [f"p{row}" for row in range(count)], "x": x + 5 * scale, "y": y})


def length(trip, order):
    places = [(trip.nodes[node]["x"], trip.nodes[node]["y"]) for node in order]
    return math.fsum(math.dist(*leg) for leg in pairwise(places))


@pytest.mark.parametrize("scale", [1e-3, 1e7])
def test_a_tour_comes_near_its_bound(scale):
    tour = secateur.tour(table(1200, scale), avoid=["p0"], options=BUDGET)
    order = list(tour)
    assert sorted(order) == sorted(f"p{row}" for row in range(1, 1200))
    assert all(tour.has_edge(*leg) for leg in pairwise([*order, order[0]])) and len(tour.edges) == 1199
    assert tour.graph["cost"] == pytest.approx(length(tour, [*order, order[0]]), rel=1e-12)
    assert tour.graph["bound"] < tour.graph["cost"] < 1.03 * tour.graph["bound"]
    assert tour.graph["status"] == "feasible" and tour.graph["precision"] < 1e-8 * scale


def test_a_path_has_its_ends_and_more_points_than_a_graph_could():
    path = secateur.path(table(10_001), "p0", all_nodes=True, maximize=False, forbid=[], options=BUDGET)
    assert next(iter(path)) == "p0" and len(path) == 10_001 == len(path.edges) + 1
    assert path.graph["cost"] == pytest.approx(length(path, path), rel=1e-12)


def test_places_are_measured_on_the_globe():
    tour = secateur.tour(pd.DataFrame({"lat": 60, "lon": np.arange(1440) * 7 % 1440 / 4}), options=BUDGET)
    assert tour.graph["cost"] == pytest.approx(math.pi * 6371.0088, rel=1e-5)
    assert tour.graph["bound"] <= tour.graph["cost"]


def test_a_requirement_gets_all_edges():
    tour = secateur.tour(table(1001), require=[("p1", "p2")], minimize=False)
    assert tour.has_edge("p1", "p2") and len(tour) == 1001
    with pytest.raises(secateur.InfeasibleError):
        secateur.path(table(1001), "p1", all_nodes=True, avoid=["p1"], why=False)
