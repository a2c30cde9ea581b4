"""What a user's type checker must accept. mypy reads it, and nothing runs it."""

from concurrent.futures import Executor
from decimal import Decimal
from typing import assert_type

import networkx as nx
import numpy as np
import secateur


def jobs(graph: "nx.DiGraph[str]", executor: Executor) -> None:
    secateur.spanning_tree(graph, degrees={"a": 1, "b": (2, None)}, limits={"risk": (None, 3)}).size()
    secateur.path(graph, "a", "b", via=["c"], before=[("c", "d")], forbid=[("a", "b")], executor=executor)
    secateur.tour(np.zeros((3, 3)), time_limit=1.5)
    secateur.tour([[0, 1.5], [2, 0]], maximize=True, max_cost=Decimal("3.5"))
    secateur.routes(
        graph, "a", demands={"b": 1.5}, capacity=2, windows={"b": (0, None)}, service=1, prizes="tip"
    )
    assert_type(secateur.timetable([("Ada", 7)], teachers_away=[("Ada", 0)], seed=1).hours, list[int])


def model(network: secateur.Network, executor: Executor) -> None:
    with secateur.Solver() as solver:
        graph = solver.graph(network.direction, len(network.nodes), network.tails, [0, 1])
        total = solver.weight(graph, network.weights())
        solver.linear([(~graph.arc(0), 2), (total, -1)], max=0)
        solver.clause([graph.arc(0), ~total.at_least(3)])
        assert_type(~graph.arc(0), secateur.Literal)
        assert_type(
            secateur.SplitSearch(solver, executor).minimize(total, keep=[graph, total]).cost, int | None
        )
